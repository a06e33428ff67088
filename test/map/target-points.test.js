import * as assert from "uvu/assert";
import { GAUSS_3, grid, meshLines, sectionLines, stressLines } from "../support/decks.js";
import { assertWarns, map } from "../support/jobs.js";
import { assertClose, range } from "../support/numbers.js";
import { scalars } from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("target points");
const OVERRIDE = "OverrideSection = YES";
const mesh = meshLines(grid());
const source = [mesh, stressLines([1], [-1, 1], (_, t) => scalars(1 + t))];
const onto = (target, ...lines) => map({ "source.k": source, "target.k": target }, "MapStress = YES", lines);

test("OverrideSection puts each key that is given before the deck, and leaves the rest to the deck", async () => {
  const section = [mesh, sectionLines({ formulation: 16, layers: 3 })];
  const record = [mesh, stressLines([1], [-0.3, 0, 0.3], () => scalars(0), 4)];
  for (const [target, lines, planePoints, positions] of [
    [section, ["ThicknessPositions = -1 -0.5 0 0.5 1"], 4, [-1, -0.5, 0, 0.5, 1]],
    [section, ["IntegrationRule = EVEN"], 4, [-1, 0, 1]],
    [section, ["IntegrationRule = EVEN", "NTHICK = 4", "NPLANE = 1"], 1, [-1, -1 / 3, 1 / 3, 1]],
    [section, ["NPLANE = 1"], 1, GAUSS_3],
    [record, ["IntegrationRule = GAUSS"], 4, GAUSS_3],
  ]) {
    const { stress, summary } = await onto(target, lines, OVERRIDE);
    const layers = stress.get(1).points.filter((_, at) => at % planePoints === 0);
    assertClose(
      [stress.get(1).planePoints, layers.map(({ t, eps }) => [t, eps])],
      [planePoints, positions.map((t) => [t, 1 + t])],
    );
    assert.not.match(summary.warnings.join(), /not used/);
  }
});

test("the warning of unused keys names those that were given and not used, and the remedy", async () => {
  const target = [mesh, sectionLines()];
  assertWarns(
    (await onto(target, "ThicknessPositions = -1 1")).summary,
    /job\.in:2: ThicknessPositions is not needed .* OverrideSection = YES/,
  );
  assertWarns((await onto(target, "NPLANE = 4", "NTHICK = 5")).summary, /: NPLANE and NTHICK are not needed/);
  const unknownPlane = [mesh, sectionLines({ formulation: 43 })];
  assertWarns((await onto(unknownPlane, "NPLANE = 4", "NTHICK = 5")).summary, /: NTHICK is not needed/);
  const idle = await map({ "source.k": source, "target.k": target }, "TargetThickness = 1", "NTHICK = 5", OVERRIDE);
  assertWarns(idle.summary, /NTHICK is not needed and not used: no element gets new integration points/);
});

test("a warning about the points of many parts names the largest first, and the log all", async () => {
  const parts = range(8).map((k) => k + 1);
  const deck = parts.map((part) => [
    meshLines(grid({ along: part, part, firstId: 100 * part })),
    sectionLines({ part, formulation: 43 }),
  ]);
  const { summary, read } = await map({ "source.k": deck }, "&EPS = 1");
  assertWarns(summary, /target parts 8, 7, 6, 5, 4 and 3 more: /);
  assert.match(read("result.k.mapout"), "target parts 8, 7, 6, 5, 4, 3, 2, 1: ");
});

test.run();
