// One slab in every mode, with moves, units, temperatures, hardening, equations and directions at once.
import * as assert from "uvu/assert";
import { curveLines, heldDegree, JMAK_LINE } from "../support/decks.js";
import { assertRefused, map } from "../support/jobs.js";
import { assertClose, range } from "../support/numbers.js";
import {
  cornersOf,
  curvesOf,
  meshWithThickness,
  normalOf,
  pointsOf,
  sheet,
  stressOf,
  targetOf,
} from "../support/sheets.js";
import {
  block,
  parseSolids,
  pointsOfSolid,
  solidMeshLines,
  solidSectionLines,
  solidStressLines,
} from "../support/solids.js";
import { suite } from "../support/suite.js";

const test = suite("all modes together");

const MOVES = [
  "SourceUnits = kg-m-s",
  "TargetUnits = t-mm-s",
  "MirrorSRC = X",
  "RotateSRC = 90;X",
  "MoveSRC = 100 0 0",
];
/** From the target's frame to the source's. */
const unmoved = ([x, y, z]) => [(100 - x) / 1000, z / 1000, -y / 1000];
const xOf = ([u]) => 100 - 1000 * u;
const TENSOR = [100, 50, 0, 30, 0, 0];
const UNTURNED = [100, 0, 50, 0, 0, 30];
const DIRECTION = [0.6, 0.8, 0];
const UNTURNED_DIRECTION = [-0.6, 0, -0.8];
const epsAt = (x) => 0.1 + x / 1000;
const celsiusAt = (x) => 160 + x / 4;
const valuesAt = (place) => [
  ...UNTURNED.map((value) => value * 1e6),
  epsAt(xOf(place)),
  ...UNTURNED,
  ...UNTURNED_DIRECTION,
];
const ovenOf = ({ nodes }) => curveLines([...nodes.keys()], [0, 600], (node) => celsiusAt(xOf(nodes.get(node))));

const shells = sheet({
  along: 20,
  across: 10,
  jitter: 0.2,
  reversed: 0.3,
  place: (s, t) => unmoved([40 * s, 20 * t, 0]),
});
const solids = block({ cells: [20, 10, 3], place: (i, j, k) => unmoved([2 * i, 2 * j, (2 * k) / 3 - 1]) });
const HEADINGS = ["NODE,X,Y,Z,SIG_XX,SIG_YY,SIG_ZZ,SIG_XY,SIG_YZ,SIG_ZX,EPS", range(9).map((k) => `HISV#${k + 1}`)];
const SOURCES = {
  SHELL: {
    "source.k": [meshWithThickness(shells, () => 0.002), stressOf(shells, valuesAt)],
    "oven.csv": ovenOf(shells),
  },
  SOLID: { "source.k": [solidMeshLines(solids), solidStressLines(solids, valuesAt, 8)], "oven.csv": ovenOf(solids) },
  POINTS: {
    "source.k": [HEADINGS.join(), Array.from(solids.nodes, ([id, xyz]) => [id, xyz, valuesAt(xyz)].join())],
    "oven.csv": ovenOf(solids),
  },
};

const panel = sheet({
  along: 5,
  across: 3,
  jitter: 0.2,
  reversed: 0.3,
  seed: 2,
  place: (s, t) => [5 + 30 * s, 4 + 12 * t, 0],
});
const body = block({ cells: [5, 3, 2], place: (i, j, k) => [5 + 6 * i, 4 + 4 * j, k - 1] });
const TARGETS = {
  SHELL: {
    mesh: panel,
    deck: targetOf(panel, { formulation: 16, thickness: 2 }),
    pointsOf: (result) => pointsOf(result, panel),
  },
  SOLID: {
    mesh: body,
    deck: [solidMeshLines(body), solidSectionLines({ formulation: 2 })],
    pointsOf: ({ text }) =>
      [...parseSolids(text).stress].flatMap(([id, { points }]) =>
        points.map((point, k) => ({ ...point, xyz: pointsOfSolid(body, id, 8)[k] })),
      ),
  },
};

const MODES = ["SHELL", "SOLID", "POINTS"].flatMap((source) => ["SHELL", "SOLID"].map((target) => [source, target]));
const run = ([source, target], ...lines) =>
  map(
    { ...SOURCES[source], "target.k": TARGETS[target].deck },
    `ENVYO = ${source}-${target}`,
    "MapStress = YES",
    lines,
  );
const assertParallel = (a, b) => assertClose(Math.abs(dot(a, b)), 1, 1e-7);
const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);

for (const mode of MODES) {
  test(`${mode.join("-")} moves, converts, bakes and computes`, async () => {
    const keys = [
      ["TemperatureFile = oven.csv", "MapTemperature = YES", JMAK_LINE, "Y_POS = &HISV#10"],
      ["HISV_Tensor#1 = 1", "HISV_Vector#1 = 7", "&HISV#11 = 2 * &HISV#10 + &EPS"],
      ["MinCoverage = 100", "MaxDistance = 2", "ReportFile = report.html", "VtuFile = result.vtu"],
    ];
    const { mesh, pointsOf } = TARGETS[mode[1]];
    for (const algorithm of ["ClosestPoint", mode[0] === "POINTS" ? "MLS" : "Projection"]) {
      const result = await run(
        mode,
        MOVES,
        keys,
        `ALGORITHM = ${algorithm}`,
        algorithm === "MLS" ? "Neighbours = 16" : [],
      );
      // How far off, along x, the place may be that a value comes from.
      const reach = algorithm === "ClosestPoint" ? 1.6 : 1e-3;
      const points = pointsOf(result);
      assert.is(points.length, mode[1] === "SHELL" ? 180 : 240);
      for (const { tensor, eps, histories, xyz } of points) {
        assertClose([...tensor, ...histories.slice(0, 6)], [...TENSOR, ...TENSOR], 1e-5);
        assertParallel(histories.slice(6, 9), DIRECTION);
        assertClose(eps, epsAt(xyz[0]), reach / 1000);
        assertClose(histories[9], heldDegree(celsiusAt(xyz[0]), 600), 1e-4 + reach / 400);
        assertClose(histories[10], 2 * histories[9] + eps, 1e-8);
      }
      const curves = curvesOf(result);
      for (const [id, [x]] of mesh.nodes) assertClose(curves.get(id)[0][1], celsiusAt(x), reach / 640);
    }
  });

  test(`${mode.join("-")} keeps to its guards`, async () => {
    await assertRefused(run(mode, MOVES, "MoveSRC = 20 0 0", "MinCoverage = 90"), /MinCoverage/);
    await assertRefused(run(mode, MOVES, "MoveSRC = 0 0 5", "REPEAT = YES", "MaxDistance = 2"), /MaxDistance/);
  });
}

test("a shell's tensors in its own frames reach solids in the global frame", async () => {
  const unit = (a) => a.map((value) => value / Math.hypot(...a));
  const cross = (a, b) => range(3).map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
  // It lies in the source's plane of x and z.
  const between = (a, b) => 100 * a[0] * b[0] + 50 * a[2] * b[2] + 30 * (a[0] * b[2] + a[2] * b[0]);
  const inFrames = (_, __, id) => {
    const corners = cornersOf(shells, id);
    const normal = unit(normalOf(corners));
    const edge = unit(corners[1].map((value, axis) => value - corners[0][axis]));
    const from = (first) => {
      const second = cross(normal, first);
      return [between(first, first), between(second, second), 0, between(first, second), 0, 0];
    };
    const angle = [edge, cross(normal, edge)].map((axis) => dot(axis, UNTURNED_DIRECTION));
    return [0, 0, 0, 0, 0, 0, 0, ...from(edge), ...from(UNTURNED_DIRECTION), ...angle];
  };
  const files = {
    "source.k": [meshWithThickness(shells, () => 0.002), stressOf(shells, inFrames)],
    "target.k": TARGETS.SOLID.deck,
  };
  const keys = [
    "HISV_Tensor#1 = 1;ELEMENT",
    "HISV_Tensor#2 = 7;MATERIAL",
    "HISV_Angle#1 = 13;SIN",
    "MapMainDir = YES",
    "OrientationFile = HISV",
  ];
  for (const algorithm of ["ClosestPoint", "Projection"]) {
    const result = await map(files, "ENVYO = SHELL-SOLID", "MapStress = YES", MOVES, keys, `ALGORITHM = ${algorithm}`);
    for (const { histories } of TARGETS.SOLID.pointsOf(result))
      assertClose(histories.slice(0, 12), [...TENSOR, ...TENSOR], 1e-5);
    for (const { axes } of parseSolids(result.text).solids.values()) assertParallel(axes.slice(0, 3), DIRECTION);
  }
});

test.run();
