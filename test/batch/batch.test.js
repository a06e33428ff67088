import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import * as assert from "uvu/assert";
import { parseOverrideTable } from "../../src/batch/override-table.ts";
import { planBatch } from "../../src/batch/plan-batch.ts";
import { runPool } from "../../src/batch/pool.ts";
import { requestsOf } from "../../src/batch/requests.ts";
import { StateFolder } from "../../src/batch/state-folder.ts";
import { describeProgress } from "../../src/cli/batch-progress.ts";
import {
  assertAsAlone,
  batch,
  FINE_TARGET,
  haltWriterOf,
  job,
  slowJob,
  sourceLines,
  startBatch,
  study,
  targetLines,
  temporaries,
  until,
  written,
} from "../support/batches.js";
import { curveLines, grid, JMAK_LINE } from "../support/decks.js";
import { assertRefused, CLI, cli, folderWith } from "../support/jobs.js";
import { range } from "../support/numbers.js";
import { parseDynain } from "../support/plain-dynain.js";
import { ROOT, suite } from "../support/suite.js";

const test = suite("batch");
const PYTHON = "/usr/bin/python3";

const write = (folder, name, lines) => writeFileSync(join(folder, name), `${lines.flat(9).join("\n")}\n`);
const read = (folder, name) => readFileSync(join(folder, name), "utf8");

test("failed jobs stop no other, and the table tells of each", async () => {
  const folder = study({
    "a.in": job("a.k"),
    "b.in": job("b.k", "MapStres = YES"),
    "c.in": job("c.k", "SourceFile = gone.k"),
    "d.in": job("d.k", "MoveSRC = 40 0 0"),
  });
  const { status, jobs, statuses, stderr } = batch(folder, "*.in");
  assert.equal([status, statuses], [4, ["done", "failed", "failed", "done"]]);
  assert.equal(Object.keys(jobs[0]), ["job", "status", "coverage", "seconds", "result", "warnings", "cause"]);
  assert.match(stderr, `warning: d.in: ${jobs[3].warnings[0]}`);
  await assertAsAlone(folder, jobs);
  const { mappedPoints, targetPoints } = JSON.parse(cli(["map", "d.in", "--json"], folder).stdout);
  assert.ok(mappedPoints < targetPoints);
  assert.equal([jobs[0].coverage, jobs[3].coverage], [1, mappedPoints / targetPoints]);
  const { stdout } = cli(["batch", "--status"], folder);
  assert.match(stdout, /^a\.in +done +100\.0% +\d+\.\d\d s$/m);
  assert.match(stdout, /^b\.in +failed +b\.in:5: "MapStres" is not a key/m);
  assert.match(stdout, /^4 jobs: 2 done, 2 failed$/m);
  const quiet = cli(["batch", "a.in", "--quiet"], folder);
  assert.equal([quiet.status, quiet.stdout, quiet.stderr], [0, "", ""]);
});

test("names, patterns and a list", async () => {
  const names = ["a.in", "b[1].in", ".hidden.in", "x/c.in", "x/y/d.in", "x/y/e.txt", "s*r/f.in", "sour/g.in"];
  const folder = folderWith({
    ...Object.fromEntries(names.map((name) => [name, ""])),
    "s*r/list.txt": ["# panels", "", "*.in\r", "../x/c.in"],
  });
  const found = async (files, list) =>
    (await requestsOf({ files: files.map((name) => join(folder, name)), list: list && join(folder, list) })).map(
      ({ file }) => file.slice(folder.length + 1),
    );
  assert.equal(await found(["*.in"]), ["a.in", "b[1].in"]);
  assert.equal(await found(["x/**/?.in", "b[1].*"]), ["x/c.in", "x/y/d.in", "b[1].in"]);
  assert.equal(await found(["s*r/f.in"], "s*r/list.txt"), ["s*r/f.in", "s*r/f.in", "s*r/../x/c.in"]);
  await assertRefused(found(["*.none"]), /no file matches .*\*\.none/);
});

test("each row of a table is `map --set`", () => {
  const folder = study({
    "job.in": job("unused.k"),
    "rows.csv": [
      "\ufeffMappingResult;MoveSRC;&HISV#2",
      "out/a.k;0 0 0,5;",
      ";;",
      '"out/b;.k";;"max(&EPS,2)"',
      "c.k;1;",
    ],
  });
  const { jobs } = batch(folder, "job.in", "--table", "rows.csv");
  assert.equal(
    jobs.map((row) => `${row.job} ${row.status}`),
    ["rows.csv:2 done", "rows.csv:4 done", "rows.csv:5 failed"],
  );
  for (const [result, line] of Object.entries({ "out/a.k": "MoveSRC=0 0 0,5", "out/b;.k": "&HISV#2=max(&EPS,2)" })) {
    const ofBatch = written(folder, result);
    assert.is(cli(["map", "job.in", "--set", `MappingResult=${result}`, "--set", line], folder).status, 0);
    assert.equal(ofBatch, written(folder, result));
  }
});

test("a table whose cells are in doubt is refused", async () => {
  const cases = [
    ["A,B", /t\.csv: this table has no rows/],
    ["A,B\n1,2\n1,2,5", /t\.csv:3: this row has 3 cells, and the header has 2/],
    ['A,B\n1, "2\n3"', /t\.csv:2: the quotes of cell 2 do not match/],
    ["A,\n1,2", /t\.csv:2: column 2 has no key/],
    ["A=1\n2", /t\.csv:1: "A=1" is no key/],
  ];
  for (const [text, words] of cases) await assertRefused(() => parseOverrideTable(text, "t.csv"), words);
});

test("jobs that would write one file, and options that contradict, are refused before anything runs", () => {
  const folder = study({
    "a.in": job("a.k"),
    "link.in": job("here/a.k"),
    "log.in": job("b.k", "MoveSRC = 0 0 1", "TransformedMeshFile = new/../a.k.mapout"),
    "over.in": job("a.in"),
    "rows.csv": ["REPEAT", "YES", "NO"],
  });
  symlinkSync(".", join(folder, "here"));
  const before = readdirSync(folder);
  const cases = [
    [["a.in", "link.in"], /link\.in:4: the jobs a\.in and link\.in would both write here\/a\.k/],
    [["a.in", "log.in"], /would both write new\/\.\.\/a\.k\.mapout/],
    [["a.in", "--table", "rows.csv"], /rows\.csv:2 and rows\.csv:3 would both write a\.k/],
    [["a.in", "over.in"], /would overwrite a\.in, which the batch reads/],
    [["a.in", "--csv", "source.k"], /--csv would overwrite/],
    [["a.in", "--detach"], /--detach needs --engine slurm/],
    [["a.in", "--memory", "16"], /--memory takes a size/],
    [["--status"], /no batch on record/],
  ];
  for (const [words, message] of cases) {
    const { status, stderr } = batch(folder, ...words);
    assert.is(status, 2, stderr);
    assert.match(stderr, message);
  }
  assert.equal(readdirSync(folder), before);
});

test.needing(existsSync(PYTHON), "Python")("names stay text in the CSV", () => {
  const names = ["=1+1.in", '@a,"b".in', "-x y.in", "+1.in"];
  const folder = study(Object.fromEntries(names.map((name, index) => [name, job(`=${index}.k`)])));
  assert.is(batch(folder, "--csv", "jobs.csv", "--", ...names, "=gone.in").status, 4);
  const program = "import csv, json; print(json.dumps(list(csv.DictReader(open('jobs.csv', newline='')))))";
  const rows = JSON.parse(spawnSync(PYTHON, ["-c", program], { cwd: folder }).stdout);
  assert.equal(
    rows.slice(0, 4).map((row) => [row.job, row.status, row.coverage, row.result]),
    names.map((name, index) => [`'${name}`, "done", "1", `'=${index}.k`]),
  );
  assert.match(rows[4].cause, /^'=gone\.in: this file does not exist/);
});

test("--resume runs just the jobs whose settings, inputs or results have changed", () => {
  const own = (name) => job(`${name}.k`, `SourceFile = ${name}-main.k`);
  const folder = study({
    "1-same.in": job("same.k"),
    "2-setting.in": job("setting.k"),
    "3-include.in": own("include"),
    "include-main.k": ["*INCLUDE", "part.k"],
    "part.k": sourceLines(100),
    "4-hidden.in": own("hidden"),
    "hidden-main.k": ["*INCLUDE_PATH", "library", "*INCLUDE", "panel.k"],
    "library/panel.k": sourceLines(100),
    "5-cut.in": job("cut.k"),
    "6-log.in": job("log.k"),
    "7-failed.in": own("failed"),
  });
  utimesSync(join(folder, "part.k"), 1000, 1000);
  assert.is(batch(folder, "*.in").status, 4);
  const { ino } = statSync(join(folder, "same.k"));

  write(folder, "1-same.in", ["$ A comment is no setting.", job("same.k")]);
  write(folder, "2-setting.in", job("setting.k", "MAX_NUM_HISV = 0"));
  // The same size and the same date, as a copy that keeps dates may leave.
  write(folder, "part.k", sourceLines(200));
  utimesSync(join(folder, "part.k"), 1000, 1000);
  write(folder, "panel.k", sourceLines(300));
  writeFileSync(join(folder, "cut.k"), read(folder, "cut.k").slice(0, 500));
  rmSync(join(folder, "log.k.mapout"));
  write(folder, "failed-main.k", sourceLines());
  const resumed = batch(folder, "*.in", "--resume");
  assert.equal([resumed.status, resumed.statuses], [0, ["unchanged", ...range(6).map(() => "done")]]);
  assert.equal([statSync(join(folder, "same.k")).ino, resumed.jobs[0].coverage], [ino, 1]);
  assert.equal(
    ["include.k", "hidden.k"].map((name) => /2\.010000000E\+02|3\.010000000E\+02/.exec(read(folder, name))[0][0]),
    ["2", "3"],
  );
  assert.equal([...new Set(batch(folder, "*.in", "--resume").statuses)], ["unchanged"]);
  assert.equal(batch(folder, "1-same.in").statuses, ["done"]);

  const records = join(folder, "meshferry-batch/jobs");
  for (const name of readdirSync(records))
    write(records, name, [read(records, name).replace('"format":1', '"format":2')]);
  assert.match(batch(folder, "*.in", "--resume").stderr, /has format 2, and this version of meshferry reads format 1/);
});

test("--resume sees a new member of a binout", () => {
  const folder = study({
    "oven.csv": curveLines([...grid({ along: 6, across: 4 }).nodes.keys()], [0, 600], () => 180),
    "make.in": [
      ["SourceFile = source.k", "TemperatureFile = oven.csv", "MapTemperature = YES"],
      ["ResultFileFormat = LSDA", "MappingResult = binout0000"],
    ],
    "use.in": job("baked.k", "TemperatureFile = binout0000", JMAK_LINE, "Y_POS = &HISV#2"),
  });
  assert.equal(batch(folder, "use.in", "make.in").statuses, ["done", "done"]);
  assert.equal(batch(folder, "use.in", "--resume").statuses, ["unchanged"]);
  write(folder, "binout0001", ["not what was read"]);
  assert.match(batch(folder, "use.in", "--resume").jobs[0].cause, /^binout0001/);
});

test("a job waits for the one whose result it reads, also through an include, and never takes an old one", async () => {
  const folder = study({
    "1-included.in": job("included.k", "SourceFile = main.k"),
    "main.k": ["*INCLUDE", "second.k"],
    "2-second.in": job("second.k", "SourceFile = first.k", "&EPS = 2 * &EPS"),
    "3-first.in": job("first.k", "&EPS = 1"),
  });
  const last = () => parseDynain(read(folder, "included.k")).stress.get(1).points[0].eps;
  const run = (...words) => batch(folder, "*.in", "--workers", "3", ...words);
  assert.equal([run().status, last()], [0, 2]);
  write(folder, "3-first.in", job("first.k", "&EPS = 3"));
  assert.equal([run("--resume").statuses, last()], [["done", "done", "done"], 6]);
  write(folder, "3-first.in", job("first.k", "&EPS = 4"));
  assert.equal([run().status, last()], [0, 8]);

  write(folder, "3-first.in", job("first.k", "&EPS = ("));
  const { statuses, jobs } = run();
  assert.equal(statuses, ["unfinished", "unfinished", "failed"]);
  assert.is(jobs[1].cause, "it reads a result of 3-first.in, which is not done");
  write(folder, "3-first.in", job("first.k", "SourceFile = second.k"));
  assert.match(run().jobs[2].cause, "each need the other's result");
});

test("a killed worker costs one job, and a command file that changes meanwhile is not run", async () => {
  const folder = study({ ...FINE_TARGET, "a.in": slowJob("a.k"), "b.in": job("b.k"), "c.in": job("c.k") });
  const { ended } = startBatch(folder, "*.in", "--workers", "1");
  const worker = await haltWriterOf(folder, "a.k");
  const [second, asked] = [batch(folder, "b.in"), batch(folder, "--status")];
  write(folder, "c.in", job("b.k"));
  process.kill(worker, "SIGKILL");
  const { status, jobs } = await ended;
  assert.match(second.stderr, /a batch still runs from this folder/);
  assert.equal([asked.status, asked.statuses], [5, ["pending", "pending", "pending"]]);
  assert.equal([status, jobs.map((row) => row.status)], [4, ["crashed", "done", "failed"]]);
  assert.match(jobs[0].cause, "SIGKILL");
  assert.match(jobs[2].cause, "settings changed after the batch began");
  assert.equal([temporaries(folder), existsSync(join(folder, "a.k"))], [[], false]);
});

test("a job that runs out of memory stops no other", () => {
  const folder = study({
    "parts.k": [sourceLines(), range(300_000).map((part) => `*PART\npart ${part}\n${part + 2},1\n*KEYWORD_${part}`)],
    "a.in": job("a.k", "SourceFile = parts.k"),
    "b.in": job("b.k"),
  });
  const { stdout } = spawnSync(process.execPath, [CLI, "batch", "*.in", "--json", "--workers", "1"], {
    cwd: folder,
    env: { ...process.env, NODE_OPTIONS: "--max-old-space-size=32" },
  });
  const [a, b] = JSON.parse(stdout).jobs;
  assert.equal([a.status, b.status], ["crashed", "done"]);
  assert.match(a.cause, /out of memory/);
});

test("Ctrl-C and kills leave the earlier result whole, and --resume goes on", async () => {
  const folder = study({
    ...FINE_TARGET,
    "a.in": job("a.k"),
    "b.in": slowJob("b.k"),
    "c.in": job("c.k"),
    "b.k": "old",
  });
  const stop = async (signal, reachesWorkers) => {
    const { pid, ended } = startBatch(folder, "*.in", "--workers", "1", "--resume");
    const worker = await haltWriterOf(folder, "b.k");
    process.kill(reachesWorkers ? -pid : pid, signal);
    if (!(reachesWorkers && signal === "SIGKILL")) process.kill(worker, "SIGCONT");
    return ended;
  };
  const { status, jobs } = await stop("SIGINT", true);
  assert.equal([status, jobs.map((row) => row.status)], [130, ["done", "unfinished", "unfinished"]]);
  assert.equal(temporaries(folder), []);
  assert.equal([(await stop("SIGTERM", false)).status, temporaries(folder)], [143, []]);
  await stop("SIGKILL", false);
  await until("the orphaned worker to clean up", () => temporaries(folder).length === 0);
  await stop("SIGKILL", true);
  assert.equal([read(folder, "b.k"), temporaries(folder).length], ["old", 1]);
  assert.equal(batch(folder, "--status").statuses, ["unchanged", "unfinished", "unfinished"]);
  assert.equal(batch(folder, "*.in", "--resume").statuses, ["unchanged", "done", "done"]);
  assert.equal([temporaries(folder), read(folder, "b.k").endsWith("*END\n")], [[], true]);
});

test("memory bounds the jobs that run at once, also where only an include shows their size", async () => {
  const padding = "$ This comment only makes the deck larger.\n".repeat(250_000);
  const jobs = (name, ...lines) => range(3).map((index) => [`${name}${index}.in`, job(`${name}${index}.k`, ...lines)]);
  const folder = study({
    "large.k": [padding, targetLines()],
    "main.k": ["*INCLUDE", "large.k"],
    "packed.k": gzipSync([padding, ...targetLines().flat(9)].join("\n")),
    ...Object.fromEntries([jobs("s"), jobs("l", "TargetFile = large.k"), jobs("i", "TargetFile = main.k")].flat()),
    ...Object.fromEntries(jobs("p", "TargetFile = packed.k")),
  });
  const state = new StateFolder(join(folder, "state"));
  /** The most that ran at once: in all, and once the first had ended. */
  const mostAtOnce = async (name, workers, megabytes) => {
    const plan = await planBatch({ files: [join(folder, `${name}?.in`)] }, state);
    const seen = [];
    const outcomes = await runPool(plan, plan.order, state, {
      script: pathToFileURL(join(ROOT, "dist/batch-worker.js")),
      workers,
      memory: megabytes << 20,
      signal: new AbortController().signal,
      onChange: (soFar, running) => seen.push({ running, isLate: soFar.some(Boolean) }),
    });
    assert.ok(outcomes.every(({ status }) => status === "done"));
    return [seen, seen.filter(({ isLate }) => isLate)].map((some) => Math.max(...some.map(({ running }) => running)));
  };
  assert.is((await mostAtOnce("s", 2, 2000))[0], 2);
  assert.is((await mostAtOnce("s", 3, 420))[0], 2);
  assert.equal(await mostAtOnce("l", 3, 420), [1, 1]);
  assert.equal(await mostAtOnce("p", 3, 420), [1, 1]);
  assert.equal(await mostAtOnce("i", 3, 420), [2, 1]);
});

test.needing(existsSync("/usr/bin/script"), "script")("a terminal shows progress while a job runs", async () => {
  const folder = study({ ...FINE_TARGET, "a.in": job("a.k"), "b.in": slowJob("b.k") });
  const env = { ...process.env, SHELL: "/bin/sh", NODE: process.execPath, CLI };
  const terminal = spawn("script", ["-qec", '"$NODE" "$CLI" batch a.in b.in --workers 1', "/dev/null"], {
    cwd: folder,
    env,
  });
  let screen = "";
  terminal.stdout.on("data", (text) => {
    screen += text;
  });
  const ended = once(terminal, "close");
  const worker = await haltWriterOf(folder, "b.k");
  await until("the bar", () => /1 of 2, 1 running, about \d+ s left/.test(screen)).finally(() =>
    process.kill(worker, "SIGKILL"),
  );
  assert.equal(await ended, [4, null]);
});

test("the time left goes by the size of the jobs", () => {
  const plan = { jobs: [1, 1, 5, 4].map((workBytes) => ({ workBytes })), order: [0, 1, 2, 3] };
  const outcomes = [{ status: "done" }, { status: "failed" }, undefined, { status: "pending" }];
  assert.match(describeProgress(plan, outcomes, 2, 20), / 2 of 4, 2 running, 1 not done, about 3 min left$/);
  assert.match(describeProgress(plan, [], 2, 20), / 0 of 4, 2 running$/);
});

test.run();
