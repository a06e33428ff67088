// ALGORITHM = Average and the covered source, on seeded irregular meshes and on a real formed part.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { grid, meshLines, stressLines } from "../support/decks.js";
import { map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { areaOf, meanOf, plainCovered, plainSamples, totalOf } from "../support/plain-average.js";
import { parseDynain } from "../support/plain-dynain.js";
import {
  flat,
  isTriangle,
  joined,
  meshWithThickness,
  pointOf,
  scalars,
  sheet,
  stressOf,
  targetOf,
} from "../support/sheets.js";
import { DATA, suite } from "../support/suite.js";

const test = suite("average properties");
const KEYS = ["ALGORITHM = Average", "MapStress = YES", "MapThickness = YES"];

/** A twisted wave, of which `from` and `size` choose a piece. `lift` moves it off the surface. */
const wave =
  ([fromS, fromT], size, lift = 0) =>
  (s, t) => {
    const [x, y] = [40 * (fromS + size * s), 30 * (fromT + size * t)];
    return [x, y, 4 * Math.sin(x / 5) + 0.008 * x * y + 2 * Math.cos(y / 6) + lift];
  };

const thicknessAt = ([x, y]) => 1 + 0.3 * Math.sin(x / 7 + y / 9);
const noiseOf = (id, point) => seeded(4 * id + point)();

function irregularJob(seed, sourceTriangles) {
  const random = seeded(seed);
  const [fine, coarse] = seed % 3 === 0 ? [6, 7] : [9, 4];
  const source = sheet({ along: fine, place: wave([0, 0], 1), jitter: 0.25, triangles: sourceTriangles, seed });
  const place = wave([0.2 * random(), 0.2 * random()], 0.7 + 0.2 * random(), random() - 0.5);
  const target = sheet({ along: coarse, place, jitter: 0.25, triangles: 0.25, seed: seed + 100 });
  target.shells.delete(6);
  return { source, target };
}

const pointsOf = (mesh, id) => (isTriangle(mesh, id) ? 1 : 4);

for (const seed of range(6)) {
  test(`equals a search of all elements for each sample (seed ${seed})`, async () => {
    const { source, target } = irregularJob(seed, 0.25);
    const steps = [4, 2, 6][seed % 3];
    const [keys, rules] = [
      [[], {}],
      [["Search_Radius = 0.8"], { radiusOf: () => 0.8 }],
      [["Search_Radius = SrcEleLen", "Scale_SearchRadius = 0.2"], { radiusOf: (edge) => 0.2 * edge }],
      [
        ["MaxNormalAngle = 30"],
        { accepts: (a, b) => a.normal.reduce((sum, x, k) => sum + x * b.normal[k], 0) >= 0.75 ** 0.5 },
      ],
    ][seed % 4];
    const states = Array.from(source.shells.keys(), (id) =>
      stressLines([id], [-1, 1], (_, __, point) => scalars(noiseOf(id, point)), pointsOf(source, id)),
    );
    const files = {
      "source.k": [meshWithThickness(source, thicknessAt), states],
      "target.k": targetOf(target, { formulation: 16, layers: 2 }),
    };
    const result = await map(files, KEYS, keys, `AverageSamples = ${steps}`);
    const received = plainSamples(source, target, { steps, thicknessAt, ...rules });
    const valueAt = ({ id, point }) => noiseOf(id, isTriangle(source, id) ? 0 : point);
    let compared = 0;
    for (const [id, samples] of received) {
      if (samples.length === 0) continue;
      const thickness = totalOf(samples, "volume") / totalOf(samples, "area");
      assertClose(result.shells.get(id).thickness[0], thickness, 1e-8, `thickness of ${id}`);
      for (const point of range(pointsOf(target, id))) {
        const own = samples.filter(({ quadrant }) => isTriangle(target, id) || quadrant === point);
        if (own.length === 0) continue;
        assertClose(result.stress.get(id).points[point].eps, meanOf(own, valueAt), 1e-8, `point ${point} of ${id}`);
        compared++;
      }
    }
    assert.ok(compared > 2 * target.shells.size, `only ${compared} points have samples`);
    assertClose(result.summary.parts[0].mass.source, totalOf([...received.values()].flat(), "volume"), 1e-8);
  });
}

/** Shuffles the elements and the ids, starts each element at another corner, and reverses some. */
function renumbered({ nodes, shells }, seed) {
  const random = seeded(seed);
  const shuffled = (items) =>
    items
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const nodeIds = new Map(shuffled([...nodes.keys()]).map((id, at) => [id, at + 1]));
  const oldIds = shuffled([...shells.keys()]);
  const shellOf = (id) => {
    const corners = [...new Set(shells.get(id).nodes)].map((node) => nodeIds.get(node));
    corners.push(...corners.splice(0, Math.floor(4 * random())));
    if (random() < 0.5) corners.reverse();
    return { part: shells.get(id).part, nodes: [...corners, corners[2]].slice(0, 4) };
  };
  return {
    nodes: new Map(Array.from(nodeIds, ([id, newId]) => [newId, nodes.get(id)])),
    shells: new Map(oldIds.map((id, at) => [at + 1, shellOf(id)])),
    oldId: (id) => oldIds[id - 1],
  };
}

const TURN = [0.36, 0.48, -0.8, -0.8, 0.6, 0, 0.48, 0.64, 0.6];
const moved = (mesh) => ({
  ...mesh,
  nodes: new Map(
    Array.from(mesh.nodes, ([id, xyz]) => [
      id,
      range(3).map((row) => 50 * row - 20 + xyz.reduce((sum, value, axis) => sum + TURN[3 * row + axis] * value, 0)),
    ]),
  ),
});

/** By the first id of each target element: its thickness, and the plastic strain of the point at each corner. */
async function valuesOf(source, target, original) {
  const oldId = (mesh, id) => mesh.oldId?.(id) ?? id;
  const files = {
    "source.k": [
      meshWithThickness(source, (_, id) => 1 + noiseOf(oldId(source, id), 1) / 10),
      stressOf(source, (_, __, id) => scalars(noiseOf(oldId(source, id), 0))),
    ],
    "target.k": targetOf(target, { formulation: 16, layers: 2 }),
  };
  const { shells, stress, summary } = await map(files, KEYS, "ConserveMass = YES");
  assert.is(summary.parts[0].fallbackPoints, 0);
  const values = new Map(
    Array.from(target.shells.keys(), (id) => {
      const strains = stress.get(id).points.map(({ eps }) => eps);
      return [oldId(target, id), [shells.get(id).thickness[0], strains.sort((a, b) => a - b)]];
    }),
  );
  return Array.from(original.shells.keys(), (id) => values.get(id));
}

const REGULAR = {
  // Samples lie on the target's edges and middle lines, and outside its fold.
  source: sheet({ along: 8, across: 4, place: (s, t) => [16 * Math.min(0.5, s), 8 * t, 16 * Math.min(0, 0.5 - s)] }),
  target: sheet({
    along: 4,
    across: 2,
    place: (s, t) => [0.25 + 14 * Math.min(0.5, s), 0.25 + 7 * t, 14 * Math.min(0, 0.5 - s) - 0.75],
    triangles: 0.3,
  }),
};

for (const [name, job] of [...[1, 2, 4].map((seed) => [`seed ${seed}`, irregularJob(seed, 0)]), ["ties", REGULAR]]) {
  test(`renumbering, reversing or moving the meshes changes nothing (${name})`, async () => {
    const { source, target } = job;
    const expected = await valuesOf(source, target, target);
    assertClose(await valuesOf(renumbered(source, 1), target, target), expected, 1e-8);
    assertClose(await valuesOf(source, renumbered(target, 2), target), expected, 1e-8);
    assertClose(await valuesOf(moved(renumbered(source, 3)), moved(renumbered(target, 4)), target), expected, 1e-6);
  });
}

/** Weighted by area, and over each element's points equally. */
function meanStrainOf(mesh, stress, ids = [...stress.keys()]) {
  const weighed = ids.flatMap((id) => {
    const { points } = stress.get(id);
    return points.map(({ eps }) => ({ eps, volume: areaOf(mesh, id) / points.length }));
  });
  return meanOf(weighed, ({ eps }) => eps);
}

/** Cuts the elements that `isFine` chooses into four, which leaves hanging nodes. */
function refined({ nodes, shells }, isFine) {
  const fine = { nodes: new Map(nodes), shells: new Map() };
  const known = new Map();
  const between = (...ends) => {
    const key = ends.toSorted().join();
    if (!known.has(key)) {
      known.set(key, fine.nodes.size + 1);
      const mean = (axis) => ends.reduce((sum, end) => sum + nodes.get(end)[axis] / ends.length, 0);
      fine.nodes.set(fine.nodes.size + 1, range(3).map(mean));
    }
    return known.get(key);
  };
  for (const [id, { part, nodes: corners }] of shells) {
    const quarter = (k) => [
      corners[k],
      between(corners[k], corners[(k + 1) % 4]),
      between(...corners),
      between(corners[k], corners[(k + 3) % 4]),
    ];
    for (const each of isFine(pointOf({ nodes, shells }, id)) ? range(4).map(quarter) : [corners])
      fine.shells.set(fine.shells.size + 1, { part, nodes: each });
  }
  return fine;
}

test("an 8 mm target keeps the mean plastic strain of a refined hat within 1%, where Projection does not", async () => {
  const height = (x) => 10 * (Math.tanh((x - 30) / 7) - Math.tanh((x - 66) / 7));
  const hat = (s, t) => [96 * s, 24 * t, height(96 * s)];
  const toBend = (x) => Math.min(...[25, 35, 61, 71].map((bend) => Math.abs(x - bend)));
  const source = refined(
    refined(sheet({ along: 40, across: 8, place: hat }), ([x]) => toBend(x) < 5),
    ([x]) => toBend(x) < 3,
  );
  const text = [
    meshLines(source),
    stressOf(source, ([x]) => scalars(0.01 + 0.3 * Math.exp(-((toBend(x) / 1.5) ** 2)))),
  ];
  const { stress } = parseDynain(text.flat(9).join("\n"));
  const errors = { Average: [], Projection: [] };
  for (const along of [12, 13, 14]) {
    const target = sheet({ along, across: 3, place: hat, jitter: 0.15, triangles: 0.15, seed: along });
    const files = { "source.k": text, "target.k": targetOf(target, { layers: 2 }) };
    for (const [algorithm, list] of Object.entries(errors)) {
      const result = await map(files, "MapStress = YES", `ALGORITHM = ${algorithm}`);
      list.push(Math.abs(meanStrainOf(target, result.stress) / meanStrainOf(source, stress) - 1));
    }
  }
  assert.ok(Math.max(...errors.Average) < 0.01 && Math.max(...errors.Projection) > 0.1, JSON.stringify(errors));
});

test.withData("an 8 mm target keeps the mean plastic strain of a real drawn hat within 1%", async () => {
  const text = readFileSync(join(DATA, "formed/hat_0001.dynain.gz"));
  // As our own cards, which the plain reader knows.
  const source = await map({ "source.k": text }, "MapStress = YES");
  // Its nodes were a grid of 65 x 31, about 2 mm apart.
  const place = (i, j) => source.nodes.get(1 + 4 * i + 65 * Math.min(30, 4 * j));
  const target = grid({ along: 16, across: 8, place });
  const positions = source.stress.get(1).points.map(({ t }) => t);
  const files = { "source.k": text, "target.k": meshLines(target) };
  const result = await map(files, KEYS, `ThicknessPositions = ${positions.join(" ")}`);
  const ratio = meanStrainOf(target, result.stress) / meanStrainOf(source, source.stress);
  assertClose(ratio, 1, 0.01, "the ratio of the means");
  assertClose(result.summary.parts[0].mass.source / result.summary.parts[0].mass.target, 1, 0.02);
});

for (const seed of range(3)) {
  test(`the covered source is that whose centres lie under the target (seed ${seed})`, async () => {
    const source = sheet({ along: 24, place: wave([0, 0], 1), jitter: 0.25, triangles: 0.2, seed });
    const target = sheet({ along: 5, place: wave([0.1, 0.2], 0.6, seed / 2), jitter: 0.2, triangles: 0.2, seed });
    for (const id of [8, 9]) target.shells.delete(id);
    const text = [meshLines(source), stressOf(source, (_, __, id) => scalars(noiseOf(id, 0)))];
    const { summary } = await map({ "source.k": text, "target.k": targetOf(target) }, "MapStress = YES");
    const expected = meanStrainOf(source, parseDynain(text.flat(9).join("\n")).stress, plainCovered(source, target));
    assertClose(summary.parts[0].fields.plasticStrain.covered.mean, expected, 1e-8);
  });
}

test("each target part covers its own piece, and not a sheet beside it", async () => {
  const own = sheet({ along: 24, across: 8, place: flat(0, 0, 24, 8) });
  const other = sheet({ along: 24, across: 8, place: flat(0, 0, 24, 8, 1.5), firstId: 501, part: 2 });
  const source = joined(own, other);
  const [left, right] = [0, 1].map((k) =>
    sheet({ along: 1, place: flat(8 * k, 0, 8, 8), firstId: 1 + 10 * k, part: 1 + k }),
  );
  const files = {
    "source.k": [meshLines(source), stressOf(source, ([x], _, id) => scalars(id > 500 ? 9 : x / 100))],
    "target.k": targetOf(joined(left, right)),
  };
  const { parts } = (await map(files, "MapStress = YES", "ALGORITHM = Projection")).summary;
  assertClose(
    parts.map(({ fields }) => Object.values(fields.plasticStrain.covered)),
    [
      [0.005, 0.075, 0.04],
      [0.085, 0.155, 0.12],
    ],
  );
});

test.run();
