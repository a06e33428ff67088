import * as assert from "uvu/assert";
import { columns, grid, meshLines, real, sectionLines, stressLines } from "../support/decks.js";
import { anglePair, anglesOf, barlatLines, cross, gapBetween, meshWithAngles } from "../support/directions.js";
import { assertRefused, assertWarns, map } from "../support/jobs.js";
import { assertClose } from "../support/numbers.js";
import { scalars, targetOf } from "../support/sheets.js";
import {
  block,
  parseSolids,
  pointsOfSolid,
  solidMeshLines,
  solidSectionLines,
  solidStressLines,
} from "../support/solids.js";
import { suite } from "../support/suite.js";

const test = suite("solid directions");

const MAP = "MapMainDir = YES";
const CUBE = block();
/** Two layers between z = -1 and 1. */
const SLAB = block({ cells: [1, 1, 2], place: (i, j, k) => [10 * i, 10 * j, k - 1] });
const SQUARE = grid();
const inPlane = (degrees) => [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180), 0];

/** `axesOf(id)` gives a and d. */
function withAxes(mesh, axesOf) {
  return [
    ...solidMeshLines({ nodes: mesh.nodes, solids: new Map() }).slice(0, -1),
    "*ELEMENT_SOLID_ORTHO",
    ...Array.from(mesh.solids, ([id, { part, nodes }]) => [
      columns(8, id, part, ...nodes),
      axesOf(id).map((vector) => vector.map(real).join("")),
    ]),
  ];
}

const solidDeck = (mesh, section) => [solidMeshLines(mesh), solidSectionLines(section)];
const mapIn = (mode, source, target, ...lines) =>
  map({ "source.k": source, "target.k": target }, `ENVYO = ${mode}`, ...lines);

/** Each solid's a, and its c = a x d, both without a sign. d is a unit vector at right angles to a. */
function assertAxes(result, expectedOf, tolerance = 1e-8) {
  for (const [id, { axes }] of parseSolids(result.text).solids) {
    const [a, d] = [axes.slice(0, 3), axes.slice(3)];
    const [wantedA, wantedC] = expectedOf(id);
    const found = [
      gapBetween(a, wantedA),
      gapBetween(cross(a, d), wantedC),
      Math.hypot(...a),
      Math.hypot(...cross(a, d)),
    ];
    assertClose(found, [0, 0, 1, 1], tolerance, `solid ${id}`);
  }
  assert.equal(result.summary.warnings, []);
}

test("a solid's axes turn and mirror with the source, with every algorithm", async () => {
  const source = withAxes(CUBE, () => [
    [2, 2, 0],
    [0, 1, 1],
  ]);
  const target = solidDeck(block({ shape: "tetrahedron" }), { formulation: 10 });
  for (const algorithm of ["ClosestPoint", "Projection"]) {
    const run = (...lines) => mapIn("SOLID-SOLID", source, target, MAP, `ALGORITHM = ${algorithm}`, lines);
    assertAxes(await run(), () => [
      [1, 1, 0],
      [1, -1, 1],
    ]);
    assertAxes(await run("RotateSRC = 90;Z", "MoveSRC = 10 0 0"), () => [
      [-1, 1, 0],
      [1, 1, 1],
    ]);
    assertAxes(await run("MirrorSRC = X", "MoveSRC = 10 0 0"), () => [
      [-1, 1, 0],
      [-1, -1, 1],
    ]);
  }
});

test("without axes of its own, a solid gives its edge or a vector, and d starts from a global axis", async () => {
  const source = [solidDeck(CUBE), solidStressLines(CUBE, () => scalars(0, 4, 1, 8))];
  const run = (...lines) => mapIn("SOLID-SOLID", source, solidDeck(CUBE), MAP, lines);
  assertAxes(await run("OrientationFile = Nodes"), () => [
    [1, 0, 0],
    [0, 0, 1],
  ]);
  assertAxes(await run("OrientationFile = HISV", "HISV_Vector#1 = 1"), () => [[4, 1, 8], cross([4, 1, 8], [0, 1, 0])]);
  await assertRefused(run(), /no selected solid of .* has material axes/);
  const asAngle = withAxes(CUBE, () => [
    [30, 0, 0],
    [0, 0, 0],
  ]);
  await assertRefused(
    mapIn("SOLID-SOLID", asAngle, solidDeck(CUBE), MAP),
    /solid 1 of .* has an angle in the place of/,
  );
});

test("Projection blends the directions of solids without their signs", async () => {
  const source = block({ cells: [6, 3, 3], place: (i, j, k) => [i, j, k] });
  const target = block({ cells: [3, 1, 1], place: (i, j, k) => [1.1 + 1.3 * i, 1 + j, 1 + k] });
  const field = (mesh, id) => inPlane(84 + 2 * pointsOfSolid(mesh, id)[0][0]);
  const deck = withAxes(source, (id) => [field(source, id).map((value) => (id % 2 ? value : -value)), [0, 0, 1]]);
  const result = await mapIn("SOLID-SOLID", deck, solidDeck(target), MAP, "ALGORITHM = Projection");
  for (const [id, { axes }] of parseSolids(result.text).solids)
    assertClose(gapBetween(axes.slice(0, 3), field(target, id)), 0, 1e-5);
});

test("axes and back stresses that a solid job would lose are warned of", async () => {
  const kinematic = ["*MAT_PLASTIC_KINEMATIC", columns(10, 1, "7.8E-9", 210000, 0.3, 200, 1000, 0)];
  const stress = solidStressLines(CUBE, () => scalars(0, 1, 2, 3, 4, 5));
  const run = async (mesh, ...lines) =>
    (await mapIn("SOLID-SOLID", [mesh, stress], [solidDeck(CUBE), kinematic], "MapStress = YES", lines)).summary;
  const [plain, turn] = [solidMeshLines(CUBE), ["RotateSRC = 90;Z", "MoveSRC = 10 0 0"]];
  assertWarns(
    await run(
      withAxes(CUBE, () => [
        [1, 0, 0],
        [0, 1, 0],
      ]),
    ),
    /has material axes \(_ORTHO\) on 1 element/,
  );
  assertWarns(await run(plain, turn), /do not turn with the source.*"HISV_Tensor#1 = 1;GLOBAL;xx yy xy yz zx"/);
  assert.equal((await run(plain, turn, "HISV_Tensor#1 = 1;GLOBAL;xx yy xy yz zx")).warnings, []);
  assert.equal((await run(plain, "MoveSRC = 0.1 0 0")).warnings, []);
});

test("a shell gives a solid its direction and its normal, tilted into the solid's faces", async () => {
  const source = [meshWithAngles(SQUARE, () => 30), sectionLines()];
  assertAxes(await mapIn("SHELL-SOLID", source, solidDeck(SLAB), MAP), () => [inPlane(30), [0, 0, 1]]);
  const tilted = ["MoveSRC = -5 0 0", "RotateSRC = 10;Y", "MoveSRC = 5 0 0"];
  assertAxes(await mapIn("SHELL-SOLID", source, solidDeck(SLAB), MAP, tilted), () => [inPlane(30), [0, 0, 1]]);
  const stress = stressLines([1], [-1, 1], () => scalars(0, ...anglePair(50)));
  const fromHistories = [MAP, "OrientationFile = HISV", "HISV_Angle#1 = 1;-SIN"];
  const result = await mapIn(
    "SHELL-SOLID",
    [meshLines(SQUARE), sectionLines(), stress],
    solidDeck(SLAB),
    fromHistories,
  );
  assertAxes(result, () => [inPlane(50), [0, 0, 1]]);
});

test("a shell takes a solid's direction at its mid-surface", async () => {
  const layers = block({ cells: [1, 1, 3], place: (i, j, k) => [10 * i, 10 * j, k - 1.5] });
  const source = [
    withAxes(layers, (id) => [inPlane([70, 25, 70][id - 1]), [0, 0, 1]]),
    solidStressLines(layers, () => scalars(0)),
  ];
  for (const lines of [[], ["MapStress = YES"], ["MapStress = YES", "ALGORITHM = Projection"]]) {
    const result = await mapIn("SOLID-SHELL", source, [targetOf(SQUARE, { thickness: 3 }), barlatLines()], MAP, lines);
    assertClose(anglesOf(result).get(1), 25, 1e-7, String(lines));
  }
});

test("a cloud's directions go to shells and solids, and blend without their signs", async () => {
  const rows = [
    [4, 5, 0, ...inPlane(80)],
    [6, 5, 0, ...inPlane(-80)],
  ];
  const table = ["X,Y,Z,DIR_X,DIR_Y,DIR_Z", ...rows.map(String)];
  const run = (mode, target, ...lines) =>
    map({ "cloud.csv": table, "target.k": target }, `ENVYO = ${mode}`, "SourceFile = cloud.csv", MAP, lines);
  for (const algorithm of ["Shepard", "MLS"]) {
    assertClose(
      anglesOf(await run("POINTS-SHELL", [targetOf(SQUARE), barlatLines()], `ALGORITHM = ${algorithm}`)).get(1),
      90,
    );
    assertAxes(await run("POINTS-SOLID", solidDeck(SLAB), `ALGORITHM = ${algorithm}`), () => [
      [0, 1, 0],
      [0, 0, 1],
    ]);
  }
  await assertRefused(run("POINTS-SOLID", solidDeck(SLAB), "OrientationFile = Nodes"), /has no edge N1 N2/);
});

test.run();
