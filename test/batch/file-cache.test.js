// Decks that jobs share: each is parsed once, and no job can tell.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { FileStore, JobCache } from "../../src/batch/file-cache.ts";
import { planBatch } from "../../src/batch/plan-batch.ts";
import { StateFolder } from "../../src/batch/state-folder.ts";
import { deckParser } from "../../src/formats/keyword/deck-parser.ts";
import { Inputs, namedFile } from "../../src/io/inputs.ts";
import { startSharing } from "../../src/kernels/memory.ts";
import { runCommandFile } from "../../src/map/pipeline.ts";
import { disk } from "../../src/node/disk.ts";
import { assertAsAlone, batch, job, sourceLines, study, targetLines } from "../support/batches.js";
import {
  curveLines,
  GAUSS_3,
  grid,
  JMAK_LINE,
  meshLines,
  sectionLines,
  strainLines,
  stressLines,
} from "../support/decks.js";
import { assertRefused } from "../support/jobs.js";
import { range } from "../support/numbers.js";
import { suite } from "../support/suite.js";

const test = suite("shared decks");

const panels = [1, 2].map((part) =>
  grid({ along: 3, across: 4, part, firstId: 100 * part, place: (i, j) => [30 * (part - 1) + 10 * i, 10 * j, 0] }),
);
const panelLines = ({ nodes, shells }, index) => [
  sectionLines({ part: index + 1 }),
  meshLines({ nodes, shells }),
  // Only the second has histories, of which a change of units warns.
  stressLines(shells.keys(), GAUSS_3, (id, t) => [id, 20 * t, 0, id * t, 0, 0, 0.1, ...range(2 * index)]),
  strainLines(shells.keys(), GAUSS_3, (id, t) => [id / 1e4, t / 100, 0, 0.01, 0, 0]),
];
/** It warns while it is parsed (an include without keywords), and when parts are chosen (repeated records). */
const BODY = {
  "decks/body.k": [panelLines(panels[0], 0), "*INCLUDE", "parts/second.k", "notes.k", "*SET_PART_LIST", 7, 1],
  "decks/parts/second.k": [panelLines(panels[1], 1), stressLines([200], GAUSS_3, () => [1, 2, 0, 0, 0, 0, 0, 0, 0])],
  "decks/notes.k": ["no keyword here"],
  "decks/sets.k": ["*SET_PART_LIST", 7, 2, "*SET_PART_LIST", 8, 2],
  "decks/target.k": targetLines(),
  "decks/broken.k": [sourceLines(), "*INCLUDE", "gone.k"],
  "decks/twice.k": [sourceLines(), "*SET_PART_LIST", 7, 1, "*SET_PART_LIST", 7, 1],
  "decks/later.csv": curveLines(
    range(24).map((node) => node + 1),
    [0, 600],
    (id) => 150 + id,
  ),
  "decks/oven.csv": curveLines(
    panels.flatMap(({ nodes }) => [...nodes.keys()]),
    [0, 900],
    (id) => 150 + id / 10,
  ),
};

test("results, logs, warnings and errors are those of single runs, whatever the jobs before did", async () => {
  const variants = [
    ["MoveSRC = 1 0 2"],
    [],
    ["RotateSRC = 10;Z", "MapStrain = YES"],
    ["MirrorSRC = 30 0 0;1 0 0", "MapStrain = YES", "MapThickness = YES", "TransformedMeshFile = @moved.k"],
    ["ScaleSRC = 1.1", "MapStrain = YES", "MapThickness = YES"],
    ["SourceUnits = kg-mm-ms", "TargetUnits = t-mm-s", "SourcePID#1 = 1"],
    ["SourcePID#1 = 2", "MapStrain = YES"],
    ["SourcePSETID#1 = 7", "Add_SRCPartSetFile = ~sets.k"],
    ["SourcePSETID#1 = 7"],
    ["SourcePSETID#1 = 8"],
    ["TargetFile = ~body.k", "RotateSRC = 5;Z"],
    ["TargetFile = ~body.k", "TargetPID#1 = 2", "&EPS = 2 * &EPS", "HISV_HANDLING = CLEAR"],
    ["TemperatureFile = ~oven.csv", JMAK_LINE, "Y_POS = &HISV#1", "TargetFile = ~body.k"],
    [
      ...["SourceFile#1 = ~body.k", "SourceFile#2 = ~target.k", "TemperatureFile#1 = ~oven.csv"],
      ...["TemperatureFile#2 = ~later.csv", "MoveSRC = 0 8 0", JMAK_LINE, "Y_POS = &HISV#1"],
    ],
    ["SourceFile = ~broken.k"],
    ["SourceFile = ~twice.k", "SourcePSETID#1 = 7"],
    ["MapStrain = YES"],
  ];
  // Each variant runs twice, from folders that spell the decks' paths differently.
  const files = Object.entries({ "decks/": "", "other side/": "../decks/" }).flatMap(([folder, way]) =>
    variants.map((lines, index) => {
      const given = (key) => lines.some((line) => line.startsWith(key));
      const named = [!given("SourceFile") && "SourceFile = ~body.k", !given("TargetFile") && "TargetFile = ~target.k"];
      const all = job("@result.k", ...named.filter(Boolean), ...lines);
      return [`${folder}${index}.in`, all.map((line) => line.replace("~", way).replace("@", `${index}-`))];
    }),
  );
  const folder = study({ ...BODY, ...Object.fromEntries(files) });
  const { jobs } = batch(folder, "--workers", "1", ...files.map(([name]) => name));
  assert.equal(
    jobs.filter(({ status }) => status !== "done").map((row) => Number(/\d+/.exec(row.job))),
    [9, 14, 15, 9, 14, 15],
  );
  assert.match(jobs.at(-1).warnings.join(), /other side\/\.\.\/decks\/parts\/second\.k:\d+: element 200 has a second/);
  await assertAsAlone(folder, jobs);
});

/** Runs jobs over one store, and tells how often each parsed a file. */
function counting(folder, capacity, name) {
  const store = new FileStore(capacity);
  return async (...overrides) => {
    let readings = 0;
    const open = async (path) => {
      const file = await disk.open(path);
      if (!file || !path.endsWith(name)) return file;
      let isRead = false;
      const read = (into, position) => {
        // Finding the format takes only a few bytes.
        if (into.length > 100 && !isRead) readings++;
        isRead ||= into.length > 100;
        return file.read(into, position);
      };
      return { ...file, read };
    };
    const shared = ["decks/body.k", "decks/../decks/body.k", "source.k"].map((path) => `${folder}/${path}`);
    await runCommandFile(join(folder, "job.in"), {
      files: { ...disk, open },
      overrides,
      cache: new JobCache(store, shared),
    });
    return readings;
  };
}

test("a deck is parsed once, for any spelling and any parts, unless it does not fit", async () => {
  const folder = study({ ...BODY, "job.in": job("result.k", "SourceFile = decks/body.k") });
  const run = counting(folder, 1 << 30, "second.k");
  assert.equal([await run(), await run("MoveSRC=0 0 1"), await run("SourceFile=decks/../decks/body.k")], [1, 0, 0]);
  // The mesh alone is read first, to find the parts.
  assert.equal([await run("SourcePID#1=1"), await run("SourcePID#1=2")], [1, 0]);
  await assertRefused(run("MappingResult=decks/parts/second.k"), /would overwrite the input file/);
  const cramped = counting(folder, 1000, "second.k");
  assert.equal([await cramped(), await cramped(), await cramped("SourcePID#1=1")], [1, 1, 2]);
});

test("a deck is parsed again once an include changes, or another file takes its place", async () => {
  const folder = study({
    "source.k": ["*INCLUDE_PATH", "library", "*INCLUDE", "panel.k"],
    "library/panel.k": sourceLines(100),
    "job.in": job("result.k"),
  });
  const run = counting(folder, 1 << 30, "panel.k");
  await run();
  for (const [name, level] of Object.entries({ "library/panel.k": 200, "panel.k": 300 })) {
    writeFileSync(join(folder, name), sourceLines(level).flat(9).join("\n"));
    assert.equal([await run(), await run()], [1, 0]);
    assert.match(readFileSync(join(folder, "result.k"), "utf8"), `${level / 100}.010000000E+02`);
  }
});

function buffersOf(value, found = new Set()) {
  if (ArrayBuffer.isView(value)) found.add(value.buffer);
  else if (value instanceof Map) buffersOf([...value.values()], found);
  else if (typeof value === "object" && value) for (const each of Object.values(value)) buffersOf(each, found);
  return found;
}

test("a kept deck lies outside the job's heap, and counts for about what its numbers take", async () => {
  const sheet = grid({ along: 100, across: 60 });
  const states = stressLines(sheet.shells.keys(), GAUSS_3, (id) => [id, 0, 0, 0, 0, 0, 0]);
  const file = namedFile(join(study({ "large.k": [meshLines(sheet), states] }), "large.k"));
  const store = new FileStore(1 << 30);
  const { parsed, bytes } = await store.entryFor(file, new Inputs(disk), deckParser({ stress: true }));
  assert.not([...buffersOf([parsed, parsed.stress.store])].some((buffer) => buffer instanceof SharedArrayBuffer));
  const numbers = 28 * sheet.nodes.size + (24 + 3 * 8 * 8) * sheet.shells.size;
  assert.ok(bytes >= numbers && bytes < 1.5 * numbers, `${bytes} bytes for ${numbers}`);
});

test("a moved source leaves the kept deck as it was, also where its arrays are shared memory", async () => {
  const folder = study({
    ...BODY,
    "job.in": job("result.k", "SourceFile = decks/body.k", "TargetFile = decks/target.k"),
  });
  const run = counting(folder, 1 << 30, "second.k");
  const resultOf = async (...overrides) => [await run(...overrides), readFileSync(join(folder, "result.k"), "utf8")];
  const stopSharing = startSharing();
  try {
    const [, before] = await resultOf();
    assert.is.not((await resultOf("MirrorSRC=30 0 0;1 0 0"))[1], before);
    assert.equal(await resultOf(), [0, before]);
  } finally {
    stopSharing();
  }
});

test("jobs that share a source run in a row", async () => {
  const sources = ["source.k", "other.k", "source.k", "./other.k", "own.k"];
  const folder = study({
    "other.k": sourceLines(),
    ...Object.fromEntries(
      sources.map((name, at) => [`${at}.in`, job(`${at}.k`, `SourceFile = ${name}`, `TargetFile = t${at}.k`)]),
    ),
  });
  const { order, jobs } = await planBatch({ files: [join(folder, "*.in")] }, new StateFolder(join(folder, "state")));
  assert.equal(order, [0, 2, 1, 3, 4]);
  assert.equal([jobs[3].sharedDecks, jobs[4].sharedDecks], [[join(folder, "other.k")], []]);
});

test.run();
