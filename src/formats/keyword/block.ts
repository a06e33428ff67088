import type { Structs } from "#kernel-layouts";
import type { Findings } from "../../base/findings.ts";
import type { Inputs, NamedFile } from "../../io/inputs.ts";
import type { Labels } from "../../model/labels.ts";
import type { Cards } from "./cards.ts";
import type { Deck } from "./deck.ts";
import type { Faults } from "./faults.ts";

/** What *INCLUDE_TRANSFORM adds to each kind of id. */
export type IdOffsets = Readonly<
  Record<"node" | "element" | "part" | "material" | "set" | "curve" | "define" | "other", number>
>;

export interface IncludedFile extends NamedFile {
  /** The name may go on over several lines, up to this one. */
  readonly lastLine: number;
  /** FCTLEN, if the include has one. */
  readonly length?: number;
}

export interface ReadOptions {
  /** Whose elements, element sets and states to keep; shells, if absent. */
  readonly family?: Deck["family"];
  /** Is called for each keyword, with its line's text, and must call `read`. */
  aroundBlock?(block: Block, text: string, read: (block: Block) => unknown): Promise<void>;
  /** Whether to read temperature cards, curves and node sets. */
  readonly temperatures?: boolean;
  /** Whether to read node sets even without temperatures. */
  readonly nodeSets?: boolean;
  /** The labels of a deck that this file adds to. */
  readonly labels?: Labels;
  /** Whether to read initial stresses, and initial strains. */
  readonly stress?: boolean;
  readonly strain?: boolean;
  /** Which records to keep, of shells and of thick shells; all, if absent. */
  readonly filters?: readonly Structs["ElementFilter"][];
}

/** What the reader of one keyword block works with. */
export interface Block {
  readonly deck: Deck;
  readonly cards: Cards;
  readonly offsets: IdOffsets;
  readonly options: ReadOptions;
  readonly findings: Findings;
  readonly faults: Faults;
  readonly inputs: Inputs;
  /** Reads another file at this spot. */
  include(file: IncludedFile, offsets: IdOffsets): Promise<void>;
}
