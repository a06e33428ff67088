import { cornerNodes, type Geometry, hasUpperFace } from "../../model/field-mesh.ts";

/** VTK's cell types by the number of corners: vertex, triangle and quad; tetrahedron, pyramid, wedge and hexahedron. */
const FLAT_TYPES: Readonly<Record<number, number>> = { 1: 1, 3: 5, 4: 9 };
const SOLID_TYPES: Readonly<Record<number, number>> = { 4: 10, 5: 14, 6: 13, 8: 12 };
/** VTK wants a wedge's first triangle to face outwards, but a hexahedron's first face inwards. */
const WEDGE_ORDER = [0, 2, 1, 3, 5, 4];

/** One cell for each element, in the mesh's order. Mid-side nodes are left out. */
export function cellsOf(geometry: Geometry): { connectivity: Int32Array; offsets: Int32Array; types: Uint8Array } {
  const count = geometry.elementIds.length;
  const connectivity = new Int32Array(geometry.corners.length + geometry.upperNodes.length);
  const [offsets, types] = [new Int32Array(count), new Uint8Array(count)];
  let end = 0;
  for (let element = 0; element < count; element++) {
    const nodes = cornerNodes(geometry, element);
    for (let k = 0; k < nodes.length; k++) connectivity[end++] = nodes[nodes.length === 6 ? WEDGE_ORDER[k] : k];
    offsets[element] = end;
    types[element] = (hasUpperFace(geometry, element) ? SOLID_TYPES : FLAT_TYPES)[nodes.length];
  }
  return { connectivity: connectivity.subarray(0, end), offsets, types };
}
