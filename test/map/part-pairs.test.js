import * as assert from "uvu/assert";
import { curveLines, heldDegree, JMAK_LINE, meshLines, strainLines } from "../support/decks.js";
import { assertRefused, assertWarns, map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { facesOf, nearestFace } from "../support/plain-mapper.js";
import { inParts } from "../support/remeshing.js";
import {
  curvesOf,
  flat,
  joined,
  meshWithThickness,
  pointOf,
  scalars,
  sheet,
  stressOf,
  targetOf,
} from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("part pairs");
const STRESS = "MapStress = YES";
const ALGORITHMS = ["ClosestPoint", "Projection", "Average"].map((name) => `ALGORITHM = ${name}`);
const HARDENING = [JMAK_LINE, "Y_POS = &HISV#1"];
const ALL_FIELDS = [STRESS, "MapStrain = YES", "MapThickness = YES", "MapTemperature = YES", HARDENING];

const celsiusOf = (part) => 150 + 10 * part;
const partOfNodes = ({ shells }) =>
  new Map([...shells.values()].flatMap(({ part, nodes }) => nodes.map((node) => [node, part])));

function ovenOf(mesh, markOf = (part) => part) {
  const parts = partOfNodes(mesh);
  return curveLines([...mesh.nodes.keys()], [0, 600], (node) => celsiusOf(markOf(parts.get(node))));
}

/** Every field of the source holds the number of its part. */
function marked(source, target, options) {
  const partOf = (id) => source.shells.get(id).part;
  return {
    "source.k": [
      meshWithThickness(source, (_, id) => partOf(id)),
      stressOf(source, (_, _t, id) => scalars(partOf(id)), options),
      strainLines(source.shells.keys(), [-1, 1], (id) => [partOf(id), 0, 0, 0, 0, 0]),
    ],
    "target.k": targetOf(target, options),
    "oven.csv": ovenOf(source),
  };
}

const mapAll = (files, ...lines) => map(files, ALL_FIELDS, "TemperatureFile = oven.csv", lines);

function assertDrawn(result, target, sourceOf, label) {
  const curves = curvesOf(result);
  for (const [id, { part, nodes }] of target.shells) {
    const mark = sourceOf(part);
    const [{ eps, histories }] = result.stress.get(id).points;
    assertClose(
      [
        eps,
        result.strain.get(id).points[0].tensor[0],
        histories,
        result.shells.get(id).thickness,
        nodes.map((node) => curves.get(node)[0][1]),
      ],
      [mark, mark, [heldDegree(celsiusOf(mark), 600)], Array(4).fill(mark), Array(4).fill(celsiusOf(mark))],
      1e-9,
      `${label}: element ${id}`,
    );
  }
}

const strip = (along, part, z = 1.5 * part, firstId = 100 * part) =>
  sheet({ along, across: 1, place: flat(0, 0, 60, 10, z), part, firstId });
const coarse = joined(strip(3, 1), strip(2, 2));
const fine = joined(strip(6, 1), strip(6, 2));

test("two sheets 1.5 apart keep their own values in every field, with each key and each algorithm", async () => {
  for (const algorithm of ALGORITHMS) {
    for (const keys of [
      ["PairParts = SAME_ID"],
      ["PairParts = BEST"],
      ["PartPair#1 = 1 1", "PartPair#2 = 2 2"],
      ["PartPair#1 = 1 1", "PairParts = BEST"],
    ]) {
      const result = await mapAll(marked(coarse, fine), algorithm, keys);
      assertDrawn(result, fine, (part) => part, `${algorithm} ${keys}`);
      assert.equal(result.summary.warnings, []);
    }
    const crossed = await mapAll(marked(coarse, fine), algorithm, "PartPair#1 = 2 1", "PairParts = SAME_ID");
    assertDrawn(crossed, fine, () => 2, algorithm);
  }
});

test("without the keys, the warning names the worst part, the log all, and their lines mend the job", async () => {
  const target = inParts(fine, ([, , z]) => (z < 2 ? 7 : 8));
  const { summary, read } = await map(marked(coarse, target), STRESS);
  assert.is(summary.warnings.filter((text) => text.includes("PartPair")).length, 1);
  assert.match(
    summary.warnings[0],
    /^target part 8 draws on 2 parts .* \(1 for 4 elements, 2 for 2 elements\).* add PartPair#1 = 2 8.*1 more of this kind; the log lists all/,
  );
  const lines = read("result.k.mapout").match(/PartPair#\d = \d \d/g);
  assert.equal(lines, ["PartPair#1 = 2 8", "PartPair#2 = 1 7"]);
  assertDrawn(await mapAll(marked(coarse, target), lines), target, (part) => part - 6, "mended");
});

test("a part that draws only on its neighbour is warned of, also if the two lie in one place", async () => {
  const files = marked(joined(strip(1, 1), strip(6, 2)), strip(6, 1));
  assertWarns((await map(files, STRESS)).summary, /part 1 draws on 1 part .* \(2 for 6 elements\).* PartPair#1 = 1 1/);
  assert.equal((await map(files, STRESS, ALGORITHMS[1])).summary.warnings, []);

  const [source, target] = [4, 5].map((along) => joined(strip(along, 1, 0), strip(along, 2, 0)));
  for (const algorithm of ALGORITHMS) {
    assertWarns((await map(marked(source, target), STRESS, algorithm)).summary, /target part 2 .* PartPair#1 = 2 2/);
    assertDrawn(await mapAll(marked(source, target), algorithm, "PairParts = BEST"), target, (part) => part, algorithm);
  }
});

test("BEST goes by area, not by the number of elements", async () => {
  const source = joined(
    ...[1, 2].map((part) => sheet({ along: 3, place: flat(30 * part - 30, 0, 30, 10), part, firstId: 100 * part })),
  );
  const target = joined(
    sheet({ along: 4, place: flat(27, 0, 3, 10), part: 9 }),
    sheet({ along: 1, place: flat(30, 0, 10, 10), part: 9, firstId: 100 }),
  );
  assertDrawn(await mapAll(marked(source, target), "PairParts = BEST"), target, () => 2, "BEST");
});

test("among hundreds of interleaved parts, each point finds the nearest of those that it is paired with", async () => {
  const random = seeded(5);
  const meshOf = (along, parts, z) =>
    inParts(
      sheet({ along, place: flat(0, 0, 40, 40, z), jitter: 0.3, triangles: 0.2, seed: along }),
      (_, id) => 1 + ((id * 7919) % parts),
    );
  const [source, target] = [meshOf(25, 300, 0), meshOf(21, 200, 0.3)];
  const allowed = new Map(range(150).map((k) => [k + 1, range(1 + (k % 3)).map(() => 1 + Math.floor(300 * random()))]));
  const lines = [...allowed]
    .flatMap(([part, from]) => from.map((each) => `${each} ${part}`))
    .map((pair, k) => `PartPair#${k + 1} = ${pair}`);
  const files = {
    "source.k": [meshLines(source), stressOf(source, (_, _t, id) => scalars(id))],
    "target.k": targetOf(target),
  };
  const faces = facesOf(source);
  for (const [others, fallback] of [
    ["ANY", () => undefined],
    ["SAME_ID", (part) => [part]],
  ]) {
    const { stress } = await map(files, STRESS, lines, `PairParts = ${others}`, "REPEAT = YES");
    for (const [id, { part }] of target.shells) {
      const parts = allowed.get(part) ?? fallback(part);
      const { face } = nearestFace(
        faces.filter((face) => !parts || parts.includes(face.part)),
        pointOf(target, id),
      );
      assert.is(stress.get(id).points[0].eps, face.id, `${others}: element ${id}`);
    }
  }
});

test("where a part draws on two, all fields of a point come from the same one", async () => {
  const source = joined(
    sheet({ along: 2, place: flat(0, 0, 30, 30), jitter: 0.3 }),
    sheet({ along: 9, place: flat(30, 0, 30, 30), part: 2, firstId: 101 }),
  );
  const target = sheet({ along: 13, across: 3, place: flat(0, 0, 60, 30), jitter: 0.3 });
  const files = marked(source, target, { planePointsOf: () => 4, formulation: 16 });
  for (const keys of [[], ["PartPair#1 = 1 1", "PartPair#2 = 2 1"]]) {
    const result = await mapAll(files, keys);
    for (const [id, { points }] of result.stress) {
      const marks = points.slice(0, 4).map(({ eps }) => eps);
      assertClose(
        [result.shells.get(id).thickness, points.slice(0, 4).map(({ histories }) => histories[0])],
        [marks, marks.map((mark) => heldDegree(celsiusOf(mark), 600))],
        1e-9,
        `element ${id}`,
      );
    }
    assert.is(
      result.summary.warnings.some((text) => /draws on 2 parts/.test(text)),
      keys.length === 0,
    );
  }
});

test("each oven mesh gives a part the degree of its own partner there", async () => {
  const second = inParts(joined(strip(2, 1), strip(5, 2)), ([, , z]) => (z < 2 ? 11 : 12));
  const files = {
    "a.k": meshLines(coarse),
    "a.csv": ovenOf(coarse),
    "b.k": meshLines(second),
    "b.csv": ovenOf(second, (part) => part - 10),
    "target.k": targetOf(fine),
  };
  const job = [
    HARDENING,
    ["a", "b"].map((name, k) => [`SourceFile#${k + 1} = ${name}.k`, `TemperatureFile#${k + 1} = ${name}.csv`]),
  ];
  const pairs = ["1 1", "11 1", "2 2", "12 2"].map((pair, k) => `PartPair#${k + 1} = ${pair}`);
  for (const keys of [pairs, "PairParts = BEST"]) {
    const { stress } = await map(files, job, keys);
    for (const [id, { part }] of fine.shells)
      assertClose(stress.get(id).points[0].histories, [heldDegree(celsiusOf(part), 1200)]);
  }
  const { summary } = await map(files, job, pairs.slice(0, 3));
  assert.is(summary.unmappedElements, 6);
  assertWarns(summary, /target part 2 stays unmapped, since \S*b\.k has none of the parts that PartPair gives it/);
});

test("text labels pair by their names, whatever numbers their decks give them", async () => {
  const labelled = (mesh, order) => [
    order.map((name) => ["*PART", name, `${name},1,1`]),
    ["*SECTION_SHELL", "1,2,1,3", "1"],
    meshLines(inParts(mesh, ([, , z]) => (z < 2 ? "INNER" : "OUTER"))),
  ];
  const files = {
    "source.k": [labelled(coarse, ["INNER", "OUTER"]), stressOf(coarse, ([, , z]) => scalars(z))],
    "target.k": labelled(fine, ["OUTER", "INNER"]),
  };
  for (const keys of ["PairParts = SAME_ID", ["PartPair#1 = inner INNER", "PartPair#2 = OUTER outer"]]) {
    const { parts } = (await map(files, STRESS, keys)).summary;
    assert.equal(parts.map(({ id, sourceParts }) => [id, ...sourceParts.map((part) => part.id)]).sort(), [
      ["INNER", "INNER"],
      ["OUTER", "OUTER"],
    ]);
  }
});

test("a part that is not there is an input error, and one without a namesake stays unmapped", async () => {
  const files = marked(coarse, joined(strip(6, 1), strip(6, 3, 3)));
  await assertRefused(
    map(files, STRESS, "PartPair#1 = 3 1"),
    /job\.in:2: the source has no selected part 3 .* has 1, 2/,
  );
  await assertRefused(
    map(files, STRESS, "PartPair#1 = 1 2"),
    /job\.in:2: the target has no selected part 2 .* has 1, 3/,
  );
  await assertRefused(map(files, STRESS, "PartPair#1 = 2 1", "SourcePID#1 = 1"), /the source has no selected part 2/);
  await assertRefused(
    map({ "source.k": files["source.k"] }, STRESS, "PartPair#1 = 2 1"),
    /the target is the source itself.* SourcePID#i and TargetPID#i/,
  );
  const { summary, stress } = await map(files, STRESS, "PairParts = SAME_ID", "REPEAT = YES");
  assert.equal([...stress.keys()], [...strip(6, 1).shells.keys()]);
  assertWarns(summary, /target part 3 stays unmapped, since .* no selected part of that id/);
  for (const algorithm of ALGORITHMS) {
    await assertRefused(
      map(files, STRESS, algorithm, "PairParts = SAME_ID", "TargetPID#1 = 3"),
      /job\.in:3: no target point .* that it is paired with/,
    );
    const far = marked(joined(strip(3, 1), strip(3, 2, 500)), strip(6, 1));
    await assertRefused(
      map(far, STRESS, algorithm, "PartPair#1 = 2 1"),
      /job\.in:3: no target point .* that it is paired with/,
    );
  }
});

test.run();
