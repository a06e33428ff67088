import { Findings } from "../base/findings.ts";
import { InputError } from "../base/input-error.ts";
import type { ReadOptions } from "../formats/keyword/block.ts";
import type { Deck } from "../formats/keyword/deck.ts";
import { renewHeap } from "../kernels/memory.ts";
import type { Progress, Stage } from "../model/progress.ts";
import type { FileAccess } from "./file-access.ts";
import { Inputs, type NamedFile } from "./inputs.ts";
import type { Pool } from "./pool.ts";

export type { Progress, Stage };

/** One job's way to decks that are parsed once for several jobs. */
export interface DeckCache {
  /** Does what `readDeck` does, to `inputs` and `findings` too. */
  read(named: NamedFile, inputs: Inputs, findings: Findings, options: ReadOptions): Promise<Deck>;
  /** Whether other jobs use this deck's arrays, so that they must not change. */
  isLent(deck: Deck): boolean;
  /** A message with the paths of lent decks as this job spells them. */
  respell(text: string): string;
}

export interface RunOptions {
  readonly files: FileAccess;
  /** Without it, the calling thread does all the work. */
  readonly pool?: Pool;
  readonly decks?: DeckCache;
  readonly onProgress?: (progress: Progress) => void;
  readonly signal?: AbortSignal;
}

class RespelledFindings extends Findings {
  constructor(private readonly decks: DeckCache) {
    super();
  }

  override get warnings(): string[] {
    return super.warnings.map((text) => this.decks.respell(text));
  }

  override get notes(): string[] {
    return super.notes.map((text) => this.decks.respell(text));
  }
}

/** What the steps of one job share: its files, what it has to tell, and its clock. */
export class Run {
  readonly findings: Findings;
  readonly decks: DeckCache | undefined;
  readonly inputs: Inputs;
  readonly seconds: Partial<Record<Stage, number>> = {};
  #stage: Stage = "read";

  constructor(private readonly options: RunOptions) {
    this.decks = options.decks;
    this.findings = options.decks ? new RespelledFindings(options.decks) : new Findings();
    this.inputs = new Inputs(options.files, (file, fraction) => this.advance(fraction, file), options.pool);
  }

  /** Reports progress, and throws if the run was cancelled. */
  advance(fraction: number, file?: string): void {
    this.options.onProgress?.({ stage: this.#stage, file, fraction });
    this.options.signal?.throwIfAborted();
  }

  async stage<T>(stage: Stage, work: () => Promise<T> | T): Promise<T> {
    this.#stage = stage;
    this.advance(0);
    const start = Date.now();
    const result = await work();
    this.seconds[stage] = (Date.now() - start) / 1000;
    return result;
  }
}

/** An input error that ends the work carries the warnings given before it. */
export async function withRun<T>(options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
  renewHeap();
  const run = new Run(options);
  try {
    return await work(run);
  } catch (error) {
    if (error instanceof InputError) error.warnings = run.findings.warnings;
    throw error;
  }
}
