// Streams the result: each piece is made, printed and written before the next.
import { InputError } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import type { MeshChanges, Widths } from "../../formats/result-writer.ts";
import { RESULT_FORMAT, writerOf } from "../../formats/table.ts";
import type { NamedFile } from "../../io/inputs.ts";
import type { Outputs, Write } from "../../io/outputs.ts";
import type { Run } from "../../io/run.ts";
import { familyOf, type Mesh } from "../../model/mesh.ts";
import type { Mapping } from "../mapping.ts";
import type { StateTallies } from "../quality/tallies.ts";
import { type TransferRequest, transferOf } from "../transfer/transfer.ts";
import type { IdRange } from "./curve-ids.ts";
import { type Destination, writeStates } from "./write-states.ts";
import { type CurveOptions, writeTemperatures } from "./write-temperatures.ts";

const encoder = new TextEncoder();

import { withoutPointCells } from "../../model/cloud.ts";

export interface WriteOptions extends TransferRequest, CurveOptions {
  /** Absent if the source itself is the result. */
  readonly target?: NamedFile;
  readonly movedMesh?: NamedFile;
  readonly initialCardsOnly: boolean;
  readonly wholeDeck: boolean;
  readonly log: NamedFile;
  readonly sources: readonly { readonly file: NamedFile }[];
}

async function destinationOf(
  write: Write,
  file: NamedFile,
  mesh: Mesh | undefined,
  least: Widths,
): Promise<Destination> {
  const writer = await writerOf(RESULT_FORMAT);
  return {
    format: RESULT_FORMAT,
    writer,
    widths: writer.widthsFor(mesh, least, file.at),
    write,
    path: file.path,
  };
}

/** Returns how many values that were to stay unchanged had to be rounded. */
async function writeStart(
  run: Run,
  { writer, widths, write, path }: Destination,
  mesh: Mesh | undefined,
  changes: MeshChanges,
): Promise<number> {
  let count = 0;
  for (const { text, rounded } of writer.printStart(mesh, changes, { widths, at: { file: path } })) {
    await write(text);
    count += rounded;
    run.advance(0, path);
  }
  return count;
}

/** The figures of the mapped states, which are gathered on the way, and the ids of the temperature curves. */
type Written = StateTallies & { readonly curveIds: IdRange | undefined };

async function writeCards(
  run: Run,
  options: WriteOptions,
  mapping: Mapping,
  outputs: Outputs,
  write: Write,
): Promise<Written> {
  const { plan, meshes, equations } = mapping;
  const isTargetMoved = options.alignment !== undefined && !options.target;
  const [own, { home }] = [plan.target.mesh, meshes.target];
  const xyz = (isTargetMoved ? undefined : home?.unmovedXyz) ?? own.xyz;
  const mesh = options.initialCardsOnly ? undefined : { ...own, xyz };
  const result = await destinationOf(write, options.result, mesh, home?.widths ?? "standard");
  const roundedInMesh = await writeStart(run, result, mesh, {
    thickness: plan.thickness,
    moved: isTargetMoved,
    angles: plan.directions?.angles,
    axes: plan.directions?.axes,
  });
  const transfer = transferOf(plan, equations, options);
  const { tallies, rounded } = await writeStates(run, { meshes, plan, transfer }, result);
  const curveIds = await writeTemperatures(run, options, mapping, outputs, result);
  await result.write(encoder.encode(result.writer.end));
  if (roundedInMesh + rounded > 0) {
    const values = counted(roundedInMesh + rounded, "value");
    run.findings.warn(`${values} had more digits than the result's fields hold, and got as many as fit`);
  }
  return { ...tallies, curveIds };
}

async function writeCopy(
  run: Run,
  { result, log, sources, target = sources[0].file }: WriteOptions,
  { plan }: Mapping,
  outputs: Outputs,
  produce: (write: Write) => Promise<Written>,
): Promise<Written> {
  const family = familyOf(plan.target.mesh) === "solids" ? "solids" : "shells";
  if (family === "solids" && plan.directions) {
    const problem = "WHOLE_DECK does not write the material axes of solids";
    throw new InputError(result.at, problem, "Remove MapMainDir or OUTPUT_OPTION");
  }
  const { writeIntoDeck } = await import("./write-whole-deck.ts");
  return writeIntoDeck(run, { target, folder: result, log, family }, outputs, produce);
}

export async function writeResult(
  run: Run,
  options: WriteOptions,
  mapping: Mapping,
  outputs: Outputs,
): Promise<Written> {
  const { movedMesh } = options;
  const produce = (write: Write): Promise<Written> => writeCards(run, options, mapping, outputs, write);
  const written = options.wholeDeck
    ? await writeCopy(run, options, mapping, outputs, produce)
    : await produce(await outputs.create(options.result));
  if (movedMesh) {
    const mesh = withoutPointCells(mapping.plan.source.mesh);
    const destination = await destinationOf(await outputs.create(movedMesh), movedMesh, mesh, "standard");
    await writeStart(run, destination, mesh, { moved: options.alignment !== undefined });
    await destination.write(encoder.encode(destination.writer.end));
  }
  return written;
}
