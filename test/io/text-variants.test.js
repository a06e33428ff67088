import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import fc from "fast-check";
import { zipSync } from "fflate";
import * as assert from "uvu/assert";
import { Findings } from "../../src/base/findings.ts";
import { parseOverrideTable } from "../../src/batch/override-table.ts";
import { requestsOf } from "../../src/batch/requests.ts";
import { inspectFile } from "../../src/inspect/inspect.ts";
import { asText, verified } from "../../src/io/text.ts";
import { parseCommandFile } from "../../src/map/job/command-file.ts";
import { toJob } from "../../src/map/job/to-job.ts";
import { runCommandFile } from "../../src/map/pipeline.ts";
import { disk } from "../../src/node/disk.ts";
import { CHROMIUM, launch } from "../support/browser.js";
import { curveLines, grid, heldDegree, JMAK_LINE, meshLines, sectionLines } from "../support/decks.js";
import { assertRefused, assertWarns, cli, folderWith, map } from "../support/jobs.js";
import { lsdaFile } from "../support/lsda-files.js";
import { assertClose, range } from "../support/numbers.js";
import { parseDynain } from "../support/plain-dynain.js";
import { ROOT, suite } from "../support/suite.js";

const test = suite("text variants");
const textOf = (...lines) => `${lines.flat(9).join("\n")}\n`;
const HARDEN = [JMAK_LINE, "Y_POS = &HISV#1"];
const OVEN = textOf(curveLines([1, 2, 3, 4], [0, 600], () => 185));
const PLATE = textOf(meshLines(grid()), sectionLines());
const JOB = {
  "job.in": textOf("$ Tür", "SourceFile = Tür – 1.k", "TemperatureFile = oven.csv", HARDEN, "MappingResult = result.k"),
  "Tür – 1.k": textOf("*KEYWORD", "*INCLUDE", "plate.k", "*END"),
  "plate.k": PLATE,
  "oven.csv": OVEN,
};
const assertBaked = (text, name) =>
  assertClose(parseDynain(text).stress.get(1).points[0].histories[0], heldDegree(185, 600), 1e-9, name);
const utf16 = (text) => Buffer.from(text, "utf16le");
const inMembers = (bytes, size) =>
  Buffer.concat([
    ...range(Math.ceil(bytes.length / size)).map((at) => gzipSync(bytes.subarray(at * size, (at + 1) * size))),
    gzipSync(""),
  ]);

/** The text of these bytes, read in pieces. */
async function decoded(bytes, pieceBytes = 1 << 16) {
  const read = async (into, position) =>
    Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).subarray(position).copy(into);
  const text = await asText("a.gz", { size: bytes.length, read });
  const pieces = [];
  const readAll = async () => {
    for (let piece; !piece || piece.length > 0; pieces.push(piece)) {
      const into = Buffer.alloc(pieceBytes);
      piece = into.subarray(0, await text.read(into));
    }
  };
  await verified(text, readAll());
  return Buffer.concat(pieces).toString();
}

const SAVED = {
  "with a byte-order mark": (text) => `\ufeff${text}`,
  "in UTF-16": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "in UTF-16, big end first and unmarked": (text) => utf16(text).swap16(),
  "in Windows-1252": (text) => Buffer.from(text.replace("–", "\x96"), "latin1"),
  "with returns": (text) => text.replaceAll("\n", "\r"),
  "with two returns": (text) => text.replaceAll("\n", "\r\r\n"),
  "with mixed line ends": (text) => text.replace(/\n/g, (_, at) => ["\r", "\r\n", "\n"][at % 3]),
  "with a Ctrl-Z": (text) => `${text}\x1a`,
  "with a Ctrl-Z in place of the last line end": (text) => `${text.trimEnd()}\x1a`,
  "without the last line end": (text) => text.trimEnd(),
  "with decomposed accents": (text) => text.normalize("NFD"),
  "in upper case": (text) => text.toUpperCase().replace("RESULT.K", "result.k").replace("PLATE.K", "plate.k"),
  "as gzip": (text) => gzipSync(text),
  "as gzip in members": (text) => inMembers(Buffer.from(text), 37),
  "as gzip of UTF-16": (text) => gzipSync(utf16(`\ufeff${text}`)),
};

test("a job gives the same degree however all its files are saved", async () => {
  for (const [name, save] of Object.entries(SAVED)) {
    const folder = folderWith(Object.fromEntries(Object.entries(JOB).map(([file, text]) => [file, save(text)])));
    await runCommandFile(join(folder, "job.in"), { files: disk });
    assertBaked(readFileSync(join(folder, "result.k"), "utf8"), name);
    assert.is((await inspectFile(join(folder, "oven.csv"), disk)).nodes, 4, name);
    assert.is((await inspectFile(join(folder, "plate.k"), disk)).nodes, 4, name);
  }
});

test("the built command reads gzip", () => {
  const folder = folderWith({ ...JOB, "plate.k": gzipSync(PLATE) });
  assert.is(cli(["map", "job.in"], folder).status, 0);
  assertBaked(readFileSync(join(folder, "result.k"), "utf8"));
  assert.is(JSON.parse(cli(["inspect", "plate.k", "--json"], folder).stdout).shells, 1);
});

test("any gzip that zlib writes, with any line ends, gives its lines", async () => {
  const form = fc.record({
    count: fc.integer({ min: 1, max: 12_000 }),
    level: fc.constantFrom(0, 1, 6),
    ends: fc.array(fc.constantFrom("\n", "\r", "\r\n", "\r\r\n"), { minLength: 1, maxLength: 5 }),
    cuts: fc.array(fc.nat(200_000), { maxLength: 4 }),
    piece: fc.integer({ min: 500, max: 70_000 }),
  });
  const holds = async ({ count, level, ends, cuts, piece }) => {
    const lines = range(count).map((line) => `${Math.sin(line)}`);
    const bytes = Buffer.from(lines.map((line, at) => line + ends[at % ends.length]).join(""));
    const members = [0, ...cuts.sort((a, b) => a - b)].map((from, at) =>
      gzipSync(bytes.subarray(from, cuts[at]), { level }),
    );
    assert.ok((await decoded(Buffer.concat(members), piece)).replace(/\r*\n/g, "\n") === textOf(lines));
  };
  await fc.assert(fc.asyncProperty(form, holds), { seed: 10, numRuns: 25 });
});

test("a gzip that is cut off anywhere, or has a wrong bit anywhere, never gives another text", async () => {
  const first = gzipSync(OVEN);
  const packed = Buffer.concat([first, gzipSync(PLATE)]);
  for (let at = 2; at < packed.length; at++) {
    if (at !== first.length)
      await assertRefused(decoded(packed.subarray(0, at)), /a.gz: the file is cut off or damaged/);
    const changed = Buffer.from(packed);
    changed[at] ^= 1 << (at % 8);
    // The header's time stamp, for one, may be anything.
    const text = await decoded(changed).catch((error) => assert.match(error.message, /cut off or damaged/));
    assert.ok(text === undefined || text === OVEN + PLATE, `byte ${at}`);
  }
});

test("damage is found where reading ends at *END, and named where it first shows as a bad number", async () => {
  const stored = gzipSync(textOf(PLATE, "*END", Array(30_000).fill(`$ ${"remark ".repeat(9)}`)), { level: 0 });
  const coordinate = stored.indexOf("0", stored.indexOf("*NODE"));
  for (const sign of "7x") {
    const changed = Buffer.from(stored).fill(sign, coordinate, coordinate + 1);
    await assertRefused(map({ "source.k": changed }), /source.k: the file is cut off or damaged: .*checksum/);
  }
});

test("a gzip that swells without end is refused", async () => {
  const bomb = (head, repeated) =>
    Buffer.concat([
      gzipSync(head),
      ...Array(250).fill(gzipSync(Buffer.alloc(repeated.length * Math.floor(4e6 / repeated.length), repeated))),
    ]);
  const swells = /swells to more than 200 times/;
  await assertRefused(map({ "source.k": bomb("*NODE\n", "1") }), /source.k:2: this line is longer than 1 MB/);
  await assertRefused(map({ "source.k": bomb("*PART\n", `$${"-".repeat(79)}\n`) }), swells);
  const oven = (bytes) => map({ "source.k": PLATE, "oven.csv": bytes }, HARDEN, "TemperatureFile = oven.csv");
  await assertRefused(oven(bomb("time,", "1,")), swells);
  await assertRefused(oven(bomb(OVEN, "\n")), /oven.csv:4: more than 1,100,000 lines from here on hold no numbers/);
  const folder = folderWith({ "job.in": bomb("", "\n") });
  await assertRefused(runCommandFile(join(folder, "job.in"), { files: disk }), /too long for a command file/);
});

test("what is no text is named for what it is", async () => {
  const hdf5 = Buffer.from("\x89HDF\r\n\x1a\n\0\0\0\0", "latin1");
  const kinds = [
    [gzipSync(hdf5), /content of this gzip file is a binary file \(HDF5\).*Unpack it/],
    [gzipSync(lsdaFile([])), /binary file \(LSDA\).*Unpack it/],
    [zipSync({ "xl/workbook.xml": Buffer.from("<a/>") }), /a spreadsheet.*Save the sheet as CSV/],
    [zipSync({ "oven.csv": Buffer.from(OVEN) }), /a zip archive.*Unpack it/],
    [gzipSync(gzipSync(OVEN)), /another gzip file/],
    [gzipSync(Buffer.alloc(1024).fill("oven.csv", 0, 8).fill("ustar", 257, 262)), /a tar archive/],
    [Buffer.from("{\\rtf1 time,1}"), /rich text/],
    [Buffer.from([0xff, 0xfe, 0, 0, 0x74, 0, 0, 0]), /UTF-32.*Save it as UTF-8/],
  ];
  for (const [bytes, message] of kinds)
    await assertRefused(map({ "source.k": PLATE, "oven.csv": bytes }, HARDEN, "TemperatureFile = oven.csv"), message);
});

test.needing(CHROMIUM, "Chromium")("a browser unpacks a gzip of several members", async () => {
  const stdin = { contents: 'export { asText } from "./src/io/text.ts";', resolveDir: ROOT };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, globalName: "engine" });
  const browser = await launch({ webgl: false });
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    const unpack = async (numbers) => {
      const read = async (into, position) => {
        const piece = numbers.slice(position, position + into.length);
        into.set(piece);
        return piece.length;
      };
      const into = new Uint8Array(1 << 16);
      const text = await globalThis.engine.asText("a", { size: numbers.length, read });
      return new TextDecoder().decode(into.subarray(0, await text.read(into)));
    };
    assert.is(await page.evaluate(unpack, [...inMembers(Buffer.from(PLATE), 50)]), PLATE);
  } finally {
    await browser.close();
  }
});

test("a path in another letter case is used if it is the only one, and else named", async () => {
  const files = { "source.k": PLATE, "Öfen/oven.csv": OVEN };
  const { text, read } = await map(files, HARDEN, "TemperatureFile = .\\ÖFEN\\Oven.CSV");
  assertBaked(text);
  assert.match(read("result.k.mapout"), /Oven.CSV does not exist, so .*Öfen\/oven.csv is read/);
  await assertRefused(
    map({ ...files, "Öfen/OVEN.csv": OVEN }, HARDEN, "TemperatureFile = Öfen/Oven.csv"),
    /there is .*OVEN.csv and .*oven.csv/,
  );
});

const settingsOf = (...lines) => parseCommandFile(lines.join("\n"), "job.in");
const typed = (line) => settingsOf(line).lines[0].value;

test("a comment after a path is told from a name", () => {
  const comments = [
    "a.k $mesh",
    "a.k\t#old",
    "a.k$ mesh",
    "a.k#mesh",
    "a.k $ was b.k",
    "a.k #2 of 3",
    "“a.k” $x",
    "«a.k»",
    "\u200ba.k\u00a0",
  ];
  for (const text of comments) assert.is(typed(`TargetFile = ${text}`), "a.k", text);
  assert.is(typed("TargetFile = dynain $forming"), "dynain");
  for (const name of ["door #2.k", "run #2", "a $b.k", "\\\\host\\c$\\a.k", "v1.2 #old/a.k", "#a.k", "it’s – new.k"])
    assert.is(typed(`TargetFile = ${name} $ remark`), name);
  assert.equal(typed("LookupTable#1 = a, b.txt , &COL#2;\u00a0&COL # 3 # x, &y"), {
    path: "a, b.txt",
    columns: [2, 3],
  });
  assert.equal(typed("LookupTable#1 = a.txt $ was b.txt,&COL#2"), { path: "a.txt", columns: [] });
});

test("numbers, however they are typed or pasted", () => {
  const lists = [
    "1,5; −0,25; 3;",
    "(1.5, –0.25, 3)",
    "1,5\u00a0-,25\u202f3",
    "1.5 ,-.25 ,3",
    "15×10⁻¹ -2,5·10^-1 3#mm",
    "“1,5 -0,25 3”",
  ];
  for (const text of lists) assert.equal(typed(`MoveSRC = ${text}`).translation, [1.5, -0.25, 3], text);
  assert.equal(typed("MoveSRC = 1 ,2 ,3").translation, [1, 2, 3]);
  assert.equal(typed("Thickness\u00adPositions = −0,775 0 0,775"), [-0.775, 0, 0.775]);
  assert.equal(typed("RotateSRC = 22,5°;Z"), typed("RotateSRC = 22.5;0 0 1"));
  assert.equal(typed("MirrorSRC = 0,5 0 0;1 0 0"), typed("MirrorSRC = 0.5 0 0;X"));
  const law = { partSet: "ALL", t0: 1.114e-4, Q: 59830, n: 1.5, Y0: 0.05, R: 8.314 };
  for (const t0 of ["1,114 × 10⁻⁴", "1.114x10-4", "1,114E−04", "1.114*10^(-4)"])
    assert.equal(typed(`\u200bJMAK_Parameter#1 = ALL; ${t0}; 59\u202f830; 1,5; 0,05; 8,314 $ s`), law, t0);
  const single = ["MinCoverage = 99,5 %", "Search_Radius = 99,5", "MaxNormalAngle = 99,5°", "GLOBAL_ERR = '99,5'"];
  assert.equal(single.map(typed), [99.5, 99.5, 99.5, 99.5]);
  assert.equal(["Y_POS = &HISV # 6 # degree", "MapStress = “YES”# on", "HISV_Discrete = 1, 2,"].map(typed), [
    6,
    true,
    [1, 2],
  ]);
});

test("numbers that could mean two things are refused", async () => {
  const doubts = [
    ["ThicknessPositions = 0,1", /one position or two/],
    ["MoveSRC = 1,500 0 0", /decimals or thousands/],
    ["JMAK_Parameter#1 = ALL;1e-4;59,830;2;0;8.314", /decimals or thousands/],
    ["ScaleSRC = 1e\u00ad3", /is not a number/],
    ["ScaleSRC = 2×103", /is not a number/],
    ["&EPS = 1,000 * &EPS", /column 8: .*decimals or thousands/],
    ["&EPS = max(&EPS, 0,5)", /column 18: "0,5" may be one number or two arguments/],
    ["&EPS = if(&EPS>0,5,1,0)", /may be one number or two arguments/],
  ];
  for (const [line, message] of doubts) await assertRefused(() => settingsOf(line), message);
  const findings = new Findings();
  toJob(settingsOf("&EPS = max(&EPS,0,5)", "SourceFile = a", "MappingResult = b"), findings);
  assertWarns(findings, /job.in:1: "0,5" is read as two arguments/);
});

test("an equation with decimal commas or typographic signs is the plain one", () => {
  const programOf = (text) => settingsOf(`\u200b&EPS = ${text}`).equations[0].program;
  const pairs = {
    "0,5 × &EPS − 1,5e−3 $ remark": "0.5*&EPS-1.5e-3",
    "exp(−0,5·&EPS) ÷ 2": "exp(-0.5*&EPS)/2",
    "max(&EPS; 0,5; 1,25)": "max(&EPS, 0.5, 1.25)",
    "if(&EPS ≥ (0,5), 1, 2)": "if(&EPS>=0.5, 1, 2)",
    "min(1,5) + if(&HISV#1,2,3)": "min(1, 5) + if(&HISV#1, 2, 3)",
    "2·π·&EPS² + 10⁻³": "2*pi*&EPS^2 + 10^(-3)",
    "&LookupTable#1;nextNeighbour;0,5*&EPS;&COL#2": "&LookupTable#1,nextNeighbour,0.5*&EPS,&COL#2",
  };
  for (const [text, plain] of Object.entries(pairs)) assert.equal(programOf(text), programOf(plain), text);
});

test("lines at the limit are dealt with, and longer ones refused", async () => {
  const most = (1 << 20) - 40;
  await assertRefused(() => settingsOf(`&EPS = ${"1+".repeat(most)}1`), /job.in:1: this line is longer than 1 MB/);
  await assertRefused(() => settingsOf(`&EPS = ${"(".repeat(most)}`), /nested more than 200 deep/);
  await assertRefused(() => settingsOf(`&EPS = &LookupTable#1${",1".repeat(most / 2)}`), /too many arguments/);
  await assertRefused(() => settingsOf(`ScaleSRC = ${"1".repeat(most)}x`), /is not a number/);
  await assertRefused(map({}, `SourceFile = a${" #".repeat(most / 2)}`), /name too long/);
  assert.equal(typed(`MoveSRC = 1${" ".repeat(most)}2 3`).translation, [1, 2, 3]);
});

test("lists of jobs and tables of keys, as Windows and spreadsheets save them", async () => {
  const list = utf16('\ufeff# jobs\r\n"my jobs\\a.in"\r\n\r\n b.in  # second\r\n$ c.in\r\nd #1.in\x1a');
  const folder = folderWith({ list: gzipSync(list) });
  const requests = await requestsOf({ files: [], list: join(folder, "list") });
  assert.equal(
    requests.map(({ file }) => file.slice(folder.length + 1)),
    ["my jobs/a.in", "b.in", "d #1.in"],
  );
  const rowsOf = (text) => parseOverrideTable(text, "t.csv").map(({ overrides }) => overrides.join(" "));
  const tables = [
    "sep=;\r\nVariants, second try;;\r\n\r\nMappingResult;ScaleSRC;\r\n;;\r\na.k;1,5\r\n# b.k;2\r\n",
    'sep=|\n"MappingResult"|ScaleSRC\na.k|1,5||',
    "MappingResult\tScaleSRC\r\r\na.k\t1,5\t",
  ];
  for (const text of tables) assert.equal(rowsOf(text), ["MappingResult=a.k ScaleSRC=1,5"], text);
  assert.equal(rowsOf("ScaleSRC\n1,5"), ["ScaleSRC=1,5"]);
  await assertRefused(() => rowsOf("MappingResult;NTHICK\n#N/A;3"), /t.csv:2: "#N\/A" is a spreadsheet's error/);
});

test.run();
