// Directions, the morph's displacement, and force and moment in the VTU file and the report.
import { join } from "node:path";
import * as assert from "uvu/assert";
import { gaussPositions } from "../../src/model/thickness-rules.ts";
import { CHROMIUM, settled } from "../support/browser.js";
import { grid, meshLines, sectionLines, stressLines } from "../support/decks.js";
import {
  angleOn,
  anglePair,
  barlatLines,
  gapBetween,
  meshWithAngles,
  placed,
  renumbered,
} from "../support/directions.js";
import { map } from "../support/jobs.js";
import { PYTHON, readVtu } from "../support/meshio.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { choose, inBrowser, lookUp, rowsIn, stageOf } from "../support/report-page.js";
import { flat, pointOf, scalars, sheet, stressOf, targetOf } from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("direction views");
const withMeshio = test.needing(PYTHON, "python3-meshio");
const inChromium = test.needing(CHROMIUM, "Chromium");
const VIEWS = ["ReportFile = report.html", "VtuFile = result.vtu"];

/** BETA runs along the diagonal x = y, the angle among the histories along x, and the vector along y. */
function mapThreeDirections(along) {
  const random = seeded(3);
  const source = renumbered(sheet({ along, place: flat(0, 0, 40, 40), jitter: 0.2 }), random);
  const target = renumbered(sheet({ along: 4, place: flat(0, 0, 40, 40), jitter: 0.2, firstId: 100001 }), random);
  // Every other element has the opposite sign, which a plain mean of in-plane points would cancel.
  const histories = (_, __, id) => scalars(0, ...anglePair(angleOn(source, id, [1, 0, 0])), 0, id % 2 ? 1 : -1, 0);
  const files = {
    "source.k": [meshWithAngles(source, (id) => angleOn(source, id, [1, 1, 0])), stressOf(source, histories)],
    "target.k": [targetOf(target, { formulation: 16 }), barlatLines()],
  };
  return map(files, "MapStress = YES", "MapMainDir = YES", "HISV_Angle#1 = 1;-SIN", "HISV_Vector#1 = 3", VIEWS);
}

withMeshio("the VTU file has each direction as a global unit vector", async () => {
  const { cellData } = readVtu(join((await mapThreeDirections(9)).folder, "result.vtu"));
  const expected = { material_direction: [1, 1, 0], history_direction_1: [1, 0, 0], history_direction_3: [0, 1, 0] };
  for (const [name, direction] of Object.entries(expected)) {
    const errors = cellData[name].map((vector) => [gapBetween(vector, direction), Math.hypot(...vector)]);
    assertClose(errors, Array(16).fill([0, 1]), 1e-8, name);
  }
});

/** How often a bright pixel of a pane has another one three pixels to its right, above it, and on the diagonal between. */
function brightRuns(page, pane) {
  return stageOf(page, pane)
    .locator("canvas")
    .evaluate((canvas) => {
      const { width, height } = canvas;
      const context = new OffscreenCanvas(width, height).getContext("2d");
      context.drawImage(canvas, 0, 0);
      const { data } = context.getImageData(0, 0, width, height);
      const isBright = (pixel) =>
        data[4 * pixel + 3] === 255 && Math.min(...data.subarray(4 * pixel, 4 * pixel + 3)) > 190;
      const bright = Array.from({ length: width * height }, (_, pixel) => pixel).filter(isBright);
      return [3, -3 * width, 3 - 3 * width].map((step) => bright.filter((pixel) => isBright(pixel + step)).length);
    });
}

inChromium("lines run along the chosen direction on both meshes, also where the elements are tiny", async () => {
  await inBrowser(join((await mapThreeDirections(100)).folder, "report.html"), async (page) => {
    await page.getByRole("button", { name: "Z", exact: true }).click();
    for (const [lines, way] of [
      ["Material direction", 2],
      ["Direction in history 1", 0],
      ["Direction in history 3", 1],
      ["None", undefined],
    ]) {
      await choose(page, "Lines", lines);
      await settled(page);
      for (const pane of ["Source", "Result"]) {
        const runs = await brightRuns(page, pane);
        assert.equal(
          runs.map((count) => count > 100),
          range(3).map((at) => at === way),
          `${lines}, ${pane}: ${runs}`,
        );
      }
    }
  });
});

inChromium("force and moment stand side by side, before and after", async () => {
  // Fully plastic bending of 100 about a mean of 20, in a sheet of thickness 1, between meshes with other first edges.
  const square = grid();
  const turned = grid({ place: (i, j) => [10 - 10 * j, 10 * i, 0] });
  const stress = stressLines([1], gaussPositions(4), (_, t) => [20 + 100 * Math.sign(t), 0, 0, 0, 0, 0, 0]);
  const files = {
    "source.k": [meshLines(square), sectionLines(), stress],
    "target.k": targetOf(turned, { layers: 2 }),
  };
  const before = 50 * (0.6521451549 * 0.3399810436 + 0.3478548451 * 0.8611363116);
  for (const [rule, after] of [
    ["LINEAR", 50 / Math.sqrt(3)],
    ["CONSERVE", before],
  ]) {
    const { folder } = await map(files, "MapStress = YES", `ThroughThickness = ${rule}`, VIEWS);
    const look = async (page) => {
      const cells = (await rowsIn(page, "Force and moment"))["1 (part 1)"].map(Number.parseFloat);
      assertClose(cells.slice(0, 6), [20, 20, 0, before, after, 100 * (after / before - 1)], 5e-3, rule);
      assertClose(Number((await lookUp(page, "Result", 1))["Moment, equivalent"]), after, 1e-5);
    };
    await inBrowser(join(folder, "report.html"), look, { webgl: false });
  }
});

withMeshio("the VTU file tells how far the morph has bent the source", async () => {
  const place = (s, t) => [60 * s, 20 * Math.sin(2 * t - 1), 20 * Math.cos(2 * t - 1)];
  const target = sheet({ along: 16, place });
  const sprung = placed(target, ([x, y, z]) => [x, y, z + 0.001 * (x - 30) ** 2]);
  const files = { "source.k": [meshLines(sprung), sectionLines()], "target.k": targetOf(target) };
  const { folder } = await map(files, "MapThickness = YES", "Morph = YES", VIEWS);
  const { cellData } = readVtu(join(folder, "result.vtu"));
  for (const [at, id] of cellData.element_id.entries()) {
    const vector = cellData.morph_displacement[at];
    assertClose(vector[2], pointOf(target, id)[2] - pointOf(sprung, id)[2], 0.15, `element ${id}`);
    assertClose(cellData.morph_displacement_length[at], Math.hypot(...vector));
  }
});

test.run();
