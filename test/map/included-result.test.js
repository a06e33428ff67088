// Puts results into their decks as the tutorial and the warnings say, and reads the whole deck back.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { labelOf } from "../../src/model/mesh.ts";
import { columns, GAUSS_3, grid, meshLines, sectionLines, strainLines, stressLines } from "../support/decks.js";
import { assertRefused, assertWarns, map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { plate, read, readPath, rowsOf } from "../support/read-deck.js";
import { suite } from "../support/suite.js";

const test = suite("a result in its deck");

const WIDTHS = {
  standard: { opening: "*KEYWORD", id: 8, real: 16, field: 10 },
  i10: { opening: "*KEYWORD I10=Y", id: 10, real: 16, field: 10 },
  long: { opening: "*KEYWORD LONG=Y", id: 20, real: 20, field: 20 },
};
const turned = ([x, y, z]) => [-y, x, z];
const shifted = (by) => (point) => point.map((value, axis) => value + by[axis]);
const stressOf = (id, t) => [100 * id + 10 * t, -50 * id, 0, 7 * id, 0, 0, 0.01 * id, id, -1e-5 * id, 3, 4, 5, 6];
const strainOf = (id, t) => [1e-3 * id, 2e-3 * t, 0, 0, 0, 0];
const thicknessOf = (node) => 1 + node / 100;

/** The forming result, which lies just where the crash deck ends up putting its panel. */
function formed(sheet, place) {
  const nodes = Array.from(sheet.nodes, ([id, xyz]) => [id, ...place(xyz)].join());
  const shells = Array.from(sheet.shells, ([id, { nodes: corners }]) => [
    [id, 1, ...corners].join(),
    corners.map(thicknessOf).join(),
  ]);
  const ids = [...sheet.shells.keys()];
  const states = [stressLines(ids, GAUSS_3, stressOf), strainLines(ids, GAUSS_3, strainOf)];
  return ["*NODE", nodes, "*ELEMENT_SHELL_THICKNESS", shells, sectionLines(), states];
}

/** A crash deck with a panel and a neighbour that the job leaves out. `files(removed)` leaves out what a user has removed. */
function crashDeck(random) {
  const pick = (...choices) => choices[Math.floor(choices.length * random())];
  const sometimes = (share = 0.25) => random() < share;
  const main = pick("standard", "standard", "i10", "long");
  const home = pick("main", "include", "wide include", "transformed");
  const own = home === "wide include" ? pick("i10", "long") : main;
  const { id, real, field } = WIDTHS[own];
  const base = own !== "standard" && sometimes() ? 1e9 : 0;
  const offset = home === "transformed" ? pick(0, 5000, 2e8) : 0;
  const part = sometimes() ? "inner_door_panel".slice(0, id) : 1;
  const sheet = grid({ along: 3, across: 2 });
  const nodeIds = [...sheet.nodes.keys()].map((node) => node + base + offset);
  const merging = new Set([...sheet.nodes.keys()].filter(() => sometimes(0.2)));
  const hasOffsets = sometimes();
  const [movesPart, hasThickness, hasStates] = range(3).map(() => sometimes());
  const nodeMove = pick(undefined, undefined, undefined, "TRANSL,0,0,40", "ROTATE,0,0,1,0,0,0,90");
  const steps = [
    home === "transformed" && ((point) => shifted([100, 0, 0])(turned(point))),
    nodeMove && (nodeMove.startsWith("ROTATE") ? turned : shifted([0, 0, 40])),
    movesPart && shifted([3, -4, 5]),
  ].filter(Boolean);
  const mesh = [
    Array.from(sheet.nodes, ([node, xyz]) => [
      merging.has(node) ? "*NODE_MERGE" : "*NODE",
      columns(id, node + base) + columns(real, ...xyz) + (node === 2 ? columns(id, 3, 7) : ""),
    ]),
    hasOffsets ? "*ELEMENT_SHELL_OFFSET" : "*ELEMENT_SHELL",
    Array.from(sheet.shells, ([shell, { nodes }]) => [
      columns(id, shell + base, part, ...nodes.map((node) => node + base)),
      hasOffsets ? columns(real, 0.5) : [],
    ]),
  ];
  const states = ["*INITIAL_STRESS_SHELL", columns(field, 2 + base, 1, 1), columns(field, 0, 5)];
  const files = (removed = []) => {
    const unless = (name, isThere, lines) => (isThere && !removed.includes(name) ? lines : []);
    const panel = [unless("mesh", true, mesh), unless("states", hasStates, states)];
    const result = removed.length > 0 ? ["*INCLUDE", "result.k"] : [];
    const transformed = [
      ["*DEFINE_TRANSFORMATION", "8", "ROTATE,0,0,1,0,0,0,90", "TRANSL,100"],
      ["*INCLUDE_TRANSFORM", "panel.k", `${offset},${offset}`, "0", "1,1,1", "8"],
    ];
    return {
      "panel.k": [
        home === "wide include" ? WIDTHS[own].opening : "*KEYWORD",
        panel,
        home === "transformed" ? [] : result,
      ],
      "target.k": [
        [WIDTHS[main].opening, "*PART", "panel", `${part},1`, "*PART", "neighbour", "2,1"],
        ["*SECTION_SHELL", "1,2,1,3", "1.5", "*DATABASE_EXTENT_BINARY", "0,0,3,1", "0", "0,0,0,0,0,0,STRAIN"],
        { main: [panel, result], transformed: [transformed, result] }[home] ?? ["*INCLUDE", "panel.k"],
        [
          "*NODE",
          "901,0,0,900",
          "902,9,0,900",
          "903,9,9,900",
          "*ELEMENT_SHELL_COMPOSITE",
          "901,2,901,902,903",
          "-1,0,0,,1,1",
        ],
        ["*SET_NODE_LIST", "4", nodeIds.map((node) => `${node},`)],
        unless("turn", nodeMove, ["*DEFINE_TRANSFORMATION", "9", nodeMove, "*NODE_TRANSFORM", "9,4,1"]),
        unless("", movesPart, ["*PART_MOVE", `${part},3,-4,5`]),
        unless("thickness", hasThickness, ["*NODE_THICKNESS_SET", "4,2.5"]),
        "*END",
      ],
    };
  };
  const warnings = {
    transformed: home === "transformed",
    turn: nodeMove?.startsWith("ROTATE") ?? false,
    states: hasStates,
    thickness: hasThickness,
  };
  const place = (point) => steps.reduce((so, step) => step(so), point);
  const widths = [main, own].includes("long") ? "long" : [main, own].includes("i10") || offset > 1e8 ? "i10" : main;
  return { files, sheet, place, part, merging, hasOffsets, warnings, widths, idOffset: base + offset };
}

const WARNINGS = {
  transformed: /the result is already moved.* plain \*INCLUDE outside it/,
  turn: /take its nodes out of the card's set/,
  states: /own \*INITIAL_STRESS_ cards for 1 element of the result. Remove them/,
  thickness: /\*NODE_THICKNESS overrides the result's thicknesses. Remove it/,
};

test("random crash decks take their results", async () => {
  const seen = new Set();
  for (const seed of range(90)) {
    const random = seeded(seed);
    const { files, sheet, place, part, merging, hasOffsets, warnings, widths, idOffset } = crashDeck(random);
    const keys = ["MapStress = YES", "MapStrain = YES", "MapThickness = YES", `TargetPID#1 = ${part}`];
    const large = random() < 0.7 ? [] : ["LargeFormat = NO"];
    const { summary, text, folder } = await map({ "source.k": formed(sheet, place), ...files() }, keys, large);
    const told = Object.keys(WARNINGS).filter((name) => summary.warnings.some((line) => WARNINGS[name].test(line)));
    const label = `seed ${seed}: ${summary.warnings.join(" | ")}`;
    assert.equal(
      told,
      Object.keys(warnings).filter((name) => warnings[name]),
      label,
    );
    if (told.length === 0)
      assert.equal(
        summary.warnings.filter((line) => !/more digits/.test(line)),
        [],
        label,
      );
    assert.is(text.split("\n")[0], WIDTHS[widths].opening, label);
    for (const kind of [widths, ...told, `${told.length} warnings`]) seen.add(kind);

    for (const [name, lines] of Object.entries(files(["mesh", ...told])))
      writeFileSync(join(folder, name), `${lines.flat(9).join("\n")}\n`);
    const { mesh, stress, strain, deck, warnings: onReading } = await readPath(join(folder, "target.k"));
    assert.equal([onReading, deck.nodes.ids.length, deck.stress.ownerIds.length], [[], 15, 6], label);
    for (const [shell, { nodes }] of sheet.shells) {
      const element = mesh.elementIds.indexOf(shell + idOffset);
      const corners = [...mesh.corners.subarray(4 * element, 4 * element + 4)];
      const { constraints, optionStart, optionValues } = mesh.rest.data;
      assert.is(labelOf(mesh.labels, mesh.partIds[element]), String(part), label);
      nodes.forEach((node, k) => {
        assert.is(mesh.nodeIds[corners[k]], node + idOffset, label);
        assertClose(mesh.xyz.subarray(3 * corners[k], 3 * corners[k] + 3), place(sheet.nodes.get(node)), 1e-9, label);
        assertClose(mesh.thickness[4 * element + k], thicknessOf(node), 1e-9, label);
        assert.is(constraints[corners[k]], (merging.has(node) ? 64 : 0) + (node === 2 ? 3 + 8 * 7 : 0), label);
      });
      assert.equal(
        [...optionValues.subarray(optionStart[element] + 5, optionStart[element + 1])],
        hasOffsets ? [0.5] : [],
      );
      const tolerance = large.length > 0 ? 1e-6 : 1e-8;
      assertClose(
        rowsOf(stress, element),
        GAUSS_3.map((t) => [t, ...stressOf(shell, t)]),
        tolerance,
        label,
      );
      assertClose(
        rowsOf(strain, element),
        GAUSS_3.map((t) => [...strainOf(shell, t), t]),
        tolerance,
        label,
      );
    }
  }
  for (const kind of [...Object.keys(WIDTHS), ...Object.keys(WARNINGS), "0 warnings"]) assert.ok(seen.has(kind), kind);
});

const source = [plate, stressLines([1], [0], () => [100, 0, 0, 0, 0, 0, 0.5, 1, 2, 3, 4, 5, 6])];
const square = ["1,0,0,0", "2,10,0,0", "3,10,10,0", "4,0,10,0"];
const stress = ["MapStress = YES", "NPLANE = 1", "NTHICK = 1"];
const cut = (line, width) => line.match(new RegExp(`.{${width}}`, "g")).map((text) => text.trim());

test("in the long format, each field of each card has 20 columns", async () => {
  const oven = ["time,1,2,3,4", "0,20,20,20,20", "60,180,180,180,190"];
  const target = [
    ["*KEYWORD LONG=Y", "*NODE", "1,0.12345678901234567,0,0,7,7", square.slice(1)],
    ["*ELEMENT_SHELL_MCID_OFFSET_DOF_COMPOSITE_LONG", "1,1,1,2,3,4", "1,1,1,1,6", "0.25", ",,5,6,7,8", "1,1,45,,9"],
    ["*INITIAL_STRAIN_SHELL", "1", "0.1", "0.2"],
  ];
  const files = { "source.k": source, "target.k": target, "oven.csv": oven };
  const { text } = await map(files, stress, "MapTemperature = YES", "TemperatureFile = oven.csv");
  const cards = text
    .trimEnd()
    .split("\n")
    .filter((line) => !line.startsWith("*"));
  for (const line of cards) assert.match(line, /^( *\S*(?<=^(.{20})+))+$/);
  assert.equal(
    cards.slice(0, 14).map((line) => cut(line, 20).map(Number)),
    [
      [1, Number("0.12345678901234567"), 0, 0, 7, 7],
      [2, 10, 0, 0],
      [3, 10, 10, 0],
      [4, 0, 10, 0],
      [1, 1, 1, 2, 3, 4],
      [1, 1, 1, 1, 6],
      [0.25],
      [0, 0, 5, 6, 7, 8],
      [1, 1, 45, 0, 9],
      [1, 1, 1, 6, 0, 1, 0, 0],
      [0, 100, 0, 0, 0],
      [0, 0, 0.5],
      [1, 2, 3, 4, 5],
      [6],
    ],
  );
  assert.match(text, /\*BOUNDARY_TEMPERATURE_NODE\n {19}1 {19}1 {17}1\.0\n/);
});

test("whatever 20 columns held comes back from a long result", async () => {
  const random = seeded(8);
  const value = () => String((random() - 0.5) * 10 ** Math.floor(6 * random())).slice(0, 3 + Math.floor(18 * random()));
  const values = range(1200).map(value);
  const record = [
    "*INITIAL_STRESS_SHELL",
    "1,1,1,1200,0,1",
    "0",
    "0",
    range(240).map((k) => values.slice(5 * k, 5 * k + 5).join()),
  ];
  const { text, summary } = await map({
    "source.k": ["*KEYWORD LONG=Y", "*NODE", square, "*ELEMENT_SHELL", "1,1,1,2,3,4", record],
  });
  assert.equal(
    text
      .split("\n")
      .slice(12, 252)
      .flatMap((line) => cut(line, 20).map(Number)),
    values.map((each) => Number(each) + 0),
  );
  assert.not.match(summary.warnings.join(), /digits/);
});

test("labels and scalar nodes widen the result of a standard deck, and single blocks and other parts do not", async () => {
  const opening = async (lines, others = {}, ...keys) => {
    const files = { "source.k": source, "target.k": ["*NODE", square, lines], ...others };
    const { text } = await map(files, stress, keys);
    const { mesh } = await read(text);
    return [text.split("\n")[0], ...mesh.labels];
  };
  const shell = (option, part, ...cards) => [`*ELEMENT_SHELL${option}`, `1,${part},1,2,3,4`, cards];
  assert.equal(await opening(shell("", "left_door_inner")), ["*KEYWORD LONG=Y", "left_door_inner"]);
  assert.equal(await opening(shell("", "tür_innen")), ["*KEYWORD I10=Y", "tür_innen"]);
  assert.equal(await opening(shell("_COMPOSITE", 1, "carbon_ply,1")), ["*KEYWORD", "carbon_ply"]);
  assert.equal(await opening(shell("_COMPOSITE", 1, "carbon_weave,1")), ["*KEYWORD LONG=Y", "carbon_weave"]);
  assert.equal(await opening(shell("_DOF", 1, ",,100000001")), ["*KEYWORD I10=Y"]);
  assert.equal(await opening(shell(" +", 1)), ["*KEYWORD"]);
  const barrier = {
    "barrier.k": ["*KEYWORD LONG=Y", "*NODE", "7,0,0,9", "8,1,0,9", "9,1,1,9", "*ELEMENT_SHELL", "2,2,7,8,9"],
  };
  assert.equal(await opening([shell("", 1), "*INCLUDE", "barrier.k"], barrier, "TargetPID#1 = 1"), ["*KEYWORD"]);
  assert.equal(await opening(shell("", "left_door_inner"), {}, "OUTPUT_OPTION = INITIAL_STRESS_ONLY"), ["*KEYWORD"]);
  await assertRefused(opening(shell("", "a".repeat(21))), /label a{21} is longer than the 20 columns/);
});

test("an exponent keeps its letter, and the digit that this costs is counted", async () => {
  const deck = (x, strain) => [
    "*NODE",
    `1,${x},0,0`,
    square.slice(1),
    "*ELEMENT_SHELL",
    "1,1,1,2,3,4",
    "*INITIAL_STRESS_SHELL",
    "1,1,1",
    `0,-1.23456-5,0,0,0,0,0,${strain}`,
  ];
  const small = await map({ "source.k": deck(0, "7.921704-4") }, "LargeFormat = NO");
  const large = await map({ "source.k": deck("-1.23456789012-5", "7.921704123456-4") });
  for (const { text } of [small, large]) assert.not.match(text, /[\d.][+-]\d{1,2}(?![\d.])/);
  assertClose(small.stress.get(1).points[0].eps / 7.921704e-4, 1, 1e-6);
  assertClose(large.nodes.get(1)[0] / -1.23456789012e-5, 1, 1e-10);
  assertWarns(small.summary, /^2 values had more digits/);
  assertWarns(large.summary, /^2 values had more digits/);
});

test("the target's own states are warned of unless the result replaces their whole file", async () => {
  const sheet = grid({ along: 2 });
  sheet.shells.get(2).part = 2;
  const dynain = [meshLines(sheet), stressLines([1], [0], stressOf), strainLines([1], [0], strainOf)];
  const own = async (target, ...keys) =>
    (await map({ "source.k": source, "target.k": target }, stress, keys)).summary.warnings.flatMap(
      (line) => /target.k:\d+: the target has its own \*INITIAL_(\w+)_/.exec(line)?.[1] ?? [],
    );
  assert.equal(await own(dynain), []);
  assert.equal(await own([dynain, sectionLines()]), ["STRESS", "STRAIN"]);
  assert.equal(await own(dynain, "TargetPID#1 = 1"), ["STRESS", "STRAIN"]);
  assert.equal(await own(dynain, "OUTPUT_OPTION = INITIAL_STRESS_ONLY"), ["STRESS", "STRAIN"]);
  const { summary } = await map({ "source.k": [dynain, sectionLines(), sectionLines({ part: 2 })] }, "&EPS = 0");
  assert.equal([summary.warnings, summary.notes.filter((line) => /its own/.test(line)).length], [[], 2]);
  const beside = await map(
    { "source.k": meshLines(sheet), "target.k": dynain },
    "MapThickness = NO",
    "TargetPID#1 = 2",
  );
  assert.not.match(beside.summary.warnings.join(), /its own/);
});

test("a transformed include is warned of only if it changes the selected parts", async () => {
  const told = async (cards, { inside = plate, outside = [], keys = [] } = {}) => {
    const target = ["*DEFINE_TRANSFORMATION", "1", "TRANSL,1e-3", "*INCLUDE_TRANSFORM", "a.k", cards, outside];
    const { summary } = await map({ "source.k": source, "target.k": target, "a.k": inside }, stress, keys);
    return summary.warnings.map((line) => /target.k:5: the result is already (.*) as this/.exec(line)?.[1] ?? line);
  };
  const moved = ["0", "0", "1,1,1", "1"];
  assert.equal(await told(["0", "0", "1,1,1", "0"]), []);
  assert.equal(await told(moved), ["moved"]);
  assert.equal(await told(["0,10", "0", "1000,1,1"]), ["converted and renumbered"]);
  assert.equal(await told(moved, { inside: plate.slice(0, 5), outside: plate.slice(5) }), ["moved"]);
  const other = meshLines(grid({ firstId: 11, part: 2 }));
  assert.equal(await told(moved, { inside: other, outside: plate, keys: ["TargetPID#1 = 1"] }), []);
});

test("a file of part sets that no key uses is warned of", async () => {
  const files = { "source.k": source, "target.k": plate, "sets.k": ["*SET_PART_LIST", "5", "1"] };
  const told = async (...keys) => (await map(files, stress, keys)).summary.warnings.join();
  assert.match(
    await told("Add_TARPartSetFile = sets.k"),
    /job.in:4: no TargetPSETID#i names a set of \S*sets.k, so no part is left out/,
  );
  assert.match(await told("Add_SRCPartSetFile = sets.k", "SourcePID#1 = 1"), /only SourcePID#i selects parts/);
  assert.is(await told("Add_TARPartSetFile = sets.k", "TargetPSETID#1 = 5"), "");
});

test.run();
