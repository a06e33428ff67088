// Synthetic solid meshes as the kernels take them, and plain formulas to hold the kernels against.
import { CellKind, meshOfShells } from "../../src/model/mesh.ts";
import { range, seeded } from "./numbers.js";

const { tetrahedron, pyramid, wedge, hexahedron } = CellKind;
export const SHAPES = { tetrahedron, pyramid, wedge, hexahedron };
const CUBE = range(8).map((k) => [((k + 1) >> 1) & 1, (k >> 1) & 1, k >> 2]);

/** How a cube is cut; 8 is its centre. Neighbouring cubes of one shape share whole faces. */
const CUTS = {
  hexahedron: [range(8)],
  wedge: [
    [0, 1, 2, 2, 4, 5, 6, 6],
    [0, 2, 3, 3, 4, 6, 7, 7],
  ],
  pyramid: [
    [0, 1, 2, 3],
    [4, 7, 6, 5],
    [0, 4, 5, 1],
    [1, 5, 6, 2],
    [2, 6, 7, 3],
    [3, 7, 4, 0],
  ].map((base) => [...base, 8, 8, 8, 8]),
  tetrahedron: [
    [1, 2],
    [2, 3],
    [3, 7],
    [7, 4],
    [4, 5],
    [5, 1],
  ].map(([a, b]) => [0, a, b, b, 6, 6, 6, 6]),
};

/**
 * A block of `size` cubes over `place(r, s, t)`, all from 0 to 1, whose inner nodes move by up to `jitter` of a cube.
 * A cell has eight `nodes`, as positions in `xyz` and in the order of the trilinear map.
 */
export function block({ size, place = (...rst) => rst, shape = "hexahedron", jitter = 0, seed = 1, partAt = () => 1 }) {
  const random = seeded(seed);
  const counts = [size].flat().length === 1 ? [size, size, size] : size;
  const indices = (extra) =>
    range(counts[0] + extra).flatMap((i) =>
      range(counts[1] + extra).flatMap((j) => range(counts[2] + extra).map((k) => [i, j, k])),
    );
  const shaken = (index, axis) =>
    (index + (index % counts[axis] === 0 ? 0 : jitter * (2 * random() - 1))) / counts[axis];
  const xyz = indices(1).map((ijk) => place(...ijk.map(shaken)));
  const cells = indices(0).flatMap((ijk) => {
    const nodes = CUBE.map(([i, j, k]) => ((ijk[0] + i) * (counts[1] + 1) + ijk[1] + j) * (counts[2] + 1) + ijk[2] + k);
    const centre = meanOf(nodes.map((node) => xyz[node]));
    if (shape === "pyramid") nodes.push(xyz.push(centre) - 1);
    return CUTS[shape].map((corners) => ({
      shape,
      part: partAt(centre),
      nodes: corners.map((corner) => nodes[corner]),
    }));
  });
  return { xyz, cells: cells.map((cell, index) => ({ ...cell, id: index + 1 })) };
}

export const meanOf = (places) =>
  range(3).map((axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length);

export function kernelMesh({ xyz, cells }) {
  const ints = (valuesOf) => Int32Array.from(cells.flatMap(valuesOf));
  const lower = {
    corners: ints(({ nodes }) => nodes.slice(0, 4)),
    elementIds: ints(({ id }) => id),
    partIds: ints(({ part }) => part),
  };
  return {
    ...meshOfShells({
      nodeIds: Int32Array.from(xyz, (_, node) => node + 1),
      xyz: Float64Array.from(xyz.flat()),
      ...lower,
    }),
    upperNodes: ints(({ nodes }) => nodes.slice(4)),
    cellKinds: Uint8Array.from(cells, ({ shape }) => SHAPES[shape]),
  };
}

/** The trilinear map, from 0 to 1. */
export function placeIn({ xyz }, { nodes }, uvw) {
  const shares = CUBE.map((corner) =>
    corner.reduce((share, side, axis) => share * (side ? uvw[axis] : 1 - uvw[axis]), 1),
  );
  return range(3).map((axis) => nodes.reduce((sum, node, k) => sum + shares[k] * xyz[node][axis], 0));
}

export function pointsIn(mesh, cell, count) {
  if (count !== 8 || cell.shape !== "hexahedron")
    return [meanOf([...new Set(cell.nodes)].map((node) => mesh.xyz[node]))];
  return CUBE.map((corner) =>
    placeIn(
      mesh,
      cell,
      corner.map((side) => 0.5 + (side - 0.5) / Math.sqrt(3)),
    ),
  );
}

/** The faces that only one cell has, each as its four nodes and its cell. */
export function plainOuterFaces({ cells }, keyOf = () => "") {
  const sides = [
    [0, 3, 2, 1],
    [4, 5, 6, 7],
    [0, 1, 5, 4],
    [1, 2, 6, 5],
    [2, 3, 7, 6],
    [3, 0, 4, 7],
  ];
  const faces = new Map();
  for (const cell of cells) {
    for (const side of sides) {
      const nodes = side.map((corner) => cell.nodes[corner]);
      const key = `${[...new Set(nodes)].sort()} ${keyOf(cell)}`;
      if (new Set(nodes).size > 2) faces.set(key, faces.has(key) ? undefined : { nodes, cell });
    }
  }
  return [...faces.values()].filter(Boolean);
}
