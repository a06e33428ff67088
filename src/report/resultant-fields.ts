import { Findings } from "../base/findings.ts";
import { elementResultants } from "../model/element-resultants.ts";
import { type MeshField, scalarField } from "../model/field-mesh.ts";
import type { Model } from "../model/model.ts";
import type { StateFields } from "./state-fields.ts";

const NOUNS: Readonly<Record<string, string>> = { N: "Membrane force", M: "Moment", Q: "Shear force" };
const FRAME_NOTE =
  "Per unit length, in each element's own frame, with x along its first edge: elements compare only where their frames agree.";

const EQUIVALENT_NOTE =
  "Per unit length: √(xx² + yy² - xx yy + 3 xy²), which depends on no frame, so source and result compare.";

/** `columns` start with xx, yy and xy. */
function equivalentOf([xx, yy, xy]: readonly Float64Array[]): Float64Array {
  return xx.map((value, at) => Math.sqrt(value ** 2 + yy[at] ** 2 - value * yy[at] + 3 * xy[at] ** 2));
}

/** N, M and Q, if any element has them. What a reader must know goes into their note, not among the job's warnings. */
export function resultantFields(model: Model, state: StateFields, thickness: Float64Array): MeshField[] {
  const findings = new Findings();
  const fields = elementResultants(model, state, thickness, findings);
  if (!fields[0]?.values.some((value) => !Number.isNaN(value))) return [];
  const notes = findings.notes.map((text) => text[0].toUpperCase() + text.slice(1));
  const cautions = [...notes, ...findings.warnings].map((text) => `${text}.`);
  const traitsOf = (note: string) => ({ note: [note, ...cautions].join(" "), fromLayers: true });
  const equivalents = ["N", "M"].map((letter) => {
    const values = equivalentOf(fields.filter(({ name }) => name[0] === letter).map((field) => field.values));
    return scalarField(`${letter}_equivalent`, `${NOUNS[letter]}, equivalent`, values, traitsOf(EQUIVALENT_NOTE));
  });
  const components = fields.map(({ name, values }) =>
    scalarField(name, `${NOUNS[name[0]]} ${name}`, values, traitsOf(FRAME_NOTE)),
  );
  return [...equivalents, ...components];
}
