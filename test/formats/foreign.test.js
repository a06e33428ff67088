import { readdirSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { recognise } from "../../src/formats/table.ts";
import { Inputs, namedFile } from "../../src/io/inputs.ts";
import { disk } from "../../src/node/disk.ts";
import { recognise as recogniseAdded } from "../../src/web/worker/survey.ts";
import { assertRefused, folderWith } from "../support/jobs.js";
import { DATA, suite } from "../support/suite.js";

const test = suite("foreign formats");
const ROLES = [undefined, "source", "target", "states", "part sets", "temperatures", "columns"];
const formatOf = async (path, role) => (await recognise(new Inputs(disk), namedFile(path), role)).name;
const saved = (content) => join(folderWith({ file: content }), "file");
const words = (length, values) => new Uint8Array(Object.assign(new Int32Array(length), values).buffer);

test("each is named in every role", async () => {
  const samples = [
    ["Radioss state file.*", "#RADIOSS STATE FILE a.sta\n/BEGIN\n1 2\n"],
    ["Radioss input", "# engine\n/RUN/a/1\n0.006\n"],
    ["Abaqus", "** mesh\n*NODE\n1, 0, 0, 0\n*Element, type=S4R\n1, 1, 2, 3, 4\n"],
    ["CalculiX result", "    1C\n    1UUSER\n"],
    [
      "Nastran input",
      "$ mesh\nGRID    1       0       0.      0.      0.\nGRID    2       0       1.      0.      0.\n",
    ],
    ["Nastran input", "SOL 101\nCEND\n"],
    ["Gmsh", "$MeshFormat\n4.1 1 8\n\x01\0\0\0\n"],
    ["VTK", '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid">\n'],
    ["Ansys", "/PREP7\nNBLOCK,6,SOLID\n"],
    ["PAM-CRASH", "NODE  /        1              0.\n"],
    ["universal", "    -1\n  2411\n"],
    ["STL", "solid a\n facet normal 0 0 1\n"],
    ["STL", words(46, { 20: 2 })],
    ["OBJ", "# a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"],
    ["d3plot", words(512, { 11: 1, 15: 4, 17: 6 })],
    [
      "states from an LS-DYNA d3plot",
      new Uint8Array(Object.assign(new Float32Array(512), { 0: 1, 9: -999999 }).buffer),
    ],
  ];
  for (const [name, content] of samples)
    for (const role of ROLES)
      await assertRefused(
        formatOf(saved(content), role),
        new RegExp(`file: this is .*${name}.*meshferry does not read`),
      );
  await assertRefused(formatOf(saved(samples[0][1]), "source"), /\/DYNAIN\/DT/);
});

test("decks and tables that look a little like one are not taken for it", async () => {
  const decks = [
    "*NODE\n1, 0, 0, 0\n*PART\nCEND\n1,1,1\n",
    "$RADIOSS DYNAIN FILE\n*NODE\n",
    "*TITLE\n/RUN 2\n*KEYWORD\n*NODE, note\n",
  ];
  for (const deck of decks) assert.is(await formatOf(saved(deck), "source"), "LS-DYNA");
  for (const table of [
    "GRID,0,60\n1,20,180\n2,20,180\n",
    "Solid 3\ntime,1\n0,20\n",
    "grid,0,60\nGRID 1,20,180\nGRID 2,20,180\n",
  ])
    assert.is(await formatOf(saved(table), "temperatures"), "CSV");
});

test("the page names it, and proposes it for nothing", async () => {
  const files = new Map([["a.inp", new Blob(["*Heading\n*Node\n1, 0, 0, 0\n"])]]);
  const [{ format, roles }] = await recogniseAdded({ files, paths: ["a.inp"] });
  assert.equal([format, roles], ["Abaqus or CalculiX input file (not read)", []]);
});

test.withData("real files are named, and real decks are not", async () => {
  const kinds = [
    [/\.inp/, /Abaqus/],
    [/\.frd/, /frd/],
    [/\.(bdf|blk|dat)/, /Nastran/],
    [/\.msh/, /Gmsh/],
    [/\.vtu/, /VTU/],
    [/\.(rad|sta)/, /Radioss/],
    [/\/d3plot(\d+|\.fz)?$/, /d3plot/],
    [/\.(k|key|dyn|dynain)(\.gz)?$/, /^LS-DYNA$/],
  ];
  const met = new Set();
  for (const folder of ["meshes", "d3plot", "formed", "decks"])
    for (const name of readdirSync(join(DATA, folder), { recursive: true })) {
      const [, expected] = kinds.find(([pattern]) => pattern.test(name)) ?? [];
      if (!expected || name.startsWith("licences")) continue;
      met.add(expected);
      assert.match(await formatOf(join(DATA, folder, name), "source").catch(({ problem }) => problem), expected, name);
    }
  assert.is(met.size, kinds.length);
});

test.run();
