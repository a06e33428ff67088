import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { exampleFiles } from "../../src/map/example/files.ts";
import { runCommandFile } from "../../src/map/pipeline.ts";
import { disk } from "../../src/node/disk.ts";
import { CLI, cli, folderWith } from "../support/jobs.js";
import { ROOT, suite } from "../support/suite.js";

const test = suite("faults in writing");
const onLinux = test.needing(process.platform === "linux", "Linux");
/** Makes root heed permissions. */
const UNPRIVILEGED = process.getuid?.() === 0 ? "setpriv --bounding-set=-dac_override" : "";
const OUTPUTS = ["VtuFile = r.vtu", "ReportFile = r.html", "WriteTransformedMesh = YES"];

/** The example with a result of an earlier run, which any new one differs from. */
function afterOneRun() {
  const files = exampleFiles();
  const folder = folderWith({ ...files, "mapping.in": [files["mapping.in"], OUTPUTS] });
  assert.is(cli(["map", "mapping.in", "--set", "&EPS = 0"], folder).status, 0);
  const snapshot = () =>
    Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "latin1")]));
  const shell = (script) =>
    spawnSync("bash", ["--norc", "-c", script.replace("meshferry", '"$0" "$1"'), process.execPath, CLI], {
      cwd: folder,
      encoding: "utf8",
    });
  return { folder, snapshot, shell, before: snapshot() };
}

onLinux("room that runs out in any of the outputs leaves all of them as they were", () => {
  const { snapshot, shell, before } = afterOneRun();
  const named = new Set();
  for (const output of ["result.dynain", "r.vtu", "r.html"]) {
    const { status, stderr } = shell(
      `ulimit -f ${Math.floor(before[output].length / 1024) - 8}; meshferry map mapping.in`,
    );
    assert.is(status, 2, stderr);
    named.add(/^error: mapping.in:\d+: (\S+) cannot be written: file too large\. .*has room\.\n$/.exec(stderr)[1]);
    assert.equal(snapshot(), before);
  }
  assert.ok(named.has("result.dynain") && named.has("r.html"), [...named].join());
});

onLinux("a read-only folder is named, and stays as it was", () => {
  const { folder, snapshot, shell, before } = afterOneRun();
  chmodSync(folder, 0o555);
  const { status, stderr } = shell(`${UNPRIVILEGED} meshferry map mapping.in`);
  chmodSync(folder, 0o755);
  assert.match(stderr, /^error: mapping.in:\d+: result.dynain cannot be written: permission denied\. .*\n$/);
  assert.equal([status, snapshot()], [2, before]);
});

onLinux("a full standard output is an error without a stack trace", () => {
  const { status, stderr } = afterOneRun().shell("meshferry map mapping.in --json > /dev/full");
  assert.match(stderr, /^error: standard output: .*no space left.*\n$/);
  assert.is(status, 2);
});

test("a kill in mid-write leaves a hidden file, which a run removes once it is abandoned", () => {
  const { folder, snapshot, before } = afterOneRun();
  const script = `import { runCommandFile } from "meshferry";
    const onProgress = ({ stage, fraction }) => stage === "write" && fraction > 0.5 && process.kill(process.pid, "SIGKILL");
    await runCommandFile(process.argv[1], { onProgress });`;
  const killed = spawnSync(process.execPath, ["--input-type=module", "-e", script, join(folder, "mapping.in")], {
    cwd: ROOT,
  });
  assert.is(killed.signal, "SIGKILL");
  const hidden = readdirSync(folder).find((name) => name.startsWith("."));
  const { [hidden]: half, ...others } = snapshot();
  assert.ok(half.length > 0 && !half.includes("*END"));
  assert.equal(others, before);

  const running = `.result.dynain.${process.pid}-abc.tmp`;
  writeFileSync(join(folder, running), "");
  const leftAfterRun = () => {
    assert.is(cli(["map", "mapping.in"], folder).status, 0);
    return [hidden, running].map((name) => existsSync(join(folder, name)));
  };
  assert.equal(leftAfterRun(), [true, true]);
  for (const name of [hidden, running]) utimesSync(join(folder, name), 0, 0);
  assert.equal(leftAfterRun(), [false, true]);
});

test("of two runs that write one result at once, one's result stands whole", async () => {
  const { folder, snapshot, before } = afterOneRun();
  const run = (factor, files) => runCommandFile(join(folder, "mapping.in"), { files, overrides: [`&EPS = ${factor}`] });
  const alone = [];
  for (const factor of [1, 2]) alone.push(readFileSync((await run(factor, disk)).result, "latin1"));
  // Each write of the result waits for the other run's, so that they alternate.
  let [waiting, meetings] = [undefined, 0];
  const meet = () =>
    new Promise((resolve) => {
      if (waiting) for (const go of [waiting, resolve]) go(meetings++);
      waiting = waiting ? undefined : resolve;
    });
  const create = async (path) => {
    const file = await disk.create(path);
    return path.endsWith("result.dynain") ? { ...file, write: (bytes) => meet().then(() => file.write(bytes)) } : file;
  };
  await Promise.all([1, 2].map((factor) => run(factor, { ...disk, create })));
  const after = snapshot();
  assert.ok(meetings > 6 && alone.includes(after["result.dynain"]));
  assert.equal(Object.keys(after), Object.keys(before));
  for (const name of ["forming.dynain", "oven.csv", "crash.k"]) assert.is(after[name], before[name]);
});

test.run();
