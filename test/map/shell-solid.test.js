// SHELL-SOLID: the layers of a shell, placed between the faces of solids.
import * as assert from "uvu/assert";
import { curveLines, heldDegree, JMAK_LINE, meshLines, strainLines } from "../support/decks.js";
import { assertRefused, assertWarns } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { curvesOf, flat, joined, meshWithThickness, scalars, sheet, stressOf } from "../support/sheets.js";
import { box, joinedSolids, mapOntoSolids, movedBy } from "../support/solid-jobs.js";
import { block, pointsOfSolid, withMidsideNodes } from "../support/solids.js";
import { suite } from "../support/suite.js";

const test = suite("shells onto solids");
const G = 1 / Math.sqrt(3);
const LOBATTO = [-1, -Math.sqrt(3 / 7), 0, Math.sqrt(3 / 7), 1];
const MODE = "ENVYO = SHELL-SOLID";
const SQUARE = sheet({ along: 1, place: flat(0, 0, 10, 10) });
const bending = (_, t) => [100 * t, 0, 0, 0, 0, 0, 0];

const sourceOf = (mesh, thickness, valuesAt = bending) => [
  meshWithThickness(mesh, () => thickness),
  stressOf(mesh, valuesAt, { positionsOf: () => LOBATTO }),
];
const layers = (low, high, count = 4) => ({ mesh: box([0, 0, low], [10, 10, high], [1, 1, count]) });
const run = (source, target, ...keys) => mapOntoSolids(source, target, MODE, "MapStress = YES", keys);
const xxOf = ({ points }) => points.map(({ tensor }) => tensor[0]);

for (const algorithm of ["ClosestPoint", "Projection"].map((name) => `ALGORITHM = ${name}`)) {
  test(`each point gets the layer of its height (${algorithm})`, async () => {
    const result = await run(sourceOf(SQUARE, 2), layers(-1, 1), algorithm);
    assertClose(xxOf(result), [-75, -25, 25, 75]);
    assert.equal([result.summary.warnings, result.summary.parts[0].fallbackPoints], [[], 0]);
    const full = await run(sourceOf(SQUARE, 2), { ...layers(-1, 1, 1), formulation: 2 }, algorithm);
    assertClose(
      xxOf(full),
      range(8).map((point) => (point < 4 ? -100 * G : 100 * G)),
    );
    const reversed = { ...SQUARE, shells: new Map([[1, { part: 1, nodes: SQUARE.shells.get(1).nodes.toReversed() }]]) };
    assertClose(xxOf(await run(sourceOf(reversed, 2), layers(-1, 1), algorithm)), [75, 25, -25, -75]);
  });

  test(`faces meet faces whatever the thinning or the offset, unless the source decides (${algorithm})`, async () => {
    const thinned = [sourceOf(SQUARE, 1.6), layers(-1, 1), algorithm];
    assertClose(xxOf(await run(...thinned)), [-75, -25, 25, 75]);
    assertClose(xxOf(await run(...thinned, "LayersFrom = SOURCE")), [-93.75, -31.25, 31.25, 93.75]);
    const lifted = [sourceOf(SQUARE, 2), layers(0, 2), algorithm];
    const result = await run(...lifted);
    assertClose([xxOf(result), result.summary.maxDistance], [[-75, -25, 25, 75], 0.75]);
    assertClose(xxOf(await run(...lifted, "LayersFrom = SOURCE")), [25, 75, 100, 100]);
  });
}

test("by the source, the layers lie about the mid-surface that NLOC and OFFSET give", async () => {
  const section = ["*PART", "sheet", "1,1,1", "*SECTION_SHELL", "1,2,1,5", "2,2,2,2,-1"];
  const shifted = [meshLines(SQUARE), section, stressOf(SQUARE, bending)];
  const offset = [
    meshLines(SQUARE).with(-2, "*ELEMENT_SHELL_OFFSET"),
    "1.0",
    section.with(-1, "2"),
    stressOf(SQUARE, bending),
  ];
  for (const source of [shifted, offset])
    assertClose(xxOf(await run(source, layers(0, 2), "LayersFrom = SOURCE")), [-75, -25, 25, 75]);
});

test("the radius counts from the shell's faces", async () => {
  const fine = sheet({ along: 20, place: flat(0, 0, 10, 10) });
  const target = { mesh: box([4, 4, -10], [5, 5, 12], [1, 1, 22]) };
  const { points, summary } = await run(sourceOf(fine, 20), target, "Search_Radius = 1", "LayersFrom = SOURCE");
  assertClose([points.length, summary.unmappedElements, summary.maxDistance], [21, 1, 0.5]);
});

test("ClosestPoint takes the source point nearest to the foot, and Projection interpolates", async () => {
  const strips = sheet({ along: 2, across: 1, place: (s, t) => [[0, 8, 10][2 * s], 2 * t, 0] });
  const source = sourceOf(strips, 2, ([x]) => scalars(x));
  const target = { mesh: box([7, 0, -1], [8, 2, 1], [1, 1, 1]) };
  assertClose((await run(source, target)).points[0].eps, 9);
  assertClose((await run(source, target, "ALGORITHM = Projection")).points[0].eps, 7.5);
});

const TURN = [0.36, 0.48, -0.8, -0.8, 0.6, 0, 0.48, 0.64, 0.6];
const turned = (xyz) =>
  range(3).map((row) => 9 * row + xyz.reduce((sum, x, axis) => sum + TURN[3 * row + axis] * x, 0));

for (const [seed, shape] of ["hexahedron", "wedge", "pyramid", "tetrahedron"].entries()) {
  test(`a linear field is exact in a turned, distorted slab of each ${shape}`, async () => {
    const random = seeded(seed);
    // These pyramids meet with two triangles on a quadrilateral, which leaves gaps once that is warped.
    const jitter = shape === "pyramid" ? 0 : 0.2;
    const shake = (index, count) => index + (index % count === 0 ? 0 : jitter * (2 * random() - 1));
    const place = (i, j, k) => [4 + 3 * shake(i, 4), 4 + 3 * shake(j, 4), 0.5 + shake(k, 3)];
    const slab = block({ cells: [4, 4, 3], shape, place });
    const shells = sheet({ along: 10, place: flat(0, 0, 20, 20), jitter: 0.2, triangles: 0.3, seed });
    const text = [
      meshWithThickness(movedBy(shells, turned), () => 2.5),
      stressOf(shells, ([x, y], t) => scalars(x / 10 - y / 20 + t), { positionsOf: () => LOBATTO }),
      strainLines(shells.shells.keys(), [-1, 1], (_, t) => [t, t, t, 0, 0, 0]),
    ];
    const formulation = shape === "hexahedron" ? 2 : 1;
    const keys = ["ALGORITHM = Projection", "MapStrain = YES"];
    const { points, strain, summary } = await run(text, { mesh: movedBy(slab, turned), formulation }, keys);
    const positionAt = (z) => (z - 2) / 1.5;
    const places = [...slab.solids.keys()].flatMap((id) => pointsOfSolid(slab, id, formulation === 2 ? 8 : 1));
    assertClose(
      points.map(({ eps }) => eps),
      places.map(([x, y, z]) => x / 10 - y / 20 + positionAt(z)),
      1e-7,
    );
    for (const [id, tensor] of strain) assertClose(tensor[0], positionAt(pointsOfSolid(slab, id)[0][2]), 1e-4);
    assert.equal([summary.warnings, strain.size], [[], slab.solids.size]);
  });
}

test("lines along the edges and through the nodes of the outer faces find their chords", async () => {
  // The centres of the lower two layers lie under a node, and an edge, of the faces that top and bottom have.
  const stack = joinedSolids(
    box([0, 0, -1], [10, 10, 0], [1, 1, 1]),
    box([0, 0, 0], [10, 10, 0.5], [2, 1, 1], { firstId: 101 }),
    box([0, 0, 0.5], [10, 10, 1], [2, 2, 1], { firstId: 201, shape: "tetrahedron" }),
  );
  const { points, summary } = await run(sourceOf(SQUARE, 2), { mesh: stack });
  assertClose(
    xxOf({ points }),
    points.map(({ xyz }) => 100 * xyz[2]),
  );
  assert.is(summary.parts[0].fallbackPoints, 0);
});

test("each part has faces of its own, and a part pair chooses the sheet", async () => {
  const stack = joinedSolids(layers(-1, 1, 2).mesh, box([0, 0, 1], [10, 10, 3], [1, 1, 2], { firstId: 101, part: 2 }));
  const upper = sheet({ along: 1, place: flat(0, 0, 10, 10, 0.1), firstId: 11, part: 2 });
  const source = sourceOf(joined(SQUARE, upper), 2, (_, t, id) => bending(_, id > 10 ? t + 5 : t));
  assertClose(xxOf(await run(source, { mesh: stack }, "PairParts = SAME_ID")), [-50, 50, 450, 550]);
});

test("a layer of solids that is a part of its own draws a warning", async () => {
  const mesh = joinedSolids(layers(-1, 0, 1).mesh, box([0, 0, 0], [10, 10, 1], [1, 1, 1], { firstId: 11, part: 2 }));
  assertWarns((await run(sourceOf(SQUARE, 2), { mesh })).summary, /much thinner than the source.*LayersFrom = SOURCE/);
  const bySource = await run(sourceOf(SQUARE, 2), { mesh }, "LayersFrom = SOURCE");
  assertClose([xxOf(bySource), bySource.summary.warnings], [[-50, 50], []]);
});

test("tensors turn into the plane of the solid's faces", async () => {
  const [c, s] = [0.96, 0.28];
  const tilted = {
    mesh: movedBy(box([-1, 4, -1], [1, 6, 1], [1, 1, 1]), ([x, y, z]) => [5 + c * x - s * z, y, s * x + c * z]),
  };
  const source = sourceOf(SQUARE, 2, () => [100, 0, 0, 0, 0, 0, 0]);
  assertClose((await run(source, tilted)).points[0].tensor, [100 * c * c, 0, 100 * s * s, 0, 0, 100 * c * s], 1e-8);
  assertClose((await run(source, tilted, "RotateToTargetPlane = NO")).points[0].tensor, [100, 0, 0, 0, 0, 0]);
});

test("a tensor in the element frame becomes a global one, and the best part is found", async () => {
  const turnedSquare = { ...SQUARE, shells: new Map([[1, { part: 1, nodes: [3, 4, 2, 1] }]]) };
  const other = sheet({ along: 1, place: flat(0, 0, 10, 10, 4), firstId: 11, part: 2 });
  const source = sourceOf(joined(turnedSquare, other), 2, (_, __, id) => scalars(id, 100, 20, 30, 0, 0));
  const keys = ["HISV_Tensor#1 = 1;ELEMENT;xx yy xy yz zx", "PairParts = BEST"];
  const { points } = await run(source, layers(-1, 3), keys);
  for (const { eps, histories } of points) assertClose([eps, histories], [1, [20, 100, -30, 0, 0]]);
});

test("under a rib the layers come from the source, with a warning", async () => {
  const ribbed = box([0, 0, -1], [10, 10, 9], [2, 1, 10]);
  for (const id of range(8)) ribbed.solids.delete(13 + id);
  const result = await run(sourceOf(SQUARE, 1.6), { mesh: ribbed });
  assertClose(xxOf(result), [-62.5, 62.5, ...Array(8).fill(100), -50, 50]);
  assert.is(result.summary.parts[0].fallbackPoints, 10);
  assertWarns(result.summary, /at 10 points of target part 1, .* LayersFrom = SOURCE/);
  assert.equal((await run(sourceOf(SQUARE, 1.6), { mesh: ribbed }, "LayersFrom = SOURCE")).summary.warnings, []);
});

test("a source without a thickness is refused", async () => {
  const source = [meshLines(SQUARE), stressOf(SQUARE, bending)];
  await assertRefused(run(source, layers(-1, 1)), /element 1 \(part 1\) has no thickness/);
});

test("the covered source leaves out what lies beside the solids", async () => {
  const strip = sheet({ along: 20, across: 4, place: flat(0, 0, 20, 10) });
  const { summary } = await run(
    sourceOf(strip, 2, ([x]) => scalars(x)),
    layers(-1, 1),
    "ALGORITHM = Projection",
  );
  assertClose(Object.values(summary.parts[0].fields.plasticStrain.covered), [0.5, 9.5, 5]);
});

test("all nodes, also those on edges, take the temperature at their foot, and points their degree", async () => {
  const shells = sheet({ along: 3, place: flat(0, 0, 10, 10), jitter: 0.2 });
  const mesh = withMidsideNodes(box([1, 1, -4], [9, 9, 4], [2, 1, 1], { shape: "tetrahedron" }));
  const keys = [MODE, "TemperatureFile = oven.csv", "ALGORITHM = Projection"];
  const ovenOf = (celsiusAt) => ({ "oven.csv": curveLines([...shells.nodes.keys()], [0, 600], celsiusAt) });
  const files = ovenOf((id) => 100 + 5 * shells.nodes.get(id)[0]);
  const curves = curvesOf(
    await mapOntoSolids(meshLines(shells), { mesh, formulation: 16, files }, keys, "MapTemperature = YES"),
  );
  assert.is(curves.size, mesh.nodes.size);
  for (const [id, [x]] of mesh.nodes) assertClose(curves.get(id)[0][1], 100 + 5 * x, 1e-6);
  const baked = await mapOntoSolids(
    meshLines(shells),
    { ...layers(-1, 1), files: ovenOf(() => 180) },
    keys,
    JMAK_LINE,
    "Y_POS = &HISV#1",
  );
  assertClose(
    baked.points.map(({ histories }) => histories[0]),
    Array(4).fill(heldDegree(180, 600)),
    1e-8,
  );
});

test.run();
