import { linkSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { runCommandFile } from "../../src/map/pipeline.ts";
import { disk } from "../../src/node/disk.ts";
import { heldDegree } from "../support/decks.js";
import { assertRefused, cli, folderWith } from "../support/jobs.js";
import { assertClose } from "../support/numbers.js";
import { parseDynain } from "../support/plain-dynain.js";
import { suite } from "../support/suite.js";

const test = suite("command line");

function example() {
  const folder = folderWith();
  assert.is(cli(["init"], folder).status, 0);
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const snapshot = () => readdirSync(folder).map((name) => [name, read(name)]);
  return { folder, read, snapshot, run: (...words) => cli(words, folder) };
}

test("the example runs, and its value checks by hand", () => {
  const { run, read } = example();
  const { status, stdout, stderr } = run("mapping.in");
  assert.equal([status, stderr], [0, ""]);
  assert.match(stdout, "792 of 792 in-plane points (100%)");
  const { stress } = parseDynain(read("result.dynain"));
  assertClose(stress.get(1001).points[0].histories[2], heldDegree(185, 1200));
  assert.match(read("mapping.in"), `= ${heldDegree(185, 1200).toFixed(5)}`);
  assert.ok(stress.get(1198).points[0].histories[2] < 0.6);
  for (const words of [/^meshferry \d/, /792 of 792/, /MoveSRC = 0 0 500/, /oven.csv/])
    assert.match(read("result.dynain.mapout"), words);
  assert.match(run("init").stderr, /exists already/);
});

test("the short cut past yargs changes nothing", () => {
  const { run, read } = example();
  const outcome = (...words) => {
    const { status, stdout, stderr } = run(...words);
    return [status, stderr, stdout.replace(/"seconds": \{[^}]*\}/, ""), read("result.dynain")];
  };
  const cases = [
    [0, "map", "mapping.in", "--threads", "1", "--set", "MapStrain=NO", "--set", "&EPS = 2*&EPS"],
    [0, "mapping.in"],
    [2, "map", "mapping.in", "--set", "SourcePID#1=99"],
    [0, "inspect", "crash.k"],
    [2, "inspect", "gone.k"],
  ];
  for (const [status, ...words] of cases) {
    const byYargs = outcome(...words, "--json=true");
    assert.is(byYargs[0], status);
    assert.equal(outcome(...words, "--json"), byYargs);
  }
});

test("--json, --quiet, --check and --set", () => {
  const { run, snapshot } = example();
  const before = snapshot();
  assert.match(run("map", "mapping.in", "--check").stdout, "not written");
  assert.equal(snapshot(), before);
  assert.is(run("map", "mapping.in", "--quiet").stdout, "");
  const { stdout, stderr } = run("map", "--set", "Search_Radius=0.02", "mapping.in", "--json");
  const summary = JSON.parse(stdout);
  assert.ok(summary.mappedPoints < summary.targetPoints && summary.seconds.read > 0);
  assert.equal([summary.transform[2], stderr], [[0, 0, 1, 500], `warning: ${summary.warnings[0]}\n`]);
});

test("inspect tells of a deck and of curves", () => {
  const { run } = example();
  assert.match(run("inspect", "crash.k").stdout, /10 +198 +4 x 3 +Panel/);
  const { nodes, steps, temperature } = JSON.parse(run("inspect", "oven.csv", "--json").stdout);
  assert.equal([nodes, steps, temperature], [416, 21, { min: 20, max: 185 }]);
});

test("bad input is exit 2 with one line, and the earlier result stays whole", () => {
  const { run, read, snapshot, folder } = example();
  run("mapping.in");
  writeFileSync(join(folder, "forming.dynain"), read("forming.dynain").replace("-9.061798E-01", "-9.06?798E-01"));
  const before = snapshot();
  const { status, stdout, stderr } = run("mapping.in");
  assert.equal([status, stdout], [2, ""]);
  assert.match(
    stderr,
    /^error: forming.dynain:1173: field 1 of \*INITIAL_STRESS_SHELL holds "-9.06\?798E-01", which is not a number\. Check .*\n$/,
  );
  assert.equal(snapshot(), before);
  for (const words of [["map"], ["gone.in"], ["map", "mapping.in", "--fast"], ["inspect", "."]])
    assert.is(run(...words).status, 2, words.join(" "));
});

test("a failure or a cancel in mid-write leaves the folder as it was", async () => {
  const { run, snapshot, folder } = example();
  run("mapping.in");
  const before = snapshot();
  const full = {
    ...disk,
    create: async (path) => ({ ...(await disk.create(path)), write: () => Promise.reject(new Error("no space left")) }),
  };
  await assertRefused(
    runCommandFile(join(folder, "mapping.in"), { files: full }),
    /result.dynain cannot be written: no space left/,
  );
  const cancel = new AbortController();
  const onProgress = ({ stage, fraction }) => stage === "write" && fraction > 0 && cancel.abort("stop");
  assert.is(
    await runCommandFile(join(folder, "mapping.in"), { files: disk, signal: cancel.signal, onProgress }).catch(String),
    "stop",
  );
  assert.equal(snapshot(), before);
});

test("a result that is an input is refused, also through a link or an include", async () => {
  const { folder, snapshot } = example();
  symlinkSync("crash.k", join(folder, "soft.k"));
  linkSync(join(folder, "oven.csv"), join(folder, "hard.k"));
  writeFileSync(join(folder, "main.k"), "*INCLUDE\ncrash.k\n");
  const before = snapshot();
  for (const name of ["crash.k", "soft.k", "hard.k", "mapping.in", "./forming.dynain", "new/../forming.dynain"]) {
    const overrides = ["TargetFile=main.k", `MappingResult=${name}`];
    await assertRefused(
      runCommandFile(join(folder, "mapping.in"), { files: disk, overrides }),
      /would overwrite the input file/,
    );
  }
  assert.equal(snapshot(), before);
});

test.run();
