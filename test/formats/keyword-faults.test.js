import * as assert from "uvu/assert";
import { engineFiles } from "../../src/library/files.ts";
import { MemoryFiles } from "../../src/library/memory-files.ts";
import { columns, grid, meshLines, sectionLines, stressLines } from "../support/decks.js";
import { assertRefused, assertWarns, map } from "../support/jobs.js";
import { assertClose, range } from "../support/numbers.js";
import { partsInSet, plate, read, readPath, rowsOf } from "../support/read-deck.js";
import { suite } from "../support/suite.js";

const test = suite("keyword faults");

test("what would change a result is never passed in silence", async () => {
  const warned = async (...lines) =>
    (await map({ "source.k": [plate, sectionLines(), lines] }, "MapThickness = YES")).summary;
  assertWarns(await warned("*PERTURBATION_NODE", "1"), /source.k:14: \*PERTURBATION_NODE is not applied/);
  assertWarns(await warned("*INCLUDE_AUTO_OFFSET", "die.k"), /INCLUDE_AUTO_OFFSET is not followed/);
  assertWarns(await warned("*INCLUDE_STAMPED_PART", "x.k"), /INCLUDE_STAMPED_PART is not carried out/);
  assertWarns(
    await warned("*SECTION_SHELL_TITLE", "secret", "-----BEGIN PGP MESSAGE-----", "hQEMA", "-----END PGP MESSAGE-----"),
    /encrypted block/,
  );
  assert.equal((await warned("*PART_MOVE", "2,0,0,5", "*MAT_UNHEARD_OF", "a,b,c")).warnings, []);
  await assertRefused(warned("*INCLUDE_BINARY", "x"), /cannot read \*INCLUDE_BINARY/);
  await assertRefused(warned("*ELEMENT_SHELL_NOVEL", "1"), /does not know the option _NOVEL/);
  const local = [
    plate,
    stressLines([1], [0], () => range(7)),
    "*CONTROL_SHELL",
    "",
    "",
    "",
    "",
    "0,4",
    "*SET_PART",
    "4",
    "1",
  ];
  await assertRefused(map({ "source.k": local, "target.k": [plate, sectionLines()] }, "MapStress = YES"), /LISPSID/);
});

test("faults name their file, line and cause", async () => {
  const stress = "*INITIAL_STRESS_SHELL";
  const faults = [
    [["*NODE", "       1     1.0 2.0"], /main.k:2: field X of \*NODE holds "1.0 2.0", which is not a number/],
    [["*NODE", columns(10, 1) + columns(16, 1, 2, 3)], /main.k:2: .* I10=Y/],
    [[plate, "2,1,1,2,3,77"], /main.k:8: element 2 uses node 77, which is not defined/],
    [[plate, "1,1,1,2,3,4"], /main.k:8: element 1 is defined again, after .*main.k:7/],
    [[plate, "*NODE", "2,5,5,5"], /main.k:9: node 2 is defined again, in another place/],
    [[plate, stress, "1,1,2", "-1,0"], /main.k:10: the file ends in the middle of a \*INITIAL_STRESS_SHELL record/],
    [[plate, stress, "1,1,2", "-1,0", "*END"], /the next keyword starts in the middle/],
    [
      `${plate.join("\n")}\n${stress}\n1,1,1\n       0.0      12.5      1`,
      /main.k:10: the file ends in the middle of a card/,
    ],
    [[plate, stress, "1,1,1", "**********       1.0"], /main.k:10: .* overflowed/],
    [[plate, stress, "1,1,1", "0,NaN"], /not finite/],
    [[plate, stress, "1,1,1", "250,1"], /main.k:9: .* thickness coordinate 250/],
    [[plate, stress, "1,2,2", "0", "1", "1", "0"], /differ from one in-plane point to the next/],
    [[plate, stress, "1,65,1"], /NPLANE .* from 0 to 64/],
    [[plate, stress, "1,64,1000,200", "0"], /the file ends in the middle/],
    [["*NODE", "1".repeat(2 ** 20 + 1)], /main.k:2: this line is longer than 1 MB/],
    [Buffer.from([0x7f, 0x45, 0x4c, 0x46, 0, 0, 0]), /binary file/],
    [["time,1", "0,20"], /no LS-DYNA keyword file/],
  ];
  for (const [deck, message] of faults) await assertRefused(read(deck), message);
});

test("a deck that is cut off inside a line is refused or warned of, unless it holds only what the whole one does", async () => {
  const rows = (state) => range(state.recordOf.length).map((k) => (state.recordOf[k] < 0 ? [] : rowsOf(state, k)));
  const contents = ({ deck, stress, strain }) =>
    JSON.stringify([
      [deck.nodes.ids, deck.nodes.xyz, deck.elements.corners, deck.elements.optionValues].map((all) => [...all.view()]),
      [
        [...deck.parts.values()].map(({ section }) => section),
        [...deck.sections.values()].map((all) => all.thickness[0]),
      ],
      [rows(stress), rows(strain), deck.sets.PART.ids.map((id) => partsInSet(deck, id))],
    ]);
  const mesh = meshLines(grid({ along: 2, firstId: 9, part: 11, place: (i, j) => [12.5 * i, 12.5 * j, 125] }));
  const fixed = [
    ["*PARAMETER", "R thick         1.25", mesh, "*ELEMENT_SHELL_BETA", columns(8, 21, 11, 9, 11, 12, 10)],
    [columns(16, 1.25, 1.25, 1.25, 1.25, 45), sectionLines({ part: 11, thickness: 1.25 })],
    ["*SET_PART_LIST_GENERATE", columns(10, 12), columns(10, 1, 12)],
    stressLines([9, 10], [0.5], () => [125, 125, 125, 125, 125, 125, 125, 125]),
    ["*INITIAL_STRAIN_SHELL", columns(10, 9), range(2).map(() => columns(10, 11, 12, 13, 14, 15, 16))],
  ].flat(3);
  const commas = fixed.map((line) => (/^ /.test(line) ? `${line.trim().split(/ +/).map(Number)}` : line));
  const outcome = (text) =>
    readPath("main.k", { files: engineFiles(new MemoryFiles({ "main.k": text })) }).catch((error) => {
      if (error.name !== "InputError") throw error;
    });
  for (const lines of [fixed, commas]) {
    for (const [index, line] of lines.entries()) {
      const before = lines
        .slice(0, index)
        .map((each) => `${each}\n`)
        .join("");
      const whole = await outcome(`${before}${line}\n`);
      for (let length = 1; length < line.length; length++) {
        const cut = await outcome(before + line.slice(0, length));
        if (!cut || /may be cut off/.test(cut.warnings) || line.slice(0, length).trim() === "") continue;
        assert.is(contents(cut), contents(whole), `cut after "${line.slice(0, length)}"`);
      }
    }
  }
  await assertRefused(
    read(mesh.slice(0, 4).join("\n").slice(0, -1)),
    /main.k:4: the file ends in the middle of a card/,
  );
  assertWarns(await read("*NODE\n1,0,0,12"), /main.k:2: the file ends in this line/);
  const open = { "source.k": `${plate.join("\n")}\n*INITIAL_STRESS_SHELL\n1,1,1\n0,1,2,3,4,5,6,0.1` };
  assertWarns((await map(open, "SourcePID#1 = 1")).summary, /source.k:10: the file ends in this line.*line$/);
  assert.match((await read(["*KEYWORD", plate])).notes[0], /has \*KEYWORD but no \*END/);
});

test("faults of one kind come in one message, with their count and first places", async () => {
  const many = (make) => range(9).map((k) => make(k + 11));
  const places = (first) =>
    new RegExp(
      `main.k:${first}: .* \\(8 more of this kind: \\S+:${first + 1}, \\S+:${first + 2}, \\S+:${first + 3}, ...\\)`,
    );
  await assertRefused(read([plate, many((id) => `${id},1,1,2,77,78`)]), places(8));
  await assertRefused(read([plate, many(() => "1,1,1,2,3,4")]), places(8));
  await assertRefused(read([plate, "*NODE", many((x) => `1,${x}`)]), places(9));
  await assertRefused(read([plate, "*NODE", many((id) => `${id},****,****`)]), places(9));
  for (const word of ["NaN", "-Infinity", "1.#QNAN"])
    await assertRefused(read([plate, "*NODE", many((id) => `${id},0,${word}`)]), places(9));
  await assertRefused(read(["*NODE", range(20_000).map((k) => `${k + 1},NaN`)]), /at least 9,999 more/);
  assertWarns(await read([plate, "*NODE", many(() => "1")]), places(9));
  const records = (idOf) => ["*INITIAL_STRESS_SHELL", many((id) => [`${idOf(id)},1,1`, `0,${id}`])];
  assertWarns(await read([plate, records((id) => id)]), /main.k:9: element 11 does not exist.*\(8 more/);
  const repeated = await read([plate, records(() => 1)]);
  assertWarns(repeated, /main.k:11: element 1 has a second stress record; the later one counts \(7 more/);
  assert.is(rowsOf(repeated.stress)[0][1], 19);
  const parts = [
    plate.slice(0, 6),
    many((id) => `${id},${id},1,3,4,2`),
    many((id) => sectionLines({ part: id, rule: 1 })),
  ];
  const { warnings } = (await map({ "source.k": parts }, "&EPS = 1")).summary;
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /^each of the target parts 11, 12, 13, 14, 15 and 4 more: its points/);
});

test("damage inside a file, and values that cannot be written, are named", async () => {
  const padding = range(2000).map(() => "$".repeat(40));
  await assertRefused(read([padding, plate, "\0".repeat(500)]), /binary/);
  await assertRefused(read([plate, "2,NaN,1,2,3,4"]), /field PID .* not finite/);
  const ruled = await read(["*INTEGRATION_SHELL", "1,1", "5", plate, sectionLines({ rule: -1 })]);
  assert.match(ruled.parts.get(1).unknown.points.message, /main.k:3: the position S is 5/);
  const thick = [plate.slice(0, 5), "*ELEMENT_SHELL_THICKNESS", "1,1,1,3,4,2", "1,1e308,1,1"];
  await assertRefused(map({ "source.k": thick }), /elements is too large to be written/);
  const files = { "source.k": plate, "t.csv": ["time,1,2,3,4", "0,20,20,20,20", "9,30,30,30,30"] };
  await assertRefused(
    map(files, "TemperatureFile = t.csv", "MapTemperature = YES", "&T = &T + 1e308"),
    /temperature of node 1 is too large/,
  );
});

test("collapsed elements are counted, give nothing, and get values that are not turned", async () => {
  const bowl = (i, j) => [10 * i, 10 * j, (i * i + 2 * j * j) / 8];
  const sheet = meshLines(grid({ along: 6, across: 4, place: bowl }));
  // A point, a line, a folded quad, nodes in one line; then a triangle that repeats its first node.
  const odd = ["101,1,7,7,7,7", "102,1,7,8,8,7", "103,1,7,8,7,12", "104,1,7,98,99,99", "105,1,7,7,12,13"];
  const mesh = [sheet, odd, "*NODE", "98,11,10,0.375", "99,12,10,0.375", sectionLines({ formulation: 16, layers: 2 })];
  const ids = [...range(24).map((k) => k + 1), 101, 102, 103, 104, 105];
  const valuesAt = (id) => (id > 100 && id < 105 ? [999, 0, 0, 0, 0, 0, 999] : [100, 0, 0, 0, 0, 0, 0.5]);
  const files = { "source.k": [mesh, stressLines(ids, [-1, 1], valuesAt)], "target.k": mesh };
  for (const keys of [[], ["ALGORITHM = Projection"], ["TRAFO_OPTION = ICP"], ["MaxNormalAngle = 30"]]) {
    const { summary, stress } = await map(files, "MapStress = YES", "MapThickness = YES", "&HISV#1 = &ELELENGTH", keys);
    for (const side of ["source", "target"]) {
      assertWarns(summary, new RegExp(`^4 ${side} elements \\(101, 102, 103, 104\\): collapsed`));
      assertWarns(summary, new RegExp(`^1 ${side} element \\(105\\): a node is repeated`));
    }
    for (const id of ids) {
      for (const { tensor, eps, histories } of stress.get(id).points) {
        const isCollapsed = valuesAt(id)[0] === 999;
        assertClose([tensor[0] + tensor[1] + tensor[2], eps], [100, 0.5], 1e-8, `${keys} ${id}`);
        assert.is(histories[0] === 0, isCollapsed);
        if (isCollapsed) assertClose(tensor, [100, 0, 0, 0, 0, 0], 1e-6, `${keys} ${id}`);
      }
    }
  }
  assertWarns((await map({ "source.k": mesh }, "&EPS = &ELELENGTH")).summary, /4 target .* so &ELELENGTH is 0/);
});

test.run();
