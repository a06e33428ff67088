import { readFileSync } from "node:fs";
import * as assert from "uvu/assert";
import { keyReference } from "../../scripts/key-reference.js";
import { Findings } from "../../src/base/findings.ts";
import { parseCommandFile } from "../../src/map/job/command-file.ts";
import { toJob } from "../../src/map/job/to-job.ts";
import { assertRefused } from "../support/jobs.js";
import { suite } from "../support/suite.js";

const test = suite("command file");
const FILES = ["SourceFile = a.k", "MappingResult = b.k"];
const job = (lines, overrides) =>
  toJob(parseCommandFile([...lines, ...FILES].join("\n"), "run/job.in", overrides), new Findings());

test("letter case, blanks and underscores do not count", () => {
  const { mapStress, initialCardsOnly, hardening } = job([
    "$ remark",
    "  # remark",
    "envyo = theseus-shell",
    "map stress=yes $ remark",
    "Output Option = initial stress only  # remark",
    "Y POS = &hisv #6",
    "jmak parameter # 1 = all; 1,5e-4; 59830; 2; 0; 8,314",
    "Temperature_File = oven.csv",
  ]);
  assert.equal([mapStress, initialCardsOnly, hardening.history], [true, true, 6]);
  assert.equal(hardening.parameters[0].value, { partSet: "ALL", t0: 1.5e-4, Q: 59830, n: 2, Y0: 0, R: 8.314 });
});

test("paths start at the command file and keep their characters", () => {
  const paths = {
    "my dir\\Tür #2.k": "run/my dir/Tür #2.k",
    '"a $ b.k" $ remark': "run/a $ b.k",
    "/abs/c.k # remark": "/abs/c.k",
    "C:\\d.k": "C:/d.k",
    "../e=f.k": "run/../e=f.k",
  };
  for (const [text, path] of Object.entries(paths)) assert.is(job([`TargetFile = ${text}`]).target.path, path);
});

test("vectors, however they are typed", () => {
  for (const text of ["1.5 -2 3", "1.5,-2,3", "1.5, -2, 3", "1,5 −2 3", "1,5;-2;3", "15e-1\t-2.\t+3"]) {
    assert.equal(job([`MoveSRC = ${text}`]).alignment.move.translation, [1.5, -2, 3], text);
  }
});

test("an override takes the place of the file's line", () => {
  const { alignment, search } = job(
    ["MoveSRC = 1 0 0", "RotateSRC = 90;Z", "REPEAT = NO"],
    ["movesrc=2 0 0", "REPEAT=YES"],
  );
  assert.equal([alignment.move.translation[1], search.scale], [2, Infinity]);
});

test("mistakes are named with their line and a remedy", async () => {
  const mistakes = [
    [["MapStres = YES"], /job.in:1: "MapStres" is not a key. The nearest known one is MapStress/],
    [["MapStress YES"], /job.in:1: .* has no "="/],
    [["MapStress = maybe"], /Use NO or YES/],
    [["MapStress ="], /the value is missing/],
    [["ENVYO = BEAM-BEAM"], /"BEAM-BEAM" is not one of its options/],
    [["NTHICK = 3", "NTHICK = 5"], /job.in:2: NTHICK has another value at run\/job.in:1/],
    [["NumTargetPids = 2", "TargetPid#1 = 4"], /job.in:1: NumTargetPIDs is 2, but there is 1 TargetPID#i line/],
    [["NTHICK = 2.5"], /whole number from 1 to 1000/],
    [["NTHICK = 2", "ThicknessPositions = -1 0 1"], /has 3 values, but NTHICK is 2/],
    [["MoveSRC = 1 2"], /not three numbers/],
    [["RotateSRC = 90"], /axis is missing/],
    [["RotateSRC = 90;0 0 0"], /no direction/],
    [["ScaleSRC = 1,000"], /decimals or thousands/],
    [["JMAK_Parameter#1 = ALL;1;2;3"], /4 fields, not 6/],
    [["JMAK_Parameter#1 = ALL;0;1;1;0;1"], /t0 is 0/],
    [["JMAK_Parameter#1 = ALL;1;1;1;1.5;1"], /Y0 is 1.5/],
    [["JMAK_Parameter#1 = ALL;1;1;1;0;1"], /needs Y_POS/],
    [["Y_POS = &HISV#1"], /needs JMAK_Parameter/],
  ];
  for (const [lines, message] of mistakes) await assertRefused(() => job(lines), message);
  assert.is(job(["NTHICK = 3", "nthick = 3.0"]).points.positions.length, 3);
});

test("the reference page is the table of keys", () => {
  const page = readFileSync(new URL("../../docs/command-file.md", import.meta.url), "utf8");
  assert.ok(page.includes(keyReference()), 'docs/command-file.md is out of date: run "npm run docs"');
});

test.run();
