// One side of a job without its states, for choosing parts and nodes before the job is run.
import type { FormatKeys } from "../../formats/format.ts";
import { chosenParts, selectShells } from "../../formats/model-file.ts";
import { openModel } from "../../formats/open.ts";
import type { NamedFile } from "../../io/inputs.ts";
import type { Run } from "../../io/run.ts";
import { countIds } from "../../kernels/selection.ts";
import type { FieldMesh } from "../../model/field-mesh.ts";
import { type Family, labelOf } from "../../model/mesh.ts";
import { describeModel } from "../../report/model-fields.ts";
import type { Mode } from "../job/job.ts";
import type { ReadingOptions } from "./read-models.ts";

export type Side = "Source" | "Target";

type PreviewOptions = FormatKeys &
  Pick<ReadingOptions, "sources" | "target" | "sourceParts" | "targetParts"> & { readonly mode: Mode };

export interface PartRow {
  /** As a command file writes it. */
  readonly id: string;
  readonly title: string;
  readonly elements: number;
}

const fileOf = (options: PreviewOptions, side: Side): NamedFile =>
  (side === "Target" && options.target) || options.sources[0].file;

const familyOn = ({ mode }: PreviewOptions, side: Side): Family => (side === "Source" ? mode.source : mode.target);

/** The parts that have elements of the mode's kind: by id, then those with a text label. */
export async function listParts(run: Run, options: PreviewOptions, side: Side): Promise<PartRow[]> {
  const opened = await openModel(run, fileOf(options, side), "source", {
    keys: options,
    family: familyOn(options, side),
  });
  return [...countIds(opened.shellParts)]
    .sort(([a], [b]) => Math.sign(b) - Math.sign(a) || Math.abs(a) - Math.abs(b))
    .map(([id, elements]) => ({
      id: labelOf(opened.labels.names, id),
      title: opened.titleOf(id),
      elements,
    }));
}

/** The chosen parts where they lie in their file, with the part as the only field. */
export async function previewMesh(run: Run, options: PreviewOptions, side: Side): Promise<FieldMesh> {
  const [file, choice] = [fileOf(options, side), side === "Source" ? options.sourceParts : options.targetParts];
  const opened = await openModel(run, file, "source", {
    keys: options,
    family: familyOn(options, side),
    choices: [choice],
  });
  const model = selectShells(opened, { parts: chosenParts(opened, choice), at: file.at, isLast: true }, run.findings);
  const mesh = describeModel(side, model, { states: [] });
  return { ...mesh, fields: mesh.fields.filter(({ name }) => name === "part_id") };
}
