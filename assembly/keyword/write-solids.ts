// The *ELEMENT_SOLID blocks.
import { isGiven, Optional, Reals } from "../arrays";
import { endLine, printBlanks, printInteger } from "../text/print-integer";
import { ALL_UNCHANGED, fillSlots, Printout, placeSlot } from "./printout";
import { cardOrder, moreNodesStart, SolidOption, scalarsStart } from "./solid-options";
import { MeshPrint, Texts } from "./write-mesh";

@unmanaged
export class SolidPrint {
  /** The keyword of each form, after the two of `Suffix`. */
  words: Texts;
  /** The mesh's own, and new ones with NaN where an element keeps its own. */
  axes: Optional<Reals>;
  newAxes: Optional<Reals>;
}

const enum Suffix {
  ortho,
  dof,
  count,
}

function hasNewAxes(solids: SolidPrint, element: i32): bool {
  return isGiven(solids.newAxes) && !isNaN(solids.newAxes[6 * element]);
}

/** Those of its block. Some readers settle on one card or two for a whole block, so ten nodes start a new one. */
function blockOptions(print: MeshPrint, solids: SolidPrint, element: i32): i32 {
  const own = isGiven(print.cards.options) ? print.cards.options[element] & ~SolidOption.keepsOrder : 0;
  let hasAxes = hasNewAxes(solids, element);
  for (let k = 0; k < 6 && isGiven(solids.axes); k++) hasAxes = hasAxes || solids.axes[6 * element + k] !== 0;
  return hasAxes ? own | SolidOption.ortho : own;
}

function printKeyword(solids: SolidPrint, start: usize, options: i32): usize {
  let at = solids.words.print(start, Suffix.count + options / SolidOption.form);
  if (options & SolidOption.ortho) at = solids.words.print(at, Suffix.ortho);
  return endLine(options & SolidOption.dof ? solids.words.print(at, Suffix.dof) : at);
}

function printCorners(print: MeshPrint, start: usize, element: i32, own: i32, count: i32): usize {
  const mesh = print.mesh;
  const width = print.width;
  const order = cardOrder(mesh.cellKinds[element], own);
  let at = start;
  for (let k = 0; k < count; k++) {
    const id = mesh.nodeIds[mesh.solidNode(element, order[k])];
    at = inline.always(printInteger(at, id, width));
  }
  return at;
}

/** The cards of the form with two lines or more: ten nodes each, and the first filled up with zeros. */
function printNodeCards(print: MeshPrint, start: usize, element: i32, own: i32): usize {
  const cards = print.cards;
  const hasMore = (own & SolidOption.moreNodes) !== 0;
  const first = hasMore ? cards.optionStart[element] + moreNodesStart(own) : 0;
  const more = hasMore ? cards.optionStart[element + 1] - first : 0;
  // Tetrahedra have 10, 15 or 20 nodes, and hexahedra 20, 27 or 64.
  let field = more === 6 || more === 11 || more === 16 ? 4 : 8;
  let at = printCorners(print, start, element, own, field);
  for (let k = 0; k < more || field < 10; k++, field++)
    at = printInteger(
      field % 10 === 0 ? endLine(at) : at,
      k < more ? <i32>cards.optionValues[first + k] : 0,
      print.width,
    );
  return endLine(at);
}

function printAxes(print: MeshPrint, solids: SolidPrint, out: Printout, start: usize, element: i32): usize {
  const isNew = hasNewAxes(solids, element);
  const width = print.widthFor(16);
  fillSlots(
    out,
    (isNew ? solids.newAxes : solids.axes).at(6 * element),
    6,
    width,
    isNew || print.moved ? 0 : ALL_UNCHANGED,
  );
  let at = start;
  for (let slot = 0; slot < 6; slot++) at = placeSlot(slot === 3 ? endLine(at) : at, slot, width);
  return endLine(at);
}

function printSolid(print: MeshPrint, solids: SolidPrint, element: i32, options: i32, out: Printout): void {
  const width = print.width;
  const own = isGiven(print.cards.options) ? print.cards.options[element] : 0;
  const part = print.mesh.partIds[element];
  let at = printInteger(out.text.at(out.length), print.mesh.elementIds[element], width);
  at = part < 0 ? print.labels.print(at, 2 * (-1 - part)) : printInteger(at, part, width);
  if (options === 0) at = endLine(printCorners(print, at, element, own, 8));
  else at = printNodeCards(print, endLine(at), element, own);
  if (options & SolidOption.ortho) at = printAxes(print, solids, out, at, element);
  if (options & SolidOption.dof) {
    const scalars = print.cards.optionValues.from(print.cards.optionStart[element] + scalarsStart(own));
    at = printBlanks(at, 2 * width);
    for (let k = 0; k < 8; k++) at = printInteger(at, <i32>scalars[k], width);
    at = endLine(at);
  }
  out.length = <i32>(at - out.text.at(0));
}

/** As `printElements`. */
export function printSolids(print: MeshPrint, solids: SolidPrint, first: i32, out: Printout): i32 {
  const most = out.textLength - print.longestElement;
  let before = first === 0 ? -1 : blockOptions(print, solids, first - 1);
  let element = first;
  for (; element < print.mesh.elementCount && out.length < most; element++) {
    const options = blockOptions(print, solids, element);
    if (options !== before) out.length = <i32>(printKeyword(solids, out.text.at(out.length), options) - out.text.at(0));
    printSolid(print, solids, element, options, out);
    before = options;
  }
  return element;
}
