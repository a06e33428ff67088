import { areEqual, positionsWhere } from "../base/column.ts";
import type { Findings } from "../base/findings.ts";
import { InputError, type Place } from "../base/input-error.ts";
import { counted, listed, rounded } from "../base/wording.ts";
import { IdIndex } from "../kernels/id-index.ts";
import { checkCount, indexOfDistinct, joinedIds, type NumberArray } from "./stored-numbers.ts";

/** The values of some nodes in one state: those of one process, or of one part. */
export interface StatePiece {
  readonly variable: string;
  readonly ids: Int32Array;
  readonly values: NumberArray;
}

/** In degrees. Pieces may store one value in different precisions. */
const SAME_TEMPERATURE = 0.01;

/**
 * Lays the pieces of each state out in the node order of the first. Pieces may share a node, and the last one counts.
 * If they disagree on its temperature they are not of one model, or run, and `remedy` says what to do.
 */
export class NodeColumns {
  readonly ids: Int32Array;
  readonly #index: IdIndex;
  readonly #values: Float64Array;
  /** Kept from state to state, since ids seldom change. */
  #layout: { ids: Int32Array; columns: Int32Array; sharedRows: Int32Array }[] = [];

  constructor(
    first: readonly StatePiece[],
    private readonly at: Place,
    private readonly findings: Findings,
    private readonly remedy = "Give each node one temperature",
  ) {
    const all = joinedIds(first.map(({ ids }) => ids));
    const index = new IdIndex(all);
    this.ids = all.filter((id, position) => index.find(id) === position);
    checkCount(this.ids.length, "nodes", at);
    this.#index = new IdIndex(this.ids);
    this.#values = new Float64Array(this.ids.length);
  }

  #layOut(state: string, pieces: readonly StatePiece[]): void {
    const present = new Uint8Array(this.ids.length);
    this.#layout = pieces.map(({ variable, ids }) => {
      indexOfDistinct(ids, `the node list of ${variable}`, this.at);
      const columns = ids.map((id) => this.#index.find(id));
      const sharedRows = positionsWhere(ids.length, (row) => columns[row] >= 0 && present[columns[row]] === 1).slice();
      for (const column of columns) if (column >= 0) present[column] = 1;
      const late = columns.indexOf(-1);
      if (late >= 0) {
        const describe = (): string =>
          `${state} has nodes that the first state lacks, such as ${ids[late]}; they are left out`;
        this.findings.warnOfKind(`late nodes in ${this.at.file}`, describe, this.at);
      }
      return { ids, columns, sharedRows };
    });
    const missing = this.ids.filter((_, column) => !present[column]);
    if (missing.length === 0) return;
    const problem = `${state} lacks ${counted(missing.length, "node")} of the first state: ${listed(missing)}`;
    throw new InputError(this.at, problem, "Write every node in every state, and copy all files of the run");
  }

  /** The result is overwritten by the next call. */
  gather(state: string, pieces: readonly StatePiece[]): Float64Array {
    const unchanged =
      pieces.length === this.#layout.length && pieces.every(({ ids }, piece) => areEqual(ids, this.#layout[piece].ids));
    if (!unchanged) this.#layOut(state, pieces);
    const gathered = this.#values;
    pieces.forEach(({ variable, ids, values }, piece) => {
      if (values.length !== ids.length) {
        const problem = `${variable} has ${counted(values.length, "value")} for ${counted(ids.length, "node")}`;
        throw new InputError(this.at, problem, "Export one temperature for each node");
      }
      const { columns, sharedRows } = this.#layout[piece];
      const odd = sharedRows.find((row) => Math.abs(gathered[columns[row]] - values[row]) > SAME_TEMPERATURE);
      if (odd !== undefined) {
        const both = `${rounded(gathered[columns[odd]], 6)} and ${rounded(values[odd], 6)}`;
        throw new InputError(this.at, `${state} gives node ${ids[odd]} two temperatures, ${both}`, this.remedy);
      }
      for (let row = 0; row < columns.length; row++) if (columns[row] >= 0) gathered[columns[row]] = values[row];
    });
    return gathered;
  }
}
