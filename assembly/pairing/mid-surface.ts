import { OutInts, OutReals } from "../arrays";
import { Mesh } from "../model/mesh";

/**
 * Gives thick shells new nodes halfway up, which neighbours share, and returns the number of all nodes. `xyz` and
 * `corners` start as the mesh's. `chains` has an entry for each node and each corner, all -1.
 */
export function addMidSurfaceNodes(mesh: Mesh, xyz: OutReals, corners: OutInts, chains: OutInts): i32 {
  // For each node, a chain of the corners that join it to a later node.
  const next = chains.outFrom(mesh.nodeCount);
  let added = mesh.nodeCount;
  for (let at = 0; at < 4 * mesh.elementCount; at++) {
    if (!mesh.isThickShell(at >> 2)) continue;
    const low = min(mesh.corners[at], mesh.upperNodes[at]);
    const high = max(mesh.corners[at], mesh.upperNodes[at]);
    let twin = chains[low];
    while (twin >= 0 && max(mesh.corners[twin], mesh.upperNodes[twin]) !== high) twin = next[twin];
    corners[at] = twin >= 0 ? corners[twin] : added++;
    if (twin >= 0) continue;
    next[at] = chains[low];
    chains[low] = at;
    for (let axis = 0; axis < 3; axis++) xyz[3 * corners[at] + axis] = (xyz[3 * low + axis] + xyz[3 * high + axis]) / 2;
  }
  return added;
}
