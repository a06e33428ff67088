import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { Findings } from "../../src/base/findings.ts";
import { readHdf5Temperatures } from "../../src/formats/hdf5/read-hdf5.ts";
import { inspectFile, inspectVariable } from "../../src/inspect/inspect.ts";
import { Inputs } from "../../src/io/inputs.ts";
import { disk } from "../../src/node/disk.ts";
import { hdf5 } from "../../src/node/hdf5-host.ts";
import {
  assertCliRefuses,
  assertVariables,
  realFiles,
  unlessRefused,
  withByteChanged,
} from "../support/binary-checks.js";
import { columns, curveLines, grid } from "../support/decks.js";
import {
  dataset,
  HAS_H5PY,
  hdf5File,
  hdf5Files,
  meshTree,
  transposed,
  vmapTree,
  without,
} from "../support/hdf5-files.js";
import { assertRefused, assertWarns, cli, folderWith, map } from "../support/jobs.js";
import { lsdaFile, tprintFolders } from "../support/lsda-files.js";
import { range, seeded } from "../support/numbers.js";
import {
  assertHardened,
  celsiusAt,
  DECK,
  HARDEN,
  hardenBy,
  NODE_IDS,
  PLATE,
  TABLE,
  TIMES,
} from "../support/oven-history.js";
import { suite } from "../support/suite.js";

const test = suite("hdf5");
const withH5py = test.needing(HAS_H5PY, "python3-h5py");

/** A thirteenth node, of another part, keeps the table from being square. */
const IDS = [...NODE_IDS, 7];
const ROWS = TABLE.map((row) => [...row, 25]);
const PACKED = { chunks: [5, 4], compression: "gzip", shuffle: true };
const OVEN = {
  "/Results/NodeIds": dataset(IDS, "i8"),
  "/Results/Times": dataset(TIMES),
  "/Results/Temperatures": dataset(ROWS),
};
const withTable = (...table) => ({ ...OVEN, "/Results/Temperatures": dataset(...table) });
const perStep = (treeOf) => Object.assign({}, ...TIMES.map((time, step) => treeOf(`/Results/Step${step}`, time, step)));
const mapValues = (change) => ROWS.map((row) => row.map(change));
const onDisk = (bytes) => join(folderWith({ oven: bytes }), "oven");
const harden = (bytes, ...lines) => hardenBy({ "oven.h5": bytes }, lines);
/** With the file as mesh and temperatures. */
const hardenFrom = (bytes, ...lines) =>
  map({ "oven.h5": bytes, "target.k": DECK }, "SourceFile = oven.h5", HARDEN, lines);
/** The file's own mesh, as the result has it. */
const meshOf = (bytes, ...lines) =>
  map({ "oven.h5": bytes }, "SourceFile = oven.h5", "NPLANE = 1", "NTHICK = 2", "&HISV#1 = 1", lines);

async function assertAllHarden(trees, job = harden) {
  for (const [label, bytes] of Object.entries(hdf5Files(trees))) {
    const result = await job(bytes);
    assertHardened(result, label);
    assert.equal(
      result.summary.warnings.filter((warning) => !/draws on 2 parts/.test(warning)),
      [],
      label,
    );
  }
}

/** Each case is a cause, a tree, and lines of the command file. */
async function assertAllRefused(cases, job = harden) {
  const files = hdf5Files({ ...cases.map(([, tree]) => tree) });
  for (const [index, [cause, , ...lines]] of cases.entries()) await assertRefused(job(files[index], lines), cause);
}

test.withData("real VMAP files give the values that h5py read", async () => {
  for (const [file, expected] of realFiles(".vmap")) {
    await assertVariables(file, expected.variables, ({ path }) => path.includes("#"));
    const { variables } = await inspectFile(file, disk);
    for (const { path, type, shape } of expected.variables.filter((each) => each.shape))
      assert.equal(
        variables.find((each) => each.path === path),
        { path, type, shape },
      );
    for (const [state, time] of Object.entries(expected.states))
      assert.equal((await inspectVariable(file, `/VMAP/VARIABLES/${state}@MYTOTALTIME`, disk)).values, [time]);
  }
});

test.withData("real VMAP files give their shells, and say what they lack", async () => {
  const [twoParts, solids, onePart] = realFiles(".vmap").map(([file]) => readFileSync(file));
  const { shells, nodes, summary } = await meshOf(twoParts);
  assert.equal(
    Array.from(shells.values(), ({ part }) => part),
    [...Array(8).fill(1), ...Array(8).fill(2)],
  );
  // Both parts mesh one beam, with the same ids for the same corners.
  assertWarns(summary, /element ids repeat between parts.* 0, 8/);
  const total = (lists) => lists.flat().reduce((sum, value) => sum + value, 0);
  assert.is(total([...nodes.values()]), 315);
  assert.is(total(Array.from((await meshOf(onePart)).shells.values(), (shell) => shell.nodes)), 304);
  await assertRefused(meshOf(solids), /no shell elements/);
  await assertRefused(harden(onePart), /no state has a variable TEMPERATURE, only .*DISPLACEMENT/);
});

withH5py("one oven history hardens alike as CSV, deck curves, LSDA, VMAP and plain HDF5", async () => {
  const curves = NODE_IDS.flatMap((id) => [
    "*DEFINE_CURVE",
    columns(10, id),
    ...TIMES.map((time, step) => columns(20, time, celsiusAt(id, step))),
    "*BOUNDARY_TEMPERATURE_NODE",
    columns(10, id, id, 1),
  ]);
  const { vmap, plain } = hdf5Files({
    vmap: vmapTree([PLATE], TIMES, celsiusAt),
    plain: { ...meshTree(PLATE), ...OVEN },
  });
  const results = {
    csv: await hardenBy({ "oven.csv": curveLines(NODE_IDS, TIMES, (id, _, step) => celsiusAt(id, step)) }),
    deck: await map({ "source.k": [DECK, curves] }, HARDEN),
    lsda: await hardenBy({ binout: lsdaFile(tprintFolders(NODE_IDS, TIMES, celsiusAt)) }),
    "VMAP temperatures": await harden(vmap),
    "plain temperatures": await harden(plain, "TemperatureFileFormat = HDF5"),
    "VMAP source": await hardenFrom(vmap, "SourceFileFormat = HDF5"),
    "plain source": await hardenFrom(plain),
  };
  for (const [label, result] of Object.entries(results)) {
    assertHardened(result, label);
    assert.is(result.text, results.csv.text, label);
  }
});

withH5py("a table is read in any type, axis order and storage", () =>
  assertAllHarden({
    "float32 in chunks": withTable(ROWS, "f4", PACKED),
    "nodes first": withTable(transposed(ROWS)),
    "nodes first in chunks": withTable(transposed(ROWS), "f4", { ...PACKED, fletcher32: true }),
    "big-endian": { ...withTable(ROWS, ">f8"), "/Results/NodeIds": dataset(IDS, ">u4") },
    "columns of one": {
      "/Results/NodeIds": dataset(transposed([IDS]), "f8"),
      "/Results/Times": dataset([TIMES], "i4"),
      "/Results/Temperatures": dataset(
        mapValues((value) => [value]),
        "f4",
        { chunks: [2, 3, 1] },
      ),
    },
    "newest layout": { ...withTable(ROWS, "f8", PACKED), options: { libver: "latest", userblock_size: 1024 } },
    "times as an attribute": { ...without(OVEN, /Times/), "/@time": dataset(TIMES, ">f4") },
    "links that lead nowhere": {
      ...OVEN,
      "/a": { link: "/gone" },
      "/b": { link: "/x", file: "gone.h5" },
      "/c/loop": { link: "/c" },
    },
  }),
);

withH5py("a table of several tiles gives every value once, at its node and time", async () => {
  const [nodeCount, stepCount] = [9001, 131];
  const rows = range(stepCount).map((step) => range(nodeCount).map((node) => 1 + ((node * 7 + step * 13) % 200)));
  const rest = {
    "/nid": dataset(
      range(nodeCount).map((node) => node + 1),
      "i4",
    ),
    "/time": dataset(range(stepCount)),
  };
  const files = hdf5Files({
    steps: { ...rest, "/T": dataset(rows, "u1", { chunks: [50, 1000] }) },
    nodes: { ...rest, "/T": dataset(transposed(rows), "u1", { chunks: [700, 131] }) },
  });
  for (const path of Object.values(files).map(onDisk)) {
    const stepsSeen = new Int32Array(nodeCount);
    let [ids, calls] = [[], 0];
    const sink = {
      columns(nodeIds) {
        ids = nodeIds.slice();
      },
      step(time, values) {
        calls++;
        assert.ok(ids.every((id, column) => values[column] === rows[time][id - 1] && stepsSeen[id - 1]++ === time));
      },
    };
    await readHdf5Temperatures(
      new Inputs(disk),
      { path, at: { file: path } },
      { keys: {}, sinkFor: () => sink, findings: new Findings() },
    );
    assert.ok(calls >= stepCount && stepsSeen.every((count) => count === stepCount));
  }
});

withH5py("a group for each step is read in numeric order, with its own time and nodes", async () => {
  const ids = { "/Mesh/NodeIds": dataset(IDS, "i4") };
  const shuffled = (name) =>
    perStep((group, time, step) => {
      const turned = (list) => [...list.slice(step), ...list.slice(0, step)];
      return {
        [`${group}/T`]: dataset(turned(ROWS[step])),
        [`${group}/${name}`]: dataset(turned(IDS), "i8"),
        [`${group}@time`]: time,
      };
    });
  await assertAllHarden({
    "time attributes": {
      ...ids,
      ...perStep((group, time, step) => ({ [`${group}/T`]: dataset(ROWS[step], "f4"), [`${group}@Time`]: time })),
    },
    "time datasets, and a group without temperatures": {
      ...ids,
      ...perStep((group, time, step) => ({
        [`${group}/Nodal/Temperature`]: dataset(ROWS[step]),
        [`${group}/time`]: dataset(time),
      })),
      "/Results/Step5b/time": dataset(310),
    },
    "one list of times": {
      ...ids,
      "/Times": dataset(TIMES),
      ...perStep((_, __, step) => ({ [`/Temperature/${step}`]: dataset(ROWS[step]) })),
    },
    "nodes in changing order": { ...ids, ...shuffled("NodeIds") },
  });
  const unnamed = hdf5File(shuffled("k"));
  await assertRefused(harden(unnamed), /the ids of 13 nodes; the candidates are \/Results\/Step0\/k/);
  assertHardened(
    await harden(
      unnamed,
      "HDF5_NodeIds = /Results/*/k",
      "HDF5_Temperatures = /Results/*/T",
      "HDF5_Times = /Results/*@time",
    ),
  );
  assertHardened(await harden(unnamed, "HDF5_NodeIds = /Results/Step0/k"));
});

withH5py("what is found by name and shape is logged, and the keys name what is not", async () => {
  const [ids, xyz, , corners, parts] = Object.values(meshTree(PLATE));
  const rows = TIMES.map((_, step) => ids.data.map((id) => celsiusAt(id, step)));
  const files = hdf5Files({
    named: { ...meshTree(PLATE), ...OVEN },
    unnamed: {
      "/a": ids,
      "/b": xyz,
      "/c": corners,
      "/d": parts,
      "/e f": dataset(TIMES),
      "/g": dataset(transposed(rows)),
    },
  });
  const log = (await hardenFrom(files.named)).read("result.k.mapout");
  for (const found of [
    "Coordinates = /Mesh/Coordinates",
    "NodeIds = /Mesh/NodeIds",
    "NodeIds = /Results/NodeIds",
    "Times = /Results/Times",
  ])
    assert.match(log, `HDF5_${found}, found by name and shape`);
  const keys = ["NodeIds = /a", "Coordinates = b", "Elements = /c", "PartIds = /d", "Times = /e f"].map(
    (key) => `HDF5_${key}`,
  );
  await assertRefused(
    hardenFrom(files.unnamed, keys),
    /for temperatures; the candidates are .*\/g \(float64, 12 x 12\)/,
  );
  await assertRefused(
    hardenFrom(files.unnamed, keys, "HDF5_Temperatures = /g"),
    /is square.*\/g;StepsFirst or \/g;NodesFirst/,
  );
  assertHardened(await hardenFrom(files.unnamed, keys, "HDF5_Temperatures = /g;NodesFirst"));
});

withH5py("doubt and nonsense are refused, with the candidates or the cause", () =>
  assertAllRefused([
    [
      /HDF5_Temperatures could be any of \/Results\/TempTop, \/Results\/Temperatures/,
      { ...OVEN, "/Results/TempTop": dataset(ROWS) },
    ],
    [/HDF5_Times could be any of \/Results\/Times, \/time/, { ...OVEN, "/time": dataset(TIMES) }],
    [
      /could be any of \/Results\/Step0\/Layer\*\/T/,
      perStep((group, _, step) => ({
        [`${group}/Layer1/T`]: dataset(ROWS[step]),
        [`${group}/Layer2/T`]: dataset(ROWS[step]),
      })),
    ],
    [
      /job.in:4: there is no variable "\/Results\/Temperature".* nearest is \/Results\/Temperatures/,
      OVEN,
      "HDF5_Temperatures = /Results/Temperature",
    ],
    [/there is no variable "\/Gone\/\*\/time"/, OVEN, "HDF5_Times = /Gone/*/time"],
    [/the times of 12 steps/, without(OVEN, /Times/)],
    [/time runs backwards, from 240 to 200/, { ...OVEN, "/Results/Times": dataset(TIMES.with(5, 200)) }],
    [/time of step 3 .* is no number/, { ...OVEN, "/Results/Times": dataset(TIMES.with(2, null)) }],
    [/temperature NaN/, withTable(ROWS.with(4, ROWS[4].with(1, null)))],
    [/holds 4294967297, which is no id/, { ...OVEN, "/Results/NodeIds": dataset(IDS.with(12, 2 ** 32 + 1), "i8") }],
    [/holds the id \d+ twice/, { ...OVEN, "/Results/NodeIds": dataset(IDS.with(12, IDS[0]), "i8") }],
    [/1 node .* no temperature curve/, { ...OVEN, "/Results/NodeIds": dataset(IDS.with(0, 8), "i8") }],
    [
      /does not hold a value for each node of \/xyz/,
      { ...without(OVEN, /Ids/), "/xyz": dataset(Array(9).fill([0, 0, 0])) },
    ],
    [
      /does not hold one temperature for each node and step/,
      withTable(mapValues((value) => [value, value])),
      "HDF5_Temperatures = /Results/Temperatures",
    ],
    [/is packed: it has the scale_factor 0.5/, { ...OVEN, "/Results/Temperatures@scale_factor": 0.5 }],
    [/has the type float16/, withTable(ROWS, "f2")],
    [/filter lzf.*h5repack/, withTable(ROWS, "f8", { compression: "lzf" })],
    [
      /is a virtual dataset/,
      { ...OVEN, "/Results/Temperatures": { virtual: "gone.h5", options: { shape: [12, 13] } } },
    ],
    [
      /claims 32,000,000,000 bytes/,
      { "/Temperature/1": dataset([], "f8", { shape: [4e9], chunks: [10] }), "/time": dataset(0) },
    ],
  ]),
);

withH5py("a declared unit is converted, unless the values or TemperatureUnit speak against it", async () => {
  const declaring = (unit, change) => ({ ...withTable(mapValues(change)), "/Results/Temperatures@units": unit });
  const inKelvin = (id, step) => celsiusAt(id, step) + 273.15;
  await assertAllHarden({
    kelvin: declaring("K", (value) => value + 273.15),
    fahrenheit: declaring("°F", (value) => 1.8 * value + 32),
    vmap: vmapTree([PLATE], TIMES, inKelvin, { unit: ["K", 1, 0] }),
  });
  const { mislabelled, unknown, minutes } = hdf5Files({
    mislabelled: vmapTree([PLATE], TIMES, celsiusAt, { unit: ["K", 1, 0] }),
    unknown: declaring("Rankine", (value) => value),
    minutes: { ...OVEN, "/Results/Times@unit": dataset("min", "S8") },
  });
  await assertRefused(harden(mislabelled), /in kelvin, but they start at 20, like degrees Celsius/);
  assertHardened(await harden(mislabelled, "TemperatureUnit = C"));
  await assertRefused(harden(unknown), /"Rankine", which is unknown/);
  assertWarns((await harden(minutes)).summary, /times are in "min"/);
});

withH5py("a plain mesh may name its corners by id or by row, in rows or columns", async () => {
  const mixed = {
    nodes: PLATE.nodes,
    shells: new Map(PLATE.shells).set(500, { part: 9, nodes: [101, 102, 105, 105] }),
  };
  const tree = meshTree(mixed);
  const corners = tree["/Mesh/Connectivity"].data;
  const numbered = (first, none) =>
    corners.map((row) => row.map((id, at) => (id === row[at - 1] ? none : id - 101 + first)));
  const files = hdf5Files({
    ids: tree,
    "rows from 0": { ...tree, "/Mesh/Connectivity": dataset(numbered(0, -1), "i4") },
    "columns, from 1": {
      ...tree,
      "/Mesh/Connectivity": dataset(transposed(numbered(1, 0)), "u4"),
      "/Mesh/Coordinates": dataset(transposed([...PLATE.nodes.values()]), "f4"),
    },
  });
  for (const [label, bytes] of Object.entries(files)) {
    const { nodes, shells } = await meshOf(bytes);
    assert.equal([...nodes], [...mixed.nodes], label);
    assert.equal(
      Array.from(shells, ([id, { part, nodes }]) => [id, { part, nodes }]),
      [...mixed.shells],
      label,
    );
  }
  assert.equal([...(await meshOf(files.ids, "SourcePID#1 = 9")).shells.keys()], [500]);
});

withH5py("a mesh that can be read in two ways, or in none, is refused", async () => {
  const square = grid();
  const swapped = { ...meshTree(square), "/Mesh/NodeIds": dataset([2, 1, 3, 4], "i4") };
  await assertAllRefused(
    [
      [/could hold node ids or node rows counted from 1.*Connectivity;ids or/, swapped],
      [/element 1 uses node 99/, { ...meshTree(square), "/Mesh/Connectivity": dataset([[1, 2, 99, 4]], "i4") }],
      [/has the coordinate NaN/, { ...meshTree(square), "/Mesh/Coordinates": dataset(Array(4).fill([0, null, 0])) }],
      [/HDF5_Elements could be any of/, { ...meshTree(square), "/Mesh/Trias": dataset([[1, 2, 3]], "i4") }],
    ],
    meshOf,
  );
  const { shells } = await meshOf(hdf5File(swapped), "HDF5_Elements = /Mesh/Connectivity;rows1");
  assert.equal(shells.get(1).nodes, [2, 3, 4, 1]);
});

withH5py("VMAP is read from either root, with parts that share nodes or repeat ids", async () => {
  const shells = [...PLATE.shells];
  const partOf = (some) => ({
    shells: new Map(some),
    nodes: new Map(some.flatMap(([, { nodes }]) => nodes.map((id) => [id, PLATE.nodes.get(id)]))),
  });
  const halves = [partOf(shells.slice(0, 2)), partOf(shells.slice(2))];
  await assertAllHarden(
    {
      "shared nodes": vmapTree(halves, TIMES, celsiusAt),
      "newer root, no ids": vmapTree(halves, TIMES, celsiusAt, { root: "/VMAP/SIMULATION", listsIds: false }),
    },
    hardenFrom,
  );
  const far = grid({ firstId: 101, along: 3, place: (i, j) => [i, j, 900] });
  far.shells.set(200, { nodes: [...far.nodes.keys()] });
  const result = await hardenFrom(
    hdf5File(vmapTree([far, PLATE], TIMES, (id, step, part) => (part ? celsiusAt(id, step) : 300))),
  );
  assertHardened(result);
  assertWarns(result.summary, /node ids repeat between parts/);
  assertWarns(result.summary, /left out.* 1 element of type VMAP_ELEM_3D_HEXAHEDRON_8/);

  const tree = vmapTree(halves, TIMES, celsiusAt);
  await assertAllRefused(
    [
      [/STATE-4 lacks 6 nodes/, without(tree, /STATE-4\/2/)],
      [
        /gives node 10[456] two temperatures, 20 and 21/,
        vmapTree(halves, TIMES, (id, step, part) => celsiusAt(id, step) + part),
      ],
      [/STATE-4 has no MYTOTALTIME/, without(tree, /STATE-4@/)],
      [
        /with MYLOCATION 3, is not one value for each node/,
        { ...tree, "/VMAP/VARIABLES/STATE-2/1/TEMPERATURE@MYLOCATION": 3 },
      ],
      [/lacks \/VMAP\/GEOMETRY\/2\/POINTS\/MYCOORDINATES/, without(tree, /2\/POINTS\/MYCOORD/)],
    ],
    hardenFrom,
  );
});

/** The newest layout has checksums on its structure, and Fletcher-32 puts them on the values. */
function checksummed() {
  const guarded = Object.entries({ ...meshTree(PLATE), ...OVEN }).map(([path, { data, type }]) => [
    path,
    dataset(data, type, { compression: "gzip", fletcher32: true }),
  ]);
  return hdf5File({ ...Object.fromEntries(guarded), options: { libver: "latest" } });
}

withH5py("a file that is cut off anywhere is refused, and leaves no file open", async () => {
  const [bytes, random] = [checksummed(), seeded(21)];
  const openFiles = () => readdirSync("/dev/fd").length;
  const before = openFiles();
  for (const length of [8, bytes.length - 1, ...range(12).map(() => 8 + random() * (bytes.length - 8))])
    await assertRefused(hardenFrom(bytes.subarray(0, length)), /cut off or damaged/);
  assert.is(openFiles(), before);
});

withH5py("with checksums, a changed byte is refused or leaves the result as it was", async () => {
  const [bytes, random] = [checksummed(), seeded(22)];
  let refused = 0;
  for (const at of range(60).map(() => Math.floor(random() * bytes.length))) {
    const result = await unlessRefused(hardenFrom(withByteChanged(bytes, at, random)));
    if (result) assertHardened(result, `byte ${at}`);
    else refused++;
  }
  assert.ok(refused > 20, `only ${refused} refused`);
});

withH5py("without checksums, a changed byte never ends in anything but a result or an input error", async () => {
  const [bytes, random] = [hdf5File(vmapTree([PLATE], TIMES.slice(0, 2), celsiusAt)), seeded(23)];
  const used = range(bytes.length).filter((at) => bytes[at] !== 0);
  let refused = 0;
  for (const at of range(60).map(() => used[Math.floor(random() * used.length)]))
    if (!(await unlessRefused(hardenFrom(withByteChanged(bytes, at, random))))) refused++;
  assert.ok(refused > 10, `only ${refused} refused`);
});

withH5py("a heap that sends the library round in a circle is refused", async () => {
  const bytes = hdf5File({ "/words": dataset(["a", "b"], "text") });
  // The first object becomes free space of no length.
  const firstObject = bytes.indexOf("GCOL") + 16;
  const impatient = {
    ...disk,
    hdf5Host: async () => ({ ...hdf5, withinSeconds: (_, call) => hdf5.withinSeconds(0.2, call) }),
  };
  const file = onDisk(bytes.fill(0, firstObject, firstObject + 16));
  await assertRefused(inspectVariable(file, "/words", impatient), /damaged: .*had not finished/);
});

/** 78 5e starts a gzip chunk. */
function withBrokenChunk() {
  const bytes = hdf5File(withTable(ROWS, "f8", { compression: "gzip" }));
  const broken = Buffer.from(bytes);
  const chunkAt = bytes.lastIndexOf(Buffer.from([0x78, 0x5e]));
  broken.fill(0x55, chunkAt + 10, chunkAt + 30);
  return { bytes, broken };
}

withH5py("a file that failed is read afresh once it is repaired in place", async () => {
  const { bytes, broken } = withBrokenChunk();
  const path = onDisk(broken);
  await assertRefused(inspectVariable(path, "/Results/Temperatures", disk), /cut off or damaged/);
  writeFileSync(path, hdf5File({ "/other": dataset(range(900)), ...withTable(transposed(ROWS)) }));
  assert.equal((await inspectVariable(path, "/Results/Temperatures", disk)).values, transposed(ROWS).flat());
  assertHardened(await harden(bytes));
});

withH5py("the command line refuses bad files with exit 2, one line and no trace of the library", () => {
  const { bytes, broken } = withBrokenChunk();
  assertCliRefuses(bytes.subarray(0, 2000), /cut off or damaged: .*truncated/);
  assertCliRefuses(broken, /damaged: \/Results\/Temperatures cannot be read/);
  assertCliRefuses(broken, /damaged/, ["inspect", "oven"]);
  assertCliRefuses(bytes, /no variable "\/Results\/Time".* nearest is \/Results\/Times/, [
    "inspect",
    "oven",
    "--variable",
    "/Results/Time",
  ]);
  assertCliRefuses(hdf5File({ ...OVEN, "/Results/Times": dataset(TIMES.toReversed()) }), /time runs backwards/);
});

withH5py("inspect lists datasets and attributes, and gives the values of any of them", async () => {
  const file = onDisk(
    hdf5File({
      ...perStep((group, time, step) => ({ [`${group}/T`]: dataset(ROWS[step], "f4"), [`${group}@time`]: time })),
      "/NodeIds": dataset(IDS, "i8"),
      "/About/big": dataset(["9007199254740993", "-4"], "i8"),
      "/About/words": dataset(["Tür", ""], "text"),
      "/About/rows": dataset(
        [
          [1, "a", [4, 5]],
          [2, "b", []],
        ],
        { id: "i8", name: "text", nodes: "list" },
      ),
      "/About/turned": dataset([[258, 1.5]], { id: ">i4", value: ">f8" }),
      "/About/none": dataset([]),
      "/About/big@why": "a test",
    }),
  );
  const { stdout } = cli(["inspect", file]);
  assert.match(stdout, /Nodes +13\nSteps +12\nTime +0 to 960\n/);
  assert.match(stdout, "HDF5_Temperatures = /Results/Step*/T");
  assert.match(stdout, /\n\/Results\/Step\* +\(12 names, Step0 to Step11\)\n {2}T +float32 +13\n {2}@time\n/);
  assert.match(stdout, "big@why");
  assert.equal(JSON.parse(cli(["inspect", file, "--variable", "/NodeIds", "--json"]).stdout), { values: IDS });
  const expected = {
    big: ["9007199254740993", -4],
    "big@why": ["a test"],
    words: ["Tür", ""],
    rows: [
      { id: 1, name: "a", nodes: [4, 5] },
      { id: 2, name: "b", nodes: [] },
    ],
    "rows#nodes": [4, 5],
    turned: [{ id: 258, value: 1.5 }],
    none: [],
  };
  for (const [name, values] of Object.entries(expected))
    assert.equal(await inspectVariable(file, `/About/${name}`, disk), { values }, name);
  await assertRefused(inspectVariable(file, "/About/rows#node", disk), /nearest is \/About\/rows#nodes/);
});

test.run();
