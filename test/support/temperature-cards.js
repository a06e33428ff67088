// Temperature cards and text tprints: writers for the tests, and a plain reader of what a result holds.
import { columns } from "./decks.js";

/** `factors` are the fields from SFA on. */
export const curveCards = (id, points, ...factors) => [
  "*DEFINE_CURVE",
  columns(10, id, 0, ...factors),
  ...points.map((point) => columns(20, ...point)),
];

/** `byNode` has each node's curve, or else its start value. `boundary` has the fields after each node's id. */
export function writtenCurves(text, width = 10) {
  const [curves, initial, boundary] = [new Map(), new Map(), new Map()];
  const cut = (line, length) => line.match(new RegExp(`.{1,${length}}`, "g")).map(Number);
  for (const block of text.split(/^\*/m)) {
    const [keyword, ...lines] = block.trimEnd().split("\n");
    if (keyword === "DEFINE_CURVE")
      curves.set(
        Number(lines[0]),
        lines.slice(1).map((line) => cut(line, 20)),
      );
    for (const [node, ...fields] of keyword.endsWith("_TEMPERATURE_NODE") ? lines.map((line) => cut(line, width)) : [])
      if (keyword.startsWith("INITIAL")) initial.set(node, fields[0]);
      else boundary.set(node, fields);
  }
  const byNode = new Map([...initial, ...Array.from(boundary, ([node, [id]]) => [node, curves.get(id)])]);
  return { curves, initial, boundary, byNode };
}

const exponential = (value) =>
  value
    .toExponential(4)
    .toUpperCase()
    .replace(/E([+-])(\d)$/, "E$10$2")
    .padStart(12);

/** In the layout of LS-DYNA R14, with tables of numbers after the nodes as it has them. */
export function tprintLines(nodeIds, times, celsiusAt) {
  const fluxes = exponential(-1.5).repeat(3);
  const states = times.map((time, step) => [
    [
      "",
      ` ${"*".repeat(70)}`,
      "",
      `     time =${exponential(time)}     time step =${exponential(1)}     thermal step no.=${columns(6, step)}`,
    ],
    ["", "     minimum temperature =     20.00000   at node        1", ""],
    `*TEMPERATURE_NODE     numnode=${columns(10, nodeIds.length)}   thkshl=         0`,
    ["  node   temperature      x-flux      y-flux      z-flux", ""],
    nodeIds.map((id) => columns(8, id) + columns(12, celsiusAt(id, step).toFixed(5)) + fluxes),
    ["", " History variables for solids at mid-point.", "", columns(10, nodeIds[0], 2), "-1.000E+00 0.000E+00", ""],
    ["*TEMPERATURE_PART       npart=         1", "    part temperature", columns(8, nodeIds[0]) + exponential(999)],
  ]);
  return [" made up", "                    ls-dyna smp d R14", states].flat(9);
}
