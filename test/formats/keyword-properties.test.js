import * as assert from "uvu/assert";
import { columns, grid, meshLines, sectionLines, stressLines } from "../support/decks.js";
import { assertRefused, assertWarns, map } from "../support/jobs.js";
import { assertClose } from "../support/numbers.js";
import { plate, read } from "../support/read-deck.js";
import { suite } from "../support/suite.js";

const test = suite("keyword rules, materials and controls");

const partOf = async (...lines) => (await read([plate, lines, "*END"])).parts.get(1);

test("a deck's own rule gives weights in the order of its positions, adding up to 2", async () => {
  const rules = [
    [
      [sectionLines({ rule: -4 }), "*INTEGRATION_SHELL", "4,3", "0,0.5", "0.9,0.2", "-0.8,0.3"],
      [-0.8, 0, 0.9],
      [0.6, 1, 0.4],
    ],
    [
      [sectionLines({ rule: -4 }), "*INTEGRATION_SHELL", "4,2,1"],
      [-0.5, 0.5],
      [1, 1],
    ],
    [sectionLines({ rule: 1, layers: 4 }), [-0.75, -0.25, 0.25, 0.75], [0.5, 0.5, 0.5, 0.5]],
    [
      ["*PART_COMPOSITE", "", "1,2", "1,1,0,,1,3"],
      [-0.75, 0.25],
      [0.5, 1.5],
    ],
    [
      ["*PART_COMPOSITE", "", "1,2", "1,1,0,,-1,0", "1,3"],
      [-0.75, -0.5, 0.25],
      [0.5, 0, 1.5],
    ],
    [
      ["*PART_COMPOSITE_LONG", "", "1,2", "1,0,0,,7", "1,1,0,,8"],
      [-1, 0],
      [0, 2],
    ],
  ];
  for (const [lines, positions, weights] of rules) {
    const part = await partOf(lines);
    assertClose([...part.positions, ...part.weights], [...positions, ...weights], 1e-15);
  }
  assert.is((await partOf(sectionLines())).weights, undefined);
  assert.is((await partOf(sectionLines({ rule: -4 }), "*INTEGRATION_SHELL", "4,1", "0")).weights, undefined);
});

test("NLOC shifts the mid-surface, and a stretching thickness brings a normal stress", async () => {
  const shifted = await partOf("*PART", "", "1,1", "*SECTION_SHELL", "1,26", "2,,,,1");
  assert.equal([shifted.thickness, shifted.midShift, shifted.hasNormalStress], [[2, 2, 2, 2], -0.5, true]);
  assert.is((await partOf("*PART_COMPOSITE", "", "1,2,1,-1", "1,1")).midShift, 0.5);
  const { mesh } = await read([plate, "*ELEMENT_SHELL_THICKNESS_OFFSET", "2,1,1,2,3", "1,1,1", "-0.25"]);
  assert.equal([...mesh.offsets], [0, -0.25]);
  const plain = await partOf(sectionLines());
  assert.equal([plain.midShift, plain.hasNormalStress], [undefined, false]);
});

test("a material is known by either spelling, with the fields that tell of its histories", async () => {
  const materialOf = async (...lines) => (await partOf(sectionLines(), "*PARAMETER", "Raxes,3", lines)).material;
  const materials = [
    [["*MAT_003", "1,7.8e-9,210000,0.3,200,100,0.5"], 3, { BETA: 0.5 }],
    [["*MAT_PLASTIC_KINEMATIC_TITLE", "steel, mild", columns(10, 1)], 3, { BETA: 0 }],
    [["*MAT_3-PARAMETER_BARLAT_NLP_TITLE", "", "1", "8", "2"], 36, { AOPT: 2 }],
    [["*MAT_36", "1", "-8", "7", "&axes"], 36, { AOPT: 3 }],
    [["*MAT_036", "1", "&m", "2", "2"], 36, {}],
    [["*MAT_036E", "1", "", "", "2"], 36, { AOPT: 2 }],
    [["*MAT_054/055", "1", ",,,,3"], 54, { AOPT: 3 }],
    [["*MAT_BARLAT_YLD2000", "1,,,,1", ",,,,,,-8", "", "", "", "2"], 133, { AOPT: 2 }],
    [["*MAT_157", "1", "", "", "", ",,,,2", "", ",,,,,,,1"], 157, { AOPT: 2, IHIS: 1 }],
    [["*MAT_4A_MICROMEC", "1"], 215, {}],
    [["*MAT_PIECEWISE_LINEAR_PLASTICITY_2D", "1,?"], 24, {}],
    [["*MAT_187", "1"], 187, {}],
    [["*MAT_036", "1", "8", "no number"], 36, {}],
  ];
  for (const [lines, type, fields] of materials) assert.equal(await materialOf(lines), { type, fields }, lines[0]);
  const others = [
    ["*MAT_ADD_EROSION", "1"],
    ["*MAT_T01", "1"],
    ["*MAT_036", "2"],
    ["*MAT_036", "&mid"],
    ["*MAT_036_TITLE", "x"],
  ];
  for (const lines of others) assert.is(await materialOf(lines), undefined, lines.join());
  assert.is((await partOf("*PART", "", "1,0,alu", "*MAT_036", "alu")).material.type, 36);
  const shifted = await read(["*INCLUDE_TRANSFORM", "a.k", "0,0,0,50", plate, "*PART", "", "1,0,51"], {
    "a.k": ["*MAT_036", "1"],
  });
  assert.is(shifted.parts.get(1).material.type, 36);
});

test("INN gives the element frame, and INTOUT the points that keep strains", async () => {
  const modelOf = (...lines) => read([plate, lines, "*END"]);
  const frames = { 1: "EDGE", 2: "INVARIANT", 3: "EDGE", 4: "INVARIANT", "-2": "INVARIANT", "-4": "INVARIANT" };
  for (const [inn, frame] of Object.entries(frames))
    assert.is((await modelOf("*CONTROL_ACCURACY", `&osu,${inn}`)).frame, frame);
  const pointsOf = async (...cards) => (await modelOf("*DATABASE_EXTENT_BINARY", ",,,1", cards)).strainPoints;
  assert.is(await pointsOf(), "outermost");
  assert.is(await pointsOf("", `${columns(10, 0, 0, "1.0", 0, 0, 0)}STRESS    STRAIN`), "outermost");
  assert.is(await pointsOf("", `${columns(10, 0, 0, "1.0", 0, 0, 0)}strain`), "all");
  assert.is(await pointsOf("", ",,,,,,ALL"), "all");
  const { frame, strainPoints } = await modelOf();
  assert.equal([frame, strainPoints], [undefined, undefined]);
});

test("a local parameter cannot hide another, and only the first *PARAMETER_DUPLICATION counts", async () => {
  const node = ["*NODE", "1,&a"];
  const readWith = (main, inner) => read([main, "*INCLUDE", "inner.k"], { "inner.k": [inner, node] });
  const xOf = ({ deck }) => deck.nodes.xyz.data[0];
  const hidden = await readWith(["*PARAMETER_LOCAL", "Ra,1"], ["*PARAMETER_LOCAL", "Ra,2"]);
  assert.is(xOf(hidden), 1);
  assertWarns(hidden, /inner.k:2: the parameter a is defined again; the first value counts/);
  assert.is(xOf(await readWith(["*PARAMETER_LOCAL_MUTABLE", "Ra,1"], ["*PARAMETER_LOCAL", "Ra,2"])), 2);
  assert.is(xOf(await readWith(["*PARAMETER", "Ra,1"], ["*PARAMETER_LOCAL", "Ra,2"])), 2);
  const flag = (value, a) => ["*PARAMETER_DUPLICATION", value, "*PARAMETER", `Ra,${a}`];
  const flagged = await readWith(flag("5", 1), flag("4", 2));
  assert.is(xOf(flagged), 1);
  assertWarns(flagged, /inner.k:2: only the first \*PARAMETER_DUPLICATION/);
  assert.is(xOf(await readWith(["*PARAMETER_MUTABLE", "Ca,1"], ["*PARAMETER", "Ca,2"])), 1);
});

test("CPINLSDNR sets what ends a parameter in a file name, and what stands there", async () => {
  const files = { "PARTS/a.k": ["*NODE", "1"], "PARTSa.k": ["*NODE", "2"], "PARTS-a.k": ["*NODE", "3"] };
  const nodeOf = async (setting, name) =>
    (await read(["*PARAMETER", setting, "*INCLUDE", name], files)).deck.nodes.ids.data[0];
  assert.is(await nodeOf("CCPINLSDNR      ^^//CINCDIR        PARTS", "&INCDIR^^a.k"), 1);
  assert.is(await nodeOf("CCPINLSDNR,^^,Cdir,PARTS", "&dir^^a.k"), 2);
  assert.is(await nodeOf("CCPINLSDNR,^^//,CCPINLSDNR,__/-,Cdir,PARTS", "&dir__a.k"), 3);
});

test("*INCLUDE_TRIM is read, with a warning that nothing is trimmed", async () => {
  const { shells, summary } = await map({ "source.k": ["*INCLUDE_TRIM", "a.k"], "a.k": plate }, "SourcePID#1 = 1");
  assert.is(shells.size, 1);
  assertWarns(summary, /is not trimmed/);
});

test("stresses in the element frame move with their elements", async () => {
  const local = ["*CONTROL_SHELL", "", "", "", "", "0,7", "*SET_PART", "7", "1"];
  const other = meshLines(grid({ firstId: 11, part: 2 }));
  const parts = [plate, other, sectionLines({ layers: 1 }), sectionLines({ part: 2, layers: 1 })];
  const given = [100, 20, 0, 5, 3, 2];
  const deck = [parts, stressLines([1, 11], [0], () => [...given, 0.1])];
  const moved = async (lines, key) => {
    const { stress } = await map({ "source.k": lines, "deck.k": deck }, "MapStress = YES", key);
    return [1, 11].flatMap((id) => stress.get(id).points[0].tensor);
  };
  assertClose(await moved([local, deck], "RotateSRC = 90;Z"), [...given, 20, 100, 0, -5, 2, -3], 1e-9);
  // The mirrored shell's first two axes are the images of the old ones, and its normal is the opposite of the image.
  assertClose(await moved([local, deck], "MirrorSRC = X"), [100, 20, 0, 5, -3, -2, 100, 20, 0, -5, 3, -2], 1e-9);
  const shared = ["*SET_SHELL", "5", "1,11", "*INITIAL_STRESS_SHELL_SET", "5,1,1", "0,100"];
  await assertRefused(moved([local, parts, shared], "RotateSRC = 90;Z"), /serves both/);
  const turned = [
    "*DEFINE_TRANSFORMATION",
    "1",
    "ROTATE,0,0,1,0,0,0,90",
    "*INCLUDE_TRANSFORM",
    "deck.k",
    "",
    "",
    "",
    "1",
  ];
  await assertRefused(moved([local, turned], []), /turns initial stresses, but LISPSID/);
});

test.run();
