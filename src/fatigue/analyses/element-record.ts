import { type ElementState, positionsOf, RecordSlot, rowLength } from "../../model/state.ts";

/** Reads the stresses or strains of one element after another, with the layers from bottom to top. */
export class ElementRecord {
  planePoints = 0;
  /** Rising. */
  positions: readonly number[] = [];
  /** Strains that are given for the two outermost layers only. */
  isOuterPair = false;
  page: Float64Array = new Float64Array(0);
  #inFileOrder: readonly number[] = [];
  #layers: readonly number[] = [];
  #offset = 0;
  #rowLength = 0;

  constructor(
    readonly file: string,
    readonly state: ElementState,
  ) {}

  /** Whether the element has a record. `positions` stays the same array for as long as the layers do not change. */
  load(element: number): boolean {
    const { records, pages, recordOf } = this.state;
    const record = recordOf[element];
    if (record < 0) return false;
    this.planePoints = records[record + RecordSlot.planePoints];
    this.isOuterPair = records[record + RecordSlot.outerPair] === 1;
    this.page = pages[records[record + RecordSlot.page]];
    this.#offset = records[record + RecordSlot.offset] + this.state.form.tensor;
    this.#rowLength = rowLength(this.state, record);
    const given = positionsOf(this.state, record);
    if (given.length !== this.#inFileOrder.length || given.some((position, at) => position !== this.#inFileOrder[at])) {
      this.#inFileOrder = given;
      this.#layers = given.map((_, layer) => layer).sort((a, b) => given[a] - given[b]);
      this.positions = this.#layers.map((layer) => given[layer]);
    }
    return true;
  }

  /** Where a point's tensor starts in `page`. A single in-plane point stands for all. */
  tensorAt(layer: number, point: number): number {
    return (
      this.#offset + this.#rowLength * (this.#layers[layer] * this.planePoints + (this.planePoints > 1 ? point : 0))
    );
  }
}
