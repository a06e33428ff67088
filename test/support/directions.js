// Shells with material directions, and those directions worked out in plain JavaScript.
import { columns, meshLines, real } from "./decks.js";
import { range } from "./numbers.js";
import { cornersOf, normalOf } from "./sheets.js";

export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a, b) => range(3).map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
export const unit = (a) => a.map((value) => value / Math.hypot(...a));
const radians = (degrees) => (degrees * Math.PI) / 180;

/** e1 along the edge N1 N2, and e2. */
export function edgeAxes(mesh, id) {
  const corners = cornersOf(mesh, id);
  const normal = unit(normalOf(corners));
  const second = unit(
    cross(
      normal,
      range(3).map((k) => corners[1][k] - corners[0][k]),
    ),
  );
  return [cross(second, normal), second];
}

/** The angle in degrees, from an element's edge, of a vector's shadow on it. */
export function angleOn(mesh, id, vector) {
  const [first, second] = edgeAxes(mesh, id);
  return (Math.atan2(dot(vector, second), dot(vector, first)) * 180) / Math.PI;
}

export function directionOn(mesh, id, degrees) {
  const [first, second] = edgeAxes(mesh, id);
  return range(3).map((k) => Math.cos(radians(degrees)) * first[k] + Math.sin(radians(degrees)) * second[k]);
}

/** The sine of the angle between two directions. */
export const gapBetween = (a, b) => Math.hypot(...cross(unit(a), unit(b)));

/** The two history variables of `HISV_Angle = k;-SIN`. */
export const anglePair = (degrees) => [Math.cos(radians(degrees)), -Math.sin(radians(degrees))];

export function meshWithAngles(mesh, angleOf, keyword = "*ELEMENT_SHELL_BETA") {
  return [
    ...meshLines({ nodes: mesh.nodes, shells: new Map() }).slice(0, -1),
    keyword,
    ...Array.from(mesh.shells, ([id, { part, nodes }]) => [
      columns(8, id, part, ...nodes),
      [1, 1, 1, 1].map(real).join("") + (keyword.endsWith("MCID") ? columns(16, angleOf(id)) : real(angleOf(id))),
    ]),
  ];
}

/** BETA by element id, of the shells that a result writes with one. */
export function anglesOf({ text }) {
  const blocks = text.split(/^\*/m).filter((block) => /^ELEMENT_SHELL\w*_BETA\n/.test(block));
  const lines = blocks.flatMap((block) => block.trimEnd().split("\n").slice(1));
  return new Map(
    range(lines.length / 2).map((at) => [Number(lines[2 * at].slice(0, 8)), Number(lines[2 * at + 1].slice(64))]),
  );
}

/** Material 1, which the parts of `sectionLines` have, as Barlat's 1989 model. */
export const barlatLines = (axesOption = 0) => [
  "*MAT_3-PARAMETER_BARLAT",
  columns(10, 1, "2.7E-9", 70000, 0.33, 1, 500, 120),
  columns(10, 8, 0.7, 0.5, 1.1),
  columns(10, axesOption),
  columns(10, 0),
  columns(10, 0),
];

/** Each element starts at another corner, and about half of them run the other way round. */
export function renumbered({ nodes, shells }, random) {
  const shuffle = ({ part, nodes: own }) => {
    const corners = [...new Set(own)];
    const shift = Math.floor(random() * corners.length);
    const turned = [...corners.slice(shift), ...corners.slice(0, shift)];
    if (random() < 0.5) turned.reverse();
    return { part, nodes: [...turned, turned[2]].slice(0, 4) };
  };
  return { nodes, shells: new Map(Array.from(shells, ([id, shell]) => [id, shuffle(shell)])) };
}

export const placed = ({ nodes, shells }, place) => ({
  nodes: new Map(Array.from(nodes, ([id, xyz]) => [id, place(xyz)])),
  shells,
});
