import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, chmodSync, cpSync, readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as assert from "uvu/assert";
import { writeDeck } from "../../bench/synthetic.js";
import { exampleFiles } from "../../src/map/example/files.ts";
import { dataset, HAS_H5PY, hdf5File } from "../support/hdf5-files.js";
import { CLI, cli, folderWith } from "../support/jobs.js";
import { ROOT, suite } from "../support/suite.js";

const test = suite("a limit on the address space");
const onLinux = test.needing(process.platform === "linux", "Linux");
const withH5py = test.needing(process.platform === "linux" && HAS_H5PY, "Linux and python3-h5py");

const limited = (gigabytes, ...command) => ["-c", `ulimit -v ${gigabytes * 2 ** 20}; exec "$@"`, "sh", ...command];
const node = (gigabytes, cwd, ...words) =>
  spawnSync("sh", limited(gigabytes, process.execPath, ...words), { cwd, encoding: "utf8" });
const resultIn = (folder) => readFileSync(join(folder, "result.dynain"), "latin1");

onLinux("the example gives the same result, with as many workers as fit", () => {
  const folder = folderWith(exampleFiles());
  cli(["map", "mapping.in"], folder);
  const expected = resultIn(folder);
  // Nothing after *END is read, but the size starts workers.
  appendFileSync(join(folder, "forming.dynain"), "\n".repeat(1 << 20));
  truncateSync(join(folder, "forming.dynain"), 400 << 20);
  for (const gigabytes of [4, 8, 16, 32]) {
    const { status, stderr } = node(gigabytes, folder, CLI, "map", "mapping.in", "--threads", "64");
    assert.equal([status, stderr], [0, ""], `${gigabytes} GB`);
    assert.ok(resultIn(folder) === expected, `${gigabytes} GB`);
  }
});

onLinux("the other commands run in 8 GB, and an exit status is passed on", () => {
  const cwd = folderWith(exampleFiles());
  cpSync(join(ROOT, "examples/fatigue"), cwd, { recursive: true });
  for (const [expected, ...words] of [
    [0, "batch", "mapping.in"],
    [0, "fatigue", "measures", "result.dynain"],
    [0, "inspect", "crash.k"],
    [2, "inspect", "gone.k"],
  ]) {
    const { status, stderr } = node(8, cwd, CLI, ...words);
    assert.is(status, expected, stderr);
  }
  // Node's own option does not reach a batch's workers by itself.
  assert.is(node(8, cwd, "--disable-wasm-trap-handler", CLI, "batch", "mapping.in").status, 0);
});

onLinux("a batch's Slurm script runs in 8 GB", () => {
  const standIn = (output) => ["#!/bin/sh", `echo "${output}"`];
  const cwd = folderWith({
    ...exampleFiles(),
    "bin/scontrol": standIn("MaxArraySize = 9"),
    "bin/sbatch": standIn(7),
    "bin/squeue": standIn("0 PENDING None"),
  });
  for (const name of readdirSync(join(cwd, "bin"))) chmodSync(join(cwd, "bin", name), 0o755);
  const options = { cwd, env: { PATH: `${join(cwd, "bin")}:/bin`, SLURM_ARRAY_TASK_ID: "0" }, encoding: "utf8" };
  spawnSync(process.execPath, [CLI, "batch", "mapping.in", "--engine", "slurm", "--detach"], options);
  const script = readdirSync(cwd, { recursive: true }).find((name) => name.endsWith(".sh"));
  const { status, stderr } = spawnSync("sh", limited(8, "sh", script), options);
  assert.is(status, 0, stderr);
  assert.match(resultIn(cwd), "*INITIAL_STRESS_SHELL");
});

const library = (call) => [
  "--input-type=module",
  "--eval",
  `const meshferry = await import("${join(ROOT, "dist/meshferry.js")}");
   await meshferry.${call}.then(() => console.log("done"), (error) => console.log(error.name, error.message));`,
];

onLinux("the library names the limit and the option, and runs with that option", () => {
  const folder = folderWith(exampleFiles());
  for (const call of ['runCommandFile("mapping.in", { threads: 2 })', 'readDeck("crash.k")']) {
    assert.match(
      node(8, folder, ...library(call)).stdout,
      /^RangeError .* 8 GB \(ulimit -v\).* --disable-wasm-trap-handler/,
    );
    assert.is(node(8, folder, "--disable-wasm-trap-handler", ...library(call)).stdout, "done\n");
  }
});

withH5py("HDF5 input is read in 8 GB, and the library does not take the limit for a damaged file", () => {
  const ids = Array.from(
    exampleFiles()
      ["oven.csv"].split("\n")
      .find((line) => /^time/i.test(line))
      .matchAll(/\d+/g),
    Number,
  );
  const oven = hdf5File({
    "/NodeIds": dataset(ids, "i4"),
    "/Times": dataset([0, 1200]),
    "/Temperatures": dataset([0, 1].map(() => ids.map(() => 185))),
  });
  const folder = folderWith({ ...exampleFiles(), "oven.csv": oven });
  const { status, stderr } = node(8, folder, CLI, "map", "mapping.in");
  assert.is(status, 0, stderr);
  assert.match(node(16, folder, ...library('runCommandFile("mapping.in")')).stdout, /16 GB \(ulimit -v\)/);
});

onLinux("a signal to the first process, to both, or the first one's death stops the job in good order", async () => {
  const cwd = folderWith({
    "job.in": ["SourceFile = a.k", "TargetFile = b.k", "MappingResult = c.k", "MapStress = YES"],
  });
  writeDeck(join(cwd, "a.k"), 400, 3.2, { stresses: true });
  writeDeck(join(cwd, "b.k"), 20_000, 4.1);
  const before = readdirSync(cwd);
  for (const [signal, toGroup, expected] of [
    ["SIGTERM", false, 143],
    ["SIGINT", true, 130],
    ["SIGKILL", false, null],
  ]) {
    // Some 2 GB of result, of which only the start is ever written.
    const words = limited(8, process.execPath, CLI, "map", "job.in", "--set", "&HISV#1200 = 1");
    const child = spawn("sh", words, { cwd, detached: true, stdio: ["ignore", "ignore", "pipe"] });
    const [closed, said] = [once(child, "close"), child.stderr.toArray()];
    while (child.exitCode === null && readdirSync(cwd).length === before.length) await sleep(2);
    process.kill(toGroup ? -child.pid : child.pid, signal);
    assert.equal([(await closed)[0], readdirSync(cwd)], [expected, before], signal);
    assert.match((await said).join(""), "stopped; nothing was written");
  }
});

test.run();
