import { Findings } from "../base/findings.ts";
import { elementResultants } from "../model/element-resultants.ts";
import { type MeshField, scalarField } from "../model/field-mesh.ts";
import type { Model } from "../model/model.ts";
import type { StateFields } from "./state-fields.ts";

const NOUNS: Readonly<Record<string, string>> = { N: "Membrane force", M: "Moment", Q: "Shear force" };
const FRAME_NOTE =
  "Per unit length, in each element's own frame, with x along its first edge: elements compare only where their frames agree.";

/** N, M and Q, if any element has them. What a reader must know goes into their note, not among the job's warnings. */
export function resultantFields(model: Model, state: StateFields, thickness: Float64Array): MeshField[] {
  const findings = new Findings();
  const fields = elementResultants(model, state, thickness, findings);
  if (!fields[0]?.values.some((value) => !Number.isNaN(value))) return [];
  const notes = findings.notes.map((text) => text[0].toUpperCase() + text.slice(1));
  const note = [FRAME_NOTE, ...[...notes, ...findings.warnings].map((text) => `${text}.`)].join(" ");
  return fields.map(({ name, values }) =>
    scalarField(name, `${NOUNS[name[0]]} ${name}`, values, { note, fromLayers: true }),
  );
}
