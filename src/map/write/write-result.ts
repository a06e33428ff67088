// Streams the result: each piece is made, printed and written before the next.
import { counted } from "../../base/wording.ts";
import { type MeshFormat, needsWideIds } from "../../formats/keyword/write-mesh.ts";
import { printBinoutLoad, printTemperatures } from "../../formats/keyword/write-temperatures.ts";
import type { NamedFile } from "../../io/inputs.ts";
import type { Outputs, Write } from "../../io/outputs.ts";
import { nameOf } from "../../io/paths.ts";
import type { Run } from "../../io/run.ts";
import { CardPrinter } from "../../kernels/card-printer.ts";
import type { Mesh } from "../../model/mesh.ts";
import { Evaluator } from "../equations/evaluator.ts";
import type { Job } from "../job/job.ts";
import type { Mapping } from "../mapping.ts";
import { noStateTallies, type StateTallies } from "../quality/tallies.ts";
import { stateOrder } from "../transfer/state-maker.ts";
import type { Contents } from "./print-pieces.ts";
import { writePieces } from "./write-pieces.ts";
import { targetCurves, writeTprintFile } from "./write-temperatures.ts";

const encoder = new TextEncoder();
const END = encoder.encode("*END\n");

/** Writes the first line, which depends on the mesh's ids, and gives the mesh with its format. */
async function beginDeck(
  write: Write,
  mesh: Mesh | undefined,
  changes: Omit<MeshFormat, "width">,
): Promise<Contents["mesh"]> {
  const wide = mesh !== undefined && needsWideIds(mesh);
  await write(encoder.encode(wide ? "*KEYWORD I10=Y\n" : "*KEYWORD\n"));
  return mesh && { mesh, format: { ...changes, width: wide ? 10 : 8 } };
}

async function writeTemperatures(
  run: Run,
  job: Job,
  { plan, equations, heated, usedCurveIds }: Mapping,
  outputs: Outputs,
  write: Write,
): Promise<void> {
  if (!job.mapTemperature || !plan.heated || !heated) return;
  const { tprint } = job;
  const evaluator = new Evaluator(job.temperatureEquations, equations.tables);
  const printer = new CardPrinter();
  try {
    const curves = targetCurves(job, plan.target.mesh, plan.heated, heated.passes, evaluator);
    if (tprint) await writeTprintFile(run, tprint, curves, await outputs.create(tprint));
    const texts = tprint
      ? printBinoutLoad(printer, nameOf(tprint.path))
      : printTemperatures(printer, curves, usedCurveIds, job.result.at);
    for (const text of texts) await write(text);
  } finally {
    printer.close();
    evaluator.close();
  }
}

async function writeMovedSource(
  run: Run,
  file: NamedFile,
  mesh: Mesh,
  moved: boolean,
  outputs: Outputs,
): Promise<void> {
  const write = await outputs.create(file);
  await writePieces(run, { mesh: await beginDeck(write, mesh, { moved }) }, write, file.path);
  await write(END);
}

/** Gives the figures of the mapped states, which are gathered on the way. */
export async function writeResult(run: Run, job: Job, mapping: Mapping, outputs: Outputs): Promise<StateTallies> {
  const { plan } = mapping;
  const moved = job.alignment !== undefined;
  const write = await outputs.create(job.result);
  const mesh = await beginDeck(write, job.initialCardsOnly ? undefined : plan.target.mesh, {
    thickness: plan.thickness,
    moved: moved && !job.target,
  });
  const tallies = noStateTallies();
  const rounded = await writePieces(run, { mesh, states: stateOrder(job, mapping) }, write, job.result.path, tallies);
  await writeTemperatures(run, job, mapping, outputs, write);
  await write(END);
  if (rounded > 0)
    run.findings.warn(
      `${counted(rounded, "value")} had more digits than the result's fields hold, and got as many as fit`,
    );
  if (job.movedMesh) await writeMovedSource(run, job.movedMesh, plan.source.mesh, moved, outputs);
  return tallies;
}
