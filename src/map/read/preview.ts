// One side of a job without its states, for choosing parts and nodes before the job is run.
import { readHdf5Mesh } from "../../formats/hdf5/read-hdf5.ts";
import type { Deck } from "../../formats/keyword/deck.ts";
import { deckOfMesh } from "../../formats/keyword/deck-of-mesh.ts";
import { readDeck } from "../../formats/keyword/read-deck.ts";
import { addSets, chosenParts, select } from "../../formats/select-parts.ts";
import { binaryFormatOf } from "../../io/binary-format.ts";
import type { NamedFile } from "../../io/inputs.ts";
import type { Run } from "../../io/run.ts";
import type { FieldMesh } from "../../model/field-mesh.ts";
import { labelOf } from "../../model/mesh.ts";
import { describeModel } from "../../report/model-fields.ts";
import type { Hdf5Paths, Job } from "../job/job.ts";

export type Side = "Source" | "Target";

export interface PartRow {
  /** As a command file writes it. */
  readonly id: string;
  readonly title: string;
  readonly elements: number;
}

export async function readMeshOnly({ inputs, findings }: Run, file: NamedFile, paths: Hdf5Paths = {}): Promise<Deck> {
  if ((await binaryFormatOf(inputs, file)) !== "HDF5") return readDeck(file, inputs, findings);
  const { mesh, partTitles } = await readHdf5Mesh(inputs, file, paths, findings);
  return deckOfMesh(file.path, mesh, partTitles);
}

const fileOf = (job: Job, side: Side): NamedFile => (side === "Target" && job.target) || job.sources[0].file;

/** The parts that have shells: by id, then those with a text label. */
export async function listParts(run: Run, job: Job, side: Side): Promise<PartRow[]> {
  const deck = await readMeshOnly(run, fileOf(job, side), job.hdf5Paths);
  const counts = new Map<number, number>();
  for (const part of deck.elements.partIds.view()) counts.set(part, (counts.get(part) ?? 0) + 1);
  return [...counts]
    .sort(([a], [b]) => Math.sign(b) - Math.sign(a) || Math.abs(a) - Math.abs(b))
    .map(([id, elements]) => ({
      id: labelOf(deck.labels.names, id),
      title: deck.parts.get(id)?.title ?? "",
      elements,
    }));
}

/** The chosen parts where they lie in their file, with the part as the only field. */
export async function previewMesh(run: Run, job: Job, side: Side): Promise<FieldMesh> {
  const [file, choice] = [fileOf(job, side), side === "Source" ? job.sourceParts : job.targetParts];
  const deck = await readMeshOnly(run, file, job.hdf5Paths);
  await addSets(run, deck, [choice]);
  const mesh = describeModel(side, select(run, deck, file, chosenParts(deck, choice), true), { states: [] });
  return { ...mesh, fields: mesh.fields.filter(({ name }) => name === "part_id") };
}
