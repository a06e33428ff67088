// RoundTrip = YES: the result mapped back onto the source, minus the source.
import * as assert from "uvu/assert";
import { columns, GAUSS_3, meshLines, sectionLines, strainLines } from "../support/decks.js";
import { map } from "../support/jobs.js";
import { assertClose, range } from "../support/numbers.js";
import { distanceBetween } from "../support/plain-projection.js";
import {
  flat,
  joined,
  meshWithThickness,
  pointOf,
  pointsOf,
  scalars,
  sheet,
  stressOf,
  targetOf,
} from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("round trip");
const KEYS = ["MapStress = YES", "RoundTrip = YES"];
const figuresOf = ({ summary }, name, part = 0) => Object.values(summary.parts[part].roundTrip[name]);
const rmsOf = (values) => Math.hypot(...values) / Math.sqrt(values.length);

test("shows what a coarse target loses, by part, and leaves out the addendum", async () => {
  const strip = sheet({ along: 10, across: 1, place: flat(0, 0, 10, 1) });
  const [left, right] = [0, 1].map((k) =>
    sheet({ along: 1, place: flat(4 * k, 0, 4, 1), firstId: 1 + 10 * k, part: 1 + k }),
  );
  const files = {
    "source.k": [
      meshLines(strip),
      stressOf(strip, ([x], _, id) => scalars(x < 4 ? x / 10 : x < 8 ? 0.5 : 9, id === 5 ? 4 : 0)),
    ],
    "target.k": targetOf(joined(left, right), { layers: 2 }),
  };
  const result = await map(files, KEYS, "ALGORITHM = Average");
  assertClose(figuresOf(result, "plasticStrain"), [rmsOf([0.15, 0.05]), 0.15]);
  assertClose(figuresOf(result, "plasticStrain", 1), [0, 0]);
  assertClose(figuresOf(result, "history1", 1), [Math.sqrt(3), 3]);
  const plain = await map(files, "MapStress = YES", "ALGORITHM = Average");
  assert.is(plain.text, result.text);
  assert.equal(plain.summary.warnings, result.summary.warnings);
  assert.not.ok("roundTrip" in plain.summary.parts[0]);
});

test("takes averaged stresses and strains back together", async () => {
  const fine = sheet({ along: 40, place: flat(0, 0, 40, 40) });
  const sideOf = (id) => (id % 2 === 0 ? 1 : 3);
  const source = [
    meshLines(fine),
    stressOf(fine, (_, __, id) => scalars(sideOf(id))),
    strainLines(fine.shells.keys(), [-1, 1], (id) => [1.5 * sideOf(id), 0, 0, 0, 0, 0]),
  ];
  const files = { "source.k": source, "target.k": targetOf(sheet({ along: 2, place: flat(0, 0, 40, 40) })) };
  const result = await map(files, KEYS, "MapStrain = YES", "ALGORITHM = Average");
  for (const name of ["plasticStrain", "equivalentStrain"]) assertClose(figuresOf(result, name), [1, 1]);
});

test("equals a plain search from each source point to the written result", async () => {
  const place = flat(0, 0, 30, 20);
  const source = sheet({ along: 9, across: 7, place, jitter: 0.3, triangles: 0.3, reversed: 0.3 });
  const target = sheet({ along: 5, across: 4, place, jitter: 0.3, triangles: 0.3, seed: 2 });
  const valuesAt = ([x, y]) => [x * y, 0, 0, 0, 0, 0, Math.sin(x / 4) ** 2];
  const files = {
    "source.k": [meshLines(source), stressOf(source, valuesAt, { planePointsOf: () => 4 })],
    "target.k": targetOf(target, { formulation: 16, layers: 2 }),
  };
  const result = await map(files, KEYS, "ALGORITHM = Projection");
  const written = pointsOf(result, target);
  const differences = [...source.shells].flatMap(([id, { nodes }]) => {
    const count = nodes[2] === nodes[3] ? 1 : 4;
    return range(count).map((point) => {
      const xyz = pointOf(source, id, point, count);
      const nearest = written.reduce((a, b) => (distanceBetween(b.xyz, xyz) < distanceBetween(a.xyz, xyz) ? b : a));
      return [nearest.tensor[0] - valuesAt(xyz)[0], nearest.eps - valuesAt(xyz)[6]];
    });
  });
  for (const [field, name] of ["vonMisesStress", "plasticStrain"].entries()) {
    const own = differences.map((pair) => Math.abs(pair[field]));
    assertClose(figuresOf(result, name), [rmsOf(own), Math.max(...own)], 1e-7, name);
  }
});

test("a renumbered and turned copy loses nothing, whatever the equations do afterwards", async () => {
  const source = sheet({ along: 4, place: (s, t) => [9 * s, 9 * t, 3 * s * s], jitter: 0.2 });
  const target = {
    nodes: new Map(Array.from(source.nodes, ([id, [x, y, z]]) => [id, [-y, x, z]])),
    shells: new Map(
      Array.from(
        source.shells,
        ([
          id,
          {
            nodes: [a, b, c, d],
          },
        ]) => [id, { part: 1, nodes: [c, b, a, d] }],
      ),
    ),
  };
  const files = {
    "source.k": [
      meshWithThickness(source, ([x]) => 1 + x / 50),
      stressOf(source, ([x, y], t) => [x * t, y, 0, 5, 0, 0, 0.1 + t / 20, x, y * t, 3], {
        positionsOf: () => GAUSS_3,
      }),
      strainLines(source.shells.keys(), GAUSS_3, (id, t) => [id * t, 1, 0, 2, 0, 0]),
    ],
    "target.k": targetOf(target, { layers: 3 }),
  };
  const more = ["MapStrain = YES", "MapThickness = YES", "RotateSRC = 90;Z", "HISV_Tensor#1 = 1;ELEMENT;xx yy xy"];
  const { summary } = await map(files, KEYS, more, "MAX_NUM_HISV = 3", "HISV_HANDLING = YES", "&EPS = 2 * &EPS");
  const { roundTrip } = summary.parts[0];
  const names = [
    "vonMisesStress",
    "plasticStrain",
    "history1",
    "history2",
    "history3",
    "equivalentStrain",
    "thickness",
  ];
  assert.equal(Object.keys(roundTrip), names);
  for (const name of names) assertClose(roundTrip[name].max, 0, 1e-7, name);
});

test("shows what fewer layers lose, with or without a target file", async () => {
  const square = sheet({ along: 1, place: flat(0, 0, 5, 5) });
  const source = [meshLines(square), stressOf(square, (_, t) => scalars(1 + t), { positionsOf: () => [-1, 0, 1] })];
  const result = await map({ "source.k": source, "target.k": targetOf(square, { layers: 1 }) }, KEYS);
  const alone = await map({ "source.k": [source, sectionLines({ layers: 1 })] }, KEYS);
  for (const each of [result, alone]) assertClose(figuresOf(each, "plasticStrain"), [Math.sqrt(2 / 3), 1]);
});

test("strains without T come back to the outermost points", async () => {
  const square = sheet({ along: 1, place: flat(0, 0, 5, 5) });
  const strains = ["*INITIAL_STRAIN_SHELL", columns(10, 1), ...[0.3, 0.6].map((xx) => columns(10, xx, 0, 0, 0, 0, 0))];
  const files = { "source.k": [meshLines(square), strains], "target.k": targetOf(square, { layers: 3 }) };
  assertClose(figuresOf(await map(files, "MapStrain = YES", "RoundTrip = YES"), "equivalentStrain"), [0, 0]);
});

test("a thickness comes back to the corners, and a sheet that nothing draws on stays out", async () => {
  const own = sheet({ along: 2, across: 1, place: flat(0, 0, 8, 4) });
  const other = sheet({ along: 2, across: 1, place: flat(0, 0, 8, 4, 1.5), firstId: 11, part: 2 });
  const files = {
    "source.k": meshWithThickness(joined(own, other), ([x], id) => (id > 10 ? 3 : x === 4 ? 0.9 : 1)),
    "target.k": targetOf(sheet({ along: 1, place: flat(0, 0, 8, 4) })),
  };
  assertClose(figuresOf(await map(files, "MapThickness = YES", "RoundTrip = YES"), "thickness"), [
    0.1 / Math.SQRT2,
    0.1,
  ]);
});

test.run();
