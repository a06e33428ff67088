// The stage that aligns, on solids. It is called by itself, so that the moved source can be looked at.
import { join } from "node:path";
import * as assert from "uvu/assert";
import { namedFile } from "../../src/io/inputs.ts";
import { withRun } from "../../src/io/run.ts";
import { align } from "../../src/map/align/align.ts";
import { parseCommandFile } from "../../src/map/job/command-file.ts";
import { toJob } from "../../src/map/job/to-job.ts";
import { readModels } from "../../src/map/read/read-models.ts";
import { apply, cross, dot, invertedRigid, minus, reflection, vectorAt } from "../../src/model/affine.ts";
import { RecordSlot, rowLength } from "../../src/model/state.ts";
import { disk } from "../../src/node/disk.ts";
import { columns, grid, meshLines, real } from "../support/decks.js";
import { moveOf, rail, randomPose, worstMiss } from "../support/fit-parts.js";
import { assertRefused, assertWarns, folderWith } from "../support/jobs.js";
import { assertClose, range } from "../support/numbers.js";
import { block, pointsOfSolid, solidMeshLines, solidStressLines } from "../support/solids.js";
import { suite } from "../support/suite.js";

const test = suite("moves of solids");

function aligned(files, mode, ...lines) {
  const folder = folderWith(files);
  const named = ["SourceFile = s.k", ...("t.k" in files ? ["TargetFile = t.k"] : []), "MappingResult = r.k"];
  const text = [`ENVYO = ${mode}`, ...named, "MapStress = YES", ...lines].join("\n");
  return withRun({ files: disk }, async (run) => {
    const job = toJob(parseCommandFile(text, namedFile(join(folder, "job.in")).path), run.findings);
    const { sources, transform } = await align(run, job.alignment, await readModels(run, job));
    return { ...sources[0], move: moveOf(transform.flat()), warnings: run.findings.warnings };
  });
}

const stressAt = ([x, y, z]) => [x, 0, 0, y, 0, 0, z];
const deckOf = (mesh, count) => [solidMeshLines(mesh), solidStressLines(mesh, stressAt, count)];
const posed = (mesh, pose) => ({
  ...mesh,
  nodes: new Map(Array.from(mesh.nodes, ([id, xyz]) => [id, apply(pose, xyz)])),
});

test("mirrored solids of every shape keep a positive volume", async () => {
  for (const shape of ["hexahedron", "wedge", "pyramid", "tetrahedron"]) {
    const { mesh } = await aligned({ "s.k": deckOf(block({ shape })) }, "SOLID-SOLID", "MirrorSRC = Y");
    for (const element of range(mesh.elementIds.length)) {
      const [a, b, , d] = range(4).map((k) => vectorAt(mesh.xyz, mesh.corners[4 * element + k]));
      const above = vectorAt(mesh.xyz, mesh.upperNodes[4 * element]);
      assert.ok(dot(cross(minus(b, a), minus(d, a)), minus(above, a)) > 0, shape);
    }
  }
});

test("a mirrored hexahedron's points keep their places, in the target's units", async () => {
  const brick = block({ place: (i, j, k) => [10 * i + k, 7 * j + i, 5 * k + j] });
  const units = ["SourceUnits = kg-mm-ms", "TargetUnits = t-mm-s"];
  const { mesh, stress } = await aligned({ "s.k": deckOf(brick, 8) }, "SOLID-SOLID", "MirrorSRC = Y", ...units);
  const nodes = [...mesh.corners, ...mesh.upperNodes];
  const moved = {
    nodes: new Map(nodes.map((node) => [node, vectorAt(mesh.xyz, node)])),
    solids: new Map([[1, { nodes }]]),
  };
  pointsOfSolid(moved, 1, 8).forEach((point, row) => {
    const [x, y, z] = apply(reflection([0, 1, 0]), point);
    const at = stress.records[RecordSlot.offset] + row * rowLength(stress, 0) + 1;
    assertClose([...stress.pages[0].subarray(at, at + 7)], [1000 * x, 0, 0, -1000 * y, 0, 0, z], 1e-8);
  });
  assertWarns(
    await aligned({ "s.k": deckOf(block({ shape: "tetrahedron" }), 4) }, "SOLID-SOLID", "MirrorSRC = Y"),
    /mirror renumbers the corners of solid 1/,
  );
});

test("material axes turn, and an angle in their place stays", async () => {
  const { nodes, solids } = block({ cells: [2, 1, 1] });
  const axes = [
    [
      [1, 0, 0],
      [0, 1, 1],
    ],
    [
      [30, 0, 0],
      [0, 0, 0],
    ],
  ];
  const elements = [...solids].map(([id, solid], at) => [
    columns(8, id, 1),
    columns(8, ...solid.nodes),
    axes[at].map((axis) => axis.map(real).join("")),
  ]);
  const deck = [solidMeshLines({ nodes, solids: new Map() }), "*ELEMENT_SOLID_ORTHO", elements];
  const { mesh } = await aligned({ "s.k": deck }, "SOLID-SOLID", "RotateSRC = 90;Z");
  assertClose([...mesh.axes], [0, 1, 0, -1, 0, 1, 30, 0, 0, 0, 0, 0], 1e-12);
});

test("the fit lays the outer faces of tetrahedra on those of hexahedra", async () => {
  const casting = (cells, shape) =>
    block({
      cells,
      shape,
      place: (i, j, k) =>
        rail(i / cells[0], j / cells[1]).map((value, axis) => value + (axis === 2 ? (40 * k) / cells[2] : 0)),
    });
  const [source, pose] = [casting([50, 36, 1], "tetrahedron"), randomPose(2)];
  const files = {
    "s.k": solidMeshLines(posed(source, pose)),
    "t.k": solidMeshLines(casting([41, 45, 2], "hexahedron")),
  };
  const { move } = await aligned(files, "SOLID-SOLID", "TRAFO_OPTION = ICP");
  assertClose(worstMiss(Float64Array.from([...source.nodes.values()].flat()), pose, move), 0, 0.5);
});

test("between shells and solids only nodal pairs fit, and nothing is morphed", async () => {
  const [sheet, pose] = [grid({ along: 2, across: 1 }), randomPose(5)];
  const files = { "s.k": meshLines(posed(sheet, pose)), "t.k": solidMeshLines(block({ cells: [2, 1, 1] })) };
  const pairs = ["1 1", "2 3", "5 9"].map((ids, at) => `NodalPair#${at + 1} = ${ids}`);
  const { move } = await aligned(files, "SHELL-SOLID", ...pairs);
  const back = invertedRigid(pose);
  assertClose([move.linear, move.translation], [back.linear, back.translation], 1e-6);
  await assertRefused(aligned(files, "SHELL-SOLID", "TRAFO_OPTION = ICP"), /nodal pairs/);
  await assertRefused(aligned(files, "SHELL-SOLID", "Morph = YES"), /Morph/);
});

test.run();
