import * as assert from "uvu/assert";
import { assertWarns, map } from "../support/jobs.js";
import { range, seeded } from "../support/numbers.js";
import { inParts, renumbered } from "../support/remeshing.js";
import { flat, joined, meshWithThickness, scalars, sheet, stressOf, targetOf } from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("wrong layer");
const ALGORITHMS = ["ALGORITHM = ClosestPoint", "ALGORITHM = Projection"];

/** A panel 60 long, a half circle of 1 across, and a flange of 12 folded back over it. */
function hem([panel, bend, flange], lift, options) {
  const along = panel + bend + flange;
  const place = (s, t) => {
    const i = Math.round(s * along);
    const angle = (Math.PI * (i - panel)) / bend;
    if (i <= panel) return [(60 * i) / panel - 60, 6 * t, lift];
    if (i < panel + bend) return [0.5 * Math.sin(angle), 6 * t, 0.5 - 0.5 * Math.cos(angle) + lift];
    return [(-12 * (i - panel - bend)) / flange, 6 * t, 1 + lift];
  };
  return sheet({ along, across: 1, place, ...options });
}

function run(source, target, ...lines) {
  const deck = [
    meshWithThickness(source, ([, , z]) => (z > 0.5 ? 0.9 : 1)),
    stressOf(source, ([, , z]) => scalars(z > 0.5 ? 0.2 : 0.02)),
  ];
  return map({ "source.k": deck, "target.k": targetOf(target) }, "MapStress = YES", "MapThickness = YES", lines);
}

const layerWarnings = ({ summary }) => summary.warnings.filter((text) => text.includes("MaxNormalAngle"));
const formed = (options) => hem([60, 6, 12], 0, { across: 6, ...options });

test("a hem whose flange takes the outer sheet draws a warning, whose line mends it", async () => {
  for (const algorithm of ALGORITHMS) {
    const target = hem([10, 1, 2], -0.6);
    assertWarns(
      (await run(formed(), target, algorithm)).summary,
      /in 2 of the 13 mapped elements of target part 1, such as 12, .* Add MaxNormalAngle = 45$/,
    );
    const mended = await run(formed(), target, algorithm, "MaxNormalAngle = 45");
    assert.equal(
      [
        layerWarnings(mended),
        [12, 13].map((id) => mended.stress.get(id).points[0].eps),
        mended.shells.get(13).thickness,
      ],
      [[], [0.2, 0.2], Array(4).fill(0.9)],
    );
    const turnedOver = hem([10, 1, 2], -0.6, { reversed: 1 });
    assertWarns((await run(formed(), turnedOver, algorithm)).summary, /in 2 of the 13 .* such as 12/);
  }
});

test("mixed normals neither raise the warning nor hide it", async () => {
  for (const seed of range(4)) {
    const random = seeded(seed);
    const [source, right, wrong] = [
      [formed(), seed & 1],
      [hem([10, 1, 2], 0), seed & 2],
      [hem([10, 1, 2], -0.6), seed & 2],
    ].map(([mesh, isMixed]) => renumbered(mesh, random, isMixed ? 0.4 : 0));
    assert.equal(layerWarnings(await run(source, right, ALGORITHMS[1])), []);
    const [warning] = layerWarnings(await run(source, wrong, ALGORITHMS[1]));
    assert.match(warning, /in 2 of the 13/);
    assert.is(/Make the normals of each part agree/.test(warning), seed > 0);
  }
});

test("a mirrored half with refined patches, a right-angled fold and a rib draw no warning", async () => {
  const target = sheet({ along: 9, place: flat(0, 0, 40, 20), jitter: 0.3 });
  const patches = joined(
    ...range(4).map((k) =>
      sheet({ along: k % 2 ? 4 : 2, place: flat(10 * k, 0, 10, 20), firstId: 1 + 100 * k, reversed: Number(k > 1) }),
    ),
  );
  const idAt = new Map(Array.from(patches.nodes, ([id, xyz]) => [String(xyz), id]));
  for (const shell of patches.shells.values())
    shell.nodes = shell.nodes.map((node) => idAt.get(String(patches.nodes.get(node))));
  const rib = sheet({
    along: 30,
    across: 2,
    place: (s, t) => [40 * s, 10 - 0.1 * t, 3 * t],
    firstId: 501,
    reversed: 1,
  });
  const ribs = joined(
    rib,
    sheet({ along: 30, across: 2, place: (s, t) => [40 * s, 5 - 0.1 * t, 3 * t], firstId: 701 }),
  );
  for (const source of [patches, joined(sheet({ along: 2, place: flat(0, 0, 40, 20) }), ribs)]) {
    const result = await run(source, target);
    assert.ok(result.summary.parts[0].flippedElements > 0);
    assert.equal(layerWarnings(result), []);
  }
});

test("two source parts that face opposite ways draw it only until they are paired", async () => {
  const source = joined(
    ...[1, 2].map((part) =>
      sheet({ along: 2, place: flat(20 * part - 20, 0, 20, 20), part, firstId: 100 * part, reversed: part - 1 }),
    ),
  );
  const target = sheet({ along: 5, place: flat(0, 0, 39, 20) });
  assert.is(layerWarnings(await run(source, target)).length, 1);
  assert.equal((await run(source, target, "PartPair#1 = 1 1", "PartPair#2 = 2 1")).summary.warnings, []);
});

test("of several parts, the one with the most wrong elements is named, and the log has them all", async () => {
  const target = inParts(hem([10, 1, 2], -0.6, { across: 3 }), ([, y]) => (y < 2 ? 1 : 2));
  const result = await run(formed(), target);
  assert.match(layerWarnings(result)[0], /^in 4 of the 26 mapped elements of target part 2, .*1 more of this kind/);
  assert.match(
    result.read("result.k.mapout"),
    /\n {2}in 4 of the 26 .*\n {2}in 2 of the 13 mapped elements of target part 1/,
  );
});

test.run();
