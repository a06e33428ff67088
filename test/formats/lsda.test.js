import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { writeLsda } from "../../src/formats/lsda/write-lsda.ts";
import { inspectFile, inspectVariable } from "../../src/inspect/inspect.ts";
import { disk } from "../../src/node/disk.ts";
import {
  assertCliRefuses,
  assertVariables,
  realFiles,
  unlessRefused,
  withByteChanged,
} from "../support/binary-checks.js";
import { curveLines } from "../support/decks.js";
import { assertRefused, assertWarns, cli, folderWith, map } from "../support/jobs.js";
import { lsdaFile, tprintFolders } from "../support/lsda-files.js";
import { range, seeded } from "../support/numbers.js";
import { assertHardened, celsiusAt, DECK, hardenBy, NODE_IDS, TIMES } from "../support/oven-history.js";
import { HAS_PYTHON, runPython } from "../support/python.js";
import { suite } from "../support/suite.js";

const test = suite("lsda");
const withPeer = test.needing(HAS_PYTHON, "python3");
const STATES = tprintFolders(NODE_IDS, TIMES, celsiusAt);
const BINOUT = lsdaFile(STATES);
const onDisk = (bytes) => join(folderWith({ binout: bytes }), "binout");
const peerValues = (file, path) => JSON.parse(runPython("lsda_dump.py", [file, path])).values;
const withState = (step, change) => lsdaFile(STATES.with(step, [STATES[step][0], change(STATES[step][1])]));

test.withData("real binouts give the values that lasso-python read", async () => {
  for (const [file, expected] of realFiles(".binout")) {
    const { format, variables, warnings } = await inspectFile(file, disk);
    const valueCount = variables.reduce((sum, { shape }) => sum + shape[0], 0);
    assert.equal(
      [format, variables.length, valueCount, warnings],
      ["LSDA", expected.variable_count, expected.value_count, []],
    );
    for (const [branch, states] of Object.entries(expected.states_per_branch)) {
      const time = new RegExp(`^${branch}/d\\d+/time$`);
      assert.is(variables.filter(({ path }) => time.test(path)).length, states, branch);
    }
    await assertVariables(file, expected.variables, ({ type }) => type === "I8" || type === "I4");
    await assertRefused(hardenBy({ binout: readFileSync(file) }), /no tprint states, only (glstat|swforc)/);
  }
});

test("one float is written as the known 126 bytes", async () => {
  const pieces = [];
  const folder = { path: "/a", variables: [{ name: "t", type: "float32", count: 1 }], values: () => ({ t: [1.5] }) };
  await writeLsda(async (bytes) => pieces.push(Buffer.from(bytes)), [folder]);
  const known = `0808080101010000  11.. 07 3e..  0a.. 02 2f  0b.. 02 2f61  10.. 03 09 01 74 0000c03f
    40.. 05  0b.. 02 2f61  1b.. 04 74 09 2e.. 01..  11.. 06 00..`;
  assert.is(Buffer.concat(pieces).toString("hex"), known.replaceAll("..", "00".repeat(7)).replace(/\s/g, ""));
});

async function mappedToLsda() {
  const files = { "source.k": DECK, "oven.csv": curveLines(NODE_IDS, TIMES, (id, _, step) => celsiusAt(id, step)) };
  return map(files, "TemperatureFile = oven.csv", "MapTemperature = YES", "ResultFileFormat = LSDA");
}

withPeer("a mapped tprint file is read by an independent reader", async () => {
  const file = join((await mappedToLsda()).folder, "result.k");
  const listing = runPython("lsda_dump.py", [file]).trim().split("\n");
  const { variables } = await inspectFile(file, disk);
  assert.equal(
    listing.map((line) => line.replace(/\t.*\t/, " ")).sort(),
    variables.map(({ path, shape }) => `${path} ${shape}`).sort(),
  );
  for (const step of [0, 7, 11]) {
    const read = (name) => peerValues(file, `${STATES[step][0]}/${name}`);
    const ids = read("ids");
    assert.equal(ids.toSorted(), NODE_IDS.toSorted());
    assert.equal([read("time"), read("temperature")], [[TIMES[step]], ids.map((id) => celsiusAt(id, step))]);
  }
});

test("a mapped tprint file, read back, hardens like the original, and its dynain loads it", async () => {
  const { folder, read } = await mappedToLsda();
  assertHardened(await hardenBy({ "oven.lsda": readFileSync(join(folder, "result.k")) }));
  assert.match(read("result.k.k"), /\*LOAD_THERMAL_BINOUT\n +0\.0\nresult\.k\n/);
});

withPeer("every type, byte order and field width is read as the independent reader reads it", async () => {
  const kinds = [Int8Array, Int16Array, Int32Array, Uint8Array, Uint16Array, Uint32Array, Float32Array, Float64Array];
  const variables = Object.fromEntries(kinds.map((Kind) => [Kind.name, Kind.of(-3, 70_000.5, 1)]));
  Object.assign(variables, { long: BigInt64Array.of(-5n, 2n ** 40n), near: "../b/Float64Array" });
  const plain = onDisk(lsdaFile([["/a/b", variables]]));
  const other = onDisk(lsdaFile([["/a/b", variables]], { bigEndian: true, width: 4 }));
  for (const name of Object.keys(variables)) {
    const expected = peerValues(other, `/a/b/${name}`);
    for (const file of [plain, other])
      assert.equal((await inspectVariable(file, `a/b/${name}`, disk)).values, expected, name);
  }
});

test("numbers that JSON cannot hold come as text, and links lead through folders but not in circles", async () => {
  const odd = { big: BigUint64Array.of(2n ** 63n + 1n, 7n), real: Float32Array.of(Number.NaN) };
  const file = onDisk(
    lsdaFile([
      ["/a", odd],
      ["/b", { there: "/a", loop: "loop" }],
    ]),
  );
  assert.equal((await inspectVariable(file, "/b/there/big", disk)).values, ["9223372036854775809", 7]);
  assert.equal((await inspectVariable(file, "/a/real", disk)).values, ["NaN"]);
  await assertRefused(inspectVariable(file, "/b/loop", disk), /leads in a circle/);
});

test("tprint hardens alike in any precision, byte order and order of nodes", async () => {
  const single = tprintFolders(NODE_IDS, TIMES, celsiusAt, { Reals: Float32Array, wideIds: true });
  const reversed = tprintFolders(NODE_IDS.toReversed(), TIMES, celsiusAt);
  const withoutIds = STATES.map(([path, { ids: _, ...rest }]) => [path, rest]);
  const files = {
    double: BINOUT,
    single: lsdaFile(single, { bigEndian: true, width: 4 }),
    "changing order": lsdaFile(STATES.map((state, step) => (step % 2 ? reversed[step] : state)).reverse()),
    "ids in metadata": lsdaFile([["/tprint/metadata", { ids: Int32Array.from(NODE_IDS) }], ...withoutIds]),
  };
  for (const [label, binout] of Object.entries(files)) {
    const result = await hardenBy({ binout });
    assertHardened(result, label);
    assert.equal(result.summary.warnings, [], label);
  }
});

test("continuation files are read in order, the later entry wins, and a missing one is named", async () => {
  const stale = tprintFolders(NODE_IDS, TIMES, () => 500)[4];
  const [first, second, third] = [[...STATES.slice(0, 4), stale], STATES.slice(4, 9), STATES.slice(9)].map((states) =>
    lsdaFile(states),
  );
  assertHardened(await hardenBy({ binout: first, "binout%001": second, "binout%002": third }));
  await assertRefused(hardenBy({ binout: first, "binout%002": third }), /binout%001 is missing/);
});

test("the files of an MPP run are read as one, from the first or from a pattern", async () => {
  const [left, right] = [NODE_IDS.slice(0, 7), NODE_IDS.slice(5)].map((ids) => tprintFolders(ids, TIMES, celsiusAt));
  const family = {
    binout0000: lsdaFile([["/glstat/d000001", { time: Float32Array.of(0) }]]),
    binout0003: lsdaFile(left),
    binout0016: lsdaFile(right.slice(0, 5)),
    "binout0016%001": lsdaFile(right.slice(5)),
    "binout0003.txt": "no part of it",
  };
  const result = await hardenBy(family);
  assertHardened(result);
  const { files, curves } = await inspectFile(join(result.folder, "binout*"), disk);
  assert.equal([files.length, curves.nodes, curves.steps], [4, 12, 12]);
  await assertRefused(hardenBy({ ...family, "binout0016%001": lsdaFile([]) }), /d000006 lacks 5 nodes/);
  const warmer = lsdaFile(tprintFolders(NODE_IDS, TIMES, (id, step) => celsiusAt(id, step) + 1));
  await assertRefused(hardenBy({ ...family, binout0020: warmer }), /two temperatures, 20 and 21/);
  const otherRun = lsdaFile(
    tprintFolders(
      NODE_IDS,
      TIMES.map((time) => 2 * time),
      celsiusAt,
    ),
  );
  await assertRefused(hardenBy({ ...family, binout0020: otherRun }), /disagree on the time of \/tprint\/d000002/);
});

test("states that make no sense are refused with their cause", async () => {
  const cases = [
    [(state) => ({ ...state, time: Float64Array.of(10) }), /time runs backwards, from 90 to 10/],
    [(state) => ({ ...state, time: Float64Array.of(Number.NaN) }), /d000004 has no time that is a number/],
    [({ temperature: _, ...rest }) => rest, /d000004 has no temperature/],
    [(state) => ({ ...state, temperature: state.temperature.slice(1) }), /11 values for 12 nodes/],
    [(state) => ({ ...state, temperature: state.temperature.with(2, Number.NaN) }), /temperature NaN/],
    [(state) => ({ ...state, ids: state.ids.with(0, state.ids[1]) }), /twice/],
    [(state) => ({ ...state, ids: BigInt64Array.from(state.ids, (id) => BigInt(id) + 2n ** 32n) }), /no id/],
  ];
  for (const [change, cause] of cases) await assertRefused(hardenBy({ binout: withState(3, change) }), cause);
  assertWarns(
    (await hardenBy({ binout: lsdaFile(STATES.toSpliced(3, 1)) })).summary,
    /missing before \/tprint\/d000005/,
  );
  await assertRefused(map({ "source.k": BINOUT }, "MapTemperature = YES"), /LSDA, which holds no mesh/);
});

test("a file that is cut off anywhere, or that a killed run left, is refused", async () => {
  const random = seeded(11);
  const betweenStates = lsdaFile(STATES.slice(0, 6)).length;
  for (const length of [
    8,
    25,
    35,
    betweenStates,
    BINOUT.length - 1,
    ...range(60).map(() => 8 + random() * (BINOUT.length - 8)),
  ])
    await assertRefused(hardenBy({ binout: BINOUT.subarray(0, length) }), /cut off or damaged/);
  const killed = Buffer.concat([lsdaFile(STATES.slice(0, 6)), BINOUT.subarray(betweenStates, betweenStates + 90)]);
  await assertRefused(hardenBy({ binout: killed }), /no symbol table lists its last 90 bytes/);
});

test("a changed byte in the structure is refused, or leaves the result as it was", async () => {
  // LSDA has no checksum, so a changed value, or name of a state, may pass.
  const isValue = new Uint8Array(BINOUT.length);
  for (const [path, state] of STATES) {
    const pathAt = BINOUT.indexOf(`..${path}`);
    isValue.fill(1, pathAt, pathAt + 2 + path.length);
    const timeAt = BINOUT.indexOf(Buffer.concat([Buffer.from("time"), Buffer.from(state.time.buffer)])) + 4;
    const valuesAt = BINOUT.indexOf(Buffer.from(state.temperature.buffer));
    isValue.fill(1, timeAt, timeAt + 8).fill(1, valuesAt, valuesAt + state.temperature.byteLength);
  }
  const random = seeded(12);
  let refused = 0;
  for (const at of range(300).map(() => Math.floor(random() * BINOUT.length))) {
    const result = await unlessRefused(hardenBy({ binout: withByteChanged(BINOUT, at, random) }));
    if (!result) refused++;
    else if (!isValue[at]) assertHardened(result, `byte ${at}`);
  }
  assert.ok(refused > 100, `only ${refused} refused`);
});

test("the command line refuses bad files with exit 2 and one line", () => {
  assertCliRefuses(BINOUT.subarray(0, 3000), /cut off or damaged: it has 3,000 bytes/);
  assertCliRefuses(BINOUT.subarray(0, 3000), /cut off/, ["inspect", "oven"]);
  assertCliRefuses(
    withState(3, (state) => ({ ...state, time: Float64Array.of(1) })),
    /time runs backwards/,
  );
  const words = ["inspect", "oven", "--variable", "/tprint/d000002/temperatur", "--json"];
  assertCliRefuses(BINOUT, /no variable .* nearest is \/tprint\/d000002\/temperature/, words);
});

test("inspect shows a run of states once, and prints numbers and text", () => {
  const title = Int8Array.from(Buffer.from("Door, left   "));
  const file = onDisk(lsdaFile([["/tprint/metadata", { title }], ...STATES]));
  const { stdout } = cli(["inspect", file]);
  assert.match(stdout, /Nodes +12\nSteps +12\nTime +0 to 960\n/);
  assert.match(stdout, /\n\/tprint\/d\* +\(12 names, d000001 to d000012\)\n {2}ids +int32 +12\n/);
  assert.is(cli(["inspect", file, "--variable", "/tprint/metadata/title"]).stdout, "Door, left\n");
  const printed = cli(["inspect", file, "--variable", "/tprint/d000003/temperature"]).stdout;
  assert.equal(printed.trim().split(/\s+/).map(Number), [...STATES[2][1].temperature]);
});

test.run();
