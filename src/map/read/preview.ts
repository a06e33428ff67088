// One side of a job without its states, for choosing parts and nodes before the job is run.
import { chosenParts, selectShells } from "../../formats/model-file.ts";
import { openModel } from "../../formats/open.ts";
import type { NamedFile } from "../../io/inputs.ts";
import type { Run } from "../../io/run.ts";
import { countIds } from "../../kernels/selection.ts";
import type { FieldMesh } from "../../model/field-mesh.ts";
import { labelOf } from "../../model/mesh.ts";
import { describeModel } from "../../report/model-fields.ts";
import type { Job } from "../job/job.ts";

export type Side = "Source" | "Target";

export interface PartRow {
  /** As a command file writes it. */
  readonly id: string;
  readonly title: string;
  readonly elements: number;
}

const fileOf = (job: Job, side: Side): NamedFile => (side === "Target" && job.target) || job.sources[0].file;

/** The parts that have shells: by id, then those with a text label. */
export async function listParts(run: Run, job: Job, side: Side): Promise<PartRow[]> {
  const opened = await openModel(run, fileOf(job, side), "source", { keys: job });
  return [...countIds(opened.shellParts)]
    .sort(([a], [b]) => Math.sign(b) - Math.sign(a) || Math.abs(a) - Math.abs(b))
    .map(([id, elements]) => ({
      id: labelOf(opened.labels.names, id),
      title: opened.titleOf(id),
      elements,
    }));
}

/** The chosen parts where they lie in their file, with the part as the only field. */
export async function previewMesh(run: Run, job: Job, side: Side): Promise<FieldMesh> {
  const [file, choice] = [fileOf(job, side), side === "Source" ? job.sourceParts : job.targetParts];
  const opened = await openModel(run, file, "source", { keys: job, choices: [choice] });
  const model = selectShells(opened, { parts: chosenParts(opened, choice), at: file.at, isLast: true }, run.findings);
  const mesh = describeModel(side, model, { states: [] });
  return { ...mesh, fields: mesh.fields.filter(({ name }) => name === "part_id") };
}
