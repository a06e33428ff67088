import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { inspectFile, MemoryFiles, readDeck, runJob, writeDynain } from "meshferry";
import * as assert from "uvu/assert";
import { columns, GAUSS_3, grid, meshLines, real, strainLines, stressLines } from "../support/decks.js";
import { range, seeded } from "../support/numbers.js";
import { parseDynain } from "../support/plain-dynain.js";
import { DATA, suite } from "../support/suite.js";

const test = suite("meshferry: decks");
const filesWith = (...lines) => new MemoryFiles({ "a.k": `${lines.flat(9).join("\n")}\n` });
const failureOf = (work) => work.then(assert.unreachable, (error) => error);

async function textOf(deck) {
  const files = new MemoryFiles();
  await writeDynain("out.k", deck, { files });
  return files.get("out.k").text();
}

/** A job that maps nothing copies its mesh and state, by other code than `writeDynain`. */
async function copyByJob(files, path) {
  await runJob({ SourceFile: path, MappingResult: "copy.k" }, { files });
  return files.get("copy.k").text();
}

const TRIANGLE = {
  nodeIds: [7, 8, 9],
  xyz: [0, 0, 0, 1, 0, 0, 0, 1, 0],
  elementIds: [5],
  partIds: [2],
  corners: [0, 1, 2, 2],
};
const ONE_POINT = { firstPoint: [0, 1], planePoints: [1], position: [0], tensor: [1, 2, 3, 4, 5, 6] };

test("a deck's arrays hold what its cards say", async () => {
  const files = filesWith(
    meshLines(grid({ along: 3 })),
    stressLines([3], [-1, 1], (id, t, point) => [id, t, point, 4, 5, 6, 0.5, 10 + point, 20 + t], 4),
    stressLines([1], [0], () => [1, 2, 3, 4, 5, 6, 0.25]),
    strainLines([2], GAUSS_3, (_, t) => [t, 0, 0, 0, 0, 1]),
  );
  const { stress, strain, rest, thickness, corners, nodeIds } = await readDeck("a.k", { files });
  assert.equal(
    Array.from(corners.subarray(4, 8), (node) => nodeIds[node]),
    [3, 5, 6, 4],
  );
  assert.equal([rest, [...new Set(thickness)]], [undefined, [0]]);
  assert.equal(
    [[...stress.firstPoint], [...stress.planePoints], [...stress.historyCount]],
    [
      [0, 1, 1, 9],
      [1, 0, 4],
      [0, 0, 2],
    ],
  );
  assert.equal([...stress.position], [0, -1, -1, -1, -1, 1, 1, 1, 1]);
  assert.equal([...stress.tensor.subarray(42, 48)], [3, 1, 2, 4, 5, 6]);
  assert.equal([...stress.plasticStrain.subarray(0, 2)], [0.25, 0.5]);
  assert.equal(
    stress.history.map((column) => [...column]),
    [
      [0, 10, 11, 12, 13, 10, 11, 12, 13],
      [0, 19, 19, 19, 19, 21, 21, 21, 21],
    ],
  );
  assert.equal([...strain.firstPoint], [0, 0, 3, 3]);
  assert.is(strain.tensor[12], Number(real(GAUSS_3[2])));
});

test("random arrays come back from another reader", async () => {
  const random = seeded(5);
  const upTo = (most) => Math.floor(random() * (most + 1));
  const reals = (count) => range(count).map(() => Number(((random() - 0.5) * 10 ** (upTo(20) - 10)).toPrecision(10)));
  const count = 700;
  const planePoints = range(count).map(() => [0, 1, 4][upTo(2)]);
  const firstPoint = [0];
  for (const inPlane of planePoints) firstPoint.push(firstPoint.at(-1) + inPlane * (1 + upTo(4)));
  const points = firstPoint[count];
  const strain = {
    firstPoint,
    planePoints,
    position: range(points).map(() => (upTo(200) - 100) / 100),
    tensor: reals(6 * points),
  };
  const stress = {
    ...strain,
    plasticStrain: reals(points),
    historyCount: range(count).map(() => upTo(7)),
    history: range(7).map(() => reals(points)),
  };
  const deck = {
    nodeIds: range(count + 3).map((node) => 2e9 - 7 * node),
    xyz: reals(3 * count + 9),
    elementIds: range(count).map((element) => 3 * element + 1),
    partIds: range(count).map(() => 1 + upTo(3)),
    corners: range(4 * count).map((at) => (at >> 2) + (at & 3)),
    thickness: range(4 * count).map((at) => (at & 8 ? 0 : (1 + upTo(99)) / 50)),
    stress,
    strain,
  };
  const plain = parseDynain(await textOf(deck));
  assert.equal([...plain.nodes.values()].flat(), deck.xyz);
  deck.elementIds.forEach((id, element) => {
    const { part, nodes, thickness = [0, 0, 0, 0] } = plain.shells.get(id);
    assert.equal(
      [part, nodes, thickness],
      [
        deck.partIds[element],
        deck.nodeIds.slice(element, element + 4),
        deck.thickness.slice(4 * element, 4 * element + 4),
      ],
    );
    const own = range(firstPoint[element + 1] - firstPoint[element]).map((point) => firstPoint[element] + point);
    const rowOf = (point) => ({ t: strain.position[point], tensor: strain.tensor.slice(6 * point, 6 * point + 6) });
    assert.equal(plain.strain.get(id)?.points ?? [], own.map(rowOf));
    const historiesOf = (point) => stress.history.slice(0, stress.historyCount[element]).map((column) => column[point]);
    assert.equal(
      plain.stress.get(id)?.points ?? [],
      own.map((point) => ({
        ...rowOf(point),
        eps: stress.plasticStrain[point],
        histories: historiesOf(point),
        tensors: [],
      })),
    );
  });
});

const RARE_CARDS = [
  meshLines({ nodes: grid({ along: 3 }).nodes, shells: new Map() }),
  "*NODE",
  "20,0,0,5,7,3",
  ...["21,10,0,5", "22,10,10,5", "23,0,10,5"],
  "*ELEMENT_SHELL_BETA_OFFSET",
  ...["1,1,1,3,4,2", "1.5,1.5,1.5,1.5,30", "0.25"],
  "*ELEMENT_SHELL",
  "2,door,3,5,6,4",
  "*ELEMENT_TSHELL",
  "1,3,1,3,4,2,20,21,22,23",
  "*INITIAL_STRESS_SHELL",
  columns(10, 1, 1, 2, 1, 6, 1, 1, 2),
  ...[-1, 1].flatMap((t) => [`${t},1,2,3,4`, "5,6,0.1", "9", `${t},12,13,14,15`, "16"]),
  "71,72",
  "*INITIAL_STRAIN_SHELL",
  ...["2", "1,2,3,4,5,6", "7,8,9,10,11,12"],
  "*INITIAL_STRAIN_TSHELL",
  ...["1", "1,2,3,4,5,6", "7,8,9,10,11,12"],
];

test("cards that the arrays do not show are kept", async () => {
  const files = filesWith(RARE_CARDS);
  const deck = await readDeck("a.k", { files });
  assert.equal(
    [[...deck.thickShell], [...deck.partIds]],
    [
      [0, 0, 1],
      [1, -1, 3],
    ],
  );
  const text = await textOf(structuredClone(deck));
  assert.is(text, await copyByJob(files, "a.k"));
  for (const kept of ["door", "3.000000000E+01", "2.500000000E-01", "1.600000000E+01", "7.200000000E+01"])
    assert.match(text, kept);
  deck.thickness[1] = 2;
  assert.match(await textOf(deck), [1.5, 2, 1.5, 1.5, 30].map(real).join(""));
});

/** A field or a thickness card of zeros says as much as none. */
const withoutBlankCards = (text) =>
  text
    .replaceAll(/(?<=^[ \d]{48}\n.{64}) 0\.0+E\+00$/gm, "")
    .replaceAll(/^\*ELEMENT_SHELL(_THICKNESS)?\n|(?<=^[ \d]{48}\n)( 0\.0+E\+00){4}\n/gm, "");

test.withData("real decks are written as a job writes them", async () => {
  const folder = join(DATA, "decks");
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  const files = new MemoryFiles(Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))])));
  let count = 0;
  for (const name of names) {
    const { shells, thickShells } = await inspectFile(name, { files }).catch(() => ({}));
    if (!(shells + thickShells > 0)) continue;
    const [written, copied] = [await textOf(await readDeck(name, { files })), await copyByJob(files, name)];
    assert.ok(withoutBlankCards(written) === withoutBlankCards(copied), name);
    count++;
  }
  assert.ok(count >= 8, `only ${count} decks`);
});

test("arrays that make no deck are refused by name, and nothing is written", async () => {
  const rare = await readDeck("a.k", { files: filesWith(RARE_CARDS) });
  const stress = { ...ONE_POINT, plasticStrain: [0], historyCount: [1], history: [] };
  const cases = [
    [{ ...TRIANGLE, xyz: [0, 0, 0] }, /deck.xyz has 3 values, but needs 9/],
    [{ ...TRIANGLE, nodeIds: [7, 8, 7] }, /deck.nodeIds\[2\] is 7, as deck.nodeIds\[0\] is/],
    [{ ...TRIANGLE, corners: [7, 8, 9, 9] }, /deck.corners\[0\] is 7, but must be a whole number from 0 to 2/],
    [{ ...TRIANGLE, partIds: [-1] }, /deck.partIds\[0\]/],
    [{ ...TRIANGLE, thickness: [1, 1, -1, 1] }, /thickness of element 5 is negative/],
    [{ ...TRIANGLE, stresses: ONE_POINT }, /deck.stresses is not known; did you mean stress/],
    [{ ...TRIANGLE, strain: { ...ONE_POINT, tensor: [1, 2, 3, 4, 5, Number.NaN] } }, /deck.strain.tensor\[5\] is NaN/],
    [{ ...TRIANGLE, strain: { ...ONE_POINT, planePoints: [4] } }, /element 5 1 points, 4 in a layer/],
    [{ ...TRIANGLE, stress }, /historyCount\[0\] is 1, but must be a whole number from 0 to 0/],
    [{ ...rare, corners: rare.corners.toReversed() }, /deck.rest belongs to other nodes or corners/],
    [{ ...rare, partIds: [1, 2, 3], elementIds: [1, 2, 3], rest: undefined }, /deck.thickShell\[2\]/],
    [{ ...rare, stress: { ...rare.stress, planePoints: [2, 0, 0] } }, /extra tensors at other points/],
  ];
  for (const [deck, message] of cases) {
    const files = new MemoryFiles();
    const error = await failureOf(writeDynain("out.k", deck, { files }));
    assert.instance(error, RangeError, error.message);
    assert.match(error.message, message);
    assert.equal(files.paths(), []);
  }
});

test("readers and the writer heed a signal", async () => {
  const options = { files: filesWith(RARE_CARDS), signal: AbortSignal.abort("enough") };
  for (const work of [readDeck("a.k", options), inspectFile("a.k", options), writeDynain("b.k", TRIANGLE, options)].map(
    failureOf,
  ))
    assert.is(await work, "enough");
});

test.run();
