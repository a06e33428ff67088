// The page's logic that needs no browser. The engine's own parser is the judge of every edit.
import fc from "fast-check";
import * as assert from "uvu/assert";
import { MemoryFiles } from "../../src/library/memory-files.ts";
import { exampleFiles } from "../../src/map/example/files.ts";
import { parseCommandFile } from "../../src/map/job/command-file.ts";
import { edited, pathValue, swapped, withAdded, without, withValue } from "../../src/web/command/edits.ts";
import { entriesOf, meaningOf } from "../../src/web/command/entries.ts";
import { problemsOf } from "../../src/web/command/problems.ts";
import { chosenFiles } from "../../src/web/files/dropped.ts";
import { FileFinder, pathFrom } from "../../src/web/files/finder.ts";
import { proposedText, withRole } from "../../src/web/files/roles.ts";
import { failureOf } from "../../src/web/worker/failure.ts";
import { PageFiles } from "../../src/web/worker/page-files.ts";
import { runJob } from "../../src/web/worker/run-job.ts";
import { streamedInput } from "../../src/web/worker/streamed-input.ts";
import { recognise, survey } from "../../src/web/worker/survey.ts";
import { grid, meshLines, sectionLines } from "../support/decks.js";
import { suite } from "../support/suite.js";

const test = suite("page logic");
const holds = (property) => fc.assert(property, { seed: 9, numRuns: 300 });
const lines = (...all) => `${all.flat().join("\n")}\n`;
const parsed = (text) => parseCommandFile(text, "job.in");
const blobs = (files) => new Map(Object.entries(files).map(([path, content]) => [path, new Blob([content])]));

const VALUES = {
  SourceFile: ["a.k", "my deck#2.k", '"a $ b.k"', "$HOME.k", "C:\\x\\y.k"],
  SourcePID: ["1", "22", "door"],
  SourcePSETID: ["5", "6"],
  NodalPair: ["1 2", "30, 40"],
  LookupTable: ["t.csv,&COL#1,&COL#2", "u.csv"],
  MoveSRC: ["0 0 1", "1.5;2;3"],
  RotateSRC: ["90;Z"],
  Y_POS: ["&HISV#3", "&HISV #4"],
  MapStress: ["YES", "no"],
  equation: ["&HISV#2 = 3", "&EPS = &HISV #1 * 2"],
};
const SINGLE = ["Y_POS", "MapStress"];
const setting = fc
  .constantFrom(...Object.keys(VALUES))
  .chain((kind) => fc.record({ kind: fc.constant(kind), value: fc.constantFrom(...VALUES[kind]) }));

/** A valid command file in all the spellings that the parser takes, with comments that each differ. */
const commandFile = fc
  .array(
    fc.record({
      setting,
      spell: fc.constantFrom(
        String,
        (key) => key.toLowerCase(),
        (key) => `  ${key.replace("_", " ")}`,
      ),
      equals: fc.constantFrom("=", " = ", "\t=  "),
      comment: fc.constantFrom("", " $ remark", "  # remark"),
      above: fc.constantFrom([], [""], ["$ SourcePID#1 = 7 remark"], ["# remark"]),
    }),
    { maxLength: 12 },
  )
  .map((rows) => {
    const counts = {};
    const body = rows.flatMap(({ setting: { kind, value }, spell, equals, comment, above }) => {
      counts[kind] = (counts[kind] ?? 0) + 1;
      if (SINGLE.includes(kind) && counts[kind] > 1) return [];
      const number = [...SINGLE, "MoveSRC", "RotateSRC"].includes(kind) ? "" : `#${counts[kind]}`;
      return [...above, (kind === "equation" ? "" : spell(kind) + number + equals) + value + comment];
    });
    const head = [`NumSourcePIDs = ${counts.SourcePID ?? 0} $ remark`, `Num Nodal Pairs=${counts.NodalPair ?? 0}`];
    let remarks = 0;
    return lines(head, body).replaceAll("remark", () => `remark-${remarks++}`);
  });

/** What the parser finds, without the counts, in file order. */
function settingsOf(text) {
  const { lines: settings, equations } = parsed(text);
  return [
    ...settings.map(({ key, value, at }) => [at.line, key, value]),
    ...equations.map((equation) => [equation.at.line, "equation", equation.text]),
  ]
    .filter(([, key]) => !key.startsWith("Num"))
    .sort(([a], [b]) => a - b)
    .map(([, ...rest]) => rest);
}
const inForm = (text) => entriesOf(text).filter(({ kind }) => !kind.startsWith("Num"));

test("the form reads each line as the parser does", () => {
  holds(
    fc.property(commandFile, (text) => {
      assert.equal(
        inForm(text).map((entry) => [entry.kind, meaningOf(entry)]),
        settingsOf(text),
      );
      for (const { line, before, value, comment } of entriesOf(text))
        assert.is(before + value + comment, text.split("\n")[line - 1]);
    }),
  );
});

test("any series of edits changes just what it means to, and keeps comments, order and counts", () => {
  const edit = fc.record({ action: fc.constantFrom("add", "set", "remove"), setting, pick: fc.nat() });
  holds(
    fc.property(commandFile, fc.array(edit, { maxLength: 8 }), (start, edits) => {
      let text = start;
      for (const { action, setting: given, pick } of edits) {
        const { kind, value } = given;
        const [before, own] = [settingsOf(text), entriesOf(text, kind)];
        const entry = action === "add" && !SINGLE.includes(kind) ? undefined : own[pick % own.length];
        const at = inForm(text).indexOf(entry);
        const made = [kind, meaningOf(given)];
        text = edited(text, kind, entry, action === "remove" ? " " : value);
        const after = settingsOf(text);
        if (entry) assert.equal(after, action === "remove" ? before.toSpliced(at, 1) : before.with(at, made));
        else if (action === "remove") assert.equal(after, before);
        else {
          const isKin = ([key]) => key === kind || (key.endsWith("SRC") && kind.endsWith("SRC"));
          assert.equal(after, before.toSpliced(after.findLastIndex(isKin), 0, made));
        }
        const pairs = parsed(text).all("NodalPair");
        assert.equal(
          pairs.map(({ number }) => number),
          pairs.map((_, index) => index + 1),
        );
      }
      assert.equal(text.match(/remark-\d+/g), start.match(/remark-\d+/g));
    }),
  );
});

test("a new line stands by its kin, aligned with them; files keep their numbers; moves change places", () => {
  const text = lines("SourceFile    = a.k", "$ the end", "MoveSRC = 1 0 0 $ first", "RotateSRC = 9;X");
  assert.is(withAdded(text, "TargetFile", "b.k").split("\n")[1], "TargetFile    = b.k");
  assert.is(withAdded("$ no line end", "equation", "EPS = 1"), "$ no line end\n&EPS = 1\n");
  assert.is(withValue("NTHICK = 3$ layers", entriesOf("NTHICK = 3$ layers")[0], "5\n"), "NTHICK = 5 $ layers");
  const quoted = 'VtuFile = "a b" $old';
  assert.is(parsed(withValue(quoted, entriesOf(quoted)[0], "c")).get("VtuFile"), "c");
  assert.match(swapped(text, ...entriesOf(text, "MoveSRC", "RotateSRC")), /9;X\nMoveSRC = 1 0 0 \$ first\n$/);
  const tables = lines("NumLookupTables = 2", "LookupTable#1 = a", "LookupTable#2 = b");
  assert.is(without(tables, entriesOf(tables)[1]), lines("NumLookupTables = 1", "LookupTable#2 = b"));
});

test("a count that takes in the part sets goes on doing so", () => {
  const text = lines("NumSourcePIDs = 2", "SourcePID#1 = 1", "SourcePSETID#1 = 5");
  assert.match(withAdded(text, "SourcePSETID", "6"), /^NumSourcePIDs = 3\n/);
  assert.match(without(text, entriesOf(text)[1]), /^NumSourcePIDs = 1\n/);
});

test("any file name reads back from the command file", () => {
  const name = fc.string({ unit: fc.constantFrom(..."ab $#'=&,.<„‘’“\"\n"), minLength: 1 });
  holds(
    fc.property(name, (given) => {
      const [[path]] = chosenFiles([new File([], given)]);
      assert.is(parsed(withAdded("", "TargetFile", pathValue(path))).get("TargetFile"), path);
    }),
  );
});

test("all wrong lines are named at once, and then what spans lines, files and warnings", () => {
  const of = (...all) =>
    problemsOf(lines(all), new FileFinder(["a.k", "sub/b.k"], "")).map(
      ({ kind, line, text }) => `${kind} ${line}: ${text}`,
    );
  assert.equal(of("$ nothing yet"), []);
  assert.equal(
    of("MapStres = YES", "", "NTHICK = x", "NumSourcePIDs = 1", "&EPS = (").map((text) => text.slice(0, 7)),
    ["error 1", "error 3", "error 5"],
  );
  assert.equal(of("NTHICK = 1", "NTHICK = 2"), ["error 2: NTHICK has another value in line 1. Remove one."]);
  assert.match(of("MapStress = YES")[0], /^error undefined: SourceFile is missing/);
  assert.equal(
    of("SourceFile = D:\\x\\a.k", "TargetFile = b.k", "MappingResult = r", "MapStress = YES", "GLOBAL_ERR = 1"),
    [
      "note 1: D:/x/a.k is taken to be the added file a.k.",
      "error 2: b.k is not among the files. Add it, or write sub/b.k.",
      "warning 5: GLOBAL_ERR is not used: there is no TRAFO_OPTION.",
    ],
  );
});

test("a path means one file, or is refused", () => {
  const finder = (folder = "") =>
    new FileFinder(["a.k", "job/run/x.k", "door/mesh.k", "roof/mesh.k", "b.k", "old/b.k"], folder);
  const found = (path, folder) => finder(folder).find(path).file;
  assert.equal(
    [found("x.k", "job/run/"), found("..\\..\\door\\mesh.k", "job/run/"), found("C:/W/Roof/MESH.K"), found("../x/a.k")],
    ["job/run/x.k", "door/mesh.k", "roof/mesh.k", "a.k"],
  );
  assert.equal(
    [found("mesh.k"), found("hood/mesh.k"), found("sunroof/mesh.k"), found("aa.k")],
    Array(4).fill(undefined),
  );
  assert.is(finder().find("new/b.k").refusal.problem, "it could be any of b.k, old/b.k");
  const claims = finder();
  assert.equal([claims.claim("one/a.k").file, claims.claim("./ONE/a.k").file], ["a.k", "a.k"]);
  assert.is(claims.claim("two/a.k").refusal.problem, "the added file a.k already stands for one/a.k");

  const place = fc
    .array(fc.constantFrom("a", "b", "c"), { maxLength: 3 })
    .map((steps) => steps.map((s) => `${s}/`).join(""));
  holds(
    fc.property(place, place, (from, to) => {
      const exact = new FileFinder([`${to}a`], from);
      assert.ok(exact.isExact(pathFrom(from, `${to}a`)));
    }),
  );
});

test("a role goes to one file, and source and target change places", () => {
  const finder = new FileFinder(["a.k", "b.k", "c.k"], "");
  const text = lines("SourceFile = a.k $ mine", "TargetFile = b.k");
  const changed = (file, role) => withRole(text, finder, file, file, role);
  assert.is(changed("b.k", "SourceFile"), lines("SourceFile = b.k $ mine", "TargetFile = a.k"));
  assert.is(changed("c.k", "TargetFile"), lines("SourceFile = a.k $ mine", "TargetFile = c.k"));
  assert.is(changed("b.k", "TemperatureFile"), lines("SourceFile = a.k $ mine", "TemperatureFile = b.k"));
  assert.is(changed("a.k", undefined), lines("$ mine", "TargetFile = b.k"));
});

test("files are known by their content, and an include is proposed for no role", async () => {
  const example = exampleFiles();
  const command = lines("$ Tür", "SourceFile = a");
  const files = blobs({
    1: example["crash.k"],
    2: lines("*KEYWORD", "*INCLUDE", "sub/1"),
    3: example["oven.csv"],
    4: example["forming.dynain"],
    "sub/1": `${example["crash.k"]}$`,
    "utf-16": Buffer.from(`\ufeff${command}`, "utf16le"),
    latin: Buffer.from(command, "latin1"),
    log: lines("meshferry 0.1.0", "  SourceFile = a", "  TargetFile = b"),
    notes: lines("Dear colleague,", "see you at 10."),
    picture: Uint8Array.of(137, 80, 0, 0),
    empty: "",
  });
  const facts = await recognise({ files, paths: [...files.keys()] });
  assert.equal(
    facts.map(({ format, text }) => text ?? format),
    ["LS-DYNA", "LS-DYNA", "CSV", "LS-DYNA", "LS-DYNA", command, command, ...Array(4).fill(undefined)],
  );
  const settings = parsed(proposedText(await survey({ files, paths: ["sub/1", "2", "3", "4"] }), ""));
  assert.equal(
    ["SourceFile", "TargetFile", "TemperatureFile", "MapStress"].map((key) => settings.get(key)),
    ["4", "2", "3", true],
  );
});

test("two decks whose includes were added flat under one name do not share that file", async () => {
  const main = lines("*KEYWORD", "*INCLUDE", "mesh.k", sectionLines());
  const text = lines(
    "SourceFile = C:/form/a.k",
    "TargetFile = C:/crash/b.k",
    "MappingResult = r",
    "MapThickness = YES",
  );
  const files = new PageFiles({
    files: blobs({ "a.k": main, "b.k": main, "mesh.k": lines(meshLines(grid())) }),
    path: "job.in",
    text,
  });
  const failure = await runJob(files, () => {}).catch((error) => failureOf(error, files));
  assert.match(failure.message, /^C:\/crash\/b.k:3: .* already stands for C:\/form\/mesh.k. Add the whole folders/);
  assert.equal(failure.excerpt.lines[2], [3, "mesh.k"]);
  assert.is(files.outputs.size, 0);
});

test("a missing include is met with what helps in the page", async () => {
  const files = new PageFiles({
    files: blobs({ "a.k": lines("*INCLUDE", "mesh.k"), "parts/mesh.k": lines(meshLines(grid())) }),
    path: "job.in",
    text: lines("SourceFile = a.k", "MappingResult = r"),
  });
  const { message } = await runJob(files, () => {}).catch((error) => failureOf(error, files));
  assert.match(message, /^a.k:2: .*does not exist.*\. Add it, or write parts\/mesh.k\.$/);
});

test("streamed reads give the file's bytes, in any order and also at once", async () => {
  const bytes = Uint8Array.from({ length: 400_000 }, (_, at) => (at * 7) % 251);
  const read = fc.record({
    length: fc.constantFrom(0, 10, 65_536, 100_001),
    jump: fc.option(fc.nat(450_000), { freq: 2 }),
  });
  const property = fc.asyncProperty(fc.array(read, { minLength: 4, maxLength: 12 }), async (reads) => {
    const memory = new MemoryFiles({ file: bytes });
    const file = streamedInput(memory.get("file"), await memory.open("file"));
    let next = 0;
    const checks = reads.map(async ({ length, jump }) => {
      const [into, position] = [new Uint8Array(length), jump ?? next];
      const expected = bytes.subarray(position, position + length);
      next = position + expected.length;
      assert.is(Buffer.compare(into.subarray(0, await file.read(into, position)), expected), 0);
    });
    await Promise.all(checks);
    await file.close();
  });
  await fc.assert(property, { seed: 9, numRuns: 60 });
});

test.run();
