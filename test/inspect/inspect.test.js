import { join } from "node:path";
import * as assert from "uvu/assert";
import { inspectFile, inspectVariable } from "../../src/inspect/inspect.ts";
import { disk } from "../../src/node/disk.ts";
import { curveLines } from "../support/decks.js";
import { assertRefused, cli, folderWith } from "../support/jobs.js";
import { range } from "../support/numbers.js";
import { DECK } from "../support/oven-history.js";
import { suite } from "../support/suite.js";

const test = suite("inspect");

test("a node's curve is a variable of a CSV file, in every layout", async () => {
  const layouts = {
    "a column per node": ["time,4,9", "0,20,21", "60,150,151.5"],
    "a row per node": ["node,0,60", "4,20,150", "9,21,151.5"],
    "a row per sample": ["node,time,temperature", "9,0,21", "4,0,20", "4,60,150", "9,60,151.5"],
  };
  const folder = folderWith(layouts);
  for (const layout of Object.keys(layouts)) {
    const file = join(folder, layout);
    const extent = { nodes: 2, steps: 2, time: { min: 0, max: 60 }, temperature: { min: 20, max: 151.5 } };
    assert.equal(await inspectFile(file, disk), { format: "CSV", layout, ...extent, warnings: [] });
    assert.equal(await inspectVariable(file, "9", disk), { values: [21, 151.5], times: [0, 60] });
    await assertRefused(inspectVariable(file, "5", disk), /no variable "5"/);
  }
  assert.is(
    cli(["inspect", "a row per node", "--variable", "9"], folder).stdout,
    "Time  Temperature\n0     21\n60    151.5\n",
  );
});

test("a CSV file is recognised under a header of any length", async () => {
  const folder = folderWith({
    wide: curveLines(
      range(20_000).map((node) => node + 1),
      [0, 1],
      () => 20,
    ),
  });
  assert.is((await inspectFile(join(folder, "wide"), disk)).nodes, 20_000);
});

test("--variable on a deck, twice or without a path is exit 2", () => {
  const folder = folderWith({ "a.k": DECK });
  for (const words of [["--variable", "x"], ["--variable", "x", "--variable", "y"], ["--variable"]])
    assert.is(cli(["inspect", "a.k", ...words], folder).status, 2, words.join(" "));
});

test.run();
