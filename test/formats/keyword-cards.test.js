import * as assert from "uvu/assert";
import { columns, grid, meshLines, sectionLines, stressLines } from "../support/decks.js";
import { assertRefused, assertWarns, map } from "../support/jobs.js";
import { assertClose, range } from "../support/numbers.js";
import { partsInSet, plate, read, rowsOf } from "../support/read-deck.js";
import { suite } from "../support/suite.js";

const test = suite("keyword cards");

test("standard, I10, long and comma cards give one mesh", async () => {
  const nodes = [
    [11, 0, 0, 0],
    [12, 1.5, 0, 0],
    [13, 1.5, -2, 0],
    [99999999, 0, -2, 0.25],
  ];
  const shell = [12345678, 87654321, 11, 12, 13, 99999999];
  const fixed = (id, wide, suffix = "") => [
    `*NODE${suffix}`,
    nodes.map(([node, ...xyz]) => columns(id, node) + columns(wide, ...xyz)),
    `*element_shell${suffix}`,
    columns(id, ...shell),
  ];
  const forms = [
    fixed(8, 16),
    ["*KEYWORD I10=Y", fixed(10, 16)],
    fixed(10, 16, " %"),
    ["*KEYWORD 100m LONG=y", fixed(20, 20)],
    fixed(20, 20, "+"),
    ["*KEYWORD LONG=Y", fixed(8, 16, " -")],
    ["*KEYWORD LONG=S", fixed(8, 16)],
    [
      "*ELEMENT_SHELL",
      shell.join(" , "),
      "",
      "*NODE",
      "$ remark",
      nodes.map((node) => `${node.join().replace(",0,", ",,")} $ remark`),
    ],
    fixed(8, 16)
      .flat()
      .map((line) => (line.startsWith("*") ? line : `${line.padEnd(80)}text, past column 80`)),
    `\ufeff${fixed(8, 16).flat().join("\r\n")}`,
    fixed(8, 16).flat().join("\r"),
    ["*INCLUDE +", "long.k"],
  ];
  for (const form of forms) {
    const { mesh } = await read(form, { "long.k": fixed(20, 20) });
    assert.equal(
      [...mesh.xyz],
      nodes.flatMap((node) => node.slice(1)),
    );
    assert.equal(
      [mesh.elementIds[0], mesh.partIds[0], ...Array.from(mesh.corners, (node) => mesh.nodeIds[node])],
      shell,
    );
  }
});

test("every kind of part set", async () => {
  const parts = range(9).map((k) => ["*PART", "", k + 1]);
  const sets = [
    [
      ["*SET_PART_LIST", "1", "1,0,3", "9"],
      [1, 3, 9],
    ],
    [
      ["*SET_PART_COLUMN_TITLE", "", "2", "4,1.5,2.5", "5"],
      [4, 5],
    ],
    [
      ["*SET_PART_LIST_GENERATE", "3", "1,2,4,4", "8,2000000000"],
      [1, 2, 4, 8, 9],
    ],
    [
      ["*SET_PART_LIST_GENERATE_INCREMENT", "4", "2,9,3"],
      [2, 5, 8],
    ],
    [
      ["*SET_PART_ADD", "5", "1,-2,4"],
      [1, 2, 3, 4, 5, 8, 9],
    ],
    [
      ["*SET_PART_GENERAL", "6", "ALL", "DSET,3", "DPART,5,6", "PART,1"],
      [1, 3, 7],
    ],
    [
      ["*SET_PART_LIST_COLLECT", "7", "1", "*SET_PART_LIST_COLLECT", "7", "2"],
      [1, 2],
    ],
  ];
  const { deck } = await read([parts, sets.map(([lines]) => lines), "*SET_PART_ADD", "8", "8"]);
  for (const [index, [, expected]] of sets.entries()) assert.equal(partsInSet(deck, index + 1).sort(), expected);
  await assertRefused(() => partsInSet(deck, 8, { file: "job" }), /contain each other/);
});

test("parts and sections with their option cards", async () => {
  const { parts } = await read([
    plate.slice(0, 6),
    ["1,door,1,3,4,2", "2,2,1,3,4,2", "3,3,1,3,4,2"],
    [
      "*PART_INERTIA_CONTACT",
      " *outer, left",
      "door,skin",
      "0,0,0,1,1",
      "1",
      "0",
      "1,0,0",
      "0.1",
      "",
      "2,2",
      "0,0,0,1",
      "1",
      "0",
      "0.1",
      "",
    ],
    ["*PART", "third", "3,3"],
    [
      "*SECTION_SHELL_TITLE",
      "a",
      "skin,16,1,0,0,0,1",
      "0.8",
      "0,90",
      "",
      "2,2,1,9.0,0,0,1",
      "1,2,3,4",
      "0",
      "0",
      "c",
      "3,101,1,1",
      "2",
      "2,0,0,0,0,9",
      "0",
      "0",
      "0",
      "0",
    ],
  ]);
  const found = Array.from(parts.values(), ({ title, planePoints, positions, thickness }) => [
    title,
    planePoints,
    positions.length,
    thickness,
  ]);
  assert.equal(found, [
    ["*outer, left", 4, 2, [0.8, 0.8, 0.8, 0.8]],
    ["", 1, 9, [1, 2, 3, 4]],
    ["third", undefined, 1, [2, 2, 2, 2]],
  ]);
});

const STRIP = grid({ along: 40, firstId: 99_999_000, part: 87_654_321, place: (i, j) => [i / 4, -j - 0.5, 1e-3 * i] });
const valuesAt = (id, t) => [id % 1000, t, 0, -3, 0, 0, 0.5, 7, 8];
const SOUND = [
  meshLines(STRIP),
  ["*PART", "Tür", columns(10, 87_654_321, 1), "*SECTION_SHELL", columns(10, 1, 2, 1, 2), columns(10, 1.5)],
  stressLines(STRIP.shells.keys(), [-1, 1], valuesAt),
].flat();
const isCard = (line) => /^[ \d-]/.test(line);
const onCards = (change) => SOUND.map((line) => (isCard(line) ? change(line) : line));
/** The values of a card of SOUND. */
const cellsOf = (line) => line.match(/\d{8}|-?\d\.\d{9}E[+-]\d\d|\S+/g);
/** As an editor saves blanks. */
const withTabStops = (line) => line.replace(/.{8}/g, (eight) => eight.replace(/ {2,}$/, "\t"));

test("a deck as people save it gives its values, with 8-digit ids that touch", async () => {
  const remarked = (line, remark) => line.padEnd(80) + remark;
  const forms = {
    "elements before nodes": [SOUND.slice(83), SOUND.slice(0, 83)],
    "lower case": SOUND.map((line) => (line === "Tür" ? line : line.toLowerCase())),
    "indented keywords": SOUND.map((line) => (line[0] === "*" ? ["*TITLE", "x", `  ${line.toLowerCase()}`] : line)),
    "trailing blanks and tabs": SOUND.map((line) => `${line} \t `),
    "tabs between values": onCards((line) => cellsOf(line).join("\t")),
    "tabs between padded values": onCards((line) => ` ${cellsOf(line).join("\t ")}\t$ remark`),
    "tabs for blanks": onCards(withTabStops),
    "blank lines after keywords": SOUND.map((line) =>
      /^\*(?!PART)/.test(line) || line === "Tür" ? [line, " "] : line,
    ),
    "a comma in column 81": SOUND.map((line) => remarked(line, ",7,8")),
    "numbers past column 80": SOUND.map((line) => remarked(line, "00000010")),
    "remarks on comma cards": onCards((line) =>
      cellsOf(line).length > 1 ? remarked(cellsOf(line).map(Number).join(), "a, b") : line,
    ),
    "joined files with byte-order marks": SOUND.map((line) => (line[0] === "*" ? ["\ufeff$", `\ufeff${line}`] : line)),
    "no last line end": SOUND.join("\n"),
    "text after *END": [SOUND, "*end", "Regards, Ann", "*NODE", "99999000,1,2,3", "*INCLUDE", "gone.k"],
  };
  for (const [name, form] of Object.entries(forms)) {
    const { mesh, parts, stress, warnings } = await read(form);
    const { title, thickness } = parts.get(87_654_321);
    assert.equal([title, thickness[3], warnings], ["Tür", 1.5, []], name);
    for (const [element, [id, { nodes }]] of [...STRIP.shells].entries()) {
      const corners = [...mesh.corners.subarray(4 * element, 4 * element + 4)];
      assert.equal([mesh.elementIds[element], corners.map((node) => mesh.nodeIds[node])], [id, nodes], name);
      const xyz = corners.map((node) => [...mesh.xyz.subarray(3 * node, 3 * node + 3)]);
      assertClose(
        xyz,
        nodes.map((node) => STRIP.nodes.get(node)),
        1e-12,
        name,
      );
      assert.equal(
        rowsOf(stress, element),
        [-1, 1].map((t) => [t, ...valuesAt(id, t)]),
        name,
      );
    }
  }
});

test("tabs that leave a value's field open are refused, and parameters may have tabs", async () => {
  await assertRefused(read(["*NODE", "1\t\t2.0\t\t3.0"]), /main.k:2: the tabs in this card/);
  const lines = ["*PARAMETER", "R a\t2.5\tIb\t3", "*PARAMETER_EXPRESSION", "Rc\ta*", "\tb", "*NODE", "1\t&a\t&b\t&c"];
  assert.equal([...(await read(lines)).deck.nodes.xyz.view()], [2.5, 3, 7.5]);
});

test("a blank line is a card of defaults inside a record, and nothing between records", async () => {
  const { text, stress } = await map({
    "source.k": [
      [plate.slice(0, 3), "", plate.slice(3, 5), "*ELEMENT_SHELL_THICKNESS", "", "1,1,1,2,4,3", "", ""],
      ["2,1,1,2,4", "1,2,3,3", "*SET_SHELL_LIST", "", "5", "", "2", "*INITIAL_STRESS_SHELL_SET", "", "5,1,2,1"],
      ["", "7", "1,2", "", ""],
    ],
  });
  const shells = (await read(text)).mesh;
  assert.equal([...shells.rest.data.optionValues], [0, 0, 0, 0, 0, 1, 2, 3, 3, 0]);
  assert.equal([...stress.keys()], [2]);
  assert.equal(
    stress.get(2).points.map(({ t, tensor, histories }) => [t, tensor[0], ...histories]),
    [
      [0, 0, 7],
      [1, 2, 0],
    ],
  );
});

test("*ELEMENT_SHELL_BETA has a further card only for an element with mid-side nodes", async () => {
  const eight = range(9).map((k) => `${k + 1},${k},${k * k}`);
  const quadratic = (id) => id % 7 === 3;
  const shells = range(30).map((k) => [
    columns(8, k + 1, 1, ...range(quadratic(k + 1) ? 8 : 4).map((node) => node + 1)),
    k % 2 ? columns(16, "", "", "", "", k) : columns(16, 1, 2, 3, 4, k),
    quadratic(k + 1) ? columns(16, 5, 6, 7, 8) : [],
  ]);
  const { mesh } = await read((await map({ "source.k": ["*NODE", eight, "*ELEMENT_SHELL_BETA", shells] })).text);
  const { optionValues, optionStart } = mesh.rest.data;
  for (const k of range(30)) {
    assert.equal(
      [...optionValues.subarray(optionStart[k], optionStart[k + 1])],
      [...(k % 2 ? [0, 0, 0, 0] : [1, 2, 3, 4]), k, ...(quadratic(k + 1) ? [5, 6, 7, 8] : [])],
    );
    assert.is(mesh.upperNodes[4 * k + 3], quadratic(k + 1) ? 7 : -1);
  }
});

test("solids are counted in both layouts, also mixed", async () => {
  const [old, twoLines] = [columns(8, 1, 2, ...range(8).map((k) => k + 1)), [columns(8, 2, 2), columns(8, 1, 2, 3, 4)]];
  const axes = [columns(16, 1, 0, 0), columns(16, 0, 1, 0)];
  const { deck, mesh } = await read([
    [
      "*ELEMENT_SOLID (ten nodes format)",
      old,
      twoLines,
      twoLines,
      old,
      "*ELEMENT_SOLID_ORTHO",
      twoLines,
      axes,
      old,
      axes,
    ],
    ["*ELEMENT_SOLID_H20", twoLines, twoLines[1], plate],
  ]);
  assert.equal([[...deck.others.counts.values()].reduce((sum, count) => sum + count), mesh.elementIds.length], [7, 1]);
});

test("what follows an encrypted block is read", async () => {
  const secret = ["-----BEGIN PGP MESSAGE-----", "Version: 1", "", "hQEMA+/1,2", "=ab", "-----END PGP MESSAGE-----"];
  const found = await read([
    secret,
    plate.slice(0, 3),
    secret,
    "*NODE",
    plate.slice(3),
    "*MAT_024",
    secret,
    sectionLines(),
  ]);
  assert.equal([found.mesh.nodeIds.length, found.parts.get(1).positions.length], [4, 3]);
  assertWarns(found, /main.k:1: an encrypted block .* \(2 more of this kind\)/);
});

test.run();
