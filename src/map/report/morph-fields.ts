// How far a morph has bent the source, as fields. `displacements` has x y z for each of the source's nodes.
import { cornerNodes, type MeshField, vectorField } from "../../model/field-mesh.ts";
import type { Mesh } from "../../model/mesh.ts";

const NAME = "morph_displacement";
const TITLE = "Morph displacement";

export function displacementAtNodes(displacements: Float64Array): MeshField {
  const note = "From where the rigid move put the source to where it was bent. The source is shown bent.";
  return vectorField(NAME, TITLE, displacements, { at: "node", note });
}

export function displacementOfPartners(displacements: Float64Array, source: Mesh, partners: Int32Array): MeshField {
  const means = new Float64Array(3 * partners.length);
  for (const [element, partner] of partners.entries()) {
    if (partner < 0) means.fill(Number.NaN, 3 * element, 3 * element + 3);
    const nodes = partner < 0 ? [] : cornerNodes(source, partner);
    for (const node of nodes)
      for (let axis = 0; axis < 3; axis++) means[3 * element + axis] += displacements[3 * node + axis] / nodes.length;
  }
  return vectorField(NAME, TITLE, means, { note: "An element of the result has that of its nearest source element." });
}
