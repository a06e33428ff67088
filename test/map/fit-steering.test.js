import * as assert from "uvu/assert";
import { withScratch } from "../../src/kernels/scratch.ts";
import { findPose } from "../../src/map/align/find-pose.ts";
import { fitSurfaces } from "../../src/map/align/fit.ts";
import { meshSurface } from "../../src/map/align/mesh-surface.ts";
import { fitPairs } from "../../src/map/align/nodal-pairs.ts";
import { apply, plus } from "../../src/model/affine.ts";
import { meshLines, sectionLines, stressLines } from "../support/decks.js";
import { deckOfMesh, meshShape, pairsOf, rail } from "../support/fit-parts.js";
import { assertRefused, assertWarns, map } from "../support/jobs.js";
import { assertClose, range } from "../support/numbers.js";
import { SHAPES, slenderCase, TRIMS } from "../support/slender-parts.js";
import { suite } from "../support/suite.js";

const test = suite("fit steering");
const NO_HOLES = { holes: [2, 0] };

function fitted({ source, target, missOf }, options = {}) {
  const { move, rms, overlap, ...verdict } = fitSurfaces(source, target, { method: "ICP", pairs: [], ...options });
  const told = Object.keys(verdict).filter((key) => verdict[key] && key !== "leftToPairs");
  return { ...verdict, move, told, miss: missOf({ move }) };
}

function assertPlaced({ told, miss }, allowed = 0.5, label = "the fit") {
  assert.equal(told, [], label);
  assert.ok(miss <= allowed, `${label} misses by ${miss}`);
}

/** Four pairs on the crown. `errorOf` says how far each target point lies from the true one. */
function crownPairs({ pose }, errorOf = () => [0, 0, 0]) {
  const points = [100, 600].flatMap((x) => [-20, 20].map((y) => [x, y, 0]));
  return pairsOf(points.map((point, at) => [apply(pose, point), plus(point, errorOf(at))]));
}

Object.keys(SHAPES).forEach((shape, index) => {
  test(`outlines and holes place a ${shape}, and edges that only the source has do not pull`, () => {
    for (const [at, trim] of Object.keys(TRIMS).entries()) {
      const method = at === index % 3 ? "4PCS" : "ICP";
      assertPlaced(fitted(slenderCase(3 * index + at + 1, shape, trim), { method }), 0.5, `${trim}, by ${method}`);
    }
  });
});

test("a rail whose ends are alike has a second pose, and one that was trimmed can slide", () => {
  assert.match(fitted(slenderCase(1, "bowed rail", "whole", NO_HOLES)).open, /second pose, turned by 180 degrees/);
  for (const trim of ["one end trimmed", "trimmed all round"])
    assert.match(fitted(slenderCase(2, "straight rail", trim, NO_HOLES)).open, /can slide along \(1, 0, 0\)/, trim);
  assert.match(fitted(slenderCase(3, "blank", "trimmed all round", NO_HOLES)).open, /slide and turn/);
});

test("the flat walls of a taper place a rail that has no edge in common", () => {
  for (const seed of range(2)) assertPlaced(fitted(slenderCase(seed, "tapered rail", "trimmed all round", NO_HOLES)));
});

test("holes of deleted elements alone give the pose roughly, and say so", () => {
  const { open, miss } = fitted(slenderCase(110, "straight rail", "trimmed all round", { isRound: false }));
  assert.match(open, /can slide along \(1, 0, 0\) by about \d/);
  assert.ok(miss < 5);
});

test("the fit's values tell how much of each side is covered, and where the rivals lie", () => {
  const valuesOf = ({ source, target }) =>
    withScratch((space) => {
      const [from, to] = [source, target].map((mesh) => meshSurface(space, mesh));
      return { ...findPose(space, from, to, { method: "ICP", pairs: [] }), share: to.area / from.area };
    });
  const { covered, share, rivals } = valuesOf(slenderCase(5, "channel", "trimmed all round"));
  assertClose([covered.source, covered.target, rivals.length], [share, 1, 0], 0.01);
  assert.ok(share < 0.9);
  const even = slenderCase(1, "straight rail", "whole", NO_HOLES);
  const found = valuesOf(even);
  assertClose([Math.min(even.missOf(found), even.missOf(found.rivals[0])), found.rivals[0].degrees], [0, 180], 0.1);
});

test("before a morph, opened walls and twist neither drag the fit along the part nor reverse it", () => {
  const cases = [
    [312, "tapered rail", "whole"],
    [326, "bowed rail", "trimmed all round"],
    [309, "blank", "whole"],
  ];
  // The shapes differ by up to 10, of which the best pose leaves about half.
  for (const [seed, shape, trim] of cases)
    assertPlaced(fitted(slenderCase(seed, shape, trim, { open: 6 }), { beforeMorph: true }), 6, shape);
  const even = slenderCase(1, "straight rail", "whole", { ...NO_HOLES, open: 6 });
  assert.match(fitted(even, { beforeMorph: true }).open, /second pose, turned by 180 degrees/);
});

test("exact pairs hold a sprung rail along its length, and neither they nor GLOBAL_ERR hide that it is loose", () => {
  const part = slenderCase(4, "straight rail", "trimmed all round", { ...NO_HOLES, open: 4 });
  const pairs = crownPairs(part);
  const { move, loose } = fitted(part, { pairs, globalError: 5, matchingDistance: 40 });
  for (const { value } of pairs) assertClose(apply(move, value[0])[0] - value[1][0], 0, 0.1);
  assert.match(loose, /differ by an RMS distance/);
});

test("rough pairs yield to the outline, and are warned of where nothing else decides", () => {
  const errorOf = (at) => [[12, -3, 7, 1][at], [2, -4, 0, 3][at], 0];
  const whole = slenderCase(6, "straight rail", "whole", NO_HOLES);
  assertPlaced(fitted(whole, { pairs: crownPairs(whole, errorOf) }));
  const trimmed = slenderCase(6, "straight rail", "trimmed all round", NO_HOLES);
  assert.match(fitted(trimmed, { pairs: crownPairs(trimmed, errorOf) }).doubtfulPairs, /rough, and may be off by/);
});

test("pairs that agree with each other but not with the shape are warned of, whichever wins", () => {
  const part = slenderCase(6, "straight rail", "whole");
  const along = fitted(part, { pairs: crownPairs(part, () => [15, 0, 0]) });
  assertClose(along.miss, 15, 0.01);
  assert.match(along.doubtfulPairs, /pairs hold the source, but its shape fits a pose shifted by 15/);
  const across = fitted(part, { pairs: crownPairs(part, () => [0, 6, 0]) });
  assert.ok(across.miss < 0.5);
  assert.match(across.doubtfulPairs, /lie an RMS distance of (6|5.9\d) apart/);
});

test("MAX_NUM_ITER = 0 keeps the move of the pairs", () => {
  const part = slenderCase(6, "straight rail", "whole");
  const pairs = crownPairs(part, () => [4, 0.2, 0]);
  for (const method of ["ICP", "4PCS"]) {
    const { move } = fitted(part, { method, pairs, maxIterations: 0 });
    assertClose(Object.values(move), Object.values(fitPairs(pairs).move), 1e-9);
  }
});

function railFiles(shape = rail) {
  const [source, target] = [meshShape(shape, 50, 30), meshShape(rail, 40, 33)].map(deckOfMesh);
  return {
    "source.k": [meshLines(source), stressLines(source.shells.keys(), [-1, 1], () => [1, 0, 0, 0, 0, 0, 0.1])],
    "target.k": [meshLines(target), sectionLines()],
  };
}

test("a job's loose and poor fits suggest Morph, and a wider GLOBAL_ERR lets ICP pass", async () => {
  const rippled = railFiles((u, v) => plus(rail(u, v), [0, 0, 4 * Math.sin(16 * Math.PI * u)]));
  const keys = ["MapStress = YES", "TRAFO_OPTION = ICP"];
  await assertRefused(map(rippled, keys), /the fit is poor: .*Morph = YES/);
  assertWarns((await map(rippled, keys, "GLOBAL_ERR = 5")).summary, /the fit is loose: .*Morph = YES/);
});

test("MAX_NUM_ITER = 0 needs pairs, and Morph a target and TRANSFORMATION", async () => {
  const files = railFiles();
  const stress = "MapStress = YES";
  await assertRefused(map(files, stress, "TRAFO_OPTION = ICP", "MAX_NUM_ITER = 0"), /job.in:3: .*there are none/);
  await assertRefused(map({ "source.k": files["source.k"] }, stress, "Morph = YES"), /no TargetFile to bend/);
  const { summary } = await map(files, stress, "Morph = YES", "TRANSFORMATION = NO");
  assertWarns(summary, /Morph is not applied, since TRANSFORMATION is NO/);
  assert.is(summary.morph, undefined);
});

test.run();
