// Tallies stresses and strains by part.
import { RecordTally } from "../../kernels/record-tally.ts";
import { type ElementState, RecordSlot, type RowForm, rowLength } from "../../model/state.ts";
import { rowCountOf, type StateBlock } from "../../model/state-block.ts";
import type { Surface } from "../pairing/surface.ts";
import { type Tallies, Tally, talliesOf } from "../quality/tallies.ts";

/** Tallies the records of one surface's elements by part. */
class PartTally {
  readonly #kernel: RecordTally;
  #part = 0;
  #own: Float64Array = new Float64Array(0);

  constructor(
    private readonly tallies: Tallies,
    private readonly form: RowForm,
    private readonly surface: Surface,
  ) {
    this.#kernel = new RecordTally(form.name === "stress" ? 1 : 2 / 3);
  }

  add(element: number, values: Float64Array, first: number, rows: number, stride: number, histories: number): void {
    const { mesh, shapes } = this.surface;
    // The plastic strain and the histories.
    const scalars = this.form.name === "stress" ? 1 + histories : 0;
    if (mesh.partIds[element] !== this.#part || this.#own.length < Tally.count * (1 + scalars)) {
      this.#kernel.flush();
      this.#part = mesh.partIds[element];
      this.#own = talliesOf(this.tallies, this.#part, 1 + scalars);
    }
    this.#kernel.add(this.#own, values, first + this.form.tensor, rows, stride, scalars, shapes.areas[element]);
  }

  close(): void {
    this.#kernel.close();
  }
}

/** Adds the records of the `reached` elements. */
export function tallyBlock(tallies: Tallies, block: StateBlock, target: Surface, reached: Uint8Array): void {
  const { form, values, stride } = block;
  const tally = new PartTally(tallies, form, target);
  for (const record of block.records) {
    if (reached[record.element])
      tally.add(record.element, values, record.firstRow * stride, rowCountOf(record), stride, record.histories);
  }
  tally.close();
}

/** Adds the records of the elements from `first` to before `last`. */
export function tallyState(tallies: Tallies, state: ElementState, source: Surface, first: number, last: number): void {
  const { form, records, recordOf, pages } = state;
  const tally = new PartTally(tallies, form, source);
  for (let element = first; element < last; element++) {
    const record = recordOf[element];
    if (record < 0) continue;
    tally.add(
      element,
      pages[records[record + RecordSlot.page]],
      records[record + RecordSlot.offset],
      records[record + RecordSlot.planePoints] * records[record + RecordSlot.layers],
      rowLength(state, record),
      records[record + RecordSlot.histories],
    );
  }
  tally.close();
}
