// Synthetic bodies for `match`, with the truth. Parts are of one family and have no holes, so that shape alone must
// tell them apart.
import { apply, followedBy, IDENTITY, scaling } from "../../src/model/affine.ts";
import { meshLines, stressLines } from "./decks.js";
import { meshShape, movedMesh, randomPose } from "./fit-parts.js";
import { range, seeded } from "./numbers.js";

const { sin, tanh, exp, PI } = Math;
export const KINDS = [
  "plain",
  "addendum",
  "pair",
  "repeated",
  "twin",
  "sprung",
  "split",
  "metres",
  "tools",
  "decoy",
  "lone twin",
  "both halves",
];

/** A swept, tapering hat with two dents, for u and v from 0 to 1. `open` lets its walls spring back. */
function randomShape(random) {
  const draw = (from, to) => from + (to - from) * random();
  const length = draw(200, 1400);
  const width = Math.min(draw(120, 420), 0.8 * length);
  const [height, left, right, taper] = [width * draw(0.12, 0.35), draw(0.2, 0.35), draw(0.6, 0.8), draw(-0.25, 0.25)];
  const waves = range(2).map(() => [length * draw(0.01, 0.06), draw(2, 5), draw(0, 2 * PI)]);
  const dents = range(2).map(() => [draw(0.15, 0.85), draw(0.4, 0.6), height * draw(0.1, 0.25)]);
  const shape = (u, v, open = 0) => {
    const hat = (tanh(14 * (v - left)) - tanh(14 * (v - right))) / 2;
    const dented = dents.reduce(
      (sum, [du, dv, depth]) => sum + depth * exp(-(((u - du) / 0.06) ** 2) - ((v - dv) / 0.1) ** 2),
      0,
    );
    const [y, z] = waves.map(([size, rate, phase]) => size * sin(rate * u + phase));
    const across = width * (v - 0.5) * (1 + taper * u);
    const sprung = open * (1 - hat) * height * Math.sign(across);
    return [length * u, across + y + sprung, height * hat - dented + z + (open / 2) * across * (2 * u - 1)];
  };
  return { shape, aspect: length / width };
}

function meshed({ shape, aspect }, shells, seed, { from = 0, to = 1, margin = 0, open = 0 } = {}) {
  const rows = Math.max(24, Math.round(Math.sqrt(shells / aspect) * 1.3));
  const columns = Math.max(12, Math.round((shells * (to - from)) / rows));
  const span = [from - margin, to + margin / 2];
  return meshShape((u, v) => shape(u, v + margin * (2 * v - 1.2), open), columns, rows, { seed, span });
}

/** The lines of a deck of meshes, each [part, mesh]. The first has stresses if `hasStress`. */
function deckLines(parts, hasStress) {
  const [nodes, shells] = [new Map(), new Map()];
  for (const [part, { xyz, corners }] of parts) {
    const first = nodes.size + 1;
    for (let at = 0; at < xyz.length; at += 3) nodes.set(nodes.size + 1, Array.from(xyz.subarray(at, at + 3)));
    for (let at = 0; at < corners.length; at += 4)
      shells.set(shells.size + 1, { part, nodes: Array.from(corners.subarray(at, at + 4), (node) => first + node) });
  }
  const formed = range(hasStress ? parts[0][1].elementIds.length : 0).map((at) => at + 1);
  const cards = hasStress ? [] : parts.map(([part]) => ["*PART", `part ${part}`, `${part},1,1`]);
  return [
    hasStress ? [] : ["*SECTION_SHELL", "1,2,1,2", "1.5,1.5,1.5,1.5", cards],
    meshLines({ nodes, shells }),
    hasStress ? stressLines(formed, [-1, 1], (id) => [100, 0, 0, 0, 0, 0, id / formed.length]) : [],
  ];
}

/**
 * Files by name, with a source for each of `kinds` and `others` parts that have none. Each of `truth` has a source, a
 * part, whether it is mirrored, and `missOf`, which says how far a 4 x 4 transform leaves the source from its place.
 */
export function matchBody(seed, kinds, { others = 0, partShells = 900, sourceShells = 2000 } = {}) {
  const random = seeded(seed);
  const nextSeed = () => Math.floor(1e9 * random());
  const [parts, truth, files] = [[], [], {}];
  const addPart = (mesh, place = randomPose(nextSeed())) => parts.push([parts.length + 1, movedMesh(place, mesh)]);
  const mirror = scaling([1, -1, 1]);
  for (const [index, kind] of kinds.entries()) {
    const [form, source] = [randomShape(random), `forming/${index}-${kind.replace(" ", "-")}.k`];
    const press = followedBy(randomPose(nextSeed()), kind === "metres" ? scaling([1e-3, 1e-3, 1e-3]) : IDENTITY);
    const addTrue = (mirrored = false, piece = {}, pose = randomPose(nextSeed())) => {
      const place = mirrored ? followedBy(mirror, pose) : pose;
      const part = addPart(meshed(form, partShells, nextSeed(), piece), place);
      const missOf = (rows) =>
        Math.max(
          ...[0, 1, 2, 3].map((corner) => {
            const point = form.shape(corner & 1 ? (piece.to ?? 1) : (piece.from ?? 0), corner >> 1);
            const [from, to] = [[...apply(press, point), 1], apply(place, point)];
            return Math.hypot(
              ...to.map((value, row) => value - rows[row].reduce((sum, entry, k) => sum + entry * from[k], 0)),
            );
          }),
        );
      truth.push({ source, part, mirrored, missOf });
    };
    if (kind === "split") {
      const [pose, cut] = [randomPose(nextSeed()), 0.3 + 0.4 * random()];
      for (const piece of [{ to: cut }, { from: cut }]) addTrue(false, piece, pose);
    } else if (kind === "both halves") for (const piece of [{ to: 0.48 }, { from: 0.52 }]) addTrue(false, piece);
    else if (kind !== "decoy" && kind !== "lone twin") addTrue();
    if (kind === "pair") addTrue(true);
    if (kind === "repeated") for (const mirrored of [false, false, true]) addTrue(mirrored);
    if (kind.endsWith("twin")) addPart(movedMesh(scaling([1.04, 1, 1]), meshed(form, partShells, nextSeed())));
    const margin = kind === "addendum" || (kind !== "plain" && random() < 0.5) ? 0.06 + 0.1 * random() : 0;
    const open =
      kind === "sprung" || (kind !== "plain" && random() < 0.25)
        ? (kind === "sprung" ? 0.07 : 0.03) + 0.05 * random()
        : 0;
    const blank = movedMesh(press, meshed(form, sourceShells, nextSeed(), { margin, open }));
    const offset = (by) => followedBy({ ...IDENTITY, translation: [0, 0, by] }, press);
    const tools =
      kind === "tools"
        ? [-1, 1].map((by, at) => [at + 2, movedMesh(offset(by), meshed(form, 500, at, { margin: 0.2 }))])
        : [];
    files[source] = deckLines([[1, blank], ...tools], true);
  }
  for (const _ of range(others)) addPart(meshed(randomShape(random), partShells, nextSeed()));
  return { files: { ...files, "car.k": deckLines(parts, false) }, truth, parts: parts.length };
}

/** The true matches that were not found, and the found ones that are false. */
export function scoreMatches(truth, matches) {
  const isSame = (a, b) => a.source.endsWith(b.source) && a.part === b.part && a.mirrored === b.mirrored;
  const matched = matches.filter(({ status }) => status === "matched");
  return {
    missed: truth.filter((wanted) => !matched.some((match) => isSame(match, wanted))),
    wrong: matched.filter(
      (match) => !truth.some((wanted) => isSame(match, wanted) && wanted.missOf(match.transform) < 20),
    ),
  };
}
