// All that can be told of a command file without reading the files that it names.
import { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { parseCommandFile } from "../../map/job/command-file.ts";
import { inputsOf } from "../../map/job/job-files.ts";
import { KEYS } from "../../map/job/keys.ts";
import { toJob } from "../../map/job/to-job.ts";
import { FileFinder } from "../files/finder.ts";
import { refuseWholeDeck } from "./beyond-page.ts";
import { entriesOf, isSetting } from "./entries.ts";

export interface Problem {
  readonly kind: "error" | "warning" | "note";
  /** Absent if the whole text is meant. */
  readonly line?: number;
  readonly text: string;
}

const NAME = "job";
const MOST = 20;

function refusalOf(check: () => void, line?: number): Problem[] {
  try {
    check();
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const problem = error.problem.replace(new RegExp(` at ${NAME}:(?=\\d)`), " in line ");
    return [{ kind: "error", line: line ?? error.line, text: `${problem}. ${error.remedy}.` }];
  }
}

/** The parser stops at the first mistake, so each line is first parsed by itself. Num... lines are skipped, since they need the lines that they count. */
function problemsOfLines(text: string): Problem[] {
  const counts = entriesOf(text).filter(({ kind }) => kind !== "equation" && KEYS[kind].counts);
  const problems: Problem[] = [];
  for (const [index, line] of text.split("\n").entries()) {
    if (!isSetting(line) || counts.some((entry) => entry.line === index + 1)) continue;
    if (problems.push(...refusalOf(() => parseCommandFile(line, NAME), index + 1)) >= MOST) break;
  }
  return problems;
}

function problemsOfFile(finder: FileFinder, path: string, line: number | undefined): Problem[] {
  // A family such as binout* is no one file.
  if (path.endsWith("*")) return [];
  const { file, refusal } = finder.claim(path);
  if (refusal) return [{ kind: "error", line, text: `${path} cannot be read: ${refusal.problem}. ${refusal.remedy}.` }];
  if (file === undefined)
    return [{ kind: "error", line, text: `${path} is not among the files. ${finder.remedyFor(path)}.` }];
  return finder.isExact(path) ? [] : [{ kind: "note", line, text: FileFinder.describeMatch(path, file) }];
}

export function problemsOf(text: string, finder: FileFinder): Problem[] {
  const problems = problemsOfLines(text);
  if (problems.length > 0 || !text.split("\n").some(isSetting)) return problems;
  const findings = new Findings();
  const refusal = refusalOf(() => {
    const settings = parseCommandFile(text, NAME);
    refuseWholeDeck(settings);
    const job = toJob(settings, findings);
    problems.push(...inputsOf(job).flatMap(({ path, at }) => problemsOfFile(finder, path, at.line)));
  });
  const warnings = findings.warnings.map((warning): Problem => {
    const [place = "", line] = new RegExp(`^${NAME}:(\\d+): `).exec(warning) ?? [];
    return { kind: "warning", line: line ? Number(line) : undefined, text: `${warning.slice(place.length)}.` };
  });
  return [...refusal, ...problems, ...warnings];
}
