import { join } from "node:path";
import fc from "fast-check";
import * as assert from "uvu/assert";
import { withGaps } from "../../src/formats/csv/fixed-columns.ts";
import { inspectFile } from "../../src/inspect/inspect.ts";
import { readTemperatures } from "../../src/library/read-temperatures.ts";
import { disk } from "../../src/node/disk.ts";
import { columns, grid, heldDegree, JMAK_LINE, meshLines, sectionLines } from "../support/decks.js";
import { assertRefused, assertWarns, folderWith, map } from "../support/jobs.js";
import { assertClose } from "../support/numbers.js";
import { suite } from "../support/suite.js";

const test = suite("table headers");
const saved = (text) => join(folderWith({ "t.csv": text.split(" / ") }), "t.csv");

/** Node ids, times and temperatures in a row. */
async function numbersIn(text, options) {
  const { tables, warnings } = await readTemperatures(saved(text), options);
  assert.equal(warnings, [], text);
  return tables.flatMap(({ nodeIds, times, celsius }) => [...nodeIds, ...times, ...celsius]);
}
const EXPECTED = [7, 0, 600, 20, 180];

test("numbers that count steps are no times, and TimePerStep makes times of them", async () => {
  const tables = [
    ...["Step ", "step_", "State ", "Increment ", "Frame", "Time step ", "Schritt "].map(
      (word) => `node,${word}0,${word}10 / 7,20,180`,
    ),
    "node\\step,0,10 / 7,20,180",
    ...["step", "Time step", "TimeStep", "Increment no."].flatMap((word) => [
      `${word},7 / 0,20 / 10,180`,
      `node,${word},temperature / 7,0,20 / 7,10,180`,
    ]),
  ];
  for (const text of tables) {
    await assertRefused(numbersIn(text), /t.csv:1: .* count steps, and are no times.*TimePerStep/);
    assert.equal(await numbersIn(text, { timePerStep: 60 }), EXPECTED, text);
  }
  await assertRefused(numbersIn("node,T1,T2,T3 / 7,20,20,20"), /"T1", "T2", "T3" count steps/);
  assertWarns(await inspectFile(saved(tables[0]), disk), /a job needs TimePerStep/);
  const files = {
    "source.k": [meshLines(grid()), sectionLines()],
    "t.csv": ["node,Step 0,Step 20", [1, 2, 3, 4].map((id) => `${id},180,180`)],
  };
  const { stress } = await map(files, JMAK_LINE, "Y_POS = &HISV#1", "TemperatureFile = t.csv", "TimePerStep = 60");
  assertClose(stress.get(1).points[0].histories[0], heldDegree(180, 1200));
});

test("real times beside or under the name of a step stay times", async () => {
  const tables = [
    "step,time,7 / 1,0,20 / 2,600,180",
    "TimeStep,Time,7 / 1,0,20 / 2,600,180",
    "Time step [s],7 / 0,20 / 600,180",
    "Step time,7 / 0,20 / 600,180",
    "Time step,Time,node,temperature / 1,0,7,20 / 2,600,7,180",
  ];
  for (const text of tables) assert.equal(await numbersIn(text), EXPECTED, text);
  assert.equal(await numbersIn("Time step,7 / 0,20 / 0.5,180"), [7, 0, 0.5, 20, 180]);
  assertWarns(await readTemperatures(saved(tables[0]), { timePerStep: 2 }), /TimePerStep has no effect/);
});

test("other columns may have digits in their names, and the first may be empty", async () => {
  const tables = [
    '"Time","NodeId","Temperature","Points:0","Points:1","Points:2" / 0,7,20,1,2,3 / 600,7,180,1,2,3',
    "Points_0,Node Label,HFL1,Time,NT11 / 1,7,2,0,20 / 1,7,2,600,180",
    "NodeId,Points:0,Points:1,Points:2,0,600 / 7,1,2,3,20,180",
    "node,X1,X2,X3,t=0,t=600 / 7,1,2,3,20,180",
    ",Oven 2 /  / ,Time,NodeId,Temperature,x1 / ,0,7,20,1 / ,600,7,180,1",
    ",,,,,node,0,600 / ,,,,,7,20,180",
    ";time;7 / ;0;20 / ;600;180",
  ];
  for (const text of tables) assert.equal(await numbersIn(text), EXPECTED, text);
  for (const word of ["Point", "Position"])
    assert.equal(await numbersIn(`time,${word} 1,${word} 2 / 0,20,21`), [1, 2, 0, 20, 21]);
  await assertRefused(numbersIn("node,Flux 1,10,600 / 7,1,20,180"), /"Flux 1" is not named like the times/);
  await assertRefused(numbersIn("id,time,T oven,T7 / 1,0,190,20"), /"T oven" is no node id/);
});

test("a table with coordinates in place of node ids is refused as such", async () => {
  for (const heading of [
    "% Nodes,4 / % x,y,z,T (degC) @ t=0",
    "Points:0,Points:1,Time,Temperature",
    "time,x [mm],y [mm],T",
  ])
    await assertRefused(
      numbersIn(`${heading} / 0,0,0,180`),
      /t.csv:\d: this table has coordinates, but no column of node ids/,
    );
});

const withValues = (files, ...lines) =>
  map(
    { "source.k": [meshLines(grid({ along: 2 })), sectionLines()], ...files },
    Object.keys(files).map((name, at) => `AddEleHISVFile#${at + 1} = ${name}`),
    lines,
  );
const firstHistories = ({ stress }) => Array.from(stress.values(), ({ points }) => points[0].histories[0]);

test("an element's values may touch its id, and may stand behind an empty column", async () => {
  const read = async (...rows) => firstHistories(await withValues({ v: rows }, "&HISV#1 = &ADDELE_HISV#1"));
  assert.equal(await read("         10.12345678", "         2-2.345E-03"), [0.12345678, -2.345e-3]);
  assert.equal(await read("$ id value", "         1       0.5", "         21234567890"), [0.5, 1234567890]);
  assert.equal(await read(",id,value", ",1,0.5", ",2,7"), [0.5, 7]);
  await assertRefused(read("         1  0.5", "         25"), /v:2: this row has 1 value/);
});

test("rows in fields ten wide split into those fields, and rows with blanks at their blanks", () => {
  const value = fc
    .double({ min: -1e5, max: 1e5, noNaN: true })
    .chain((each) => fc.constantFrom(each.toFixed(2), each.toExponential(1), each.toFixed(9).slice(0, 10)));
  const property = fc.property(
    fc.integer({ min: 1, max: 2 ** 31 - 1 }),
    fc.array(value, { minLength: 1, maxLength: 3 }),
    fc.integer({ min: 0, max: 14 }),
    (id, values, width) => {
      const fields = [String(id), ...values];
      assert.equal(
        withGaps(columns(10, ...fields))
          .trim()
          .split(/ +/),
        fields,
      );
      assert.equal(
        withGaps(fields.map((each) => each.padStart(width)).join(" "))
          .trim()
          .split(/ +/),
        fields,
      );
    },
  );
  fc.assert(property, { seed: 15, numRuns: 2000 });
});

test("a warning tells where &ADDELE_HISV#i is not the value of file i", async () => {
  const files = { a: ["1 0.25 0.5", "2 0.25 0.5"], b: ["1 70", "2 70"] };
  assertWarns(
    (await withValues(files, "&HISV#1 = &ADDELE_HISV#2")).summary,
    /#2 is value 2 of .*a, .*in Envyo .*b, which is &ADDELE_HISV#3 here/,
  );
  const clear = await withValues(files, "&HISV#1 = &ADDELE_HISV#1 + &ADDELE_HISV#3");
  assert.equal([firstHistories(clear), clear.summary.warnings], [[70.25, 70.25], []]);
});

test.run();
