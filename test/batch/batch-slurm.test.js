// These tests use only the Slurm that .ci/start-slurm starts, never a cluster that the machine may belong to.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { packTasks } from "../../src/batch/packing.ts";
import {
  batch,
  FINE_TARGET,
  haltWriterOf,
  job,
  slowJob,
  study,
  temporaries,
  until,
  written,
} from "../support/batches.js";
import { grid, meshLines } from "../support/decks.js";
import { cli, folderWith } from "../support/jobs.js";
import { range } from "../support/numbers.js";
import { suite } from "../support/suite.js";

const test = suite("batch on Slurm");

process.env.SLURM_CONF = "/var/tmp/meshferry-slurm/slurm.conf";
const slurm = (command, ...words) => spawnSync(command, words, { encoding: "utf8" });
const isUp = existsSync(process.env.SLURM_CONF) && slurm("scontrol", "ping").status === 0;
const withSlurm = test.needing(isUp, "the Slurm of .ci/start-slurm");

const onSlurm = (folder, ...words) => batch(folder, "--engine", "slurm", ...words);
const idOf = ({ stderr }) => /as Slurm job (\d+)/.exec(stderr)[1];
const hasEnded = (id) => slurm("squeue", "--noheader", "--jobs", id).stdout === "";

test("tasks are packed by count and size, keep chains whole, and fit the array", () => {
  const planOf = (megabytes, after = {}) => ({
    jobs: megabytes.map((size, index) => ({ workBytes: size * 2 ** 20, after: after[index] ?? [] })),
    order: range(megabytes.length),
  });
  const small = planOf(range(250).map(() => 2));
  const lengths = (...limits) => packTasks(small, ...limits).tasks.map(({ length }) => length);
  assert.equal(
    [lengths(1001), lengths(1001, 120)],
    [
      [100, 100, 50],
      [120, 120, 10],
    ],
  );
  assert.equal(packTasks(planOf([5, 5, 3000, 1500, 1500, 5]), 1001).tasks, [[0, 1], [2], [3], [4, 5]]);
  assert.equal(packTasks(planOf([1, 1, 1, 1], { 0: [3], 2: [3] }), 1001, 1).tasks, [[0, 2, 3], [1]]);
  for (const mostTasks of [1, 7, 249]) {
    const { tasks, isCrowded } = packTasks(small, mostTasks, 1);
    assert.equal([tasks.length <= mostTasks, isCrowded, tasks.flat()], [true, true, range(250)]);
  }
});

withSlurm("odd names stay names, MaxArraySize holds, and the results are those of a local run", () => {
  const names = ["a b", "it's", '"q"', "$(touch made)", "`touch made`", "100%j", "-rf", "two\nlines", "1e3"];
  const files = names.map((name, index) => [name, job(`${index}.k`, `RotateSRC = ${index};Z`)]);
  const folder = join(folderWith(), `it's "a" $(touch made) %j #1`);
  renameSync(study(Object.fromEntries([...files, ["chained", job("9.k", "SourceFile = 0.k")]])), folder);
  const common = ["--state=-state $HOME %a", "--", "chained", ...names];
  const results = () => range(10).map((index) => written(folder, `${index}.k`));
  assert.is(batch(folder, ...common).status, 0);
  const local = results();
  for (const index of range(10)) writeFileSync(join(folder, `${index}.k`), "old");

  const resources = ["--partition", "test", "--time", "7", "--memory", "1.5G", `--sbatch=--comment=a "b" $(c) #d`];
  const ran = onSlurm(folder, "--jobs-per-task", "1", ...resources, ...common);
  assert.equal([ran.status, [...new Set(ran.statuses)]], [0, ["done"]], ran.stderr);
  assert.match(ran.stderr, /holds 4 tasks \(MaxArraySize\), so a task gets up to 3 jobs/);
  assert.equal(results(), local);
  assert.not.ok(existsSync(join(folder, "made")));
  assert.is(readdirSync(join(folder, "-state $HOME %a/slurm")).filter((name) => name.endsWith(".log")).length, 4);
  const shown = slurm("scontrol", "show", "job", `${idOf(ran)}_0`).stdout;
  for (const words of ["Partition=test", "TimeLimit=00:07:00", "MinMemoryNode=1.50G", 'Comment=a "b" $(c) #d'])
    assert.match(shown, words);
});

withSlurm("curve ids that clash between tasks are warned of", () => {
  const parts = [1, 2];
  const lines = ["SourceFile = car.k", "MapTemperature = YES"];
  const folder = folderWith({
    "car.k": [
      parts.map((part) => meshLines(grid({ part, firstId: 10 * part }))),
      ["*BOUNDARY_TEMPERATURE_SET", "0,7,1", "*DEFINE_CURVE", "7", "0,20", "60,180"],
    ],
    ...Object.fromEntries(parts.map((part) => [part, [lines, `SourcePID#1 = ${part}`, `MappingResult = ${part}.k`]])),
  });
  const { jobs } = onSlurm(folder, "--jobs-per-task", "1", "1", "2");
  assert.match(jobs[0].warnings.join(), /\(id 8\) share ids with those of 2,/);
});

withSlurm("--dry-run shows a script that sbatch takes, and writes nothing", () => {
  const folder = study({ "a.in": job("a.k") });
  const before = readdirSync(folder);
  const dryRun = (...words) => cli(["batch", "a.in", "--engine", "slurm", "--dry-run", ...words], folder);
  const { stdout } = dryRun("--workers", "2", '--sbatch=--comment=a "b" \\ #c', "--sbatch=--hold");
  assert.equal(readdirSync(folder), before);
  const id = spawnSync("sbatch", ["--parsable"], { cwd: folder, input: stdout, encoding: "utf8" }).stdout.trim();
  const shown = slurm("scontrol", "show", "job", id).stdout;
  slurm("scancel", id);
  for (const words of ['Comment=a "b" \\ #c', "CPUs/Task=2", "ArrayTaskId=0"]) assert.match(shown, words);
  assert.is(dryRun("gone.in").status, 4);
  assert.match(dryRun("--sbatch=--arr=1-9").stderr, /cannot work with another --array/);
  assert.match(dryRun("--time", "1\ntouch made").stderr, /cannot hold a control character/);
});

withSlurm("cancelled and killed tasks are reported, and a resume ends as a local run does", async () => {
  const folder = study({
    ...FINE_TARGET,
    "1.in": job("1.k", "TargetFile = fine.k"),
    "2.in": slowJob("2.k"),
    "3.in": job("3.k", "TargetFile = fine.k"),
    "4.in": slowJob("4.k"),
    "5.in": job("5.k", "TargetFile = fine.k"),
  });
  // Each task takes both cores, so they run in turn.
  const submitted = onSlurm(
    folder,
    "*.in",
    "--jobs-per-task",
    "2",
    "--sbatch=--exclusive",
    "--detach",
    "--sbatch=--hold",
  );
  const id = idOf(submitted);
  try {
    assert.equal([submitted.status, [...new Set(submitted.statuses)]], [0, ["pending"]]);
    assert.match(batch(folder, "1.in").stderr, /a batch still runs from this folder, on Slurm/);
    slurm("scancel", `${id}_2`);
    slurm("scontrol", "release", id);
    await haltWriterOf(folder, "2.k");
    const meanwhile = batch(folder, "--status");
    assert.equal([meanwhile.status, meanwhile.statuses], [5, ["done", "pending", "pending", "pending", "unfinished"]]);
    slurm("scancel", `${id}_0`);
    await haltWriterOf(folder, "4.k");
    slurm("scancel", "--full", "--signal=KILL", `${id}_1`);
    await until("the array to end", () => hasEnded(id));
  } finally {
    slurm("scancel", id);
  }
  const { status, statuses, jobs } = batch(folder, "--status");
  assert.equal([status, statuses], [4, ["done", "unfinished", "done", "unfinished", "unfinished"]]);
  assert.match(jobs[1].cause, /^its task 0 was cancelled; see .*-0\.log$/);
  assert.match(jobs[4].cause, /^its task 2 never started/);
  assert.not.ok(["2.k", "4.k"].some((name) => existsSync(join(folder, name))));

  const resumed = onSlurm(folder, "*.in", "--resume", "--workers", "2");
  assert.equal([resumed.status, resumed.statuses], [0, ["unchanged", "done", "unchanged", "done", "done"]]);
  assert.equal(temporaries(folder), []);
  const results = () => range(5).map((index) => written(folder, `${index + 1}.k`));
  const fromSlurm = results();
  assert.equal([...new Set(batch(folder, "*.in", "--resume").statuses)], ["unchanged"]);
  assert.equal([batch(folder, "*.in").status, results()], [0, fromSlurm]);
});

withSlurm("--cancel ends a batch, and a refused one blocks nothing", () => {
  const folder = study({ "a.in": job("a.k") });
  const refused = onSlurm(folder, "a.in", "--partition", "none");
  assert.is(refused.status, 2);
  assert.match(refused.stderr, /invalid partition/i);
  const id = idOf(onSlurm(folder, "a.in", "--detach", "--sbatch=--hold"));
  const { status, jobs } = batch(folder, "--cancel");
  assert.equal([status, jobs[0].status, hasEnded(id)], [0, "unfinished", true]);
  assert.match(jobs[0].cause, /never started/);
});

withSlurm("a result that another task makes is not read through an include before a resume", () => {
  const folder = study({
    "a.in": job("a.k"),
    "b.in": job("b.k", "SourceFile = main.k"),
    "main.k": ["*INCLUDE", "a.k"],
  });
  const { statuses, jobs } = onSlurm(folder, "*.in", "--jobs-per-task", "1");
  assert.equal(statuses, ["done", "unfinished"]);
  assert.match(jobs[1].cause, "which another task makes");
  assert.equal(onSlurm(folder, "*.in", "--resume").statuses, ["unchanged", "done"]);
});

test.run();
