import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { InputError, MemoryFiles, QualityError, runCommandFile, runJob } from "meshferry";
import * as assert from "uvu/assert";
import { linesOf } from "../../src/library/settings-lines.ts";
import { exampleFiles } from "../../src/map/example/files.ts";
import { KEYS } from "../../src/map/job/keys.ts";
import { examplesOf } from "../support/doc-examples.js";
import { cli, folderWith } from "../support/jobs.js";
import { ROOT, suite } from "../support/suite.js";

const test = suite("meshferry: jobs");
const EXAMPLE = exampleFiles();
const BASE = { SourceFile: "forming.dynain", TargetFile: "crash.k", MappingResult: "result.dynain", MapStress: true };
const IN_PLACE = { ...BASE, moves: [{ MoveSRC: [0, 0, 500] }] };
const failureOf = (work) => work.then(assert.unreachable, (error) => error);

async function resultOf(job, more = {}, options = {}) {
  const files = new MemoryFiles({ ...EXAMPLE, ...more });
  const summary = await runJob(job, { files, ...options });
  return files.get(summary.result).text();
}

test("a path, a text and the disk all give the command line's bytes and summary", async () => {
  const folder = folderWith(EXAMPLE);
  const printed = JSON.parse(cli(["map", "mapping.in", "--json"], folder).stdout);
  const expected = readFileSync(join(folder, "result.dynain"), "utf8");
  const files = new MemoryFiles(EXAMPLE);
  const summary = await runCommandFile("mapping.in", { files });
  assert.is(await files.get("result.dynain").text(), expected);
  assert.equal(JSON.parse(JSON.stringify({ ...summary, seconds: 0 })), { ...printed, seconds: 0 });
  assert.is(await resultOf(EXAMPLE["mapping.in"]), expected);
  const { result } = await runCommandFile(join(folderWith(EXAMPLE), "mapping.in"));
  assert.is(readFileSync(result, "utf8"), expected);
});

test("typed settings mean what their lines do", async () => {
  const more = { "a $ b.csv": EXAMPLE["oven.csv"], "t#1.csv": "0,7,1\n1,9,5\n" };
  const settings = {
    ...BASE,
    TemperatureFile: ["a $ b.csv", "oven.csv"],
    moves: [
      { RotateSRC: { degrees: 180, axis: "Z" } },
      { MirrorSRC: "X" },
      { MirrorSRC: { point: [0, 0, 0], normal: [0, 2, 0] } },
      { MoveSRC: [0, 0, 1000.000001] },
      { ScaleSRC: 0.5 },
    ],
    REPEAT: true,
    MapStrain: false,
    MapThickness: undefined,
    TargetPID: [10],
    HISV_Discrete: [1, 2],
    JMAK_Parameter: [{ partSet: "ALL", t0: 1e-7, Q: 9e4, n: 1.5, Y0: 0.1, R: 8.314 }],
    Y_POS: 3,
    LookupTable: { path: "t#1.csv", columns: [1, 3] },
    equations: ["&HISV#4 = &LookupTable#1,linearInterpolation,&HISV#3,&COL#3", "&HISV#4 = 2 * &HISV#4"],
  };
  const text = `SourceFile = forming.dynain
    TargetFile = crash.k
    MappingResult = result.dynain
    MapStress = YES
    TemperatureFile#1 = "a $ b.csv"
    TemperatureFile#2 = oven.csv
    RotateSRC = 180;Z
    MirrorSRC = X
    MirrorSRC = Y
    MoveSRC = 0 0 1000.000001
    ScaleSRC = 0.5
    REPEAT = YES
    HISV_Discrete = 1 2
    JMAK_Parameter#1 = ALL;0.0000001;90000;1.5;0.1;8.314
    Y_POS = &HISV#3
    LookupTable#1 = t#1.csv,&COL#1,&COL#3
    ${settings.equations.join("\n")}`;
  assert.is(await resultOf(settings, more), await resultOf(text, more));
  assert.equal(
    linesOf({ NodalPair: [{ source: 4, target: 7 }], NPLANE: 4, ThicknessPositions: [-1, 0.5] }).map(
      ({ text }) => text,
    ),
    ["NodalPair#1 = 4 7", "NPLANE = 4", "ThicknessPositions = -1 0.5"],
  );
});

test("every path key takes any name that a file may have", () => {
  const names = ["a b.k", " a.k", "$x.k", "a # b.k", "O'Neil's.k", 'say "a".k', "“a” b.k", "c:\\a–b.k"];
  for (const name of names) {
    const [{ text }] = linesOf({ TargetFile: name });
    assert.is(KEYS.TargetFile.type.parse(text.slice("TargetFile = ".length), assert.unreachable), name);
  }
});

test("a wrong setting or argument is refused by name", async () => {
  const files = new MemoryFiles(EXAMPLE);
  const cases = [
    [{ MapStres: true }, RangeError, /settings.MapStres is not known; did you mean MapStress/],
    [{ MoveSRC: [0, 0, 1] }, RangeError, /settings.MoveSRC is not known/],
    [{ moves: [{ MoveSRC: [0, 0, 1], ScaleSRC: 2 }] }, RangeError, /moves\[0\] must have one key/],
    [{ moves: [{ MoveSRC: [0, Number.NaN, 1] }] }, InputError, /^settings.moves\[0\]: .*NaN/],
    [{ JMAK_Parameter: { partSet: 1, t0: 1, Q: 1, n: 1, Y0: 0 } }, RangeError, /JMAK_Parameter.R must be/],
    [{ NTHICK: 2.5 }, InputError, /^settings.NTHICK: /],
    [{ NTHICK: null }, RangeError, /settings.NTHICK must be/],
    [{ SourcePID: [1, 8] }, InputError, /^settings.SourcePID\[1\]: part 8 does not exist/],
    [{ equations: ["REPEAT = YES"] }, RangeError, /equations\[0\] must be one line that starts with &/],
    [{ equations: ["&EPS = 1", "&EPS = ("] }, InputError, /^settings.equations\[1\]: /],
    [{ MappingResult: "./x/../crash.k" }, InputError, /would overwrite the input/],
  ];
  for (const [settings, kind, message] of cases) {
    const error = await failureOf(runJob({ ...IN_PLACE, ...settings }, { files }));
    assert.instance(error, kind, error.message);
    assert.match(error.message, message);
  }
  assert.match((await failureOf(runJob(BASE, { file: files }))).message, /options.file is not known/);
  assert.match((await failureOf(runJob(BASE, { files: EXAMPLE }))).message, /has no method open/);
  assert.equal(files.paths(), Object.keys(EXAMPLE));
});

test("errors have their parts apart", async () => {
  const files = new MemoryFiles(EXAMPLE);
  const { file, line, problem, remedy } = await failureOf(runJob("\nMapStres = YES", { files }));
  assert.equal([file, line, problem], ["commands", 2, '"MapStres" is not a key']);
  assert.match(remedy, "MapStress");
  const poor = await failureOf(runJob({ ...IN_PLACE, MaxDistance: 0.001 }, { files }));
  assert.ok(poor instanceof QualityError && poor instanceof InputError);
});

test("a job can be cancelled at any step, and leaves no file", async () => {
  const job = `${EXAMPLE["mapping.in"]}\nReportFile = report.html`;
  const heard = [];
  await resultOf(job, {}, { onProgress: (progress) => heard.push(progress) });
  assert.equal([...new Set(heard.map(({ stage }) => stage))], ["read", "align", "harden", "pair", "write", "report"]);
  assert.ok(heard.every(({ fraction }) => fraction >= 0 && fraction <= 1));
  for (let steps = 1; steps <= heard.length; steps++) {
    const isAmongAlike = [steps - 2, steps].every((other) => heard[other]?.stage === heard[steps - 1].stage);
    if (isAmongAlike && steps % 10 !== 0) continue;
    const [files, cancel] = [new MemoryFiles(EXAMPLE), new AbortController()];
    let count = 0;
    const onProgress = () => ++count === steps && cancel.abort("enough");
    assert.is(await failureOf(runJob(job, { files, onProgress, signal: cancel.signal })), "enough");
    assert.equal(files.paths(), Object.keys(EXAMPLE));
  }
});

test("checkOnly writes nothing", async () => {
  const files = new MemoryFiles(EXAMPLE);
  const { result, mappedPoints } = await runJob(IN_PLACE, { files, checkOnly: true });
  assert.equal([result, mappedPoints, files.paths()], [null, 792, Object.keys(EXAMPLE)]);
});

test("jobs that run at once do not meet", async () => {
  const more = { "de.csv": EXAMPLE["oven.csv"].replaceAll(",", ";").replaceAll(".", ",") };
  const jobs = [
    EXAMPLE["mapping.in"],
    EXAMPLE["mapping.in"].replace("oven.csv", "de.csv"),
    { ...IN_PLACE, ALGORITHM: "Projection", LargeFormat: false, equations: ["&EPS = &MISES"] },
    { ...BASE, TRAFO_OPTION: "ICP" },
  ];
  const together = await Promise.all(jobs.map((job) => resultOf(job, more)));
  for (const [at, job] of jobs.entries()) assert.is(together[at], await resultOf(job, more));
});

test("a caller's own files need three methods", async () => {
  const written = new Map();
  const files = {
    async open(path) {
      const bytes = path in EXAMPLE ? Buffer.from(EXAMPLE[path]) : undefined;
      return (
        bytes && {
          size: bytes.length,
          read: async (into, at) => bytes.copy(into, 0, Math.min(at, bytes.length)),
          close: async () => {},
        }
      );
    },
    async create(path) {
      const pieces = [];
      return {
        write: async (bytes) => pieces.push(Buffer.from(bytes)),
        commit: async () => written.set(path, Buffer.concat(pieces).toString()),
        discard: async () => {},
      };
    },
    list: async () => Object.keys(EXAMPLE),
  };
  await runJob(IN_PLACE, { files });
  assert.is(written.get("result.dynain"), await resultOf(IN_PLACE));
});

test("files in memory have folders", async () => {
  const files = new MemoryFiles({
    "a/b/c.k": "1",
    "./a\\d.k": Uint8Array.of(50),
    "../e.k": new Blob(["3"]),
    "/f.k": "4",
  });
  assert.equal(
    await Promise.all(["a//b/../b/c.k", "a/d.k", "a/../../e.k", "/f.k"].map((path) => files.get(path).text())),
    ["1", "2", "3", "4"],
  );
  assert.equal(await Promise.all(["", "a", "a/b/", "..", "/", "b"].map((folder) => files.list(folder))), [
    ["a"],
    ["b", "d.k"],
    ["c.k"],
    ["e.k"],
    ["f.k"],
    [],
  ]);
  assert.throws(() => files.set("g.k", 7), /must be a Blob/);
});

test("the examples of the manual print what they say", () => {
  const examples = ["library.md", "fatigue-library.md"].flatMap((page) => examplesOf(page, "js"));
  assert.ok(examples.length >= 4);
  const cwd = folderWith(EXAMPLE);
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/meshferry"), "junction");
  for (const { code, printed } of examples) {
    const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
      cwd,
      input: code,
      encoding: "utf8",
    });
    assert.equal([stdout, stderr], [printed, ""]);
    assert.ok(printed, code);
  }
  assert.ok(readdirSync(cwd).includes("marked.dynain"));
});

test.run();
