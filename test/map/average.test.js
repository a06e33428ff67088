// ALGORITHM = Average: cases that can be worked out by hand.
import * as assert from "uvu/assert";
import { columns, GAUSS_3, meshLines, sectionLines, strainLines } from "../support/decks.js";
import { assertWarns, map } from "../support/jobs.js";
import { assertClose, range } from "../support/numbers.js";
import { flat, joined, meshWithThickness, pointOf, scalars, sheet, stressOf, targetOf } from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("average");
const KEYS = ["ALGORITHM = Average", "MapStress = YES", "MapThickness = YES"];
const plate = (along, across, place, more) => sheet({ along, across, place, ...more });

/** `thicknessAt` and `valuesAt` get an element's centre and id. */
function sourceOf(mesh, thicknessAt, valuesAt, layout) {
  return [
    meshWithThickness(mesh, (_, id) => thicknessAt(pointOf(mesh, id), id)),
    stressOf(mesh, (xyz, t, id) => valuesAt(xyz, id, t), layout),
  ];
}

const average = (source, target, ...keys) =>
  map({ "source.k": source, "target.k": target.shells ? targetOf(target, { layers: 2 }) : target }, KEYS, keys);
const strainsOf = ({ stress }) => Array.from(stress.values(), ({ points }) => points[0].eps);
const thicknessesOf = ({ shells }) => Array.from(shells.values(), ({ thickness }) => thickness[0]);
const massOf = ({ summary }, part = 0) => Object.values(summary.parts[part].mass);

test("four squares give one their mean by volume, and the greatest of a HISV_Max", async () => {
  const source = sourceOf(
    plate(2, 2, flat(0, 0, 2, 2)),
    (_, id) => (id === 4 ? 2 : 1),
    (_, id) => scalars(id / 10, id / 10, id === 4 ? 7 : id),
  );
  const result = await average(source, plate(1, 1, flat(0, 0, 2, 2)), "HISV_Max = 1", "HISV_Discrete = 2");
  assertClose(result.shells.get(1).thickness, [1.25, 1.25, 1.25, 1.25]);
  for (const { eps, histories } of result.stress.get(1).points) assertClose([eps, histories], [0.28, [0.4, 7]]);
  assertClose(massOf(result), [5, 5, 1]);
  assert.is(result.summary.parts[0].fallbackPoints, 0);
});

test("a source element is cut between two target elements, and what lies past a free edge does not count", async () => {
  const source = sourceOf(
    plate(3, 1, flat(0, 0, 3, 1)),
    () => 1,
    (_, id) => scalars(0.05 * 2 ** id),
  );
  const result = await average(
    source,
    plate(2, 1, (s, t) => [[0, 1.5, 2.5][2 * s], t, 0]),
  );
  assertClose(strainsOf(result), [2 / 15, 0.3]);
  assertClose(massOf(result), [2.5, 2.5, 1]);
  assert.equal(result.summary.warnings, []);
});

test("a flat element under a roof takes the stress along both slopes, and loses mass unless that is conserved", async () => {
  const roof = plate(2, 1, (s, t) => [48 * s - 24, 10 * t, s === 0.5 ? 7 : 0]);
  const [c, s] = [24 / 25, 7 / 25];
  const along = ([x]) => [100 * c * c, 0, 100 * s * s, 0, 0, -100 * c * s * Math.sign(x), 0];
  const files = [sourceOf(roof, () => 1, along), plate(1, 1, flat(-24, 0, 48, 10))];
  const [plain, kept] = [await average(...files), await average(...files, "ConserveMass = YES")];
  for (const { stress } of [plain, kept]) assertClose(stress.get(1).points[0].tensor, [100, 0, 0, 0, 0, 0], 1e-7);
  assertClose([thicknessesOf(plain), massOf(plain)], [[1], [500, 480, 1]]);
  assert.equal(plain.summary.warnings, []);
  assertClose([thicknessesOf(kept), massOf(kept)], [[25 / 24], [500, 500, 25 / 24]]);
  assertWarns(kept.summary, /ConserveMass scales the thickness of target part 1 by 1\.042.*bends/);
  const scaled = await average(...files, "ConserveMass = YES", "ScaleThickness = 0.96");
  assertClose([thicknessesOf(scaled), massOf(scaled)], [[1], [500, 480, 25 / 24]]);
});

test("a band of strain between two centres reaches both elements", async () => {
  const band = stressOf(plate(32, 16, flat(0, 0, 16, 8)), ([x]) => scalars(Math.abs(x - 8) < 2 ? 0.3 : 0));
  const files = {
    "source.k": [meshLines(plate(32, 16, flat(0, 0, 16, 8))), band],
    "target.k": targetOf(plate(2, 1, flat(0, 0, 16, 8))),
  };
  const result = await map(files, "ALGORITHM = Average", "MapStress = YES");
  assertClose(strainsOf(result), [0.075, 0.075]);
  assert.equal(result.summary.warnings, []);
  assert.is(result.summary.parts[0].mass, null, "the source has no thickness");
});

test("each of four points takes its own quadrant, layer by layer, and strains are averaged too", async () => {
  const mesh = plate(8, 8, flat(0, 0, 8, 8));
  const strain = strainLines(mesh.shells.keys(), GAUSS_3, (id, t) => [t * pointOf(mesh, id)[0], 0, 0, 0, 0, 0]);
  const source = sourceOf(
    mesh,
    () => 1,
    ([x, y], _, t) => [100 * t * x, 0, 0, 0, 0, 0, y],
    { positionsOf: () => GAUSS_3, planePointsOf: () => 4 },
  );
  const square = plate(1, 1, flat(0, 0, 8, 8));
  const result = await average([source, strain], targetOf(square, { formulation: 16 }), "MapStrain = YES");
  const middles = range(4).map((point) => pointOf(square, 1, point, 4).map((value) => (value > 4 ? 6 : 2)));
  result.stress.get(1).points.forEach(({ t, tensor, eps }, row) => {
    assertClose([tensor[0], eps], [100 * t * middles[row % 4][0], middles[row % 4][1]], 1e-8);
  });
  const { planePoints, points } = result.strain.get(1);
  points.forEach(({ t, tensor }, row) => {
    assertClose(tensor[0], t * (planePoints === 4 ? middles[row % 4][0] : 4), 1e-8);
  });
});

test("samples on an edge, or on the middle of an element, are shared, so that a symmetric job stays symmetric", async () => {
  const mesh = plate(1, 1, flat(0, 0, 8, 8));
  const source = [meshWithThickness(mesh, ([x, y]) => 1 + (x + y) / 8), stressOf(mesh, () => scalars(0.1))];
  const halves = {
    nodes: mesh.nodes,
    shells: new Map([
      [1, { part: 1, nodes: [1, 3, 4, 4] }],
      [2, { part: 2, nodes: [1, 4, 2, 2] }],
    ]),
  };
  const result = await average(source, halves);
  assertClose(
    [massOf(result, 0), massOf(result, 1)],
    range(2).map(() => [64, 64, 1]),
  );

  // The middle line x = 3 of the target runs through the second of four samples.
  const strips = sourceOf(
    plate(3, 1, (s, t) => [[-1, 0, 8, 9][Math.round(3 * s)], 8 * t, 0]),
    () => 1,
    (_, id) => scalars(id === 1 ? 1 : 0),
  );
  const wide = plate(1, 1, flat(-1, 0, 8.0, 8));
  const { stress } = await average(strips, targetOf(wide, { formulation: 16, layers: 2 }));
  const expected = range(4).map((point) => (pointOf(wide, 1, point, 4)[0] < 3 ? 1 / 4 : 0));
  assertClose(
    stress
      .get(1)
      .points.slice(0, 4)
      .map(({ eps }) => eps),
    expected,
  );
});

test("the samples on the outside of a corner are kept, but not those past its end", async () => {
  const bent = (radius) => (s, t) => [radius * Math.min(1, 2 * s), 12 * t - 2, radius * Math.min(1, 2 - 2 * s)];
  const source = sourceOf(
    plate(10, 6, bent(5)),
    () => 1,
    ([, y]) => scalars(y < 0 || y > 8 ? 9 : 0.1),
  );
  const inner = plate(2, 2, (s, t) => bent(4)(s, (8 * t + 2) / 12));
  const result = await average(source, inner);
  assertClose(strainsOf(result), [0.1, 0.1, 0.1, 0.1]);
  assertClose(massOf(result), [80, 64, 1]);
});

test("a skin on the same nodes does not hide a free edge", async () => {
  const source = sourceOf(
    plate(4, 1, flat(0, 0, 4, 2)),
    () => 1,
    ([x]) => scalars(x > 2 ? 9 : 0.1),
  );
  const target = plate(1, 1, flat(0, 0, 2, 2));
  target.shells.set(2, { ...target.shells.get(1), part: 2 });
  assertClose(strainsOf(await average(source, target)), [0.1, 0.1]);
});

test("points without a sample are projected, and counted", async () => {
  const source = sourceOf(
    plate(2, 2, flat(0, 0, 16, 16)),
    () => 1.5,
    ([x]) => scalars(x / 100),
  );
  const fine = plate(16, 16, flat(0.1, 0.1, 15.8, 15.8));
  const result = await average(source, fine, "AverageSamples = 2");
  const projected = await map(
    { "source.k": source, "target.k": targetOf(fine, { layers: 2 }) },
    KEYS.with(0, "ALGORITHM = Projection"),
  );
  const [ours, others] = [strainsOf(result), strainsOf(projected)];
  assert.is(result.summary.parts[0].fallbackPoints, 256 - 16);
  assert.ok(ours.filter((eps, at) => eps === others[at]).length >= 256 - 16);
  assert.ok(thicknessesOf(result).every((thickness) => thickness === 1.5));
  const kept = await average(source, fine, "AverageSamples = 2", "ConserveMass = YES");
  assertWarns(kept.summary, /raise AverageSamples/);
});

test("an element with a sample is mapped, though its own point is out of reach", async () => {
  const source = sourceOf(
    plate(1, 4, flat(0, 0, 1, 8)),
    () => 1.5,
    () => scalars(0.2),
  );
  const result = await average(source, plate(1, 1, flat(0, 0, 8, 8)), "Search_Radius = 1");
  assertClose([strainsOf(result), thicknessesOf(result)], [[0.2], [1.5]]);
  assert.is(result.summary.unmappedElements, 0);
});

test("an element uses the part that sends it the most, and the most common length of record", async () => {
  const strips = plate(5, 1, flat(0, 0, 5, 5));
  strips.shells.get(3).part = 2;
  const source = sourceOf(
    strips,
    (_, id) => (id === 3 ? 9 : id),
    (_, id) => (id === 5 ? scalars(5) : scalars(id, 1)),
  );
  const result = await average(source, plate(1, 1, flat(0, 0, 5, 5)));
  assertClose([strainsOf(result), thicknessesOf(result)], [[(1 + 4 + 16) / 7], [3]]);
  assertClose(result.stress.get(1).points[0].histories, [1]);
});

test("of two sheets over each other the nearer is used, unless a pair says otherwise", async () => {
  const [own, other] = [
    plate(7, 7, flat(0, 0, 16, 16)),
    plate(9, 9, flat(-1, -1, 18, 18, 1.5), { firstId: 101, part: 2 }),
  ];
  const source = sourceOf(
    joined(own, other),
    (_, id) => (id > 100 ? 2 : 1),
    (_, id) => scalars(id > 100 ? 0.5 : 0.1),
  );
  const target = plate(3, 3, flat(0, 0, 16, 16, 0.2), { jitter: 0.2 });
  const result = await average(source, target);
  assertClose([strainsOf(result), thicknessesOf(result)], [Array(9).fill(0.1), Array(9).fill(1)]);
  assert.equal(result.summary.warnings, []);
  const paired = await average(source, target, "PartPair#1 = 2 1");
  assertClose([strainsOf(paired), thicknessesOf(paired)], [Array(9).fill(0.5), Array(9).fill(2)]);
});

test("a hem's return flange draws a warning, and MaxNormalAngle leaves it out", async () => {
  const [outer, flange] = [plate(16, 8, flat(0, 0, 16, 8)), plate(8, 8, flat(16, 0, -8, 8, 1.5), { firstId: 201 })];
  const source = sourceOf(
    joined(outer, flange),
    () => 1,
    (_, id) => scalars(id > 200 ? 0.5 : 0.1),
  );
  const target = plate(2, 1, flat(0, 0, 16, 8));
  const mixed = await average(source, target);
  assertClose(strainsOf(mixed), [0.1, 0.3]);
  assertWarns(mixed.summary, /1 element of target part 1 gets more samples than one sheet can send.*MaxNormalAngle/);
  for (const key of ["MaxNormalAngle = 60", "Search_Radius = 1"]) {
    const parted = await average(source, target, key);
    assertClose(strainsOf(parted), [0.1, 0.1]);
    assert.equal(parted.summary.warnings, []);
  }
});

test("a radius that cuts off a bend draws a warning", async () => {
  const arc = (s, t) => [6 * Math.sin(1.5 * s), 8 * t, 6 * Math.cos(1.5 * s)];
  const files = [
    sourceOf(
      plate(18, 16, arc),
      () => 1,
      () => scalars(0.2),
    ),
    plate(1, 1, arc),
  ];
  assert.equal((await average(...files)).summary.warnings, []);
  const { summary } = await average(...files, "Search_Radius = SrcEleLen");
  assertWarns(summary, /1 element of target part 1 gets samples from only some of the area.*Search_Radius/);
});

test("thick shells count with their mid-surfaces", async () => {
  const thick = (mesh, half) => [
    meshLines({
      nodes: new Map(
        [...mesh.nodes].flatMap(([id, [x, y]]) => [
          [id, [x, y, half]],
          [id + 100, [x, y, -half]],
        ]),
      ),
      shells: new Map(),
    }),
    "*ELEMENT_TSHELL",
    Array.from(mesh.shells, ([id, { nodes }]) => columns(8, id, 1, ...nodes, ...nodes.map((node) => node + 100))),
  ];
  const strip = plate(4, 1, flat(0, 0, 4, 4));
  const source = sourceOf(
    strip,
    (_, id) => id,
    (_, id) => scalars(id),
  );
  const keys = ["ALGORITHM = Average", "Search_Radius = 1.2"];
  const square = plate(1, 1, flat(0, 0, 4, 4));
  const onThick = await map(
    { "source.k": source, "target.k": thick(square, 1.5) },
    keys,
    "MapStress = YES",
    "NTHICK = 2",
  );
  assertClose([strainsOf(onThick), massOf(onThick)], [[3], [40, 48, 1]]);
  const onThin = await map({ "source.k": thick(strip, 1.5), "target.k": targetOf(square) }, keys, "MapThickness = YES");
  assertClose([thicknessesOf(onThin), massOf(onThin)], [[3], [48, 48, 1]]);
});

test("the finest sampling keeps the integral on a target with more points than the source", async () => {
  const source = sourceOf(
    plate(12, 12, flat(0, 0, 24, 24)),
    () => 1,
    (_, id) => scalars(id % 7),
  );
  const target = targetOf(plate(48, 48, flat(0, 0, 24, 24)), { formulation: 16, layers: 1 });
  const [{ fields, fallbackPoints }] = (await average(source, target, "AverageSamples = 16")).summary.parts;
  assertClose([fields.plasticStrain.target.mean, fallbackPoints], [fields.plasticStrain.source.mean, 0]);
});

test("REPEAT bridges a gap, but does not bring in a far sheet", async () => {
  const [near, far] = [plate(8, 2, flat(0, 0, 8, 2, 20)), plate(8, 2, flat(0, 0, 8, 2, 60), { firstId: 101 })];
  const source = sourceOf(
    joined(near, far),
    () => 1,
    ([x], id) => scalars(id > 100 ? 9 : x < 1 ? 0.8 : 0),
  );
  assertClose(strainsOf(await average(source, plate(1, 1, flat(0, 0, 8, 2)), "REPEAT = YES")), [0.1]);
});

test("a source mapped onto itself, or without a target, keeps its values", async () => {
  const mesh = plate(5, 4, (s, t) => [10 * s, 8 * t, 3 * s * t * t], { jitter: 0.2, triangles: 0.3 });
  const source = sourceOf(
    mesh,
    (_, id) => 1 + id / 100,
    (_, id) => scalars(id / 64),
  );
  const alone = await map({ "source.k": [source, sectionLines({ layers: 2 })] }, KEYS);
  for (const result of [await average(source, mesh), alone]) {
    assertClose(
      strainsOf(result),
      Array.from(mesh.shells.keys(), (id) => id / 64),
    );
    assertClose(
      thicknessesOf(result),
      Array.from(mesh.shells.keys(), (id) => 1 + id / 100),
    );
  }
});

test.run();
