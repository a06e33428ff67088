import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { withScratch } from "../../src/kernels/scratch.ts";
import { fitSurfaces } from "../../src/map/align/fit.ts";
import { fitPoints } from "../../src/map/align/fit-points.ts";
import { meshSurface } from "../../src/map/align/mesh-surface.ts";
import { fitPairs } from "../../src/map/align/nodal-pairs.ts";
import { apply, determinant, IDENTITY, rotation, translation } from "../../src/model/affine.ts";
import { boundsOf } from "../../src/model/geometry.ts";
import {
  ALLOWED,
  cloudOf,
  meshOf,
  meshOfDeck,
  meshShape,
  movedMesh,
  movedPoints,
  moveOf,
  OVERLAPS,
  pairsOf,
  rail,
  railCase,
  randomPose,
  splitMesh,
  worstMiss,
} from "../support/fit-parts.js";
import { assertRefused } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { parseDynain } from "../support/plain-dynain.js";
import { DATA, suite } from "../support/suite.js";

const test = suite("fit");
const ICP = { method: "ICP", pairs: [] };
const FOUR_POINT = { method: "4PCS", pairs: [] };
const { cos, sin, tanh, PI } = Math;

function assertFound({ poor, open, loose, doubtfulPairs, unsettled }, miss, allowed, label = "the fit") {
  assert.equal([poor, open, loose, doubtfulPairs, unsettled].filter(Boolean), [], label);
  assert.ok(miss <= allowed, `${label} misses by ${miss}`);
}

/** Fits two irregular meshes, the source in a seeded pose. Pairs are given as u and v on both shapes. */
function fitShapes(from, to, options, { places = [], spans = [], pose = randomPose(3) } = {}) {
  const home = meshShape(from, 70, 44, { seed: 1, span: spans[0] });
  const pairs = pairsOf(places.map(([u, v]) => [apply(pose, from(u, v)), to(u, v)]));
  const target = meshShape(to, 57, 37, { seed: 2, span: spans[1] });
  const fit = fitSurfaces(movedMesh(pose, home), target, { ...options, pairs });
  return { ...fit, miss: worstMiss(home.xyz, pose, fit.move) };
}

const FLAT = [
  [0, 0, 0],
  [400, 0, 0],
  [30, 250, 0],
  [380, 200, 0],
  [200, -90, 0],
];
const SOLID = [...FLAT.slice(0, 4), [150, 100, 300]];
const paired = (points, place) => pairsOf(points.map((point, at) => [point, place(point, at)]));

test("pairs in one plane give the move, also for half turns", () => {
  const poses = [...range(20).map(randomPose), rotation([1, 0, 0], 180), rotation([1, 1, 0], 180), IDENTITY];
  for (const [at, pose] of poses.entries()) {
    const { move, rms } = fitPairs(paired(FLAT.slice(0, 3 + (at % 3)), (point) => apply(pose, point)));
    assertClose([move.linear, move.translation, rms], [pose.linear, pose.translation, 0]);
  }
});

test("pairs never give a reflection, even where one would fit better", async () => {
  const mirrored = ([x, y, z]) => [x, y, -z];
  const { move, rms } = fitPairs(paired([...FLAT, [150, 100, 4]], mirrored));
  assertClose(determinant(move.linear), 1);
  assert.ok(rms > 1);
  await assertRefused(() => fitPairs(paired(SOLID, mirrored)), /fit.in:10: .*mirror image.*MirrorSRC/);
});

test("pairs in a line, too few and too many are refused", async () => {
  const line = range(4).map((at) => [100 * at, 50 * at, 0.01 * (at % 2)]);
  await assertRefused(() => fitPairs(paired(line, (_, at) => FLAT[at])), /source nodes .* lie in one line/);
  await assertRefused(() => fitPairs(paired(FLAT.slice(0, 4), (_, at) => line[at])), /target nodes .* one line/);
  for (const points of [FLAT.slice(0, 2), [...FLAT, ...SOLID, [1, 2, 3]]])
    await assertRefused(() => fitPairs(paired(points, (point) => point)), /Give 3 to 10/);
});

test("the pair that does not fit the rest is named, with its line", async () => {
  for (const odd of range(5)) {
    const place = (point, at) => apply(randomPose(odd), at === odd ? apply(translation([120, -90, 0]), point) : point);
    await assertRefused(
      () => fitPairs(paired(SOLID, place)),
      new RegExp(`fit.in:${10 + odd}: NodalPair#${odd + 1} does not fit the other pairs: it misses by 150\\.`),
    );
  }
  await assertRefused(
    () => fitPairs(paired(SOLID, (point) => point.map((value) => 25.4 * value))),
    /25.4 times as far apart.*SourceUnits/,
  );
});

test("patches lie on the cylinder that was meshed, not on its facets", () => {
  const mesh = meshShape((u, v) => [300 * u, 100 * cos(3 * v), 100 * sin(3 * v)], 10, 15);
  const patches = withScratch((space) => meshSurface(space, mesh).patches.slice());
  const inner = range(patches.length / 8).filter((patch) => patches[8 * patch + 2] > 40);
  // The facets lie up to 0.5 inside.
  for (const patch of inner) assertClose(Math.hypot(patches[8 * patch + 1], patches[8 * patch + 2]) - 100, 0, 0.01);
  assert.ok(inner.length > 10_000);
});

test("a fit does not depend on what scratch holds, or on where its pieces lie", () => {
  const { source, target } = railCase(1, Object.keys(OVERLAPS)[0]);
  const clouds = [1, 2].map((seed) => cloudOf(rail, 2000, seed));
  const fits = () => [fitSurfaces(source, target, FOUR_POINT), fitPoints(...clouds)];
  const expected = fits();
  withScratch((scratch) => {
    // Every second stretch stays taken, and the others are given back full of NaN.
    const stretches = range(80).map((at) => scratch.array(Uint8Array, 100 << (at % 17)).fill(255));
    for (const { byteOffset } of stretches.filter((_, at) => at % 2 === 0)) scratch.free(byteOffset);
    assert.equal(fits(), expected);
    assert.ok(stretches.every((bytes, at) => at % 2 === 0 || bytes.every((byte) => byte === 255)));
  });
});

Object.keys(OVERLAPS).forEach((overlap, index) => {
  test(`the rail is found in any pose, ${overlap}`, () => {
    for (const seed of [2 * index + 1, 2 * index + 2]) {
      const { source, target, pairs, missOf } = railCase(seed, overlap);
      for (const options of [{ method: "ICP", pairs }, FOUR_POINT, ...(seed % 2 === 0 ? [ICP] : [])]) {
        const fit = fitSurfaces(source, target, options);
        assertFound(fit, missOf(fit), ALLOWED, `${options.method} with ${options.pairs.length} pairs, seed ${seed}`);
        // Of 0.85 of the length, 0.7 are shared.
        assertClose(fit.overlap, overlap === "both trimmed" ? 0.7 / 0.85 : 1, 0.03, "overlap");
      }
    }
  });
});

test("4PCS repeats to the last bit, whatever ran in between", () => {
  const { source, target } = railCase(9, "target trimmed");
  const first = fitSurfaces(source, target, FOUR_POINT);
  fitShapes(rail, rail, ICP);
  assert.equal(fitSurfaces(source, target, FOUR_POINT), first);
});

const CORNERS = [
  [0.35, 0.1],
  [0.35, 0.7],
  [0.65, 0.3],
];
const LITTLE_OVERLAP = [
  [0, 0.65],
  [0.4, 1],
];
/** The rail with ripples 1 high, too short for a move to make up for. */
const rippled = (u, v) => apply(translation([0, 0, sin(16 * PI * u)]), rail(u, v));

test("GLOBAL_ERR is the limit of the RMS distance, and leaves the warning of a loose fit", () => {
  const plain = fitShapes(rippled, rail, ICP);
  // A sine's RMS is 0.71; on the sloping walls it counts less.
  assertClose(plain.rms, 0.6, 0.1, "RMS distance");
  assert.match(plain.loose, /differ by an RMS distance/);
  const allowed = fitShapes(rippled, rail, { ...FOUR_POINT, globalError: 0.8 });
  assert.match(allowed.loose, /differ by an RMS distance/);
  assertFound({ ...allowed, loose: undefined }, allowed.miss, 3);
  assert.is(fitShapes(rippled, rail, { ...FOUR_POINT, globalError: 0.4, maxIterations: 8 }).poor.cause, "distance");
});

test("MATCHING_POINT_DIST decides what overlaps, and PERCENTAGE_OF_MATCHING_POINTS how much must", () => {
  const strict = { ...FOUR_POINT, matchingDistance: 0.3, maxIterations: 8 };
  const { poor, overlap } = fitShapes(rippled, rail, strict, { places: CORNERS });
  assert.ok(overlap > 0.15 && overlap < 0.4, `the overlap is ${overlap}`);
  assert.match(poor.problem, /lies within 0.3 of the other, and 50% must/);

  const spans = LITTLE_OVERLAP;
  assert.is(fitShapes(rail, rail, { ...FOUR_POINT, maxIterations: 8 }, { spans }).poor.cause, "overlap");
  const lenient = fitShapes(rail, rail, { ...FOUR_POINT, matchingShare: 0.3 }, { spans });
  assertFound(lenient, lenient.miss, ALLOWED);
});

test("MAX_NUM_ITER ends ICP, which then says so, and limits the bases of 4PCS", () => {
  const { source, target, pairs, missOf } = railCase(1, "full");
  const [one, many] = [1, 50].map((maxIterations) =>
    fitSurfaces(source, target, { method: "ICP", pairs, maxIterations }),
  );
  assert.not.equal(one.move, many.move);
  assertFound(many, missOf(many), ALLOWED);
  const restless = fitShapes(rail, rail, { ...ICP, maxIterations: 1 }, { spans: [[0, 0.7]] });
  assert.ok(restless.unsettled > 0.1);

  const hills = (u, v) => [1000 * u, 500 * v, 30 * sin(9 * u + 11 * u * u) * sin(4 * v + 5 * v * v + 2 * u)];
  const [hasty, patient] = [1, undefined].map((maxIterations) =>
    fitShapes(hills, hills, { ...FOUR_POINT, matchingShare: 0.3, maxIterations }, { spans: LITTLE_OVERLAP }),
  );
  assert.ok(hasty.miss > 10 && hasty.poor, "one base is too few here, and the miss is told");
  assertFound(patient, patient.miss, ALLOWED);
});

const hat = (v, from = 0.25, to = 0.75) => 30 * (tanh(12 * (v - from)) - tanh(12 * (v - to)));
const symmetric = (u, v) => [1000 * u, 300 * v, hat(v) * (1 + sin(PI * u))];
/** Trimmed at both ends, so that no outline settles a slide. */
const TRIMMED = { spans: [[0.1, 0.85]] };
const OPEN_SHAPES = {
  "a flat plate": [(u, v) => [1000 * u, 300 * v, 0], /slide and turn/, TRIMMED],
  "a straight profile": [(u, v) => [1000 * u, 200 * v, hat(v, 0.2, 0.6) + 20 * v], /slide along \(1, 0, 0\)/, TRIMMED],
  "a cone": [
    (u, v) => [500 * u, (80 + 100 * u) * cos(2 * PI * v), (80 + 100 * u) * sin(2 * PI * v)],
    /turn about an axis along \(1, 0, 0\)/,
  ],
  "a symmetric part": [symmetric, /second pose, turned by 180 degrees/],
};

for (const [name, [shape, words, form]] of Object.entries(OPEN_SHAPES)) {
  test(`${name} is called open, and nodal pairs settle it`, () => {
    for (const options of [ICP, { ...FOUR_POINT, maxIterations: 6 }])
      assert.match(fitShapes(shape, shape, options, form).open, words);
    const settled = fitShapes(shape, shape, ICP, { ...form, places: CORNERS });
    assertFound(settled, settled.miss, ALLOWED);
  });
}

test("an open shape that is in place stays there", () => {
  for (const [shape, , form] of [OPEN_SHAPES["a straight profile"], OPEN_SHAPES["a symmetric part"]]) {
    const { open, miss } = fitShapes(shape, shape, ICP, { ...form, pose: translation([0, 0, 3]) });
    assert.ok(open && miss <= ALLOWED, `it moved by ${miss}`);
  }
});

test("one dent tells the ends of a symmetric part apart", () => {
  const depth = (u, v) => 8 * Math.exp(-(((u - 0.3) / 0.04) ** 2) - ((v - 0.45) / 0.1) ** 2);
  const dented = (u, v) => apply(translation([0, 0, -depth(u, v)]), symmetric(u, v));
  const fit = fitShapes(dented, dented, ICP);
  assertFound(fit, fit.miss, ALLOWED);
});

test("the part for the other side is refused, however nearly symmetric", () => {
  const left = (u, v) => [1000 * u, 300 * (v - 0.5) * (1 + 0.3 * u) + 2 * sin(5 * u), hat(v) + 40 * sin(2.5 * u)];
  const right = (u, v) => left(u, v).map((value, axis) => (axis === 1 ? -value : value));
  const { poor, rms, overlap } = fitShapes(left, right, ICP);
  assert.is(poor.cause, "mirror");
  assert.ok(rms < 1.5 && overlap > 0.9, "the limits alone would have let it pass");
});

test("another part, and a mesh without area, are poor fits", () => {
  for (const options of [ICP, { ...FOUR_POINT, maxIterations: 6 }]) assert.ok(fitShapes(symmetric, rail, options).poor);
  const collapsed = meshOf([0, 0, 0, 1, 1, 1, 2, 2, 2], [0, 1, 2, 2]);
  assert.match(fitSurfaces(collapsed, meshShape(rail, 9, 9), ICP).poor.problem, /source spans no surface/);
});

test("a pose that contradicts the nodal pairs is poor, however well it fits", () => {
  const { source, target, pairs } = railCase(2, "full");
  const reversed = pairs.map((pair) => ({
    ...pair,
    value: [pair.value[0], apply(rotation([0, 0, 1], 180), pair.value[1])],
  }));
  assert.is(fitSurfaces(source, target, { method: "4PCS", pairs: reversed }).poor.cause, "pairs");
});

test("clouds fit, sparse or dense, with strays among them", () => {
  const random = seeded(4);
  for (const [count, method] of [
    [4000, "ICP"],
    [40_000, "4PCS"],
  ]) {
    const [home, target] = [1, 2].map((seed) => cloudOf(rail, count, seed));
    const withStrays = home.slice();
    for (let at = 0; at < home.length; at += 60)
      withStrays.set([1000 * random(), 400 * random() - 170, 200 * random() - 30], at);
    const pose = randomPose(count);
    const { transform, rms, overlap, poor } = fitPoints(movedPoints(pose, withStrays), target, { method });
    assert.equal([transform.slice(12), poor], [[0, 0, 0, 1], undefined]);
    assertClose(worstMiss(home, pose, moveOf(transform)), 0, ALLOWED, "the miss");
    assert.ok(rms < 1 && overlap > 0.9);
  }
});

test("a moved copy of a dense cloud comes back point for point", () => {
  const [home, pose] = [cloudOf(rail, 40_000, 1), randomPose(5)];
  assertClose(worstMiss(home, pose, moveOf(fitPoints(movedPoints(pose, home), home).transform)), 0, 1e-5, "the miss");
});

test("a cloud whose shape barely holds it along its length still comes to rest in the right place", () => {
  const shallow = (u, v) => [1000 * u, 200 * v, hat(v, 0.2, 0.6) + 15 * sin(3 * u)];
  const [home, target] = [1, 2].map((seed) => cloudOf(shallow, 40_000, seed));
  const pose = translation([9, -4, 5]);
  assertClose(
    worstMiss(home, pose, moveOf(fitPoints(movedPoints(pose, home), target).transform)),
    0,
    ALLOWED,
    "the miss",
  );
});

test("clouds that cannot be fitted say why", () => {
  const cloud = cloudOf(rail, 2000, 1);
  for (const thin of [new Float64Array(), new Float64Array(300), cloud.map((_, at) => Math.floor(at / 3))])
    assert.match(fitPoints(thin, cloud).poor, /source spans no surface/);
  const plate = cloudOf(OPEN_SHAPES["a flat plate"][0], 2000, 1);
  assert.match(fitPoints(plate, plate).warning, /slide and turn/);
});

const plainly = (name) => parseDynain(readFileSync(join(DATA, "decks", name), "latin1"));

function assertFoundAnywhere(home, target, seed) {
  const { min, max } = boundsOf(home.xyz);
  const length = Math.max(...max.map((high, axis) => high - min[axis]));
  for (const [at, options] of [ICP, FOUR_POINT].entries()) {
    const pose = randomPose(seed + at);
    const fit = fitSurfaces(movedMesh(pose, home), target, options);
    assertFound(fit, worstMiss(home.xyz, pose, fit.move), 0.0004 * length, options.method);
  }
}

test.withData("the real bracket, split finer, is found on itself whole and trimmed", () => {
  const deck = plainly("bracket/bracket.k");
  const fine = splitMesh(meshOfDeck(deck));
  assertFoundAnywhere(fine, meshOfDeck(deck), 1);
  // It reaches from z = 497 to 713.
  assertFoundAnywhere(
    fine,
    meshOfDeck(deck, ([, , z]) => z > 562),
    3,
  );
});

test.withData("the coarse car is found on the fine one", () => {
  const [coarse, fine] = ["car6-comma/car6_crash.k", "car6-v3/car6_crash_v3.k"].map(plainly);
  assertFoundAnywhere(meshOfDeck(coarse), meshOfDeck(fine), 5);
});

test.run();
