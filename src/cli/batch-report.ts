// The table of jobs as text, JSON and CSV, and the exit status that goes with it.
import { csvText } from "../base/csv-rows.ts";
import { counted, grouped } from "../base/wording.ts";
import { curveClashes } from "../batch/curve-clashes.ts";
import { hasResult, type JobOutcome, STATUSES } from "../batch/outcome.ts";
import type { BatchPlan } from "../batch/plan.ts";
import { writeWhole } from "../batch/state-folder.ts";
import type { BatchOptions } from "./batch-options.ts";
import { print, printJson, printProblem } from "./terminal.ts";

export const NOT_ALL_DONE = 4;
const STILL_PENDING = 5;
const COLUMNS = ["job", "status", "coverage", "seconds", "result", "warnings", "cause"] as const;

type Row = Omit<JobOutcome, "curves"> & { readonly job: string };

function tableLines(rows: readonly Row[]): string[] {
  const cells = [
    ["Job", "Status", "Coverage", "Time", "Cause"],
    ...rows.map(({ job, status, coverage, seconds, cause }) => [
      job,
      status,
      // Rounded down, so that 100% means all.
      coverage === null ? "" : `${(Math.floor(1000 * coverage + 1e-9) / 10).toFixed(1)}%`,
      seconds === null ? "" : `${seconds.toFixed(2)} s`,
      cause ?? "",
    ]),
  ];
  const widths = cells[0].map((_, column) => cells.reduce((most, row) => Math.max(most, row[column].length), 0));
  const counts = STATUSES.flatMap((status) => {
    const count = rows.filter((row) => row.status === status).length;
    return count > 0 ? [`${grouped(count)} ${status}`] : [];
  });
  return [
    ...cells.map(([job, status, coverage, time, cause]) =>
      [job.padEnd(widths[0]), status.padEnd(widths[1]), coverage.padStart(widths[2]), time.padStart(widths[3]), cause]
        .join("  ")
        .trimEnd(),
    ),
    "",
    `${counted(rows.length, "job")}: ${counts.join(", ")}`,
  ];
}

/** The variants of a study tend to have the same warnings, so each text is told once. */
function printWarnings(rows: readonly Row[]): void {
  const told = new Map<string, { job: string; others: number }>();
  for (const { job, warnings } of rows) {
    for (const text of warnings) {
      const first = told.get(text);
      if (first) first.others++;
      else told.set(text, { job, others: 0 });
    }
  }
  for (const [text, { job, others }] of told)
    printProblem("warning", `${job}${others > 0 ? ` and ${counted(others, "other job")}` : ""}: ${text}`);
}

/** Gives the exit status. */
export async function report(plan: BatchPlan, outcomes: readonly JobOutcome[], options: BatchOptions): Promise<number> {
  const clashes = curveClashes(outcomes.map(({ curves }, index) => ({ name: plan.jobs[index].name, curves })));
  const rows = outcomes.map(({ curves: _, ...outcome }, index) => ({
    job: plan.jobs[index].name,
    ...outcome,
    warnings: outcome.warnings.concat(clashes[index] ?? []),
  }));
  const lacking = rows.filter((row) => !hasResult(row) && row.status !== "pending");
  printWarnings(rows);
  if (options.json) printJson({ version: plan.version, jobs: rows });
  else if (!options.quiet) print(tableLines(rows));
  else for (const { job, cause } of lacking) printProblem("error", `${job}: ${cause}`);
  if (options.csv) await writeWhole(options.csv, csvText(COLUMNS, rows));
  if (rows.some(({ status }) => status === "pending")) return STILL_PENDING;
  return lacking.length > 0 ? NOT_ALL_DONE : 0;
}
