// From a deck's tables by id to a mesh of chosen parts, by position.

import { PlySlot } from "#kernel-layouts";
import { Cases } from "../../base/cases.ts";
import { positionsWhere } from "../../base/column.ts";
import type { Findings } from "../../base/findings.ts";
import { describePlace, InputError, type Place } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import { allocate, reserve } from "../../kernels/memory.ts";
import { kernels } from "../../kernels/scratch.ts";
import { CellKind, type Mesh } from "../../model/mesh.ts";
import type { Deck } from "./deck.ts";
import { type MeshCards, Option } from "./element-options.ts";

const RENUMBER = "Renumber one, or give an include an id offset";

function indexNodes({ nodes: { ids, xyz, origins } }: Deck, findings: Findings): IdIndex {
  const [moved, repeated] = [new Cases(), new Cases()];
  const index = new IdIndex(ids.view(), (node, first) => {
    const place = (): Place => origins.placeOf(node);
    if ([0, 1, 2].every((axis) => xyz.data[3 * node + axis] === xyz.data[3 * first + axis]))
      repeated.add(place, () => `node ${ids.data[node]} is defined twice, in the same place`);
    else {
      const earlier = (): string => describePlace(origins.placeOf(first));
      moved.add(place, () => `node ${ids.data[node]} is defined again, in another place than at ${earlier()}`);
    }
  });
  moved.refuse(RENUMBER);
  repeated.warn(findings);
  return index;
}

function lookUpNodes(
  chosen: Int32Array,
  nodeIds: Int32Array,
  index: IdIndex,
  found: Int32Array,
  onMissing: (element: number, id: number) => void,
): void {
  for (let at = 0; at < found.length; at++) {
    const source = 4 * chosen[at >> 2] + (at & 3);
    const id = source < nodeIds.length ? nodeIds[source] : 0;
    const node = id === 0 ? -1 : index.find(id);
    found[at] = node;
    if (node < 0 && id !== 0) onMissing(source >> 2, id);
  }
}

/** Turns the node ids of the chosen elements into positions in the deck's node table; 0 becomes -1. */
function findNodes(deck: Deck, chosen: Int32Array, nodeIds: Int32Array, index: IdIndex, inPlace: boolean): Int32Array {
  const { ids, origins } = deck.elements;
  const length = nodeIds.length === 0 ? 0 : 4 * chosen.length;
  const found = inPlace && length === nodeIds.length ? nodeIds : allocate(Int32Array, length);
  const missing = new Cases();
  let last = -1;
  lookUpNodes(chosen, nodeIds, index, found, (element, id) => {
    if (element === last) return;
    last = element;
    missing.add(
      () => origins.placeOf(element),
      () => `element ${ids.data[element]} uses node ${id}, which is not defined`,
    );
  });
  missing.refuse("Add it under *NODE, or include the file that holds it");
  return found;
}

function markUsed(list: Int32Array, isUsed: Uint8Array): void {
  for (let at = 0; at < list.length; at++) if (list[at] >= 0) isUsed[list[at]] = 1;
}

/** Renumbers `lists` to the nodes they use, and returns those nodes' positions in the deck; undefined for all. */
function keepUsedNodes(nodeCount: number, lists: Int32Array[]): Int32Array | undefined {
  const isUsed = new Uint8Array(nodeCount);
  for (const list of lists) markUsed(list, isUsed);
  if (!isUsed.includes(0)) return undefined;
  const used = positionsWhere(nodeCount, (node) => isUsed[node] === 1);
  const renumbered = new Int32Array(nodeCount);
  for (let at = 0; at < used.length; at++) renumbered[used[at]] = at;
  for (const list of lists) for (let at = 0; at < list.length; at++) if (list[at] >= 0) list[at] = renumbered[list[at]];
  return used;
}

function firstBeyond(values: Float64Array, limit: number): number {
  for (let at = 0; at < values.length; at++) if (!(Math.abs(values[at]) <= limit)) return at;
  return -1;
}

/** The chosen entries, which rise, of a table with `width` values to an entry. */
function pick<T extends Int32Array | Float64Array>(values: T, chosen: Int32Array | undefined, width = 1): T {
  if (!chosen || width * chosen.length === values.length) return values;
  const picked = values.slice(0, width * chosen.length) as T;
  for (let entry = 0; entry < chosen.length; entry++) {
    for (let k = 0; k < width; k++) picked[width * entry + k] = values[width * chosen[entry] + k];
  }
  return picked;
}

function pickOptionValues({ elements }: Deck, chosen: Int32Array): Pick<MeshCards, "optionStart" | "optionValues"> {
  const ends = elements.optionEnd.data;
  const startOf = (element: number): number => (element === 0 ? 0 : ends[element - 1]);
  const optionStart = reserve(Int32Array, chosen.length + 1);
  for (let at = 0; at < chosen.length && elements.optionValues.length > 0; at++) {
    optionStart[at + 1] = optionStart[at] + ends[chosen[at]] - startOf(chosen[at]);
  }
  const optionValues = allocate(Float64Array, optionStart[chosen.length]);
  for (let at = 0; at < chosen.length && optionValues.length > 0; at++) {
    for (let from = startOf(chosen[at]), to = optionStart[at]; to < optionStart[at + 1]; )
      optionValues[to++] = elements.optionValues.data[from++];
  }
  return { optionStart, optionValues };
}

/** Shells and thick shells are numbered apart. Gives the ids of one kind, with 0 in the places of the other. */
function idsOfKind(elements: Deck["elements"], thick: boolean): Int32Array {
  const [ids, options] = [elements.ids.view(), elements.options.view()];
  if (elements.upperNodes.length === 0) return thick ? new Int32Array(0) : ids;
  const kept = new Int32Array(ids.length);
  for (let at = 0; at < ids.length; at++) if (((options[at] & Option.thickShell) !== 0) === thick) kept[at] = ids[at];
  return kept;
}

/** For shells, then for thick shells: each element's position in the deck. */
export function indexElements({ elements }: Deck): IdIndex[] {
  const { ids, origins } = elements;
  const repeated = new Cases();
  const onRepeat = (element: number, first: number): void =>
    repeated.add(
      () => origins.placeOf(element),
      () => `element ${ids.data[element]} is defined again, after ${describePlace(origins.placeOf(first))}`,
    );
  const indexes = [false, true].map((thick) => new IdIndex(idsOfKind(elements, thick), onRepeat));
  repeated.refuse(RENUMBER);
  return indexes;
}

/** The positions in the deck of the elements of some parts, or of all. */
export function chooseElements({ elements }: Deck, parts: ReadonlySet<number> | undefined): Int32Array {
  const partIds = elements.partIds.view();
  return positionsWhere(partIds.length, (element) => !parts || parts.has(partIds[element]));
}

/** The mesh may share arrays with the deck. If it is the deck's `last`, it takes the corners over, and changes them. */
export function selectMesh(deck: Deck, chosen: Int32Array, findings: Findings, last: boolean): Mesh {
  const { nodes, elements } = deck;
  const index = indexNodes(deck, findings);
  const corners = findNodes(deck, chosen, elements.corners.view(), index, last);
  const upperNodes = findNodes(deck, chosen, elements.upperNodes.view(), index, false);
  const used = keepUsedNodes(nodes.ids.length, [corners, upperNodes]);
  const xyz = pick(nodes.xyz.view(), used, 3);
  const at = firstBeyond(xyz, LIMITS.coordinate);
  if (at >= 0) {
    const node = used?.[Math.floor(at / 3)] ?? Math.floor(at / 3);
    throw new InputError(
      nodes.origins.placeOf(node),
      `node ${nodes.ids.data[node]} has the coordinate ${xyz[at]}`,
      "Correct it",
    );
  }
  const cards = {
    constraints: pick(nodes.constraints.view(), used),
    options: pick(elements.options.view(), chosen),
    ...pickOptionValues(deck, chosen),
  };
  const { options, optionStart, optionValues } = cards;
  const thickness = allocate(Float64Array, optionValues.length && 4 * options.length);
  const plies = new Int32Array(options.some((option) => option & Option.layUp) ? 2 * options.length : 0).fill(-1);
  const plyThickness: number[] = [];
  options.forEach((option, element) => {
    const start = optionStart[element];
    if (option & Option.thicknessCard && !(option & Option.thickShell))
      thickness.set(optionValues.subarray(start, start + 4), 4 * element);
    if (!(option & Option.layUp)) return;
    plies[2 * element] = plyThickness.length;
    for (let at = start + kernels().pliesStart(option); at < optionStart[element + 1]; at += PlySlot.count)
      plyThickness.push(optionValues[at + 1]);
    plies[2 * element + 1] = plyThickness.length;
  });
  return {
    nodeIds: pick(nodes.ids.view(), used),
    xyz,
    elementIds: pick(elements.ids.view(), chosen),
    partIds: pick(elements.partIds.view(), chosen),
    cellKinds: Uint8Array.from(options, (option) =>
      option & Option.thickShell
        ? CellKind.thickShell
        : option & Option.upperNodes
          ? CellKind.quadraticShell
          : CellKind.shell,
    ),
    corners,
    upperNodes,
    thickness,
    plies,
    plyThickness: Float64Array.from(plyThickness),
    labels: deck.labels.names,
    rest: { format: "LS-DYNA", data: cards, scale: 1, mirrored: false },
  };
}
