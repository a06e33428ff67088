// What the pool and its workers tell each other.
import type { JobOutcome } from "./outcome.ts";
import type { PlannedJob } from "./plan.ts";
import type { Trace } from "./state-folder.ts";

/** A worker's first message. */
export interface Briefing {
  readonly cacheBytes: number;
  /** The job that writes each physical path in this batch. */
  readonly writers: ReadonlyMap<string, number>;
}

export interface Assignment {
  readonly job: PlannedJob;
  /** The jobs whose files it may open: itself, and those it has waited for. */
  readonly cleared: readonly number[];
  /** How many bytes of decks its share of the memory is good for. */
  readonly mostBytes: number;
}

/** What a job found out from its includes. It stops, and starts again once the other job is done or the memory is free. */
export type Need =
  { readonly kind: "job"; readonly index: number } | { readonly kind: "memory"; readonly bytes: number };

export type Reply =
  | { readonly kind: "ended"; readonly outcome: JobOutcome; readonly trace?: Trace }
  | { readonly kind: "stopped" }
  | Need;
