import * as assert from "uvu/assert";
import { columns, grid, meshLines, sectionLines } from "../support/decks.js";
import { assertWarns, map } from "../support/jobs.js";
import { assertClose } from "../support/numbers.js";
import { inParts } from "../support/remeshing.js";
import {
  cornersOf,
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

const test = suite("thickness");
const THICKNESS = "MapThickness = YES";
const ALGORITHMS = ["ALGORITHM = ClosestPoint", "ALGORITHM = Projection"];

/** One part, 24 long, whose elements beyond x = 12 have the thickness `beyond(y)`, and the others 1. */
function welded(along, beyond) {
  const mesh = sheet({ along, across: 6, place: flat(0, 0, 24, 12) });
  const isBeyond = (id) => pointOf(mesh, id)[0] > 12;
  return [
    meshWithThickness(mesh, ([, y], id) => (isBeyond(id) ? beyond(y) : 1)),
    stressOf(mesh, (_, _t, id) => scalars(isBeyond(id) ? 2 : 1)),
  ];
}

test("each side of a weld keeps its thickness, also if the target's weld lies a little off", async () => {
  for (const [along, offset] of [
    [12, 0],
    [12, 0.3],
    [12, -1.2],
    [96, 1.7],
    [96, -0.6],
  ]) {
    const target = inParts(sheet({ along: 4, across: 2, place: flat(offset, 0, 24, 12) }), ([x]) => (x > 12 ? 2 : 1));
    for (const algorithm of ALGORITHMS) {
      for (const guard of [[], "MaxNormalAngle = 45"]) {
        const { shells, summary } = await map(
          { "source.k": welded(along, () => 2), "target.k": targetOf(target) },
          THICKNESS,
          algorithm,
          guard,
        );
        for (const [id, { part, thickness }] of shells)
          assert.equal(thickness, Array(4).fill(part), `${algorithm} ${along} ${offset} ${id}`);
        assert.equal(summary.warnings, []);
      }
    }
  }
});

test("a jump of 20% is averaged at the nodes, and a larger one is not", async () => {
  const target = targetOf(sheet({ along: 2, across: 1, place: flat(0, 0, 24, 12) }));
  for (const algorithm of ALGORITHMS) {
    for (const [beyond, expected] of [
      [1.2, 1.1],
      [1.21, 1],
      [0.85, 0.925],
      [0.8, 1],
    ]) {
      const { shells } = await map({ "source.k": welded(12, () => beyond), "target.k": target }, THICKNESS, algorithm);
      assertClose(shells.get(1).thickness.toSorted(), [1, 1, expected, expected].sort());
    }
  }
});

test("a step that fades out along the weld is a rim as far as it is one", async () => {
  const beyond = (y) => 1.1 + y / 12;
  const target = sheet({ along: 4, across: 3, place: flat(0.9, 0, 24, 12) });
  for (const algorithm of ALGORITHMS) {
    const { shells } = await map(
      { "source.k": welded(48, beyond), "target.k": targetOf(target) },
      THICKNESS,
      algorithm,
    );
    for (const [id, { thickness }] of shells) {
      const [x, y] = pointOf(target, id);
      if (y > 4)
        assertClose(
          thickness,
          cornersOf(target, id).map((corner) => (x > 12 ? beyond(corner[1]) : 1)),
        );
    }
  }
});

test("steep thinning without a jump reaches the corners of a coarse element", async () => {
  const thicknessAt = ([x]) => 1 + x / 4;
  const files = {
    "source.k": meshWithThickness(sheet({ along: 24, across: 6, place: flat(0, 0, 24, 12) }), thicknessAt),
  };
  const target = sheet({ along: 2, across: 1, place: flat(0, 0, 24, 12) });
  for (const algorithm of ALGORITHMS) {
    const { shells } = await map({ ...files, "target.k": targetOf(target) }, THICKNESS, algorithm);
    for (const [id, { thickness }] of shells) assertClose(thickness, cornersOf(target, id).map(thicknessAt));
  }
});

test("Projection blends no stress over a step", async () => {
  const target = sheet({ along: 31, across: 5, place: flat(0, 0, 24.1, 12), jitter: 0.3 });
  const blended = async (beyond) => {
    const result = await map(
      { "source.k": welded(12, () => beyond), "target.k": targetOf(target) },
      "MapStress = YES",
      ALGORITHMS[1],
    );
    return pointsOf(result, target).filter(({ xyz, eps }) => eps !== (xyz[0] > 12 ? 2 : 1)).length;
  };
  assert.is(await blended(1.3), 0);
  assert.ok((await blended(1.1)) > 10);
});

test("a corner stays on its element's source part, though a node of another is nearer", async () => {
  const source = joined(
    sheet({ along: 2, place: flat(0, 0, 40, 40) }),
    sheet({ along: 1, place: flat(4, 4, 90, 90, 1.5), part: 2, firstId: 101 }),
  );
  const files = {
    "source.k": meshWithThickness(source, ([x, , z]) => (z > 0 ? 1.05 : 1 + x / 1000)),
    "target.k": targetOf(sheet({ along: 1, place: flat(4, 4, 12, 12) })),
  };
  const { shells } = await map(files, THICKNESS);
  assertClose(shells.get(1).thickness.toSorted(), [1, 1, 1.02, 1.02]);
});

const plate = grid({ along: 2 });
const partly = {
  "source.k": [meshWithThickness(plate, () => 1.5), stressOf(plate, () => scalars(0))],
  "target.k": targetOf(joined(plate, grid({ firstId: 11, place: (i, j) => [10 * i, 10 * j, 99] })), { thickness: 3 }),
};

test("TargetThickness holds where nothing is mapped, and ScaleThickness only where something is", async () => {
  for (const [lines, mapped, unmapped] of [
    [["TargetThickness = 0.8"], 0.8, 0.8],
    [["TargetThickness = 0.8", THICKNESS], 1.5, 0.8],
    [["TargetThickness = 0.8", THICKNESS, "ScaleThickness = 0.9"], 1.35, 0.8],
    [[THICKNESS, "ScaleThickness = 2"], 3, undefined],
  ]) {
    const { shells, stress, summary } = await map(partly, "MapStress = YES", lines, "&EPS = &THICKNESS");
    assert.equal(
      [1, 2, 11].map((id) => shells.get(id).thickness?.[0]),
      [mapped, mapped, unmapped],
      String(lines),
    );
    assertClose(stress.get(1).points[0].eps, mapped);
    assert.is(summary.mapped.includes("thickness"), lines.includes(THICKNESS));
    if (lines.includes(THICKNESS)) assertClose(summary.parts[0].fields.thickness.target.max, mapped);
  }
});

test("both keys work on a mesh that is its own source, and leave a lay-up alone", async () => {
  const own = { "source.k": partly["source.k"] };
  assertClose((await map(own, THICKNESS, "ScaleThickness = 1.1")).shells.get(1).thickness, Array(4).fill(1.65));
  assert.equal((await map(own, "TargetThickness = 2")).shells.get(1).thickness, [2, 2, 2, 2]);
  const layUp = [
    meshLines(grid()),
    "*ELEMENT_SHELL_COMPOSITE",
    columns(8, 2, 1, 1, 3, 4, 2),
    "1,3.0,0,,1,1.0,90",
    sectionLines(),
  ];
  const { summary, text } = await map({ "source.k": layUp }, "TargetThickness = 2");
  assertWarns(summary, /1 target element \(2\): thick shells and composite elements keep their own thickness/);
  assert.not.match(text, /THICKNESS_COMPOSITE|COMPOSITE_THICKNESS/);
});

test.run();
