import type { Summary } from "../map/summary.ts";
import { type WrittenCurves, writtenCurves } from "./curve-clashes.ts";

export const STATUSES = ["done", "unchanged", "failed", "crashed", "unfinished", "pending"] as const;
export type Status = (typeof STATUSES)[number];

/** How a job stands. With the job's name and without `curves`, these are the fields of `meshferry batch --json`. */
export interface JobOutcome {
  readonly status: Status;
  /** The share of the target's in-plane points that were mapped, from 0 to 1. */
  readonly coverage: number | null;
  readonly seconds: number | null;
  readonly result: string | null;
  readonly warnings: readonly string[];
  /** Why there is no result. */
  readonly cause: string | null;
  /** Absent if it wrote none. Older records lack it too. */
  readonly curves?: WrittenCurves;
}

export const hasResult = ({ status }: JobOutcome): boolean => status === "done" || status === "unchanged";

export function withoutResult(status: Status, cause: string, warnings: readonly string[] = []): JobOutcome {
  return { status, coverage: null, seconds: null, result: null, warnings, cause };
}

/** `target` is a physical path. */
export function done(summary: Summary, target: string): JobOutcome {
  const { mappedPoints, targetPoints, result, warnings } = summary;
  const curves = writtenCurves(summary, target);
  return {
    status: "done",
    coverage: mappedPoints / targetPoints,
    seconds: null,
    result,
    warnings,
    cause: null,
    curves,
  };
}
