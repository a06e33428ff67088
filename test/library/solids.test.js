import { deepStrictEqual } from "node:assert";
import * as assert from "uvu/assert";
import { inspectFile, MemoryFiles, readDeck, writeDynain } from "../../src/library/meshferry.ts";
import { sectionLines } from "../support/decks.js";
import { assertRefused, assertWarns } from "../support/jobs.js";
import { range } from "../support/numbers.js";
import {
  block,
  parseSolids,
  solidMeshLines,
  solidSectionLines,
  solidStrainLines,
  solidStressLines,
  withMidsideNodes,
} from "../support/solids.js";
import { suite } from "../support/suite.js";

const test = suite("solids in the library");

const filesWith = (...lines) => new MemoryFiles({ "main.k": `${lines.flat(9).join("\n")}\n` });
const valuesAt = (_, id, point) => range(9).map((k) => id + point / 8 + 100 * k);

test("solids that are read and written are the same to a plain reader, and take changes", async () => {
  for (const [shape, count] of [
    ["hexahedron", 8],
    ["wedge", 2],
    ["pyramid", 1],
    ["tetrahedron", 1],
    ["tetrahedron", 4],
  ]) {
    const made = block({ cells: [2, 2, 1], shape });
    const mesh = count === 4 ? withMidsideNodes(made) : made;
    const files = filesWith(
      solidMeshLines(mesh),
      solidStressLines(mesh, valuesAt, count),
      solidStrainLines(mesh, (_, id) => [id, 0, 0, 0.5, 0, 0]),
    );
    const deck = await readDeck("main.k", { files, elements: "solids" });
    assert.is("rest" in deck, count === 4);
    deck.stress.history[1].fill(7);
    await writeDynain("out.k", deck, { files });
    const { nodes, solids, stress, strain } = parseSolids(await files.get("out.k").text());
    deepStrictEqual([nodes, solids], [mesh.nodes, mesh.solids]);
    for (const id of solids.keys()) {
      const rows = stress.get(id).points.map(({ tensor, eps, histories }) => [...tensor, eps, ...histories]);
      assert.equal(
        rows,
        range(count).map((point) => valuesAt(0, id, point).with(8, 7)),
      );
      assert.equal(strain.get(id), [id, 0, 0, 0.5, 0, 0]);
    }
  }
});

test("a caller who asks for the wrong elements, or gives a solid layers, is told so", async () => {
  const mesh = block();
  const files = filesWith(
    solidMeshLines(mesh),
    solidStressLines(mesh, valuesAt, 8),
    "*ELEMENT_SOLID_ORTHO",
    "2,1,1,5,7,3,2,6,8,4",
    "1",
    "0,1",
  );
  await assertRefused(
    readDeck("main.k", { files }),
    /no shells, but 2 solids. Read them with \{ elements: "solids" \}/,
  );
  const deck = await readDeck("main.k", { files, elements: "solids" });
  const faults = [
    [{ stress: { ...deck.stress, planePoints: Int32Array.of(4, 0) } }, /all its points in one layer/],
    [{ upperCorners: deck.upperCorners.toReversed() }, /deck.rest belongs to other/],
    [{ upperCorners: Int32Array.of(0) }, /deck.upperCorners/],
    [{ thickness: new Float64Array(8).fill(1) }, /deck.thickness/],
  ];
  for (const [change, message] of faults) {
    const error = await writeDynain("out.k", { ...deck, ...change }, { files }).catch((thrown) => thrown);
    assert.match(error?.message, message);
  }
});

test("inspect counts solids and their states, and only warns of a fault among them", async () => {
  const [bricks, tetrahedra] = [block({ cells: [2, 1, 1] }), block({ shape: "tetrahedron", part: 2, firstId: 20 })];
  const lines = [
    [solidMeshLines(bricks), solidMeshLines(tetrahedra), "*ELEMENT_SHELL", "1,3,1,2,4,3", sectionLines({ part: 3 })],
    [solidSectionLines({ formulation: 2 }), solidSectionLines({ part: 2, formulation: 2 }), "*CONTROL_SOLID", "1"],
    solidStressLines(bricks, valuesAt, 8),
  ];
  const found = await inspectFile("main.k", { files: filesWith(lines) });
  const { shells, solids, solidStresses, solidStrains, maxSolidHistories, initialStresses, warnings } = found;
  assert.equal(
    [shells, solids, solidStresses, solidStrains, maxSolidHistories, initialStresses, warnings],
    [1, 8, 2, 0, 2, 0, []],
  );
  const rows = found.partList.map((part) => [part.id, part.elements, part.solids, part.solidPoints]);
  assert.equal(rows, [
    [3, 1, 0, null],
    [1, 0, 2, 8],
    [2, 0, 6, 1],
  ]);
  assertWarns(
    await inspectFile("main.k", { files: filesWith(lines, "20,0", "*END") }),
    /main.k:\d+: NINT is 0.* a job on solids/,
  );
});

test.run();
