// The example of `meshferry init`: a synthetic curved panel, 200 mm long and 120 mm wide along its arc.
import { gaussPositions } from "../../model/thickness-rules.ts";

const LENGTH = 200;
const ARC = 120;
const RADIUS = 100;
/** In degrees from the panel's length, along which each element has its first edge. */
const ROLLING_ANGLE = 30;

/** A place on the panel: along it and across it, each from 0 to 1. */
type Spot = readonly [number, number];

interface Grid {
  readonly firstId: number;
  readonly along: number;
  readonly across: number;
}

const FORMING: Grid = { firstId: 1, along: 25, across: 15 };
const CRASH: Grid = { firstId: 1001, along: 18, across: 11 };

const COMMAND_FILE = `$ A synthetic example: a formed and baked panel goes to a crash mesh.
$ Run it with:  meshferry map mapping.in
ENVYO = THESEUS-SHELL

$ Paths start at this file's folder.
SourceFile      = forming.dynain
TemperatureFile = oven.csv
TargetFile      = crash.k
MappingResult   = result.dynain

$ The forming model lies 500 mm below the car's frame.
MoveSRC = 0 0 500

$ Stresses come with plastic strain and history variables.
$ The crash model's section says where its integration points are.
MapStress    = YES
MapStrain    = YES
MapThickness = YES

$ The rolling direction goes from the source's BETA to the target's.
MapMainDir = YES

$ Interpolate on the surface, and keep force and moment
$ on the way from five layers to three.
ALGORITHM        = Projection
ThroughThickness = CONSERVE

$ Hardening of an Al-Mg-Si sheet: an example, not design data.
$                  parts;t0 in s;Q in J/mol;n;Y0;R
JMAK_Parameter#1 = ALL;1.114e-4;59830;2;0;8.314
Y_POS = &HISV#3

$ To check by hand: the first 40 mm are held at 185 C for 1200 s.
$   tau = 1.114e-4 * exp(59830 / (8.314 * 458.15)) = 738.71 s
$   Y   = 1 - exp(-(1200 / 738.71)^2)              = 0.92856
$ That is the third history variable of element 1001 in result.dynain.
`;

const real = (value: number): string =>
  value
    .toExponential(6)
    .toUpperCase()
    .replace(/([+-])(\d)$/, "$10$2")
    .padStart(16);
const integers = (width: number, ...values: number[]): string =>
  values.map((value) => String(value).padStart(width)).join("");
const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const angleOf = ([, across]: Spot): number => ((across - 0.5) * ARC) / RADIUS;

function nodesOf({ firstId, along, across }: Grid): { id: number; spot: Spot }[] {
  return range((along + 1) * (across + 1)).map((node) => ({
    id: firstId + node,
    spot: [Math.floor(node / (across + 1)) / along, (node % (across + 1)) / across],
  }));
}

function shellsOf(grid: Grid): { id: number; corners: { id: number; spot: Spot }[]; centre: Spot }[] {
  const nodes = nodesOf(grid);
  return range(grid.along * grid.across).map((shell) => {
    const first = shell + Math.floor(shell / grid.across);
    const corners = [first, first + grid.across + 1, first + grid.across + 2, first + 1].map((node) => nodes[node]);
    const mean = (axis: number): number => (corners[0].spot[axis] + corners[2].spot[axis]) / 2;
    return { id: grid.firstId + shell, corners, centre: [mean(0), mean(1)] };
  });
}

function nodeCards(grid: Grid, height: number): string[] {
  return nodesOf(grid).map(({ id, spot }) => {
    const xyz = [LENGTH * spot[0], RADIUS * Math.sin(angleOf(spot)), height + RADIUS * (Math.cos(angleOf(spot)) - 1)];
    return integers(8, id) + xyz.map(real).join("");
  });
}

/** Most at the crown, least at the edges. */
const stretchAt = ([along, across]: Spot): number => 0.02 + 0.1 * Math.sin(Math.PI * across) * (1 - 0.5 * along);

/** A plane tensor with these values along the panel and around its arc, in the global frame. */
function tensor(spot: Spot, along: number, around: number): number[] {
  const [y, z] = [Math.cos(angleOf(spot)), -Math.sin(angleOf(spot))];
  return [along, around * y * y, around * z * z, 0, around * y * z, 0];
}

const cards = (values: number[]): string[] =>
  range(Math.ceil(values.length / 5)).map((card) =>
    values
      .slice(5 * card, 5 * card + 5)
      .map(real)
      .join(""),
  );

function formingResult(): string[] {
  const shells = shellsOf(FORMING);
  const layers = gaussPositions(5);
  return [
    "*KEYWORD",
    "$ Synthetic forming result. Units: t, mm, s.",
    "*NODE",
    ...nodeCards(FORMING, 0),
    "*ELEMENT_SHELL_THICKNESS_BETA",
    ...shells.flatMap(({ id, corners }) => [
      integers(8, id, 1, ...corners.map((node) => node.id)),
      corners.map(({ spot }) => real(1.2 * Math.exp(-stretchAt(spot)))).join("") + real(ROLLING_ANGLE),
    ]),
    "*INITIAL_STRESS_SHELL",
    ...shells.flatMap(({ id, centre }) => [
      integers(10, id, 1, 5, 2, 0, 1, 0, 0),
      ...layers.flatMap((position) => {
        const plastic = stretchAt(centre) + 0.006 * position;
        const around = 200 * stretchAt(centre) + 90 * position;
        return [
          ...cards([position, ...tensor(centre, 0.3 * around, around), plastic]),
          ...cards([120 + 400 * plastic, 0.5 * plastic]),
        ];
      }),
    ]),
    "*INITIAL_STRAIN_SHELL",
    ...shells.flatMap(({ id, centre }) => [
      integers(10, id, 1, 5, 1),
      ...layers.flatMap((position) => cards([...tensor(centre, 0, stretchAt(centre) + 0.006 * position), position])),
    ]),
    "*END",
  ];
}

function crashModel(): string[] {
  return [
    "*KEYWORD",
    "$ Synthetic crash mesh of the same panel. Units: t, mm, s.",
    "*PART",
    "Panel",
    integers(10, 10, 10, 1),
    "*SECTION_SHELL",
    "$    SECID    ELFORM      SHRF       NIP",
    integers(10, 10, 16, 1, 3),
    "1.2".padStart(10).repeat(4),
    "*MAT_ANISOTROPIC_PLASTIC",
    "$      MID        RO         E        PR      SIGY",
    "         1    2.7E-9   70000.0      0.33     120.0",
    "$      QR1       CR1",
    "     150.0      10.0",
    "$      R00       R45       R90",
    "       0.7       0.5       0.8",
    "$     AOPT, then two cards of vectors that 0 does not use",
    ...range(3).map(() => "0.0".padStart(10)),
    "*NODE",
    ...nodeCards(CRASH, 500),
    "*ELEMENT_SHELL",
    ...shellsOf(CRASH).map(({ id, corners }) => integers(8, id, 10, ...corners.map((node) => node.id))),
    "*END",
  ];
}

/** The front end is at oven temperature from the start; the farther back, the slower the sheet heats up. */
function ovenCurves(): string[] {
  const nodes = nodesOf(FORMING);
  const celsius = ([along]: Spot, time: number): number =>
    along <= 0.2 ? 185 : 185 - 165 * Math.exp(-time / (300 * (along - 0.2)));
  const rows = range(21).map((step) =>
    [60 * step, ...nodes.map(({ spot }) => celsius(spot, 60 * step).toFixed(2))].join(),
  );
  return [["time", ...nodes.map(({ id }) => id)].join(), ...rows];
}

/** Text by file name; the command file comes first. */
export function exampleFiles(): Record<string, string> {
  const text = (lines: string[]): string => `${lines.join("\n")}\n`;
  return {
    "mapping.in": COMMAND_FILE,
    "forming.dynain": text(formingResult()),
    "oven.csv": text(ovenCurves()),
    "crash.k": text(crashModel()),
  };
}
