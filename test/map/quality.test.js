import * as assert from "uvu/assert";
import { kernels } from "../../src/kernels/scratch.ts";
import { percentilesIn } from "../../src/map/quality/percentiles.ts";
import { curveLines, heldDegree, JMAK_LINE, meshLines, strainLines } from "../support/decks.js";
import { assertWarns, map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { parseDynain } from "../support/plain-dynain.js";
import { vonMises } from "../support/plain-mapper.js";
import {
  cornersOf,
  curvesOf,
  flat,
  isTriangle,
  joined,
  meshWithThickness,
  normalOf,
  scalars,
  sheet,
  stressOf,
  targetOf,
} from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("quality");
const STRESS = "MapStress = YES";
const PROJECTION = "ALGORITHM = Projection";
const sum = (values) => values.reduce((a, b) => a + b, 0);

function percentilesOf(values) {
  const row = new Float64Array(4);
  kernels().findPercentiles(values, row);
  return percentilesIn(row, 0);
}

function bySorting(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return [50, 95, 99, 100].map((percent) => sorted.find((_, rank) => 100 * (rank + 1) >= percent * sorted.length));
}

test("percentiles equal those of a sorted list", () => {
  const random = seeded(1);
  for (const count of [1, 2, 3, 20, 100, 101, 5000]) {
    for (const valueAt of [
      random,
      () => 1,
      (at) => at,
      (at) => -at,
      (at) => at % 3,
      (at) => [-1e-16, 0, Infinity, 5e-324][at % 4],
    ]) {
      const values = range(count).map(valueAt);
      assert.equal(Object.values(percentilesOf(Float64Array.from(values))), bySorting(values));
    }
  }
  assert.is(percentilesOf(new Float64Array(0)), null);
});

const floor = sheet({ along: 4, place: flat(0, 0, 40, 40) });
const floorFile = [meshLines(floor), stressOf(floor, () => scalars(1))];

test("coverage, distances, angles and flipped elements are counted by target part", async () => {
  // Element k lies k / 10 above the source, and leans by k degrees.
  const leaning = range(40).map((k) => {
    const [cosine, sine] = [Math.cos, Math.sin].map((f) => f((k * Math.PI) / 180));
    const place = (s, t) => [20 + (s - 0.5) * cosine, 10 + t, k / 10 + (s - 0.5) * sine];
    return sheet({ along: 1, place, firstId: 1 + 10 * k, part: 7, reversed: Number(k % 4 === 0) });
  });
  const away = (firstId, part) => sheet({ along: 5, across: 2, place: flat(0, 0, 40, 40, 50), firstId, part });
  const target = joined(...leaning.slice(0, 9), away(1001, 3), ...leaning.slice(9), away(2001, 7));
  const { summary, read } = await map({ "source.k": floorFile, "target.k": targetOf(target) }, STRESS, PROJECTION);
  const [lost, { distance, normalAngleDegrees, ...found }] = JSON.parse(JSON.stringify(summary.parts));
  const same = { min: 1, max: 1, mean: 1 };
  const zero = { min: 0, max: 0, mean: 0 };
  assert.equal(found, {
    id: 7,
    title: "part 7",
    elements: 50,
    unmappedElements: 10,
    points: 50,
    mappedPoints: 40,
    coveragePercent: 80,
    flippedElements: 10,
    redirectedElements: 0,
    sourceParts: [{ id: 1, title: "", targetElements: 40 }],
    fields: {
      vonMisesStress: { source: zero, covered: zero, target: zero },
      plasticStrain: { source: same, covered: same, target: same },
    },
    resultants: { force: 0, moment: 0, misesRise: 0 },
  });
  assert.equal(Object.keys(distance), ["median", "p95", "p99", "max"]);
  assertClose(
    [Object.values(distance), Object.values(normalAngleDegrees)],
    [
      [1.9, 3.7, 3.9, 3.9],
      [19, 37, 39, 39],
    ],
    1e-6,
  );
  assert.equal(
    [lost.id, lost.coveragePercent, lost.distance, lost.normalAngleDegrees, lost.sourceParts, lost.fields],
    [3, 0, null, null, [], {}],
  );
  assert.match(
    read("result.k.mapout"),
    /Target part 7 \(part 7\)\n +Points +40 of 50 mapped \(80%\)\n.*10 unmapped, 10 flipped[\s\S]*median 1\.9, 95% 3\.7[\s\S]*plasticStrain( +1){9}\n/,
  );
});

/** `valuesOf(id)` lists an element's values. */
function plainRange(mesh, part, valuesOf) {
  const ids = [...mesh.shells.keys()].filter((id) => mesh.shells.get(id).part === part);
  const areas = ids.map((id) => Math.hypot(...normalOf(cornersOf(mesh, id))));
  const lists = ids.map(valuesOf);
  const mean = sum(lists.map((values, k) => (areas[k] * sum(values)) / values.length)) / sum(areas);
  return [Math.min(...lists.flat()), Math.max(...lists.flat()), mean];
}

test("the figures of every field equal those worked out from the two files", async () => {
  const random = seeded(2);
  const pair = (along, seed) =>
    joined(
      ...[1, 2].map((part) => {
        const place = (s, t) => [100 * s * s + 20 * s, 60 * t, 30 * part + 5 * Math.sin(3 * s)];
        return sheet({ along, place, jitter: 0.3, triangles: 0.2, seed: seed + part, part, firstId: 10_000 * part });
      }),
    );
  // More elements than one stretch of the result holds.
  const [source, target] = [pair(9, 0), pair(34, 5)];
  const celsiusAt = (id) => 150 + (id % 37);
  const sourceLines = [
    meshWithThickness(source, ([x, y]) => 1 + (x * y) / 1e4),
    stressOf(source, (_, _t, id) => range(id < 20_000 ? 8 : 9).map(() => 100 * random()), { planePointsOf: () => 4 }),
    strainLines(source.shells.keys(), [-1, 1], () => range(6).map(random)),
  ].flat(9);
  const files = {
    "source.k": sourceLines,
    "target.k": targetOf(target),
    "oven.csv": curveLines([...source.nodes.keys()], [0, 600], celsiusAt),
  };
  const given = parseDynain(`${sourceLines.join("\n")}\n`);
  const lines = [STRESS, "MapStrain = YES", "MapThickness = YES", "MapTemperature = YES", "TemperatureFile = oven.csv"];
  for (const algorithm of ["ALGORITHM = ClosestPoint", PROJECTION]) {
    const result = await map(files, algorithm, ...lines, JMAK_LINE, "Y_POS = &HISV#3");
    const curves = curvesOf(result);
    const atCorners = (mesh, id, values) => values.slice(0, isTriangle(mesh, id) ? 3 : 4);
    const atNodes = (mesh, valueAt) => (id) => atCorners(mesh, id, mesh.shells.get(id).nodes.map(valueAt));
    const atPoints = (table, pick) => [given, result].map((deck) => (id) => deck[table].get(id).points.map(pick));
    const history = (k) => atPoints("stress", ({ histories }) => histories[k - 1]);
    for (const { id: part, fields } of result.summary.parts) {
      const expected = {
        vonMisesStress: atPoints("stress", ({ tensor }) => vonMises(tensor)),
        plasticStrain: atPoints("stress", ({ eps }) => eps),
        history1: history(1),
        ...(part === 2 && { history2: history(2) }),
        equivalentStrain: atPoints("strain", ({ tensor }) => (2 / 3) * vonMises(tensor)),
        thickness: [given, result].map((deck) => (id) => atCorners(deck, id, deck.shells.get(id).thickness)),
        hardeningDegree: [atNodes(source, (node) => heldDegree(celsiusAt(node), 600)), history(3)[1]],
        peakTemperature: [atNodes(source, celsiusAt), atNodes(target, (node) => curves.get(node)[1][1])],
      };
      assert.equal(Object.keys(fields), Object.keys(expected));
      for (const [name, [onSource, onTarget]] of Object.entries(expected)) {
        const ranges = [plainRange(source, part, onSource), plainRange(target, part, onTarget)];
        assertClose([fields[name].source, fields[name].target].map(Object.values), ranges, 1e-8, name);
        // All of the source lies under the target.
        assertClose(Object.values(fields[name].covered), ranges[0], 1e-8, `covered ${name}`);
      }
    }
  }
});

test("the figures show the mapped values, before CLEAR and the equations change them", async () => {
  const files = { "source.k": [meshLines(floor), stressOf(floor, () => scalars(1, 5))], "target.k": targetOf(floor) };
  const { summary, stress } = await map(files, STRESS, "HISV_HANDLING = CLEAR", "&EPS = 9");
  const { plasticStrain, history1 } = summary.parts[0].fields;
  assert.equal([stress.get(1).points[0].eps, plasticStrain.target.max, history1.target.max], [9, 1, 5]);
});

test("a target part that draws on several source parts gets a warning, and their joint figures", async () => {
  const source = joined(
    ...[0, 1, 2].map((k) => sheet({ along: 2, place: flat(20 * k, 0, 20, 20), firstId: 1 + 100 * k, part: 1 + k })),
  );
  const files = { "source.k": [meshLines(source), stressOf(source, ([x]) => scalars(Math.ceil(x / 20)))] };
  const onto = (place) =>
    map({ ...files, "target.k": targetOf(sheet({ along: 5, across: 1, place, part: 9 })) }, STRESS);
  const { summary } = await onto(flat(10, 2, 25, 5));
  assertWarns(summary, /target part 9 draws on 2 parts of .*source\.k \(2 for 3 elements, 1 for 2 elements\)/);
  assert.equal(
    summary.parts[0].sourceParts.map(({ id, targetElements }) => [id, targetElements]),
    [
      [2, 3],
      [1, 2],
    ],
  );
  assert.equal(summary.parts[0].fields.plasticStrain, {
    source: { min: 1, max: 2, mean: 1.5 },
    covered: { min: 1, max: 2, mean: 5 / 3 },
    target: { min: 1, max: 2, mean: 1.6 },
  });
  assert.equal((await onto(flat(22, 2, 15, 5))).summary.warnings, []);
  assert.equal((await map(files, STRESS)).summary.warnings, []);
});

test("a mean plastic strain that the points miss draws a warning, which an addendum does not hide", async () => {
  // A band at 16 < x < 18 lies between the target's centres. The addendum, beyond x = 32, has no strain.
  const source = sheet({ along: 200, across: 4, place: flat(0, 0, 400, 8) });
  const files = {
    "source.k": [meshLines(source), stressOf(source, ([x]) => scalars(x > 16 && x < 18 ? 0.4 : 0))],
    "target.k": targetOf(sheet({ along: 4, across: 1, place: flat(0, 0, 32, 8) })),
  };
  const { summary } = await map(files, STRESS);
  const { source: whole, covered, target } = summary.parts[0].fields.plasticStrain;
  assertClose([whole.mean, covered.mean, target.mean], [0.002, 0.025, 0]);
  assertWarns(summary, /mean plastic strain is 0, but that of the source under it is 0.025.* Add ALGORITHM = Average/);
  const averaged = (await map(files, STRESS, "ALGORITHM = Average")).summary;
  assertClose(averaged.parts[0].fields.plasticStrain.target.mean, 0.025);
  assert.equal(averaged.warnings, []);
});

test.run();
