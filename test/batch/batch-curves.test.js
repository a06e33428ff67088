import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { availableMemory } from "../../src/batch/available-memory.ts";
import { batch } from "../support/batches.js";
import { curveLines, grid, meshLines, sectionLines } from "../support/decks.js";
import { folderWith } from "../support/jobs.js";
import { suite } from "../support/suite.js";

const test = suite("batch curves and memory");

const panels = [1, 2].map((part) => grid({ part, firstId: 10 * part, place: (i, j) => [100 * part + i, j, 0] }));
const deck = [panels.map(meshLines), sectionLines(), sectionLines({ part: 2 }), "*DEFINE_TABLE", "10"];
const job = (name, part, ...more) => [
  ["SourceFile = oven.k", "TemperatureFile = oven.csv", "MapTemperature = YES", `MappingResult = ${name}.k`],
  [`SourcePID#1 = ${part}`, `TargetPID#1 = ${part}`, more],
];
const CAR = "TargetFile = car.k";
const study = (jobs) =>
  folderWith({
    ...Object.fromEntries(["oven.k", "car.k", "van.k"].map((name) => [name, deck])),
    "oven.csv": curveLines(
      panels.flatMap(({ nodes }) => [...nodes.keys()]),
      [0, 60],
      (id) => id,
    ),
    ...jobs,
  });
const warningsOf = ({ jobs }) => jobs.map(({ warnings }) => warnings.join());

test("jobs on other parts of one target are warned of their curve ids, also on resume and in the status", () => {
  const folder = study({
    a: job("a", 1, CAR),
    b: job("b", 2, "TargetFile = ./car.k", "FirstCurveId = 14"),
    c: job("c", 2, CAR, "FirstCurveId = 15"),
    d: job("d", 2, "TargetFile = van.k"),
  });
  const first = batch(folder, "a", "b", "c", "d");
  const [a, b, ...others] = warningsOf(first);
  assert.match(a, /\(ids 11 to 14\) share ids with those of b, .*FirstCurveId of its own, with room for 4 curves/);
  assert.match(b, /\(ids 14 to 17\) share ids with those of a, /);
  assert.equal([first.status, others, "curves" in first.jobs[0]], [0, ["", ""], false]);
  assert.match(first.stderr, /warning: a: its temperature curves/);
  const resumed = batch(folder, "--resume", "a", "b", "c", "d");
  assert.equal([resumed.statuses[0], warningsOf(resumed)], ["unchanged", warningsOf(first)]);
  assert.equal(warningsOf(batch(folder, "--status")), warningsOf(first));
});

test("records that do not tell their curves still open", () => {
  const folder = study({ a: job("a", 1, CAR) });
  batch(folder, "--state", "s", "a");
  const file = join(folder, "s/jobs", readdirSync(join(folder, "s/jobs"))[0]);
  const record = JSON.parse(readFileSync(file, "utf8"));
  assert.equal([record.format, record.outcome.curves.first], [1, 11]);
  writeFileSync(file, JSON.stringify({ ...record, outcome: { ...record.outcome, curves: undefined } }));
  assert.equal(batch(folder, "--state", "s", "--resume", "a").statuses, ["unchanged"]);
});

const GB = 2 ** 30;
const gigabytesOn = (host, files = {}) =>
  Math.round(
    availableMemory({
      platform: "linux",
      free: 40 * GB,
      total: 64 * GB,
      limit: 0,
      textOf: (path) => files[path] ?? "",
      ...host,
    }) /
      (0.8 * GB),
  );

test("on macOS the caches count as available", () => {
  const counts = { free: 65_536, active: 500_000, inactive: 327_680, speculative: 65_536, purgeable: 65_536 };
  const lines = Object.entries(counts).map(([name, pages]) => `Pages ${name}:     ${pages}.`);
  const text = ["Mach Virtual Memory Statistics: (page size of 16384 bytes)", ...lines].join("\n");
  const mac = { platform: "darwin", free: GB / 10, total: 32 * GB };
  assert.equal(
    [text, ""].map((told) => gigabytesOn({ ...mac, vmStat: () => told })),
    [8, 16],
  );
});

test("a cgroup's limit counts, less what its processes hold, but not less its caches", () => {
  const newer = {
    "/proc/self/cgroup": "0::/job\n",
    "/sys/fs/cgroup/job/memory.stat": `anon ${3 * GB}\nfile ${4 * GB}\nanon_thp ${GB}\n`,
  };
  const older = {
    "/proc/self/cgroup": "4:memory:/docker/1\n0::/\n",
    "/sys/fs/cgroup/memory/memory.stat": `total_cache ${GB}\ntotal_rss ${2 * GB}\n`,
  };
  assert.equal(
    [newer, older, {}].map((files) => gigabytesOn({ limit: 8 * GB }, files)),
    [5, 6, 8],
  );
  assert.equal(
    [0, 2 ** 64, 60 * GB].map((limit) => gigabytesOn({ limit }, newer)),
    [40, 40, 40],
  );
});

test.run();
