import * as assert from "uvu/assert";
import { GAUSS_3, grid, heldDegree, JMAK_LINE, meshLines, sectionLines, stressLines } from "../support/decks.js";
import { assertRefused, assertWarns, cli, folderWith, map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { donorsAt, leastSquares, shepard } from "../support/plain-cloud.js";
import { block, parseSolids, pointsOfSolid, solidMeshLines, solidSectionLines } from "../support/solids.js";
import { suite } from "../support/suite.js";
import { writtenCurves } from "../support/temperature-cards.js";

const test = suite("point clouds");
const ALGORITHMS = ["ClosestPoint", "Shepard", "MLS"];
const SIG = "SIG_XX,SIG_YY,SIG_ZZ,SIG_XY,SIG_YZ,SIG_ZX";
const STRESS = "MapStress = YES";
const HARDEN = [JMAK_LINE, "Y_POS = &HISV#1"];

/** A unit square, or cube, about each place. */
const squares = (places, section) => [
  places.map(([x, y, z], at) =>
    meshLines(grid({ firstId: 10 * at + 1, place: (i, j) => [x + i - 0.5, y + j - 0.5, z] })),
  ),
  sectionLines(section),
];
const cubes = (places) => [
  places.map(([x, y, z], at) =>
    solidMeshLines(block({ firstId: 10 * at + 1, place: (i, j, k) => [x + i - 0.5, y + j - 0.5, z + k - 0.5] })),
  ),
  solidSectionLines(),
];
const table = (header, rows) => [header, rows.map((row) => row.join())];
const run = (mode, cloud, target, ...lines) =>
  map({ "cloud.csv": cloud, "target.k": target }, `ENVYO = ${mode}`, "SourceFile = cloud.csv", lines);
const onShells = (...words) => run("POINTS-SHELL", ...words);

/** History 1 at each place; undefined where it is unmapped. */
async function historiesAt(cloud, places, isSolid, ...lines) {
  const result = await run(
    isSolid ? "POINTS-SOLID" : "POINTS-SHELL",
    cloud,
    (isSolid ? cubes : squares)(places),
    STRESS,
    lines,
  );
  const { stress } = isSolid ? parseSolids(result.text) : result;
  return places.map((_, at) => stress.get(10 * at + 1)?.points.at(-1).histories[0]);
}

const lattice = (count, valuesAt) =>
  range(count * count)
    .map((k) => [k % count, Math.floor(k / count), 0])
    .map((xyz) => [...xyz, ...valuesAt(...xyz)]);

test("two rows give the nearer, their mean, or their line cut to their range (P1, P2)", async () => {
  const cloud = ["X,Y,Z,HISV#1", "0,0,0,0", "3,0,0,100"];
  const expected = { ClosestPoint: [0, 100, 100], Shepard: [100 / 17, 100, 10000 / 101], MLS: [100 / 3, 100, 100] };
  for (const isSolid of [false, true])
    for (const algorithm of ALGORITHMS) {
      const found = await historiesAt(
        cloud,
        [1, 3, 4, 7].map((x) => [x, 0, 0]),
        isSolid,
        `ALGORITHM = ${algorithm}`,
      );
      assertClose(found.slice(0, 3), expected[algorithm], 1e-9, algorithm);
      assert.is(found[3], undefined);
    }
});

test("MLS gives a linear field on and off a flat cloud, and Shepard does not (P3)", async () => {
  const cloud = table(
    "X,Y,Z,HISV#1",
    lattice(5, (x, y) => [1 + 2 * x + 3 * y]),
  );
  for (const isSolid of [false, true]) {
    const by = (algorithm) =>
      historiesAt(
        cloud,
        [0, 0.2].map((z) => [1.3, 2.6, z]),
        isSolid,
        `ALGORITHM = ${algorithm}`,
      );
    assertClose([...(await by("MLS")), ...(await by("Shepard"))], [11.4, 11.4, 11.44566923, 11.43350751], 1e-9);
  }
});

test("all three equal brute force in seeded clouds, crowded and sparse, also past the most donors", async () => {
  const random = seeded(18);
  const rounded = (value) => Number(value.toFixed(4));
  for (const [count, neighbours, lift] of [
    [900, 8, 0],
    [40, 20, 0],
    [1500, 64, 30],
  ]) {
    const rows = range(count).map(() => ({ xyz: range(3).map(() => 10 * random() ** 2), value: random() }));
    const places = range(40).map(() => [0, 0, lift].map((shift) => rounded(shift + 10 * random() ** 2)));
    const cloud = table(
      "X,Y,Z,HISV#1",
      rows.map(({ xyz, value }) => [...xyz, value]),
    );
    const donors = places.map((place) => donorsAt(rows, place, neighbours));
    assert.is(donors[0].length === 256, lift > 0);
    const by = (isSolid, algorithm) =>
      historiesAt(
        cloud,
        places,
        isSolid,
        "REPEAT = YES",
        `ALGORITHM = ${algorithm}`,
        algorithm === "ClosestPoint" ? [] : `Neighbours = ${neighbours}`,
      );
    assertClose(
      await by(true, "ClosestPoint"),
      donors.map(([{ value }]) => value),
      1e-9,
    );
    assertClose(await by(false, "Shepard"), donors.map(shepard), 1e-9);
    for (const axes of [2, 3])
      assertClose(
        await by(axes === 3, "MLS"),
        places.map((place, at) => leastSquares(donors[at], place, axes)),
        1e-8,
        `${axes} axes`,
      );
  }
});

test("MLS converges with second order on a curved sheet", async () => {
  const onCylinder = (u, v) => [20 * Math.sin(u / 20), v, 20 * Math.cos(u / 20)];
  const field = (u, v) => Math.sin(u / 4) * Math.cos(v / 5);
  const errors = [];
  for (const cells of [15, 30]) {
    const [random, step] = [seeded(cells), 20 / cells];
    const rows = lattice(cells + 1, () => []).map((ij) => ij.slice(0, 2).map((k) => step * (k + 0.6 * random() - 0.3)));
    const target = grid({ along: 12, across: 12, place: (i, j) => onCylinder(4 + i, 4 + j) });
    const cloud = table(
      "X,Y,Z,T",
      rows.map((uv) => [...onCylinder(...uv), field(...uv)]),
    );
    const { initial } = writtenCurves(
      (await onShells(cloud, [meshLines(target), sectionLines()], "MapTemperature = YES", "ALGORITHM = MLS")).text,
    );
    errors.push(Math.hypot(...range(169).map((k) => initial.get(k + 1) - field(4 + Math.floor(k / 13), 4 + (k % 13)))));
  }
  assert.ok(Math.log2(errors[0] / errors[1]) > 1.8, String(errors));
});

test("rows in one place share the weight, and the first of them is the closest", async () => {
  const cloud = table("X,Y,Z,HISV#1", [[5, 0, 0, 99], ...range(10).map((k) => [0, 0, 0, k])]);
  const found = await Promise.all(
    ALGORITHMS.map((each) => historiesAt(cloud, [[0, 0, 0]], false, `ALGORITHM = ${each}`)),
  );
  assertClose(found.flat(), [0, 4.5, 4.5]);
});

test("a row reaches as far as its sixth neighbour, or as the keys say", async () => {
  const cloud = table(
    "X,Y,Z,HISV#1",
    range(9).map((k) => [-k, 0, 0, 1]),
  );
  const reached = async (...lines) =>
    (
      await historiesAt(
        cloud,
        [0.9, 2.5, 5.9, 6.1].map((x) => [x, 0, 0]),
        false,
        lines,
      )
    ).filter(Boolean).length;
  const keys = [[], "Search_Radius = TarEleLen", "Search_Radius = 2.5", "Scale_SearchRadius = 2"];
  assert.equal(await Promise.all(keys.map((key) => reached(key))), [3, 1, 2, 4]);
});

test("only the columns that are there replace the target's, at all its points", async () => {
  const target = [
    squares(
      [
        [0, 0, 0],
        [1, 0, 0],
      ],
      { formulation: 16 },
    ),
    stressLines([1], GAUSS_3, (_, t) => [t, 2, 3, 4, 5, 6, 0.5, 7, 8, 9], 4),
  ];
  const cloud = table(
    "name,x [mm],y [mm],z [mm],thinning [%],eps,quality",
    lattice(3, () => []).map(([x, y]) => ["a", x - 1, y - 1, 0, 30, 0.25, "NaN"]),
  );
  const { stress, summary } = await onShells(
    cloud,
    target,
    STRESS,
    "PointColumn#1 = thinning [%];&HISV#2",
    "ALGORITHM = MLS",
  );
  const rowsOf = (id) => stress.get(id).points.flatMap(({ tensor, eps, histories }) => [...tensor, eps, ...histories]);
  assertClose(
    rowsOf(1),
    GAUSS_3.flatMap((t) => range(4).flatMap(() => [t, 2, 3, 4, 5, 6, 0.25, 7, 30, 9])),
    1e-9,
  );
  assertClose(
    rowsOf(11),
    range(12).flatMap(() => [0, 0, 0, 0, 0, 0, 0.25, 0, 30]),
  );
  assert.match(summary.notes.join(), /"name", "quality" name no variable/);
});

test("tensors, thickness and T follow moves and units, and are not turned into the target's plane", async () => {
  const header = `X,Y,Z,${SIG},${SIG.replaceAll("SIG", "STRAIN")},THICKNESS,T [K]`;
  const rows = lattice(4, (x, y) => [100 + x, 0, 40, 0, 0, 0, y / 10, 0, 0, 0, 0, 0, 1 + x / 10, 300 + y]);
  const inMetres = rows.map((row) =>
    row.map((value, at) => (at < 3 || at === 15 ? value / 1e3 : at < 9 ? value * 1e6 : value)),
  );
  const lines = [STRESS, "MapStrain = YES", "MapThickness = YES", "MapTemperature = YES", "ALGORITHM = MLS"];
  const moves = ["SourceUnits = kg-m-s", "TargetUnits = t-mm-s", "RotateSRC = 90;Z"];
  const { stress, strain, shells, text } = await onShells(
    table(header, inMetres),
    squares([[-1.25, 1.75, 0]]),
    lines,
    moves,
  );
  assertClose(stress.get(1).points[0].tensor, [0, 101.75, 40, 0, 0, 0], 1e-9);
  assertClose(strain.get(1).points[0].tensor, [0, 0.125, 0, 0, 0, 0], 1e-9);
  assertClose(shells.get(1).thickness, [1.125, 1.125, 1.225, 1.225], 1e-9);
  assertClose([...writtenCurves(text).initial.values()], [28.6, 28.6, 27.6, 27.6], 1e-9);
});

test("with ZETA each layer is a cloud, with +1 on the side of the target's normal", async () => {
  const layer = (zeta, shift) =>
    lattice(4, (x) => [zeta, 100 * zeta + x + shift, zeta, 0, 0, 0, 0, 0, 2 + zeta]).map(([x, ...rest]) => [
      x + shift,
      ...rest,
    ]);
  const cloud = table(`X,Y,Z,ZETA,HISV#1,${SIG.replaceAll("SIG", "STRAIN")},THICKNESS`, [
    ...layer(0.5, 0.25),
    ...layer(-1, 0),
  ]);
  const target = squares([[1.5, 1.5, 0]]);
  const layersBy = async (...lines) =>
    (await onShells(cloud, target, STRESS, "ALGORITHM = MLS", lines)).stress
      .get(1)
      .points.map(({ histories }) => histories[0]);
  assertClose(await layersBy(), [1.5 + 100 * GAUSS_3[0], 1.5, 51.5], 1e-9);
  assertClose(await layersBy("MirrorSRC = Z"), await layersBy());
  assertClose(await layersBy("ThroughThickness = NEAREST"), [-98.5, 51.5, 51.5], 1e-9);
  const outer = [target, "*DATABASE_EXTENT_BINARY", "0"];
  const { strain, shells } = await onShells(cloud, outer, "MapStrain = YES", "MapThickness = YES");
  assertClose(
    [...strain.get(1).points.map(({ tensor }) => tensor[0]), shells.get(1).thickness[0]],
    [GAUSS_3[0], 0.5, 2],
    1e-9,
  );
  await assertRefused(run("POINTS-SOLID", cloud, cubes([[1, 1, 0]]), STRESS), /column ZETA, but solids have no layers/);
});

test("each of a hexahedron's eight points has its own value", async () => {
  const mesh = block({ place: (i, j, k) => [1 + i, 1 + j, 1 + k] });
  const field = ([x, y, z]) => x + 2 * y + 3 * z;
  const rows = range(64)
    .map((k) => [k & 3, (k >> 2) & 3, k >> 4])
    .map((xyz) => [...xyz, field(xyz)]);
  const target = [solidMeshLines(mesh), solidSectionLines({ formulation: 2 })];
  const { text } = await run("POINTS-SOLID", table("X,Y,Z,EPS", rows), target, STRESS, "ALGORITHM = MLS");
  assertClose(
    parseSolids(text)
      .stress.get(1)
      .points.map(({ eps }) => eps),
    pointsOfSolid(mesh, 1, 8).map(field),
    1e-9,
  );
});

const PANEL = [meshLines(grid()), sectionLines()];
const CORNERS = [
  [0, 0, 0],
  [10, 0, 0],
  [0, 10, 0],
  [10, 10, 0],
];
const hotAt = ([x]) => 170 + x;
const PLACED = {
  wide: [
    "% Model,oven.mph",
    "% Nodes,4",
    table(
      "% x,y,z,T (degC) @ t=0,T (degC) @ t=1200",
      CORNERS.map((xyz) => [...xyz, hotAt(xyz), hotAt(xyz)]),
    ),
  ],
  long: table(
    "Time [min],Temperature [K],Points:0,Points:1,Points:2",
    [0, 20].flatMap((time) => CORNERS.map((xyz) => [time, hotAt(xyz) + 273.15, ...xyz])),
  ),
};
const degreeOf = ({ stress }) => stress.get(1).points[0].histories[0];
const MEAN = (heldDegree(170, 1200) + heldDegree(180, 1200)) / 2;

test("a table of temperatures without node ids hardens a mesh by place, and moves with it", async () => {
  const by = (oven, files, ...lines) =>
    map({ "source.k": PANEL, "t.csv": oven, ...files }, "TemperatureFile = t.csv", "TimeUnit = s", HARDEN, lines);
  for (const oven of Object.values(PLACED)) {
    const result = await by(oven, {});
    assertClose(degreeOf(result), MEAN, 1e-9);
    assert.equal(result.summary.warnings, []);
  }
  const moved = { "target.k": [meshLines(grid({ place: (i, j) => [500 + 10 * i, 10 * j, 0] })), sectionLines()] };
  assertClose(degreeOf(await by(PLACED.wide, moved, "MoveSRC = 500 0 0")), MEAN, 1e-9);
  const inner = { "source.k": [meshLines(grid({ place: (i, j) => [2 + 6 * i, 2 + 6 * j, 0] })), sectionLines()] };
  assertClose(
    degreeOf(await by(PLACED.wide, inner, "ALGORITHM = Projection")),
    (heldDegree(172, 1200) + heldDegree(178, 1200)) / 2,
    1e-9,
  );
  await assertRefused(by(["x,y,z,0,60", "90,0,0,20,20", "91,0,0,20,20"], {}), /t.csv:1: no row lies near 1 element/);
  await assertRefused(
    by(["x,y,z,0,60", "0,0,0,20,20", "9,9,0,20,-999"], {}, "ALGORITHM = Projection"),
    /t.csv:3: .*-999/,
  );
  await assertRefused(by(["time,x,y,z,T", "0,0,0,0,20", "60,1,0,0,90"], {}), /no two rows have the same place/);
});

test("as a source, such a table gives its degrees and its curves", async () => {
  for (const oven of Object.values(PLACED)) {
    const result = await onShells(oven, PANEL, HARDEN, "TimeUnit = s", "MapTemperature = YES", "ALGORITHM = Shepard");
    assertClose(
      [degreeOf(result), ...writtenCurves(result.text).byNode.get(3).flat()],
      [MEAN, 0, 180, 1200, 180],
      1e-9,
    );
    const { text } = await run("POINTS-SOLID", oven, cubes([[1, 5, 0]]), HARDEN, "TimeUnit = s");
    assertClose(degreeOf(parseSolids(text)), heldDegree(170, 1200), 1e-9);
  }
  const byIds = (cloud) =>
    map(
      { c: cloud, t: ["time,9,7", "0,170,20", "1200,170,20"], "target.k": squares([[1, 0, 0]]) },
      "ENVYO = POINTS-SHELL",
      "SourceFile = c",
      "TemperatureFile = t",
      HARDEN,
    );
  assertClose(degreeOf(await byIds(["node,X,Y,Z", "7,9,0,0", "9,0,0,0"])), heldDegree(170, 1200), 1e-9);
  await assertRefused(byIds(["X,Y,Z", "9,0,0", "0,0,0"]), /go by node ids, and the cloud's rows have none/);
});

test("faults of the table and of the mode are named", async () => {
  const target = squares([[0, 0, 0]]);
  const refuse = (cloud, message, ...lines) =>
    assertRefused(onShells(cloud.split(" / "), target, STRESS, lines), message);
  await refuse("east,Y,Z,EPS / 0,0,0,1", /cloud.csv:1: no column is headed .*X/);
  await refuse("X,Y,Z,SIG_XX,SIG_11 / 0,0,0,1,1", /"SIG_XX" and "SIG_11" both stand for SIG_XX/);
  await refuse("X,Y,Z,SIG_XX,SIG_YY,SIG_XY / 0,0,0,1,1,1", /needs all 6 columns.* SIG_ZZ, SIG_YZ, SIG_ZX/);
  await refuse("X,Y,Z,EPS / NaN,NaN,NaN,NaN / 0,0,0,1", /cloud.csv:2: column 1 holds "NaN"/);
  await refuse("X,Y,Z,EPS / 0,0,0, / 0,0,0,1", /cloud.csv:2: this row has 3 values/);
  await refuse("X,Y,Z,EPS / 0,0,0,1 / 0,1e200,0,1", /cloud.csv:3: Y is 1e\+200/);
  await refuse("X,Y,Z,ZETA,EPS / 0,0,0,1.5,1", /cloud.csv:2: ZETA is 1.5/);
  await refuse(
    ["X,Y,Z,ZETA,EPS", ...range(101).map((k) => `0,0,0,${k / 100},1`)].join(" / "),
    /more than 100 different values/,
  );
  await refuse("X,Y,Z,EPS / 0,0,0,1", /job.in:\d+: .* has no column "thinning"/, "PointColumn#1 = thinning;&EPS");
  await refuse("X,Y,Z,EPS / 0,0,0,1", /cannot hold &MISES/, "PointColumn#1 = EPS;&MISES");
  await refuse("X,Y,Z,THICKNESS / 0,0,0,1 / 1,0,0,0", /row 2 .* thickness 0/, "MapThickness = YES");
  await assertRefused(onShells(target, target, STRESS), /cloud.csv has the format LS-DYNA, and is no table of points/);
  await assertRefused(run("SHELL-SHELL", ["X,Y,Z,EPS", "0,0,0,1"], target, STRESS), /Add ENVYO = POINTS-SHELL/);
  assertWarns((await onShells(["X,Y,Z,strain", "0,0,0,1"], target, STRESS)).summary, /no column SIG_XX .*PointColumn/);
  assert.equal(
    await historiesAt(["east;Y;Z;t;HISV1", "0,5;0;0;3;1,5"], [[0, 0, 0]], false, "PointColumn#1 = East;&X"),
    [1.5],
  );
});

test("a collapsed target shell is warned of, and still gets its values", async () => {
  const target = [meshLines(grid({ place: (i) => [1 + i, 1, 0] })), sectionLines()];
  const cloud = table(
    "X,Y,Z,EPS",
    lattice(4, (x) => [x]),
  );
  const { summary, stress } = await onShells(cloud, target, STRESS, "ALGORITHM = MLS");
  assertWarns(summary, /1 target element \(1\): collapsed/);
  assertClose(stress.get(1).points[0].eps, 1.5);
});

test("the moved cloud is written as nodes", async () => {
  const moves = ["MoveSRC = 0 0 -7", "TransformedMeshFile = moved.k"];
  const { read } = await onShells(["X,Y,Z,EPS", "0,0,7,1", "1,0,7,1"], squares([[0, 0, 0]]), STRESS, moves);
  assert.equal(read("moved.k").match(/^\*\w+/gm), ["*KEYWORD", "*NODE", "*END"]);
  assert.match(read("moved.k"), /2 1\.0+E\+00 0\.0+E\+00 0\.0+E\+00\n/);
});

test("inspect shows a cloud's columns, and still names the fault of a temperature table", async () => {
  const folder = folderWith({
    "scan.csv": ["x,y,z,eps,note", "0,1,2,0.1,a", "3,4,5,0.2,b"],
    "oven.csv": ["x,y,z,t=0,t=600", "0,0,0,20,180", "1,0,0,20,NaN"],
  });
  const { format, points, columns, bounds } = JSON.parse(cli(["inspect", "scan.csv", "--json"], folder).stdout);
  assert.equal([format, points, bounds], ["POINTS", 2, { min: [0, 1, 2], max: [3, 4, 5] }]);
  assert.equal(columns.slice(3), [
    { heading: "eps", variable: "EPS" },
    { heading: "note", variable: null },
  ]);
  assert.match(cli(["inspect", "scan.csv"], folder).stdout, /Variables +X, Y, Z, EPS\nOther columns +note/);
  assert.match(cli(["inspect", "oven.csv"], folder).stderr, /oven.csv:3: .*NaN/);
});

test.run();
