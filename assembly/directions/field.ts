// Where a model keeps a direction for each shell, and what that direction is in the global frame, at T = 0.
import { isGiven, Optional, OutReals, Reals } from "../arrays";
import { crossInto, FrameKind, firstAxisOf } from "../geometry/frames";
import { cos, sin } from "../math";
import { Surface } from "../model/mesh";
import { inPieces } from "../model/pieces";
import { BlockSlot, ElementState, RecordSlot, StateBlock } from "../model/state";
import { finishBlend, offer, startBlend } from "./blend";

export const enum DirectionForm {
  /** Along the edge N1 N2. */
  edge,
  /** At the element's BETA from that edge. */
  beta,
  /** Two history variables: the cosine from the frame's first axis, and the sine times `sign`. */
  angle,
  /** Three history variables. */
  vector,
}

@unmanaged
export class DirectionField {
  surface: Surface;
  form: DirectionForm;
  frame: FrameKind;
  /** The first history variable, from 1. */
  history: i32;
  sign: f64;
  stress: Optional<ElementState>;

  @inline
  get isAmongHistories(): bool {
    return this.form === DirectionForm.angle || this.form === DirectionForm.vector;
  }
}

/** The stresses of one element, with the in-plane index running fastest. */
@unmanaged
class Rows {
  values: Reals;
  stride: i32;
  /** The column of the first history variable. T has the first. */
  leading: i32;
  planePoints: i32;
  layers: i32;
  histories: i32;
}

/** In place of an in-plane point's number. */
export const ALL_POINTS = -1;
export const FIRST_AXIS = changetype<OutReals>(memory.data(3 * 8, 8));
export const SECOND_AXIS = changetype<OutReals>(memory.data(3 * 8, 8));
const IN_PLANE = changetype<OutReals>(memory.data(3 * 8, 8));
const ROWS = changetype<Rows>(memory.data(offsetof<Rows>(), 8));

/** Sets FIRST_AXIS and SECOND_AXIS; zeros for a collapsed element. */
export function findAxes(surface: Surface, element: i32, frame: FrameKind): void {
  firstAxisOf(surface, element, frame, FIRST_AXIS);
  crossInto(surface.shapes.normals.from(3 * element), FIRST_AXIS, SECOND_AXIS);
}

function offerInPlane(cosine: f64, sine: f64, weight: f64): void {
  for (let k = 0; k < 3; k++) IN_PLANE[k] = cosine * FIRST_AXIS[k] + sine * SECOND_AXIS[k];
  offer(IN_PLANE, weight);
}

function offerRow(field: DirectionField, row: i32, weight: f64): void {
  const values = ROWS.values.from(row * ROWS.stride + ROWS.leading + field.history - 1);
  if (field.form === DirectionForm.vector) offer(values, weight);
  else offerInPlane(values[0], field.sign * values[1], weight);
}

/** From ROWS: the nearest layers below and above T = 0, each weighted by the other's distance from it. */
function offerRows(field: DirectionField, element: i32, point: i32, weight: f64): void {
  if (ROWS.histories < field.history + (field.form === DirectionForm.vector ? 2 : 1)) return;
  if (field.form === DirectionForm.angle) findAxes(field.surface, element, field.frame);
  const points = ROWS.planePoints;
  let lower = -1;
  let upper = -1;
  let depth = Infinity;
  let height = Infinity;
  for (let row = 0; row < ROWS.layers * points; row += points) {
    const position = ROWS.values[row * ROWS.stride];
    if (position <= 0 && -position < depth) {
      lower = row;
      depth = -position;
    } else if (position > 0 && position < height) {
      upper = row;
      height = position;
    }
  }
  const share = lower < 0 ? 1 : upper < 0 ? 0 : depth / (depth + height);
  const takesAll = point === ALL_POINTS || points !== 4;
  const each = takesAll ? weight / points : weight;
  const end = takesAll ? points : point + 1;
  for (let at = takesAll ? 0 : point; at < end; at++) {
    if (share < 1) offerRow(field, lower + at, (1 - share) * each);
    if (share > 0) offerRow(field, upper + at, share * each);
  }
}

/** Adds an element's direction at one of its in-plane points to the blend, if it has one. */
export function offerElement(field: DirectionField, element: i32, point: i32, weight: f64): void {
  if (!field.isAmongHistories) {
    const angles = field.surface.mesh.angles;
    const radians = field.form === DirectionForm.beta && isGiven(angles) ? (angles[element] * Math.PI) / 180 : 0;
    findAxes(field.surface, element, FrameKind.edge);
    offerInPlane(cos(radians), sin(radians), weight);
    return;
  }
  const stress = field.stress;
  if (stress.recordOf[element] < 0) return;
  const record = stress.records.from(stress.recordOf[element]);
  ROWS.values = stress.form.valuesOf(record, stress.pages);
  ROWS.stride = stress.form.rowLength(record);
  ROWS.leading = stress.form.leading;
  ROWS.planePoints = record[RecordSlot.planePoints];
  ROWS.layers = record[RecordSlot.layers];
  ROWS.histories = record[RecordSlot.histories];
  offerRows(field, element, point, weight);
}

/** Stores x y z of each element's direction; NaN where it has none. */
export function findDirections(field: DirectionField, directions: OutReals): void {
  inPieces(field, directions, field.surface.mesh.elementCount, (field, directions, first, end) => {
    for (let element = first; element < end; element++) {
      startBlend();
      offerElement(field, element, ALL_POINTS, 1);
      finishBlend(directions.outFrom(3 * element));
    }
  });
}

/** Likewise for the elements of a block, from its histories. */
export function findDirectionsOfBlock(field: DirectionField, block: StateBlock, directions: OutReals): void {
  ROWS.stride = block.stride;
  ROWS.leading = block.form.leading;
  for (let index = 0; index < block.recordCount; index++) {
    const record = block.record(index);
    const element = record[BlockSlot.element];
    ROWS.values = block.values.from(record[BlockSlot.firstRow] * block.stride);
    ROWS.planePoints = record[BlockSlot.planePoints];
    ROWS.layers = record[BlockSlot.layers];
    ROWS.histories = record[BlockSlot.histories];
    startBlend();
    offerRows(field, element, ALL_POINTS, 1);
    finishBlend(directions.outFrom(3 * element));
  }
}
