import { InputError } from "../../base/input-error.ts";
import { grouped } from "../../base/wording.ts";
import { writeTprint } from "../../formats/lsda/write-tprint.ts";
import type { NamedFile } from "../../io/inputs.ts";
import type { Write } from "../../io/outputs.ts";
import type { Run } from "../../io/run.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { NodeCurves } from "../../model/temperatures.ts";
import type { NodeEquations } from "../equations/at-nodes.ts";
import { type CurveRecorder, joinPasses, nodesOfElements, resample } from "../transfer/temperatures.ts";

const MOST_TPRINT_VALUES = 2 ** 29;

export interface CurveOptions {
  readonly mapTemperature: boolean;
  readonly alignment?: { readonly units?: { readonly time: number } };
  readonly temperatureEquations: readonly unknown[];
}

/** The curves of the nodes of the `heated` elements: passes joined, times converted, equations applied. */
export function targetCurves(
  { alignment, temperatureEquations }: CurveOptions,
  mesh: Mesh,
  heated: Uint8Array,
  passes: readonly CurveRecorder[],
  equations: NodeEquations,
): NodeCurves {
  const nodes = nodesOfElements(mesh, heated);
  const timeFactor = alignment?.units?.time ?? 1;
  return {
    nodeIds: nodes.map((node) => mesh.nodeIds[node]),
    isInstant: passes.length === 1 && passes[0].isInstant,
    unchanged: temperatureEquations.length === 0 && !passes.some(({ blends, converted }) => blends || converted),
    curveOf(position) {
      const { times, values } = joinPasses(passes, nodes[position]);
      equations.apply(mesh, nodes[position], values);
      return {
        times: timeFactor === 1 ? times : times.map((time) => Number((time * timeFactor).toPrecision(14))),
        values,
      };
    },
  };
}

/** A tprint file has one list of times, so it gets the times of all curves. */
export async function writeTprintFile(run: Run, file: NamedFile, curves: NodeCurves, write: Write): Promise<void> {
  const { nodeIds } = curves;
  const [allTimes, spans] = [new Set<number>(), new Set<string>()];
  for (let node = 0; node < nodeIds.length; node++) {
    const { times } = curves.curveOf(node);
    for (const time of times) allTimes.add(time);
    if (spans.size < 2) spans.add(`${times[0]} ${times.at(-1)}`);
    if (allTimes.size * nodeIds.length > MOST_TPRINT_VALUES) {
      throw new InputError(
        file.at,
        `the tprint file would hold more than ${grouped(MOST_TPRINT_VALUES)} temperatures`,
        "Give the curves fewer and common times",
      );
    }
  }
  if (spans.size > 1)
    run.findings.warn("the curves do not all last equally long; in the tprint file, each is held beyond its ends");
  run.findings.note("*LOAD_THERMAL_BINOUT gives 0 (DEFTEMP) to the nodes that the tprint file does not list");
  const times = Float64Array.from(allTimes).sort();
  const steps = Array.from(times, () => new Float64Array(nodeIds.length));
  for (let node = 0; node < nodeIds.length; node++) {
    resample(curves.curveOf(node), times).forEach((value, step) => {
      steps[step][node] = value;
    });
  }
  await writeTprint(write, { nodeIds, times, valuesAt: (step) => steps[step] });
}
