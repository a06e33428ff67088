// Jobs on solids for the fuzzer: the files that may change, all files, and the lines of the command file.
import { columns } from "./decks.js";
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
