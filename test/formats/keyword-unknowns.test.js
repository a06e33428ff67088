import * as assert from "uvu/assert";
import { columns, grid, meshLines, sectionLines, stressLines } from "../support/decks.js";
import { assertRefused, assertWarns, cli, folderWith, map } from "../support/jobs.js";
import { range, seeded } from "../support/numbers.js";
import { plate, read } from "../support/read-deck.js";
import { suite } from "../support/suite.js";

const test = suite("keyword values that are not known");

const second = meshLines(grid({ firstId: 11, part: 2, place: (i, j) => [10 * i + 50, 10 * j, 0] }));
const stresses = (...ids) => stressLines(ids, [-1, 1], () => [100, 0, 0, 0, 0, 0, 0.1]);
const forming = [plate, second, sectionLines(), sectionLines({ part: 2 }), stresses(1, 11)];
const secondPart = ["*PART", "bumper", "2,2,1"];
const ENCRYPTED = ["-----BEGIN PGP MESSAGE-----", "hQEMA", "-----END PGP MESSAGE-----"];

function inspect(files) {
  const { status, stdout, stderr } = cli(["inspect", "main.k", "--json"], folderWith(files));
  assert.is(status, 0, stderr);
  return JSON.parse(stdout);
}

test("a fault in a part, section or rule stops only the jobs that need its points", async () => {
  const faults = [
    [[secondPart, "*SECTION_SHELL", "2,2,1,&nip", "1"], /the parameter &nip is not defined/],
    [[secondPart, "*SECTION_SHELL", "2,<form+1>", "1"], /the parameter &form is not defined/],
    [[secondPart, "*SECTION_SHELL", "2,2,five sixths", "1"], /field SHRF .* not a number/],
    [[secondPart, "*SECTION_SHELL", "&id,2", "1"], /&id is not defined/],
    [[secondPart, "*SECTION_SHELL", "7,2,?", "1", "2,2", "1"], /field SHRF/],
    [[secondPart, "*SECTION_SHELL", "2,2,1,3,,-4", "1"], /rule 4, which is not defined/],
    [[secondPart, "*SECTION_SHELL", "2,2,1,3,,-4", "1", "*INTEGRATION_SHELL", "4,1", "&s"], /&s is not defined/],
    [[secondPart, "*SECTION_SHELL", "2,0", "1", "*CONTROL_SHELL", ",,,,&theory"], /&theory is not defined/],
    [[sectionLines({ part: 2 }), secondPart.with(2, "2,1")], /part 2 is defined again, differently from/],
    [["*PART", "", "2,&section"], /&section is not defined/],
    [["*PART", "", "&part,1"], /&part is not defined/],
    [["*PART_COMPOSITE", "", "2,2", "1,&ply"], /&ply is not defined/],
  ];
  for (const [lines, message] of faults) {
    const files = { "source.k": forming, "target.k": [plate, second, sectionLines(), lines, "*END"] };
    const { stress, summary } = await map(files, "MapStress = YES", "TargetPID#1 = 1");
    assert.equal([stress.get(1).points.length, summary.warnings], [3, []]);
    await assertRefused(map(files, "MapStress = YES", "NPLANE = 1", "NTHICK = 3"), message);
    const swapped = await map(
      { "source.k": [files["target.k"].slice(0, -1), stresses(1, 11)], "target.k": forming },
      "MapStress = YES",
    );
    assert.is(swapped.stress.get(11).points[0].tensor[0], 100);
  }
});

test("inspect gathers the faults of one kind in one warning", () => {
  const { warnings } = inspect({ "main.k": ["*PART", "", "1,1", range(9).map((k) => ["", `1,${k + 2}`])] });
  assert.match(warnings.join("|"), /^main.k:5: part 1 is defined again.*\(8 more of this kind\)$/);
});

test("a thickness that is not known stops only the jobs that need it, and inspect warns", async () => {
  const template = [plate, second, sectionLines(), secondPart, "*SECTION_SHELL", "2,16,&shrf,5", "&t,&t,&t,&t"];
  const { nodes, shells, partList, warnings } = inspect({ "main.k": template });
  assert.equal([nodes, shells, partList[1].layers, warnings.length], [8, 2, 5, 1]);
  assert.match(warnings[0], /main.k:26: the parameter &t is not defined/);
  const { stress } = await map({ "source.k": forming, "target.k": template }, "MapStress = YES", "MapThickness = YES");
  assert.is(stress.get(11).points.length, 20);
  const asSource = { "source.k": template, "target.k": forming };
  await map(asSource, "MapThickness = YES", "SourcePID#1 = 1", "TargetPID#1 = 1");
  await assertRefused(map(asSource, "MapThickness = YES"), /source.k:26: the parameter &t is not defined/);
  const withOwn = template.flat().with(12, "*ELEMENT_SHELL_THICKNESS").toSpliced(14, 0, "2,2,2,2");
  assert.is((await map({ ...asSource, "source.k": withOwn }, "MapThickness = YES")).shells.get(11).thickness[0], 2);
});

test("an expression that cannot be worked out is an error where a field needs it, and names the cause", async () => {
  const parameters = [ENCRYPTED, "*PARAMETER_EXPRESSION", "R tend    tfire+80.0", "R later   2*tend", "R odd     1+"];
  const quiet = await read([parameters, "*CONTROL_TERMINATION", "&tend", plate]);
  assert.equal([quiet.mesh.elementIds.length, quiet.warnings.length], [1, 1]);
  await assertRefused(
    read([parameters, "*NODE", "1,&later"]),
    /main.k:9: the parameter &later has no value \(\S+main.k:5: the parameter &tfire is not defined, though the encrypted block at \S+main.k:1 may define it\)/,
  );
  const misnamed = ["*PARAMETER", "Xthick,1", "Rgood,2"];
  assertWarns(await read([misnamed, "*NODE", "1,&good"]), /main.k:2: "Xthick" is no parameter name/);
  await assertRefused(read([misnamed, "*NODE", "1,&thick"]), /the faulty card at \S+main.k:2 may define it/);
});

test("a faulty set stops only the jobs that use it", async () => {
  const sets = ["*SET_PART", "7", "1,&more", "*SET_PART", "8", "1", "*SET_PART", "&id", "2"];
  const chosen = (set) => map({ "source.k": [forming, sets] }, `SourcePSETID#1 = ${set}`, "&EPS = 1");
  assert.equal([...(await chosen(8)).stress.keys()], [1]);
  await assertRefused(chosen(7), /&more is not defined/);
  await assertRefused(chosen(9), /&id is not defined/);
});

test("the values in the records of parts that are not chosen need not be readable", async () => {
  const odd = [
    ["*INITIAL_STRESS_SHELL", "11,1,2", "-1,NaN,&x", "1,**********"],
    ["*INITIAL_STRAIN_SHELL", "11,,,,,,,1", "0", "0"],
  ];
  for (const lines of odd) {
    const files = { "source.k": [plate, second, lines, stresses(1)], "target.k": [plate, sectionLines()] };
    const keys = ["MapStress = YES", lines === odd[1] ? "MapStrain = YES" : []];
    const strained = { ...files, "source.k": [files["source.k"], "*INITIAL_STRAIN_SHELL", "1", "0", "0"] };
    assert.is((await map(strained, keys, "SourcePID#1 = 1")).stress.get(1).points[0].eps, 0.1);
    await assertRefused(map(strained, keys), /not finite|ILOCAL/);
  }
});

test("a file that is cut off in a section is refused, needed or not", async () => {
  await assertRefused(read([plate, "*SECTION_SHELL", "9,2"]), /the file ends in the middle/);
});

test("an encrypted block may hold raw bytes, and what looks like keywords", async () => {
  const random = seeded(3);
  const raw = Buffer.from(range(100_000).map(() => Math.floor(256 * random())));
  const [begin, , end] = ENCRYPTED.map((line) => Buffer.from(`${line}\n`));
  for (const body of [raw, raw.subarray(0, 600)]) {
    const material = Buffer.concat([
      Buffer.from("*KEYWORD\n"),
      begin,
      body,
      Buffer.from("\n*NODE\0\n\x01\n"),
      end,
      Buffer.from("*NODE\n9\n"),
    ]);
    const { deck, warnings } = await read(["*INCLUDE", "material.k", plate], { "material.k": material });
    assert.equal([[...deck.nodes.ids.view()], warnings.length], [[9, 1, 2, 3, 4], 1]);
    assert.match(warnings[0], /material.k:2: an encrypted block is skipped/);
  }
  assert.is((await read([ENCRYPTED.slice(0, 2), plate])).mesh.elementIds.length, 1);
  await assertRefused(read([ENCRYPTED, "\0", plate]), /binary file/);
});

test("*PART_TITLE is read, and other spellings of keywords that are read draw a warning", async () => {
  const titled = await read([plate, sectionLines({ formulation: 16, layers: 5 }).with(0, "*PART_TITLE")]);
  assert.equal([titled.parts.get(1).planePoints, titled.parts.get(1).positions.length, titled.warnings], [4, 5, []]);
  const warningsOf = async (line) =>
    (await map({ "source.k": [plate, line, "*END"] }, "SourcePID#1 = 1")).summary.warnings.filter((text) =>
      /source.k/.test(text),
    );
  const unknown = [
    "NODES",
    "NODE_NOVEL",
    "PART_ID",
    "ELEMENT SHELL",
    "ELEMENT-SHELL",
    "SECTION_SHEL",
    "INTIAL_STRESS_SHELL",
  ];
  for (const name of [...unknown, "INTEGRATION_SHELL_TITLE", "CONTROL_SHELLS", "SET_PRAT_LIST", "DEFINE_TRANSFORM"])
    assert.match((await warningsOf(`*${name}`)).join(), /source.k:8: \*\S+ is not known/, name);
  assert.match((await warningsOf("*PART CONTACT")).join(), /write \*PART_CONTACT/);
  for (const name of [
    "PART_SENSOR",
    "PARTICLE_BLAST",
    "SET_MODE_LIST",
    "SECTION_SOLID",
    "NODE_SCALAR",
    "NODE of the door",
  ])
    assert.equal(await warningsOf(`*${name}`), [], name);
});

test("data before the first keyword are named", async () => {
  const lost = [columns(8, 2, 1, 1, 2, 3), columns(16, "1.0", "1.0", "1.0")];
  assertWarns(await read(["$ remark", lost, plate]), /main.k:2: lines 2 to 3 hold data before the first keyword/);
  await assertRefused(
    read(["$RADIOSS DYNAIN FILE a.dynain", lost, plate]),
    /lines 2 to 3 .* \*ELEMENT_SHELL_THICKNESS/,
  );
  assert.equal((await read(["Door, version 2", plate])).warnings, []);
});

test.run();
