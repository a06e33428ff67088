import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import * as assert from "uvu/assert";
import { inspectFile, inspectVariable } from "../../src/inspect/inspect.ts";
import { readTemperatures } from "../../src/library/read-temperatures.ts";
import { disk } from "../../src/node/disk.ts";
import { recognise } from "../../src/web/worker/survey.ts";
import { assertRefused, folderWith, map } from "../support/jobs.js";
import { range } from "../support/numbers.js";
import { assertHardened, celsiusAt, DECK, hardenBy, NODE_IDS, TIMES } from "../support/oven-history.js";
import { DATA, suite } from "../support/suite.js";
import { tprintLines } from "../support/temperature-cards.js";

const test = suite("text tprint");
const TEXT = `${tprintLines(NODE_IDS, TIMES, celsiusAt).join("\n")}\n`;
const saved = (content) => join(folderWith({ tprint: content }), "tprint");
const tableIn = async (path, options) => (await readTemperatures(path, options)).tables[0];
const REAL = join(DATA, "binary/plate_heating_R14");

test("a tprint hardens as its curves do, also packed, with other line ends, or with thick thermal shells", async () => {
  const thick = TEXT.replace(
    /^\*TEMPERATURE_NODE.*\n.*/gm,
    "    node temperature    t-bottom       t-top      x-flux      y-flux      z-flux",
  );
  for (const tprint of [TEXT, gzipSync(TEXT), TEXT.replaceAll("\n", "\r\n"), thick]) {
    const result = await hardenBy({ tprint }, "TemperatureFileFormat = TPRINT");
    assertHardened(result);
    assert.equal(result.summary.warnings, []);
  }
});

test("inspect and the page know it, and it is no source", async () => {
  const { format, nodes, steps, time } = await inspectFile(saved(TEXT), disk);
  assert.equal([format, nodes, steps, time], ["TPRINT", 12, 12, { min: 0, max: 960 }]);
  const values = TIMES.map((_, step) => celsiusAt(105, step));
  assert.equal(await inspectVariable(saved(TEXT), "105", disk), { values, times: TIMES });
  const [facts] = await recognise({ files: new Map([["tprint", new Blob([TEXT])]]), paths: ["tprint"] });
  assert.equal([facts.format, facts.roles], ["TPRINT", ["temperatures"]]);
  await assertRefused(map({ "source.k": TEXT }, "MapTemperature = YES"), /is TPRINT, .*Name it as TemperatureFile/);
});

test("a table longer than the window is read whole", async () => {
  const ids = range(15_000).map((node) => 99_999_999 - 7 * node);
  const valueAt = (id, step) => ((id % 1000) - 200 + step) / 8;
  const { nodeIds, celsius } = await tableIn(saved(tprintLines(ids, [0, 1], valueAt)));
  assert.equal([...nodeIds], ids.toReversed());
  assert.equal(
    [...celsius],
    [0, 1].flatMap((step) => ids.toReversed().map((id) => valueAt(id, step))),
  );
});

test("a file that is cut off anywhere is refused, or gives its first states unchanged", async () => {
  const whole = [...(await tableIn(saved(TEXT))).celsius];
  const isSound = fc.asyncProperty(fc.integer({ min: 400, max: 4000 }), async (length) => {
    const read = await tableIn(saved(TEXT.slice(0, length))).catch((error) => error);
    if (read instanceof Error) return assert.match(read.message, /Copy the file again once the run has ended/);
    assert.equal([read.nodeIds.length, ...read.celsius], [12, ...whole.slice(0, read.celsius.length)]);
  });
  await fc.assert(isSound, { seed: 15, numRuns: 150 });
});

test("a fault in a row or a time is named with its line", async () => {
  const refuse = (from, to, message) => assertRefused(hardenBy({ tprint: TEXT.replace(from, to) }), message);
  for (const field of ["************", "         NaN", "            "])
    await refuse(/(?<=^ {5}104) {4}20\.00000/m, field, /tprint:\d+: "104.*" is no node id with a temperature/);
  await refuse(/^ {5}104/m, "********", /is no node id with a temperature/);
  await refuse("3.0000E+01", "**********", /tprint:\d+: "\*+" is no time/);
  await refuse(/^ {5}104 {4}63.*\n/m, "", /the state in line \d+ lacks 1 node of the first state: 104/);
  await refuse(/^ +time = {2}3.0000E\+01.*/m, "", /no time stands before this table/);
});

test.withData("a solver's text tprint agrees with its binout", async () => {
  const table = await tableIn(`${REAL}.tprint.gz`, { unit: "K" });
  assert.is(table.nodeIds.length, 20_276);
  assert.equal(table, await tableIn(`${REAL}.binout`, { unit: "K" }));
});

test.withData(
  "our binary tprint has the variables of a solver's, but for those of contacts and boundaries",
  async () => {
    const namesIn = async (path) =>
      (await inspectFile(path, disk)).variables
        .flatMap((each) => /^\/tprint\/d000001\/(.*)/.exec(each.path)?.[1] ?? [])
        .sort();
    const lines = ["TemperatureFile = tprint", "MapTemperature = YES", "ResultFileFormat = LSDA"];
    const { folder } = await map({ "source.k": DECK, tprint: TEXT }, lines);
    const theirs = (await namesIn(`${REAL}.binout`)).filter(
      (name) => !/3d(dt)?$|^(avtmpc|idssci|sumc(dt)?)$/.test(name) || name === "nsl3d",
    );
    assert.equal(await namesIn(join(folder, "result.k")), theirs);
  },
);

test.run();
