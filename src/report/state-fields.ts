// Stress and strain records as fields by element and layer.
import { type Column, realColumn } from "../base/column.ts";
import { type FieldMesh, type MeshField, scalarField } from "../model/field-mesh.ts";
import { type ElementState, RecordSlot, type RowForm, rowLength } from "../model/state.ts";
import { BlockSlot, type StateBlock } from "../model/state-block.ts";

export type StateFields = Pick<FieldMesh, "layers" | "fields">;
type Counts = Record<"element" | "planePoints" | "layers" | "histories" | "tensors", number>;

const MEAN_NOTE = "Where an element has several in-plane points, this is their mean; measures are of the mean tensor.";

const MOST_USUAL_LAYERS = 11;

/** Most elements are like the first, so growing, which copies, is seldom needed. */
function columnFor(rows: number): Column<Float64Array> {
  const column = realColumn();
  column.data = new Float64Array(rows);
  return column;
}

/** Takes records in the order of the elements. */
class Gatherer {
  readonly #counts: Int32Array;
  readonly #leading: Column<Float64Array>[] = [];
  readonly #histories: Column<Float64Array>[] = [];
  readonly #tensors: Column<Float64Array>[] = [];
  #rows = 0;
  #averaged = false;
  /** Where each layer of the current record starts, by rising T. */
  readonly #order: number[] = [];

  constructor(
    private readonly form: RowForm,
    elementCount: number,
  ) {
    this.#counts = new Int32Array(elementCount);
  }

  /** The record's rows start at `first`, `stride` apart; the extra tensors start at `tensorColumn` in each. */
  add(record: Counts, values: Float64Array, first: number, stride: number, tensorColumn: number): void {
    const { planePoints, layers } = record;
    const { position, leading } = this.form;
    const order = this.#order;
    let rising = true;
    order.length = layers;
    for (let layer = 0; layer < layers; layer++) {
      order[layer] = first + layer * planePoints * stride;
      if (layer > 0 && values[order[layer] + position] < values[order[layer - 1] + position]) rising = false;
    }
    if (!rising) order.sort((a, b) => values[a + position] - values[b + position]);
    this.#addMeans(this.#leading, leading, values, 0, planePoints, stride);
    this.#addMeans(this.#histories, record.histories, values, leading, planePoints, stride);
    this.#addMeans(this.#tensors, record.tensors, values, tensorColumn, planePoints, stride);
    const positions = this.#leading[position].data;
    const end = this.#rows + layers;
    // One T for all layers stands for "not given".
    if (layers > 1 && positions[this.#rows] === positions[end - 1]) positions.fill(Number.NaN, this.#rows, end);
    this.#counts[record.element] = layers;
    this.#rows = end;
    this.#averaged ||= planePoints > 1;
  }

  #addMeans(
    columns: Column<Float64Array>[],
    count: number,
    values: Float64Array,
    offset: number,
    planePoints: number,
    stride: number,
  ): void {
    const order = this.#order;
    while (columns.length < count)
      columns.push(columnFor(this.#counts.length * Math.min(order.length, MOST_USUAL_LAYERS)));
    for (let k = 0; k < count; k++) {
      const column = this.#padded(columns[k]);
      const row = column.extend(order.length);
      for (let layer = 0; layer < order.length; layer++) {
        const at = order[layer] + offset + k;
        // Summed as differences, so that equal values stay exactly what they are.
        let excess = 0;
        for (let point = 1; point < planePoints; point++) excess += values[at + point * stride] - values[at];
        column.data[row + layer] = values[at] + excess / planePoints;
      }
    }
  }

  /** Rows of records that lack a column have no value in it, which is not the same as 0. */
  #padded(column: Column<Float64Array>): Column<Float64Array> {
    if (column.length === this.#rows) return column;
    const from = column.extend(this.#rows - column.length);
    column.data.fill(Number.NaN, from, this.#rows);
    return column;
  }

  finish(): StateFields {
    if (this.#rows === 0) return { layers: {}, fields: [] };
    const { name, tensor, position } = this.form;
    const [leading, histories, tensors] = [this.#leading, this.#histories, this.#tensors].map((columns) =>
      columns.map((column) => this.#padded(column).view()),
    );
    const start = new Int32Array(this.#counts.length + 1);
    for (let element = 0; element < this.#counts.length; element++)
      start[element + 1] = start[element] + this.#counts[element];

    const traits = { at: { layers: name }, ...(this.#averaged && { note: MEAN_NOTE }) };
    const title = name === "stress" ? "Stress" : "Strain";
    const fields: MeshField[] = [{ name, title, kind: name, columns: leading.slice(tensor, tensor + 6), ...traits }];
    if (name === "stress") fields.push(scalarField("plastic_strain", "Plastic strain", leading[tensor + 6], traits));
    for (const [index, values] of histories.entries())
      fields.push(scalarField(`history_${index + 1}`, `History ${index + 1}`, values, traits));
    for (let number = 1; 6 * number <= tensors.length; number++) {
      const columns = tensors.slice(6 * number - 6, 6 * number);
      fields.push({ name: `tensor_${number}`, title: `Extra tensor ${number}`, kind: "tensor", columns, ...traits });
    }
    return { layers: { [name]: { start, positions: leading[position] } }, fields };
  }
}

export function fieldsOfState(state: ElementState): StateFields {
  const { form, records, recordOf, pages } = state;
  const gatherer = new Gatherer(form, recordOf.length);
  for (let element = 0; element < recordOf.length; element++) {
    const at = recordOf[element];
    if (at < 0) continue;
    const counts = {
      element,
      planePoints: records[at + RecordSlot.planePoints],
      layers: records[at + RecordSlot.layers],
      histories: records[at + RecordSlot.histories],
      tensors: records[at + RecordSlot.tensors],
    };
    const page = pages[records[at + RecordSlot.page]];
    gatherer.add(counts, page, records[at + RecordSlot.offset], rowLength(state, at), form.leading + counts.histories);
  }
  return gatherer.finish();
}

/** The blocks must come in the order of the elements. */
export function fieldsOfBlocks(form: RowForm, elementCount: number, blocks: Iterable<StateBlock>): StateFields {
  const gatherer = new Gatherer(form, elementCount);
  for (const { records, recordCount, values, stride, tensorColumn } of blocks) {
    for (let at = 0; at < recordCount * BlockSlot.count; at += BlockSlot.count) {
      const counts = {
        element: records[at + BlockSlot.element],
        planePoints: records[at + BlockSlot.planePoints],
        layers: records[at + BlockSlot.layers],
        histories: records[at + BlockSlot.histories],
        tensors: records[at + BlockSlot.tensors],
      };
      gatherer.add(counts, values, records[at + BlockSlot.firstRow] * stride, stride, tensorColumn);
    }
  }
  return gatherer.finish();
}
