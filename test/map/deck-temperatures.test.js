import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { Scratch } from "../../src/kernels/scratch.ts";
import { readTemperatures } from "../../src/library/read-temperatures.ts";
import { columns, curveLines, grid, heldDegree, JMAK_LINE, meshLines, sectionLines } from "../support/decks.js";
import { assertRefused, assertWarns, folderWith, map } from "../support/jobs.js";
import { assertClose } from "../support/numbers.js";
import { suite } from "../support/suite.js";
import { curveCards, writtenCurves } from "../support/temperature-cards.js";

const test = suite("temperatures in decks");
const HARDEN = [JMAK_LINE, "Y_POS = &HISV#1"];
const MAP = "MapTemperature = YES";
/** Nodes 1 and 2 lie at x = 0, 3 and 4 at x = 10. */
const square = [meshLines(grid()), sectionLines()];
const NODES = [1, 2, 3, 4];
const pairs = (...numbers) => numbers.flatMap((time, at) => (at % 2 === 0 ? [[time, numbers[at + 1]]] : []));
const RAMP = pairs(0, 20, 100, 185);
const START = ["*INITIAL_TEMPERATURE_SET", "0,20"];
const onAll = (fields) => ["*BOUNDARY_TEMPERATURE_SET", `0,${fields}`];
const each = (value) => NODES.map((id) => [id, value]);

async function written(cards, ...lines) {
  const { text, summary } = await map({ "source.k": [square, cards], "target.k": square }, MAP, lines);
  return { ...writtenCurves(text), warnings: summary.warnings, summary };
}
const degreeBy = async (cards) =>
  (await map({ "source.k": [square, cards] }, HARDEN)).stress.get(1).points[0].histories[0];

test("start values are mapped beside the curves, and both pass through &T", async () => {
  const { initial, byNode, warnings } = await written([START, onAll("7,1"), curveCards(7, RAMP)], "&T = &T + 273.15");
  assert.equal([[...initial], [...byNode], warnings], [each(293.15), each(pairs(0, 293.15, 100, 458.15)), []]);
});

test("curves at some nodes go to those, but do not do for hardening, passes or a tprint file", async () => {
  const cards = [START, "*BOUNDARY_TEMPERATURE_NODE", "1,7,1", "4,7,1", curveCards(7, RAMP)];
  for (const algorithm of ["ClosestPoint", "Projection"]) {
    const { initial, boundary, summary } = await written(cards, `ALGORITHM = ${algorithm}`, "ReportFile = r.html");
    assert.equal([[...initial], [...boundary.keys()]], [each(20), [1, 4]]);
    assertClose(summary.parts[0].fields.peakTemperature.target.mean, (20 + 185) / 2);
  }
  const lacking = /2 nodes .* no temperature curve: 2, 3\..*A start value does not do/;
  await assertRefused(written(cards, HARDEN), lacking);
  await assertRefused(written(cards, "ResultFileFormat = LSDA"), lacking);
  const twice = ["SourceFile#1 = a.k", "SourceFile#2 = a.k"];
  await assertRefused(map({ "a.k": [square, cards] }, twice, MAP), lacking);
});

test("Projection blends start values, and the curves of those donors that have one", async () => {
  const cards = [
    ["*INITIAL_TEMPERATURE_NODE", "1,20", "2,20", "3,40", "4,40", "*BOUNDARY_TEMPERATURE_NODE", "1,7,1", "2,7,2"],
    curveCards(7, RAMP),
  ];
  const target = [meshLines(grid({ place: (i, j) => [8 * i, 2 + 8 * j, 0] })), sectionLines()];
  const { text } = await map({ "source.k": [square, cards], "target.k": target }, MAP, "ALGORITHM = Projection");
  const { initial, boundary, byNode } = writtenCurves(text);
  assertClose([...initial.values()], [20, 20, 36, 36]);
  assert.equal([...boundary.keys()], [1, 2]);
  assertClose(byNode.get(1).flat(), [0, 24, 100, 222]);
});

test("a prescribed constant stays prescribed beside start values", async () => {
  const { initial, boundary, curves } = await written([START, "*BOUNDARY_TEMPERATURE_NODE", "2,0,150"]);
  assert.equal([[...initial], [...boundary], curves.size], [each(20), [[2, [0, 150]]], 0]);
});

test("a keyword file serves as TemperatureFile, for a job and for the library", async () => {
  const by = (cards) => map({ "source.k": square, "t.inc": cards }, MAP, "TemperatureFile = t.inc");
  const listed = ["*KEYWORD", "*INITIAL_TEMPERATURE_NODE", NODES.map((id) => columns(10, id, 210)), "*END"];
  assert.equal([...writtenCurves((await by(listed)).text).initial], each(210));
  assert.equal([...writtenCurves((await by([onAll("7,1"), curveCards(7, RAMP)])).text).byNode], each(RAMP));
  await assertRefused(by(square), /t.inc is a keyword file without temperatures/);
  await assertRefused(by(["*INITIAL_TEMPERATURE_SET", "5,20"]), /t.inc:2: node set 5 is not in this file.*INCLUDE/);
  const table = ["*Node temperatures", curveLines(NODES, [0, 100], (_, time) => 20 + 1.65 * time)];
  assert.equal([...writtenCurves((await by(table)).text).byNode], each(RAMP));

  const withSet = ["*SET_NODE_LIST", "5", "9,8", "*INITIAL_TEMPERATURE_SET", "5,20", listed];
  const [{ nodeIds, celsius }] = (await readTemperatures(join(folderWith({ t: withSet }), "t"))).tables;
  assert.equal([...nodeIds, ...celsius], [1, 2, 3, 4, 8, 9, 210, 210, 210, 210, 20, 20]);
});

const OVEN = { "source.k": square, "oven.csv": curveLines(NODES, [0, 60], (id, time) => id + time) };
const onto = (files, ...lines) => map({ ...OVEN, ...files }, MAP, "TemperatureFile = oven.csv", lines);

test("new curves avoid the id of every kind of curve, table and function, also under an offset", async () => {
  const kinds = [
    ["CURVE", "CURVE_3858", "CURVE_5434a", "CURVE_ENTITY", "CURVE_FLC", "CURVE_FUNCTION", "CURVE_SMOOTH"],
    ["CURVE_STRESS", "CURVE_FLD_FROM_TRIAXIAL_LIMIT", "CURVE_TRIAXIAL_LIMIT_FROM_FLD", "CURVE_DUPLICATE"],
    ["TABLE", "TABLE_2D", "TABLE_4D", "TABLE_9D", "TABLE_COMPACT", "FUNCTION", "FUNCTION_TABULATED"],
  ].flat();
  const blocks = [
    ...kinds.map((kind) => [`*DEFINE_${kind}`, "40"]),
    ["*DEFINE_TABLE_4D_TITLE", "99 bottles", "40", "0.5,77"],
    ["*DEFINE_TABLE_MATRIX", "       -40table.csv", "2,2"],
    ["*DEFINE_CURVE_SMOOTH", "3,0,1,0,1,0.1", "40,0,1,0,1,0.1"],
    ["*DEFINE_CURVE_DUPLICATE", "3,&unknown", "40,2"],
    ["*DEFINE_CURVE", "40", "0,&unknown", "*DEFINE_CURVE_TRIM_3D", "900", "*DEFINE_CURVE_FEEDBACK", "901"],
  ];
  for (const block of blocks) {
    const { text, summary } = await onto({
      "target.k": [square, "*INCLUDE_TRANSFORM", "c.k", "0,0,0,0,0,100,7"],
      "c.k": block,
    });
    assert.equal([[...writtenCurves(text).curves.keys()], summary.warnings], [[141, 142, 143, 144], []], block[0]);
    assert.equal(summary.curveIds, { first: 141, last: 144 });
  }
  assertWarns(
    (await onto({ "target.k": [square, "*DEFINE_TABLE", "&unknown"] })).summary,
    /id of this \*DEFINE_TABLE is not known/,
  );
});

test("FirstCurveId sets the ids, and must leave the target's alone", async () => {
  const files = { "target.k": [square, "*DEFINE_TABLE", "14", "*DEFINE_FUNCTION", "50"] };
  assert.equal([...writtenCurves((await onto(files, "FirstCurveId = 10")).text).curves.keys()], [10, 11, 12, 13]);
  await assertRefused(onto(files, "FirstCurveId = 11"), /job.in:3: .*need the id 14.*highest id is 50/);
  await assertRefused(onto(files, "FirstCurveId = 2147483645"), /ids above 2,147,483,647/);
});

test("the cards are long for a long target, and read back in its deck", async () => {
  const target = [
    "*KEYWORD LONG=Y",
    "*NODE",
    "1,0,0,0",
    "2,0,10,0",
    "3,10,0,0",
    "4,10,10,0",
    "*ELEMENT_SHELL",
    "1,1,1,3,4,2",
  ];
  const source = [square, START, onAll("7,1,0,500"), curveCards(7, RAMP)];
  const { text } = await map({ "source.k": source, "target.k": target }, MAP);
  const { initial, boundary, byNode } = writtenCurves(text, 20);
  assert.equal([[...initial], [...byNode], boundary.get(1)], [each(20), each(RAMP), [1, 1, 0, 500, 0]]);
  assert.is((await map({ "source.k": text, "target.k": target }, MAP)).text, text);
  const { folder } = await map({ "source.k": source, "target.k": target }, MAP, "ResultFileFormat = LSDA");
  assert.match(readFileSync(join(folder, "result.k.k"), "utf8"), /BINOUT\n {17}0\.0\nresult\.k\n {17}0\.0 {17}1\.0\n/);
});

test("the loads on sets and on all nodes are read, with their exempt nodes", async () => {
  const sets = ["*SET_NODE_LIST", "5", "3,4"];
  assert.equal([...(await written(["*LOAD_THERMAL_LOAD_CURVE", "7", curveCards(7, RAMP)])).byNode], each(RAMP));
  assert.equal(
    [...(await written([sets, "*LOAD_THERMAL_CONSTANT", "0,5", "90,30"])).byNode.values()],
    [90, 90, 30, 30],
  );
  const { byNode, warnings } = await written([
    sets,
    "*LOAD_THERMAL_VARIABLE",
    "0,5",
    "2,1,7,0,30",
    curveCards(7, RAMP),
  ]);
  assert.equal([byNode.get(2), byNode.get(3), warnings], [pairs(0, 41, 100, 371), pairs(0, 30, 100, 30), []]);
  await assertRefused(written(["*LOAD_THERMAL_CONSTANT", "0,0,3", "90"]), /does not apply the BOXID/);
  assertWarns(
    await written(["*LOAD_THERMAL_CONSTANT", "0", "90", "*BOUNDARY_TEMPERATURE_NODE", "1,0,90"]),
    /heeds only one/,
  );
});

test("offsets come before factors, a duplicate adds to both, and a positive OFFA holds a curve at 0", async () => {
  const curveOf = async (...cards) => (await written([onAll("8,1"), cards])).byNode.get(1).flat();
  const reference = curveCards(7, pairs(10, 20, 110, 100), 2, 0.5, -4, 10);
  assertClose(await curveOf(reference, "*DEFINE_CURVE_DUPLICATE", "8,7,3,4,-6,5"), [0, 70, 600, 230]);
  assertClose(await curveOf(curveCards(8, RAMP, 2, 1, 1000)), [0, 0, 1998, 0, 2000, 20, 2200, 185]);
  assertClose(await curveOf(curveCards(8, RAMP, 2, 1, 1000, 0, 1)), [2000, 20, 2200, 185]);
  assertWarns(await written([onAll("8,1"), "*DEFINE_CURVE", "8,1", "0,20", "9,20"]), /dynamic relaxation only/);
  await assertRefused(curveOf("*DEFINE_FUNCTION", "8", "f(x)=x"), /but a \*DEFINE_FUNCTION, which meshferry does not/);
});

test("a curve counts from TBIRTH to TDEATH, and cards for periods of their own are joined", async () => {
  const held = curveCards(7, pairs(0, 185, 1200, 185));
  assertClose(await degreeBy([held, onAll("7,1,0,900,300")]), heldDegree(185, 600));
  assertClose(await degreeBy(onAll("0,185,0,700")), heldDegree(185, 700));
  const cut = await written([curveCards(7, pairs(0, 0, 100, 200)), onAll("7,1,0,75,25")]);
  assert.equal([cut.byNode.get(1), cut.boundary.get(1)], [pairs(25, 50, 75, 150), [1, 1, 0, 75, 25]]);
  assertWarns(cut, /leaves a node free/);
  const inTurn = [held, onAll("0,185,0,1e20,500"), onAll("7,1,0,500")];
  assertClose(await degreeBy(inTurn), heldDegree(185, 1200));
  assert.equal((await written(inTurn)).warnings, []);
});

test("an include's FCTTIM and FCTTEM convert its temperatures", async () => {
  const by = (factors, ...cards) =>
    map({ "source.k": [square, cards, "*INCLUDE_TRANSFORM", "t.k", "0", "0", factors, "0"], "t.k": inKelvin }, MAP);
  const inKelvin = ["*INITIAL_TEMPERATURE_SET", "0,293.15", onAll("7,2"), curveCards(7, pairs(0, 150, 5000, 200))];
  const { text, summary } = await by("1,0.001,1,KtoC");
  const { initial, byNode } = writtenCurves(text);
  assertClose([initial.get(1), ...byNode.get(1).flat()], [20, 0, 26.85, 5, 126.85]);
  assert.equal(summary.warnings, []);
  assertClose(writtenCurves((await by("1,1,1,FtoC")).text).byNode.get(1)[1][1], (400 - 32) / 1.8, 1e-9);
});

test("a card or curve that the job does not need neither stops it nor draws a warning", async () => {
  const sound = [onAll("7,1"), curveCards(7, pairs(0, 185, 600, 185))];
  const needless = [
    ["*DEFINE_CURVE", "8,0,&scale", "0,1", "*DEFINE_CURVE", "9", "0,**********", "*BOUNDARY_TEMPERATURE_NODE"],
    ["77,8,1", "78,55,1", "79,0,&hot", "80,7,0,1"],
  ];
  assert.equal((await written([sound, needless])).warnings, []);
  assertClose(await degreeBy([sound, needless, "*INITIAL_TEMPERATURE_SET", "0,&cold"]), heldDegree(185, 600));
  await assertRefused(written([sound, "*INITIAL_TEMPERATURE_SET", "0,&cold"]), /source.k:\d+: .*cold/);
  await assertRefused(written([needless, onAll("8,1")]), /source.k:\d+: .*scale/);
  const target = [square, "*BOUNDARY_TEMPERATURE_SET", "66,0,&hot,1", "*INITIAL_TEMPERATURE_NODE", "1,hot"];
  assert.equal((await onto({ "target.k": target })).summary.warnings, []);
});

test("a stream that throws gives its scratch memory back", async () => {
  const mesh = grid({ along: 40, across: 40 });
  const rows = curveLines([...mesh.nodes.keys()], [0, 60, 30], () => 20);
  const [used, { reserve, release }] = [new Set(), Scratch.prototype];
  Scratch.prototype.reserve = function (bytes) {
    used.add(this);
    return reserve.call(this, bytes);
  };
  Scratch.prototype.release = function () {
    used.delete(this);
    release.call(this);
  };
  try {
    const job = map(
      { "source.k": [meshLines(mesh), sectionLines()], "t.csv": rows },
      HARDEN,
      "TemperatureFile = t.csv",
    );
    await assertRefused(job, /time runs backwards/);
  } finally {
    Object.assign(Scratch.prototype, { reserve, release });
  }
  assert.is(used.size, 0);
});

test.run();
