import fc from "fast-check";
import * as assert from "uvu/assert";
import { parseEquation } from "../../src/map/job/equation.ts";
import {
  curveLines,
  GAUSS_3,
  grid,
  heldDegree,
  JMAK_LINE,
  meshLines,
  sectionLines,
  stressLines,
} from "../support/decks.js";
import { evaluate as evaluateAt } from "../support/equation-blocks.js";
import { assertRefused, cli, folderWith, map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { suite } from "../support/suite.js";

const test = suite("equations");
const AT = { file: "job.in", line: 7 };
const NO_STRESS = [0, 0, 0, 0, 0, 0, 0];

/** A strip of 5 x 5 elements. Each has a row of stresses, EPS and histories, the same in its three layers. */
function strip(...rows) {
  const mesh = grid({ along: rows.length, place: (i, j) => [5 * i, 5 * j, 0] });
  return [
    meshLines(mesh),
    sectionLines({ thickness: 1.2 }),
    stressLines(mesh.shells.keys(), GAUSS_3, (id) => rows[id - 1]),
  ];
}
const withHistories = (...rows) => strip(...rows.map((histories) => [...NO_STRESS, ...histories]));
const firstPoints = ({ stress }) => Array.from(stress.values(), ({ points }) => points[0]);
const assigning = (expressions) => expressions.map((expression, index) => `&HISV#${index + 1} = ${expression}`);

const evaluate = (expression, histories = []) => evaluateAt(expression, histories)[0];

test("the worked example", async () => {
  const result = await map(
    { "source.k": withHistories([1, 10, 250, 0]) },
    "&HISV#4 = abs(&HISV#3-&HISV#2)*0.0005",
    "&HISV#8 = &HISV#2",
    "&HISV#9 = &ELELENGTH",
    "MAX_NUM_HISV = 8",
  );
  for (const { histories } of result.stress.get(1).points) assert.equal(histories, [1, 10, 250, 0.12, 0, 0, 0, 10]);
});

test("operators bind as in mathematics", () => {
  const cases = {
    "-2**2": -4,
    "2^3^2": 512,
    "2**-1": 0.5,
    "-2^-2": -0.25,
    "8/4/2": 1,
    "1-2-3": -4,
    "2*-3": -6,
    "e**1": Math.E,
    "1+2<4": 1,
    "min(3,1,2)": 1,
    "1.5D2+.5e1": 155,
    "2**-1*4": 2,
    "if(0, 1/0, 2)": 2,
  };
  for (const [expression, value] of Object.entries(cases)) assertClose(evaluate(expression), value, 1e-15, expression);
});

// A tree is printed with as few brackets as the usual rules allow, and evaluated by plain recursion.
const BINARY = {
  "<": [1, (a, b) => Number(a < b)],
  ">=": [1, (a, b) => Number(a >= b)],
  "==": [1, (a, b) => Number(a === b)],
  "!=": [1, (a, b) => Number(a !== b)],
  "+": [2, (a, b) => a + b],
  "-": [2, (a, b) => a - b],
  "*": [3, (a, b) => a * b],
  "/": [3, (a, b) => a / b],
  "**": [5, (a, b) => a ** b],
  "^": [5, (a, b) => a ** b],
};
const { abs, sqrt, exp, log: ln, log10, min, max } = Math;
// A large angle would magnify the last digit of a power beyond any tolerance.
const [sin, cos, tan] = [Math.sin, Math.cos, Math.tan].map(
  (of) => (angle) => (abs(angle) < 100 ? of(angle) : Number.NaN),
);
const CALLS = { abs, sqrt, exp, ln, log10, sin, cos, tan, min, max, if: (c, a, b) => (c === 0 ? b : a) };
const HISTORIES = [0.25, -3, 7.5];
const bracketed = ({ text, strength }, needed) => (strength < needed ? `(${text})` : text);
const node = (text, strength, operands, of) => {
  const value = of(...operands.map((operand) => operand.value));
  return { text, strength, value, finite: Number.isFinite(value) && operands.every(({ finite }) => finite) };
};
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 5, depthSize: "large" },
    fc.oneof(
      fc.nat(40).map((n) => node(String(n / 8), 9, [], () => n / 8)),
      fc.nat(2).map((k) => node(`&HISV#${k + 1}`, 9, [], () => HISTORIES[k])),
    ),
    tie("tree").map((a) => node(`-${bracketed(a, 4)}`, 4, [a], (value) => -value)),
    { weight: 4, arbitrary: tie("binary") },
    tie("call"),
  ),
  binary: fc
    .tuple(fc.constantFrom(...Object.keys(BINARY)), tie("tree"), tie("tree"), fc.constantFrom("", " "))
    .map(([symbol, a, b, gap]) => {
      const [strength, of] = BINARY[symbol];
      const toRight = Number(strength === 5);
      return node(
        [bracketed(a, strength + toRight), symbol, bracketed(b, strength + 1 - toRight)].join(gap),
        strength,
        [a, b],
        of,
      );
    }),
  call: fc
    .tuple(fc.constantFrom(...Object.keys(CALLS)), tie("tree"), tie("tree"), tie("tree"))
    .map(([name, ...all]) => {
      const operands = all.slice(0, CALLS[name].length);
      return node(`${name}(${operands.map(({ text }) => text).join()})`, 9, operands, CALLS[name]);
    }),
}));

test("random expressions agree with a plain evaluator", () => {
  const finiteTrees = tree.filter(({ finite }) => finite);
  fc.assert(
    fc.property(finiteTrees, ({ text, value }) => assertClose(evaluate(text, HISTORIES), value, 1e-12, text)),
    { seed: 3, numRuns: 3000 },
  );
});

test("a syntax error points at its column", async () => {
  const cases = [
    ["1 + * 2", /job.in:7: column 12: a value should stand/],
    ["(1 + 2", /column 8: a bracket is never closed/],
    ["1 + 2)", /column 13: this bracket closes none/],
    ["2 &EPS", /column 10: an operator should stand/],
    ["1 + &MISSES", /column 12: .* no variable.*&MISES/],
    ["1, 5", /column 9: .*decimals with a point/],
    ["abs(1, 2)", /column 8: abs has 2 arguments/],
    ["constructor(1)", /column 8: .* no function/],
    ["&T", /not known at integration points/],
    ["&SIG_INIT", /can only be assigned/],
    ["&HISV#0", /out of range/],
    ["", /ends where a value should follow/],
    [`${"(".repeat(201)}1${")".repeat(201)}`, /nested more than 200 deep/],
    ["&LookupTable#1,cubic,&EPS,&COL#2", /column 23: "cubic" does not belong here/],
  ];
  for (const [expression, message] of cases) await assertRefused(() => evaluate(expression), message);
  await assertRefused(() => parseEquation("&MISES = 1", AT), /cannot be assigned/);
});

test("the variables of element and point", async () => {
  const mesh = grid({ part: 7, place: (i, j) => [4 * i, 9 * j, 2] });
  mesh.shells.set(2, { part: 7, nodes: [1, 3, 4, 4] });
  const { stress } = await map(
    { "source.k": [meshLines(mesh), sectionLines({ part: 7, formulation: 16, thickness: 1.2 })] },
    assigning(["&ELELENGTH", "&THICKNESS", "&PID", "&ZETA", "&X", "&Y", "&Z"]),
  );
  const [near, far] = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
  const corners = [
    [near, near],
    [far, near],
    [far, far],
    [near, far],
  ];
  const historiesOf = (id) => stress.get(id).points.map(({ histories }) => histories);
  assertClose(
    historiesOf(1),
    GAUSS_3.flatMap((t) => corners.map(([u, v]) => [6, 1.2, 7, t, 4 * u, 9 * v, 2])),
  );
  assertClose(
    historiesOf(2),
    GAUSS_3.map((t) => [6, 1.2, 7, t, 8 / 3, 3, 2]),
  );
});

test("stress measures of tensors with known principal values", async () => {
  const random = seeded(5);
  const principals = [
    [200, 0, 0],
    [0, 0, -200],
    [100, 0, -100],
    [150, 150, 0],
    [0, 0, 0],
    ...range(20).map(() =>
      range(3)
        .map(() => 600 * random() - 300)
        .sort((a, b) => b - a),
    ),
  ];
  const rows = principals.map((values) => {
    // A reflection's columns are the principal directions.
    const axis = range(3).map(() => random() - 0.5);
    const q = (i, k) => Number(i === k) - (2 * axis[i] * axis[k]) / Math.hypot(...axis) ** 2;
    const pairs = [
      [0, 0],
      [1, 1],
      [2, 2],
      [0, 1],
      [1, 2],
      [2, 0],
    ];
    return [...pairs.map(([i, j]) => values.reduce((sum, value, k) => sum + value * q(i, k) * q(j, k), 0)), 0];
  });
  const result = await map(
    { "source.k": strip(...rows) },
    assigning(["&S1", "&S2", "&S3", "&TRESCA", "&MISES", "&PRESSURE", "&TRIAXIALITY", "&LODE"]),
  );
  const expected = principals.map(([a, b, c]) => {
    const [mean, mises] = [(a + b + c) / 3, Math.hypot(a - b, b - c, c - a) / Math.SQRT2];
    return [
      a,
      b,
      c,
      a - c,
      mises,
      -mean,
      mean / mises || 0,
      (13.5 * (a - mean) * (b - mean) * (c - mean)) / mises ** 3 || 0,
    ];
  });
  assertClose(
    firstPoints(result).map(({ histories }) => histories),
    expected,
    2e-7,
  );
});

test("each equation sees those before it, and the degree", async () => {
  const files = {
    "source.k": strip([100, 0, 0, 0, 0, 30, 0.1, 4, 5]),
    "oven.csv": curveLines([1, 2, 3, 4], [0, 600], () => 185),
  };
  const [point] = firstPoints(
    await map(
      files,
      "TemperatureFile = oven.csv",
      JMAK_LINE,
      "Y POS = &HISV#2",
      "HISV_HANDLING = CLEAR",
      "&hisv#3 = &SIG_13 + &sig_11",
      "&HISV#4 = &MISES",
      "&SIG_INIT = 0",
      "&SIG_YY = 2*&HISV#3",
      "&HISV#5 = &MISES",
      "&EPS = &EPS*&HISV#2",
    ),
  );
  const degree = heldDegree(185, 600);
  assertClose(
    [point.tensor, point.eps, point.histories],
    [[0, 260, 0, 0, 0, 0], 0.1 * degree, [0, degree, 130, Math.sqrt(12700), 260]],
  );
});

test("HISV_HANDLING = NO switches the equations off", async () => {
  const result = await map({ "source.k": withHistories([4]) }, "&HISV#1 = 9", "HISV_HANDLING = NO");
  assert.equal(firstPoints(result)[0].histories, [4]);
});

test("a result that is not finite, or a history past the end, names equation and element", async () => {
  const files = { "source.k": withHistories([1], [0], [0]) };
  await assertRefused(map(files, "&EPS = 1/&HISV#1"), /job.in:1: "&EPS = 1\/&HISV#1" gives Infinity at element 2/);
  await assertRefused(map(files, "&EPS = sqrt(&HISV#1-1) > 0"), /gives NaN at element 2/);
  await assertRefused(map(files, "&EPS = &HISV#2"), /reads &HISV#2, but element 1 has only 1 history variable/);
});

test("values by element are numbered on through their files", async () => {
  const files = {
    "source.k": withHistories([0], [0]),
    "a.txt": ["$ id first second", "2 21 22", "9 91 92", "1 11 12"],
    "b.csv": ["1,13", "2,23"],
  };
  const lines = [
    "AddEleHISVFile#1 = a.txt",
    "AddEleHISVFile#2 = b.csv",
    ...assigning(["&ADD ELE HISV#3", "&ADDELE_HISV#1 + &ADDELE_HISV#2"]),
  ];
  assert.equal(
    firstPoints(await map(files, lines)).map(({ histories }) => histories),
    [
      [13, 23],
      [23, 43],
    ],
  );
  await assertRefused(map({ ...files, "b.csv": ["1,13"] }, lines), /no row for element 2/);
  await assertRefused(
    map({ ...files, "b.csv": ["1,13", "2,1", "1,5"] }, lines),
    /b.csv:3: element 1 already has a row/,
  );
  for (const id of [0, 1.5, 2 ** 31])
    await assertRefused(
      map({ ...files, "b.csv": ["1,13", `${id},1`] }, lines),
      new RegExp(`b.csv:2: ${id} is no element id`),
    );
  await assertRefused(map(files, lines, "&EPS = &ADDELE_HISV#4"), /the files give 3 values/);
});

const lookUp = async (table, mode, queries) => {
  const inputs = queries[0].map((_, k) => `&HISV#${k + 1}`);
  const result = await map(
    { "source.k": withHistories(...queries), "table.txt": table.map((row) => row.join(" ")) },
    `LookupTable#1 = table.txt,${table[0].map((_, k) => `&COL#${k + 1}`)}`,
    `&EPS = &LookupTable#1,${mode},${inputs},&COL#${table[0].length}`,
  );
  return firstPoints(result).map(({ eps }) => eps);
};

test("a linear look-up is exact for a multilinear function, and held at the edges", async () => {
  const random = seeded(8);
  const axes = [
    [0, 0.1, 0.7, 1],
    [-5, 20],
    [3, 4, 9],
  ];
  const f = ([x, y, z]) => 1 + 2 * x - y * z + 3 * x * y * z;
  const table = axes[0]
    .flatMap((x) => axes[1].flatMap((y) => axes[2].map((z) => [x, y, z, f([x, y, z])])))
    .sort(() => random() - 0.5);
  const queries = range(60).map(() =>
    axes.map((axis) => Number((axis[0] + (1.4 * random() - 0.2) * (axis.at(-1) - axis[0])).toFixed(5))),
  );
  const held = (query) => query.map((value, k) => Math.min(Math.max(value, axes[k][0]), axes[k].at(-1)));
  assertClose(await lookUp(table, "linearInterpolation", queries), queries.map(held).map(f));
  assertClose(
    await lookUp(
      [
        [0, 0],
        [1, 10],
        [3, 0],
      ],
      "linear interpolation",
      [[0.5], [2.5], [1]],
    ),
    [5, 2.5, 10],
  );
  await assertRefused(
    lookUp(table.slice(1), "linearInterpolation", queries),
    new RegExp(`not a full grid: there is no row for ${table[0].slice(0, 3).join(", ")}`),
  );
  await assertRefused(
    lookUp([...table, table[0]], "linearInterpolation", queries),
    /table.txt:25: this row has the arguments of line 1/,
  );
});

test("the next neighbour is found with each axis scaled to its range", async () => {
  const random = seeded(9);
  for (const width of [1, 2, 3, 5]) {
    const draw = () => range(width).map((k) => Number((random() * 30 ** k).toPrecision(8)));
    const [rows, queries] = [range(40).map(draw), range(40).map(draw)];
    const spans = range(width).map(
      (k) => Math.max(...rows.map((row) => row[k])) - Math.min(...rows.map((row) => row[k])),
    );
    const nearest = (query) => {
      const distances = rows.map((row) => Math.hypot(...row.map((value, k) => (value - query[k]) / spans[k])));
      return distances.indexOf(Math.min(...distances));
    };
    assert.equal(
      await lookUp(
        rows.map((row, index) => [...row, index]),
        "nextNeighbour",
        queries,
      ),
      queries.map(nearest),
    );
  }
});

test("a wrong equation is exit 2 on the command line", () => {
  const folder = folderWith({
    "a.k": withHistories([1]),
    "job.in": ["SourceFile = a.k", "MappingResult = b.k", "  &EPS = &HISV#1 + &NOPE"],
  });
  const { status, stderr } = cli(["map", "job.in"], folder);
  assert.is(status, 2);
  assert.match(stderr, /job.in:3: column 20: "&NOPE" is no variable/);
});

test.run();
