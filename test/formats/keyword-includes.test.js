import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { sectionLines, stressLines } from "../support/decks.js";
import { assertRefused, assertWarns, folderWith, map } from "../support/jobs.js";
import { assertClose } from "../support/numbers.js";
import { partsInSet, plate, read, readPath, rowsOf } from "../support/read-deck.js";
import { suite } from "../support/suite.js";

const test = suite("keyword includes and parameters");

test("parameters and their expressions", async () => {
  const parameters = ["*PARAMETER", "R  length        2.5I count            7", "rwide,4,Cname,nodes"];
  const values = {
    "2/5": 0,
    "2./5": 0.4,
    "count/2": 3,
    "-3**2": 9,
    "2**3**2": 512,
    "&length*(1+wide)": 12.5,
    "max(1,2)+mod(7.4,4)": 5,
    "nint(-2.5)": -3,
    "sign(2,-1)*cos(pi)": 2,
    "1+\n          2": 3,
  };
  for (const [expression, value] of Object.entries(values)) {
    const { deck } = await read(
      [parameters, "*PARAMETER_EXPRESSION", `Rx        ${expression}`, "*INCLUDE", "&name^a.k"],
      { "nodes_a.k": ["*NODE", "1,&x,-&LENGTH,<min(wide,9)*2>"] },
    );
    assertClose(deck.nodes.xyz.view(), [value, -2.5, 8], 0, expression);
  }
  await assertRefused(read(["*NODE", "1,&x"]), /main.k:2: the parameter &x is not defined/);
  await assertRefused(
    read(["*PARAMETER_EXPRESSION", "Rx,(1+2", "*NODE", "1,&x"]),
    /main.k:4: .*main.k:2: .* never closed/,
  );
});

test("local, mutable and repeated parameters", async () => {
  const xOf = async (...lines) =>
    (
      await read([lines, "*NODE", "1,&a"], {
        "local.k": ["*PARAMETER_LOCAL", "Ra,5"],
        "global.k": ["*PARAMETER", "Ra,6"],
      })
    ).deck.nodes.xyz.data[0];
  assert.is(await xOf("*PARAMETER", "Ra,1", "*INCLUDE", "local.k"), 1);
  assert.is(await xOf("*INCLUDE", "global.k"), 6);
  assert.is(await xOf("*PARAMETER", "Ra,1", "Ra,2"), 1);
  assert.is(await xOf("*PARAMETER_MUTABLE", "Ra,1", "*PARAMETER", "Ra,2"), 2);
  assert.is(await xOf("*PARAMETER_DUPLICATION", "4", "*PARAMETER", "Ra,1", "Ra,2"), 2);
  await assertRefused(xOf("*PARAMETER_DUPLICATION", "3", "*PARAMETER", "Ra,1", "Ra,2"), /defined twice/);
});

test("includes: paths, continued names, *END, cycles", async () => {
  const files = {
    "lib/a.k": ["*NODE", "1", "*INCLUDE", "b.k", "*END", "*NODE", "9"],
    "lib/b.k": ["*NODE", "2"],
    "sub dir/c.k": ["*NODE", "3"],
  };
  const { deck } = await read(
    ["*INCLUDE_PATH_RELATIVE", "lib", "*INCLUDE", "a.k", "sub dir\\ +", "c.k", "*NODE", "4"],
    files,
  );
  assert.equal([...deck.nodes.ids.view()], [1, 2, 3, 4]);
  await assertRefused(
    read(["*INCLUDE", "a.k"], { "a.k": ["*INCLUDE", "main.k"] }),
    /a.k:2: the includes form a cycle: .*main.k -> .*a.k -> .*main.k/,
  );
  await assertRefused(read(["*KEYWORD", "*INCLUDE", "gone.k"]), /main.k:3: the included file does not exist/);
});

test("an include's offsets, units and rotation reach nodes, sections and stresses", async () => {
  const part = [
    plate,
    sectionLines({ thickness: 2 }),
    stressLines([1], [-1, 1], (_, t) => [t, 0, 0, 0, 0, 0, 0.1]),
    "*SET_PART",
    "1",
    "1",
  ];
  const main = [
    "*DEFINE_TRANSFORMATION",
    "3",
    "ROTATE,0,0,1,0,0,0,90",
    "TRANSL,1,2,3",
    "*INCLUDE_TRANSFORM",
    "part.k",
    "100,200,300,0,400",
    "500",
    "1000,1,10",
    "3",
  ];
  const { mesh, parts, stress, deck } = await read(main, { "part.k": part });
  assert.equal([mesh.nodeIds[2], mesh.elementIds[0], mesh.partIds[0], partsInSet(deck, 401)], [103, 201, 301, [301]]);
  assert.equal(
    [[...mesh.xyz.subarray(6, 9)], parts.get(301).thickness],
    [
      [1, 102, 3],
      [20, 20, 20, 20],
    ],
  );
  assertClose(rowsOf(stress)[1], [1, 0, 100, 0, 0, 0, 0, 0.1], 0);
});

test("every step of *DEFINE_TRANSFORMATION", async () => {
  const steps = [
    [["SCALE,2,0,3"], [2, 2, 9]],
    [["MIRROR,4,0,0,5,0,0"], [7, 2, 3]],
    [["ROTATE,0,0,1,1,0,0,180"], [1, -2, 3]],
    [
      ["POINT,1,0,0,0", "POINT,2,0,0,1", "TRANSL,1", "ROTATE,1,2,90"],
      [-1, 1, 3],
    ],
    [
      [
        "POINT,1,0,0,0",
        "POINT,2,1,0,0",
        "POINT,3,0,1,0",
        "POINT,4,5,0,0",
        "POINT,5,5,9,0",
        "POINT,6,5,0,2",
        "POS6P,1,2,3,4,5,6",
      ],
      [8, 1, 2],
    ],
    [["POS6N,11,12,13,11,13,12"], [2, 1, -3]],
    [["ROTATE3NA,11,12,13,180"], [1, 0, -3]],
    [["TRANSL2ND,11,13,5"], [1, 7, 3]],
    [
      ["MATRIX", "0,1,0,0,-1,0,0,0", "0,0,1,0,10,20,30,1"],
      [8, 21, 33],
    ],
  ];
  for (const [lines, expected] of steps) {
    const main = [
      "*NODE",
      "11,0,0,0",
      "12,1,0,0",
      "13,0,1,0",
      "*DEFINE_TRANSFORMATION_TITLE",
      "move",
      "1",
      lines,
      "*INCLUDE_TRANSFORM",
      "n.k",
      "",
      "",
      "",
      "1",
    ];
    assertClose(
      (await read(main, { "n.k": ["*NODE", "1,1,2,3"] })).deck.nodes.xyz.view().subarray(9),
      expected,
      1e-14,
      lines.at(-1),
    );
  }
});

test("offsets of nested includes that add up to 2^32 do not wrap round to no offset", async () => {
  const blocks = [
    [0, ["*NODE", "1,0,0,0"], /NID/],
    [1, ["*ELEMENT_SHELL", "1,1,1,2,3,4"], /EID/],
    [1, stressLines([1], [0], () => [1, 0, 0, 0, 0, 0, 0]), /EID/],
  ];
  for (const [field, block, name] of blocks) {
    const include = (file, offset) => ["*INCLUDE_TRANSFORM", file, `${",".repeat(field)}${offset}`, "", "", ""];
    const files = { "a.k": include("b.k", 2 ** 31 - 1), "b.k": include("c.k", 2), "c.k": block };
    await assertRefused(
      () => read(include("a.k", 2 ** 31 - 1), files),
      new RegExp(`c.k:2: field ${name.source} .* an id is`),
    );
  }
});

test("a mirrored include keeps each stress on its physical side", async () => {
  const files = {
    "source.k": ["*DEFINE_TRANSFORMATION", "1", "MIRROR,5,0,0,6,0,0", "*INCLUDE_TRANSFORM", "part.k", "", "", "", "1"],
    "part.k": [plate, stressLines([1], [-1, 1], (_, t) => [t, 0, 0, 7, 0, 0, 0])],
    "target.k": plate,
  };
  const { stress } = await map(files, "MapStress = YES", "ThicknessPositions = -1 1");
  assert.equal(
    stress.get(1).points.map(({ tensor }) => tensor),
    [
      [-1, 0, 0, -7, 0, 0],
      [1, 0, 0, -7, 0, 0],
    ],
  );
});

const node = (id) => ["*NODE", `${id}`];
const nodeIds = ({ deck }) => [...deck.nodes.ids.view()];

test("a parameter of one include serves its sibling, unless it is local", async () => {
  const main = ["*INCLUDE", "first.k", "second.k"];
  const files = (keyword) => ({ "first.k": [keyword, "Rx,2.5"], "second.k": ["*NODE", "1,&x"] });
  assert.is((await read(main, files("*PARAMETER"))).deck.nodes.xyz.data[0], 2.5);
  await assertRefused(read(main, files("*PARAMETER_LOCAL")), /second.k:2: the parameter &x is not defined/);
});

test("includes are found as Windows and macOS spell them", async () => {
  const files = {
    "Türen links/Außen Haut.k": node(1),
    "Lib/Sub/PART.K": node(2),
    "cafe\u0301.k": node(3),
    "More/deep.k": ["*INCLUDE", "..\\LIB\\last.k"],
    "Lib/last.k": node(4),
  };
  const found = await read(
    [
      ["*INCLUDE_PATH", "more\\", "*INCLUDE", ".\\Türen links\\Außen Haut.k  ", '"lib\\SUB\\part.k"'],
      [`${"CAFÉ.k".padEnd(80)}a remark`, "Deep.k  $ remark"],
    ],
    files,
  );
  assert.equal([nodeIds(found), found.warnings], [[1, 2, 3, 4], []]);
  assert.match(found.notes.join(), /the include lib.SUB.part.k is read from .*Lib.Sub.PART.K/);
});

const twins = folderWith({ "a.k": node(1), "A.k": node(2) });
test.needing(readdirSync(twins).length === 2, "a file system that tells letter cases apart")(
  "of names that differ in case, the exact one counts, and else the user must choose",
  async () => {
    const files = { "door.k": node(1), "Door.k": node(2) };
    assert.equal(nodeIds(await read(["*INCLUDE", "Door.k"], files)), [2]);
    await assertRefused(read(["*INCLUDE", "DOOR.K"], files), /main.k:2: DOOR.K .* may mean .*Door.k or .*door.k/);
  },
);

test("a path with a drive letter or a share is looked for here by its longest end, with a warning", async () => {
  const files = { "inc/a.k": node(1), "a.k": node(9), "b.k": node(2), "lib/c.k": node(3) };
  const found = await read(
    ["*INCLUDE_PATH", "D:\\Car\\Lib", "*INCLUDE", "C:\\Work\\Car\\INC\\a.k", "\\\\server\\share\\b.k", "c.k"],
    files,
  );
  assert.equal(nodeIds(found), [1, 2, 3]);
  assertWarns(found, /main.k:4: the Windows path of C:.* so .*inc.a.k is read \(2 more of this kind\)/);
});

test("a missing include is looked for with .gz added", async () => {
  // Files are told by their content, so this one need not be packed.
  const found = await read(["*INCLUDE", "a.k", "b.k"], { "a.k.gz": node(1), "b.k": node(2), "b.k.gz": node(9) });
  assert.equal([nodeIds(found), found.warnings], [[1, 2], []]);
});

test("a cycle through a link is named, and a binary, empty or missing include too", async () => {
  const folder = folderWith({ "main.k": ["*INCLUDE", "a.k"], "a.k": ["*INCLUDE", "again/main.k"] });
  symlinkSync(".", join(folder, "again"));
  await assertRefused(readPath(join(folder, "main.k")), /a.k:2: .* cycle: .*main.k -> .*a.k -> .*again.main.k/);
  await assertRefused(read(["*INCLUDE", "a.k"], { "a.k": Buffer.from([1, 0, 0, 0, 7]) }), /a.k: this is a binary file/);
  assertWarns(await read(["*INCLUDE", "a.k", "b.k"], { "a.k": "", "b.k": "1,2" }), /a.k: .* no keyword.*\(1 more/);
  await assertRefused(
    read(["*INCLUDE", "a.k", "b.k", "c.k", "*NODE", "1,x"], { "b.k": node(2) }),
    /main.k:2: the included file does not exist .* \(at least 1 more of this kind: \S*main.k:4\)/,
  );
});

test.run();
