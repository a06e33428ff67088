// Synthetic parts given by formulas, so that the true move between two meshes of one is known.

import {
  apply,
  followedBy,
  lengthOf,
  minus,
  movePoints,
  rotation,
  translation,
  vectorAt,
} from "../../src/model/affine.ts";
import { meshOfShells } from "../../src/model/mesh.ts";
import { range, seeded } from "./numbers.js";

export const LENGTH = 1000;
/** How far a source node may end from its true place. */
export const ALLOWED = 0.0004 * LENGTH;

const bump = (x) => Math.exp(-x * x);

/** A bent, tapering rail with a hat section and one dent, for u and v from 0 to 1. It has no symmetry. */
export function rail(u, v) {
  const across = 2 * v - 1;
  const hat = (Math.tanh(5 * (across + 0.5)) - Math.tanh(5 * (across - 0.4))) / 2;
  const dent = 14 * bump((u - 0.3) / 0.07) * bump((across + 0.1) / 0.3);
  return [LENGTH * u, across * (130 + 40 * u) + 70 * u * u, (75 - 25 * u) * hat + 50 * Math.sin(2.6 * u) - dent];
}

/** A mesh of shells with four node positions each. */
export function meshOf(xyz, corners) {
  const count = corners.length / 4;
  return meshOfShells({
    nodeIds: Int32Array.from(range(xyz.length / 3), (node) => node + 1),
    xyz: Float64Array.from(xyz),
    elementIds: Int32Array.from(range(count), (element) => element + 1),
    partIds: new Int32Array(count).fill(1),
    corners: Int32Array.from(corners),
  });
}

/** The mesh of a plainly read deck's shells, or of those whose first node's position is `wanted`. */
export function meshOfDeck({ nodes, shells }, wanted = () => true) {
  const ids = [...shells.values()].flatMap((shell) => (wanted(nodes.get(shell.nodes[0])) ? shell.nodes : []));
  const positions = new Map([...new Set(ids)].map((id, at) => [id, at]));
  return meshOf(
    [...positions.keys()].flatMap((id) => nodes.get(id)),
    ids.map((id) => positions.get(id)),
  );
}

/** A mesh as decks.js and plain-mapper.js take it. */
export function deckOfMesh({ xyz, corners, nodeIds, elementIds }) {
  const nodesOf = (element) => Array.from(corners.subarray(4 * element, 4 * element + 4), (node) => nodeIds[node]);
  return {
    nodes: new Map(Array.from(nodeIds, (id, node) => [id, vectorAt(xyz, node)])),
    shells: new Map(Array.from(elementIds, (id, element) => [id, { part: 1, nodes: nodesOf(element) }])),
  };
}

/** Splits each element into quadrilaterals between its centre and the middles of its edges. */
export function splitMesh(mesh) {
  const xyz = [...mesh.xyz];
  const added = new Map();
  const middleOf = (nodes) => {
    const key = nodes.toSorted().join();
    if (!added.has(key)) {
      added.set(key, xyz.length / 3);
      xyz.push(...range(3).map((axis) => nodes.reduce((sum, node) => sum + xyz[3 * node + axis], 0) / nodes.length));
    }
    return added.get(key);
  };
  const corners = range(mesh.elementIds.length).flatMap((element) => {
    const own = [...new Set(mesh.corners.subarray(4 * element, 4 * element + 4))];
    const edges = own.map((node, k) => middleOf([node, own[(k + 1) % own.length]]));
    return own.flatMap((node, k) => [node, edges[k], middleOf(own), edges.at(k - 1)]);
  });
  return meshOf(xyz, corners);
}

/** Meshes a shape for u within `span`. With a `seed`, inner nodes are shaken and some cells split or flipped. */
export function meshShape(shape, columns, rows, { span = [0, 1], seed } = {}) {
  const random = seed === undefined ? () => 0.5 : seeded(seed);
  const shaken = (at, last) => (at + (at > 0 && at < last ? 0.5 * (random() - 0.5) : 0)) / last;
  const xyz = range(columns + 1).flatMap((i) =>
    range(rows + 1).flatMap((j) => shape(span[0] + (span[1] - span[0]) * shaken(i, columns), shaken(j, rows))),
  );
  const corners = range(columns * rows).flatMap((cell) => {
    const a = cell + Math.floor(cell / rows);
    const [b, c, d] = [a + rows + 1, a + rows + 2, a + 1];
    const kind = random();
    if (kind < 0.15) return [a, b, c, c, a, c, d, d];
    return kind > 0.8 ? [d, c, b, a] : [a, b, c, d];
  });
  return meshOf(xyz, corners);
}

/** Points of a shape, one at a random place in each cell of a grid. `noise` is each coordinate's RMS error. */
export function cloudOf(shape, count, seed, { noise = 0 } = {}) {
  const random = seeded(seed);
  const rows = Math.round(Math.sqrt(count / 3.2));
  const columns = Math.ceil(count / rows);
  const xyz = new Float64Array(3 * count);
  for (let at = 0; at < count; at++)
    xyz.set(shape((Math.floor(at / rows) + random()) / columns, ((at % rows) + random()) / rows), 3 * at);
  return xyz.map((value) => value + 2 * noise * (random() + random() + random() - 1.5));
}

/** Any turn, and a translation of up to two lengths. */
export function randomPose(seed) {
  const random = seeded(seed);
  const vector = (size) => range(3).map(() => size * (2 * random() - 1));
  return followedBy(rotation(vector(1), 360 * random()), translation(vector(2 * LENGTH)));
}

export function movedPoints(move, xyz) {
  const copy = xyz.slice();
  movePoints(move, copy);
  return copy;
}

/** The move of a 4 x 4 matrix, given as 16 numbers by rows. */
export const moveOf = (matrix) => ({
  linear: [0, 4, 8].flatMap((row) => matrix.slice(row, row + 3)),
  translation: [3, 7, 11].map((at) => matrix[at]),
});

export const movedMesh = (move, mesh) => ({ ...mesh, xyz: movedPoints(move, mesh.xyz) });

/** How far the worst of the points ends from where it was, when moved by `pose` and then by the fit's `move`. */
export function worstMiss(xyz, pose, move) {
  const back = movedPoints(followedBy(pose, move), xyz);
  let worst = 0;
  for (let at = 0; at < xyz.length / 3; at++)
    worst = Math.max(worst, lengthOf(minus(vectorAt(back, at), vectorAt(xyz, at))));
  return worst;
}

export const pairsOf = (values) =>
  values.map((value, at) => ({ value, at: { file: "fit.in", line: 10 + at }, name: `NodalPair#${at + 1}` }));

export const OVERLAPS = {
  full: { source: [0, 1], target: [0, 1] },
  "target trimmed": { source: [0, 1], target: [0.3, 1] },
  "source trimmed": { source: [0, 0.7], target: [0, 1] },
  "both trimmed": { source: [0, 0.85], target: [0.15, 1] },
};

/** Two irregular meshes of the rail, the source in a seeded pose, and four pairs that are each off by up to 20. */
export function railCase(seed, overlap) {
  const spans = OVERLAPS[overlap];
  const meshed = (span, columns, rows, meshSeed) =>
    meshShape(rail, Math.round(columns * (span[1] - span[0])), rows, { span, seed: meshSeed });
  const home = meshed(spans.source, 140, 56, 2 * seed);
  const pose = randomPose(seed);
  const random = seeded(-seed);
  const pairs = [
    [0.35, 0.05],
    [0.35, 0.95],
    [0.68, 0.1],
    [0.68, 0.6],
  ].map(([u, v]) => [apply(pose, rail(u, v)), rail(u + 0.03 * (random() - 0.5), v + 0.06 * (random() - 0.5))]);
  return {
    source: movedMesh(pose, home),
    target: meshed(spans.target, 95, 41, 2 * seed + 1),
    pairs: pairsOf(pairs),
    missOf: ({ move }) => worstMiss(home.xyz, pose, move),
  };
}
