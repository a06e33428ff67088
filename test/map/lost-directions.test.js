import * as assert from "uvu/assert";
import { columns, grid, meshLines, sectionLines, stressLines } from "../support/decks.js";
import { barlatLines, meshWithAngles } from "../support/directions.js";
import { assertWarns, map } from "../support/jobs.js";
import { assertClose, range } from "../support/numbers.js";
import { joined, scalars, targetOf } from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("lost directions");

const SQUARE = grid();
/** The same square, with its edge N1 N2 along y. */
const TURNED = grid({ place: (i, j) => [10 - 10 * j, 10 * i, 0] });
const ROLLED_ALONG_X = [0, 0, 1, 0];
const material = (name, ...fields) => [name, columns(10, 1, ...fields)];
const kinematic = (beta) => material("*MAT_PLASTIC_KINEMATIC", "7.8E-9", 210000, 0.3, 200, 1000, beta);

function mapHistories({ histories = ROLLED_ALONG_X, source = [], target = [] }, ...lines) {
  const files = {
    "source.k": [meshLines(SQUARE), sectionLines(), source, stressLines([1], [0], () => scalars(0.1, ...histories))],
    "target.k": [targetOf(TURNED, { layers: 1 }), target],
  };
  return map(files, "MapStress = YES", ...lines);
}

const warningsOf = async (job) => (await job).summary.warnings;
const linesIn = (warning) => Array.from(warning.matchAll(/"(HISV_\w+#\d = [^"]*)"/g), ([, line]) => line);

test("a material with a direction among its histories, on either side, gets one warning whose line mends it", async () => {
  const barlat = barlatLines();
  for (const sides of [{ source: barlat }, { target: barlat }, { source: barlat, target: barlat }]) {
    const warnings = await warningsOf(mapHistories(sides));
    assert.is(warnings.length, 1);
    assert.match(warnings[0], `${sides.source ? "source" : "target"} part 1 is of material 36`);
    assert.equal(linesIn(warnings[0]), ["HISV_Angle#1 = 3;-SIN"]);
    const mended = await mapHistories(sides, linesIn(warnings[0]));
    assert.equal(mended.summary.warnings, []);
    assertClose(mended.stress.get(1).points[0].histories, [0, 0, 0, 1]);
  }
});

test("back stresses are named where the source has values in their place", async () => {
  const histories = [...ROLLED_ALONG_X, 0, 0, 0, 0, 5, 6, 7];
  const both = await warningsOf(mapHistories({ histories, source: barlatLines() }));
  assert.equal(linesIn(both[0]), ["HISV_Angle#1 = 3;-SIN", "HISV_Tensor#1 = 9;MATERIAL;xx yy xy"]);
  const [rest] = await warningsOf(mapHistories({ histories, source: barlatLines() }, "HISV_Angle#1 = 3;-SIN"));
  assert.equal(linesIn(rest), ["HISV_Tensor#1 = 9;MATERIAL;xx yy xy"]);
  const twoTerms = { histories: range(21).map((at) => Number(at < 11)), target: material("*MAT_153") };
  const lines = linesIn((await warningsOf(mapHistories(twoTerms)))[0]);
  assert.equal(lines, ["HISV_Tensor#1 = 2;ELEMENT;xx yy xy yz zx", "HISV_Tensor#2 = 7;ELEMENT;xx yy xy yz zx"]);
  assert.equal(await warningsOf(mapHistories(twoTerms, lines)), []);
});

test("what the manual leaves open is said", async () => {
  const summaryOf = async (source) => (await mapHistories({ histories: [1, 2, 3, 4, 5], source })).summary;
  assertWarns(await summaryOf(material("*MAT_BARLAT_YLD2000")), /= 3;-SIN", and check the sign of the sine/);
  assertWarns(await summaryOf(kinematic(0.5)), /= 1;ELEMENT;xx yy xy yz zx", and check the tensor's frame/);
  assertWarns(await summaryOf(material("*MAT_125")), /"HISV_Tensor#1 = k;.*check the place k/);
});

test("a job that loses nothing of the kind stays quiet", async () => {
  const source = barlatLines();
  for (const job of [
    () => mapHistories({ source }, "HISV_Angle = NONE"),
    () => mapHistories({ source }, "HISV_HANDLING = CLEAR"),
    () => mapHistories({ source }, "MAX_NUM_HISV = 2"),
    () => mapHistories({ source, histories: [1, 2] }),
    () => mapHistories({ source: material("*MAT_PIECEWISE_LINEAR_PLASTICITY") }),
    () => mapHistories({ source: kinematic(1), histories: [1, 2, 3, 4, 5] }),
  ])
    assert.equal(await warningsOf(job()), [], String(job));
});

test("a source's angles that are not mapped are warned of, the part with the most first", async () => {
  const mesh = joined(grid(), grid({ along: 3, part: 2, firstId: 11, place: (i, j) => [10 * i, 50 + 10 * j, 0] }));
  const files = (angleOf) => ({
    "source.k": meshWithAngles(mesh, angleOf),
    "target.k": [targetOf(mesh), barlatLines()],
  });
  const angled = files((id) => (id === 11 ? 0 : 30));
  const result = await map(angled, "MapThickness = YES");
  assertWarns(result.summary, /^source part 2 has material angles .* on 2 elements.*"MapMainDir = YES".*1 more/);
  assert.match(result.read("result.k.mapout"), "source part 1 has material angles");
  assert.equal(await warningsOf(map(angled, "MapThickness = YES", "MapMainDir = YES")), []);
  assert.equal(
    await warningsOf(
      map(
        files(() => 0),
        "MapThickness = YES",
      ),
    ),
    [],
  );
});

test.run();
