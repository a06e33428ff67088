// Jobs with solids on one side or both.
import { map } from "./jobs.js";
import { range } from "./numbers.js";
import { block, parseSolids, pointsOfSolid, solidMeshLines, solidSectionLines } from "./solids.js";

/** A block of `cells` bricks between two corners. */
export function box(low, high, cells, more) {
  const place = (...ijk) => range(3).map((axis) => low[axis] + ((high[axis] - low[axis]) * ijk[axis]) / cells[axis]);
  return block({ cells, place, ...more });
}

export function joinedSolids(...meshes) {
  const all = (table) => new Map(meshes.flatMap((mesh) => [...mesh[table]]));
  return { nodes: all("nodes"), solids: all("solids") };
}

export const movedBy = (mesh, move) => ({
  ...mesh,
  nodes: new Map(Array.from(mesh.nodes, ([id, xyz]) => [id, move(xyz)])),
});

export function solidTargetOf(mesh, formulation = 1) {
  const parts = new Set(Array.from(mesh.solids.values(), ({ part }) => part));
  return [solidMeshLines(mesh), Array.from(parts, (part) => solidSectionLines({ part, formulation }))];
}

/** Maps onto solids. `points` has every point of the result's stresses, with its element's `id` and its `xyz`. */
export async function mapOntoSolids(source, { mesh, formulation, files }, ...keys) {
  const result = await map({ "source.k": source, "target.k": solidTargetOf(mesh, formulation), ...files }, keys);
  const { stress, strain } = parseSolids(result.text);
  const points = [...stress].flatMap(([id, record]) => {
    const places = pointsOfSolid(mesh, id, record.points.length);
    return record.points.map((point, at) => ({ ...point, id, xyz: places[at] }));
  });
  return { summary: result.summary, text: result.text, points, strain };
}
