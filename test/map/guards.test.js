import { existsSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { columns, curveLines, heldDegree, JMAK_LINE, meshLines } from "../support/decks.js";
import { assertRefused, assertWarns, cli, folderWith, map } from "../support/jobs.js";
import { assertClose } from "../support/numbers.js";
import { turnTensor, turnVector } from "../support/plain-mapper.js";
import {
  curvesOf,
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

const test = suite("guards");
const STRESS = "MapStress = YES";
const PROJECTION = "ALGORITHM = Projection";
const ALGORITHMS = ["ALGORITHM = ClosestPoint", PROJECTION];

/** Maps every field, each marked with the sheet (1 or 2) that `sheetAt(xyz)` names. */
function mapMarks(source, target, sheetAt, ...lines) {
  const files = {
    "source.k": [meshWithThickness(source, sheetAt), stressOf(source, (xyz) => scalars(sheetAt(xyz)))],
    "target.k": targetOf(target),
    "oven.csv": curveLines([...source.nodes.keys()], [0, 600], (id) => 150 + 20 * sheetAt(source.nodes.get(id))),
  };
  const fields = [STRESS, "MapThickness = YES", "MapTemperature = YES", JMAK_LINE, "Y_POS = &HISV#1"];
  return map(files, ...fields, "TemperatureFile = oven.csv", ...lines);
}

/** `expectedAt(xyz)` is a target point's sheet, or 0 for one that is not checked. */
function assertMarks(result, target, expectedAt) {
  assert.is(result.summary.unmappedElements, 0);
  const curves = curvesOf(result);
  for (const { id, xyz, eps, histories } of pointsOf(result, target)) {
    const mark = expectedAt(xyz);
    if (mark === 0) continue;
    const { thickness, nodes } = result.shells.get(id);
    assertClose(
      [eps, histories, thickness, nodes.map((node) => curves.get(node)[0][1])],
      [mark, [heldDegree(150 + 20 * mark, 600)], Array(4).fill(mark), Array(4).fill(150 + 20 * mark)],
      1e-9,
      `element ${id}`,
    );
  }
}

const crossings = (result, target, expectedAt) =>
  pointsOf(result, target).filter(({ xyz, eps }) => expectedAt(xyz) !== 0 && eps !== expectedAt(xyz)).length;
const byHeight = ([, , z]) => (z > 0.75 ? 2 : 1);

test("a coarse sheet 1.5 mm from a fine one: no value crosses over with Projection", async () => {
  for (const part of [1, 2]) {
    const source = joined(
      sheet({ along: 3, place: flat(0, 0, 60, 60), jitter: 0.2 }),
      sheet({ along: 30, place: flat(0, 0, 60, 60, 1.5), firstId: 101, part }),
    );
    const target = joined(
      sheet({ along: 11, place: flat(0, 0, 60, 60, 0.2), jitter: 0.3 }),
      sheet({ along: 7, place: flat(0, 0, 60, 60, 1.3), firstId: 201, part }),
    );
    assertMarks(await mapMarks(source, target, byHeight, PROJECTION), target, byHeight);
    assert.ok(crossings(await mapMarks(source, target, byHeight), target, byHeight) > 100);
  }
});

test("nodes that overhang their sheet stay on it, though another part is nearer", async () => {
  const source = joined(
    sheet({ along: 4, place: flat(0, 0, 40, 40) }),
    sheet({ along: 8, place: flat(-20, -20, 80, 80, 1.5), firstId: 101, part: 2 }),
  );
  const target = sheet({ along: 4, place: flat(-3, -3, 46, 46) });
  assertMarks(await mapMarks(source, target, byHeight, PROJECTION), target, () => 1);
});

/** A panel 60 long, a half circle of 1.5 across, and a flange of 20 folded back over the panel. */
function hem({ panel, bend, flange, across, lift = 0, ...rest }) {
  const along = panel + bend + flange;
  const place = (s, t) => {
    const i = Math.round(s * along);
    const angle = (Math.PI * (i - panel)) / bend;
    if (i <= panel) return [(60 * i) / panel - 60, 30 * t, lift];
    if (i < panel + bend) return [0.75 * Math.sin(angle), 30 * t, 0.75 - 0.75 * Math.cos(angle) + lift];
    return [(-20 * (i - panel - bend)) / flange, 30 * t, 1.5 + lift];
  };
  return sheet({ along, across, place, ...rest });
}

const hemSource = hem({ panel: 6, bend: 1, flange: 10, across: 6 });
const hemTarget = (lift, reversed) => hem({ panel: 14, bend: 4, flange: 5, across: 7, lift, reversed });
/** The elements at the bend share nodes with both sheets. */
const offBend =
  (lift) =>
  ([x, y, z]) =>
    x > -10 ? 0 : byHeight([x, y, z - lift]);

test("a hem: no value crosses over with Projection", async () => {
  const target = hemTarget(0.2);
  assertMarks(await mapMarks(hemSource, target, byHeight, PROJECTION), target, offBend(0.2));
  assert.ok(crossings(await mapMarks(hemSource, target, byHeight), target, offBend(0.2)) > 0);
});

test("a hem that lies nearer to the wrong sheet: MaxNormalAngle keeps both algorithms on the right one", async () => {
  const target = hemTarget(1);
  for (const algorithm of ALGORITHMS) {
    assert.ok(crossings(await mapMarks(hemSource, target, byHeight, algorithm), target, offBend(1)) > 0);
    const result = await mapMarks(hemSource, target, byHeight, algorithm, "MaxNormalAngle = 70");
    assertMarks(result, target, offBend(1));
    assert.equal(result.summary.warnings, []);
    assert.ok(result.summary.parts[0].redirectedElements >= 28);
  }
});

test("a part that is meshed the other way up is measured against its reverse, with a warning", async () => {
  const target = hemTarget(1, 1);
  for (const algorithm of ALGORITHMS) {
    for (const repeat of ["REPEAT = NO", "REPEAT = YES"]) {
      const result = await mapMarks(hemSource, target, byHeight, algorithm, repeat, "MaxNormalAngle = 70");
      assertMarks(result, target, offBend(1));
      assertWarns(result.summary, /normals of target part 1 mostly oppose .* measured against their reverse/);
      assert.is(result.summary.parts[0].flippedElements, target.shells.size);
    }
  }
});

test("between two sheets that both cover it, a part takes the one that faces its way, with a warning", async () => {
  const source = joined(
    sheet({ along: 4, place: flat(0, 0, 40, 40) }),
    sheet({ along: 4, place: flat(0, 0, 40, 40, 1.5), firstId: 101, reversed: 1 }),
  );
  const target = sheet({ along: 5, place: flat(0, 0, 40, 40, 1.2) });
  for (const algorithm of ALGORITHMS) {
    const result = await mapMarks(source, target, byHeight, algorithm, "MaxNormalAngle = 30");
    assertMarks(result, target, () => 1);
    assertWarns(result.summary, /passed over for farther ones/);
  }
});

const floor = sheet({ along: 4, place: flat(0, 0, 40, 40) });
const floorFile = [meshLines(floor), stressOf(floor, (_, _t, id) => scalars(id))];
const wall = (options) => sheet({ along: 4, across: 1, place: (s, t) => [40 * s, 14, 2 * t], ...options });

test("with ClosestPoint, MaxNormalAngle gives what leaving the other elements out gives", async () => {
  const kept = sheet({ along: 6, place: flat(0, 0, 40, 40), jitter: 0.3, triangles: 0.3 });
  const rib = sheet({ along: 30, across: 2, place: (s, t) => [40 * s, 17, 3 * t], firstId: 501 });
  const target = targetOf(sheet({ along: 9, place: flat(0, 0, 40, 40, 1), jitter: 0.3 }), { formulation: 16 });
  const run = async (source, ...lines) => {
    const stress = stressOf(source, ([x, y], _t, id) => scalars(id, x, y), { planePointsOf: () => 4 });
    return (await map({ "source.k": [meshLines(source), stress], "target.k": target }, STRESS, ...lines)).text;
  };
  assert.is(await run(joined(kept, rib), "MaxNormalAngle = 45"), await run(kept));
  assert.is.not(await run(joined(kept, rib)), await run(kept));
});

test("an element without an acceptable partner is unmapped, even with REPEAT; with none at all, the job fails", async () => {
  const files = { "source.k": floorFile, "target.k": targetOf(joined(floor, wall({ firstId: 101 }))) };
  for (const algorithm of ALGORITHMS) {
    const { summary, stress } = await map(files, STRESS, algorithm, "MaxNormalAngle = 89", "REPEAT = YES");
    assert.equal([...stress.keys()], [...floor.shells.keys()]);
    assert.equal([summary.unmappedElements, summary.maxDistance], [4, 0]);
    assertWarns(summary, /unmapped.*but not MaxNormalAngle/);
    assert.is((await map(files, STRESS, algorithm, "MaxNormalAngle = 90")).summary.unmappedElements, 0);
    await assertRefused(
      map({ ...files, "target.k": targetOf(wall()) }, STRESS, algorithm, "MaxNormalAngle = 30"),
      /job\.in:3: no target point has a source element within both the search radius and MaxNormalAngle = 30/,
    );
  }
});

test("far from the source, Projection leaves elements unmapped in every field, or says how far it is", async () => {
  const away = sheet({ along: 2, place: flat(0, 0, 20, 20, 500), firstId: 101 });
  const result = await mapMarks(floor, joined(away, floor), () => 1, PROJECTION);
  assert.equal(
    [[...result.stress.keys()], [...curvesOf(result).keys()]],
    [[...floor.shells.keys()], [...floor.nodes.keys()]],
  );
  await assertRefused(
    mapMarks(floor, away, () => 1, PROJECTION),
    /the nearest pair is 500 apart/,
  );
  assert.is((await mapMarks(floor, away, () => 1, PROJECTION, "REPEAT = YES")).summary.maxDistance, 500);
});

test("MinCoverage and MaxDistance end the run with status 3 and no result, and let it pass at the limit", () => {
  const target = joined(
    sheet({ along: 3, across: 1, place: flat(5, 5, 30, 10, 2) }),
    sheet({ along: 1, place: flat(0, 0, 10, 10, 99), firstId: 71 }),
  );
  const job = ["SourceFile = source.k", "TargetFile = target.k", "MappingResult = result.k", STRESS, PROJECTION];
  const run = (...lines) => {
    const folder = folderWith({ "source.k": floorFile, "target.k": targetOf(target), "job.in": [job, lines] });
    return { ...cli(["map", "job.in"], folder), written: existsSync(join(folder, "result.k")) };
  };
  for (const [line, pattern] of [
    [
      "MinCoverage = 75.1",
      /job\.in:6: only 3 of 4 target points \(75%\) are mapped, fewer than MinCoverage = 75\.1.*\(71\)/,
    ],
    ["MaxDistance = 1.9", /job\.in:6: target element 1 gets its data from 2 away, more than MaxDistance = 1\.9/],
  ]) {
    const { status, stderr, written } = run(line);
    assert.equal([status, written], [3, false]);
    assert.match(stderr, pattern);
  }
  const { status, written } = run("MinCoverage = 75 %", "MaxDistance = 2");
  assert.equal([status, written], [0, true]);
});

test("ThroughThickness = NEAREST takes whole layers, on their physical side", async () => {
  const stress = stressOf(floor, (_, t) => scalars(1 + t), { positionsOf: () => [1, 0.5, -0.25, -1] });
  for (const algorithm of ALGORITHMS) {
    for (const [reversed, expected] of [
      [0, [0, 0.75, 2]],
      [1, [2, 0.75, 0]],
    ]) {
      const target = sheet({ along: 1, place: flat(9, 9, 7, 7), reversed });
      const files = { "source.k": [meshLines(floor), stress], "target.k": targetOf(target) };
      const result = await map(files, STRESS, algorithm, "ThroughThickness = NEAREST");
      assert.equal(
        pointsOf(result, target).map(({ eps }) => eps),
        expected,
      );
    }
  }
});

test("HISV_Discrete is never blended, in the plane or through the thickness, while its neighbours are", async () => {
  const flag = (id, t) => 10 * id + Math.sign(t);
  const stress = stressOf(floor, ([x], t, id) => scalars(0, flag(id, t), x + t, flag(id, t)), {
    positionsOf: () => [-1, 0.1, 1],
  });
  const target = sheet({ along: 7, place: flat(6, 6, 28, 28), jitter: 0.3, reversed: 0.5 });
  const files = { "source.k": [meshLines(floor), stress], "target.k": targetOf(target, { layers: 2 }) };
  for (const algorithm of ALGORITHMS) {
    for (const {
      xyz: [x, y],
      histories,
    } of pointsOf(await map(files, STRESS, algorithm, "HISV_Discrete = 1 3"), target)) {
      const below = 1 + 4 * Math.floor(x / 10) + Math.floor(y / 10);
      const t = histories[1] - (algorithm === PROJECTION ? x : pointOf(floor, below)[0]);
      assertClose(Math.abs(t), 1 / Math.sqrt(3), 1e-7);
      assert.equal([histories[0], histories[2]], [flag(below, t), flag(below, t)]);
    }
  }
});

const TENSOR = [100, -40, 0, 25, 0, 0];
const withTensor = () => [...TENSOR, 0, 7, ...TENSOR, ...TENSOR];

test("HISV_Tensor turns with moves, mirror and tilt, as the stress does; other histories do not", async () => {
  const source = [meshLines(floor), stressOf(floor, withTensor)];
  const moved = ([x, y, z]) => turnVector([-x, y, z], [0, 0, 1], Math.PI / 6);
  const tilted = (vector) => moved(turnVector(vector, [1, 0, 0], 0.2));
  const target = sheet({ along: 3, place: (s, t) => tilted([10 + 20 * s, 5 + 10 * t, 0]) });
  const lines = [STRESS, "MirrorSRC = X", "RotateSRC = 30;Z", "HISV_Tensor#1 = 2"];
  const check = (result, turn) => {
    for (const { tensor, histories } of [...result.stress.values()].flatMap(({ points }) => points))
      assertClose([tensor, histories], [turnTensor(TENSOR, turn), [7, ...turnTensor(TENSOR, turn), ...TENSOR]], 1e-6);
  };
  const files = { "source.k": source, "target.k": targetOf(target) };
  for (const algorithm of ALGORITHMS) {
    check(await map(files, algorithm, ...lines), tilted);
    check(await map(files, algorithm, ...lines, "RotateToTargetPlane = NO"), moved);
  }
  check(await map({ "source.k": source }, ...lines), moved);
});

test("histories that do not exist, overlap or end inside a tensor are refused, and idle keys draw a warning", async () => {
  const files = { "source.k": [meshLines(floor), stressOf(floor, withTensor)], "target.k": targetOf(floor) };
  for (const [lines, pattern] of [
    [["HISV_Tensor#1 = 9"], /job\.in:2: the tensor takes history variables 9 to 14, but element 1 of .* has 13/],
    [["HISV_Tensor#1 = 14"], /job\.in:2: there is no history variable 14/],
    [["HISV_Discrete = 1 14"], /job\.in:2: there is no history variable 14/],
    [["HISV_Tensor#1 = 2", "HISV_Tensor#2 = 7"], /job\.in:3: history variable 7 already belongs to the tensor of .*:2/],
    [["HISV_Tensor#1 = 2", "HISV_Discrete = 1, 4"], /job\.in:3: history variable 4 already belongs/],
    [["HISV_Discrete = 1.5"], /job\.in:2: HISV_Discrete: 1\.5 is out of range/],
    [["MaxNormalAngle = 0"], /job\.in:2: MaxNormalAngle: 0 is out of range/],
  ])
    await assertRefused(map(files, STRESS, ...lines), pattern);
  assertWarns((await map(files, "HISV_Discrete = 1")).summary, /HISV_Discrete are not used/);
});

test("HISV_Tensor is refused where an include turns the histories' frame", async () => {
  const including = (...step) => ({
    "part.k": [meshLines(floor), stressOf(floor, withTensor)],
    "source.k": [
      "*DEFINE_TRANSFORMATION",
      "1",
      columns(10, ...step),
      "*INCLUDE_TRANSFORM",
      "part.k",
      "0",
      "0",
      "1,1,1",
      "1",
    ],
  });
  await assertRefused(
    map(including("ROTATE", 0, 0, 1, 0, 0, 0, 30), STRESS, "HISV_Tensor#1 = 2"),
    /source\.k:\d+: .*HISV_Tensor/,
  );
  const shifted = await map(including("TRANSL", 5, 0, 0), STRESS, "HISV_Tensor#1 = 2");
  assert.equal(shifted.stress.get(1).points[0].histories, withTensor().slice(7));
});

test.run();
