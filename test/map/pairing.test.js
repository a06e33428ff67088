import * as assert from "uvu/assert";
import { membersOf } from "../../src/kernels/group-members.ts";
import { outsideHeap } from "../../src/kernels/memory.ts";
import { withScratch } from "../../src/kernels/scratch.ts";
import { groupByPart } from "../../src/model/groups.ts";
import { curveLines, meshLines, stressLines } from "../support/decks.js";
import { map } from "../support/jobs.js";
import { range, seeded } from "../support/numbers.js";
import { distanceBetween } from "../support/plain-projection.js";
import { flat, joined, meshWithThickness, pointOf, scalars, sheet, stressOf, targetOf } from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("pairing");
const STRESS = "MapStress = YES";

function withParts(mesh, partOf) {
  return { ...mesh, shells: new Map(Array.from(mesh.shells, ([id, shell]) => [id, { ...shell, part: partOf(id) }])) };
}

test("parts are numbered as they come up, and list their elements, however many and however mixed", () => {
  const random = seeded(1);
  for (const [partCount, runLength] of [
    [1, 1],
    [7, 1],
    [7, 50],
    [3000, 2],
    [40_000, 1],
  ]) {
    const pool = range(partCount).map((k) => (k % 3 ? k - 5 : 2 ** 31 - 1 - 4096 * k));
    const runs = range(20_000 / runLength).map(() => pool[Math.floor(partCount * random())]);
    const partIds = Int32Array.from(runs.flatMap((id) => Array(runLength).fill(id)));
    const expected = new Map(Array.from(partIds, (id) => [id, []]));
    for (const [element, id] of partIds.entries()) expected.get(id).push(element);
    withScratch((scratch) => {
      const { groupOf, ids } = groupByPart(scratch, { partIds });
      const { starts, order } = membersOf(scratch, groupOf, ids.length);
      const found = ids.map((id, group) => [id, [...order.subarray(starts[group], starts[group + 1])]]);
      assert.equal(found, [...expected]);
    });
  }
});

test("with many interleaved parts, each has the distances and the source parts that brute force finds", async () => {
  const random = seeded(2);
  const meshOf = (along, height, parts) =>
    withParts(
      sheet({ along, place: flat(0, 0, 40, 40, height), jitter: 0.3, triangles: 0.2, seed: along }),
      () => 1 + Math.floor(parts * random()),
    );
  const [source, target] = [meshOf(17, 0, 9), meshOf(23, 0.3, 40)];
  const files = { "source.k": [meshLines(source), stressOf(source, () => scalars(1))], "target.k": targetOf(target) };
  const { summary } = await map(files, STRESS);
  const centres = Array.from(source.shells, ([id, { part }]) => ({ part, xyz: pointOf(source, id) }));
  assert.equal(
    summary.parts.map(({ id }) => id),
    range(40).map((k) => k + 1),
  );
  for (const { id: part, distance, sourceParts } of summary.parts) {
    const pairs = [...target.shells]
      .filter(([, shell]) => shell.part === part)
      .map(([id]) => {
        const own = pointOf(target, id);
        return centres
          .map(({ part, xyz }) => ({ part, apart: distanceBetween(xyz, own) }))
          .reduce((a, b) => (b.apart < a.apart ? b : a));
      });
    const sorted = pairs.map(({ apart }) => apart).sort((a, b) => a - b);
    assert.ok(
      Math.abs(distance.median - sorted[Math.ceil(sorted.length / 2) - 1]) + Math.abs(distance.max - sorted.at(-1)) <
        1e-9,
    );
    const drawn = new Map();
    for (const pair of pairs) drawn.set(pair.part, (drawn.get(pair.part) ?? 0) + 1);
    assert.equal(
      sourceParts.map(({ id, targetElements }) => [id, targetElements]),
      [...drawn].sort((a, b) => b[1] - a[1]),
    );
  }
});

test("elements of one part keep the points of their own records, of which there may be thousands of kinds", async () => {
  const source = sheet({ along: 3, place: flat(0, 0, 40, 40) });
  const target = sheet({ along: 40, place: flat(0, 0, 40, 40) });
  const positionsOf = (id) => (id % 5 ? [-1, id / 2000] : [-1, 0, 1]);
  const own = [...target.shells.keys()].map((id) => stressLines([id], positionsOf(id), () => scalars(0)));
  const files = {
    "source.k": [meshLines(source), stressOf(source, (_, t) => scalars(2 + t))],
    "target.k": [meshLines(target), own],
  };
  const { stress } = await map(files, STRESS);
  assert.is(stress.size, 1600);
  for (const [id, { points }] of stress) {
    assert.equal(
      points.map(({ t }) => t),
      positionsOf(id),
    );
    assert.ok(points.every(({ t, eps }) => Math.abs(eps - 2 - t) < 1e-9));
  }
});

/** The two sheets of a hem, and a target that lies nearer to the one that faces the other way. */
function hem(along) {
  const layer = (height, options) => sheet({ along: 6, place: flat(0, 0, 40, 40, height), jitter: 0.2, ...options });
  const source = joined(layer(0), layer(1, { reversed: 1, firstId: 1001, part: 2 }));
  const target = layer(0.7, { along });
  const stress = stressOf(source, ([x, , z]) => scalars(z, x));
  const curves = curveLines([...source.nodes.keys()], [0, 10], (id, time) => 20 + time * (id % 17));
  const sourceFile = [meshWithThickness(source, ([x]) => 1 + x / 100), stress];
  return { "source.k": sourceFile, "target.k": targetOf(target, { formulation: 16, layers: 2 }), "oven.csv": curves };
}

test("MaxNormalAngle gives every point a new partner, also if they are more than one search takes", async () => {
  const { stress, summary } = await map(hem(37), STRESS, "MaxNormalAngle = 30");
  assert.equal([summary.mappedPoints, summary.parts[0].redirectedElements], [4 * 37 ** 2, 37 ** 2]);
  for (const { points } of stress.values()) assert.ok(points.every(({ eps }) => eps === 0));
});

test("the result is the same if no lasting array lies in the kernels' memory", async () => {
  const fields = [STRESS, "MapThickness = YES", "MapTemperature = YES", "TemperatureFile = oven.csv"];
  for (const algorithm of ["ClosestPoint", "Projection"]) {
    for (const guard of [[], ["MaxNormalAngle = 30"]]) {
      const run = () => map(hem(9), ...fields, `ALGORITHM = ${algorithm}`, ...guard);
      const [inside, outside] = [await run(), await outsideHeap(run)];
      assert.equal(outside.summary.parts, inside.summary.parts);
      assert.ok(outside.text === inside.text, `${algorithm} ${guard}`);
    }
  }
});

test.run();
