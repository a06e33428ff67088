// The *NODE and *ELEMENT blocks.
import { Bytes, Ints, isGiven, Optional, OutReals, Reals } from "../arrays";
import { Mesh } from "../model/mesh";
import { endLine, printBlanks, printInteger } from "../text/print-integer";
import { MeshCards } from "./cards";
import { ANGLE, dofStart, hasMidsideNodes, Option, offsetStart, PlySlot, pliesStart } from "./options";
import { ALL_UNCHANGED, CHUNK, fillSlots, Printout, placeSlot } from "./printout";

/** Some texts, one after the other. */
@unmanaged
export class Texts {
  bytes: Bytes;
  start: Ints;

  /** Returns the end of what it wrote. */
  print(at: usize, index: i32): usize {
    const length = this.start[index + 1] - this.start[index];
    memory.copy(at, this.bytes.at(this.start[index]), length);
    return at + length;
  }
}

@unmanaged
export class MeshPrint {
  mesh: Mesh;
  cards: MeshCards;
  /** Of an id's field. */
  width: i32;
  /** Whether the coordinates were computed, and so get ten digits. */
  moved: bool;
  /** New thickness at each corner; NaN where an element keeps its own. */
  thickness: Optional<Reals>;
  thicknessUnchanged: Optional<Bytes>;
  /** New material angles; NaN where an element keeps its own. */
  angles: Optional<Reals>;
  /** Each label twice: filled up to `width`, and to ten columns. */
  labels: Texts;
  /** The keyword of shells, that of thick shells, and the word for each of `wordOptions`. */
  words: Texts;
  wordOptions: Ints;
  wordOptionsLength: i32;
  /** No element's cards are longer. */
  longestElement: i32;
}

const NODES_AT_ONCE = CHUNK / 3;
const LONGEST_NODE = 96;

function printSomeNodes(print: MeshPrint, first: i32, count: i32, out: Printout): void {
  const width = print.width;
  const ids = print.mesh.nodeIds;
  const constraints = print.cards.constraints;
  fillSlots(out, print.mesh.xyz.at(3 * first), 3 * count, 16, print.moved ? 0 : ALL_UNCHANGED);
  let at = out.text.at(out.length);
  for (let node = first, slot = 0; node < first + count; node++, slot += 3) {
    at = inline.always(printInteger(at, ids[node], width));
    at = placeSlot(placeSlot(placeSlot(at, slot, 16), slot + 1, 16), slot + 2, 16);
    if (isGiven(constraints) && constraints[node] !== 0)
      at = printInteger(printInteger(at, constraints[node] & 7, width), constraints[node] >> 3, width);
    at = endLine(at);
  }
  out.length = <i32>(at - out.text.at(0));
}

/** Prints nodes from `first` on until the text is full, and returns the next one. */
export function printNodes(print: MeshPrint, first: i32, out: Printout): i32 {
  let node = first;
  while (node < print.mesh.nodeCount && out.textLength - out.length > NODES_AT_ONCE * LONGEST_NODE) {
    const count = min(NODES_AT_ONCE, print.mesh.nodeCount - node);
    printSomeNodes(print, node, count, out);
    node += count;
  }
  return node;
}

function printId(print: MeshPrint, at: usize, id: i32, isNarrow: bool): usize {
  if (id < 0) return print.labels.print(at, 2 * (-1 - id) + <i32>isNarrow);
  return printInteger(at, id, isNarrow ? 10 : print.width);
}

function hasNewThickness(print: MeshPrint, element: i32): bool {
  return isGiven(print.thickness) && !isNaN(print.thickness[4 * element]);
}

function hasNewAngle(print: MeshPrint, element: i32): bool {
  return isGiven(print.angles) && !isNaN(print.angles[element]);
}

function ownOptions(print: MeshPrint, element: i32): i32 {
  return isGiven(print.cards.options) ? print.cards.options[element] : 0;
}

/** The options in the keyword that an element stands under. */
function keywordOptions(print: MeshPrint, element: i32): i32 {
  const own = ownOptions(print, element) & ~Option.upperNodes;
  // Under _THICKNESS alone, an angle of 0 would not override the material's.
  if (hasNewAngle(print, element)) return (own & ~Option.mcid) | Option.beta;
  return hasNewThickness(print, element) && !(own & Option.thicknessCard) ? own | Option.thickness : own;
}

function printKeyword(print: MeshPrint, start: usize, options: i32): usize {
  let at = print.words.print(start, options & Option.thickShell ? 1 : 0);
  for (let word = 0; word < print.wordOptionsLength; word++)
    if (options & print.wordOptions[word]) at = print.words.print(at, 2 + word);
  return endLine(at);
}

function printReals(out: Printout, start: usize, values: Reals, count: i32, unchanged: usize): usize {
  fillSlots(out, values.at(0), count, 16, unchanged);
  let at = start;
  for (let slot = 0; slot < count; slot++) at = placeSlot(at, slot, 16);
  return at;
}

const MIDSIDE = changetype<OutReals>(memory.data(8 * 8, 16));
/** The thickness cards of an element that had none, which leave the thickness to its section. */
const ZEROS = changetype<Reals>(memory.data(12 * 8, 16));

function printThicknessCards(print: MeshPrint, out: Printout, start: usize, element: i32, values: Reals): usize {
  const options = ownOptions(print, element);
  const own = options & Option.thicknessCard ? values : ZEROS;
  const isNew = hasNewThickness(print, element);
  const thickness = print.thickness.from(4 * element);
  let at = start;
  if (isNew) at = printReals(out, at, thickness, 4, print.thicknessUnchanged.at(4 * element));
  else at = options & Option.thickShell ? printBlanks(at, 64) : printReals(out, at, own, 4, ALL_UNCHANGED);
  if (hasNewAngle(print, element)) at = printReals(out, at, print.angles.from(element), 1, 0);
  else if (options & Option.mcid) at = printInteger(at, wrapped(own[ANGLE]), 16);
  else if (options & Option.thicknessCard) at = printReals(out, at, own.from(ANGLE), 1, ALL_UNCHANGED);
  at = endLine(at);
  if (!hasMidsideNodes(options)) return at;
  if (!isNew) return endLine(printReals(out, at, own.from(ANGLE + 1), 4, ALL_UNCHANGED));
  for (let edge = 0; edge < 4; edge++) {
    // A triangle's third edge closes it.
    const end = edge === 2 && print.mesh.isTriangle(element) ? 0 : (edge + 1) & 3;
    MIDSIDE[edge] = (thickness[edge] + thickness[end]) / 2;
  }
  return endLine(printReals(out, at, MIDSIDE, 4, 0));
}

/** The whole part of a number, in 32 bits. */
function wrapped(value: f64): i32 {
  return <i32>(<i64>(value % 4294967296.0));
}

function printPlies(print: MeshPrint, out: Printout, start: usize, plies: Reals, count: i32, isLong: bool): usize {
  let at = start;
  for (let ply = 0; ply < count; ply++) {
    const values = plies.from(ply * PlySlot.count);
    fillSlots(out, values.at(PlySlot.thickness), 2, 10, ALL_UNCHANGED);
    at = placeSlot(placeSlot(printId(print, at, <i32>values[PlySlot.material], true), 0, 10), 1, 10);
    const continues = !isLong && (ply & 1) === 0 && ply + 1 < count;
    if (isLong || continues) at = printBlanks(at, 10);
    if (isLong) at = printInteger(at, wrapped(values[PlySlot.id]), 10);
    if (!continues) at = endLine(at);
  }
  return at;
}

function printOptionCards(print: MeshPrint, out: Printout, start: usize, element: i32): usize {
  const options = ownOptions(print, element);
  const optionStart = print.cards.optionStart;
  const values = print.cards.optionValues.from(options === 0 ? 0 : optionStart[element]);
  let at = start;
  if (keywordOptions(print, element) & Option.thicknessCard) at = printThicknessCards(print, out, at, element, values);
  if (options & Option.offset) at = endLine(printReals(out, at, values.from(offsetStart(options)), 1, ALL_UNCHANGED));
  if (options & Option.dof) {
    at = printBlanks(at, 2 * print.width);
    for (let k = 0; k < 4; k++) at = printInteger(at, <i32>values[dofStart(options) + k], print.width);
    at = endLine(at);
  }
  if (!(options & Option.layUp)) return at;
  const count = (optionStart[element + 1] - optionStart[element] - pliesStart(options)) / PlySlot.count;
  return printPlies(print, out, at, values.from(pliesStart(options)), count, (options & Option.compositeLong) !== 0);
}

function printElement(print: MeshPrint, element: i32, out: Printout): void {
  const mesh = print.mesh;
  const width = print.width;
  const nodeIds = mesh.nodeIds;
  const options = keywordOptions(print, element);
  let at = out.text.at(out.length);
  if (element === 0 || options !== keywordOptions(print, element - 1)) at = printKeyword(print, at, options);
  at = printId(print, printInteger(at, mesh.elementIds[element], width), mesh.partIds[element], false);
  for (let k = 4 * element; k < 4 * element + 4; k++) {
    const id = nodeIds[mesh.corners[k]];
    at = inline.always(printInteger(at, id, width));
  }
  if (ownOptions(print, element) & Option.upperNodes)
    for (let k = 4 * element; k < 4 * element + 4; k++)
      at = printInteger(at, mesh.upperNodes[k] < 0 ? 0 : nodeIds[mesh.upperNodes[k]], width);
  at = endLine(at);
  if (options > Option.thickShell) at = printOptionCards(print, out, at, element);
  out.length = <i32>(at - out.text.at(0));
}

/** As `printNodes`, with a keyword before each run of elements that have the same options. */
export function printElements(print: MeshPrint, first: i32, out: Printout): i32 {
  const count = print.mesh.elementCount;
  const most = out.textLength - print.longestElement;
  let element = first;
  for (; element < count && out.length < most; element++) printElement(print, element, out);
  return element;
}

/** Whether an id has more than eight digits, or is a label that is marked in `wideLabels`. */
export function hasWideId(ids: Ints, idsLength: i32, wideLabels: Bytes): bool {
  const limit = i32x4.splat(99999999);
  for (let at = 0; at < idsLength; at++) {
    while (at + 4 < idsLength && !v128.any_true(i32x4.gt_u(v128.load(ids.at(at)), limit))) at += 4;
    if (ids[at] > 99999999 || (ids[at] < 0 && wideLabels[-1 - ids[at]] !== 0)) return true;
  }
  return false;
}
