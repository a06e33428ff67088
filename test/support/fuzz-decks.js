// Jobs on solids, and on the rarer cards of a deck, for the fuzzer: the files that may change, all files, and the lines of the command file.
import { columns, grid, meshLines } from "./decks.js";
import {
  block,
  solidMeshLines,
  solidSectionLines,
  solidStrainLines,
  solidStressLines,
  withMidsideNodes,
} from "./solids.js";

const bricks = block({ cells: [2, 1, 1] });
const quadratic = withMidsideNodes(
  block({ shape: "tetrahedron", part: 2, firstId: 20, place: (i, j, k) => [10 * i, 10 * j, 10 * k + 10] }),
);

const FILES = {
  "source.k": [
    ["*KEYWORD", solidMeshLines(bricks), solidMeshLines(quadratic)],
    [
      "*ELEMENT_SOLID_ORTHO",
      "7,1",
      "5,9,11,7,6,6,8,8",
      "1,0,0",
      "0,1,0",
      "*ELEMENT_SOLID_DOF",
      "8,1,1,5,7,2",
      ",,1,2,3,4",
    ],
    [solidSectionLines({ formulation: 2 }), solidSectionLines({ part: 2, formulation: 16 }), "*CONTROL_SOLID", "1,0,5"],
    solidStressLines(bricks, ([x, y, z]) => [x, y, z, 1, 2, 3, 0.1, 4], 8),
    [columns(10, 7, 1, 2, 1, 1, 0, 1, 2), "1,2,3,4,5", "6,0.1,8,0.5", "20,21", "8,1", "1,2,3,4,5,6,0.2"],
    ["*SET_SOLID_GENERAL", "3", "PART,2", "*INITIAL_STRESS_SOLID_SET", "3,1", columns(10, 1, 2, 3, 4, 5, 6, 0.3)],
    [solidStrainLines(bricks, (_, id) => [id / 100, 0, 0, 0, 0, 0]), "*END"],
  ],
  "target.k": [
    solidMeshLines(block({ cells: [1, 1, 2], shape: "wedge", place: (i, j, k) => [9 * i, 9 * j, 9 * k] })),
    solidSectionLines({ formulation: 15 }),
  ],
};
const KEYS = ["ENVYO = SOLID-SOLID", "MapStress = YES", "MapStrain = YES"];

export const SOLID_JOBS = [
  [["source.k", "target.k"], FILES, KEYS, "&HISV#2 = &ELELENGTH"],
  [["source.k"], { ...FILES, "target.k": FILES["source.k"] }, KEYS, "ALGORITHM = Projection"],
];

const RARE_CARDS = [
  ["*KEYWORD", "-----BEGIN PGP MESSAGE-----", "hQEMA", "-----END PGP MESSAGE-----", "*PARAMETER_DUPLICATION", "2"],
  ["*PARAMETER_EXPRESSION_LOCAL", "Rlater,unknown+1", "CCPINLSDNR,^^//", "*CONTROL_ACCURACY", "0,2"],
  [
    "*DATABASE_EXTENT_BINARY",
    ",,,1",
    "0",
    ",,,,,,STRAIN",
    "*MAT_3-PARAMETER_BARLAT_TITLE",
    "alu",
    "1,2.7e-9",
    "-8",
    "0",
    "2",
  ],
  [
    "*PART_TITLE",
    "skin",
    "1,1,1",
    "*SECTION_SHELL",
    "1,2,&later,3",
    "1,,,,1",
    "2,2",
    "&later",
    meshLines(grid({ along: 3 })),
  ],
  ["*DEFINE_BOX_LOCAL", "7,0,20,0,10,-1,1", "1,0,0,0,1,0", "0,0,0", "*SET_SHELL_GENERAL", "4", "PART,1", "DBOX,7"],
  ["*SET_SHELL", "5", "2,3", "*SET_SHELL_INTERSECT", "6", "4,5", "*SET_PART_TREE", "1", "car", "-1"],
  ["*SET_NODE_GENERAL", "1", "BRANCH,1", "DBOX,7", "SET_SHELL,6", "*SET_NODE_ADD_ADVANCED", "2", "1,1,5,2"],
  ["*INITIAL_TEMPERATURE_SET", "0,20", "2,30", "*INITIAL_STRESS_SHELL_SET", columns(10, 6, 1, 1, 0, 0, 1)],
  [columns(20, "0.0", 101.5, 20.25, 0, 3.5), columns(20, 0, 0, 0.125), "*END"],
];

export const RARE_JOBS = [[["source.k"], { "source.k": RARE_CARDS }, "MapStress = YES", "MapTemperature = YES"]];
