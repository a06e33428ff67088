// The *NODE and *ELEMENT blocks.
import { Bytes, Ints, isGiven, Optional, OutReals, Reals } from "../arrays";
import { Mesh } from "../model/mesh";
import { endLine, printBlanks, printInteger } from "../text/print-integer";
import { MeshCards } from "./cards";
import { ANGLE, dofStart, hasMidsideNodes, NodeCode, Option, offsetStart, PlySlot, pliesStart } from "./options";
import { ALL_UNCHANGED, CHUNK, fillSlots, LONG, Printout, placeSlot } from "./printout";
import { SolidOption } from "./solid-options";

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
  /** Of an id's field, which has 8 columns in the standard format. */
  width: i32;
  /** Whether the coordinates were computed, and so get ten digits. */
  moved: bool;
  /** New thickness at each corner; NaN where an element keeps its own. */
  thickness: Optional<Reals>;
  thicknessUnchanged: Optional<Bytes>;
  /** New material angles; NaN where an element keeps its own. */
  angles: Optional<Reals>;
  /** Each label twice: filled up to `width`, and to a ply's field. */
  labels: Texts;
  /** The keywords in the order of `Word`, and the word for each of `wordOptions`. */
  words: Texts;
  wordOptions: Ints;
  wordOptionsLength: i32;
  /** No element's cards are longer. */
  longestElement: i32;

  /** Of a field that has so many columns in the standard format, and is no id's. */
  @inline
  widthFor(standard: i32): i32 {
    return this.width === LONG ? LONG : standard;
  }
}

const enum Word {
  node,
  mergingNode,
  shell,
  thickShell,
  firstOption,
}

const NODES_AT_ONCE = CHUNK / 3;
const LONGEST_NODE = 144;

function merges(print: MeshPrint, node: i32): bool {
  return isGiven(print.cards.constraints) && (print.cards.constraints[node] & NodeCode.merges) !== 0;
}

function printNodeKeyword(print: MeshPrint, at: usize, node: i32): usize {
  if (node > 0 && merges(print, node) === merges(print, node - 1)) return at;
  return endLine(print.words.print(at, merges(print, node) ? Word.mergingNode : Word.node));
}

function printSomeNodes(print: MeshPrint, first: i32, count: i32, out: Printout): void {
  const width = print.width;
  const ids = print.mesh.nodeIds;
  const codes = print.cards.constraints;
  const coordinateWidth = print.widthFor(16);
  fillSlots(out, print.mesh.xyz.at(3 * first), 3 * count, coordinateWidth, print.moved ? 0 : ALL_UNCHANGED);
  let at = out.text.at(out.length);
  for (let node = first, slot = 0; node < first + count; node++, slot += 3) {
    if (node === 0 || isGiven(codes)) at = printNodeKeyword(print, at, node);
    at = inline.always(printInteger(at, ids[node], width));
    for (let axis = 0; axis < 3; axis++) at = inline.always(placeSlot(at, slot + axis, coordinateWidth));
    const constraints = isGiven(codes) ? codes[node] & NodeCode.constraints : 0;
    if (constraints !== 0) at = printInteger(printInteger(at, constraints & 7, width), constraints >> 3, width);
    at = endLine(at);
  }
  out.length = <i32>(at - out.text.at(0));
}

/** Prints nodes from `first` on, with their keywords, until the text is full, and returns the next one. */
export function printNodes(print: MeshPrint, first: i32, out: Printout): i32 {
  let node = first;
  while (node < print.mesh.nodeCount && out.textLength - out.length > NODES_AT_ONCE * LONGEST_NODE) {
    const count = min(NODES_AT_ONCE, print.mesh.nodeCount - node);
    printSomeNodes(print, node, count, out);
    node += count;
  }
  return node;
}

function printId(print: MeshPrint, at: usize, id: i32, isPly: bool): usize {
  if (id < 0) return print.labels.print(at, 2 * (-1 - id) + <i32>isPly);
  return printInteger(at, id, isPly ? print.widthFor(10) : print.width);
}

function isThicknessGiven(print: MeshPrint, element: i32): bool {
  return isGiven(print.thickness) && !isNaN(print.thickness[4 * element]);
}

function hasNewThickness(print: MeshPrint, element: i32): bool {
  const isOverridden = print.cards.isOverridden;
  return isThicknessGiven(print, element) || (isGiven(isOverridden) && isOverridden[element] !== 0);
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
  let at = print.words.print(start, options & Option.thickShell ? Word.thickShell : Word.shell);
  for (let word = 0; word < print.wordOptionsLength; word++)
    if (options & print.wordOptions[word]) at = print.words.print(at, Word.firstOption + word);
  return endLine(at);
}

/** Of the fields that `printReals` fills. */
let realWidth = 0;

function printReals(out: Printout, start: usize, values: Reals, count: i32, unchanged: usize): usize {
  fillSlots(out, values.at(0), count, realWidth, unchanged);
  let at = start;
  for (let slot = 0; slot < count; slot++) at = placeSlot(at, slot, realWidth);
  return at;
}

const MIDSIDE = changetype<OutReals>(memory.data(8 * 8, 16));
/** The thickness cards of an element that had none, which leave the thickness to its section. */
const ZEROS = changetype<Reals>(memory.data(12 * 8, 16));

function printThicknessCards(print: MeshPrint, out: Printout, start: usize, element: i32, values: Reals): usize {
  const options = ownOptions(print, element);
  const own = options & Option.thicknessCard ? values : ZEROS;
  const isNew = hasNewThickness(print, element);
  const isGivenAnew = isThicknessGiven(print, element);
  const thickness = (isGivenAnew ? print.thickness : print.mesh.thickness).from(4 * element);
  let at = start;
  if (isNew) at = printReals(out, at, thickness, 4, isGivenAnew ? print.thicknessUnchanged.at(4 * element) : 0);
  else at = options & Option.thickShell ? printBlanks(at, 4 * realWidth) : printReals(out, at, own, 4, ALL_UNCHANGED);
  if (hasNewAngle(print, element)) at = printReals(out, at, print.angles.from(element), 1, 0);
  else if (options & Option.mcid) at = printInteger(at, wrapped(own[ANGLE]), realWidth);
  else if (options & Option.thicknessCard) at = printReals(out, at, own.from(ANGLE), 1, ALL_UNCHANGED);
  at = endLine(at);
  if (!hasMidsideNodes(options)) return at;
  if (!isNew) return endLine(printReals(out, at, own.from(ANGLE + 1), 4, ALL_UNCHANGED));
  for (let edge = 0; edge < 4; edge++) {
    // A triangle's third edge closes it.
    const end = edge === 2 && print.mesh.isTriangle(element) ? 0 : (edge + 1) & 3;
    // A thickness of 0 stands for the section's, and has no mean with another.
    MIDSIDE[edge] = min(thickness[edge], thickness[end]) === 0 ? 0 : (thickness[edge] + thickness[end]) / 2;
  }
  return endLine(printReals(out, at, MIDSIDE, 4, 0));
}

/** The whole part of a number, in 32 bits. */
function wrapped(value: f64): i32 {
  return <i32>(<i64>(value % 4294967296.0));
}

function printPlies(print: MeshPrint, out: Printout, start: usize, plies: Reals, count: i32, isLong: bool): usize {
  const width = print.widthFor(10);
  let at = start;
  for (let ply = 0; ply < count; ply++) {
    const values = plies.from(ply * PlySlot.count);
    fillSlots(out, values.at(PlySlot.thickness), 2, width, ALL_UNCHANGED);
    const material = values[PlySlot.material];
    at = isNaN(material) ? printInteger(at, -1, width) : printId(print, at, <i32>material, true);
    at = placeSlot(placeSlot(at, 0, width), 1, width);
    const continues = !isLong && (ply & 1) === 0 && ply + 1 < count;
    if (isLong || continues) at = printBlanks(at, width);
    if (isLong) at = printInteger(at, wrapped(values[PlySlot.id]), width);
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
  realWidth = print.widthFor(16);
  for (; element < count && out.length < most; element++) printElement(print, element, out);
  return element;
}

/** The widest field of ids that some ids need, but 8 at least. A label needs as many columns as `labelWidths` says. */
export function widthOfIds(ids: Ints, idsLength: i32, labelWidths: Ints): i32 {
  const limit = i32x4.splat(99999999);
  let width = 8;
  for (let at = 0; at < idsLength; at++) {
    while (at + 4 < idsLength && !v128.any_true(i32x4.gt_u(v128.load(ids.at(at)), limit))) at += 4;
    width = max(width, ids[at] < 0 ? labelWidths[-1 - ids[at]] : ids[at] > 99999999 ? 10 : 0);
  }
  return width;
}

/** Likewise for the scalar nodes and the materials on the option cards. */
export function widthOfOptions(cards: MeshCards, elementCount: i32, labelWidths: Ints): i32 {
  let width = 8;
  for (let element = 0; element < elementCount; element++) {
    const options = cards.options[element];
    const start = cards.optionStart[element];
    // A solid has no plies.
    const plies = options >= SolidOption.ortho ? cards.optionStart[element + 1] : start + pliesStart(options);
    for (let at = start + dofStart(options); at < plies; at++)
      if (cards.optionValues[at] > 99999999) width = max(width, 10);
    for (let at = plies; at < cards.optionStart[element + 1]; at += PlySlot.count) {
      const material = cards.optionValues[at + PlySlot.material];
      const label = material < 0 ? labelWidths[-1 - <i32>material] : 0;
      // A ply's fields have ten columns in any case.
      if (label > 10) width = max(width, label);
    }
  }
  return width;
}
