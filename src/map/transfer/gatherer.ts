// Brings source values into a block: each donor through the thickness and into the target's plane, then their blend.
import type { Findings } from "../../base/findings.ts";
import type { Place } from "../../base/input-error.ts";
import type { RowBlock } from "../../kernels/row-block.ts";
import { RecordSlot, rowLength } from "../../model/state.ts";
import type { BlockRecord, StateBlock } from "../../model/state-block.ts";
import type { MappedState } from "../pairing/field-pairer.ts";
import type { Plan } from "../pairing/plan.ts";
import { cosineBetween } from "../pairing/surface.ts";
import { LayerWeigher, type LayerWeights } from "./layer-weights.ts";

export class Gatherer {
  readonly #weigher: LayerWeigher;
  #tiltCount = 0;
  #blendCount = 0;
  /** The block's records that have discrete histories to set after the blend. */
  #waiting: { record: BlockRecord; positions: readonly number[] }[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly mapped: MappedState,
    private readonly room: RowBlock,
    sourceFile: Place,
    private readonly findings: Findings,
  ) {
    this.#weigher = new LayerWeigher(mapped.state, plan.source.mesh.elementIds, plan.nearestLayer, sourceFile);
  }

  begin(rows: number, stride: number): void {
    const copies = this.mapped.pairing.stencils ? 3 : 1;
    this.room.clear(copies * rows * stride, copies * rows * Math.floor(stride / 6), rows);
    this.#tiltCount = 0;
    this.#blendCount = 0;
    this.#waiting = [];
  }

  add(block: StateBlock, record: BlockRecord, positions: readonly number[]): void {
    const { state, pairing } = this.mapped;
    const { stencils } = pairing;
    for (let point = 0; point < record.planePoints; point++) {
      const pair = pairing.start[record.element] + point;
      const donor = pairing.donor[pair];
      const side = this.#sideOf(donor, record);
      const given = state.recordOf[donor];
      if (
        state.records[given + RecordSlot.histories] < record.histories ||
        state.records[given + RecordSlot.tensors] !== record.tensors
      )
        this.#warnOfCounts(record);
      const first = (record.firstRow + point) * block.stride;
      if (!stencils) {
        this.#addDonor(block, record, positions, first, donor, pairing.donorPoint[pair], side);
        continue;
      }
      for (let slot = 0; slot < 3; slot++) {
        if (slot > 0 && stencils.shares[2 * pair + slot - 1] === 0) continue;
        const source = stencils.points[3 * pair + slot];
        // Through the main donor: a neighbour on a bend may lean past a right angle to the target.
        const ownSide = cosineBetween(this.plan.source, source >> 2, this.plan.source, donor) < 0 ? -side : side;
        this.#addDonor(block, record, positions, first + slot * block.values.length, source >> 2, source & 3, ownSide);
      }
      this.#addBlend(block, record, first, stencils.shares[2 * pair], stencils.shares[2 * pair + 1]);
    }
    if (this.plan.discreteHistories.length > 0) this.#waiting.push({ record, positions });
  }

  finish(block: StateBlock): void {
    const { room } = this;
    const { tilts } = room;
    const { unchanged } = block;
    room.tilt(this.#tiltCount);
    for (let stack = 0; unchanged && stack < 3 * this.#tiltCount; stack += 3) {
      for (let left = tilts[stack + 1], at = tilts[stack]; left > 0; left--, at += tilts[stack + 2])
        unchanged.fill(0, at, at + 6);
    }
    if (this.#blendCount > 0) room.blend(this.#blendCount, block.stride);
    for (const { record, positions } of this.#waiting) this.#setDiscrete(block, record, positions);
  }

  /** -1 where the normals oppose. */
  #sideOf(donor: number, { element }: BlockRecord): number {
    return cosineBetween(this.plan.source, donor, this.plan.target, element) < 0 ? -1 : 1;
  }

  #warnOfCounts({ element }: BlockRecord): void {
    const id = this.plan.target.mesh.elementIds[element];
    this.findings.warnOfKind(
      "history counts",
      () =>
        `target element ${id} draws on source points whose numbers of history or tensor values differ from its own; missing ones are 0`,
    );
  }

  #addDonor(
    block: StateBlock,
    record: BlockRecord,
    positions: readonly number[],
    first: number,
    donor: number,
    point: number,
    side: number,
  ): void {
    const { state } = this.mapped;
    const given = state.recordOf[donor];
    this.#copyStack(block, record, first, given, point, this.#weigher.weigh(donor, positions, side));
    if (!this.plan.rotateToTargetPlane) return;
    const { form, stride, tensorColumn } = block;
    this.#addTilt(record, first + form.tensor, stride, donor, side);
    for (let at = 0; at < record.tensors; at += 6)
      this.#addTilt(record, first + tensorColumn + at, stride, donor, side);
    for (const history of this.plan.historyTensors) {
      if (history + 5 <= state.records[given + RecordSlot.histories])
        this.#addTilt(record, first + form.leading + history - 1, stride, donor, side);
    }
  }

  /** Copies one source in-plane point into a stack of rows from `first` on, interpolating through the thickness. */
  #copyStack(
    { unchanged, stride, tensorColumn }: StateBlock,
    record: BlockRecord,
    first: number,
    given: number,
    point: number,
    weights: LayerWeights,
  ): void {
    const { state } = this.mapped;
    const { values } = this.room;
    const { records } = state;
    const page = state.pages[records[given + RecordSlot.page]];
    const length = rowLength(state, given);
    const main = length - records[given + RecordSlot.tensors];
    const tensors = Math.min(record.tensors, records[given + RecordSlot.tensors]);
    const start = records[given + RecordSlot.offset] + point * length;
    const layerLength = records[given + RecordSlot.planePoints] * length;
    for (let layer = 0, to = first; layer < record.layers; layer++, to += record.planePoints * stride) {
      const lower = start + weights.lower[layer] * layerLength;
      const upper = start + weights.upper[layer] * layerLength;
      const share = weights.share[layer];
      if (share === 0) for (let k = 0; k < main; k++) values[to + k] = page[lower + k];
      else
        for (let k = 0; k < main; k++) values[to + k] = page[lower + k] + share * (page[upper + k] - page[lower + k]);
      for (let k = 0; k < tensors; k++) {
        values[to + tensorColumn + k] =
          page[lower + main + k] + share * (page[upper + main + k] - page[lower + main + k]);
      }
      if (unchanged && share !== 0) unchanged.fill(0, to, to + stride);
    }
  }

  #addTilt(record: BlockRecord, first: number, stride: number, donor: number, side: number): void {
    const { tilts, normals } = this.room;
    const from = this.plan.source.shapes.normals;
    const to = this.plan.target.shapes.normals;
    const stack = this.#tiltCount++;
    tilts[3 * stack] = first;
    tilts[3 * stack + 1] = record.layers;
    tilts[3 * stack + 2] = record.planePoints * stride;
    for (let axis = 0; axis < 3; axis++) {
      normals[6 * stack + axis] = side * from[3 * donor + axis];
      normals[6 * stack + 3 + axis] = to[3 * record.element + axis];
    }
  }

  #addBlend(
    { unchanged, stride }: StateBlock,
    record: BlockRecord,
    first: number,
    second: number,
    third: number,
  ): void {
    if (second === 0 && third === 0) return;
    const { blends, shares } = this.room;
    const step = record.planePoints * stride;
    const stack = this.#blendCount++;
    blends[3 * stack] = first;
    blends[3 * stack + 1] = record.layers;
    blends[3 * stack + 2] = step;
    shares[2 * stack] = second;
    shares[2 * stack + 1] = third;
    for (let layer = 0, at = first; unchanged && layer < record.layers; layer++, at += step)
      unchanged.fill(0, at, at + stride);
  }

  /** They come from the main donor's nearest point and layer. */
  #setDiscrete(
    { values, unchanged, stride, form }: StateBlock,
    record: BlockRecord,
    positions: readonly number[],
  ): void {
    const { state, pairing } = this.mapped;
    const { records } = state;
    for (let point = 0; point < record.planePoints; point++) {
      const pair = pairing.start[record.element] + point;
      const donor = pairing.donor[pair];
      const given = state.recordOf[donor];
      const page = state.pages[records[given + RecordSlot.page]];
      const { nearest } = this.#weigher.weigh(donor, positions, this.#sideOf(donor, record));
      for (let layer = 0; layer < record.layers; layer++) {
        const row = nearest[layer] * records[given + RecordSlot.planePoints] + pairing.donorPoint[pair];
        const from = records[given + RecordSlot.offset] + row * rowLength(state, given) + form.leading - 1;
        const to = (record.firstRow + layer * record.planePoints + point) * stride + form.leading - 1;
        for (const history of this.plan.discreteHistories) {
          if (history > records[given + RecordSlot.histories]) continue;
          values[to + history] = page[from + history];
          if (unchanged) unchanged[to + history] = 1;
        }
      }
    }
  }
}
