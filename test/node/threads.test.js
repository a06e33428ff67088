import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as assert from "uvu/assert";
import { writeCurves, writeDeck } from "../../bench/synthetic.js";
import { runCommandFile } from "../../src/map/pipeline.ts";
import { disk } from "../../src/node/disk.ts";
import { Threads } from "../../src/node/threads.ts";
import { cli, folderWith } from "../support/jobs.js";
import { assertClose } from "../support/numbers.js";
import { ROOT, suite } from "../support/suite.js";

const test = suite("threads");
const WORKER = pathToFileURL(join(ROOT, "dist/worker.js"));
const folder = folderWith({
  "job.in": ["SourceFile = source.k", "TargetFile = target.k", "MappingResult = result.k", "MapStress = YES"],
});
const inFolder = (name) => join(folder, name);
writeDeck(inFolder("source.k"), 9000, 3.2, { stresses: true, parts: 3 });
writeDeck(inFolder("target.k"), 5000, 4.1);
const [mesh, states] = readFileSync(inFolder("source.k"), "utf8")
  .replace("*END\n", "")
  .split("*INITIAL_STRESS_SHELL\n");
const RECORDS = states.match(/(?:.*\n){16}/g);

/** Runs the job with workers that are up from the start, and counts the tasks that they finish. */
async function outcome(threads, overrides = [], script = WORKER) {
  const workers = new Threads(threads, script);
  const done = {};
  const submitted = [];
  const begin = (kind, setup) => {
    const series = workers.begin(kind, setup);
    const submit = (task) => {
      const work = series.submit(task);
      submitted.push([kind, work]);
      // On a busy machine the calling thread might take every task back.
      return Object.assign(work, { withdraw: () => false });
    };
    return { ...series, submit };
  };
  try {
    workers.startWorkersFor(Infinity);
    await workers.allUp();
    const pool = { size: workers.size, startWorkersFor() {}, begin };
    const { seconds: _, ...summary } = await runCommandFile(inFolder("job.in"), { files: disk, pool, overrides });
    return { done, summary, text: readFileSync(inFolder("result.k"), "latin1") };
  } catch (error) {
    return { done, error };
  } finally {
    await workers.close();
    for (const [kind, { outcome }] of submitted) if (outcome.state === "done") done[kind] = (done[kind] ?? 0) + 1;
  }
}

async function assertSameOutcome(source, ...overrides) {
  writeFileSync(inFolder("source.k"), source);
  const [alone, shared] = [await outcome(1, overrides), await outcome(3, overrides)];
  assert.is(shared.error?.message, alone.error?.message);
  assert.equal(shared.summary, alone.summary);
  assert.ok(shared.text === alone.text, "the results differ");
  assert.ok((shared.done["read slices"] ?? shared.done["read rows"]) > 0, "no worker read anything");
  return shared;
}

const deckWith = (change, ending = "*END\n") =>
  `${mesh}*INITIAL_STRESS_SHELL\n${RECORDS.map(change).join("")}${ending}`;
const PLAIN = deckWith((record) => record);

test("the bytes do not depend on the number of threads", async () => {
  const { text, done } = await assertSameOutcome(PLAIN, "&HISV#6 = &MISES * &X", "MapThickness = YES");
  assert.ok(text.length > 5e6 && done["make pieces"] > 0);
  assert.ok((await assertSameOutcome(PLAIN, "SourcePID#1 = 3")).summary.unmappedElements > 0);
});

test("slices give the plain result, whatever stands between and in the records", async () => {
  writeFileSync(inFolder("source.k"), PLAIN);
  const { text } = await outcome(1);
  const decks = {
    "CRLF, a byte-order mark and no last line end": `\uFEFF${deckWith((record) => record, "")
      .replaceAll("\n", "\r\n")
      .trimEnd()}`,
    "comments and blank lines": deckWith(
      (record, index) => `${index % 3 ? "" : "\n"}$ 1 2 3\n${record.replace("\n", "\n$ T\n")}`,
    ),
    "further keywords": deckWith((record, index) =>
      index % 4100 === 4099 ? `*TITLE\n 12 1 5\n*INITIAL_STRESS_SHELL\n${record}` : record,
    ),
    parameters: `*PARAMETER\nIlayers,5\n${deckWith((record, index) => (index % 2900 === 2899 ? record.replace(/^(.{20}).{10}/, "$1   &layers") : record))}`,
  };
  for (const [name, deck] of Object.entries(decks)) assert.ok((await assertSameOutcome(deck)).text === text, name);
});

test("values that look like a header mislead no slice", async () => {
  const { text } = await assertSameOutcome(deckWith((record) => record.replace(/.*\n$/, "77,1,5,5,0\n")));
  assert.match(text, " 7.700000000E+01 1.000000000E+00 5.000000000E+00");
});

test("long numbers, mixed layouts and their warnings are the same", async () => {
  const { summary } = await assertSameOutcome(
    deckWith((record, index) =>
      index === 7000
        ? record.replace(/.{16}\n$/, "1.23456789012345\n")
        : index % 5
          ? record
          : record.replace(/^(.{39})5/, "$14"),
    ) + RECORDS[0],
    "LargeFormat = NO",
  );
  assert.ok(summary.warnings.some((warning) => /more digits/.test(warning)));
});

test("a mistake far into the block has the same words and line", async () => {
  const line = (index, offset) => mesh.split("\n").length + 1 + 16 * index + offset;
  const spoil = (change) => deckWith((record, index) => (index === 6000 || index === 8000 ? change(record) : record));
  const cases = [
    [spoil((record) => record.replace(/\n.{16}/, "\n****************")), `:${line(6000, 1)}: .*overflowed`],
    [
      spoil((record) => record.replace(/\n.{16}/, "\n             3.0")),
      `:${line(6000, 0)}: .*element 6001 has the thickness coordinate 3`,
    ],
    [PLAIN.slice(0, -30), `:${line(RECORDS.length - 1, 15)}: the file ends in the middle of a card`],
  ];
  for (const [deck, message] of cases) assert.match((await assertSameOutcome(deck)).error.message, new RegExp(message));
  const twice = await assertSameOutcome(deckWith((record, index) => (index === 8000 ? RECORDS[5] : record)));
  assert.match(twice.summary.warnings[0], `:${line(8000, 0)}: element 6 has a second stress record`);
  const { error } = await assertSameOutcome(PLAIN, "&EPS = sqrt(500 - &X)");
  assert.match(error.message, /gives NaN at element \d+/);
});

test("temperature rows, wide or narrow, harden alike and fail alike", async () => {
  writeCurves(inFolder("oven.csv"), mesh.split("*")[2].split("\n").length - 2, 110);
  const wide = readFileSync(inFolder("oven.csv"), "utf8").trimEnd().split("\n");
  const cells = wide.map((line) => line.split(","));
  const narrow = cells[0]
    .map((_, column) =>
      cells
        .map((row) => row[column])
        .join(";")
        .replaceAll(".", ","),
    )
    .with(0, ["node", ...cells.slice(1).map(([time]) => time)].join(";"));
  const harden = (lines) => {
    writeFileSync(inFolder("oven.csv"), lines.join("\r\n"));
    return assertSameOutcome(
      mesh,
      "TemperatureFile = oven.csv",
      "JMAK_Parameter#1 = ALL;1e-7;85000;1.5;0;8.314",
      "Y_POS = &HISV#1",
    );
  };
  const { summary } = await harden(wide);
  for (const lines of [narrow, wide.toSpliced(60, 0, "# a remark")])
    assertClose((await harden(lines)).summary.hardening.mean, summary.hardening.mean, 1e-12);
  assert.match((await harden(wide.with(90, wide[20]))).error.message, /oven.csv:91: time runs backwards/);
  assert.match((await harden(narrow.with(8000, `${narrow[8000]}x`))).error.message, /oven.csv:8001: column 111 holds/);
});

test("a worker that cannot start, or dies in mid-task, changes nothing", async () => {
  writeFileSync(inFolder("source.k"), PLAIN);
  const expected = await outcome(1);
  const dying = (tasks) => `import { workerData } from "node:worker_threads"; import "${WORKER}";
    const { port } = workerData, post = port.postMessage.bind(port);
    let left = ${tasks};
    port.postMessage = (answer) => (left-- > 0 ? post(answer) : process.exit(9));`;
  for (const [index, source] of ["throw new RangeError();", dying(0), dying(2)].entries()) {
    writeFileSync(inFolder(`dying-${index}.mjs`), source);
    const { error, summary, text, done } = await outcome(2, [], pathToFileURL(inFolder(`dying-${index}.mjs`)));
    assert.equal([error, summary], [undefined, expected.summary]);
    assert.ok(text === expected.text, "the results differ");
    assert.is(
      Object.values(done).reduce((sum, count) => sum + count, 0),
      index === 2 ? 2 : 0,
    );
  }
});

test("a small job starts no worker, and --threads is checked", async () => {
  writeFileSync(inFolder("source.k"), PLAIN);
  const pool = new Threads(8, WORKER);
  await runCommandFile(inFolder("job.in"), { files: disk, pool });
  assert.is(pool.size, 0);
  for (const [count, status] of [
    ["2", 0],
    ["0", 2],
    ["many", 2],
    ["1.5", 2],
  ]) {
    assert.is(cli(["map", "job.in", "--check", "--threads", count], folder).status, status, count);
  }
});

test.run();
