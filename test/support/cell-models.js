// Models of solids, points and shells that are made without a deck, and their views as files.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CellKind, meshOfShells } from "../../src/model/mesh.ts";
import { STRAIN, STRESS } from "../../src/model/state.ts";
import { folderWith } from "./jobs.js";
import { range } from "./numbers.js";

/** A cube's corners, 0 to 3 below and 4 to 7 above, in the cells of each kind that fill it. */
const FILLINGS = {
  hexahedron: ["01234567"],
  wedge: ["01224566", "02334677"],
  pyramid: ["01236666", "04516666", "03746666"],
  tetrahedron: ["0122", "0233", "0377", "0744", "0455", "0511"].map((base) => `${base}6666`),
};

export function modelOf(mesh, title = (id) => `part ${id}`) {
  const none = { records: new Int32Array(0), pages: [], recordOf: mesh.elementIds.map(() => -1) };
  const parts = new Map(Array.from(new Set(mesh.partIds), (id) => [id, { title: title(id), cautions: [] }]));
  return { file: "made.k", mesh, parts, stress: { ...none, form: STRESS }, strain: { ...none, form: STRAIN } };
}

/** `cells` has four or eight node positions for each. */
export function meshOfCells(places, cells, kind, partOf = () => 1) {
  const shells = meshOfShells({
    nodeIds: Int32Array.from(places, (_, node) => node + 1),
    xyz: Float64Array.from(places.flat()),
    elementIds: Int32Array.from(cells, (_, cell) => cell + 1),
    partIds: Int32Array.from(cells, (_, cell) => partOf(cell)),
    corners: Int32Array.from(cells.flatMap((nodes) => nodes.slice(0, 4))),
  });
  const upperNodes = Int32Array.from(cells.flatMap((nodes) => nodes.slice(4)));
  return { ...shells, upperNodes, cellKinds: shells.cellKinds.fill(CellKind[kind]) };
}

const latticeOf = (size) =>
  range(size ** 3).map((at) => [at % size, Math.floor(at / size) % size, Math.floor(at / size ** 2)]);

/** Unit cubes from the origin, `size` along each axis, filled with cells of one kind. */
export function block(size, kind, partOf) {
  const steps = [0, 1].flatMap((k) => ["00", "10", "11", "01"].map(([i, j]) => [Number(i), Number(j), k]));
  const cells = latticeOf(size).flatMap(([x, y, z]) => {
    const cube = steps.map(([i, j, k]) => x + i + (size + 1) * (y + j + (size + 1) * (z + k)));
    return FILLINGS[kind].map((corners) => Array.from(corners, (corner) => cube[corner]));
  });
  return meshOfCells(latticeOf(size + 1), cells, kind, partOf);
}

/** The centres of those cubes. */
export function cloud(size) {
  const places = latticeOf(size).map((place) => place.map((value) => value + 0.5));
  return meshOfCells(
    places,
    places.map((_, node) => Array(4).fill(node)),
    "point",
  );
}

/** The path of what `writer` makes of `content`. */
export async function written(name, writer, content) {
  const pieces = [];
  await writer(async (bytes) => void pieces.push(bytes.slice()), content);
  const path = join(folderWith(), name);
  writeFileSync(path, Buffer.concat(pieces));
  return path;
}
