// SOLID-SHELL: the layers of a shell, sampled along its normal through solids.
import * as assert from "uvu/assert";
import { curveLines, GAUSS_3, heldDegree, JMAK_LINE, meshLines } from "../support/decks.js";
import { assertWarns, map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { curvesOf, flat, joined, pointOf, pointsOf, scalars, sheet, targetOf } from "../support/sheets.js";
import { box, joinedSolids, movedBy } from "../support/solid-jobs.js";
import { block, solidMeshLines, solidStrainLines, solidStressLines } from "../support/solids.js";
import { suite } from "../support/suite.js";

const test = suite("solids onto shells");
const G = 1 / Math.sqrt(3);
const MODE = "ENVYO = SOLID-SHELL";
const PROJECTION = "ALGORITHM = Projection";
const SLAB = box([-15, -15, -1], [15, 15, 1], [3, 3, 4]);
const square = (x = 0, z = 0, more = {}) => sheet({ along: 1, place: flat(x - 2, -2, 4, 4, z), ...more });
const bending = ([, , z]) => [100 * z, 0, 0, 0, 0, 0, 0];

const sourceOf = (mesh, valuesAt = bending, count = 1) => [
  solidMeshLines(mesh),
  solidStressLines(mesh, valuesAt, count),
];
const withLayers = (mesh, layers, more) => targetOf(mesh, { layers, thickness: 1.5, ...more });
const run = (source, target, ...keys) =>
  map({ "source.k": source, "target.k": target }, MODE, "MapStress = YES", "MapThickness = YES", keys);
const xxOf = ({ stress }, id = 1) => stress.get(id).points.map(({ tensor }) => tensor[0]);
const thicknessOf = ({ shells }, id = 1) => shells.get(id).thickness[0];

test("each layer takes the value at its height, and the element the chord's length", async () => {
  const result = await run(sourceOf(SLAB), withLayers(square(), 2), PROJECTION);
  assertClose(
    [xxOf(result), result.shells.get(1).thickness],
    [
      [-100 * G, 100 * G],
      [2, 2, 2, 2],
    ],
  );
  const [{ insidePoints, heldPoints, fallbackPoints }] = result.summary.parts;
  assert.equal([insidePoints, heldPoints, fallbackPoints, result.summary.warnings], [1, 0, 0, []]);
  assertClose(xxOf(await run(sourceOf(SLAB), withLayers(square(), 2))), [-75, 75]);
  const three = await run(sourceOf(SLAB), withLayers(square(), 3), PROJECTION);
  assertClose([xxOf(three), three.summary.parts[0].heldPoints], [[-75, 0, 75], 1]);
});

test("a tilted target gets the sheet's thickness, and its stresses turned", async () => {
  const [c, s] = [Math.sqrt(3) / 2, 0.5];
  const tilted = movedBy(square(), ([x, y]) => [c * x, y, -s * x]);
  const result = await run(sourceOf(SLAB), withLayers(tilted, 2), PROJECTION);
  assertClose(thicknessOf(result), 2);
  assertClose(result.stress.get(1).points[1].tensor, [25 * Math.sqrt(3), 0, 25 * G, 0, 0, -25], 1e-8);
});

test("the normal stress goes, unless PlaneStress = NO", async () => {
  const files = [sourceOf(SLAB, () => [100, 0, -40, 0, 0, 0, 0]), withLayers(square(), 2)];
  const result = await run(...files);
  assertClose(
    [result.stress.get(1).points[0].tensor, result.summary.parts[0].droppedNormalStress],
    [[100, 0, 0, 0, 0, 0], 40],
  );
  assertClose((await run(...files, "PlaneStress = NO")).stress.get(1).points[0].tensor, [100, 0, -40, 0, 0, 0]);
});

test("a target off the solids, or past their edge, takes the nearest chord", async () => {
  const target = joined(square(0, 3), square(16, 0, { firstId: 11 }), square(60, 0, { firstId: 21 }));
  const result = await run(sourceOf(SLAB), withLayers(target, 2), PROJECTION);
  for (const id of [1, 11]) assertClose([xxOf(result, id), thicknessOf(result, id)], [[-100 * G, 100 * G], 2]);
  assertClose(
    [result.summary.maxDistance, result.summary.unmappedElements, result.summary.parts[0].insidePoints],
    [6, 1, 0],
  );
});

test("a gap or a part pair breaks the chord, and solids that touch or overlap do not", async () => {
  const stack = (gap) =>
    sourceOf(
      joinedSolids(
        box([-5, -5, -1], [5, 5, 0], [1, 1, 2]),
        box([-5, -5, gap], [5, 5, 2], [3, 2, 2], { firstId: 101, part: 2 }),
      ),
    );
  const target = withLayers(square(0, -0.4), 2);
  assertClose(thicknessOf(await run(stack(0), target)), 3);
  assertClose(thicknessOf(await run(stack(1e-7), target)), 3);
  assertClose(thicknessOf(await run(stack(1e-3), target)), 1);
  const overlapping = [0, 1, 2].map((k) => box([-5, -5, k - 1], [5, 5, k + 0.1], [1, 1, 1], { firstId: 1 + 10 * k }));
  assertClose(thicknessOf(await run(sourceOf(joinedSolids(...overlapping)), target)), 3.1);
  const paired = await run(stack(0), target, "PartPair#1 = 2 1");
  assertClose([thicknessOf(paired), xxOf(paired), paired.summary.maxDistance], [2, [50, 150], 0.4]);
});

test("along a rib the target's own thickness places the layers, and without one it stays unmapped", async () => {
  const rib = box([-5, -5, -8], [5, 5, 8], [1, 1, 32]);
  const result = await run(sourceOf(rib), withLayers(square(0, 1), 2), PROJECTION);
  assertClose(xxOf(result), [100 - 75 * G, 100 + 75 * G]);
  assert.not.ok(result.shells.get(1).thickness?.[0]);
  assert.is(result.summary.parts[0].fallbackPoints, 1);
  assertWarns(result.summary, /at 1 point of target part 1, .* that thickness stays/);

  const steep = movedBy(square(0, 0, { firstId: 11 }), ([x, y]) => [0.28 * x, y, 0.96 * x]);
  const files = [sourceOf(SLAB), meshLines(joined(square(), steep)), "NTHICK = 2"];
  const lost = await run(...files);
  assert.equal([...lost.stress.keys()], [1]);
  assertWarns(lost.summary, /stay unmapped, since the target has no thickness/);
  const given = await run(...files, "TargetThickness = 1.5");
  assertClose([thicknessOf(given), thicknessOf(given, 11), given.stress.size], [2, 1.5, 2]);
});

const TURN = [0.36, 0.48, -0.8, -0.8, 0.6, 0, 0.48, 0.64, 0.6];
const turned = (xyz) =>
  range(3).map((row) => 9 * row + xyz.reduce((sum, x, axis) => sum + TURN[3 * row + axis] * x, 0));

for (const [seed, shape] of ["hexahedron", "wedge", "pyramid", "tetrahedron"].entries()) {
  test(`a linear field is exact in a turned, distorted, tapered slab of each ${shape}`, async () => {
    const random = seeded(seed);
    // These pyramids meet with two triangles on a quadrilateral, which leaves gaps once that is warped.
    const jitter = shape === "pyramid" ? 0 : 0.15;
    const shake = (index, count) => index + (index % count === 0 ? 0 : jitter * (2 * random() - 1));
    const halfAt = (x) => 2 + x / 20;
    const place = (i, j, k) => {
      const x = 2 * shake(i, 6);
      return [x, 2 * shake(j, 6), halfAt(x) * (shake(k, 6) / 3 - 1)];
    };
    const slab = block({ cells: [6, 6, 6], shape, place });
    const fieldAt = ([x, y, z]) => x / 10 - y / 20 + z;
    const text = [solidMeshLines(movedBy(slab, turned)), solidStressLines(slab, (xyz) => scalars(fieldAt(xyz)))];
    const shells = sheet({ along: 4, place: flat(3, 3, 6, 6, 0.3), jitter: 0.2, triangles: 0.3, reversed: 0.4, seed });
    const result = await run(
      text,
      withLayers(movedBy(shells, turned), 2, { formulation: 16, thickness: 4 }),
      PROJECTION,
    );
    const isUp = (id) => {
      const [a, b, c] = shells.shells.get(id).nodes.map((node) => shells.nodes.get(node));
      return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
    };
    for (const {
      id,
      xyz: [x, y],
      t,
      eps,
    } of pointsOf(result, shells))
      assertClose(eps, fieldAt([x, y, (isUp(id) ? t : -t) * halfAt(x)]), 1e-7, `element ${id}`);
    for (const id of shells.shells.keys())
      assertClose(thicknessOf(result, id), 2 * halfAt(pointOf(shells, id)[0]), 1e-7);
  });
}

test("a chord through warped faces ends on them", async () => {
  const topAt = (x, y) => 1 + 0.02 * x * y;
  const saddle = movedBy(box([-5, -5, 0], [5, 5, 1], [1, 1, 1]), ([x, y, z]) => [x, y, z * topAt(x, y)]);
  const shells = sheet({ along: 3, place: flat(-4, -4, 8, 8, 0.2), jitter: 0.3 });
  const result = await run(sourceOf(saddle), withLayers(shells, 2));
  for (const id of shells.shells.keys()) assertClose(thicknessOf(result, id), topAt(...pointOf(shells, id)), 1e-8);
});

test("a thick shell keeps its normal stress, and the best part is found", async () => {
  const source = sourceOf(
    joinedSolids(SLAB, box([-15, -15, 1], [15, 15, 2], [1, 1, 1], { firstId: 201, part: 2 })),
    ([, , z]) => [100 * z, 0, -40, 0, 0, 0, 0],
  );
  const target = solidMeshLines(box([-2, -2, -1], [2, 2, 1], [1, 1, 1])).with(-2, "*ELEMENT_TSHELL");
  const result = await map(
    { "source.k": source, "target.k": target },
    MODE,
    PROJECTION,
    "MapStress = YES",
    "NTHICK = 2",
    "PairParts = BEST",
  );
  assertClose(
    result.stress.get(1).points.map(({ tensor }) => tensor.slice(0, 3)),
    [
      [-100 * G, 0, -40],
      [100 * G, 0, -40],
    ],
  );
});

test("strains are sampled at the target's strain points", async () => {
  const source = [solidMeshLines(SLAB), solidStrainLines(SLAB, ([, , z]) => [z, 0, 0, 0, 0, 0])];
  const strainsOf = async (...more) => {
    const files = { "source.k": source, "target.k": [withLayers(square(), 3, { formulation: 16 }), more] };
    const { strain } = await map(files, MODE, "MapStrain = YES", PROJECTION);
    return strain.get(1).points.map(({ tensor }) => tensor[0]);
  };
  assertClose(
    await strainsOf(),
    GAUSS_3.flatMap((t) => Array(4).fill(0.75 * Math.sign(t))),
  );
  assertClose(await strainsOf("*DATABASE_EXTENT_BINARY", "0,0,3,1"), [-0.75, 0.75]);
});

test("the covered source is all that lies under the target, through its thickness", async () => {
  const thick = box([0, 0, -3], [4, 1, 3], [8, 2, 12]);
  const target = withLayers(sheet({ along: 2, across: 1, place: flat(0, 0, 2, 1) }), 2, { thickness: 6 });
  const { summary } = await run(
    sourceOf(thick, ([x, , z]) => scalars(x + z + 3)),
    target,
    PROJECTION,
  );
  assertClose(Object.values(summary.parts[0].fields.plasticStrain.covered), [0.5, 7.5, 4]);
});

test("a node takes the temperature at the middle of its chord, also on the rim, and a point its degree", async () => {
  const shells = sheet({ along: 3, place: flat(-15, -15, 30, 30, 0.8), jitter: 0.2, reversed: 0.5 });
  const keys = [MODE, PROJECTION, "TemperatureFile = oven.csv"];
  const filesOf = (celsiusAt) => ({
    "source.k": solidMeshLines(SLAB),
    "target.k": withLayers(shells, 2),
    "oven.csv": curveLines([...SLAB.nodes.keys()], [0, 600], (id) => celsiusAt(SLAB.nodes.get(id))),
  });
  const curves = curvesOf(
    await map(
      filesOf(([x, , z]) => 150 + x + 10 * z),
      keys,
      "MapTemperature = YES",
    ),
  );
  for (const [id, [x]] of shells.nodes) assertClose(curves.get(id)[0][1], 150 + x, 1e-6);
  const baked = await map(
    filesOf(([, , z]) => 180 - 20 * z * z),
    keys,
    JMAK_LINE,
    "Y_POS = &HISV#1",
  );
  for (const { histories } of pointsOf(baked, shells)) assertClose(histories[0], heldDegree(180, 600), 1e-8);
});

test.run();
