import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as assert from "uvu/assert";
import { CellKind } from "../../src/model/mesh.ts";
import { thermalValuesOf } from "../../src/model/state.ts";
import { Threads } from "../../src/node/threads.ts";
import { columns, real, sectionLines } from "../support/decks.js";
import { assertRefused, assertWarns, folderWith, map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { plate, read, readPath, readSolids, rowsOf } from "../support/read-deck.js";
import {
  block,
  solidMeshLines,
  solidSectionLines,
  solidStrainLines,
  solidStressLines,
  withMidsideNodes,
} from "../support/solids.js";
import { ROOT, suite } from "../support/suite.js";

const test = suite("keyword solids");

const CUBE = ["*NODE", "1,0,0,0", "2,1,0,0", "3,1,1,0", "4,0,1,0", "5,0,0,1", "6,1,0,1", "7,1,1,1", "8,0,1,1"];
const hexahedron = [CUBE, "*ELEMENT_SOLID", "1,1,1,2,3,4,5,6,7,8"];

const nodesOf = ({ corners, upperNodes, nodeIds }, element) =>
  [corners, upperNodes].flatMap((list) => Array.from(list.subarray(4 * element, 4 * element + 4), (at) => nodeIds[at]));

/** By the divergence theorem, over the six faces of the mesh's order. They are flat here. */
function volumeOf({ corners, upperNodes, xyz }, element) {
  const at = (k) => [...xyz.subarray(3 * (k < 4 ? corners : upperNodes)[4 * element + (k & 3)]).subarray(0, 3)];
  const triple = ([a, b, c]) =>
    range(3).reduce((sum, k) => sum + a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]), 0);
  const faces = ["0321", "4567", "0154", "1265", "2376", "3047"].map((face) => [...face].map(Number).map(at));
  return faces.reduce((sum, [a, b, c, d]) => sum + triple([a, b, c]) + triple([a, c, d]), 0) / 6;
}

test("each way to repeat nodes gives its shape and volume, in both card forms, by the kernel and the driver", async () => {
  const shapes = [
    ["1,2,3,4,5,6,7,8", "hexahedron", 1],
    ["1,2,3,4,5,5,8,8", "wedge", 1 / 2],
    ["1,2,3,3,5,6,7,7", "wedge", 1 / 2],
    ["1,2,3,4,5,5,5,5", "pyramid", 1 / 3],
    ["1,2,4,5,5,5,5,5", "tetrahedron", 1 / 6],
    ["1,2,4,4,5,5,5,5", "tetrahedron", 1 / 6],
    ["1,2,4,5", "tetrahedron", 1 / 6],
    ["1,2,4,5,6,7,8,3,6,7", "tetrahedron", 1 / 6],
    ["1,2,3,4,5,6,6,5", "oddSolid"],
    ["1,2,1,5,5,5,5,5", "oddSolid"],
  ];
  for (const part of ["1", "&one"]) {
    const lines = shapes.flatMap(([nodes], k) => [
      [`${2 * k + 1},${part}`, nodes],
      nodes.length > 15 ? [`${2 * k + 2},${part}`, nodes] : `${2 * k + 2},${part},${nodes}`,
    ]);
    const { mesh } = await readSolids([
      "*PARAMETER",
      "Ione,1",
      CUBE,
      "*ELEMENT_SOLID (ten nodes format)",
      lines,
      "*END",
    ]);
    for (const element of range(2 * shapes.length)) {
      const [nodes, kind, volume] = shapes[element >> 1];
      assert.is(mesh.cellKinds[element], CellKind[kind], nodes);
      if (volume) assertClose(volumeOf(mesh, element), volume, 1e-15, nodes);
      assert.equal(nodesOf(mesh, element).slice(0, 2).sort(), [1, 2]);
    }
  }
});

test("blocks of every shape fill their volume, and mid-side nodes are nodes of the mesh", async () => {
  for (const shape of ["hexahedron", "wedge", "pyramid", "tetrahedron"]) {
    const made = block({ cells: [5, 4, 3], shape });
    const given = shape === "tetrahedron" ? withMidsideNodes(made) : made;
    const { mesh } = await readSolids([solidMeshLines(given), "*NODE", "9999", "*END"]);
    const volumes = range(given.solids.size).map((element) => volumeOf(mesh, element));
    assert.ok(mesh.cellKinds.every((kind) => kind === CellKind[shape]) && volumes.every((volume) => volume > 0), shape);
    assertClose(
      volumes.reduce((sum, volume) => sum + volume),
      60_000,
      1e-8,
    );
    assert.is(mesh.nodeIds.length, given.nodes.size);
  }
  await assertRefused(
    readSolids([CUBE, "*ELEMENT_SOLID", "7,1", "1,2,4,5,6,7,8,3,6,99"]),
    /main.k:11: element 7 uses node 99/,
  );
});

test("an include's offsets and turn reach solids, their axes and their states", async () => {
  const part = [
    [CUBE, "*ELEMENT_SOLID_ORTHO", "1,1,1,2,3,4,5,6,7,8", "1,0,0", "0,1,0", "2,1", "1,2,3,4,5,6,7,8", "30", "0"],
    [
      "*ELEMENT_SOLID",
      "3,1,1,2,4,5",
      "*INITIAL_STRESS_SOLID",
      "1,1",
      "100,0,0,0,0,0,0.1",
      "*INITIAL_STRAIN_SOLID",
      "1",
      "0.5",
    ],
  ];
  const turn = ["*DEFINE_TRANSFORMATION", "1", "ROTATE,0,0,1,0,0,0,90"];
  const { mesh, stress, strain } = await readSolids(
    [turn, "*INCLUDE_TRANSFORM", "a.k", "10,20,30", "0", "1,1,2", "1"],
    { "a.k": part },
  );
  assert.equal(
    [[...mesh.elementIds], mesh.partIds[0], nodesOf(mesh, 2)],
    [[21, 22, 23], 31, [11, 12, 14, 14, 15, 15, 15, 15]],
  );
  assertClose(mesh.axes, [0, 1, 0, -1, 0, 0, 30, ...Array(11).fill(0)], 1e-15);
  assertClose([...rowsOf(stress)[0], ...rowsOf(strain)[0]], [0, 0, 50, 0, 0, 0, 0, 0.1, 0, 0.5, 0, 0, 0, 0, 0], 1e-13);
});

test("a part's points follow its formulation and ESORT", async () => {
  const pointsOf = async (formulation, control = "0") => {
    const { parts } = await readSolids([hexahedron, solidSectionLines({ formulation }), "*CONTROL_SOLID", control]);
    return ["hexahedron", "wedge", "tetrahedron"].map((kind) => parts.get(1).solidPoints?.[CellKind[kind]]);
  };
  const cases = [
    [1, "0", 1, 1, 1],
    [-2, "0", 8, 8, 8],
    [2, "1", 8, 2, 1],
    [1, "13", 1, 2, 1],
    [1, "2", 1, 1, 1],
    [2, "14", 8, 2, 1],
    [16, "1", 4, 4, 4],
    [16, ",,5", 5, 5, 5],
    [13, "0", 1, 1, 1],
    [15, "0", 2, 2, 2],
  ];
  for (const [formulation, control, ...points] of cases) assert.equal(await pointsOf(formulation, control), points);
  assert.is((await pointsOf(23))[0], undefined);
});

test("stresses with any number of points and histories, in every card form, give the values on their cards", async () => {
  const random = seeded(18);
  const mesh = block({ cells: [200, 1, 1] });
  const rounded = () => Number(real(200 * random() - 100));
  const records = range(200).map((k) => {
    const [count, histories, dropped, thermal] = [
      [1, 8, 9][k % 3],
      k % 11,
      k % 7 === 6 ? 1 + (k % 2) : 0,
      k % 13 === 0 ? 6 : 0,
    ];
    const rows = range(count).map(() => range(7 + histories + dropped).map(rounded));
    return { rows, histories, dropped, thermal: range(thermal).map(rounded) };
  });
  const forms = [(values) => values.map(real).join(""), (values) => columns(20, ...values), (values) => values.join()];
  const lines = records.map(({ rows, histories, dropped, thermal }, k) => [
    columns(10, k + 1, rows.length, histories + dropped, 1, dropped, 0, Math.sign(thermal.length), thermal.length),
    [...rows, thermal].map((row) =>
      range(Math.ceil(row.length / 5)).map((card) => forms[(k % 5) % 3](row.slice(5 * card, 5 * card + 5))),
    ),
  ]);
  const deck = await readSolids([
    solidMeshLines(mesh),
    "*INITIAL_STRESS_SOLID",
    lines,
    solidStrainLines(mesh, (_, id) => range(6).map((k) => id + k)),
  ]);
  for (const [k, { rows, histories, thermal }] of records.entries()) {
    assert.equal(
      rowsOf(deck.stress, k),
      rows.map((row) => [0, ...row.slice(0, 7 + histories)]),
    );
    assert.equal([...thermalValuesOf(deck.stress, deck.stress.recordOf[k])], thermal);
    assert.equal(rowsOf(deck.strain, k), [[...range(6).map((at) => k + 1 + at), 0]]);
  }
  assert.is(deck.warnings.length, 1);
  assertWarns(deck, /IVEFLG adds .* left out$/);
});

test("threads read a long block of solids' stresses in slices, with the same values", async () => {
  const mesh = block({ cells: [20, 20, 10] });
  const rowOf = (_, id, point) => range(27).map((k) => id + point / 8 + k * 10_000);
  // The last history becomes a volume.
  const lines = solidStressLines(mesh, rowOf, 8).map((line) => (line.length === 40 ? line + columns(10, 1) : line));
  const path = join(folderWith({ "main.k": [solidMeshLines(mesh), lines] }), "main.k");
  const workers = new Threads(2, pathToFileURL(join(ROOT, "dist/worker.js")));
  try {
    workers.startWorkersFor(Infinity);
    await workers.allUp();
    let begun = 0;
    const begin = (...task) => ++begun && workers.begin(...task);
    const found = await readPath(path, { family: "solids", pool: { size: workers.size, startWorkersFor() {}, begin } });
    assert.equal([begun, found.warnings.length], [1, 1]);
    const expected = (id) => range(8).map((point) => [0, ...rowOf(0, id, point).slice(0, -1)]);
    assert.ok([...mesh.solids.keys()].every((id) => `${rowsOf(found.stress, id - 1)}` === `${expected(id)}`));
  } finally {
    await workers.close();
  }
});

test("a set's record goes to its solids, and a shell of the same id is another element", async () => {
  const sets = ["*SET_SOLID_GENERAL", "5", "PART,1", "DELEM,2", "*SET_SHELL", "5", "2"];
  const states = ["*INITIAL_STRESS_SOLID_SET", "5,1", "7", "*INITIAL_STRESS_SHELL_SET", "5,1,1", "0,9"];
  const lines = [solidMeshLines(block({ cells: [3, 1, 1] })), "*ELEMENT_SHELL", "2,2,1,2,4,3", sets, states];
  const [solids, shells] = [await readSolids(lines), await read(lines)];
  assert.equal([[...solids.stress.recordOf], rowsOf(solids.stress)[0][1]], [[0, -1, 0], 7]);
  assert.equal([[...shells.mesh.elementIds], rowsOf(shells.stress)[0][1]], [[2], 9]);
  assert.equal([[...solids.deck.others.counts], [...shells.deck.others.counts]], [[[2, 1]], [[1, 3]]]);
});

test("a record in another layout is refused with its line", async () => {
  const [stress, strain] = ["*INITIAL_STRESS_SOLID", "*INITIAL_STRAIN_SOLID"];
  const faults = [
    [[stress, "1,1", "1,2,3,4,5,6", "0.25"], /main.k:15: field EID .* is 0.25/],
    [[stress, "1,1,2,0", "1"], /main.k:13: .* only with LARGE = 1/],
    [[stress, "1,0", "1"], /NINT is 0/],
    [[stress, "1,1,0,1,0,3", "1", "1"], /IALEGP/],
    [[stress, "1,1,1,1,1", "1,2,3,4,5", "6,7,8,9"], /main.k:15: this point has more values than NHISV says/],
    [[stress, "1,8", "1"], /the next keyword starts in the middle/],
    [[strain, "1,1,2", "1"], /main.k:13: .* more than an id/],
  ];
  for (const [lines, message] of faults) await assertRefused(readSolids([hexahedron, lines, "*END"]), message);
});

test("a record whose points do not suit its shape is warned of", async () => {
  const records = [
    [1, 4],
    [2, 4],
    [3, 2],
    [4, 8],
  ].map(([id, count]) => [`${id},${count}`, Array(count).fill("1")]);
  const solids = ["2,1,1,2,4,5", "3,1,1,2,4,5", "4,1,1,2,4,5"];
  const { warnings } = await readSolids([hexahedron, solids, "*INITIAL_STRESS_SOLID", records]);
  assert.match(
    warnings.join("|"),
    /^\S+main.k:16: solid 1 is a hexahedron, .* 4 points; .*\(1 more of this kind: \S+:26\)$/,
  );
});

test("*ELEMENT_SOLID_REFERENCE, which repeats other solids, is passed over", async () => {
  const { mesh, deck } = await readSolids([hexahedron, "*ELEMENT_SOLID_REFERENCE", "1,1,1,2,3,4,5,6,7,8"]);
  assert.equal([mesh.elementIds.length, deck.caveats], [1, []]);
});

test("a job on shells is not stopped by anything among the solids, and says that it leaves them out", async () => {
  const odd = [
    [
      "*ELEMENT_SOLID",
      "1,2,1,2,x",
      "2,&part,1,2,3,4",
      "3,2,1,2,3,0",
      "*ELEMENT_SOLID_NOVEL",
      "what",
      "*ELEMENT_SOLID_P21",
      "4,2",
      "1",
    ],
    ["*SECTION_SOLID", "?", "*CONTROL_SOLID", "?", "*INITIAL_STRESS_SOLID", "?", "*SET_SOLID", "?", "*END"],
  ];
  const { shells } = await map({ "source.k": [plate, sectionLines(), odd] }, "&EPS = 1");
  assert.is(shells.size, 1);
  const mixed = { "source.k": [hexahedron, "2,2,1,2,4,5", "*ELEMENT_SHELL", "1,1,1,2,3,4", sectionLines()] };
  assertWarns((await map(mixed, "&EPS = 1", "SourcePID#1 = 1")).summary, /also have 1 solid, left out/);
  await assertRefused(map(mixed, "&EPS = 1", "SourcePID#1 = 2"), /have no shells, but 1 solid.* ENVYO = SOLID-SOLID/);
});

test.run();
