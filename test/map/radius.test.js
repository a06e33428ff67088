import { join } from "node:path";
import * as assert from "uvu/assert";
import { curveLines, grid, JMAK_LINE, meshLines, strainLines } from "../support/decks.js";
import { map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { facesOf } from "../support/plain-mapper.js";
import { distanceBetween, distanceToFaces } from "../support/plain-projection.js";
import {
  cornersOf,
  flat,
  isTriangle,
  joined,
  meshWithThickness,
  pointOf,
  scalars,
  sheet,
  stressOf,
  targetOf,
} from "../support/sheets.js";
import { DATA, suite } from "../support/suite.js";

const test = suite("search radius");
const STRESS = "MapStress = YES";
const ALGORITHMS = ["ClosestPoint", "Projection"];
const tagged = (mesh, options) => [meshLines(mesh), stressOf(mesh, (_, _t, id) => scalars(id), options)];

test("a point on a large element is mapped, though a refined neighbour is nearer and falls short", async () => {
  const source = joined(
    sheet({ along: 1, place: flat(0, 0, 8, 8) }),
    sheet({ along: 1, across: 2, place: flat(-4, 0, 4, 8), firstId: 11 }),
  );
  const files = {
    "source.k": tagged(source),
    "target.k": targetOf(sheet({ along: 2, across: 1, place: flat(0, 0, 7.2, 0.6) })),
  };
  for (const radius of [[], ["Search_Radius = SrcEleLen"]]) {
    const { summary, stress } = await map(files, STRESS, radius);
    assert.equal([summary.unmappedElements, Array.from(stress.values(), ({ points }) => points[0].eps)], [0, [11, 1]]);
  }
});

test("by default, a coarse element across a finely meshed bend is mapped", async () => {
  const radius = 16 / Math.PI;
  const bend = (s, t) => [8 * t, radius * Math.sin((s * Math.PI) / 2), radius * Math.cos((s * Math.PI) / 2)];
  const leg = sheet({ along: 1, place: flat(0, -8, 8, 8, radius), firstId: 1001 });
  const files = {
    "source.k": tagged(
      joined(sheet({ along: 16, place: bend }), sheet({ along: 16, place: flat(0, -8, 8, 8, radius), firstId: 1001 })),
    ),
    "target.k": targetOf(joined(sheet({ along: 1, place: bend }), leg)),
  };
  for (const algorithm of ALGORITHMS) {
    const unmapped = async (...lines) =>
      (await map(files, STRESS, `ALGORITHM = ${algorithm}`, lines)).summary.unmappedElements;
    assert.equal([await unmapped(), await unmapped("Search_Radius = SrcEleLen")], [0, 1]);
  }
});

test("on graded meshes, the mapped elements are those that brute force finds within some element's radius", async () => {
  let [byOthers, unmapped] = [0, 0];
  for (const seed of range(4)) {
    const random = seeded(seed);
    const planePoints = seed % 2 ? 4 : 1;
    const graded = (s, t) => [40 * Math.abs(2 * s - 1) ** 2.5 * Math.sign(2 * s - 1), 12 * t ** 2, Math.sin(5 * s)];
    const source = sheet({ along: 10, across: 4, place: graded, jitter: 0.3, triangles: 0.3, seed });
    const target = joined(
      ...range(40).map((k) => {
        const size = 0.3 + 5 * random() ** 3;
        const place = flat(50 * random() - 25, 30 * random() - 12, size, size, 16 * random() - 8);
        return sheet({ along: 1, place, firstId: 1 + 10 * k });
      }),
    );
    const files = {
      "source.k": tagged(source, { planePointsOf: () => planePoints }),
      "target.k": targetOf(target, { formulation: seed < 2 ? 2 : 16 }),
    };
    const pointsOf = (mesh, id, count) =>
      range(isTriangle(mesh, id) ? 1 : count).map((k) => pointOf(mesh, id, k, isTriangle(mesh, id) ? 1 : count));
    const measures = {
      ClosestPoint: (xyz, id) => Math.min(...pointsOf(source, id, planePoints).map((own) => distanceBetween(xyz, own))),
      Projection: (xyz, id) => distanceToFaces(xyz, [cornersOf(source, id)]),
    };
    const givers = facesOf(source);
    for (const algorithm of ALGORITHMS) {
      const takers = facesOf(target).map(({ id, longestEdge }) => ({
        id,
        longestEdge,
        points: pointsOf(target, id, seed < 2 ? 1 : 4).map((xyz) =>
          givers.map(({ id }) => measures[algorithm](xyz, id)),
        ),
      }));
      for (const [lines, radiusOf] of [
        [[], Math.max],
        [["Scale_SearchRadius = 0.6"], (from, to) => 0.6 * Math.max(from, to)],
        [["Search_Radius = SrcEleLen"], (from) => from],
        [["Search_Radius = TarEleLen", "Scale_SearchRadius = 3"], (_, to) => 3 * to],
      ]) {
        const reaches = (taker, apart, k) => apart[k] <= radiusOf(givers[k].longestEdge, taker.longestEdge);
        const expected = takers.filter((taker) =>
          taker.points.some((apart) => apart.some((_, k) => reaches(taker, apart, k))),
        );
        const nearestOf = (apart) => apart.indexOf(Math.min(...apart));
        byOthers += expected.filter(
          (taker) => !taker.points.some((apart) => reaches(taker, apart, nearestOf(apart))),
        ).length;
        const { stress } = await map(files, STRESS, `ALGORITHM = ${algorithm}`, lines);
        assert.equal(
          [...stress.keys()],
          expected.map(({ id }) => id),
          `${seed} ${algorithm} ${lines}`,
        );
        unmapped += takers.length - expected.length;
        if (algorithm === "ClosestPoint")
          for (const { id, points } of expected)
            assert.is(stress.get(id).points[0].eps, givers[nearestOf(points[0])].id);
      }
    }
  }
  assert.ok(
    byOthers > 20 && unmapped > 200,
    `${byOthers} elements needed another than their nearest, ${unmapped} had none`,
  );
});

test("a large element reaches no point that MaxNormalAngle or PartPair keeps from it", async () => {
  const near = sheet({ along: 20, place: flat(0, 0, 20, 20) });
  const target = targetOf(
    joined(sheet({ along: 1, place: flat(9, 9, 1, 1) }), sheet({ along: 1, place: flat(9, 9, 1, 1, 3), firstId: 11 })),
  );
  for (const [options, line] of [
    [{ reversed: 1 }, "MaxNormalAngle = 30"],
    [{ part: 2 }, "PartPair#1 = 1 1"],
  ]) {
    const large = sheet({ along: 1, place: flat(0, 0, 20, 20, 12), firstId: 1001, ...options });
    const files = { "source.k": tagged(joined(near, large)), "target.k": target };
    for (const algorithm of ALGORITHMS) {
      const unmapped = async (...lines) =>
        (await map(files, STRESS, `ALGORITHM = ${algorithm}`, lines)).summary.unmappedElements;
      assert.equal([await unmapped(), await unmapped(line)], [0, 1], `${algorithm} ${line}`);
    }
  }
});

test("a mesh with four points an element is 0 away from its copy, whichever fields are mapped", async () => {
  const mesh = sheet({ along: 3, place: flat(0, 0, 30, 30), jitter: 0.3 });
  const deck = [
    meshWithThickness(mesh, () => 1),
    stressOf(mesh, () => scalars(1), { planePointsOf: () => 4 }),
    strainLines(mesh.shells.keys(), [-1, 1], () => [1, 0, 0, 0, 0, 0]),
  ];
  const files = {
    "source.k": deck,
    "target.k": deck,
    "oven.csv": curveLines([...mesh.nodes.keys()], [0, 60], () => 180),
  };
  const oven = "TemperatureFile = oven.csv";
  const fields = [
    [STRESS],
    ["MapThickness = YES"],
    ["MapStrain = YES"],
    [oven, "MapTemperature = YES"],
    [JMAK_LINE, oven, "Y_POS = &HISV#1"],
  ];
  for (const lines of [...fields, fields.slice(0, 2), fields])
    assertClose((await map(files, [...new Set(lines.flat())])).summary.maxDistance, 0, 1e-12, String(lines));
  const lifted = grid({ along: 3, across: 3, place: (i, j) => mesh.nodes.get(1 + 4 * i + j).with(2, 0.7) });
  const target = targetOf(lifted, { formulation: 16 });
  assertClose((await map({ ...files, "target.k": target }, fields[4])).summary.maxDistance, 0.7);
});

test.withData("a formed hat leaves no hole in its crash mesh, whose reversed elements draw no warning", async () => {
  const [source, target] = ["hat_0001.dynain.gz", "crash.k"].map((name) => join(DATA, "formed", name));
  const job = [
    `SourceFile = ${source}`,
    `TargetFile = ${target}`,
    "RotateSRC = 37;1 2 3",
    "MoveSRC = 500 -200 300",
    STRESS,
  ];
  for (const algorithm of ALGORITHMS) {
    const { summary } = await map({}, job, "MapThickness = YES", `ALGORITHM = ${algorithm}`);
    assert.equal([summary.mappedPoints, summary.unmappedElements], [1614, 0]);
    assert.not.match(summary.warnings.join(), /MaxNormalAngle|PartPair/);
  }
});

test.run();
