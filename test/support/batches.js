// Folders of synthetic jobs, and ways to run, watch and check a batch of them.
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as assert from "uvu/assert";
import { runCommandFile } from "../../src/map/pipeline.ts";
import { disk } from "../../src/node/disk.ts";
import { GAUSS_3, grid, meshLines, sectionLines, stressLines } from "./decks.js";
import { CLI, cli, folderWith } from "./jobs.js";
import { range } from "./numbers.js";

export function sourceLines(level = 100) {
  const mesh = grid({ along: 6, across: 4 });
  const valuesAt = (id, t) => [level + id, 20 * t, 0, id * t, 0, 0, 0.1, id];
  return [meshLines(mesh), stressLines(mesh.shells.keys(), GAUSS_3, valuesAt)];
}

export const targetLines = (along = 5, across = 3) => [
  sectionLines(),
  meshLines(grid({ along, across, place: (i, j) => [(59 * i) / along, (39 * j) / across, 0] })),
];

export const job = (result, ...more) => [
  ...(more.some((line) => line.startsWith("SourceFile")) ? [] : ["SourceFile = source.k"]),
  ...(more.some((line) => line.startsWith("TargetFile")) ? [] : ["TargetFile = target.k"]),
  "MapStress = YES",
  `MappingResult = ${result}`,
  ...more,
];

/** It spends a second or so between opening its result and renaming it. */
export const slowJob = (result) =>
  job(result, "TargetFile = fine.k", ...range(1500).map(() => "&EPS = sin(&EPS) + cos(&X)"));
export const FINE_TARGET = { "fine.k": targetLines(120, 60) };

export const study = (files) => folderWith({ "source.k": sourceLines(), "target.k": targetLines(), ...files });

/** Runs `meshferry batch --json`. */
export function batch(folder, ...words) {
  const { status, stdout, stderr } = cli(["batch", "--json", ...words], folder);
  const jobs = stdout === "" ? [] : JSON.parse(stdout).jobs;
  return { status, stderr, jobs, statuses: jobs.map((row) => row.status) };
}

/** The same in the background, in a process group of its own, as a shell would start it. */
export function startBatch(folder, ...words) {
  const child = spawn(process.execPath, [CLI, "batch", "--json", ...words], { cwd: folder, detached: true });
  let stdout = "";
  child.stdout.on("data", (text) => {
    stdout += text;
  });
  child.stderr.resume();
  const ended = new Promise((resolve) =>
    child.on("close", (status) => resolve({ status, jobs: stdout === "" ? [] : JSON.parse(stdout).jobs })),
  );
  return { pid: child.pid, ended };
}

export const temporaries = (folder) => readdirSync(folder).filter((name) => name.endsWith(".tmp"));

export async function until(what, find) {
  for (let tries = 0; tries < 12_000; tries++) {
    const found = find();
    if (found) return found;
    await sleep(5);
  }
  throw new Error(`waited in vain for ${what}`);
}

/** Halts the worker that writes a result, in mid-write, and gives its process id. */
export async function haltWriterOf(folder, result) {
  const name = await until(`${result} to be begun`, () =>
    temporaries(folder).find((each) => each.startsWith(`.${result}.`)),
  );
  const pid = Number(/\.(\d+)-\w*\.tmp$/.exec(name)[1]);
  process.kill(pid, "SIGSTOP");
  return pid;
}

/** A result's bytes, and its log but for the times. */
export function written(folder, result) {
  const read = (name) => readFileSync(join(folder, name), "latin1");
  return [read(result), read(`${result}.mapout`).replace(/^ {2}Time .*$/m, "")];
}

/** Runs each job again on its own, with no cache, and compares all that it tells and writes. */
export async function assertAsAlone(folder, rows) {
  const before = process.cwd();
  process.chdir(folder);
  try {
    for (const { job: file, result, warnings, cause } of rows) {
      const ofBatch = result && written(folder, result);
      const alone = await runCommandFile(file, { files: disk }).catch((error) => error);
      assert.equal([cause, warnings], [alone.message ?? null, alone.warnings], file);
      if (result) assert.equal(ofBatch, written(folder, result), file);
    }
  } finally {
    process.chdir(before);
  }
}
