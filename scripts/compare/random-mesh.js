// A random mesh over a surface, in parts of every kind of shell, and its cards.
import { range } from "../../test/support/numbers.js";
import { normalOf, sheet } from "../../test/support/sheets.js";
import { real } from "./cards.js";

const SHELL_OPTIONS = [
  ...["", "", "", "", "", "_THICKNESS", "_THICKNESS", "_THICKNESS", "_BETA", "_THICKNESS_BETA", "_MCID", "_OFFSET"],
  ...["_THICKNESS_OFFSET", "_DOF", "_COMPOSITE", "_COMPOSITE_LONG", "_OFFSET_COMPOSITE", "_SHL4_TO_SHL8"],
];

function randomPart(dice, id, isPlain) {
  const kind = isPlain ? "shell" : dice.pick("shell", "shell", "shell", "shell", "quadratic", "thick");
  const options = { shell: SHELL_OPTIONS, quadratic: ["", "_THICKNESS"], thick: ["", "", "_BETA", "_COMPOSITE"] }[kind];
  return {
    id,
    kind,
    options: range(dice.pick(1, 1, 1, 3)).map(() => dice.pick(...options.slice(0, isPlain ? 7 : undefined))),
    formulation: { shell: dice.pick(2, 2, 16, 16, -16, 0, 6), quadratic: 23, thick: dice.pick(1, 2, 3, 5) }[kind],
    layers: dice.pick(1, 2, 3, 3, 5, 5, 7),
    thickness: dice.between(0.5, 2),
    section: dice.pick("gauss", "gauss", "gauss", "gauss", "trapezoid", "rule", "composite", "none"),
  };
}

/** Gives thick shells their top nodes, and quadratic ones their mid-side nodes. */
function addUpperNodes(nodes, elements) {
  const known = new Map();
  const nodeAt = (key, xyz) => known.get(key) ?? known.set(key, nodes.push({ xyz }) - 1).get(key);
  for (const element of elements.filter(({ part }) => part.kind !== "shell")) {
    const { corners, part } = element;
    const places = corners.map((node) => nodes[node].xyz);
    const normal = normalOf(places);
    const rise = normal.map((value) => (0.1 * value) / Math.sqrt(Math.hypot(...normal) || 1));
    element.upper = corners.map((node, k) => {
      const along = (step) => places[k].map((value, axis) => value + step(axis));
      if (part.kind === "thick")
        return nodeAt(
          `${node} top`,
          along((axis) => rise[axis]),
        );
      const next = (k + 1) % 4;
      if (corners[next] === node) return undefined;
      return nodeAt(
        [node, corners[next]].sort().join(),
        along((axis) => (places[next][axis] - places[k][axis]) / 2),
      );
    });
  }
}

/** `place(s, t)` gives the surface, for s and t from 0 to 1. */
export function randomMesh(dice, { cells, place, highestId, isPlain }) {
  const along = Math.max(1, Math.round(Math.sqrt(cells) * dice.between(0.8, 1.6)));
  const plain = sheet({
    along,
    across: Math.ceil(cells / along),
    place,
    jitter: dice.pick(0, 0.1, 0.3),
    triangles: dice.pick(0, 0, 0.1, 0.5, 1),
    reversed: dice.pick(0, 0, 0, 0.2, 1),
    seed: dice.whole(1, 1e9),
    firstId: 0,
  });
  const nodes = Array.from(plain.nodes.values(), (xyz) => ({ xyz }));
  const hasLabels = !isPlain && dice.chance(0.1);
  const parts = dice
    .ids(dice.pick(1, 1, 2, 3, 5), 9000)
    .map((id, index) => randomPart(dice, hasLabels && index !== 1 ? `part${index}` : id, isPlain));
  const [holes, isScattered] = [dice.pick(0, 0, 0, 0.1), dice.chance(0.15)];
  const kept = [...plain.shells.values()].filter((_, index) => index === 0 || !dice.chance(holes));
  const ids = dice.ids(kept.length, highestId);
  const elements = kept.map(({ nodes: corners }, index) => {
    const part = isScattered ? dice.pick(...parts) : parts[Math.floor((index * parts.length) / kept.length)];
    return { id: ids[index], part, corners, option: dice.pick(...part.options) };
  });
  if (!isPlain && dice.chance(0.04)) dice.pick(...elements.slice(0, 50)).corners.fill(0, 1);
  addUpperNodes(nodes, elements);
  for (const [index, id] of dice.ids(nodes.length, highestId).entries()) nodes[index].id = id;
  return { nodes, elements, parts: parts.filter((part) => elements.some((element) => element.part === part)) };
}

function writeOptionCards(dice, out, { part, option, upper }, nodeId) {
  const thickness = () => range(4).map(() => real(part.thickness * dice.between(0.8, 1.1)));
  if (/THICKNESS|BETA|MCID/.test(option)) {
    const angle = /BETA/.test(option) ? [real(dice.between(-90, 90))] : /MCID/.test(option) ? [7] : [];
    out.card(16, ...(part.kind === "thick" || dice.chance(0.05) ? [0, 0, 0, 0] : thickness()), ...angle);
    if (upper && part.kind !== "thick") out.card(16, ...thickness());
  }
  if (/OFFSET/.test(option)) out.card(16, real(dice.between(-1, 1)));
  if (/DOF/.test(option)) out.card(8, "", "", nodeId, nodeId, nodeId, nodeId);
  if (!/COMPOSITE/.test(option)) return;
  const plies = range(dice.whole(1, 5)).map(() => [1, real(dice.between(0.1, 0.5)), real(dice.pick(0, 45, 90)), ""]);
  if (/LONG/.test(option)) for (const [index, ply] of plies.entries()) out.card(10, ...ply, index + 1);
  else out.run(10, plies.flat().slice(0, -1));
}

export function writeMesh(dice, out, { nodes, elements }) {
  const hasConstraints = dice.chance(0.2);
  const writeNodes = () => {
    out.keyword("NODE");
    for (const { id, xyz } of dice.chance(0.2) ? dice.shuffled(nodes) : nodes)
      out.card([8, 16, 16, 16, 8, 8], id, ...xyz.map(real), ...(hasConstraints ? [dice.whole(0, 7), id % 8] : []));
  };
  const nodesFirst = dice.chance(0.8);
  if (nodesFirst) writeNodes();
  const keywordOf = ({ part, option }) => `ELEMENT_${part.kind === "thick" ? "T" : ""}SHELL${option}`;
  const byKeyword = (a, b) => keywordOf(a).localeCompare(keywordOf(b));
  let last;
  for (const element of dice.chance(0.7) ? elements.toSorted(byKeyword) : elements) {
    if (keywordOf(element) !== last) out.keyword(keywordOf(element));
    last = keywordOf(element);
    const ids = [...element.corners, ...(element.upper ?? [])].map((node) => nodes[node]?.id ?? 0);
    out.card(8, element.id, element.part.id, ...ids);
    writeOptionCards(dice, out, element, ids[0]);
  }
  if (!nodesFirst) writeNodes();
}

export function writeParts(dice, out, parts) {
  if (dice.chance(0.1)) {
    out.keyword("CONTROL_SHELL");
    out.card(10, 20, 0, 0, 0, dice.pick(2, 16));
    out.card(10, 1, dice.pick(0, 1));
  }
  for (const [index, { id, kind, formulation, layers, thickness, section }] of parts.entries()) {
    if (section === "none") continue;
    out.keyword(section === "composite" ? `PART_COMPOSITE${kind === "thick" ? "_TSHELL" : ""}` : "PART");
    out.lines.push(`panel ${index}`);
    if (section === "composite") {
      out.card(10, id, formulation);
      out.run(
        10,
        range(layers).flatMap(() => [1, real(dice.between(0.1, 0.5)), real(45), 0]),
      );
      continue;
    }
    out.card(10, id, index + 1, 1);
    out.keyword(kind === "thick" ? "SECTION_TSHELL" : "SECTION_SHELL");
    out.card(10, index + 1, formulation, 1, layers, 0, { gauss: 0, trapezoid: 1, rule: -index - 1 }[section]);
    if (kind !== "thick") out.card(10, ...range(dice.pick(1, 4)).map((k) => real(thickness + k / 50)));
    if (section !== "rule") continue;
    out.keyword("INTEGRATION_SHELL");
    out.card(10, index + 1, layers, 0);
    for (const k of range(layers))
      out.card(10, real((2 * (k + dice.between(0.1, 0.9))) / layers - 1), real(1 / layers));
  }
  out.keyword("SET_PART_LIST");
  out.card(10, 1);
  out.run(
    10,
    parts.slice(0, 2).map(({ id }) => id),
  );
}
