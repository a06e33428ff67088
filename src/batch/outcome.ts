import type { Summary } from "../map/summary.ts";

export const STATUSES = ["done", "unchanged", "failed", "crashed", "unfinished", "pending"] as const;
export type Status = (typeof STATUSES)[number];

/** How a job stands. With the job's name, these are the fields of `meshferry batch --json`. */
export interface JobOutcome {
  readonly status: Status;
  /** The share of the target's in-plane points that were mapped, from 0 to 1. */
  readonly coverage: number | null;
  readonly seconds: number | null;
  readonly result: string | null;
  readonly warnings: readonly string[];
  /** Why there is no result. */
  readonly cause: string | null;
}

export const hasResult = ({ status }: JobOutcome): boolean => status === "done" || status === "unchanged";

export function withoutResult(status: Status, cause: string, warnings: readonly string[] = []): JobOutcome {
  return { status, coverage: null, seconds: null, result: null, warnings, cause };
}

export function done({ mappedPoints, targetPoints, result, warnings }: Summary): JobOutcome {
  return { status: "done", coverage: mappedPoints / targetPoints, seconds: null, result, warnings, cause: null };
}
