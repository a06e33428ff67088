import { join } from "node:path";
import * as assert from "uvu/assert";
import { columns, curveLines, heldDegree, JMAK_LINE } from "../support/decks.js";
import { assertRefused, assertWarns, map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { moved, randomMove, shuffled } from "../support/remeshing.js";
import { curvesOf, scalars } from "../support/sheets.js";
import {
  block,
  parseSolids,
  pointsOfSolid,
  solidMeshLines,
  solidSectionLines,
  solidStrainLines,
  solidStressLines,
  withMidsideNodes,
} from "../support/solids.js";
import { DATA, suite } from "../support/suite.js";

const test = suite("solids onto solids");
const STRESS = "MapStress = YES";
const [CLOSEST, PROJECTION] = ["ALGORITHM = ClosestPoint", "ALGORITHM = Projection"];
const TEMPERATURES = ["MapTemperature = YES", "TemperatureFile = oven.csv"];
const SHAPES = ["hexahedron", "wedge", "pyramid", "tetrahedron"];
const g = 1 / Math.sqrt(3);

const joined = (...meshes) => ({
  nodes: new Map(meshes.flatMap(({ nodes }) => [...nodes])),
  solids: new Map(meshes.flatMap(({ solids }) => [...solids])),
});

/** `count` bricks each way, from the corner `from` to `to`. Inner nodes move by up to `jitter` of a brick. */
function box(from, to, count = 1, { jitter = 0, seed = 1, ...options } = {}) {
  const random = seeded(seed);
  const share = (index) => (index + (index % count ? jitter * (2 * random() - 1) : 0)) / count;
  const place = (...ijk) =>
    ijk.map((index, axis) => Number((from[axis] + (to[axis] - from[axis]) * share(index)).toFixed(7)));
  return block({ cells: [count, count, count], place, ...options });
}

const cubeAt = (centre, size, options) =>
  box(...[-1, 1].map((side) => centre.map((value) => value + (side * size) / 2)), 1, options);

function deckOf(mesh, formulation = 1) {
  const parts = new Set(Array.from(mesh.solids.values(), ({ part }) => part));
  return [solidMeshLines(mesh), [...parts].map((part) => solidSectionLines({ part, formulation }))];
}

const withField = (mesh, field, count) => [
  solidMeshLines(mesh),
  solidStressLines(mesh, (xyz, id) => scalars(field(xyz, id)), count),
];
const ovenOf = ({ nodes }, celsiusAt) =>
  curveLines([...nodes.keys()], [0, 600], (node) => celsiusAt(nodes.get(node), node));

async function run(files, ...lines) {
  const { summary, text, read } = await map(files, "ENVYO = SOLID-SOLID", lines);
  const { stress, strain } = parseSolids(text);
  const eps = (id) => stress.get(id).points.map((point) => point.eps);
  return { summary, read, stress, strain, eps, celsius: (node) => curvesOf({ text }).get(node)[0][1] };
}

test("S1: a node's temperature comes from the shape functions of a hexahedron, a tetrahedron and a wedge", async () => {
  const unit = [
    [0, 0, 0],
    [1, 0, 0],
    [1, 1, 0],
    [0, 1, 0],
    [0, 0, 1],
    [1, 0, 1],
    [1, 1, 1],
    [0, 1, 1],
  ];
  for (const [places, own, celsius, at, expected] of [
    [unit.with(6, [2, 2, 2]), [1, 2, 3, 4, 5, 6, 7, 8], { 7: 100 }, [0.84375, 0.34375, 0.59375], 9.375],
    [unit, [1, 2, 4, 5, 5, 5, 5, 5], { 1: 10, 2: 20, 4: 30, 5: 40 }, [0.1, 0.2, 0.3], 24],
    [unit, [1, 2, 3, 4, 5, 5, 8, 8], { 8: 100 }, [0.2, 0.4, 0.3], 12],
  ]) {
    const source = {
      nodes: new Map(own.map((node) => [node, places[node - 1]])),
      solids: new Map([[1, { part: 1, nodes: own }]]),
    };
    const target = box(
      at,
      at.map((value) => value + 0.01),
    );
    const files = {
      "source.k": solidMeshLines(source),
      "target.k": deckOf(target),
      "oven.csv": ovenOf(source, (_, node) => celsius[node] ?? 0),
    };
    assertClose((await run(files, TEMPERATURES, PROJECTION)).celsius(1), expected);
  }
});

const graded = withField(box([0, 0, 0], [4, 4, 4], 4), ([x, y, z]) => 0.01 * (x + 2 * y + 3 * z));

test("S2: the eight points of a hexahedron are interpolated, or take the nearest point", async () => {
  const files = { "source.k": graded, "target.k": deckOf(box([1, 1, 1], [3, 3, 3]), 2) };
  // The block's nodes run along z first, and its corners as the manual's do.
  for (const [algorithm, expected] of [
    [PROJECTION, [0.12 - 0.06 * g, 0.12 - 0.04 * g, 0.12 + 0.06 * g]],
    [CLOSEST, [0.09, 0.1, 0.15]],
  ]) {
    const { eps, summary } = await run(files, STRESS, algorithm);
    assertClose(
      [0, 1, 6].map((point) => eps(1)[point]),
      expected,
    );
    const { insidePoints, heldPoints, normalAngleDegrees, distance } = summary.parts[0];
    assert.equal(
      [insidePoints, heldPoints, normalAngleDegrees, distance.max, summary.warnings],
      [8, algorithm === PROJECTION ? 0 : undefined, null, 0, []],
    );
  }
});

test("S3: outside the source values are held, and the radius applies to the distance from its outer faces", async () => {
  const files = {
    "source.k": graded,
    "target.k": deckOf(joined(cubeAt([4.25, 2, 2], 1), cubeAt([5.5, 2, 2], 1, { firstId: 11 }))),
  };
  const { eps, stress, summary, read } = await run(files, STRESS, PROJECTION);
  assertClose(
    [eps(1), summary.maxDistance, stress.size, summary.parts[0].insidePoints, summary.parts[0].heldPoints],
    [[0.135], 0.25, 1, 0, 1],
  );
  assert.match(
    read("result.k.mapout"),
    `*SET_SOLID_TITLE\nunmapped by meshferry\n${columns(10, 1)}\n${columns(10, 11)}\n`,
  );
  assertClose((await run(files, STRESS, PROJECTION, "REPEAT = YES")).eps(11), [0.135]);
  await assertRefused(
    run({ ...files, "target.k": deckOf(cubeAt([104, 2, 2], 1)) }, STRESS),
    /the nearest pair is 100 apart/,
  );
});

test("a large solid reaches a point that its small neighbour, though nearer, does not", async () => {
  const source = joined(box([0, 0, 0], [8, 8, 8]), box([8, 0, 0], [9, 1, 1], 1, { firstId: 11 }));
  const files = {
    "source.k": withField(source, (_, id) => id),
    "target.k": deckOf(joined(cubeAt([12, 0.5, 0.5], 1), cubeAt([17, 0.5, 0.5], 1, { firstId: 11 }))),
  };
  const { stress, eps, summary } = await run(files, STRESS);
  assertClose([[...stress.keys()], eps(1), summary.maxDistance], [[1], [11], 3]);
});

test("linear fields are exact between distorted meshes of every shape: stress, strain and temperature", async () => {
  const field = ([x, y, z]) => 20 + x + 2 * y - 0.5 * z;
  for (const [k, shape] of SHAPES.entries()) {
    const source = box([0, 0, 0], [10, 10, 10], 5, { shape, jitter: 0.15, seed: k });
    const target = box([2.5, 2.5, 2.5], [7.5, 7.5, 7.5], 3, { shape: SHAPES[(k + 1) % 4], jitter: 0.2 });
    const files = {
      "source.k": [
        withField(source, field, k === 0 ? 8 : 1),
        solidStrainLines(source, (xyz) => [field(xyz), 0, 0, 0, 0, 0]),
      ],
      "target.k": deckOf(target, k === 3 ? 2 : 1),
      "oven.csv": ovenOf(source, field),
    };
    const result = await run(files, STRESS, "MapStrain = YES", TEMPERATURES, PROJECTION);
    for (const id of target.solids.keys()) {
      assertClose(
        result.eps(id),
        pointsOfSolid(target, id, k === 3 ? 8 : 1).map(field),
        1e-8,
        `${shape}: element ${id}`,
      );
      assertClose(result.strain.get(id)[0], field(pointsOfSolid(target, id)[0]), 1e-6);
    }
    for (const [node, xyz] of target.nodes) assertClose(result.celsius(node), field(xyz), 1e-8);
  }
});

test("a smooth field converges with second order, and with first for ClosestPoint", async () => {
  const field = ([x, y, z]) => 3 + Math.sin(3 * x) * Math.cos(2 * y) + Math.sin(2 * z + x);
  const target = box([0.25, 0.25, 0.25], [0.75, 0.75, 0.75], 7, { jitter: 0.3, seed: 5 });
  for (const [shape, counts] of [
    ["hexahedron", [6, 12]],
    ["tetrahedron", [4, 8]],
  ]) {
    for (const [algorithm, least, most] of [
      [PROJECTION, 1.8, 2.3],
      [CLOSEST, 0.8, 1.2],
    ]) {
      const errors = [];
      for (const count of counts) {
        const source = box([0, 0, 0], [1, 1, 1], count, { shape, jitter: 0.2 });
        const { eps } = await run(
          { "source.k": withField(source, field), "target.k": deckOf(target) },
          STRESS,
          algorithm,
        );
        errors.push(
          Math.hypot(...Array.from(target.solids.keys(), (id) => eps(id)[0] - field(pointsOfSolid(target, id)[0]))),
        );
      }
      const order = Math.log2(errors[0] / errors[1]);
      assert.ok(order > least && order < most, `${shape} ${algorithm}: ${order}`);
    }
  }
});

test("a renumbered copy gets every value back, and so does the mesh itself", async () => {
  for (const shape of SHAPES) {
    const [source, target] = [1, 501].map((firstId) => box([0, 0, 0], [3, 4, 5], 2, { shape, jitter: 0.2, firstId }));
    target.solids = new Map([...target.solids].reverse());
    const [formulation, count] = shape === "hexahedron" ? [2, 8] : [1, 1];
    const deck = [
      deckOf(source, formulation),
      solidStressLines(source, (_, id, point) => scalars(id + point / 8, id), count),
    ];
    for (const algorithm of [CLOSEST, PROJECTION]) {
      const [copy, own] = [
        await run({ "source.k": deck, "target.k": deckOf(target, formulation) }, STRESS, algorithm),
        await run({ "source.k": deck }, STRESS, algorithm),
      ];
      for (const id of source.solids.keys())
        assert.equal([copy.eps(id + 500), own.eps(id)], Array(2).fill(range(count).map((point) => id + point / 8)));
      assert.equal([copy.summary.maxDistance, copy.summary.warnings], [0, []]);
    }
  }
});

test("moving both meshes, or giving the source other ids and another order, changes no value", async () => {
  for (const [seed, shape] of SHAPES.entries()) {
    const random = seeded(seed);
    const source = box([0, 0, 0], [8, 6, 5], 3, { shape, jitter: 0.15, seed });
    // Flat faces would put points on one circle, where the ids decide.
    for (const [node, [x, y, z]] of source.nodes)
      source.nodes.set(node, [x + y ** 2 / 30, y + z ** 2 / 20, z + (x * y) / 40]);
    const target = box([-0.5, 0.3, 0.2], [9, 6.6, 6], 3, { jitter: 0.3 });
    const valuesOf = async (from, move, algorithm) => {
      const states = solidStressLines(from, ([x, y, z]) => scalars(5 + Math.sin(x) + Math.cos(y * z)));
      const files = {
        "source.k": [solidMeshLines(moved(from, move)), states],
        "target.k": deckOf(moved(target, move), 2),
      };
      return [...target.solids.keys()].map((await run(files, STRESS, algorithm)).eps);
    };
    const renamed = shuffled(source.solids.values(), random).map((solid, rank) => [rank + 1, solid]);
    const other = { ...source, solids: new Map(shuffled(renamed, random)) };
    for (const algorithm of [CLOSEST, PROJECTION])
      assertClose(
        await valuesOf(other, randomMove(random), algorithm),
        await valuesOf(source, (xyz) => xyz, algorithm),
        1e-6,
        shape,
      );
  }
});

test.withData("the solids of real decks get their own values back from a search on a copy", async () => {
  for (const name of ["hat-profile/Hatprofile.k", "ansa-crlf/00final_run.key"]) {
    const marked = await run(
      {},
      `SourceFile = ${join(DATA, "decks", name)}`,
      "&EPS = abs(sin(&X + 2 * &Y + 3 * &Z))",
      "NINT = 1",
    );
    const files = { "source.k": marked.read("result.k"), "target.k": marked.read("result.k") };
    for (const algorithm of [CLOSEST, PROJECTION]) {
      const { stress, summary } = await run(files, STRESS, algorithm);
      assert.ok(stress.size > 400);
      assert.equal([stress, summary.maxDistance], [marked.stress, 0]);
    }
  }
});

test("the degree follows the host's shape functions with every algorithm, and ClosestPoint takes the nearest node's temperature", async () => {
  const source = box([0, 0, 0], [10, 10, 10]);
  const target = box([2, 1, 1], [4, 2, 2]);
  const files = {
    "source.k": solidMeshLines(source),
    "target.k": deckOf(target, 2),
    "oven.csv": ovenOf(source, ([x]) => 170 + 2 * x),
  };
  for (const algorithm of [CLOSEST, PROJECTION]) {
    const { stress, celsius } = await run(files, TEMPERATURES, JMAK_LINE, "Y_POS = &HISV#1", algorithm);
    const [cold, hot] = [170, 190].map((held) => heldDegree(held, 600));
    assertClose(
      stress.get(1).points.map(({ histories }) => histories[0]),
      pointsOfSolid(target, 1, 8).map(([x]) => cold + (x / 10) * (hot - cold)),
    );
    assertClose(celsius(1), algorithm === CLOSEST ? 170 : 174);
  }
});

test("nothing crosses from one part to another, though its point or node is nearer", async () => {
  const source = joined(box([0, 0, 0], [8, 8, 8]), box([8, 0, 0], [12, 8, 8], 8, { part: 2, firstId: 101 }));
  const partOf = (id) => (id > 100 ? 2 : 1);
  const files = {
    "source.k": withField(source, (_, id) => partOf(id)),
    "target.k": deckOf(cubeAt([7, 4, 4], 1)),
    "oven.csv": ovenOf(source, (_, node) => 100 * partOf(node)),
  };
  for (const algorithm of [CLOSEST, PROJECTION]) {
    const { eps, celsius, summary } = await run(files, STRESS, TEMPERATURES, algorithm);
    assert.equal([eps(1), celsius(8), summary.warnings], [[1], 100, []]);
  }
});

test("bodies in one place are warned of, and kept apart by part pairs in every field, at mid-side nodes too", async () => {
  const body = (part, count, options) => box([0, 0, 0], [4, 4, 4], count, { part, firstId: 1000 * part, ...options });
  const source = joined(body(1, 2), body(2, 3));
  const target = withMidsideNodes(box([1, 1, 1], [4.5, 3, 3], 1, { part: 2, shape: "tetrahedron" }));
  const partOf = (id) => Math.floor(id / 1000);
  const files = {
    "source.k": withField(source, (_, id) => partOf(id)),
    "target.k": deckOf(target, 16),
    "oven.csv": ovenOf(source, (_, node) => 100 * partOf(node)),
  };
  assertWarns((await run(files, STRESS)).summary, /target part 2 draws on 1 part .* PartPair#1 = 2 2/);
  for (const algorithm of [CLOSEST, PROJECTION]) {
    for (const key of ["PartPair#1 = 2 2", "PairParts = SAME_ID", "PairParts = BEST"]) {
      const { eps, celsius } = await run(files, STRESS, TEMPERATURES, algorithm, key);
      assert.equal(
        [new Set([...target.solids.keys()].flatMap(eps)), new Set([...target.nodes.keys()].map(celsius))],
        [new Set([2]), new Set([200])],
      );
    }
  }
});

test("points without known places: the source's mean stands for all, and the target's all get the centre's values", async () => {
  const mesh = withMidsideNodes(box([0, 0, 0], [4, 4, 4], 1, { shape: "tetrahedron" }));
  const deck = [deckOf(mesh, 16), solidStressLines(mesh, (_, id, point) => scalars(id + point), 4)];
  for (const algorithm of [CLOSEST, PROJECTION]) {
    const { eps, summary } = await run({ "source.k": deck, "target.k": deckOf(mesh, 16) }, STRESS, algorithm);
    assertClose(eps(2), Array(4).fill(3.5));
    assertWarns(summary, /^6 source elements .* their mean stands for all/);
    assertWarns(summary, /^6 target elements .* all get the values at the centre/);
    assert.equal((await run({ "source.k": deck }, STRESS, algorithm)).eps(2), [2, 3, 4, 5]);
  }
});

test("a target's points come from its section, else its record, else NINT", async () => {
  const mesh = joined(cubeAt([2, 2, 2], 1), cubeAt([2, 2, 3], 1, { shape: "tetrahedron", firstId: 11 }));
  const counts = async (target, ...lines) => {
    const { eps, summary } = await run({ "source.k": graded, "target.k": target }, STRESS, lines);
    return [eps(1).length, eps(11).length, summary.warnings.filter((text) => text.includes("NINT")).length];
  };
  assert.equal(await counts(solidMeshLines(mesh), "NINT = 8"), [8, 1, 0]);
  assert.equal(
    await counts(
      withField(mesh, () => 0),
      "NINT = 8",
    ),
    [1, 1, 1],
  );
  assert.equal(await counts(deckOf(mesh, 1), "NINT = 8", "OverrideSection = YES"), [8, 1, 0]);
  await assertRefused(counts(solidMeshLines(mesh)), /element 1 \(part 1\) .* Set NINT/);
});

test("flat and inverted solids are warned of; a flat one gives nothing, and a mirrored source works in silence", async () => {
  const sound = box([0, 0, 0], [4, 4, 4]);
  const source = joined(
    box([0, 0, 2], [4, 4, 2]),
    box([0, 0, 0], [4, 4, 4], 1, { firstId: 11 }),
    box([8, 0, 0], [4, 4, 4], 1, { firstId: 21 }),
  );
  const target = deckOf(joined(cubeAt([2, 2, 2], 1), cubeAt([6, 2, 2], 1, { firstId: 11 })));
  const { eps, summary } = await run({ "source.k": withField(source, (_, id) => id), "target.k": target }, STRESS);
  assert.equal([eps(1), eps(11)], [[11], [21]]);
  assertWarns(summary, /^1 source element \(1\): without volume.* left out/);
  assertWarns(summary, /^1 source element \(21\): inside out/);
  const mirrored = await run(
    { "source.k": withField(sound, ([x]) => x, 8), "target.k": deckOf(cubeAt([-1.5, 2, 2], 1)) },
    STRESS,
    PROJECTION,
    "MirrorSRC = X",
  );
  assertClose(mirrored.eps(1), [1.5]);
  assert.not.match(mirrored.summary.warnings.join(), /inside out/);
  await assertRefused(
    run({ "source.k": solidMeshLines(box([0, 0, 2], [4, 4, 2])), "target.k": target }, "&EPS = 1"),
    /none of its solids has a volume/,
  );
});

test.run();
