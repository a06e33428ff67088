// Batches of *ELEMENT_SOLID cards with up to ten nodes, and what a selection needs of solids.
import { Bytes, Ints, isGiven, Optional, OutInts, OutReals, Reals } from "../arrays";
import { CellKind } from "../model/mesh";
import { RecordSlot } from "../model/state";
import { isAtCard, Next, readCard, readIntegerCard, setAskDriver } from "../text/card-reader";
import { cursor } from "../text/cursor";
import { endsWindow, idOf } from "./batches";
import { MeshCards } from "./cards";
import { ElementBatch } from "./read-mesh";
import { moreNodesStart, orderSolid, SolidOption } from "./solid-options";

/** The cards of a solid, by their place in the batch's `widths`. */
export const enum SolidCard {
  element,
  axis,
}

/** The id, the part, and N1 to N10. */
const FIELDS = changetype<OutInts>(memory.data(16 * 4, 16));
const NODES = FIELDS.outFrom(2);
const VALUES = changetype<OutReals>(memory.data(16 * 8, 16));

/** Leaves the ids in NODES, and returns how many there are: 4, 8 or 10, and else 0. */
function readSolidNodes(batch: ElementBatch): i32 {
  const widths = batch.widths[SolidCard.element];
  NODES[8] = NODES[9] = 0;
  if (NODES[0] === 0 && !readIntegerCard(widths, 10, NODES)) return 0;
  const hasTen = (NODES[8] | NODES[9]) !== 0;
  const count = hasTen ? 10 : v128.any_true(v128.load(NODES.at(4))) ? 8 : 4;
  const offset = batch.nodeOffset;
  let least = 1;
  for (let k = 0; k < count; k++) {
    NODES[k] = inline.always(idOf(NODES[k], offset));
    least = min(least, NODES[k]);
  }
  return least * count;
}

function readAxes(batch: ElementBatch): bool {
  const widths = batch.widths[SolidCard.axis];
  return readCard(widths, 3, VALUES.at(0)) === Next.card && readCard(widths, 3, VALUES.at(3)) === Next.card;
}

function readSolid(batch: ElementBatch, element: i32): bool {
  if (!readIntegerCard(batch.widths[SolidCard.element], 10, FIELDS)) return false;
  const line = cursor.line;
  const id = idOf(FIELDS[0], batch.idOffset);
  const part = idOf(FIELDS[1], batch.partOffset);
  const count = readSolidNodes(batch);
  let options = batch.blockOptions;
  if (id === 0 || part === 0 || count === 0 || (options & SolidOption.ortho && !readAxes(batch))) return false;
  let values = moreNodesStart(options);
  if (count === 10) {
    options |= SolidOption.moreNodes;
    for (let k = 4; k < 10; k++) VALUES[values++] = NODES[k];
  }
  if (count !== 8) v128.store(NODES.at(4), i32x4.splat(NODES[3]));
  options |= orderSolid(NODES);
  if (endsWindow() || !isGiven(batch.upperNodes) || (options !== 0 && !isGiven(batch.options))) return false;
  v128.store(batch.corners.at(4 * element), v128.load(NODES.at(0)));
  v128.store(batch.upperNodes.at(4 * element), v128.load(NODES.at(4)));
  batch.ids[element] = id;
  batch.partIds[element] = part;
  batch.lines[element] = line;
  if (!isGiven(batch.options)) return true;
  const start = element === 0 ? batch.valuesBefore : batch.optionEnd[element - 1];
  for (let at = 0; at < values; at++) batch.optionValues[start - batch.valuesBefore + at] = VALUES[at];
  batch.options[element] = options;
  batch.optionEnd[element] = start + values;
  return true;
}

/** As `readElements`. A solid has twelve option values at most. */
export function readSolids(batch: ElementBatch): i32 {
  setAskDriver(false);
  let count = 0;
  for (; count < batch.idsLength && inline.always(isAtCard()); count++) {
    const position = cursor.position;
    const line = cursor.line;
    if (readSolid(batch, count)) continue;
    cursor.position = position;
    cursor.line = line;
    break;
  }
  setAskDriver(true);
  return count;
}

/** `axes` has six zeros an element. */
export function gatherAxes(cards: MeshCards, count: i32, axes: OutReals): void {
  for (let element = 0; element < count; element++) {
    if (!(cards.options[element] & SolidOption.ortho)) continue;
    for (let k = 0; k < 6; k++) axes[6 * element + k] = cards.optionValues[cards.optionStart[element] + k];
  }
}

/** Lists the nodes beside the corners, of the marked elements or of all, and returns their number. */
export function listMoreNodes(cards: MeshCards, count: i32, isChosen: Optional<Bytes>, nodes: OutInts): i32 {
  let listed = 0;
  for (let element = 0; element < count; element++) {
    if (isGiven(isChosen) && isChosen[element] === 0) continue;
    const start = cards.optionStart[element] + moreNodesStart(cards.options[element]);
    for (let at = start; at < cards.optionStart[element + 1]; at++) nodes[listed++] = <i32>cards.optionValues[at];
  }
  return listed;
}

/** Turns the axes on the cards by a matrix by rows. With d = 0, a is an angle and stays. */
export function turnCardAxes(options: Ints, optionsLength: i32, starts: Ints, values: OutReals, turn: Reals): void {
  for (let element = 0; element < optionsLength; element++) {
    const axes = values.outFrom(starts[element]);
    if (!(options[element] & SolidOption.ortho) || (axes[3] === 0 && axes[4] === 0 && axes[5] === 0)) continue;
    for (let k = 0; k < 6; k++) {
      const row = turn.from(3 * (k % 3));
      const vector = axes.from(k < 3 ? 0 : 3);
      VALUES[k] = row[0] * vector[0] + row[1] * vector[1] + row[2] * vector[2];
    }
    for (let k = 0; k < 6; k++) axes[k] = VALUES[k];
  }
}

/** Bits for the numbers of points that the manual gives hexahedra, which any of their degenerate forms may have too. */
const OF_HEXAHEDRA = (1 << 1) | (1 << 8) | (1 << 9) | (1 << 14);

/** The next solid whose record has a number of points that no formulation gives its shape; -1 if there is none. */
export function findMisfitRecord(kinds: Bytes, kindsLength: i32, records: Ints, recordOf: Ints, first: i32): i32 {
  for (let element = first; element < kindsLength; element++) {
    if (recordOf[element] < 0 || kinds[element] === CellKind.oddSolid) continue;
    const points = records[recordOf[element] + RecordSlot.planePoints];
    const own =
      kinds[element] === CellKind.tetrahedron ? (1 << 4) | (1 << 5) : kinds[element] === CellKind.wedge ? 1 << 2 : 0;
    if (points > 14 || ((OF_HEXAHEDRA | own) & (1 << points)) === 0) return element;
  }
  return -1;
}
