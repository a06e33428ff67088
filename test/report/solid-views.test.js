// Solids and point clouds in the VTU file and the viewer, and the report of a whole body.
import * as assert from "uvu/assert";
import { writeVtu } from "../../src/formats/vtu/write-vtu.ts";
import { cornerNodes, scalarField } from "../../src/model/field-mesh.ts";
import { bodyReport } from "../../src/report/body-report.ts";
import { describeModel } from "../../src/report/model-fields.ts";
import { writeHtml } from "../../src/report/write-html.ts";
import { ballAround, DrawnMesh } from "../../src/viewer/drawn-mesh.ts";
import { CHROMIUM, settled } from "../support/browser.js";
import { block, cloud, meshOfCells, modelOf, written } from "../support/cell-models.js";
import { cross, dot } from "../support/directions.js";
import { PYTHON, readVtu } from "../support/meshio.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { choose, inBrowser, pickedName, region, rowsIn, spotAt, stageOf } from "../support/report-page.js";
import { normalOf } from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("solid views");
const withMeshio = test.needing(PYTHON, "python3-meshio");
const inChromium = test.needing(CHROMIUM, "Chromium");
const KINDS = ["hexahedron", "wedge", "pyramid", "tetrahedron"];

function areaOfFaces({ faceNodes, points }, first = 0) {
  const corners = (face) => range(4).map((k) => points.subarray(3 * faceNodes[4 * face + k]));
  return range(faceNodes.length / 4 - first).reduce(
    (sum, at) => sum + Math.hypot(...normalOf(corners(first + at))) / 2,
    0,
  );
}

test("the outer faces cover a block, and a cut's faces fill its cross-section, with nodal values in step", () => {
  const random = seeded(5);
  for (const kind of KINDS) {
    // A sheared block keeps its faces flat, and gives sections with three to six corners.
    const mesh = block(3, kind);
    const [plain, ball] = [mesh.xyz.slice(), { centre: [0, 0, 0], radius: 1 }];
    if (kind !== "pyramid") assertClose(areaOfFaces(new DrawnMesh(mesh, ballAround([mesh]))), 54 / 6.75, 1e-6, kind);
    for (let at = 0; at < plain.length; at += 3) mesh.xyz[at + 2] += 0.15 * plain[at] + 0.12 * plain[at + 1];
    const drawn = new DrawnMesh(mesh, ball);
    const outer = drawn.faceElements.length;
    for (const at of range(5).map(() => 0.9 + 2 * random())) {
      drawn.cutAt({ axis: 2, at });
      assertClose(areaOfFaces(drawn, outer), 9, 1e-5, `${kind} at ${at}`);
      const values = Float64Array.from(mesh.nodeIds, (_, node) => mesh.xyz[3 * node]);
      const xs = Array.from(drawn.faceNodes, (point) => drawn.points[3 * point]);
      assertClose(drawn.shares({ at: "node", values }, Number), xs, 1e-5);
    }
  }
});

withMeshio("the VTU file has solids and points as cells of their kinds, the right way round", async () => {
  // The corners that follow the first along the three axes. meshio keeps a wedge the other way round than VTK does.
  const types = {
    hexahedron: ["hexahedron", 1, 3, 4],
    wedge: ["wedge", 1, 2, 3],
    pyramid: ["pyramid", 1, 3, 4],
    tetrahedron: ["tetra", 1, 2, 3],
  };
  const read = async (mesh) => readVtu(await written("cells.vtu", writeVtu, describeModel("", modelOf(mesh))));
  for (const [kind, [name, ...next]] of Object.entries(types)) {
    const mesh = block(1, kind);
    const { cells, points } = await read(mesh);
    assert.is(cells.length, mesh.elementIds.length);
    for (const { type, nodes } of cells) {
      const [a, b, c] = next.map((corner) => range(3).map((k) => points[nodes[corner]][k] - points[nodes[0]][k]));
      assert.equal([type, new Set(nodes).size, Math.sign(dot(cross(a, b), c))], [name, nodes.length, 1]);
    }
  }
  assert.equal(
    (await read(cloud(2))).cells,
    range(8).map((node) => ({ type: "vertex", nodes: [node] })),
  );
});

/** With the field Height, which is z of each element's centre. */
function withHeight(title, mesh) {
  const heights = Float64Array.from(mesh.elementIds, (_, element) => {
    const nodes = cornerNodes(mesh, element);
    return nodes.reduce((sum, node) => sum + mesh.xyz[3 * node + 2], 0) / nodes.length;
  });
  return describeModel(title, modelOf(mesh), { fields: [scalarField("height", "Height", heights)] });
}

inChromium("a cut opens solids and a cloud on the side of the eye, and what it shows can be picked", async () => {
  const meshes = [withHeight("Source", cloud(5)), withHeight("Result", block(5, "hexahedron"))];
  const report = { title: "", subtitle: "", meshes, warnings: [], charts: [], tables: [], listings: [] };
  await inBrowser(await written("report.html", writeHtml, report), async (page) => {
    const middles = async () => {
      await settled(page);
      const seen = [];
      for (const pane of ["Source", "Result"]) {
        await stageOf(page, pane).press("Enter");
        seen.push([await pickedName(page), (await spotAt(page, pane, 0.5)).colour]);
      }
      assertClose(seen[0][1], seen[1][1], 0.03, "the colours of one height");
      return seen;
    };
    await page.getByRole("button", { name: "Z", exact: true }).click();
    const top = await middles();
    assert.equal(
      top.map(([name]) => name),
      ["Source point 113", "Result solid 113"],
    );
    assert.equal((await rowsIn(page, "Distribution"))[""].slice(0, 2), ["Smallest", "Mean by count or volume"]);
    await choose(page, "Cut", "Z");
    await page.getByLabel("Place of the cut").fill("70");
    const inside = await middles();
    assert.equal(
      inside.map(([name]) => name),
      ["Source point 38", "Result solid 38"],
    );
    assert.not.equal(inside[1][1], top[1][1]);
    await choose(page, "Cut", "None");
    assert.equal(await middles(), top);
  });
});

inChromium("a body's report colours parts by status, sorts them, and shows one alone", async () => {
  const places = range(5).flatMap((x) => [0, 1].map((y) => [x, y, 0]));
  const ids = [10, 9, 200, 3];
  const mesh = meshOfCells(
    places,
    range(4).map((x) => [2 * x, 2 * x + 2, 2 * x + 3, 2 * x + 1]),
    "shell",
    (cell) => ids[cell],
  );
  const parts = [
    {
      id: 10,
      status: "mapped",
      source: "a.k",
      mirrored: true,
      overlap: 0.987,
      rms: 0.25,
      coveragePercent: 99.9,
      warnings: 2,
    },
    { id: 9, status: "mapped", source: "b.k", mirrored: false },
    { id: 9, status: "failed", source: "c.k", mirrored: false, remark: "<b>cut short</b>" },
    { id: 200, status: "ambiguous", source: "d.k", mirrored: false },
  ];
  const [thickness, plasticStrain] = [
    Float64Array.of(1.5, 0.8, Number.NaN, Number.NaN),
    Float64Array.of(0.1, 0.3, Number.NaN, Number.NaN),
  ];
  const report = bodyReport({
    title: "car",
    subtitle: "",
    body: modelOf(mesh),
    parts,
    thickness,
    plasticStrain,
    warnings: [],
  });
  await inBrowser(await written("report.html", writeHtml, report), async (page) => {
    const table = region(page, "Parts");
    const order = () => table.locator("tbody th").allTextContents();
    const sortBy = (name) => table.getByRole("button", { name, exact: true }).click();
    assert.equal(await order(), ["9", "200", "9", "10", "3"]);
    const rows = await rowsIn(page, "Parts");
    assert.equal(rows[10], [
      "part 10",
      "mapped",
      "a.k, mirrored",
      "1",
      "98.7",
      "0.25",
      "99.9",
      "1.5",
      "1.5",
      "0.1",
      "2",
      "",
    ]);
    assert.is(await table.getByText("<b>cut short</b>").count(), 1);
    await sortBy("Part");
    assert.equal(await order(), ["3", "9", "9", "10", "200"]);
    await sortBy("Plastic strain");
    assert.equal((await order()).slice(0, 3), ["10", "9", "9"]);
    await sortBy("Plastic strain");
    assert.equal((await order()).slice(0, 3), ["9", "9", "10"]);
    await page.getByRole("button", { name: "Z", exact: true }).click();
    await settled(page);
    const hueAt = async (share) => {
      const [red, green, blue] = (await spotAt(page, "Body", share)).colour;
      return Math.abs(red - blue) < 20 ? "grey" : blue > red ? "blue" : green > red / 2 ? "amber" : "red";
    };
    assert.equal(
      [await hueAt(0.12), await hueAt(0.37), await hueAt(0.62), await hueAt(0.87)],
      ["blue", "red", "amber", "grey"],
    );
    await sortBy("200");
    await settled(page);
    assert.equal([await hueAt(0.12), await hueAt(0.87)], ["amber", "amber"]);
  });
});

test.run();
