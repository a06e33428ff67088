import { readdirSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { CHROMIUM, settled } from "../support/browser.js";
import { GAUSS_3, grid, meshLines, sectionLines, stressLines } from "../support/decks.js";
import { cli, folderWith } from "../support/jobs.js";
import { PYTHON, readVtu } from "../support/meshio.js";
import { assertClose, range } from "../support/numbers.js";
import { inBrowser, pickedName, region, rowsIn, spotAt } from "../support/report-page.js";
import { suite } from "../support/suite.js";

const test = suite("fatigue views");
const inChromium = test.needing(CHROMIUM, "Chromium");
const withMeshio = test.needing(PYTHON, "Python with meshio");
const NO_WEBGL = { webgl: false };
const HOSTILE = "</script><b>bold</b><!--";

// The material stays elastic and its ductility is next to nothing, so a reversed amplitude s lasts (1000 / s)^10 / 2.
const MATERIAL = { f: 200, k: 0, sigmaf: 1000, b: -0.1, epsf: 1e-20, c: -0.6, E: 2e5, nu: 0.3, K: 1e9, n: 0.1 };
/** Element 3 is unloaded, and element 4 has no record. */
const AMPLITUDES = [100, 500, 0, undefined, 200, 10];
const LIVES = [5e9, 512, "Infinity", null, 5 ** 10 / 2, 5e19];
const STRIP = [meshLines(grid({ along: 6 })), sectionLines({ thickness: 2 }).with(1, HOSTILE)];
const FILES = {
  "steel.txt": Object.entries(MATERIAL).map(([key, value]) => `${key} = ${value}`),
  "<b>a.k": [STRIP, stressLines([1, 2, 3, 5, 6], [-1, 0, 1], (id, t) => [AMPLITUDES[id - 1] * t, 0, 0, 0, 0, 0, 0])],
  "bent.k": [STRIP, stressLines([1, 2], GAUSS_3, (id, t) => [10 + 90 * id * t, 0, 0, 0, 0, 0, 0])],
  // N = 1e6 / amplitude^3
  "sn.csv": ["N,amplitude", "1000,10", "1e9,0.1"],
  "<b>astm.csv": [-2, 1, -3, 5, -1, 3, -4, 4, -2],
  "sine.csv": [0, 4, 0, 4, 0],
  "still.csv": [1, 1],
};
const REVERSED = "<b>a.k --cycle 1;-1 --material steel.txt";

function written(line, output) {
  const folder = folderWith(FILES);
  const { status, stderr } = cli(["fatigue", ...line.split(" "), "-o", output], folder);
  assert.is(status, 0, stderr);
  return join(folder, output);
}

withMeshio("the VTU file tells a finite life, an unlimited one and none apart", () => {
  const { cellData, cells } = readVtu(written(`lcf-linear ${REVERSED}`, "x.vtu"));
  assert.equal(
    [cells.length, cellData.element_id, cellData.life.slice(2, 4)],
    [6, [1, 2, 3, 4, 5, 6], LIVES.slice(2, 4)],
  );
  for (const at of [0, 1, 4, 5]) assertClose(cellData.life[at] / LIVES[at], 1, 1e-8);
  assert.not.ok("stress_layer_1" in cellData || "Mxx" in cellData, "a load case's stress is no result");
});

withMeshio("usage factors, and the measures with their layers and resultants", () => {
  const { usage } = readVtu(written(`hcf ${REVERSED} --anglestep 45`, "x.vtu")).cellData;
  assertClose(usage.slice(0, 3), [100 / 400, 500 / 400, 0]);
  const { cellData } = readVtu(written("measures bent.k", "x.VTU"));
  const peaks = [90, 180].map((face) => 10 + face * Math.sqrt(0.6));
  assertClose(
    ["Nxx", "Mxx", "mises", "stress_von_mises_layer_3"].map((name) => cellData[name].slice(0, 2)),
    [[20, 20], [90, 180].map((face) => (face * 2 ** 2) / 6), peaks, peaks],
    1e-7,
  );
  assert.is(cellData.Mxx[2], null);
});

test("a history has no VTU file, which is said before anything is read", () => {
  const folder = folderWith();
  const { status, stderr } = cli(["fatigue", "history", "absent.csv", "-o", "x.html", "-o", "x.vtu"], folder);
  assert.match(stderr, "--output: a load history has no mesh");
  assert.equal([status, readdirSync(folder)], [2, []]);
});

inChromium("lives have a logarithmic scale, unlimited ones their own colour, and the worst a link", async () => {
  await inBrowser(written(`lcf-linear ${REVERSED}`, "x.html"), async (page) => {
    assert.is(await pickedName(page), "Result element 2");
    assert.equal((await rowsIn(page, "Distribution")).Result, ["512", "5e19", "1", "1"]);
    await page.getByRole("button", { name: "Z", exact: true }).click();
    await settled(page);
    const spots = await Promise.all(range(6).map((k) => spotAt(page, "Result", (k + 0.5) / 6)));
    const greens = [1, 4, 0, 5].map((at) => spots[at].colour[1]);
    assert.ok(
      range(3).every((k) => greens[k] + 20 < greens[k + 1]),
      "a linear scale would show three of them alike",
    );
    const [[red, green, blue], none] = [spots[2].colour, spots[3].colour];
    assert.ok(red > blue && blue > green + 10, "pink");
    assert.ok(Math.max(...none) - Math.min(...none) < 12, "grey");

    const worst = region(page, "The worst elements");
    assert.equal(await worst.getByRole("button").allTextContents(), ["2", "5", "1", "6", "3"]);
    const rows = await rowsIn(page, "The worst elements");
    assert.equal([rows[2].slice(0, 2), rows[3][1]], [[`1: ${HOSTILE}`, "512"], "unlimited"]);
    await worst.getByRole("button", { name: "5" }).click();
    assert.is(await pickedName(page), "Result element 5");
    assert.match(await page.locator(".warnings").textContent(), "element 4 has no stress");
    assert.match(await page.locator("h1").textContent(), "<b>a.k");
    assert.is(await page.locator("b").count(), 0);
  });
});

/** A chart's marks in the units of its axes, as a reader gets them from the outermost ticks. */
function readChart(page, name, logarithmic) {
  const read = (plot, isLog) => {
    const all = (selector) => [...plot.querySelectorAll(selector)];
    const pointsOf = (path) =>
      Array.from(path.getAttribute("d").matchAll(/[ML]([^,]+),([-\d.e]+)/g), ([, x, y]) => [Number(x), Number(y)]);
    const [toX, toY] = [".tick", ".grid"].map((selector, axis) => {
      const ticks = all(selector).map((path) => [pointsOf(path)[0][axis], Number(path.nextSibling.textContent)]);
      const [[from, low], [to, high]] = [ticks[0], ticks.at(-1)];
      return (place) => {
        const share = (place - from) / (to - from);
        return isLog ? low * (high / low) ** share : low + share * (high - low);
      };
    });
    const inUnits = ([x, y]) => [toX(x), toY(y)];
    return {
      lines: all(".curve").map((path) => pointsOf(path).map(inUnits)),
      dots: all("circle").map(({ cx, cy }) => inUnits([cx.baseVal.value, cy.baseVal.value])),
      centres: all(".bin")
        .map((bin) => bin.getBBox())
        .map(({ x, y, width, height }) => inUnits([x + width / 2, y + height / 2])),
      labels: all(".count").map((label) => Number(label.textContent)),
    };
  };
  return region(page, name).locator("svg").first().evaluate(read, logarithmic);
}

const assertOnLogAxes = (points, expected) =>
  assertClose(...[points, expected].map((list) => list.flat().map(Math.log)), 1e-5);

inChromium("the standard's history: its matrix, its spectrum and its cycles on the S-N curve", async () => {
  const check = async (page) => {
    const { centres, labels } = await readChart(page, "Rainflow matrix", false);
    assertClose(
      centres,
      [
        [-2 / 3, 3.75],
        [2 / 3, 3.75],
        [2 / 3, 6.75],
        [0, 8.25],
        [2 / 3, 8.25],
      ],
      1e-5,
    );
    assert.equal(labels, [1, 1, 0.5, 0.5, 1]);
    const tip = await region(page, "Damage matrix").locator("title").last().textContent();
    assert.is(tip, `Range 7.5 to 9, Mean 0.3333 to 1: ${((4 ** 3 + 4.5 ** 3) / 2e6).toExponential(3)}`);

    const {
      lines: [curve, steps],
      dots,
    } = await readChart(page, "S-N curve and cycles", true);
    assertOnLogAxes(curve, [
      [1e3, 10],
      [125e3, 2],
      [1e9, 2],
      [1e10, 2],
    ]);
    assertOnLogAxes(
      steps.filter((_, at) => at % 2),
      [
        [0.5, 4.5],
        [1.5, 4],
        [2, 3],
        [3.5, 2],
        [4, 1.5],
      ],
    );
    assertOnLogAxes(
      dots,
      [4.5, 4, 4, 3, 2, 2].map((amplitude) => [1e6 / amplitude ** 3, amplitude]),
    );
    assert.match(await page.locator("h1").textContent(), "<b>astm.csv");
    assert.is(await page.locator("b, canvas, select").count(), 0);
  };
  const line = "history <b>astm.csv --sncurve sn.csv --fatiguelim 2 --nrange 4 --nmean 3";
  await inBrowser(written(line, "x.html"), check, NO_WEBGL);
});

inChromium("one kind of cycle, repeated and with a mean; and a history without any", async () => {
  const check = async (page) => {
    const bins = await region(page, "Rainflow matrix").locator("title").allTextContents();
    assert.equal(bins, ["Range 4, Mean 2: 2"]);
    const {
      lines: [curve, steps],
      dots,
    } = await readChart(page, "S-N curve and cycles", true);
    assertOnLogAxes(
      curve,
      curve.map(([life]) => [life, 20 * (2 * life) ** -0.25]),
    );
    assertOnLogAxes(steps.slice(-1), [[2000, 2]]);
    // Goodman doubles the amplitude.
    assertOnLogAxes(dots, Array(2).fill([5 ** 4 / 2, 2]));
    assertOnLogAxes([curve[0][0]], [dots[0][0]]);
  };
  const line =
    "history sine.csv --basquin --set sigmaf=20 --set b=-0.25 --set ultstress=4 --method goodman --nrepeat 1000";
  await inBrowser(written(line, "x.html"), check, NO_WEBGL);
  const checkEmpty = async (page) => {
    assert.match(await region(page, "Rainflow matrix").textContent(), "All its bins are 0");
    assert.equal((await rowsIn(page, "Figures")).Life, ["unlimited"]);
  };
  await inBrowser(written("history still.csv --sncurve sn.csv", "x.html"), checkEmpty, NO_WEBGL);
});

test.run();
