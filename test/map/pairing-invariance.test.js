import * as assert from "uvu/assert";
import { curveLines, JMAK_LINE } from "../support/decks.js";
import { map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { inParts, moved, randomMove, renumbered } from "../support/remeshing.js";
import { curvesOf, joined, meshWithThickness, pointOf, scalars, sheet, stressOf, targetOf } from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("pairing invariance");
const FIELDS = [
  "MapStress = YES",
  "MapThickness = YES",
  "MapTemperature = YES",
  "TemperatureFile = oven.csv",
  JMAK_LINE,
  "Y_POS = &HISV#1",
];

/** A curved sheet in two parts, with a weld in the first, under a second sheet. The target overhangs them. */
function meshesOf(seed) {
  const layer = (height, width) => (s, t) => [
    width * s ** 1.3,
    20 * t + s,
    4 * Math.sin((width * s ** 1.3) / 5) + height,
  ];
  const irregular = { jitter: 0.3, triangles: 0.25, seed };
  const source = joined(
    inParts(sheet({ along: 14, across: 7, place: layer(0, 40), ...irregular }), ([x]) => (x < 27 ? 1 : 2)),
    sheet({ along: 5, across: 4, place: layer(1.5, 30), ...irregular, part: 3, firstId: 1001 }),
  );
  const target = joined(
    sheet({ along: 11, across: 4, place: (s, t) => layer(0.2, 52)(s, 0.03 + 0.9 * t), ...irregular, seed: seed + 50 }),
    sheet({
      along: 4,
      across: 3,
      place: (s, t) => layer(1.4, 28)(0.02 + s, 0.1 + 0.8 * t),
      ...irregular,
      seed: seed + 90,
      part: 3,
      firstId: 1001,
    }),
  );
  return { source, target };
}

/** Maps with both meshes in the pose `move`, and gives each of the original target's corners what the result has there. */
async function valuesAtCorners(original, { source, target }, move, { planePoints, lines }) {
  const posed = moved(source, move);
  const atNode = new Map(Array.from(posed.nodes, ([node, xyz]) => [xyz, source.nodes.get(node)]));
  const thicknessAt = (xyz, id) => (1 + atNode.get(xyz)[1] / 50) * (pointOf(source, id)[0] < 12 ? 1 : 1.6);
  const files = {
    "source.k": [
      meshWithThickness(posed, thicknessAt),
      stressOf(source, ([x, y, z]) => scalars(9 + Math.sin(x) + y / 7 + z), { planePointsOf: () => planePoints }),
    ],
    "target.k": targetOf(moved(target, move), { formulation: planePoints === 4 ? 16 : 2 }),
    "oven.csv": curveLines([...source.nodes.keys()], [0, 600], (node) => 170 + source.nodes.get(node)[0] / 2),
  };
  const result = await map(files, FIELDS, lines);
  const curves = curvesOf(result);
  const values = Array.from(original.shells, ([oldId, { nodes }]) => {
    const id = target.shellId?.get(oldId) ?? oldId;
    const record = result.stress.get(id);
    return (record ? nodes : []).map((oldNode) => {
      const node = target.nodeId?.get(oldNode) ?? oldNode;
      const corner = target.shells.get(id).nodes.indexOf(node);
      const { eps, histories } = record.points[corner % record.planePoints];
      return [eps, histories[0] ?? 0, result.shells.get(id).thickness[corner], curves.get(node)?.[0][1] ?? 0];
    });
  });
  return {
    values,
    drawn: result.summary.parts.map(({ sourceParts }) =>
      sourceParts.map(({ id, targetElements }) => [id, targetElements]).sort(),
    ),
  };
}

test("renumbering, reversing or moving the meshes changes no partner, thickness or temperature", async () => {
  const keys = [[], ["PairParts = BEST"], ["PartPair#1 = 1 1", "PartPair#2 = 2 1"], ["MaxNormalAngle = 20"]];
  for (const seed of [...range(16), 51, 158]) {
    const random = seeded(seed);
    const algorithm = `ALGORITHM = ${seed & 1 ? "Projection" : "ClosestPoint"}`;
    const job = { planePoints: seed & 2 ? 4 : 1, lines: [algorithm, keys[(seed >> 2) % 4]] };
    const meshes = meshesOf(seed);
    const expected = await valuesAtCorners(meshes.target, meshes, (xyz) => xyz, job);
    // MaxNormalAngle asks that the normals agree.
    const reversed = (seed >> 2) % 4 === 3 ? 0 : 0.5;
    const others = {
      source: renumbered(meshes.source, random, reversed),
      target: renumbered(meshes.target, random, reversed),
    };
    const found = await valuesAtCorners(meshes.target, others, randomMove(random), job);
    assertClose(found.values, expected.values, 1e-6, `seed ${seed}`);
    assert.equal(found.drawn, expected.drawn);
    assert.ok(expected.values.filter(({ length }) => length > 0).length > 30);
  }
});

test.run();
