// From a deck's tables by id to a mesh of chosen parts, by position.
import { PlySlot } from "#kernel-layouts";
import { Cases } from "../../base/cases.ts";
import { areEqual } from "../../base/column.ts";
import type { Findings } from "../../base/findings.ts";
import { describePlace, InputError, type Place } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import { allocate, copyOf, reserve } from "../../kernels/memory.ts";
import { kernels, type Scratch, withScratch } from "../../kernels/scratch.ts";
import { pick, positionsOfMarks } from "../../kernels/selection.ts";
import type { Home, Widths } from "../../model/home.ts";
import type { Mesh, Rest } from "../../model/mesh.ts";
import type { Parts } from "../model-file.ts";
import { Width } from "./card-layout.ts";
import type { Deck } from "./deck.ts";
import { type MeshCards, Option } from "./element-options.ts";
import { moreNodesOf, solidTraits } from "./solid-mesh.ts";

/** Positions in the deck, rising; undefined for all. */
export type Chosen = Int32Array | undefined;

const RENUMBER = "Renumber one, or give an include an id offset";

/** `repeats` has the position of each node whose id came before, and then that of the first. */
function checkNodes(
  { nodes }: Deck,
  repeats: readonly number[],
  isNeeded: (node: number) => boolean,
  findings: Findings,
): void {
  const { ids, xyz, origins, faults } = nodes;
  for (const [node, fault] of faults) if (isNeeded(node)) throw fault;
  const [moved, repeated] = [new Cases(), new Cases()];
  for (let at = 0; at < repeats.length; at += 2) {
    const [node, first] = [repeats[at], repeats[at + 1]];
    if (!isNeeded(first)) continue;
    const place = (): Place => origins.placeOf(node);
    if ([0, 1, 2].every((axis) => xyz.data[3 * node + axis] === xyz.data[3 * first + axis]))
      repeated.add(place, () => `node ${ids.data[node]} is defined twice, in the same place`);
    else {
      const earlier = (): string => describePlace(origins.placeOf(first));
      moved.add(place, () => `node ${ids.data[node]} is defined again, in another place than at ${earlier()}`);
    }
  }
  moved.refuse(RENUMBER);
  repeated.warn(findings);
}

/** `nodes` is as the kernel `findNodes` left it. */
function refuseUnknownNodes(
  { elements: { ids, origins } }: Deck,
  elementAt: (at: number) => number,
  nodes: Int32Array,
): void {
  const missing = new Cases();
  for (let at = 0, last = -1; at < nodes.length; at++) {
    // One case an element.
    if (nodes[at] >= -1 || elementAt(at) === last) continue;
    const [element, id] = [elementAt(at), -1 - nodes[at]];
    missing.add(
      () => origins.placeOf(element),
      () => `element ${ids.data[element]} uses node ${id}, which is not defined`,
    );
    last = element;
  }
  missing.refuse("Add it under *NODE, or include the file that holds it");
}

/** The element of each entry in the list of the chosen solids' further nodes. */
function ownersOfMoreNodes({ elements }: Deck, chosen: Chosen): (at: number) => number {
  const { options, optionStart } = elements.cards;
  const countOf = (element: number): number =>
    optionStart[element + 1] - optionStart[element] - kernels().moreNodesStart(options[element]);
  const owners = [...(chosen ?? options.keys())].flatMap((element) => Array(countOf(element)).fill(element));
  return (at) => owners[at];
}

/** Turns the ids of the corners, the upper nodes and any further ones into positions among them, and gives those nodes. */
function findUsedNodes(deck: Deck, chosen: Chosen, lists: Int32Array[], findings: Findings, scratch: Scratch): Chosen {
  const repeats: number[] = [];
  const index = new IdIndex(deck.nodes.ids.view(), (node, first) => repeats.push(node, first));
  const isUsed = scratch.array(Uint8Array, deck.nodes.ids.length).fill(0);
  const faulty = lists.filter((list) => scratch.wasm.findNodes(index, list, isUsed) > 0);
  checkNodes(deck, repeats, (node) => !chosen || isUsed[node] !== 0, findings);
  for (const list of faulty)
    refuseUnknownNodes(
      deck,
      list === lists[2] ? ownersOfMoreNodes(deck, chosen) : (at) => chosen?.[at >> 2] ?? at >> 2,
      list,
    );
  const ranks = scratch.array(Int32Array, isUsed.length);
  const used = positionsOfMarks(isUsed, ranks);
  if (used) for (const list of lists) scratch.wasm.renumberNodes(list, ranks);
  return used;
}

function selectCards({ elements }: Deck, chosen: Chosen): MeshCards {
  const all = elements.cards;
  if (!chosen || all.options.length === 0) return all;
  const optionStart = allocate(Int32Array, chosen.length + 1);
  const optionValues = allocate(Float64Array, kernels().startsOfChosen(all.optionStart, chosen, optionStart));
  kernels().pickOptionValues(all, chosen, optionValues);
  return { ...all, options: pick(all.options, chosen), optionStart, optionValues };
}

/** The widths that a file may inherit where it takes the place of the mesh. Those of single blocks do not count. */
function widthsAround({ mode, wideFiles, nodes, elements }: Deck, used: Chosen, chosen: Chosen): Widths {
  const files = wideFiles.size > 0 ? [...nodes.origins.filesOf(used), ...elements.origins.filesOf(chosen)] : [];
  const modes = [mode, ...files.map((file) => wideFiles.get(file))];
  return modes.includes(Width.long) ? "long" : modes.includes(Width.i10) ? "i10" : "standard";
}

type CellTraits = Pick<Mesh, "cellKinds" | "thickness" | "plies" | "plyThickness" | "angles" | "offsets">;

function cellTraits(cards: MeshCards, count: number): CellTraits {
  const options = kernels().joinOptions(cards.options);
  const hasLayUps = (options & Option.layUp) !== 0;
  const traits = {
    cellKinds: reserve(Uint8Array, count),
    thickness: allocate(Float64Array, options & Option.thicknessCard ? 4 * count : 0),
    plies: allocate(Int32Array, hasLayUps ? 2 * count : 0),
    plyThickness: reserve(Float64Array, hasLayUps ? Math.floor(cards.optionValues.length / PlySlot.count) : 0),
    angles: reserve(Float64Array, options & Option.thicknessCard ? count : 0),
  };
  if (options === 0) return traits;
  return withScratch((scratch) => {
    const described = scratch.pin("CellTraits", { ...traits, hasAngles: false });
    const plies = scratch.wasm.describeCells(cards, described);
    const angles = traits.angles.subarray(0, described.hasAngles ? count : 0);
    const offsets = options & Option.offset ? allocate(Float64Array, count) : undefined;
    if (offsets) scratch.wasm.gatherOffsets(cards, offsets);
    return { ...traits, plyThickness: traits.plyThickness.subarray(0, plies), angles, ...(offsets && { offsets }) };
  });
}

function idsOfKind({ ids, options, upperNodes }: Deck["elements"], thick: boolean): Int32Array {
  if (upperNodes.length === 0 || options.length === 0) return thick ? new Int32Array(0) : ids.view();
  const kept = allocate(Int32Array, ids.length);
  kernels().idsOfKind(ids.view(), options.view(), thick, kept);
  return kept;
}

/** For shells, then for thick shells: each element's position in the deck. */
export function indexElements({ elements }: Deck, onRepeat?: (element: number, first: number) => void): IdIndex[] {
  return [false, true].map((thick) => new IdIndex(idsOfKind(elements, thick), onRepeat));
}

/** As `indexElements`, and refuses the faults of these parts' elements. Those of other parts are only noted. */
export function checkElements(deck: Deck, parts: Parts, findings: Findings): IdIndex[] {
  const { ids, partIds, origins, faults } = deck.elements;
  for (const [part, fault] of faults) {
    if (parts?.has(part) ?? true) throw fault;
    findings.note(`${describePlace(fault)}: ${fault.problem}, but the job does not select that part`);
  }
  const repeated = new Cases();
  const indexes = indexElements(deck, (element, first) => {
    if (parts && !parts.has(partIds.data[element]) && !parts.has(partIds.data[first])) return;
    repeated.add(
      () => origins.placeOf(element),
      () => `element ${ids.data[element]} is defined again, after ${describePlace(origins.placeOf(first))}`,
    );
  });
  repeated.refuse(RENUMBER);
  return indexes;
}

function withNodeThickness(mesh: Mesh, cards: MeshCards, ofNodes: Float64Array): Mesh {
  const thickness = mesh.thickness.length > 0 ? mesh.thickness : allocate(Float64Array, mesh.corners.length);
  const isOverridden = allocate(Uint8Array, mesh.elementIds.length);
  if (kernels().overrideThickness(mesh, ofNodes, thickness, isOverridden) === 0) return mesh;
  return { ...mesh, thickness, rest: restOf({ ...cards, isOverridden }) };
}

function homeOf(deck: Deck, used: Chosen, chosen: Chosen, xyz: Float64Array): Home {
  const { unmovedXyz } = deck.nodes.cards;
  const unmoved = unmovedXyz && pick(unmovedXyz, used, 3);
  return {
    widths: widthsAround(deck, used, chosen),
    unmovedXyz: unmoved && !areEqual(unmoved, xyz) ? unmoved : undefined,
  };
}

const restOf = (data: MeshCards): Rest => ({ format: "LS-DYNA", data, scale: 1, mirrored: false });

/** The mesh may share arrays with the deck. If it is the deck's `last`, it takes the elements' nodes over, and changes them. */
export function selectMesh(deck: Deck, chosen: Chosen, findings: Findings, last: boolean): { mesh: Mesh; home: Home } {
  const { nodes, elements } = deck;
  const [corners, upperNodes] = [elements.corners.view(), elements.upperNodes.view()].map((ids) =>
    chosen || last ? pick(ids, chosen, 4) : copyOf(ids),
  );
  const ofElements = selectCards(deck, chosen);
  const lists = [corners, upperNodes, moreNodesOf(ofElements)];
  const used = withScratch((scratch) => findUsedNodes(deck, chosen, lists, findings, scratch));
  const xyz = pick(nodes.xyz.view(), used, 3);
  const at = kernels().firstBeyond(xyz, LIMITS.coordinate);
  if (at >= 0) {
    const node = used?.[Math.floor(at / 3)] ?? Math.floor(at / 3);
    throw new InputError(
      nodes.origins.placeOf(node),
      `node ${nodes.ids.data[node]} has the coordinate ${xyz[at]}`,
      "Correct it",
    );
  }
  const cards = { ...ofElements, constraints: pick(nodes.constraints.view(), used) };
  const mesh = {
    nodeIds: pick(nodes.ids.view(), used),
    xyz,
    elementIds: pick(elements.ids.view(), chosen),
    partIds: pick(elements.partIds.view(), chosen),
    corners,
    upperNodes,
    ...(deck.family === "solids"
      ? { ...cellTraits({ ...cards, options: new Int32Array(0) }, 0), ...solidTraits(cards, corners, upperNodes) }
      : cellTraits(cards, corners.length / 4)),
    labels: deck.labels.names,
    rest: restOf(cards),
  };
  const thickness = deck.family === "shells" && deck.nodes.cards.thickness;
  return {
    mesh: thickness ? withNodeThickness(mesh, cards, pick(thickness, used)) : mesh,
    home: homeOf(deck, used, chosen, xyz),
  };
}
