// Small jobs with random combinations of modes and keys. All their fields are constant, so the right result is known.
import { curveLines, grid, heldDegree, JMAK_LINE, meshLines, sectionLines, strainLines, stressLines } from "./decks.js";
import { range, seeded } from "./numbers.js";
import {
  block,
  solidMeshLines,
  solidSectionLines,
  solidStrainLines,
  solidStressLines,
  withMidsideNodes,
} from "./solids.js";

/** In the target's frame and units. It has no part along the sheets' normal z. */
export const TENSOR = [120, -40, 0, 30, 0, 0];
export const PLASTIC_STRAIN = 0.125;
export const SCALAR = 7;
export const THICKNESS = 1.5;
/** Of the material direction, from x. */
export const DEGREES = 30;
export const DEGREE_OF_HARDENING = heldDegree(185, 1200);

/** Each takes a place in the target's frame to where the source must have it. All are orthogonal maps of the plane. */
const MOVES = [
  { keys: [], back: ([x, y]) => [x, y] },
  { keys: ["RotateSRC = 90;Z"], back: ([x, y]) => [y, -x] },
  { keys: ["MirrorSRC = X"], back: ([x, y]) => [-x, y] },
  { keys: ["MirrorSRC = Y", "RotateSRC = 90;Z"], back: ([x, y]) => [y, x] },
];

function tensorBack(back, factor) {
  const [[a, c], [b, d]] = [back([1, 0]), back([0, 1])];
  const [xx, yy, , xy] = TENSOR.map((value) => value * factor);
  return [
    a * a * xx + b * b * yy + 2 * a * b * xy,
    c * c * xx + d * d * yy + 2 * c * d * xy,
    0,
    a * c * xx + b * d * yy + (a * d + b * c) * xy,
    0,
    0,
  ];
}

/** The cosine and sine of a direction in the plane, from a flat shell's edge N1 N2 about its normal. */
export function angleIn([first, second, third], [x, y]) {
  const [ex, ey, fx, fy] = [second[0] - first[0], second[1] - first[1], third[0] - first[0], third[1] - first[1]];
  const length = Math.hypot(ex, ey);
  return [(x * ex + y * ey) / length, (Math.sign(ex * fy - ey * fx) * (ex * y - ey * x)) / length];
}

/** A body of 40 x 30 mm in two parts side by side, as a sheet at z = 0 or as solids around it. */
function bodyOf(family, { random, pick }, place, firstId, width = 40) {
  const [along, across] = [2 * pick(2, 3, 4), pick(3, 4, 5)];
  const shift = (at, count) => (at > 0 && at < count && 2 * at !== count ? 0.3 * (random() - 0.5) : 0);
  const inPlane = (i, j) => [((i + shift(i, along)) * width) / along, ((j + shift(j, across)) * 30) / across];
  const spots = range(along + 1).map((i) => range(across + 1).map((j) => inPlane(i, j)));
  if (family === "SOLID") {
    const [shape, layers] = [pick("hexahedron", "wedge", "pyramid", "tetrahedron"), pick(1, 2)];
    const made = block({
      cells: [along, across, layers],
      shape,
      firstId,
      place: (i, j, k) => place([...spots[i][j], THICKNESS * (k / layers - 0.5)]),
    });
    for (const [id, solid] of made.solids) solid.part = id - firstId < made.solids.size / 2 ? 1 : 2;
    const mesh = shape === "tetrahedron" && random() < 0.3 ? withMidsideNodes(made) : made;
    const points = shape === "hexahedron" ? pick(1, 8) : 1;
    const sections = [1, 2].map((part) => solidSectionLines({ part, formulation: points === 8 ? 2 : 1 }));
    return { mesh, points, lines: [solidMeshLines(mesh), sections] };
  }
  const { nodes, shells: quads } = grid({ along, across, firstId, place: (i, j) => place([...spots[i][j], 0]) });
  const [flipped, hasTriangles] = [random() < 0.3, random() < 0.4];
  const cells = [...quads].flatMap(([id, { nodes: given }]) => {
    const start = pick(0, 1, 2, 3);
    const [a, b, c, d] = range(4).map((k) => given[(start + (flipped ? 4 - k : k)) % 4]);
    const part = id - firstId < quads.size / 2 ? 1 : 2;
    return (
      hasTriangles && random() < 0.4
        ? [
            [a, b, c, c],
            [a, c, d, d],
          ]
        : [[a, b, c, d]]
    ).map((corners) => ({ part, nodes: corners }));
  });
  const mesh = { nodes, shells: new Map(cells.map((cell, index) => [firstId + index, cell])) };
  return { mesh, lines: meshLines(mesh) };
}

/** The seed and the index settle the job. `expected` tells which fields the result must have. */
export function combinedJob(seed, index) {
  const random = seeded(Math.floor(2 ** 32 * seeded(seed)()) + Math.floor(2 ** 32 * seeded(index)()));
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const maybe = (chance, ...keys) => (random() < chance ? keys : []);
  const [from, to] = pick(
    "SHELL-SHELL",
    "SHELL-SHELL",
    "SHELL-SHELL",
    "SOLID-SOLID",
    "SOLID-SOLID",
    "SHELL-SOLID",
    "SOLID-SHELL",
    "POINTS-SHELL",
    "POINTS-SOLID",
  ).split("-");
  const [isAlike, isCloud, areShells] = [from === to, from === "POINTS", from === "SHELL" && to === "SHELL"];
  const algorithm = isCloud
    ? pick("ClosestPoint", "Shepard", "MLS")
    : pick("ClosestPoint", "Projection", ...(isAlike ? ["Average"] : []));
  const { keys: moves, back } = pick(...MOVES);
  // The source is in metres and pascals, or in the target's units.
  const [length, stress] = pick([1, 1], [1, 1], [1e-3, 1e6]);
  const inSource = ([x, y, z]) => [...back([x, y]), z].map((value) => value * length);
  const source = bodyOf(from === "POINTS" ? to : from, { random, pick }, inSource, 1);
  const isBeyond = random() < 0.2;
  const target = bodyOf(to, { random, pick }, (xyz) => xyz, 1001, isBeyond ? 80 : 40);

  const direction = back([Math.cos((DEGREES * Math.PI) / 180), Math.sin((DEGREES * Math.PI) / 180)]);
  const expected = {
    isBeyond,
    hasTensor: random() < 0.5,
    hasVector: random() < 0.5,
    hasAngle: areShells && random() < 0.5,
    hasStrain: !isCloud && random() < 0.5,
    hardens: !isCloud && random() < 0.3,
    thickness: areShells && random() < 0.5 ? pick(1, 0.8) : 0,
  };
  expected.hasDirection = (expected.hasVector || expected.hasAngle) && random() < 0.5;
  const angleOf = (id) =>
    from === "SHELL"
      ? angleIn(
          source.mesh.shells.get(id).nodes.map((node) => source.mesh.nodes.get(node)),
          direction,
        )
      : [1, 0];
  const valuesOf = (id) => [
    ...tensorBack(back, stress),
    PLASTIC_STRAIN,
    SCALAR,
    ...tensorBack(back, 1),
    ...direction,
    0,
    ...angleOf(id),
    0,
  ];
  const sections = (thickness) => {
    const own = { formulation: pick(2, 16), layers: pick(2, 3, 5), thickness };
    return [1, 2].map((part) => sectionLines({ part, ...own }));
  };
  const files = { "target.k": [pick("*KEYWORD", "$"), target.lines, to === "SHELL" ? sections(1) : [], "*END"] };
  if (isCloud) {
    const names = [
      "SIG_XX",
      "SIG_YY",
      "SIG_ZZ",
      "SIG_XY",
      "SIG_YZ",
      "SIG_ZX",
      "EPS",
      ...range(13).map((k) => `HISV#${k + 1}`),
    ];
    files["source.k"] = [
      ["X,Y,Z", ...names].join(),
      Array.from(source.mesh.nodes.values(), (xyz) => [...xyz, ...valuesOf(0)].join()),
    ];
  } else if (from === "SOLID") {
    const states = [
      solidStressLines(source.mesh, (_, id) => valuesOf(id), source.points),
      solidStrainLines(source.mesh, () => tensorBack(back, 1e-4).map((value) => value.toFixed(6))),
    ];
    files["source.k"] = [source.lines, states];
  } else {
    const [ids, positions] = [
      [...source.mesh.shells.keys()],
      pick([0], [-1, 1], [-1, 0, 1], [-0.8, -0.4, 0, 0.4, 0.8]),
    ];
    const states = [
      stressLines(ids, positions, valuesOf, pick(1, 1, 4)),
      strainLines(ids, [-1, 1], () => tensorBack(back, 1e-4)),
    ];
    files["source.k"] = [source.lines, sections(THICKNESS * length), states];
  }
  files["oven.csv"] = curveLines([...source.mesh.nodes.keys()], [0, 1200], () => 185);

  const keys = [
    [
      "SourceFile = source.k",
      "TargetFile = target.k",
      `ENVYO = ${from}-${to}`,
      `ALGORITHM = ${algorithm}`,
      "MapStress = YES",
      moves,
    ],
    length === 1 ? [] : ["SourceUnits = kg-m-s", "TargetUnits = t-mm-s"],
    expected.hasStrain ? "MapStrain = YES" : [],
    expected.thickness ? ["MapThickness = YES", `ScaleThickness = ${expected.thickness}`] : [],
    expected.hasTensor ? "HISV_Tensor#1 = 2" : [],
    expected.hasVector ? "HISV_Vector#1 = 8" : [],
    expected.hasAngle ? "HISV_Angle#1 = 11;SIN" : [],
    expected.hasDirection ? ["MapMainDir = YES", "OrientationFile = HISV"] : [],
    expected.hardens
      ? ["TemperatureFile = oven.csv", JMAK_LINE, "Y_POS = &HISV#13", maybe(0.5, "MapTemperature = YES")]
      : [],
    areShells
      ? [maybe(0.5, `ThroughThickness = ${pick("NEAREST", "CONSERVE")}`), maybe(isBeyond ? 0 : 0.15, "Morph = YES")]
      : [],
    areShells
      ? maybe(
          0.2,
          "OverrideSection = YES",
          `NTHICK = ${pick(3, 4)}`,
          `NPLANE = ${pick(1, 4)}`,
          `IntegrationRule = ${pick("LOBATTO", "EVEN")}`,
        )
      : [],
    algorithm === "Average" ? [maybe(0.5, "HISV_Max = 1"), maybe(0.3, "AverageSamples = 2")] : [],
    algorithm === "Average" && expected.thickness && !isBeyond ? maybe(0.5, "ConserveMass = YES") : [],
    from === "SHELL" && to === "SOLID" ? maybe(0.5, "LayersFrom = SOURCE") : [],
    isCloud ? [] : maybe(0.3, ...pick(["PairParts = SAME_ID"], ["PairParts = BEST"], ["PartPair#1 = 1 1"])),
    isAlike ? maybe(0.3, "RoundTrip = YES") : [],
    [
      maybe(0.2, "HISV_Discrete = 13"),
      maybe(0.3, "&HISV#14 = 2 * &EPS + 0 * &ELELENGTH"),
      maybe(0.2, "MAX_NUM_HISV = 16"),
    ],
    [maybe(0.04, "ReportFile = report.html"), maybe(0.2, "VtuFile = result.vtu"), maybe(0.2, "REPEAT = YES")],
  ].flat(3);
  // WHOLE_DECK refuses the axes of solids.
  const isWhole = random() < 0.2 && !(to === "SOLID" && expected.hasDirection);
  files["job.in"] = [
    keys,
    isWhole ? ["OUTPUT_OPTION = WHOLE_DECK", "MappingResult = whole"] : "MappingResult = result.k",
  ];
  const texts = Object.entries(files).map(([name, lines]) => [name, `${lines.flat(9).join("\n")}\n`]);
  return {
    files: Object.fromEntries(texts),
    family: to === "SOLID" ? "solids" : "shells",
    result: isWhole ? "whole/target.k" : "result.k",
    expected,
  };
}
