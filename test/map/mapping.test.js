import * as assert from "uvu/assert";
import { rotateTensors } from "../../src/kernels/tensors.ts";
import { rotation } from "../../src/model/affine.ts";
import { columns, GAUSS_3, grid, meshLines, sectionLines, strainLines, stressLines } from "../support/decks.js";
import { assertRefused, assertWarns, map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { parseDynain } from "../support/plain-dynain.js";
import { turnTensor, turnVector, vonMises } from "../support/plain-mapper.js";
import { suite } from "../support/suite.js";

const test = suite("mapping");
const STRESS = "MapStress = YES";
const bending = (_id, t) => [100 * t, 0, 0, 0, 0, 0, 0.1 + 0.05 * t, t];
const tagged = (id, _t, point) => [0, 0, 0, 0, 0, 0, 0, id, point];
const withStress = (mesh, valuesAt, positions = [-1, 1], planePoints = 1) => [
  ...meshLines(mesh),
  ...stressLines(mesh.shells.keys(), positions, valuesAt, planePoints),
];
const target = (options, section) => [...meshLines(grid({ firstId: 101, ...options })), ...sectionLines(section)];
const column = ({ stress }, id, pick) => stress.get(id).points.map(pick);

test("any rotation equals the textbook formula and keeps von Mises", () => {
  const random = seeded(1);
  for (const count of [1, 2, 3, 2049, ...range(40).map(() => 5)]) {
    const [axis, degrees] = [range(3).map(() => random() - 0.5), 720 * random() - 360];
    const tensors = Float64Array.from({ length: 6 * count }, () => 1000 * (random() - 0.5));
    const turned = new Float64Array(tensors.length);
    rotateTensors(tensors, rotation(axis, degrees).linear, turned);
    for (let at = 0; at < tensors.length; at += 6) {
      const [before, after] = [tensors, turned].map((values) => values.subarray(at, at + 6));
      assertClose(
        after,
        turnTensor(before, (vector) => turnVector(vector, axis, (degrees * Math.PI) / 180)),
        1e-11,
      );
      assertClose(vonMises(after), vonMises(before), 1e-13);
    }
  }
});

test("in any pose, a bending stress keeps its physical side and its plane", async () => {
  const random = seeded(6);
  for (const run of range(24)) {
    const [axis, degrees, tilt] = [range(3).map(() => random() - 0.5), 360 * random(), 0.6 * (random() - 0.5)];
    const flipped = run % 2 === 1;
    const turn = (vector) => turnVector(turnVector(vector, [0, 1, 0], tilt), axis, (degrees * Math.PI) / 180);
    const place = (i, j) => turn([10 * i, 10 * j, 0]).map((value, k) => value + [5, -7, 9][k]);
    const files = {
      "source.k": [...withStress(grid(), bending), ...strainLines([1], [-1, 1], (_, t) => [t, 0, 0, 0, 0, 0])],
      "target.k": target({ flipped, place }),
    };
    const result = await map(
      files,
      STRESS,
      "MapStrain = YES",
      `RotateSRC = ${degrees};${axis.join(" ")}`,
      "MoveSRC = 5 -7 9",
    );
    result.stress.get(101).points.forEach(({ t, tensor, eps, histories }, layer) => {
      const height = flipped ? -t : t;
      assertClose(
        [t, tensor, eps, histories],
        [GAUSS_3[layer], turnTensor([100 * height, 0, 0, 0, 0, 0], turn), 0.1 + 0.05 * height, [height]],
        1e-7,
      );
      assertClose(result.strain.get(101).points[layer].tensor, turnTensor([height, 0, 0, 0, 0, 0], turn), 1e-8);
    });
  }
});

test("moves apply in file order, and scaling leaves stresses alone", async () => {
  const files = {
    "source.k": [...withStress(grid(), bending), ...sectionLines({ thickness: 1.5 })],
    "target.k": target({ place: (i, j) => [-20 * j, 2 + 20 * i, 0] }),
  };
  const result = await map(
    files,
    STRESS,
    "MapThickness = YES",
    "MoveSRC = 1 0 0",
    "RotateSRC = 90;Z",
    "ScaleSRC = 2",
    "TransformedMeshFile = moved.k",
  );
  assert.equal(result.summary.transform, [
    [0, -2, 0, 0],
    [2, 0, 0, 2],
    [0, 0, 2, 0],
    [0, 0, 0, 1],
  ]);
  assert.is(result.summary.maxDistance, 0);
  assert.equal(parseDynain(result.read("moved.k")).nodes.get(4), [-20, 22, 0]);
  assertClose(
    column(result, 101, ({ tensor }) => tensor),
    GAUSS_3.map((t) => [0, 100 * t, 0, 0, 0, 0]),
  );
  assert.equal(result.shells.get(101).thickness, [3, 3, 3, 3]);
  assertWarns(
    (await map(files, STRESS, "REPEAT = YES", "TRANSFORMATION = NO", "MoveSRC = 1 0 0")).summary,
    /MoveSRC is not applied/,
  );
});

test("without a target, the moved source is the result", async () => {
  const result = await map({ "source.k": withStress(grid(), bending) }, "RotateSRC = 90;Z", STRESS);
  assert.equal(
    [result.nodes.get(3), result.stress.get(1).points[1].tensor],
    [
      [0, 10, 0],
      [0, 100, 0, 0, 0, 0],
    ],
  );
});

test("values are linear between source layers in any order, and held beyond them", async () => {
  const source = withStress(grid(), (_, t) => [0, 0, 0, 0, 0, 0, t * t], [0, -0.5, 0.8]);
  const result = await map(
    { "source.k": source, "target.k": meshLines(grid()) },
    STRESS,
    "ThicknessPositions = -1 -0.25 0.4 0.8 1",
  );
  assertClose(
    column(result, 1, ({ eps }) => eps),
    [0.25, 0.125, 0.32, 0.64, 0.64],
  );
});

test("each of four in-plane points takes the nearest of the source's four", async () => {
  const result = await map(
    {
      "source.k": withStress(grid(), tagged, [0], 4),
      "target.k": target({ flipped: true }, { formulation: 16, layers: 1 }),
    },
    STRESS,
  );
  assert.equal(
    column(result, 101, ({ histories }) => histories[1]),
    [3, 2, 1, 0],
  );
});

test("ties go to the lowest id, whatever the file order", async () => {
  const { nodes, shells } = grid({ along: 2 });
  const source = withStress(
    {
      nodes,
      shells: new Map([
        [9, shells.get(1)],
        [4, shells.get(2)],
      ]),
    },
    tagged,
  );
  const result = await map(
    { "source.k": source, "target.k": target({ place: (i, j) => [20 * i, 10 * j, 0] }) },
    STRESS,
  );
  assert.is(result.stress.get(101).points[0].histories[0], 4);
});

test("beyond the radius, elements keep their own values and are listed", async () => {
  const own = stressLines([103], [0.3], () => [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  const files = {
    "source.k": withStress(grid(), tagged),
    "target.k": [...target({ along: 4, place: (i, j) => [12 * i, 10 * j, 0] }), ...own],
  };
  const result = await map(files, STRESS, "HISV_HANDLING = CLEAR");
  assert.equal([...result.stress.keys()], [101, 103]);
  assert.equal(result.stress.get(103), parseDynain(own.join("\n")).stress.get(103));
  assert.equal([result.summary.targetPoints, result.summary.mappedPoints, result.summary.maxDistance], [4, 1, 1]);
  assertWarns(result.summary, /3 of 4 target points are unmapped/);
  assert.match(
    result.read("result.k.mapout"),
    `*SET_SHELL_LIST_TITLE\nunmapped by meshferry\n         1\n${columns(10, 102, 103, 104)}\n`,
  );
  // The centres lie 1, 13, 25 and 37 away.
  const radii = {
    "Search_Radius = TarEleLen": 1,
    "Search_Radius = 13": 2,
    "Scale_SearchRadius = 2.5": 3,
    "REPEAT = YES": 4,
  };
  for (const [line, count] of Object.entries(radii))
    assert.is((await map(files, STRESS, line)).summary.mappedPoints, count, line);
  await assertRefused(map(files, STRESS, "Search_Radius = 0.5"), /no target point .* the nearest pair is 1 apart/);
});

test("an element with some points inside the radius is mapped whole", async () => {
  const result = await map(
    {
      "source.k": withStress(grid(), tagged),
      "target.k": target({ place: (i, j) => [40 * i, 10 * j, 0] }, { formulation: 16 }),
    },
    STRESS,
  );
  assert.is(result.summary.mappedPoints, 4);
  assert.equal(
    column(result, 101, ({ histories }) => histories[0]),
    Array(12).fill(1),
  );
});

test("target points come from the section, else the record, else the keys", async () => {
  const source = withStress(grid(), bending);
  const mesh = meshLines(grid());
  const points = async (deck, ...lines) => {
    const { stress, summary } = await map({ "source.k": source, "target.k": deck }, STRESS, lines);
    const { planePoints, points: all } = stress.get(1);
    return { summary, found: [planePoints, all.filter((_, at) => at % planePoints === 0).map(({ t }) => t)] };
  };
  const record = stressLines([1], [-0.4, 0.7], bending, 4);
  const lobatto = ["*CONTROL_SHELL", "0,0,0,0,16", "0,1"];
  const cases = [
    [[mesh, sectionLines({ layers: 0 }), record], [], [1, [-0.5773502692, 0.5773502692]]],
    [[mesh, sectionLines({ formulation: 0, layers: 5 }), lobatto], [], [4, [-1, -0.6546536707, 0, 0.6546536707, 1]]],
    [[mesh, sectionLines({ layers: 2 }), lobatto], [], [1, [-0.5773502692, 0.5773502692]]],
    [[mesh, sectionLines({ layers: 4, rule: 1 })], [], [1, [-0.75, -0.25, 0.25, 0.75]]],
    [[mesh, sectionLines({ rule: -5 }), "*INTEGRATION_SHELL", "5,2,0", "0.9,0.5", "-0.2,0.5"], [], [1, [-0.2, 0.9]]],
    [[mesh, "*PART_COMPOSITE", "", "1,16", "1,1.0,0,0,1,2.0,45,0", "1,1.0"], [], [4, [-0.75, 0, 0.75]]],
    [
      [mesh.slice(0, 5), "*ELEMENT_SHELL_COMPOSITE", "1,1,1,3,4,2", "1,3.0,0,,1,1.0,90", sectionLines()],
      [],
      [1, [-0.25, 0.75]],
    ],
    [[mesh.slice(0, 6), "1,1,1,3,4,0", sectionLines({ formulation: 16, layers: 1 })], [], [1, [0]]],
    [[mesh, record], [], [4, [-0.4, 0.7]]],
    [mesh, ["NPLANE = 4", "NTHICK = 4"], [4, [-0.8611363116, -0.3399810436, 0.3399810436, 0.8611363116]]],
    [
      mesh,
      ["NTHICK = 6", "IntegrationRule = Lobatto"],
      [1, [-1, -0.7650553239, -0.2852315165, 0.2852315165, 0.7650553239, 1]],
    ],
    [
      mesh,
      ["NTHICK = 5", "IntegrationRule = AutoForm"],
      [1, [-1, -0.5, 0, 0.5, 1]],
      /AUTOFORM .* evenly spaced .* ThicknessPositions/,
    ],
    [mesh, ["NTHICK = 2", "IntegrationRule = Moldflow"], [1, [-0.5, 0.5]], /MOLDFLOW .* middles/],
    [[mesh, sectionLines({ layers: 1 })], ["NTHICK = 5"], [1, [0]], /not needed/],
  ];
  for (const [deck, lines, expected, warning] of cases) {
    const { found, summary } = await points(deck, ...lines);
    assert.equal(found, expected);
    if (warning) assertWarns(summary, warning);
  }
  await assertRefused(points(mesh), /element 1 \(part 1\) .* Set NPLANE, NTHICK and IntegrationRule/);
});

test("a thick shell is a target, with its top where its upper nodes are", async () => {
  const thick = (nodes) => [
    meshLines(grid({ place: (i, j) => [10 * i, 10 * j, -1] })).slice(0, 5),
    meshLines(grid({ firstId: 5, place: (i, j) => [10 * i, 10 * j, 1] })).slice(1, 5),
    ["*ELEMENT_TSHELL", `7,1,${nodes}`, "*PART", "", "1,1", "*SECTION_TSHELL", "1,1,0,2"],
  ];
  const source = [...withStress(grid(), bending), ...strainLines([1], [-1, 1], (_, t) => [t, 0, 0, 0, 0, 0])];
  for (const [nodes, side] of [
    ["1,3,4,2,5,7,8,6", 1],
    ["5,6,8,7,1,2,4,3", -1],
  ]) {
    const result = await map({ "source.k": source, "target.k": thick(nodes) }, STRESS, "MapStrain = YES");
    assert.match(result.text, `*INITIAL_STRESS_TSHELL\n${columns(10, 7, 1, 3, 1, 1)}\n`);
    assertClose(
      column(result, 7, ({ tensor }) => tensor[0]),
      GAUSS_3.map((t) => 100 * side * t),
    );
    assertClose(
      result.strain.get(7).points.map(({ tensor }) => tensor[0]),
      [side * GAUSS_3[0], side * GAUSS_3[2]],
      1e-8,
    );
  }
});

test("parts and sets select on both sides", async () => {
  const sheets = [1, 2].map((part) => grid({ part, firstId: 10 * part, place: (i, j) => [10 * i, 10 * j, part] }));
  const files = {
    "source.k": [sheets.map((sheet) => withStress(sheet, tagged)), "*SET_PART_LIST_GENERATE", "5", "2,99999999"],
    "target.k": [target(), meshLines(grid({ part: 3, firstId: 201 }))],
    "sets.k": ["*SET_PART_LIST_TITLE", "outer", "6", "1"],
  };
  for (const [line, donor] of [
    ["SourcePID#1 = 1", 10],
    ["SourcePID#1 = 2", 20],
    ["SourcePSETID#1 = 5", 20],
  ]) {
    const result = await map(files, STRESS, line, "Add_TARPartSetFile = sets.k", "TargetPSETID#1 = 6");
    assert.equal(
      [[...result.shells.keys()], result.nodes.size, result.stress.get(101).points[0].histories[0]],
      [[101], 4, donor],
    );
  }
  await assertRefused(map(files, STRESS, "SourcePID#1 = 3"), /job.in:2: part 3 does not exist .* Choose among 1, 2/);
  const within = await map({ "source.k": files["source.k"] }, STRESS, "SourcePID#1 = 1", "TargetPID#1 = 2");
  assert.equal([[...within.stress.keys()], within.stress.get(20).points[0].histories[0]], [[20], 10]);
});

test("thickness comes from the nearest node, and two parts are not averaged", async () => {
  const nodes = meshLines(grid({ along: 3 })).slice(0, 9);
  const source = [
    nodes,
    "*ELEMENT_SHELL_THICKNESS",
    "1,1,1,3,4,2",
    "1,1.2,1.2,1",
    "2,1,3,5,6,4",
    "1.4,1.5,1.5,1.4",
    "3,2,5,7,8,6",
    "0,0,0,0",
    sectionLines({ part: 2, thickness: 5 }),
  ];
  const { shells } = await map(
    { "source.k": source, "target.k": target({ along: 3, place: (i, j) => [10 * i + 1, 10 * j, 0] }) },
    "MapThickness = YES",
  );
  assertClose(
    [101, 102, 103].map((id) => shells.get(id).thickness),
    [
      [1, 1.3, 1.3, 1],
      [1.3, 1.5, 1.5, 1.3],
      [5, 5, 5, 5],
    ],
  );
});

test("a source without stresses leaves the target's, with a warning", async () => {
  const own = withStress(grid(), bending);
  const result = await map({ "source.k": meshLines(grid()), "target.k": [own, sectionLines()] }, STRESS);
  assert.equal([...result.stress], [...parseDynain(own.join("\n")).stress]);
  assertWarns(result.summary, /no initial stress, so the target keeps its own/);
});

test("the output options", async () => {
  const files = {
    "source.k": withStress(grid(), bending),
    "target.k": target({ place: (i, j) => [10 * i, 10 * j, 3 * i] }),
  };
  assert.equal((await map(files, STRESS, "OUTPUT_OPTION = INITIAL_STRESS_ONLY")).text.match(/^\*.*/gm), [
    "*KEYWORD",
    "*INITIAL_STRESS_SHELL",
    "*END",
  ]);
  const unturned = await map(files, STRESS, "RotateToTargetPlane = NO", "LargeFormat = NO");
  assert.match(unturned.text, `${columns(10, 101, 1, 3, 1, 0, 0, 0, 0)}\n-.77459667-77.459667 0.000E+00`);
});

test("values that overflow are an input error, not a NaN in the result", async () => {
  const source = [meshLines(grid()), "*INITIAL_STRESS_SHELL", "1,1,2", "-1,-1.7e308", "1,1.7e308"];
  await assertRefused(
    map({ "source.k": source, "target.k": target() }, STRESS),
    /stress value of element 101 is too large/,
  );
});

test.run();
