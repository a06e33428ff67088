// Carries out orders: makes the result's stresses or strains a block at a time, and tallies the source's.
import { BlockSlot } from "#kernel-layouts";
import type { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/wording.ts";
import type { Heap } from "../../kernels/heap.ts";
import type { Scratch, Struct } from "../../kernels/scratch.ts";
import type { PinnedBlock, StateBlock } from "../../model/state-block.ts";
import { PointEquations } from "../equations/at-points.ts";
import { ruleWeigher } from "./layer-rules.ts";
import type { Orders } from "./planner.ts";
import type { FieldName, FieldTransfer, Transfer } from "./transfer.ts";

/** Small enough that a block's values and text stay in the processor's cache. */
const BLOCK_VALUES = 1 << 14;
/** A record has at least one row of strains. */
const BLOCK_RECORDS = Math.ceil(BLOCK_VALUES / 7);

/** A block, pinned for the kernels, with the arrays that it points at. */
interface MadeBlock extends Pick<StateBlock, "records" | "values" | "unchanged"> {
  readonly pinned: Struct<"StateBlock">;
}

function pinGatherer(
  scratch: Scratch,
  transfer: Transfer,
  name: FieldName,
  source: Struct<"StatePages">,
): Struct<"Gatherer"> {
  const { positions, layerRules, throughThickness, discreteHistories } = transfer;
  const mostLayers = Math.max(transfer.mostLayers, LIMITS.layers);
  const weigher = scratch.pin("LayerWeigher", {
    positions,
    rowPosition: 0,
    nearestOnly: throughThickness === "NEAREST",
    rulesGoByPart: layerRules.source.parts.length + layerRules.target.parts.length > 0,
    mostLayers,
    memory: scratch.array(Float64Array, scratch.wasm.weigherLength(mostLayers)),
  });
  scratch.wasm.startWeigher(weigher);
  return scratch.pin("Gatherer", {
    ...transfer,
    ...transfer[name],
    source,
    weigher,
    conserves: throughThickness === "CONSERVE",
    votes: scratch.array(Float64Array, discreteHistories.length > 0 ? 2 * transfer[name].mostListed : 0),
    faultyDonor: 0,
    unlikePoints: 0,
    firstUnlike: 0,
  });
}

export class BlockMaker {
  readonly #field: FieldTransfer;
  readonly #source: Struct<"StatePages"> | undefined;
  readonly #gatherer: Struct<"Gatherer"> | undefined;
  readonly #maker: Struct<"BlockMaker">;
  readonly #equations: PointEquations | undefined;
  readonly #weighRule: Heap["weighRule"];
  #block: MadeBlock;

  /** All its memory is in `scratch`. */
  constructor(
    private readonly transfer: Transfer,
    name: FieldName,
    private readonly scratch: Scratch,
  ) {
    this.#field = transfer[name];
    const { form, ownPages, sourcePages } = this.#field;
    const isStress = name === "stress";
    this.#source = sourcePages && scratch.pin("StatePages", { form, pages: sourcePages });
    this.#gatherer = this.#source && pinGatherer(scratch, transfer, name, this.#source);
    this.#weighRule = ruleWeigher(transfer.layerRules);
    this.#maker = scratch.pin("BlockMaker", {
      gatherer: this.#gatherer,
      ownPages,
      positions: transfer.positions,
      mostValues: BLOCK_VALUES,
      highestHistory: isStress ? transfer.highestHistory : 0,
      clearsHistories: isStress && transfer.clearHistories,
      degreeHistory: transfer.degreeHistory,
    });
    this.#equations = isStress && transfer.equations ? new PointEquations(transfer.equations, scratch) : undefined;
    this.#block = this.#newBlock(BLOCK_VALUES);
  }

  #newBlock(mostValues: number): MadeBlock {
    const { scratch } = this;
    const { form, exact } = this.#field;
    const arrays = {
      records: scratch.array(Int32Array, BlockSlot.count * BLOCK_RECORDS),
      values: scratch.array(Float64Array, 3 * mostValues),
      unchanged: exact ? scratch.array(Uint8Array, mostValues) : undefined,
    };
    const counts = { recordCount: 0, rowCount: 0, stride: 0, tensorColumn: 0, valueCount: 0 };
    return { ...arrays, pinned: scratch.pin("StateBlock", { form, thickShells: false, ...arrays, ...counts }) };
  }

  tally({ orders, records }: Orders, tallies: Struct<"TallyList">): void {
    if (this.#source) this.scratch.wasm.tallyRecords(this.#source, orders, records, tallies);
  }

  /** Refuses a record that is too large, before memory is taken for it. */
  requireSize({ largestRecord, largestId }: Orders): void {
    if (largestRecord <= LIMITS.recordValues) return;
    const problem = `the ${this.#field.form.name} record of element ${largestId} would have more than ${grouped(LIMITS.recordValues)} values`;
    throw new InputError(this.transfer.sourceFile, problem, "Use fewer integration points or history variables");
  }

  /** The block that was taken last, as arrays. */
  get block(): StateBlock {
    const { pinned, ...arrays } = this.#block;
    const { thickShells, recordCount, rowCount, stride, tensorColumn, valueCount } = pinned;
    return { form: this.#field.form, thickShells, recordCount, rowCount, stride, tensorColumn, valueCount, ...arrays };
  }

  /** Each block lasts until the next is taken. The mapped values are added to `tallies`. */
  *blocks(
    given: Orders,
    thickShells: boolean,
    findings: Findings,
    tallies?: Struct<"TallyList">,
  ): Iterable<PinnedBlock> {
    const { scratch, transfer } = this;
    const { name } = this.#field.form;
    if (3 * given.largestRecord > this.#block.values.length) {
      for (const array of [this.#block.values, this.#block.unchanged]) if (array) scratch.free(array.byteOffset);
      this.#block = this.#newBlock(Math.ceil(1.25 * given.largestRecord));
    }
    const [{ pinned }, gatherer] = [this.#block, this.#gatherer];
    pinned.thickShells = thickShells;
    if (gatherer) gatherer.faultyDonor = gatherer.unlikePoints = 0;
    const orders = scratch.argument("Reals", given.orders);
    try {
      for (let left = given.records, next = orders; left > 0; left -= pinned.recordCount) {
        scratch.heap.weighRule = this.#weighRule;
        next = scratch.wasm.makeBlock(this.#maker, next, left, pinned, tallies);
        if (gatherer?.faultyDonor) {
          const problem = `two layers in the ${name} record of element ${gatherer.faultyDonor} have the same T`;
          throw new InputError(transfer.sourceFile, problem, "Give each layer its thickness coordinate");
        }
        this.#equations?.apply(pinned);
        if (name === "stress" && transfer.maxHistories < Infinity)
          scratch.wasm.setHistoryCount(pinned, transfer.maxHistories);
        yield pinned;
      }
    } finally {
      if (!scratch.heap.holds(given.orders)) scratch.free(orders);
    }
    if (!gatherer?.unlikePoints) return;
    const text = `target element ${gatherer.firstUnlike} draws on source points whose numbers of history or tensor values differ from its own; missing ones are 0`;
    findings.absorb([["history counts", { text, count: gatherer.unlikePoints }]]);
  }
}
