// The same mesh in other parts, numbers or poses.
import { range } from "./numbers.js";
import { turnVector } from "./plain-mapper.js";
import { pointOf } from "./sheets.js";

/** `partAt(centre, id)` gives each element's part. */
export function inParts(mesh, partAt) {
  const shells = Array.from(mesh.shells, ([id, shell]) => [id, { ...shell, part: partAt(pointOf(mesh, id), id) }]);
  return { ...mesh, shells: new Map(shells) };
}

export function shuffled(items, random) {
  return [...items]
    .map((item) => [random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
}

/**
 * New ids, a new order and new first corners; the share `reversed` of the elements is turned over. `nodeId` and
 * `shellId` give the new id for an old one.
 */
export function renumbered({ nodes, shells }, random, reversed = 0) {
  const newIds = (table) => new Map(shuffled(table.keys(), random).map((id, rank) => [id, rank + 1]));
  const [nodeId, shellId] = [nodes, shells].map(newIds);
  const cornersOf = (old) => {
    const distinct = [...new Set(old)].map((node) => nodeId.get(node));
    if (random() < reversed) distinct.reverse();
    const first = Math.floor(distinct.length * random());
    return range(4).map((k) => distinct[(first + Math.min(k, distinct.length - 1)) % distinct.length]);
  };
  return {
    nodes: new Map(shuffled(nodes, random).map(([id, xyz]) => [nodeId.get(id), xyz])),
    shells: new Map(
      shuffled(shells, random).map(([id, shell]) => [shellId.get(id), { ...shell, nodes: cornersOf(shell.nodes) }]),
    ),
    nodeId,
    shellId,
  };
}

/** A seeded rigid move, as a function of a position. */
export function randomMove(random) {
  const [axis, shift] = [1, 200].map((size) => range(3).map(() => size * (random() - 0.5)));
  const angle = 6 * random();
  return (xyz) => turnVector(xyz, axis, angle).map((value, k) => value + shift[k]);
}

export const moved = (mesh, move) => ({
  ...mesh,
  nodes: new Map(Array.from(mesh.nodes, ([id, xyz]) => [id, move(xyz)])),
});
