import { spawnSync } from "node:child_process";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { folderWith } from "../support/jobs.js";
import { ROOT, suite } from "../support/suite.js";

const test = suite("import check");

/** The faults of a tree, in which each file is given by its lines. */
function faultsOf(files) {
  const folder = folderWith(files);
  const { status, stderr } = spawnSync(process.execPath, [join(ROOT, "scripts/check-imports.js"), folder]);
  const faults = String(stderr).replaceAll(`${folder}/`, "").split("\n").filter(Boolean);
  assert.is(status, faults.length > 0 ? 1 : 0);
  return faults;
}

const uses = (...paths) => paths.map((path) => `import { x } from "${path}";`);

test("a tree that keeps the rules passes, also where two ways lead to one file", () => {
  const tree = {
    "base/a.ts": [],
    "formats/csv/reader.ts": uses("../../base/a.ts", "../format.ts"),
    "formats/vtu/write.ts": [],
    "formats/format.ts": uses("../base/a.ts"),
    "formats/table.ts": [...uses("./format.ts"), 'await import("./csv/reader.ts");'],
    "map/report/write-views.ts": uses("../../formats/vtu/write.ts", "../../formats/table.ts"),
    "batch/run.ts": uses("node:fs", "../map/report/write-views.ts", "yargs"),
  };
  assert.equal(faultsOf(tree), []);
});

test("a circle is found, through type imports, re-exports and dynamic imports too", () => {
  const tree = {
    "map/a.ts": ["import type {", "  B,", '} from "./b.ts";'],
    "map/b.ts": ['export { c } from "./deep/c.ts";'],
    "map/deep/c.ts": ["await import(", '  "../a.ts"', ");"],
    "map/user.ts": uses("./a.ts"),
    "model/self.ts": ['import "./self.ts";'],
  };
  assert.equal(faultsOf(tree), [
    "map/a.ts: imports form a circle: map/a.ts -> map/b.ts -> map/deep/c.ts -> map/a.ts",
    "model/self.ts: imports form a circle: model/self.ts -> model/self.ts",
  ]);
});

test("imports up the layers, across a layer and between commands are reported", () => {
  const tree = {
    "fatigue/a.ts": uses("../map/job.ts"),
    "io/a.ts": uses("../map/job.ts"),
    "map/job.ts": uses("node:fs"),
    "report/a.ts": uses("../viewer/a.ts"),
    "steps/a.ts": uses("../map/job.ts"),
    "viewer/a.ts": [],
  };
  assert.equal(faultsOf(tree), [
    "fatigue/a.ts: ../map/job.ts: no command imports another",
    "io/a.ts: ../map/job.ts: imports point down the layers",
    "map/job.ts: node:fs: only node/, batch/, match/, cli/ import node:*",
    "report/a.ts: ../viewer/a.ts: imports point down the layers",
    "steps/a.ts: its folder has no layer in scripts/check-imports.js",
  ]);
});

test("a format's folder is closed to all but the table, and an exception opens only the formats that it names", () => {
  const tree = {
    "formats/csv/a.ts": uses("../keyword/deck.ts"),
    "formats/keyword/deck.ts": [],
    "formats/open.ts": uses("./keyword/deck.ts"),
    "map/read/a.ts": ['import type { Deck } from "../../formats/keyword/deck.ts";'],
    "map/report/write-views.ts": uses("../../formats/keyword/deck.ts"),
  };
  const closed = "keyword/deck.ts: a format is reached through formats/table.ts";
  assert.equal(faultsOf(tree), [
    "formats/csv/a.ts: ../keyword/deck.ts: no format imports another",
    `formats/open.ts: ./${closed}`,
    `map/read/a.ts: ../../formats/${closed}`,
    `map/report/write-views.ts: ../../formats/${closed}`,
  ]);
});

test.run();
