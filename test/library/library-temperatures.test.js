import { InputError, MemoryFiles, readTemperatures } from "meshferry";
import * as assert from "uvu/assert";
import { dataset, HAS_H5PY, hdf5File } from "../support/hdf5-files.js";
import { lsdaFile, tprintFolders } from "../support/lsda-files.js";
import { suite } from "../support/suite.js";

const test = suite("meshferry: temperatures");
const read = (content, options) => readTemperatures("t", { files: new MemoryFiles({ t: content }), ...options });
const failureOf = (work) => work.then(assert.unreachable, (error) => error);

async function tablesOf(content, options) {
  const { tables } = await read(content, options);
  return tables.map(({ nodeIds, times, celsius }) => [[...nodeIds], [...times], [...celsius]]);
}

const TABLE = [
  [3, 7],
  [0, 60, 90],
  [21, 20, 101, 100, 181, 180],
];

test("each layout of a CSV file, and LSDA, give the same table", async () => {
  const contents = [
    "time,7,3\n0,20,21\n60,100,101\n90,180,181\n",
    "node,0,60,90\n7,20,100,180\n3,21,101,181\n",
    "node,time,temperature\n7,0,20\n3,0,21\n7,60,100\n3,60,101\n7,90,180\n3,90,181\n",
    "Zeit [min];7;3\n0;20;21\n1;100;101\n1,5;180;181\n",
    lsdaFile(tprintFolders(TABLE[0], TABLE[1], (id, step) => 20 + 80 * step + Number(id === 3))),
  ];
  for (const content of contents) assert.equal(await tablesOf(content), [TABLE]);
});

test.needing(HAS_H5PY, "h5py")("so does HDF5", async () => {
  const rows = [0, 2, 4].map((first) => TABLE[2].slice(first, first + 2));
  const tree = { "/NodeIds": dataset(TABLE[0], "i4"), "/Times": dataset(TABLE[1]), "/Temperatures": dataset(rows) };
  assert.equal(await tablesOf(hdf5File(tree)), [TABLE]);
});

test("nodes with other times get a table of their own", async () => {
  const rows = "node,time,temperature 1,0,20 1,5,30 2,0,21 2,6,31 3,0,22 3,5,32 ".replaceAll(" ", "\n");
  assert.equal(await tablesOf(rows), [
    [
      [1, 3],
      [0, 5],
      [20, 22, 30, 32],
    ],
    [[2], [0, 6], [21, 31]],
  ]);
});

test("the unit comes from the heading or the option, and values that belie it are warned of", async () => {
  assert.equal(await tablesOf("time,1 [°F]\n0,212\n"), [[[1], [0], [100]]]);
  assert.equal(await tablesOf("time,1\n0,212\n", { unit: "F" }), [[[1], [0], [100]]]);
  assert.match((await read("time,1\n0,293\n")).warnings[0], /look like kelvin/);
  assert.instance(await failureOf(read("time,1\n0,293\n", { unit: "kelvin" })), RangeError);
});

test("what a job refuses is refused at its line", async () => {
  const faults = {
    "time,1\n5,20\n4,20\n": /^t:3: time runs backwards/,
    "node,0,1\n1,20,20\n1,20,20\n": /^t:3: node 1 has a second curve/,
    "time,1\n0,20\n1,-300\n": /^t:3: node 1 has the temperature -300/,
  };
  for (const [content, message] of Object.entries(faults)) {
    const error = await failureOf(read(content));
    assert.instance(error, InputError);
    assert.match(error.message, message);
  }
});

test.run();
