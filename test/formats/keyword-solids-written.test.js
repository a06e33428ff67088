import { deepStrictEqual } from "node:assert";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { CellKind } from "../../src/model/mesh.ts";
import { assertRefused, map } from "../support/jobs.js";
import { assertClose, range } from "../support/numbers.js";
import { readPath, readSolids, rowsOf } from "../support/read-deck.js";
import {
  block,
  parseSolids,
  solidMeshLines,
  solidSectionLines,
  solidStrainLines,
  solidStressLines,
  withMidsideNodes,
} from "../support/solids.js";
import { DATA, suite } from "../support/suite.js";

const test = suite("keyword solids written");

const onItself = (lines, ...keys) => map({ "source.k": lines }, "ENVYO = SOLID-SOLID", keys);

test("solids of every shape come back with their nodes and states, as a plain reader sees them", async () => {
  for (const [shape, count, histories] of [
    ["hexahedron", 8, 9],
    ["wedge", 2, 3],
    ["pyramid", 1, 0],
    ["tetrahedron", 4, 4],
  ]) {
    const made = block({ cells: [6, 5, 4], shape });
    const mesh = shape === "tetrahedron" ? withMidsideNodes(made) : made;
    const valuesAt = (_, id, point) => range(7 + histories).map((k) => id - point / 8 + k * 1000);
    const tensorAt = (_, id) => range(6).map((k) => (id + k) / 1000);
    const { text } = await onItself([
      solidMeshLines(mesh),
      solidStressLines(mesh, valuesAt, count),
      solidStrainLines(mesh, tensorAt),
    ]);
    const { nodes, solids, stress, strain } = parseSolids(text);
    deepStrictEqual([nodes, solids], [mesh.nodes, mesh.solids]);
    for (const id of mesh.solids.keys()) {
      const rows = stress.get(id).points.map((point) => [...point.tensor, point.eps, ...point.histories]);
      assert.equal([rows, strain.get(id)], [range(count).map((point) => valuesAt(0, id, point)), tensorAt(0, id)]);
    }
  }
});

test("every form of the keyword reads back the same, in all widths", async () => {
  for (const [opening, base] of [
    ["*KEYWORD", 0],
    ["*KEYWORD", 100_000_000],
    ["*KEYWORD LONG=Y", 0],
  ]) {
    const ids = (...numbers) => numbers.map((id) => base + id).join();
    const listed = (count) =>
      range(Math.ceil(count / 10)).map((card) =>
        ids(
          ...range(count)
            .map((k) => k + 1)
            .slice(10 * card, 10 * card + 10),
        ),
      );
    const axes = ["0.5,0.25,0", "-0.123456789012,1,0"];
    const lines = [
      [opening, "*NODE", range(64).map((k) => `${base + k + 1},${k},${k ** 2},${k ** 3}`)],
      [
        "*ELEMENT_SOLID",
        `1,casting,${ids(1, 2, 3, 3, 5, 6, 7, 7)}`,
        `2,1,${ids(1, 2, 3, 3, 4, 4, 4, 4)}`,
        `3,1,${ids(1, 2, 3, 4, 5, 6, 6, 5)}`,
      ],
      ["*ELEMENT_SOLID_ORTHO", "4,1", listed(8), axes, "5,1", listed(10), axes, "6,1", listed(8), "0", "0"],
      [
        "*ELEMENT_SOLID_ORTHO_DOF",
        "7,1",
        listed(8),
        axes,
        `,,${listed(8)}`,
        "*ELEMENT_SOLID_TET4TOTET10",
        "8,1",
        listed(4),
      ],
      ["H20", "H27", "H64", "T15", "T20"].map((form, k) => [
        `*ELEMENT_SOLID_${form}`,
        `${k + 9},1`,
        listed(Number(form.slice(1))),
      ]),
      [
        "*INITIAL_STRESS_SOLID",
        "1,1,1,1,0,0,2,6",
        "1,2,3,4,5",
        "6,7,8",
        range(2).map(() => ["1,2,3,4,5", "6"]),
        "2,1",
        "1,2,3,4,5,6,7",
      ],
    ];
    const [before, after] = [await readSolids(lines), await readSolids((await onItself(lines)).text)];
    const withoutAxes = ({ axes: _, rest: { data }, ...mesh }) => [
      mesh,
      data.options,
      data.optionValues.map(Math.round),
    ];
    deepStrictEqual(withoutAxes(after.mesh), withoutAxes(before.mesh));
    assertClose(after.mesh.axes, before.mesh.axes, 1e-12);
    deepStrictEqual(after.stress.pages, before.stress.pages);
    assert.equal(rowsOf(after.stress, 1), [[0, 1, 2, 3, 4, 5, 6, 7]]);
  }
});

test("cohesive and ALE parts, and tetrahedra whose corners are permuted, are refused if they are selected", async () => {
  const parts = [1, 2].map((part) => solidMeshLines(block({ part, firstId: 20 * part })));
  for (const [formulation, kind] of [
    [19, "cohesive"],
    [11, "ALE"],
    [47, "meshfree"],
  ]) {
    const lines = [parts, solidSectionLines(), solidSectionLines({ part: 2, formulation })];
    await assertRefused(onItself(lines), new RegExp(`part 2 has ${kind}`));
    assert.is(parseSolids((await onItself(lines, "SourcePID#1 = 1")).text).solids.size, 1);
  }
  const quadratic = solidMeshLines(withMidsideNodes(block({ shape: "tetrahedron" })));
  await onItself([quadratic, "*CONTROL_SOLID", "0", "1,2,3,4,5,6,7,10,8,9"]);
  await assertRefused(
    onItself([quadratic, "*CONTROL_SOLID", "0", "1,3,5,10,2,4,6,7,8,9"]),
    /other nodes than N1 to N4/,
  );
});

test("a mirrored mesh of ten-node tetrahedra keeps each mid-side node on the edge of its field", async () => {
  const mesh = withMidsideNodes(block({ shape: "tetrahedron" }));
  // Some programs put N8, N9 and N10 on the edges 24, 34 and 14.
  for (const last of [
    [
      [0, 3],
      [1, 3],
      [2, 3],
    ],
    [
      [1, 3],
      [2, 3],
      [0, 3],
    ],
  ]) {
    const edges = [[0, 1], [1, 2], [2, 0], ...last];
    const listed = ({ part, nodes }) => ({
      part,
      nodes: [...nodes.slice(0, 7), ...last.map(([from]) => nodes[7 + from])],
    });
    const given = { nodes: mesh.nodes, solids: new Map(Array.from(mesh.solids, ([id, solid]) => [id, listed(solid)])) };
    const { nodes, solids } = parseSolids((await onItself(solidMeshLines(given), "MirrorSRC = X")).text);
    for (const [id, solid] of solids) {
      const at = (k) => nodes.get(solid.nodes[k]);
      assert.equal(solid.nodes.slice(0, 2), mesh.solids.get(id).nodes.slice(0, 2).reverse());
      for (const [k, [a, b]] of edges.entries())
        assertClose(
          at(4 + k),
          at(a).map((x, axis) => (x + at(b)[axis]) / 2),
          1e-9,
        );
    }
  }
  const withScalars = [solidMeshLines(block()), "*ELEMENT_SOLID_DOF", "2,1,1,5,7,2", ",,1,2,3,4"];
  await assertRefused(onItself(withScalars, "MirrorSRC = X"), /solid 2 .* cannot be renumbered for a mirror/);
});

test.withData("the solids of real decks map onto themselves unchanged", async () => {
  const folder = join(DATA, "decks");
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  let count = 0;
  for (const path of paths.filter((each) => statSync(each).isFile())) {
    if (!/^\*ELEMENT_SOLID/im.test(readFileSync(path, "latin1"))) continue;
    const { mesh, parts } = await readPath(path, { family: "solids" }).catch(() => ({}));
    if (!mesh?.elementIds.length) continue;
    const counts = Array.from(
      mesh.partIds,
      (part, element) => parts.get(part).solidPoints?.[mesh.cellKinds[element]] ?? 1,
    );
    // Only the points of hexahedra have places of their own.
    const rowOf = (element, point) =>
      range(7).map(
        (k) =>
          element + k / 8 + (mesh.cellKinds[element] === CellKind.hexahedron && counts[element] === 8 ? point / 64 : 0),
      );
    const records = counts.map((points, element) => [
      `${mesh.elementIds[element]},${points}`,
      range(points).map((point) => rowOf(element, point).join()),
    ]);
    const files = { "source.k": ["*INCLUDE", path, "*INITIAL_STRESS_SOLID", records], "target.k": ["*INCLUDE", path] };
    const after = await readSolids((await map(files, "ENVYO = SOLID-SOLID", "MapStress = YES", "NINT = 1")).text);
    for (const name of ["nodeIds", "elementIds", "partIds", "corners", "upperNodes"])
      deepStrictEqual([...after.mesh[name]], [...mesh[name]], path);
    const isSame = (points, element) =>
      `${rowsOf(after.stress, element)}` === `${range(points).map((point) => [0, ...rowOf(element, point)])}`;
    assert.ok(counts.every(isSame), path);
    count++;
  }
  assert.ok(count >= 3, `only ${count} decks`);
});

test.withData("a public file of solid stresses is read, and one with EPS on a line of its own is refused", async () => {
  const readFile = (name) => readPath(join(DATA, "solids", name), { family: "solids" });
  const { deck } = await readFile("test_new_format.dynain");
  const text = readFileSync(join(DATA, "solids/test_new_format.dynain"), "utf8");
  assert.is(deck.stress.ownerIds.length, text.match(/^\*INITIAL_STRESS_SOLID/gm).length);
  await assertRefused(readFile("prestress_test.dynain.gz"), /prestress_test.dynain.gz:\d+: field EID /);
});

test.run();
