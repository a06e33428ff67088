import * as assert from "uvu/assert";
import { columns, GAUSS_3, grid, meshLines, sectionLines, strainLines, stressLines } from "../support/decks.js";
import { assertRefused, assertWarns, map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { vonMises } from "../support/plain-mapper.js";
import { flat, scalars, sheet, stressOf, targetOf } from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("layers");
const [STRESS, CONSERVE] = ["MapStress = YES", "ThroughThickness = CONSERVE"];

const quadrature = (positions, force, keys, cards) => ({
  positions,
  force,
  moment: force.map((weight, at) => weight * positions[at]),
  keys,
  cards,
});
const named = (rule, positions, force) =>
  quadrature(positions, force, [`NTHICK = ${positions.length}`, `IntegrationRule = ${rule}`]);
const mirrored = (half, middle, sign = 1) => [...half.map((value) => sign * value), ...middle, ...half.toReversed()];
const USER = { positions: [-0.9, -0.1, 0.4, 0.8], shares: [0.2, 0.4, 0.25, 0.15] };

/** From tables, and by hand. */
const RULES = {
  gauss2: named("GAUSS", mirrored([1 / Math.sqrt(3)], [], -1), [1, 1]),
  gauss3: named("GAUSS", GAUSS_3, [5 / 9, 8 / 9, 5 / 9]),
  gauss5: named(
    "GAUSS",
    mirrored([0.906179845938664, 0.5384693101056831], [0], -1),
    mirrored([0.2369268850561891, 0.4786286704993665], [128 / 225]),
  ),
  lobatto3: named("LOBATTO", [-1, 0, 1], [1 / 3, 4 / 3, 1 / 3]),
  lobatto5: named("LOBATTO", mirrored([1, Math.sqrt(3 / 7)], [0], -1), mirrored([0.1, 49 / 90], [32 / 45])),
  equalLayers: named("MOLDFLOW", [-0.75, -0.25, 0.25, 0.75], [0.5, 0.5, 0.5, 0.5]),
  // The exact integrals of straight lines between the points.
  even5: {
    ...named("EVEN", [-1, -0.5, 0, 0.5, 1], [0.25, 0.5, 0.5, 0.5, 0.25]),
    moment: [-5 / 24, -0.25, 0, 0.25, 5 / 24],
  },
  user: quadrature(
    USER.positions,
    USER.shares.map((share) => 2 * share),
    [],
    [
      sectionLines({ layers: 4, rule: -7 }),
      ["*INTEGRATION_SHELL", columns(10, 7, 4)],
      USER.positions.map((position, at) => columns(10, position, USER.shares[at])),
    ],
  ),
};

const sumsOf = (weights, tensors) =>
  range(6).map((k) => tensors.reduce((sum, tensor, at) => sum + weights[at] * tensor[k], 0));

function mapLayers(from, to, valuesAt, { flipped = false, lines = [] } = {}) {
  const tensorAt = (id, t) => valuesAt(id, t).slice(0, 6);
  const states = [stressLines([1], from.positions, valuesAt), strainLines([1], from.positions, tensorAt)];
  const files = {
    "source.k": [meshLines(grid()), from.cards ?? [], states],
    "target.k": [meshLines(grid({ flipped })), to.cards ?? []],
  };
  return map(files, STRESS, "MapStrain = YES", to.keys, lines);
}

test("CONSERVE keeps the force and the moment between any two rules, for stress and strain alone", async () => {
  const random = seeded(10);
  for (const [fromName, from] of Object.entries(RULES)) {
    for (const [toName, to] of Object.entries(RULES)) {
      const rows = new Map(
        [...from.positions, 0].map((t) => [t, range(8).map(() => Number((random() - 0.5).toFixed(8)))]),
      );
      const flipped = random() < 0.5;
      const job = (lines) => mapLayers(from, to, (_, t) => rows.get(t), { flipped, lines });
      const [kept, linear] = [await job(CONSERVE), await job([])];
      const given = from.positions.map((t) => rows.get(t));
      const label = `${fromName} to ${toName}`;
      for (const field of ["stress", "strain"]) {
        const tensors = kept[field].get(1).points.map(({ tensor }) => tensor);
        assertClose(sumsOf(to.force, tensors), sumsOf(from.force, given), 1e-9, `force, ${label}`);
        const moment = sumsOf(to.moment, tensors).map((value) => (flipped ? -value : value));
        assertClose(moment, sumsOf(from.moment, given), 1e-9, `moment, ${label}`);
      }
      const scalarsOf = ({ stress }) => stress.get(1).points.map(({ eps, histories }) => [eps, histories]);
      assert.equal(scalarsOf(kept), scalarsOf(linear), label);
      const { force, moment, misesRise } = kept.summary.parts[0].resultants;
      assertClose([force, moment], [0, 0], 1e-9, label);
      const greatest = (tensors) => Math.max(...tensors.map((tensor) => vonMises(tensor)));
      const rise = greatest(kept.stress.get(1).points.map(({ tensor }) => tensor)) - greatest(given);
      assertClose(misesRise, Math.max(0, rise), 1e-8, label);
    }
  }
});

test("a job that changes the moment tells by how much, and names the key", async () => {
  const uniaxial = (profile) => (_, t) => [100 * profile(t), 0, 0, 0, 0, 0, 0];
  const [elastic, plastic] = [uniaxial((t) => t), uniaxial(Math.sign)];
  const plasticMoment = RULES.gauss5.moment.reduce((sum, weight) => sum + Math.abs(weight), 0);
  const cases = [
    [elastic, RULES.lobatto3, 1 - 0.906179845938664],
    [plastic, RULES.gauss2, 2 / Math.sqrt(3) / plasticMoment - 1],
    [plastic, RULES.lobatto3, 1 - 2 / 3 / plasticMoment],
  ];
  for (const [profile, to, change] of cases) {
    const { summary } = await mapLayers(RULES.gauss5, to, profile);
    const { force, moment, misesRise } = summary.parts[0].resultants;
    assertClose([force, moment, misesRise], [0, change, 0]);
    const percent = Number((100 * change).toPrecision(2));
    assertWarns(summary, new RegExp(`part 1: .* the bending moment by ${percent}% .* Add ThroughThickness = CONSERVE`));
    assert.equal((await mapLayers(RULES.gauss5, to, profile, { lines: CONSERVE })).summary.warnings, []);
  }
  assert.equal((await mapLayers(RULES.gauss5, RULES.gauss3, elastic)).summary.warnings, []);
});

test("one layer keeps the force, and warns of the moment", async () => {
  const result = await mapLayers(RULES.gauss3, named("GAUSS", [0], [2]), (_, t) => [t * t + t, 0, 0, 0, 0, 0, 0], {
    lines: CONSERVE,
  });
  assertClose(result.stress.get(1).points[0].tensor[0], 1 / 3);
  assertWarns(result.summary, /One layer cannot hold a moment/);
});

test("CONSERVE works with every algorithm: the sums are those of a job that keeps the layers", async () => {
  const place = (s, t) => [40 * s, 30 * t, 8 * s * s];
  const source = sheet({ along: 9, place, jitter: 0.2, triangles: 0.2, reversed: 0.3 });
  const target = sheet({ along: 4, place, jitter: 0.2, reversed: 0.5, seed: 2 });
  const valuesAt = ([x, y], t) => [x * Math.sign(t), y * t ** 3, 0, x * t * t, t, y, 0.1];
  const states = [meshLines(source), stressOf(source, valuesAt, { positionsOf: () => RULES.gauss5.positions })];
  for (const algorithm of ["ClosestPoint", "Projection", "Average"]) {
    const sums = async (rule, ...lines) => {
      const files = { "source.k": states, "target.k": meshLines(target) };
      const { stress } = await map(files, STRESS, `ALGORITHM = ${algorithm}`, rule.keys, lines);
      const tensors = Array.from(stress.values(), ({ points }) => points.map(({ tensor }) => tensor));
      return tensors.map((each) => [sumsOf(rule.force, each), sumsOf(rule.moment, each)]);
    };
    assertClose(await sums(RULES.lobatto3, CONSERVE), await sums(RULES.gauss5), 2e-8, algorithm);
  }
});

test("CONSERVE refuses a source whose rule cannot be read", async () => {
  const cards = [sectionLines({ layers: 2, rule: -7 }), "*INTEGRATION_SHELL", "7,2", "-0.5,&lower", "0.5,&upper"];
  const job = (lines) => mapLayers({ positions: [-0.5, 0.5], cards }, RULES.gauss3, () => scalars(0), { lines });
  assert.is((await job([])).stress.size, 1);
  await assertRefused(job(CONSERVE), /&lower/);
});

test("in-plane points whose places are not known give their mean", async () => {
  const triangle = { nodes: grid().nodes, shells: new Map([[1, { part: 1, nodes: [1, 3, 4, 4] }]]) };
  const valuesAt = (_, t, point) => [0, [-150, 54.3, 154.5][point] * t, 0, 0, 0, 0, point, point + 7];
  const source = [meshLines(triangle), stressLines([1], [-1, 1], valuesAt, 3)];
  for (const algorithm of ["ClosestPoint", "Projection", "Average"]) {
    const files = { "source.k": source, "target.k": source };
    const { stress, summary } = await map(files, STRESS, "HISV_Discrete = 1", `ALGORITHM = ${algorithm}`);
    const rows = stress.get(1).points.map(({ t, tensor, eps, histories }) => [tensor[1] / t, eps, ...histories]);
    assertClose(rows, Array(6).fill([19.6, 1, 7]));
    assertWarns(summary, /their mean stands for all/);
  }
  const own = await map({ "source.k": source }, STRESS);
  assert.equal(
    own.stress.get(1).points.map(({ eps }) => eps),
    [0, 1, 2, 0, 1, 2],
  );
});

test("strains take the form that the target's deck makes its solver read", async () => {
  const source = sheet({ along: 2, place: flat(0, 0, 10, 10) });
  const strains = strainLines(source.shells.keys(), [-1, 1], (id, t) => [id + t, 0, 0, 0, 0, 0]);
  const job = (...cards) => {
    const target = [targetOf(grid(), { formulation: 16, layers: 3 }), cards];
    return map({ "source.k": [meshLines(source), strains], "target.k": target }, "MapStrain = YES");
  };
  const extent = ["*DATABASE_EXTENT_BINARY", columns(10, 0, 0, 3, 1)];
  const outermost = (await job(extent)).strain.get(1);
  assert.equal([outermost.planePoints, outermost.layers], [0, 0]);
  // The mean of the four in-plane points, at the section's outermost layers.
  assertClose(
    outermost.points.map(({ tensor }) => tensor[0]),
    [2.5 + GAUSS_3[0], 2.5 + GAUSS_3[2]],
  );
  const everywhere = await job(extent, "0", columns(10, 0, 0, 0, 0, 0, 0, "STRAIN"));
  assert.is(everywhere.strain.get(1).points.length, 12);
  const untold = await job();
  assert.is(untold.strain.get(1).points.length, 12);
  assert.match(untold.summary.notes.join(), /INTOUT/);
});

test("MAX_NUM_HISV pads with zeros as well as cuts", async () => {
  const source = [meshLines(grid()), stressLines([1], [0], () => scalars(0.1, 1, 10, 250, 0))];
  const historiesWith = async (...lines) =>
    (await map({ "source.k": source, "target.k": targetOf(grid()) }, STRESS, lines)).stress.get(1).points[2].histories;
  assert.equal(await historiesWith("MAX_NUM_HISV = 8"), [1, 10, 250, 0, 0, 0, 0, 0]);
  assert.equal(await historiesWith("MAX_NUM_HISV = 2"), [1, 10]);
  assert.equal(await historiesWith("MAX_NUM_HISV = 3", "HISV_HANDLING = CLEAR", "&HISV#2 = 5"), [0, 5, 0]);
});

test("Envyo's other spellings run as the usual ones do", async () => {
  const source = [meshLines(grid()), stressLines([1], [0], () => [100, 0, 0, 0, 0, 0, 0.1])];
  const files = { "source.k": source, "target.k": meshLines(grid()) };
  const old = ["ENVYO = SHELL-TSHELL", "NumberOfTARInPlaneIPs = 4", "NumberOfTARThroughThicknessIPs = 3"];
  assert.is((await map(files, STRESS, old)).text, (await map(files, STRESS, "NPLANE = 4", "NTHICK = 3")).text);
  await assertRefused(map(files, STRESS, old, "NTHICK = 5"), /NTHICK has another value/);
  const alone = (...lines) => map({ "source.k": source }, "&EPS = 2", lines);
  assert.is((await alone("InitializeOnSource = YES")).text, (await alone()).text);
  await assertRefused(map(files, STRESS, "InitializeOnSource = YES"), /but there is a TargetFile/);
});

test("a key that has no effect says so", async () => {
  const files = { "source.k": [meshLines(grid()), stressLines([1], [0], () => scalars(0, 1))] };
  const idle = [
    "AverageSamples = 2",
    "HISV_Max = 1",
    "ScaleThickness = 2",
    "FirstCurveId = 9",
    "OrientationFile = HISV",
  ];
  for (const line of [...idle, "ConserveMass = YES", "OverrideSection = YES"])
    assertWarns((await map(files, STRESS, line)).summary, new RegExp(`job.in:2: ${line.split(" ")[0]} is not used`));
  assert.equal((await map(files, STRESS, "ConserveMass = NO")).summary.warnings, []);
});

test.run();
