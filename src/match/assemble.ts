// Puts the results of a body's jobs into one copy of its deck, and into one report.
import { counted } from "../base/wording.ts";
import { selectShells } from "../formats/model-file.ts";
import { openModel } from "../formats/open.ts";
import { namedFile } from "../io/inputs.ts";
import { withOutputs } from "../io/outputs.ts";
import { nameOf, within } from "../io/paths.ts";
import { type RunOptions, withRun } from "../io/run.ts";
import { IdIndex } from "../kernels/id-index.ts";
import { writeWholeDeck } from "../map/write/write-whole-deck.ts";
import { isThickShell, labelOf } from "../model/mesh.ts";
import type { Model } from "../model/model.ts";
import { type ElementState, PLASTIC_STRAIN, RecordSlot, rowLength } from "../model/state.ts";
import { meanThickness } from "../model/thickness.ts";
import { type Body, type BodyPart, bodyReport } from "../report/body-report.ts";
import { writeHtml } from "../report/write-html.ts";
import type { Match } from "./matches.ts";

/** How a match's job has ended. It has a result or a cause. */
export interface JobEnd {
  readonly result: string | null;
  readonly cause: string | null;
  readonly coverage: number | null;
  readonly warnings: readonly string[];
}

export interface Assembly {
  readonly target: string;
  readonly out: string;
  /** An ambiguous match has no job that ran. */
  readonly matches: readonly (Match & { readonly end?: JobEnd })[];
  /** Those of the search, for the report. */
  readonly warnings: readonly string[];
}

export interface Assembled {
  /** The path of the main file. */
  readonly deck: string;
  readonly report: string;
  readonly warnings: readonly string[];
}

/** The jobs have told what bears on their parts, so nothing is told again. */
function readShells(path: string, stress: boolean, options: RunOptions): Promise<Model> {
  const named = namedFile(path);
  return withRun(options, async (run) => {
    const file = await openModel(run, named, "target", { stress });
    return selectShells(file, { at: named.at, isLast: true }, run.findings);
  });
}

function peakPlasticStrain(state: ElementState, element: number): number {
  const [{ records, pages }, record] = [state, state.recordOf[element]];
  if (record < 0) return Number.NaN;
  const [page, length] = [pages[records[record + RecordSlot.page]], rowLength(state, record)];
  let peak = -Infinity;
  for (let row = records[record + RecordSlot.planePoints] * records[record + RecordSlot.layers] - 1; row >= 0; row--)
    peak = Math.max(peak, page[records[record + RecordSlot.offset] + row * length + PLASTIC_STRAIN]);
  return peak;
}

/** What the results give each element of the body. One is read at a time, so that memory does not grow with them. */
async function valuesOn(
  body: Model,
  results: readonly string[],
  options: RunOptions,
): Promise<Pick<Body, "thickness" | "plasticStrain">> {
  const { elementIds } = body.mesh;
  const [thickness, plasticStrain] = [0, 1].map(() => new Float64Array(elementIds.length).fill(Number.NaN));
  // Shells and thick shells may have the same ids.
  const indexes = [false, true].map(
    (thick) => new IdIndex(elementIds.map((id, element) => (isThickShell(body.mesh, element) === thick ? id : 0))),
  );
  for (const path of results) {
    const result = await readShells(path, true, options);
    meanThickness(result, undefined).forEach((mean, element) => {
      const place = indexes[Number(isThickShell(result.mesh, element))].find(result.mesh.elementIds[element]);
      if (place >= 0) [thickness[place], plasticStrain[place]] = [mean, peakPlasticStrain(result.stress, element)];
    });
  }
  return { thickness, plasticStrain };
}

function partsOf({ mesh, parts }: Model, matches: Assembly["matches"]): BodyPart[] {
  const ids = new Map(Array.from(parts.keys(), (id) => [labelOf(mesh.labels, id), id]));
  return matches.map(({ part, source, mirrored, overlap, rms, doubt, end }) => ({
    ...{ id: ids.get(String(part)) ?? 0, source, mirrored, overlap, rms },
    status: !end ? "ambiguous" : end.result === null ? "failed" : "mapped",
    coveragePercent: end?.coverage == null ? undefined : 100 * end.coverage,
    warnings: end?.warnings.length,
    remark: end?.cause ?? doubt ?? undefined,
  }));
}

/** The deck and the report appear together, or not at all. A part without a result stays as the target has it. */
export function assemble({ target, out, matches, warnings }: Assembly, options: RunOptions): Promise<Assembled> {
  const results = matches.flatMap(({ end }) => end?.result ?? []);
  const [folder, report] = ["deck", "report.html"].map((name) => namedFile(within(out, name)));
  return withRun(options, (run) =>
    withOutputs(run.inputs, async (outputs) => {
      // A folder without our report beside it may be the user's own.
      const replaces = (await run.inputs.files.list(out)).includes(nameOf(report.path));
      const request = { target: namedFile(target), results: results.map(namedFile), folder, replaces };
      await writeWholeDeck(run, request, outputs);
      const body = await readShells(target, false, options);
      const ofJobs = matches.flatMap(({ part, end }) => end?.warnings.map((text) => `part ${part}: ${text}`) ?? []);
      const told = {
        ...{ title: nameOf(target), subtitle: `${counted(results.length, "part")} mapped`, body },
        parts: partsOf(body, matches),
        warnings: [...warnings, ...ofJobs, ...run.findings.warnings],
      };
      await writeHtml(
        await outputs.create(report),
        bodyReport({ ...told, ...(await valuesOn(body, results, options)) }),
      );
      return { deck: within(folder.path, nameOf(target)), report: report.path, warnings: run.findings.warnings };
    }),
  );
}
