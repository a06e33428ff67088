import * as assert from "uvu/assert";
import { findOutline } from "../../src/kernels/fit-outline.ts";
import { withScratch } from "../../src/kernels/scratch.ts";
import { CellKind, isTriangle } from "../../src/model/mesh.ts";
import { meshOf, meshShape } from "../support/fit-parts.js";
import { range, seeded } from "../support/numbers.js";
import { suite } from "../support/suite.js";

const test = suite("outline");
const outlineOf = (mesh) => withScratch((space) => Array.from(findOutline(space, mesh)));
const endsOf = ({ corners }, edge) => [corners[edge], corners[edge - (edge % 4) + ((edge + 1) % 4)]];

function unsharedEdges(mesh) {
  const edges = range(mesh.corners.length).filter((edge) => new Set(endsOf(mesh, edge)).size === 2);
  const keys = edges.map((edge) => endsOf(mesh, edge).sort().join());
  const counts = new Map();
  for (const key of keys) counts.set(key, 1 + (counts.get(key) ?? 0));
  return edges.filter((_, at) => counts.get(keys[at]) === 1);
}

/** Squares [u, v, size] of a shape as a mesh, in which squares of different `sheets` have no node in common. */
function meshOfSquares(squares, shape, sheetOf = () => 0) {
  const [xyz, places, nodes] = [[], [], new Map()];
  const corners = squares.flatMap((square) => {
    const [u, v, size] = square;
    return [0, 1, 3, 2].map((corner) => {
      const place = [u + size * (corner & 1), v + size * (corner >> 1)];
      const key = [place, sheetOf(square)].join();
      if (!nodes.has(key)) {
        nodes.set(key, places.push(place) - 1);
        xyz.push(...shape(...place, sheetOf(square)));
      }
      return nodes.get(key);
    });
  });
  return { ...meshOf(xyz, corners), places };
}

const squaresOf = (count) => range(count * count).map((at) => [at % count, Math.floor(at / count), 1]);
const rimOf = (mesh, size) =>
  unsharedEdges(mesh).filter((edge) => {
    const [from, to] = endsOf(mesh, edge).map((node) => mesh.places[node]);
    return from.some((value, axis) => value === to[axis] && (value === 0 || value === size));
  });

test("the outline of a mesh with triangles, flipped elements and holes is its unshared edges", () => {
  for (const seed of range(4)) {
    const { xyz, corners } = meshShape((u, v) => [100 * u, 45 * v, 5 * Math.sin(9 * u * v)], 100, 45, { seed });
    const random = seeded(seed);
    // A missing triangle can be as narrow as a seam.
    const kept = range(corners.length / 4).filter((at) => isTriangle({ corners }, at) || random() > 0.1 * seed);
    const mesh = meshOf(
      xyz,
      kept.flatMap((element) => [...corners.subarray(4 * element, 4 * element + 4)]),
    );
    assert.equal(outlineOf(mesh), unsharedEdges(mesh));
  }
});

test("edges at hanging nodes are no outline, also where the nodes lie on a bend", () => {
  for (const seed of range(3)) {
    const random = seeded(seed);
    const refined = ([u, v, size]) =>
      size > 0.2 && random() < 0.5
        ? range(4).flatMap((at) => refined([u + ((at & 1) * size) / 2, v + ((at >> 1) * size) / 2, size / 2]))
        : [[u, v, size]];
    const mesh = meshOfSquares(squaresOf(32).flatMap(refined), (u, v) => [u, 6 * Math.cos(v / 6), 6 * Math.sin(v / 6)]);
    assert.ok(unsharedEdges(mesh).length > 10_000);
    assert.equal(outlineOf(mesh), rimOf(mesh, 32));
  }
});

test("parts that touch have one outline, and stacked ones each their own", () => {
  const touching = meshOfSquares(
    squaresOf(6),
    (u, v) => [u, v, 0],
    ([u]) => Number(u < 3),
  );
  assert.equal(outlineOf(touching), rimOf(touching, 6));
  const twice = [0, 1].flatMap((sheet) => squaresOf(6).map((square) => [...square, sheet]));
  const stacked = meshOfSquares(
    twice,
    (u, v, sheet) => [u, v, 0.1 * sheet],
    (square) => square[3],
  );
  assert.is(outlineOf(stacked).length, 2 * 4 * 6);
});

test("thick shells go by their mid-surface, whichever face is their lower one", () => {
  const sheet = meshOfSquares(squaresOf(5), (u, v) => [u, v, 0]);
  const nodes = sheet.nodeIds.length;
  const faceOf = (side) => sheet.corners.map((node, at) => node + nodes * (((at >> 2) + side) % 2));
  const xyz = [...sheet.xyz, ...sheet.xyz.map((value, at) => (at % 3 === 2 ? 0.8 : value))];
  const cells = meshOf(xyz, faceOf(0));
  const mesh = { ...cells, upperNodes: faceOf(1), cellKinds: cells.cellKinds.map(() => CellKind.thickShell) };
  assert.equal(outlineOf(mesh), rimOf(sheet, 5));
});

test("a closed box and a collapsed element have no outline", () => {
  const cube = range(8).flatMap((node) => [node & 1, (node >> 1) & 1, node >> 2]);
  assert.equal(outlineOf(meshOf(cube, [..."013245760154237602641375"].map(Number))), []);
  assert.equal(outlineOf(meshOf([0, 0, 0, 1, 1, 1, 2, 2, 2], [0, 1, 2, 2])), []);
});

test.run();
