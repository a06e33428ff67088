import { InputError, QualityError } from "../base/input-error.ts";
import { describeBug, describeLackOfMemory } from "../report/failure.ts";
import { printProblem, UsageError } from "./terminal.ts";

const WRONG_INPUT = 2;
const POOR_QUALITY = 3;
const OUR_BUG = 1;

/** Words what ended a command, and sets the exit status. */
export function fail(error: unknown): void {
  if (error instanceof InputError) for (const warning of error.warnings) printProblem("warning", warning);
  const isWorded = error instanceof InputError || error instanceof UsageError;
  const known = isWorded ? error.message : describeLackOfMemory(error);
  printProblem("error", known ?? describeBug(error));
  process.exitCode = error instanceof QualityError ? POOR_QUALITY : known ? WRONG_INPUT : OUR_BUG;
}
