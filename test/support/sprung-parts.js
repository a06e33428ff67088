// Synthetic parts that have sprung back. Each is a section that is swept along a path, so every material point (x along
// the part, s across it) has a known place in the nominal part and in the sprung one.
import { cross, minus, plus, times, unit } from "../../src/model/affine.ts";
import { meshLines, sectionLines, stressLines } from "./decks.js";
import { deckOfMesh, meshOf } from "./fit-parts.js";
import { range, seeded } from "./numbers.js";

const DEGREE = Math.PI / 180;

/** Pieces of a section. Springback takes `opens` times its angle from the piece's turn; in a wall that is curl. */
export const flat = (width, opens = 0, degrees = 0) => ({ width, degrees, opens });
export const bend = (radius, degrees, opens) => ({
  width: radius * Math.abs(degrees) * DEGREE,
  degrees,
  opens,
  isBend: true,
});

/**
 * `halves(u)` gives the pieces on either side of the middle, and `path(u, sprung)` y and z of the middle, for u from 0
 * to 1. A source has `addendum` beyond the last piece, and `isCut(u, s)` says what the target leaves out.
 */
export const PARTS = {
  rail: {
    length: 900,
    halves: (u) =>
      [0.9, 1.1].map((more) => [
        flat(30 + 9 * u),
        bend(6, 85, more),
        flat(45 + 10 * Math.sin(3 * u), 0.4),
        bend(6, -85, -more / 2),
        flat(22),
      ]),
    path: (u) => [35 * u * u, 40 / (1 + Math.exp(3.6 - 9 * u))],
  },
  "S-rail": {
    length: 700,
    halves: (u) => [
      [flat(28), bend(5, 88, 1), flat(42 - 8 * u, 0.6), bend(7, -88, -0.6), flat(24)],
      [flat(24 + 6 * u), bend(8, 80, 0.7), flat(36, 0.6), bend(5, -80, -1), flat(18)],
    ],
    path: (u, sprung) => [45 * Math.tanh(5 * (u - 0.45)), (12 + sprung) * Math.sin(Math.PI * u)],
    addendum: [bend(5, 40, 0), flat(12)],
    isCut: (u, s) => u < 0.04 || u > 0.93 || Math.hypot(700 * (u - 0.3), s) < 14,
  },
  panel: {
    length: 800,
    halves: (u) => [
      [flat(230 + 40 * u, 0.2, 11), bend(8, 70, 1), flat(28)],
      [flat(260 - 30 * u * u, 0.2, 9), bend(6, 65, 1), flat(26, 0.3), bend(6, -70, -0.7), flat(20)],
    ],
    path: (u, sprung) => [20 * u * u, (45 + 0.6 * sprung) * Math.sin(2.8 * u)],
    addendum: [bend(6, -30, 0), flat(15)],
    isCut: (u, s) => u > 0.96 || (Math.abs(u - 0.6) < 0.12 && Math.abs(s - 40) < 70),
  },
};

function piecesOf(part, x, side) {
  return [...part.halves(x / part.length)[side], ...(part.addendum ?? [])];
}

/** Where a material point lies when the bends have opened by `open` degrees and the ends have twisted by `twist`. */
export function placeOf(part, x, s, { open = 0, twist = 0 } = {}) {
  let [left, y, z, angle] = [Math.abs(s), 0, 0, 0];
  for (const { width, degrees, opens } of piecesOf(part, x, Number(s > 0))) {
    const used = Math.min(left, width);
    const turn = ((degrees - opens * open) * DEGREE * used) / width;
    const chord = turn === 0 ? used : (used * Math.sin(turn / 2)) / (turn / 2);
    [y, z] = [y + chord * Math.cos(angle + turn / 2), z - chord * Math.sin(angle + turn / 2)];
    [left, angle] = [left - used, angle + turn];
  }
  const middleAt = (at) => [at, ...part.path(at / part.length, open)];
  const along = unit(minus(middleAt(x + 0.01), middleAt(x - 0.01)));
  const aside = unit(cross([0, 0, 1], along));
  const roll = twist * DEGREE * ((2 * x) / part.length - 1);
  [y, z] = [Math.sign(s) * y, z + 20];
  const [across, up] = [y * Math.cos(roll) - z * Math.sin(roll), y * Math.sin(roll) + z * Math.cos(roll)];
  return plus(middleAt(x), plus(times(aside, across), times(cross(along, aside), up)));
}

/** The plastic strain: 0.02, and a band in each bend that is up to 0.24 high and 5 mm wide at half height. */
export function strainOf(part, x, s) {
  let [start, strain] = [0, 0.02];
  for (const { width, isBend } of part.halves(x / part.length)[Number(s > 0)]) {
    if (isBend)
      strain += 0.2 * (1 + 0.2 * Math.sin(x / 140)) * Math.exp(-(((Math.abs(s) - start - width / 2) / 3) ** 2));
    start += width;
  }
  return strain;
}

/** For each line along the part, from one edge to the other: its side, its piece, and its share of that. */
function linesOf(part, { size, perBend, hasAddendum }) {
  const [near, far] = [0, 1].map((side) =>
    piecesOf(part, part.length / 2, side)
      .slice(0, hasAddendum ? undefined : part.halves(0)[side].length)
      .flatMap(({ width, isBend }, piece) => {
        const cells = isBend ? perBend : Math.max(1, Math.round(width / size));
        return range(cells).map((cell) => ({ side, piece, share: (cell + 1) / cells, step: 1 / cells, isBend }));
      }),
  );
  return [...near.toReversed(), { side: 1, piece: 0, share: 0, step: 0 }, ...far];
}

/**
 * An irregular mesh with `material`, x and s for each node. Elements are about `size` wide, with `perBend` across each
 * bend. A `refined` mesh has the cells of its bends split in four, which leaves hanging nodes beside them.
 */
export function meshPart(part, options, spring) {
  const { size, seed, refined, isTrimmed } = options;
  const random = seeded(seed);
  const lines = linesOf(part, options);
  const columns = Math.round(part.length / size);
  const material = range(columns + 1).flatMap((column) =>
    lines.map(({ side, piece, share, step }) => {
      const x = (part.length * (column + (column % columns > 0 ? 0.4 * (random() - 0.5) : 0))) / columns;
      const widths = piecesOf(part, x, side).map(({ width }) => width);
      const shaken = share < 1 ? share + 0.4 * step * (random() - 0.5) : 1;
      return [x, (side ? 1 : -1) * widths.slice(0, piece).reduce((a, b) => a + b, shaken * widths[piece])];
    }),
  );
  const points = material.map(([x, s]) => placeOf(part, x, s, spring));
  const middles = new Map();
  const middleOf = (nodes, hangs) => {
    const key = nodes.toSorted().join();
    if (middles.has(key)) return middles.get(key);
    const mean = (list) =>
      list[0].map((_, axis) => nodes.reduce((sum, node) => sum + list[node][axis], 0) / nodes.length);
    material.push(mean(material));
    points.push(hangs ? mean(points) : placeOf(part, ...material.at(-1), spring));
    return middles.set(key, points.length - 1).get(key);
  };
  const isInBend = (row) => lines[lines[row + 1]?.side ? row + 1 : row]?.isBend;
  const corners = range(columns).flatMap((column) =>
    range(lines.length - 1).flatMap((row) => {
      const a = column * lines.length + row;
      const [b, c, d] = [a + lines.length, a + lines.length + 1, a + 1];
      const kind = random();
      if (isTrimmed && part.isCut?.((column + 0.5) / columns, (material[a][1] + material[c][1]) / 2)) return [];
      if (!(refined && isInBend(row))) return kind < 0.1 ? [a, b, c, c, a, c, d, d] : [a, b, c, d];
      const [ab, cd] = [middleOf([a, b], !isInBend(row - 1)), middleOf([c, d], !isInBend(row + 1))];
      const [bc, da, centre] = [middleOf([b, c]), middleOf([d, a]), middleOf([a, b, c, d])];
      return [a, ab, centre, da, ab, b, bc, centre, centre, bc, c, cd, da, centre, cd, d];
    }),
  );
  const used = new Map([...new Set(corners)].map((node, at) => [node, at]));
  const mesh = meshOf(
    [...used.keys()].flatMap((node) => points[node]),
    corners.map((node) => used.get(node)),
  );
  return { ...mesh, material: [...used.keys()].map((node) => material[node]) };
}

/** A refined forming mesh with its addendum, sprung back, and the trimmed crash mesh of the nominal part. */
export function sprungCase(part, seed, { spring, source, target } = {}) {
  const random = seeded(-seed);
  const drawn = { open: 2 + 4 * random(), twist: 1 + 1.5 * random(), ...spring };
  return {
    spring: drawn,
    source: meshPart(part, { size: 5, perBend: 4, seed: 2 * seed, refined: true, hasAddendum: true, ...source }, drawn),
    target: meshPart(part, { size: 6, perBend: 3, seed: 2 * seed + 1, isTrimmed: true, ...target }),
  };
}

/** x and s of an element's centre. */
export function materialOf({ corners, material }, element) {
  const nodes = [...new Set(corners.subarray(4 * element, 4 * element + 4))];
  return [0, 1].map((axis) => nodes.reduce((sum, node) => sum + material[node][axis], 0) / nodes.length);
}

/** The lines of a source whose histories 1 and 2 are x and s, so that a result tells where each value came from. */
export function sourceLines(part, mesh) {
  const deck = deckOfMesh(mesh);
  const valuesAt = (id) => {
    const [x, s] = materialOf(mesh, id - 1);
    return [0, 0, 0, 0, 0, 0, strainOf(part, x, s), x, s];
  };
  return [meshLines(deck), stressLines(deck.shells.keys(), [0], valuesAt)];
}

export const targetLines = (mesh) => [meshLines(deckOfMesh(mesh)), sectionLines({ layers: 1 })];

/** The RMS errors of a result's plastic strain, x and s. `valuesOf(id)` gives those three. */
export function errorsOf(part, target, valuesOf) {
  const squares = [0, 0, 0];
  target.elementIds.forEach((id, element) => {
    const [x, s] = materialOf(target, element);
    const found = valuesOf(id);
    for (const [at, value] of [strainOf(part, x, s), x, s].entries()) squares[at] += (found[at] - value) ** 2;
  });
  const [strain, along, across] = squares.map((sum) => Math.sqrt(sum / target.elementIds.length));
  return { strain, along, across };
}
