// The times of a plain file's steps: one list, or a value in each step's group, as datasets or as attributes.
import { InputError } from "../../base/input-error.ts";
import { NUMBER_IN_NAME } from "../../base/numbered-names.ts";
import { counted, listed } from "../../base/wording.ts";
import { nameOf } from "../../io/paths.ts";
import type { StepCount } from "../../model/temperatures.ts";
import { type Finder, isNumeric, isVector, plainName } from "./finder.ts";
import { sizeOfShape } from "./library/file.ts";
import { absolute, expand, type GivenPath, splitAttribute } from "./paths.ts";
import type { Hdf5Source } from "./source.ts";
import { unitAttribute, warnOfTimeUnit } from "./units.ts";
import { keepingSteps, stepsToRead } from "./unwritten.ts";

const KEY = "HDF5_Times";
const TIME = /\/(t|(total|step|solution|output)?(time|zeit)(s|en|steps|values?|points)?)$|^times?\/values$/;
const STEP_NUMBERS = /(step|inc(rement)?|frame|cycle|state)(s|numbers?|ids?)?$/;

/** The groups that hold the temperatures of one step each: their pattern, and their paths. */
export interface StepGroups {
  readonly pattern: string;
  readonly paths: readonly string[];
}

/** A pattern in the steps' own groups stands for just those, so that other groups cannot misalign the times. */
function expandForSteps({ file }: Hdf5Source, pattern: string, steps: StepGroups | undefined): string[] {
  const path = absolute(pattern);
  const rest = steps && `${path}/`.startsWith(`${steps.pattern}/`) ? path.slice(steps.pattern.length) : undefined;
  return steps && rest !== undefined ? steps.paths.flatMap((group) => expand(file, group + rest)) : expand(file, path);
}

/** Undefined unless the path leads to at most `most` numbers. */
function timesAt(source: Hdf5Source, path: string, most: number, steps: StepGroups | undefined): number[] | undefined {
  const { file } = source;
  const datasets = expandForSteps(source, path, steps).flatMap((each) => file.dataset(each) ?? []);
  if (datasets.length > 0) {
    const count = datasets.reduce((sum, { shape }) => sum + sizeOfShape(shape), 0);
    if (count > most || !datasets.every((each) => isNumeric(each) && isVector(each))) return undefined;
    return datasets.flatMap((dataset) => Array.from(file.numbers(dataset)));
  }
  const attribute = splitAttribute(path);
  if (!attribute) return [];
  return expandForSteps(source, attribute[0], steps)
    .flatMap((owner) => file.attribute(owner, attribute[1]) ?? [])
    .map((value) =>
      typeof value === "number" || (typeof value === "string" && value.trim()) ? Number(value) : Number.NaN,
    );
}

function candidatesFor(finder: Finder, temperatures: string): string[] {
  const { file } = finder.source;
  const isTime = (name: string): boolean => TIME.test(plainName(`/${name}`));
  const lists = finder.named(TIME).filter(({ path }) => nameOf(path) !== "T");
  const candidates = lists.map(({ path }) => path);
  const perStep: string[] = [];
  const firstStep = expand(file, temperatures).find((path) => file.dataset(path)) ?? temperatures;
  for (let depth = firstStep.split("/").length; depth > 0; depth--) {
    const [owner, first] = [temperatures, firstStep].map((path) => path.split("/", depth).join("/") || "/");
    perStep.push(
      ...file
        .attributeNames(first)
        .filter(isTime)
        .map((name) => `${owner}@${name}`),
    );
    if (!owner.includes("*")) continue;
    const siblings = file
      .children(first)
      .filter(isTime)
      .map((name) => `${owner}/${name}`);
    perStep.push(...siblings.filter((pattern) => pattern !== temperatures));
  }
  // With a single step, a pattern and the one dataset it stands for are the same candidate.
  const covered = new Set(perStep.flatMap((pattern) => expand(file, pattern)));
  return [...candidates.filter((path) => !covered.has(path)), ...perStep];
}

export interface StepTimes {
  /** Of all the file's steps. */
  readonly times: number[];
  /** Present if they only count the steps. */
  readonly steps?: StepCount;
}

/** `counts` are the numbers of steps that the temperatures allow. */
export function readTimes(
  finder: Finder,
  given: GivenPath | undefined,
  temperatures: string,
  counts: readonly number[],
  steps?: StepGroups,
): StepTimes {
  const { source } = finder;
  const most = Math.max(...counts);
  const fits = (times: number[] | undefined): times is number[] => counts.includes(times?.length ?? -1);
  const needs = `the times of ${[...new Set(counts)].join(" or ")} steps`;
  const path =
    given?.value ??
    finder.only(
      KEY,
      candidatesFor(finder, temperatures).filter((each) => fits(timesAt(source, each, most, steps))),
    );
  if (path === undefined && source.mayCountSteps) {
    const order = "Name the HDF5_NodeIds, or add ;StepsFirst or ;NodesFirst to HDF5_Temperatures";
    if (new Set(counts).size > 1)
      throw new InputError(source.at, `either axis of ${temperatures} may be the steps`, order);
    const numbers = steps?.paths.map((group) => Number(nameOf(group).match(NUMBER_IN_NAME)?.at(-1)));
    const times = numbers?.every(Number.isFinite) ? numbers : Array.from({ length: most }, (_, step) => step);
    source.findings.note(`${source.at.file} has no times: its steps count ${listed(times, 3)}`);
    return { times, steps: { what: "the steps", at: source.at } };
  }
  if (path === undefined) {
    const lists = finder.all.filter(
      (each) => isNumeric(each) && isVector(each) && counts.includes(sizeOfShape(each.shape)),
    );
    throw finder.notFound(`${KEY}, or TimePerStep for equal steps`, needs, lists);
  }
  const times = timesAt(source, path, most, steps);
  if (given && times?.length === 0) throw finder.unknown(given);
  const count = times ? `, but ${counted(times.length, "value")}` : "";
  if (!fits(times))
    throw new InputError(given?.at ?? source.at, `${path} does not hold ${needs}${count}`, `Check ${KEY}`);
  const unit = unitAttribute(source, expandForSteps(source, path, steps)[0] ?? path);
  if (unit && !/^s(ec(ond)?s?)?\b/i.test(unit)) warnOfTimeUnit(source, unit);
  const step = times.slice(0, stepsToRead(source, times.length)).findIndex((time) => !Number.isFinite(time));
  if (step >= 0)
    throw new InputError(
      source.at,
      `the time of step ${step + 1} in ${path} is no number`,
      `Check ${KEY}. ${keepingSteps(step)}`,
    );
  const areCounted = !unit && STEP_NUMBERS.test(plainName(path)) && times.every(Number.isInteger);
  return {
    times,
    steps:
      areCounted && (!given || source.mayCountSteps) ? { what: `the numbers in ${path}`, at: source.at } : undefined,
  };
}
