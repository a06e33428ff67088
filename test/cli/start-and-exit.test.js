import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { writeDeck } from "../../bench/synthetic.js";
import { exampleFiles } from "../../src/map/example/files.ts";
import { CLI, folderWith } from "../support/jobs.js";
import { ROOT, suite } from "../support/suite.js";

const test = suite("start and exit");
const withShell = test.needing(process.platform !== "win32", "a POSIX shell");

withShell("a slow pipe gets the whole summary, after a warning has made it non-blocking", () => {
  const cwd = folderWith({
    "job.in": ["SourceFile = a.k", "TargetFile = b.k", "MappingResult = c.k", "MapStress = YES", "Search_Radius = 9"],
  });
  writeDeck(join(cwd, "a.k"), 400, 3.2, { stresses: true });
  writeDeck(join(cwd, "b.k"), 900, 4.1, { parts: 400 });
  // The reader waits for the log, which is the job's last file, and a little longer.
  const reader = "for _ in $(seq 200); do [ -e c.k.mapout ] || sleep 0.1; done; sleep 0.3; cat";
  const script = `"$0" "$1" map job.in --json 2>&1 | (${reader})`;
  const { stdout } = spawnSync("sh", ["-c", script, process.execPath, CLI], { cwd, encoding: "utf8" });
  assert.match(stdout, /^warning: /);
  assert.ok(stdout.length > 2 * 65536, `only ${stdout.length} bytes`);
  assert.is(JSON.parse(stdout.slice(stdout.indexOf("\n{"))).parts.length, 400);
});

test("the package holds no bytecode, which another release of Node could misread", () => {
  const files = readdirSync(join(ROOT, "dist"), { recursive: true }).filter((name) => /\.\w+$/.test(name));
  assert.equal(
    files.filter((name) => !/\.(js|d\.ts|html)$/.test(name)),
    [],
  );
  for (const name of files) assert.not.match(readFileSync(join(ROOT, "dist", name), "latin1"), "cachedData", name);
});

test("a plain map and a plain inspect need only their own bundles, and not yargs", () => {
  const cwd = folderWith({ ...exampleFiles(), "package.json": '{ "type": "module" }' });
  for (const name of readdirSync(join(ROOT, "dist")).filter((name) => /^(cli|map|inspect)\b/.test(name)))
    cpSync(join(ROOT, "dist", name), join(cwd, "dist", name));
  const statusOf = (...words) => spawnSync(process.execPath, ["dist/cli.js", ...words], { cwd }).status;
  assert.equal([statusOf("map", "mapping.in"), statusOf("inspect", "crash.k"), statusOf("--help")], [0, 0, 1]);
});

test.run();
