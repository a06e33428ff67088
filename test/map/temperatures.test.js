import * as assert from "uvu/assert";
import { columns, curveLines, grid, heldDegree, JMAK_LINE, meshLines, sectionLines } from "../support/decks.js";
import { assertRefused, assertWarns, map } from "../support/jobs.js";
import { assertClose, range } from "../support/numbers.js";
import { suite } from "../support/suite.js";
import { curveCards, writtenCurves } from "../support/temperature-cards.js";

const test = suite("temperatures");
const HARDEN = [JMAK_LINE, "Y_POS = &HISV#1"];
const TIMES = [0, 200, 450.5, 900, 1200];
const mesh = grid({ along: 3, across: 2 });
const nodeIds = [...mesh.nodes.keys()];
const deckOf = (shape) => [meshLines(shape), sectionLines()];
const plate = deckOf(mesh);
const celsiusAt = (id, time) => Number((20 + (150 + 2 * id) * (1 - Math.exp(-time / 150))).toFixed(4));
const oven = curveLines(nodeIds, TIMES, celsiusAt);
const degreesOf = ({ stress }) => Array.from(stress.values(), ({ points }) => points[0].histories[0]);
const harden = async (files, ...lines) => degreesOf(await map(files, HARDEN, lines));
const fromCsv = (csv, ...lines) => harden({ "source.k": plate, "oven.csv": csv }, "TemperatureFile = oven.csv", lines);

test("curves in the deck harden as those of a CSV file do, by each of their keywords", async () => {
  const expected = await fromCsv(oven);
  assert.ok(new Set(expected).size === 6 && expected.every((degree) => degree > 0.01 && degree < 0.99));
  const points = (id, change = (point) => point) => TIMES.map((time) => change([time, celsiusAt(id, time)]));
  const decks = [
    nodeIds.map((id) => [curveCards(id + 50, points(id)), "*BOUNDARY_TEMPERATURE_NODE", columns(10, id, id + 50, 1)]),
    nodeIds.map((id) => [
      curveCards(
        id,
        points(id, ([t, c]) => [t, (c - 20) / 4]),
      ),
      "*LOAD_THERMAL_VARIABLE_NODE",
      columns(10, id, 4, 20, id),
    ]),
    nodeIds.map((id) => [
      curveCards(
        id,
        points(id, ([t, c]) => [t / 2 - 3, c / 8 - 1]),
        2,
        4,
        3,
        1,
      ),
      ["*SET_NODE_LIST", id, id, "*BOUNDARY_TEMPERATURE_SET", columns(10, id, id, 2)],
    ]),
  ];
  for (const cards of decks) assertClose(await harden({ "source.k": [plate, cards] }), expected);
});

test("a constant in the deck lasts as long as its curves", async () => {
  const cards = [
    curveCards(1, [
      [0, 185],
      [600, 185],
    ]),
    "*BOUNDARY_TEMPERATURE_NODE",
    nodeIds.map((id) => (id === 1 ? "1,1,1" : `${id},0,185`)),
  ];
  assertClose(await harden({ "source.k": [plate, cards] }), Array(6).fill(heldDegree(185, 600)));
});

test("faults in a deck's temperatures are named", async () => {
  const all = ["*BOUNDARY_TEMPERATURE_NODE", nodeIds.map((id) => `${id},4,1`)];
  const refuse = (cards, message) => assertRefused(harden({ "source.k": [plate, cards] }), message);
  await refuse([], /holds no temperatures/);
  await refuse(all, /source.k:\d+: curve 4 is no \*DEFINE_CURVE/);
  await refuse(
    [
      all,
      curveCards(4, [
        [0, 20],
        [9, 30],
        [5, 40],
      ]),
    ],
    /time runs backwards, from 9 to 5/,
  );
  await refuse([all, curveCards(4, [[0, 20]]), curveCards(4, [[0, 30]])], /curve 4 is defined twice/);
  await refuse(
    [
      "*BOUNDARY_TEMPERATURE_NODE",
      "1,4,1",
      curveCards(4, [
        [0, 20],
        [1, 20],
      ]),
    ],
    /11 nodes .* no temperature curve/,
  );
});

test("kelvin and Fahrenheit give the same degree, and kelvin taken for Celsius draws a warning", async () => {
  const expected = await fromCsv(oven);
  const kelvin = curveLines(nodeIds, TIMES, (id, time) => celsiusAt(id, time) + 273.15);
  assertClose(await fromCsv(kelvin, "TemperatureUnit = K"), expected);
  assertClose(
    await fromCsv(
      curveLines(nodeIds, TIMES, (id, time) => 32 + 1.8 * celsiusAt(id, time)),
      "TemperatureUnit = F",
    ),
    expected,
  );
  assertWarns(
    (await map({ "source.k": plate, "k.csv": kelvin }, HARDEN, "TemperatureFile = k.csv")).summary,
    /look like kelvin/,
  );
});

const second = (id, time) => celsiusAt(id + 3, time) - 5;
const passFiles = { "a.k": plate, "b.k": plate, "a.csv": oven, "b.csv": curveLines(nodeIds, [0, 100, 700], second) };
const TWO_PASSES = [
  "SourceFile#1 = a.k",
  "SourceFile#2 = b.k",
  "TemperatureFile#1 = a.csv",
  "TemperatureFile#2 = b.csv",
];

test("two passes equal one joined curve, for either reading of Y0", async () => {
  const joined = curveLines(nodeIds, [...TIMES, 1200, 1300, 1900], (id, time, step) =>
    step < TIMES.length ? celsiusAt(id, time) : second(id, time - 1200),
  );
  for (const rule of ["CONTINUE", "SCALE"]) {
    const lines = ["JMAK_Parameter#1 = ALL;1.114e-4;59830;1.5;0.2;8.314", "Y_POS = &HISV#1", `JMAK_Y0 = ${rule}`];
    const expected = degreesOf(
      await map({ "source.k": plate, "oven.csv": joined }, lines, "TemperatureFile = oven.csv"),
    );
    assertClose(degreesOf(await map(passFiles, lines, TWO_PASSES)), expected);
    assertClose(degreesOf(await map(passFiles, lines, TWO_PASSES.toSpliced(1, 1))), expected);
  }
});

test("passes on different meshes add their reduced times at the target point", async () => {
  const fine = grid({ along: 6, across: 4, firstId: 100, place: (i, j) => [5 * i, 5 * j, 0] });
  const files = {
    ...passFiles,
    "b.k": deckOf(fine),
    "target.k": deckOf(grid({ along: 2, place: (i, j) => [14 * i + 1, 18 * j, 0] })),
    "a.csv": curveLines(nodeIds, [0, 300], () => 185),
    "b.csv": curveLines([...fine.nodes.keys()], [50, 450], (id) => (fine.nodes.get(id)[0] <= 15 ? 185 : -200)),
  };
  assertClose(await harden(files, TWO_PASSES), [heldDegree(185, 700), heldDegree(185, 300)]);
  const withY0 = await map(
    files,
    "JMAK_Parameter#1 = ALL;1.114e-4;59830;2;0.3;8.314",
    "Y_POS = &HISV#1",
    "JMAK_Y0 = SCALE",
    TWO_PASSES,
  );
  assertClose(degreesOf(withY0)[0], 0.3 + 0.7 * heldDegree(185, 700));
});

test("each target node gets the curve of the nearest source node, under ids clear of the target's", async () => {
  const target = grid({ along: 6, across: 4, firstId: 500, place: (i, j) => [4.9 * i, 4.9 * j, 0.1] });
  const files = {
    "source.k": plate,
    "oven.csv": oven,
    "target.k": [deckOf(target), curveCards(77, [[0, 1]]), "*DEFINE_TABLE", "90"],
  };
  const { text, summary } = await map(files, "TemperatureFile = oven.csv", "MapTemperature = YES");
  const { curves, byNode } = writtenCurves(text);
  assert.equal(summary.mapped, ["temperature"]);
  assert.equal(
    [...curves.keys()],
    range(12).map((k) => 91 + k),
  );
  for (const [id, [x, y]] of target.nodes) {
    const donor = 1 + 3 * Math.round(x / 10) + Math.round(y / 10);
    assert.equal(
      byNode.get(id),
      TIMES.map((time) => [time, celsiusAt(donor, time)]),
    );
  }
});

test("mapped curves, read back, give the hardening of the originals", async () => {
  for (const [files, lines] of [
    [{ "source.k": plate, "oven.csv": oven }, ["TemperatureFile = oven.csv"]],
    [passFiles, TWO_PASSES],
  ]) {
    const { text } = await map(files, lines, "MapTemperature = YES");
    assertClose(await harden({ "source.k": [sectionLines(), text] }), await harden(files, lines));
  }
});

test("&T changes what is written, and the hardening never sees it", async () => {
  const result = await map(
    { "source.k": plate, "oven.csv": oven },
    HARDEN,
    "TemperatureFile = oven.csv",
    "MapTemperature = YES",
    "&T = &T + 273.15",
    "&T = &T + &X",
  );
  assertClose(
    writtenCurves(result.text).byNode.get(5),
    TIMES.map((time) => [time, celsiusAt(5, time) + 283.15]),
  );
  assert.equal(degreesOf(result), await fromCsv(oven));
});

test("constants are written as initial temperatures", async () => {
  const cards = ["*INITIAL_TEMPERATURE_SET", "0,21.5", "*INITIAL_TEMPERATURE_NODE", "5,180"];
  const { byNode, curves } = writtenCurves(
    (await map({ "source.k": [plate, cards], "target.k": plate }, "MapTemperature = YES")).text,
  );
  assert.equal([curves.size, [...byNode]], [0, nodeIds.map((id) => [id, id === 5 ? 180 : 21.5])]);
});

test("nodes beyond the source's reach get no temperature", async () => {
  const far = grid({ firstId: 900, place: (i, j) => [500 + i, j, 0] });
  const { text, summary } = await map(
    { "source.k": plate, "oven.csv": oven, "target.k": [plate, meshLines(far)] },
    "TemperatureFile = oven.csv",
    "MapTemperature = YES",
  );
  assert.equal([summary.unmappedElements, [...writtenCurves(text).byNode.keys()]], [1, nodeIds]);
});

test.run();
