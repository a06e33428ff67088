import type { CardPrinter } from "../../kernels/card-printer.ts";
import type { Mesh as NeutralMesh } from "../../model/mesh.ts";
import {
  cardsOf,
  elementKeyword,
  HAS_LAYERS,
  HAS_THICKNESS_CARD,
  LAYER_VALUES,
  type MeshCards,
  Option,
  optionPositions,
} from "./element-options.ts";

type Mesh = NeutralMesh & MeshCards;
type IdWidth = 8 | 10;

export interface MeshFormat {
  readonly width: IdWidth;
  /** Whether the coordinates were computed, and so get ten digits. */
  readonly moved?: boolean;
  /** New thickness at each corner; NaN where an element keeps its own. */
  readonly thickness?: { readonly values: Float64Array; readonly unchanged: Uint8Array };
}

export function needsWideIds(mesh: NeutralMesh): boolean {
  const isWide = (id: number): boolean => id > 99_999_999 || (id < 0 && mesh.labels[-1 - id].length > 8);
  const anyWide = (ids: Int32Array): boolean => {
    for (let at = 0; at < ids.length; at++) if (isWide(ids[at])) return true;
    return false;
  };
  return anyWide(mesh.nodeIds) || anyWide(mesh.elementIds) || anyWide(mesh.partIds);
}

function printId(printer: CardPrinter, mesh: Mesh, id: number, width: IdWidth): void {
  if (id < 0) printer.text(mesh.labels[-1 - id].padStart(width));
  else printer.integer(id, width);
}

function printNode(printer: CardPrinter, mesh: Mesh, node: number, width: IdWidth, unchanged: boolean): void {
  printer.integer(mesh.nodeIds[node], width);
  for (let at = 3 * node; at < 3 * node + 3; at++) printer.real(mesh.xyz[at], unchanged);
  if (mesh.constraints[node] !== 0) {
    printer.integer(mesh.constraints[node] & 7, width);
    printer.integer(mesh.constraints[node] >> 3, width);
  }
  printer.endLine();
}

function printElementCard(printer: CardPrinter, mesh: Mesh, element: number, width: IdWidth): void {
  printer.integer(mesh.elementIds[element], width);
  printId(printer, mesh, mesh.partIds[element], width);
  for (let at = 4 * element; at < 4 * element + 4; at++) printer.integer(mesh.nodeIds[mesh.corners[at]], width);
  if (mesh.options[element] & Option.upperNodes) {
    for (let at = 4 * element; at < 4 * element + 4; at++) {
      printer.integer(mesh.upperNodes[at] < 0 ? 0 : mesh.nodeIds[mesh.upperNodes[at]], width);
    }
  }
  printer.endLine();
}

function printThicknessCards(printer: CardPrinter, mesh: Mesh, element: number, fresh: MeshFormat["thickness"]): void {
  const options = mesh.options[element];
  const start = mesh.optionStart[element];
  const own = mesh.optionValues;
  for (let k = 0; k < 4; k++) {
    if (fresh) printer.real(fresh.values[4 * element + k], fresh.unchanged[4 * element + k] === 1);
    else if (options & Option.thickShell) printer.text(" ".repeat(16));
    else printer.real(own[start + k], true);
  }
  if (options & Option.mcid) printer.integer(own[start + 4], 16);
  else if (options & HAS_THICKNESS_CARD) printer.real(own[start + 4], true);
  printer.endLine();
  if ((options & (Option.upperNodes | Option.thickShell)) !== Option.upperNodes) return;
  for (let k = 0; k < 4; k++) {
    if (fresh)
      printer.real(
        (fresh.values[4 * element + k] + fresh.values[4 * element + midsideEnd(mesh, element, k)]) / 2,
        false,
      );
    else printer.real(own[start + 5 + k], true);
  }
  printer.endLine();
}

/** The corner at which the edge of a mid-side node ends. A triangle's third edge closes it. */
function midsideEnd({ corners }: Mesh, element: number, edge: number): number {
  return edge === 2 && corners[4 * element + 2] === corners[4 * element + 3] ? 0 : (edge + 1) & 3;
}

function printLayers(printer: CardPrinter, mesh: Mesh, layers: Float64Array, long: boolean): void {
  for (let at = 0; at < layers.length; at += LAYER_VALUES) {
    printId(printer, mesh, layers[at], 10);
    printer.narrowReal(layers[at + 1]);
    printer.narrowReal(layers[at + 2]);
    const continues = !long && at % (2 * LAYER_VALUES) === 0 && at + LAYER_VALUES < layers.length;
    if (long || continues) printer.text(" ".repeat(10));
    if (long) printer.integer(layers[at + 3], 10);
    if (!continues) printer.endLine();
  }
}

function printLaterCards(printer: CardPrinter, mesh: Mesh, element: number, width: IdWidth): void {
  const options = mesh.options[element];
  const values = mesh.optionValues.subarray(mesh.optionStart[element], mesh.optionStart[element + 1]);
  const { offset, dof, layers } = optionPositions(options);
  if (options & Option.offset) {
    printer.real(values[offset], true);
    printer.endLine();
  }
  if (options & Option.dof) {
    printer.text(" ".repeat(2 * width));
    for (const node of values.subarray(dof, dof + 4)) printer.integer(node, width);
    printer.endLine();
  }
  printLayers(printer, mesh, values.subarray(layers), (options & Option.compositeLong) !== 0);
}

/** A stretch of the *NODE block, piece by piece. Each piece lasts until the next is taken. */
export function* printNodes(
  printer: CardPrinter,
  neutral: NeutralMesh,
  { width, moved }: MeshFormat,
  first: number,
  last: number,
): Iterable<Uint8Array> {
  const mesh = { ...neutral, ...cardsOf(neutral) };
  if (first === 0) printer.text("*NODE\n");
  let node = first;
  const fill = (): void => {
    for (; node < last && !printer.isFull; node++) printNode(printer, mesh, node, width, !moved);
  };
  while (node < last) {
    fill();
    yield printer.flush();
  }
}

/** Likewise for the *ELEMENT blocks. */
export function* printElements(
  printer: CardPrinter,
  neutral: NeutralMesh,
  { width, thickness }: MeshFormat,
  first: number,
  last: number,
): Iterable<Uint8Array> {
  const mesh = { ...neutral, ...cardsOf(neutral) };
  const freshOf = (element: number): MeshFormat["thickness"] =>
    thickness && !Number.isNaN(thickness.values[4 * element]) ? thickness : undefined;
  const optionsOf = (element: number): number => {
    const own = mesh.options[element] & ~Option.upperNodes;
    return freshOf(element) && !(own & HAS_THICKNESS_CARD) ? own | Option.thickness : own;
  };
  let element = first;
  let blockOptions = first === 0 ? -1 : optionsOf(first - 1);
  const fill = (): void => {
    for (; element < last && !printer.isFull; element++) {
      const options = optionsOf(element);
      if (options !== blockOptions) printer.text(`${elementKeyword(options)}\n`);
      blockOptions = options;
      printElementCard(printer, mesh, element, width);
      if (options & HAS_THICKNESS_CARD) printThicknessCards(printer, mesh, element, freshOf(element));
      if (options & (Option.offset | Option.dof | HAS_LAYERS)) printLaterCards(printer, mesh, element, width);
    }
  };
  while (element < last) {
    fill();
    yield printer.flush();
  }
}
