// Facets cut through the bends of the surface that was meshed, coarse ones deeper than fine ones. On a tapering part
// a fit would make up for that by sliding. So the bends are restored from the way the normals fan out.
import { OutReals, Reals } from "../arrays";
import { Mesh, Surface } from "../model/mesh";
import { addScaled, dot, subtract } from "./vectors";

/** An edge that leaves a node's tangent plane by more than this sine (about 20 degrees) ends at a crease. */
const STEEPEST = 0.35;
const EDGE = memory.data(24, 16);

/** Stores the mean unit normal of the elements at each node, whichever way each of them faces. */
export function averageNormals(surface: Surface, nodeNormals: OutReals, nodeNormalsLength: i32): void {
  const mesh = surface.mesh;
  memory.fill(nodeNormals.at(0), 0, 8 * <usize>nodeNormalsLength);
  for (let element = 0; element < mesh.elementCount; element++) {
    const own = surface.shapes.normals.at(3 * element);
    for (let k = 0; k < (mesh.isTriangle(element) ? 3 : 4); k++) {
      const sum = nodeNormals.at(3 * mesh.corners[4 * element + k]);
      addScaled(sum, sum, dot(sum, own) < 0 ? -1 : 1, own);
    }
  }
  for (let at = 0; at < nodeNormalsLength; at += 3) {
    const length = sqrt(dot(nodeNormals.at(at), nodeNormals.at(at)));
    for (let axis = at; axis < at + 3 && length > 0; axis++) nodeNormals[axis] = nodeNormals[axis] / length;
  }
}

/** How far the tangent plane at a node rises along the EDGE, towards the element's normal. */
function climb(nodeNormal: usize, normal: usize): f64 {
  return (dot(nodeNormal, normal) < 0 ? 1.0 : -1.0) * dot(nodeNormal, EDGE);
}

/**
 * Stores how far the smooth surface lies above the middles of an element's four edges: s e / (2 (s + e)), where the
 * tangent planes at an edge's ends climb s and e. That is a quarter of their harmonic mean, which keeps a flat element
 * beside a fillet flat. Returns a quarter of the steepest climb: how far off the element may be there.
 */
export function measureRises(mesh: Mesh, element: i32, normal: Reals, nodeNormals: Reals, rises: OutReals): f64 {
  let steepest: f64 = 0;
  for (let k = 0; k < 4; k++) {
    const from = 3 * mesh.corners[4 * element + k];
    const to = 3 * mesh.corners[4 * element + ((k + 1) & 3)];
    subtract(EDGE, mesh.xyz.at(to), mesh.xyz.at(from));
    const start = climb(nodeNormals.at(from), normal.at(0));
    const end = -climb(nodeNormals.at(to), normal.at(0));
    const squared = max(start * start, end * end);
    steepest = max(steepest, squared);
    const isSmooth = squared < STEEPEST * STEEPEST * dot(EDGE, EDGE);
    rises[k] = isSmooth && start * end > 0 ? (start * end) / (2 * (start + end)) : 0;
  }
  return sqrt(steepest) / 4;
}
