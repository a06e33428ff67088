import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { grid, meshLines, stressLines } from "../support/decks.js";
import { cli, folderWith } from "../support/jobs.js";
import { assertClose } from "../support/numbers.js";
import { block, pointsOfSolid, solidMeshLines, solidStressLines } from "../support/solids.js";
import { suite } from "../support/suite.js";

const test = suite("fatigue of solids");
const BAR = block({ cells: [3, 1, 1], part: 7 });
const tensionAt = ([x, y]) => 5 * x + 2 * y;
const loaded = (mesh, count) => solidStressLines(mesh, (xyz) => [0, 0, tensionAt(xyz), 0, 0, 0, 0], count);

function analyse(files, ...words) {
  const folder = folderWith({ "steel.txt": ["f = 200", "k = 0.2"], ...files });
  const { status, stderr } = cli(["fatigue", ...words, "-o", "out.json", "-o", "out.html", "-o", "out.vtu"], folder);
  if (status !== 0) return { stderr };
  const { columns, rows } = JSON.parse(readFileSync(join(folder, "out.json"), "utf8"));
  return { stderr, columns, field: (name) => rows.map((row) => row[columns.indexOf(name)]) };
}

const peaks = (mesh, count) =>
  [...mesh.solids.keys()].map((id) => Math.max(...pointsOfSolid(mesh, id, count).map(tensionAt)));

test("each solid gets the measures of its worst point, and no thickness coordinate", () => {
  const tetrahedra = block({ shape: "tetrahedron" });
  for (const [mesh, count] of [
    [BAR, 8],
    [tetrahedra, 1],
  ]) {
    const { field, columns } = analyse({ "a.k": [solidMeshLines(mesh), loaded(mesh, count)] }, "measures", "a.k");
    assertClose(field("mises"), peaks(mesh, count), 1e-8);
    assert.not.ok(columns.includes("zeta"));
  }
});

test("a solid's usage is that of a shell under the same stress, and a mixed deck gives its solids by their part", () => {
  const sheet = grid({ along: 3, firstId: 101 });
  const ofShells = stressLines(sheet.shells.keys(), [-1, 1], (id) => [0, 0, peaks(BAR, 8)[id - 101], 0, 0, 0, 0]);
  const files = { "mesh.k": [solidMeshLines(BAR), meshLines(sheet)], "a.k": [loaded(BAR, 8), ofShells] };
  const words = ["hcf", "a.k", "--mesh", "mesh.k", "--cycle", "1;-1", "--material", "steel.txt"];
  const [solids, shells] = [analyse(files, ...words, "--part", "7"), analyse(files, ...words)];
  assertClose(solids.field("usage"), shells.field("usage"), 1e-8);
  assert.ok(solids.field("point").every((point) => point === 3 || point === 7));
  assert.match(analyse({ ...files, "a.k": loaded(BAR, 8) }, ...words).stderr, /no stress for any.*name their --part/);
});

test("a load case whose solid has other upper nodes is refused", () => {
  const [first, ...others] = BAR.solids;
  const [a, b, c, d, e, f, g, h] = first[1].nodes;
  const other = { ...BAR, solids: new Map([[first[0], { part: 7, nodes: [a, b, c, d, f, g, h, e] }], ...others]) };
  const files = { "a.k": [solidMeshLines(BAR), loaded(BAR, 1)], "b.k": [solidMeshLines(other), loaded(BAR, 1)] };
  assert.match(analyse(files, "hcf", "a.k", "b.k", "--material", "steel.txt").stderr, /element 1 has other nodes/);
});

test.run();
