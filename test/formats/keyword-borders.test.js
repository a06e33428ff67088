import * as assert from "uvu/assert";
import { columns, grid, meshLines, sectionLines } from "../support/decks.js";
import { assertRefused, assertWarns, map } from "../support/jobs.js";
import { range, seeded } from "../support/numbers.js";
import { plate, read, rowsOf } from "../support/read-deck.js";
import { suite } from "../support/suite.js";

const test = suite("keyword field borders");

const STRESS = "*INITIAL_STRESS_SHELL";
const inCards = (width, values, perCard = 5) =>
  range(Math.ceil(values.length / perCard)).map((k) => columns(width, ...values.slice(perCard * k, perCard * (k + 1))));

test("cards with LARGE that are 20 wide give the numbers on them", async () => {
  const point = (t) => inCards(20, [t, 101.5, 20.25, "0.0", 3.5, "0.0", "0.0", 0.125]);
  const forming = [plate, STRESS, columns(10, 1, 1, 2, 0, 0, 1), point(-0.57735), point(0.57735)];
  const files = { "source.k": forming, "target.k": [plate, sectionLines({ layers: 2 })] };
  const { stress, summary } = await map(files, "MapStress = YES");
  for (const { tensor, eps } of stress.get(1).points)
    assert.equal([...tensor, eps], [101.5, 20.25, 0, 3.5, 0, 0, 0.125]);
  assert.equal(summary.warnings, []);
});

test("records 16 and 20 wide may alternate, with numbers of any length", async () => {
  const random = seeded(15);
  const number = (width) => {
    const digits = Math.floor(random() * (width - 6));
    return random() < 0.3 ? "0.0" : (1998 * random() - 999).toFixed(digits + 2).slice(0, width);
  };
  const records = range(300).map((k) => {
    const width = random() < 0.5 ? 16 : 20;
    const [stress, histories, strain] = [7, k % 8, 6].map((count) => range(count).map(() => number(width)));
    return { width, stress: ["-1.0", ...stress], histories, strain: [...strain, "0.5"] };
  });
  const deck = await read([
    meshLines(grid({ along: records.length })),
    STRESS,
    records.map(({ width, stress, histories }, k) => [
      columns(10, k + 1, 1, 1, histories.length, 0, 1),
      "$#                 t",
      inCards(width, stress),
      inCards(width, histories),
    ]),
    "*INITIAL_STRAIN_SHELL",
    records.map(({ width, strain }, k) => [columns(10, k + 1, 1, 1, 1), inCards(width, strain)]),
  ]);
  for (const [k, { stress, histories, strain }] of records.entries()) {
    assert.equal(rowsOf(deck.stress, k), [[...stress, ...histories].map(Number)]);
    assert.equal(rowsOf(deck.strain, k), [strain.map(Number)]);
  }
  assert.equal(deck.warnings, []);
});

test("full fields of 16 columns are read as such, though 20 columns would also make numbers of them", async () => {
  const row = ["1", "208.118363600224", "227.301641163387", "1.62813697948528", "74.2657608801093", "0", "0", "0.5"];
  const { stress } = await read([plate, STRESS, columns(10, 1, 1, 1, 0, 0, 1), inCards(16, row), "*END"]);
  assert.equal(rowsOf(stress), [row.map(Number)]);
});

test("a number over a field's border is refused in any card", async () => {
  const over = (text, field, line) => new RegExp(`main.k:${line}: "${text}" runs over the end of field ${field} `);
  const cases = [
    [["*NODE", `${columns(8, 1)}${columns(18, "101.5")}`], over("101.5", "X", 2)],
    [[plate, "*ELEMENT_SHELL", "       2       11      2       3       4"], over("11", "PID", 9)],
    [[plate, "*ELEMENT_SHELL_THICKNESS", columns(8, 2, 1, 1, 2, 3, 4), columns(18, 1.25)], over("1.25", "THIC1", 10)],
    [[plate, STRESS, columns(10, 1, 1, 1), columns(10, 0, 0, 0) + columns(12, 101.5)], over("101.5", 4, 10)],
    [[plate, STRESS, columns(10, 1, 1, 1), columns(10, 0) + columns(12, "2.0-3")], over("2.0-3", 2, 10)],
    // The field after the last one is not read, and must not take the exponent with it.
    [[plate, STRESS, columns(10, 1, 1, 1, 1), "0", columns(14, "1.25E-03")], over("1.25E-03", 1, 11)],
  ];
  for (const [deck, message] of cases) await assertRefused(read([deck, "*END"]), message);
  const section = ["*PART", "", "1,1", "*SECTION_SHELL", "1", columns(12, 1.25), plate];
  await assertRefused(map({ "source.k": section }, "MapThickness = YES"), /source.k:6: "1.25" runs over/);
});

test("the fast readers refuse it too, once they know the shapes of both pieces", async () => {
  for (const inFirst of range(7).map((k) => k + 1)) {
    const [head, tail] = ["1234.567".slice(0, inFirst).padStart(16), "1234.567".slice(inFirst).padEnd(16)];
    const lines = [`${head}${" ".repeat(16)}${tail}`, `${head}${" ".repeat(16)}${tail}`, `${head}${tail}${head}`];
    const nodes = lines.map((line, k) => columns(8, k + 1) + line);
    await assertRefused(read(["*NODE", nodes, "9", "*END"]), /main.k:4: "1234.567" runs over/);
  }
});

test("values that touch are two values where a field is full, or a real follows an id", async () => {
  const left = (width, ...values) => values.map((value) => String(value).padEnd(width)).join("");
  const nodes = [
    `       1${"1234567890123.25"}${"-1.000000000E-03"}${"2500000000000000"}`,
    `       2${left(16, "10.5", "-2.5", "0.25")}`,
    `       3${columns(16, "1.5")}${left(16, "2.5", "7")}`,
    `       4${left(16, "0.12345678901234", "0.5", "-7")}`,
  ];
  const { deck, warnings } = await read(["*NODE", nodes, "*END"]);
  const expected = [1234567890123.25, -1e-3, 25e14, 10.5, -2.5, 0.25, 1.5, 2.5, 7, 0.12345678901234, 0.5, -7];
  assert.equal([...deck.nodes.xyz.view()], expected);
  assert.equal(warnings, []);
  const labelled = await read([plate, "*PART", "", "         1E2", "*SECTION_SHELL", "E2,16", "1.5"]);
  assert.is(labelled.parts.get(1).planePoints, 4);
});

test("a full field before a short one, on a card that is all flush left, is read by its columns with a warning", async () => {
  const result = await read([plate, "123456781       1       2       3       4", "*END"]);
  assert.equal([...result.mesh.elementIds], [1, 12345678]);
  assertWarns(result, /main.k:8: "123456781" runs over .* read as two values/);
});

test.run();
