import { deepStrictEqual } from "node:assert";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as assert from "uvu/assert";
import { Cards } from "../../src/formats/keyword/cards.ts";
import { runCommandFile } from "../../src/map/pipeline.ts";
import { disk } from "../../src/node/disk.ts";
import { Threads } from "../../src/node/threads.ts";
import { columns, grid, meshLines, real, sectionLines, stressLines } from "../support/decks.js";
import { folderWith, map } from "../support/jobs.js";
import { range, seeded } from "../support/numbers.js";
import { plate, read, readPath, rowsOf } from "../support/read-deck.js";
import { ROOT, suite } from "../support/suite.js";

const test = suite("keyword states");

test("stress and strain records in every arrangement", async () => {
  const row = (t, point) => [t, 10 * point + t, 2, 3, 4, 5, 6, 0.5];
  const expected = [-1, 1].flatMap((t) => range(4).map((point) => row(t, point)));
  const narrow = expected.map((values) => columns(10, ...values));
  const wide = (width) =>
    expected.flatMap((values) => [
      columns(width, ...values.slice(0, 5)),
      "$ between",
      columns(width, ...values.slice(5)),
    ]);
  const forms = [
    ["*INITIAL_STRESS_SHELL", columns(10, 1, 4, 2), narrow],
    ["*INITIAL_STRESS_SHELL", columns(10, 1, 4, 2, 0, 0, 1), wide(16)],
    ["*INITIAL_STRESS_SHELL +", columns(20, 1, 4, 2, 0, 0, 1), wide(20)],
    ["*INITIAL_STRESS_SHELL", columns(8, 1, 4, 2, 0, 0, 1), wide(16)],
    ["*INITIAL_STRESS_SHELL", "1,4,2", range(4).map((point) => [row(-1, point).join(), row(1, point).join()])],
    ["*INITIAL_STRESS_SHELL_SET", "5,4,2", narrow, "*SET_SHELL_LIST_GENERATE", "5", "1,100"],
  ];
  for (const form of forms) assert.equal(rowsOf((await read([plate, form])).stress), expected);
  const pair = [plate, "*INITIAL_STRAIN_SHELL", "1", "-1,0,0,0,0,0", "3,0,0,0,0,0"];
  const { strain } = await map({ "source.k": pair, "target.k": [plate, sectionLines()] }, "MapStrain = YES");
  assert.equal(
    strain.get(1).points.map(({ tensor }) => tensor[0]),
    [-1, 1, 3],
  );
});

test("records that straddle the reader's window", async () => {
  const mesh = grid({ along: 60, across: 60 });
  const valuesAt = (id, t) => [id, t, 0, 0, 0, 0, 0, ...range(id % 7)];
  const { stress } = await read([meshLines(mesh), stressLines(mesh.shells.keys(), [-1, 0, 1], valuesAt)]);
  for (const id of mesh.shells.keys())
    assert.equal(
      rowsOf(stress, id - 1),
      [-1, 0, 1].map((t) => [t, ...valuesAt(id, t)]),
    );
  const large = await read([
    plate,
    stressLines(
      [1],
      range(60).map((k) => k / 64),
      () => range(1007),
    ),
  ]);
  assert.equal(rowsOf(large.stress).at(-1), [59 / 64, ...range(1007)]);
});

test("write, then read, gives the same model", async () => {
  const random = seeded(12);
  const pick = (...choices) => choices[Math.floor(choices.length * random())];
  const value = () =>
    pick(
      () => real(random()).trim(),
      () => String(1 + random()).slice(0, 16),
      () => "2",
    )();
  const values = (count) => range(count).map(value).join();
  for (const base of range(30).map(() => pick(0, 0, 2e9))) {
    const ids = range(8).map((k) => base + k + 1);
    const elements = range(6).map((k) => {
      const thick = random() < 0.2;
      const options = thick
        ? pick("", "_BETA", "_COMPOSITE")
        : pick("", "_THICKNESS", "_BETA", "_THICKNESS_MCID") +
          pick("", "_OFFSET") +
          pick("", "_DOF") +
          pick("", "", "_COMPOSITE", "_COMPOSITE_LONG");
      const nodes = ids.slice(0, thick ? 8 : pick(4, 8));
      const hasCard = /THICKNESS|BETA/.test(options);
      return [
        `*ELEMENT_${thick ? "T" : ""}SHELL${options}`,
        [base + k + 1, pick(1, "roof"), ...nodes].join(),
        hasCard ? `${thick ? ",,," : values(4)},30` : [],
        hasCard && !thick && nodes.length === 8 ? values(4) : [],
        /OFFSET/.test(options) ? values(1) : [],
        /DOF/.test(options) ? ",,1,2,3,4" : [],
        /LONG/.test(options)
          ? ["1,0.25,45,,7", "steel,0.123456789,0,,8"]
          : /COMPOSITE/.test(options)
            ? ["1,0.25,45,,2,0.5,-45", "3,0.1"]
            : [],
        thick ? "*INITIAL_STRESS_TSHELL" : "*INITIAL_STRESS_SHELL",
        thick ? `${base + k + 1},1,2,${k},1` : `${base + k + 1},1,2,${k},0,1`,
        [-0.5, 0.5].map((t) => [`${t},${values(4)}`, values(3), k > 0 ? values(k) : []]),
      ];
    });
    const deck = [
      "*NODE",
      ids.map((id) => `${id},${values(3)},${pick(0, 7)},${pick(0, 3)}`),
      elements,
      "*ELEMENT_SHELL",
      `${base + 9},1,${ids.join()}`,
    ];
    const [before, after] = [await read(deck), await read((await map({ "source.k": deck })).text)];
    deepStrictEqual(after.mesh, before.mesh);
    for (const element of range(6)) assert.equal(rowsOf(after.stress, element), rowsOf(before.stress, element));
  }
});

/** Records that change their form in runs of any length, as text and as the rows that they mean. */
function mixedRecords(field, count, seed) {
  const random = seeded(seed);
  const pick = (...choices) => choices[Math.floor(choices.length * random())];
  const lines = [`*INITIAL_${field.toUpperCase()}_SHELL`];
  let form;
  const expected = range(count).map((element) => {
    if (!form || random() < 0.2)
      form = { large: pick(0, 1), head: pick(8, 10), planes: pick(1, 4), byPoint: pick(0, 1), pair: pick(0, 0, 1) };
    const isPair = field === "strain" && form.pair;
    const [planes, positions] = isPair ? [1, [0, 0]] : [form.planes, [-1, 0.5, 1]];
    const rows = positions.flatMap((t, layer) =>
      range(planes).map((point) => {
        const tensor = [element, layer, point, -1.5, 0.25, 3];
        return field === "stress" ? [t, ...tensor, 0.5] : [...tensor, t];
      }),
    );
    const counts = isPair ? [0, 0] : [planes, 3];
    lines.push(columns(form.head, element + 1, ...counts, ...(field === "stress" ? ["", ""] : []), form.large));
    const order =
      form.byPoint && !isPair ? range(rows.length).map((k) => (k % 3) * planes + Math.floor(k / 3)) : rows.keys();
    for (const row of order) {
      const values = rows[row].slice(0, isPair ? 6 : 8);
      if (form.large) lines.push(columns(16, ...values.slice(0, 5)), columns(16, ...values.slice(5)));
      else lines.push(columns(10, ...values));
    }
    return rows;
  });
  return { lines, expected };
}

const shells = (count) => [plate.slice(0, 6), range(count).map((k) => `${k + 1},1,1,3,4,2`)];

test("LARGE, header width, point order and the two-point form may change from record to record", async () => {
  for (const field of ["stress", "strain"]) {
    const { lines, expected } = mixedRecords(field, 200, 3);
    const written = (await map({ "source.k": [shells(200), lines] }))[field];
    const points = (rows) =>
      rows.map((row) => (field === "stress" ? [row[0], row.slice(1, 7)] : [row[6], row.slice(0, 6)]));
    for (const [element, rows] of expected.entries())
      assert.equal(
        written.get(element + 1).points.map(({ t, tensor }) => [t, tensor]),
        points(rows),
      );
  }
});

test("so they may in slices, and in a stream that cannot be sliced", async () => {
  const count = 13_000;
  const workers = new Threads(2, pathToFileURL(join(ROOT, "dist/worker.js")));
  const kinds = [];
  const begin = (kind, setup) => kinds.push(kind) && workers.begin(kind, setup);
  try {
    workers.startWorkersFor(Infinity);
    await workers.allUp();
    const pool = { size: workers.size, startWorkersFor() {}, begin };
    for (const [field, encoding] of [
      ["stress", "utf8"],
      ["strain", "utf8"],
      ["stress", "utf16le"],
    ]) {
      const { lines, expected } = mixedRecords(field, count, 4);
      const text = `\ufeff${[shells(count), lines].flat(3).join("\n")}`;
      kinds.length = 0;
      const found = await readPath(join(folderWith({ "main.k": Buffer.from(text, encoding) }), "main.k"), { pool });
      assert.is(kinds.length > 0, encoding === "utf8");
      assert.ok(
        expected.every((rows, element) => `${rowsOf(found[field], element)}` === `${rows}`),
        field,
      );
    }
  } finally {
    await workers.close();
  }
});

test("a piece of the result stays small, though later records are far larger than the first", async () => {
  const large = stressLines(
    range(150).map((k) => k + 2),
    [-1, 1],
    (id) => [id, ...range(1006)],
  );
  const source = [meshLines(grid({ along: 151 })), stressLines([1], [0], () => range(7)), large];
  for (const lines of [[], ["TargetFile = target.k", "MapStress = YES"]]) {
    const folder = folderWith({
      "source.k": source,
      "target.k": [meshLines(grid({ along: 151 })), sectionLines({ layers: 2 })],
      "job.in": ["SourceFile = source.k", "MappingResult = result.k", lines],
    });
    const lengths = [];
    const create = async (path) => {
      const file = await disk.create(path);
      return { ...file, write: (bytes) => lengths.push(bytes.length) && file.write(bytes) };
    };
    await runCommandFile(join(folder, "job.in"), { files: { ...disk, create } });
    assert.ok(lengths.reduce((sum, length) => sum + length) > 4.8e6 && Math.max(...lengths) < 1.2e6);
  }
});

test("a stream that comes in small pieces is gone over only a few times", async () => {
  const bytes = Buffer.from(`${"1,2,3,4,5,6,7,8\n".repeat(200_000)}*END\n`);
  let position = 0;
  const source = {
    path: "stream",
    async read(into) {
      const count = bytes.subarray(position, position + 1000).copy(into);
      position += count;
      return count;
    },
  };
  const cards = new Cards(source);
  const slide = cards.scanner.slide.bind(cards.scanner);
  let slides = 0;
  cards.scanner.slide = () => ++slides && slide();
  await cards.loadBlock();
  cards.scanner.skipCards();
  assert.equal([cards.scanner.line, cards.peekText(), slides < 20], [200_000, "*END", true]);
  cards.scanner.close();
});

test.run();
