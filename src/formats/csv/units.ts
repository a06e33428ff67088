// The units that the heading of a table of temperatures names.

import type { Findings } from "../../base/findings.ts";
import { InputError, type Place } from "../../base/input-error.ts";
import { quoted } from "../../base/wording.ts";
import type { HeadingUnits, StatedUnit, TemperatureUnit, TimeUnit } from "../../model/temperatures.ts";
import type { HeadingLine } from "./heading.ts";

const TIME_WORDS: Record<TimeUnit, string> = {
  s: "s|secs?|seconds?|sek|sekunden?|secondes?",
  ms: "ms|msecs?|milliseconds?|millisekunden?",
  µs: "[µμu]s|microseconds?",
  min: "mins?|minute[sn]?|minuti|minutos",
  h: "h|hrs?|hours?|std|stunden?|heures?",
  d: "d|days?|tage?",
};

const ANY_TIME = Object.values(TIME_WORDS).join("|");
const TIME_PATTERNS = Object.entries(TIME_WORDS).map(
  ([unit, words]) => [unit, new RegExp(`^(${words})$`, "i")] as const,
);
const WHOLLY_TIME = new RegExp(`^\\P{L}*(${ANY_TIME})\\P{L}*$`, "iu");
const TIME_IN_CELL = new RegExp(`(?<![\\p{L}:])(${ANY_TIME})(?![\\p{L}:])`, "giu");
const TIME_IN_TITLE = new RegExp(
  `(?:\\b(?:time|zeit|unit|einheit)\\p{L}*[^\\p{L}\\d]+(?:(?:are )?in\\s+)?|[[(]\\s*(?=\\p{L}+\\s*[\\])]))(${ANY_TIME})(?![\\p{L}:\\d-])`,
  "giu",
);
/** Any sign beyond ASCII passes for the degree sign, which other code pages put elsewhere. */
const DEGREE = "(?:[^\\0-~]|deg(?:rees?)?\\.?|grad)[ _]?";
/** A bare letter counts only where a unit is expected: K12 is a node. */
const TEMPERATURE_IN_CELL = new RegExp(
  `(?:(?:^|[[(/_]|\\bin |(?:temp\\p{L}*|units?|einheit)[ :=]+)\\s*|(?<!\\p{L})${DEGREE}|(?<!\\p{L})(?=\\p{L}{6}))(C|K|F|celsius|kelvin|fahrenheit)(?=\\s*(?:[\\]),;.]|$))`,
  "giu",
);

const wordsIn = (text: string, pattern: RegExp): string[] => Array.from(text.matchAll(pattern), ([, word]) => word);

/** Most cells of a wide header are bare ids. */
const isBare = (cell: string): boolean => cell.charCodeAt(cell.length - 1) >> 4 === 3 && !cell.includes(" ");

/** Keeps the one unit of a kind, and refuses a second. */
class UnitOfKind<Unit> {
  found: StatedUnit<Unit> | undefined;

  constructor(private readonly kind: string) {}

  add(units: readonly Unit[], at: Place): void {
    for (const unit of units) {
      this.found ??= { unit, at };
      if (this.found.unit === unit) continue;
      throw new InputError(
        at,
        `the heading gives ${this.kind} in ${this.found.unit} and in ${unit}`,
        "Use one unit for all",
      );
    }
  }
}

export interface UnitColumns {
  holdsTime(column: number): boolean;
  holdsTemperature(column: number): boolean;
}

const timesIn = (text: string, pattern: RegExp): TimeUnit[] =>
  wordsIn(text, pattern).flatMap((word) =>
    TIME_PATTERNS.filter(([, whole]) => whole.test(word)).map(([unit]) => unit as TimeUnit),
  );

const temperaturesIn = (text: string): TemperatureUnit[] =>
  wordsIn(text.normalize("NFKC"), TEMPERATURE_IN_CELL).map((word) => word[0].toUpperCase() as TemperatureUnit);

/** The F of "T7_F" is a unit only if all columns have one: beside "T8_R" it is a side. */
function temperaturesOf(cells: readonly string[]): TemperatureUnit[] {
  const named = [...new Set(cells.filter((cell) => !isBare(cell)))];
  const units = named.map(temperaturesIn);
  const allHaveOne = !cells.some(isBare) && units.every((found, at) => found.length > 0 || !/\p{L}/u.test(named[at]));
  return units.flatMap((found, at) => (allHaveOne || !/(^|[_/])[CKF]$/i.test(named[at]) ? found : []));
}

const isUnitOrBlank = (cell: string): boolean =>
  !/\d/.test(cell) &&
  (/^\P{L}*$|^unit|^einheit/iu.test(cell) || WHOLLY_TIME.test(cell) || temperaturesIn(cell).length > 0);

/** A header or a row of units speaks of its columns; a title may say "times in min". */
export function unitsOf(
  lines: readonly HeadingLine[],
  header: HeadingLine,
  columns: UnitColumns,
  findings: Findings,
): HeadingUnits {
  const time = new UnitOfKind<TimeUnit>("times");
  const temperature = new UnitOfKind<TemperatureUnit>("temperatures");
  for (const [row, { cells, isComment, at }] of lines.entries()) {
    const below = row - lines.indexOf(header);
    const isOfColumns = below === 0 || (below > 0 && !isComment) || (cells.length > 1 && cells.every(isUnitOrBlank));
    if (!isOfColumns || cells.length === 1) {
      // "Hold time;20;min" and "baked at 185 °C" give values, and no unit of the table.
      const title = cells.slice(0, 20).join(" ").slice(0, 1000);
      time.add(timesIn(title, TIME_IN_TITLE), at);
      temperature.add(
        /^\w$/.test(title) ? [] : temperaturesIn(title.replace(/\d\s*[^\s\d[(]*\s*[CKF]\b|[_/][CKF]\b/gi, "")),
        at,
      );
      if (!isOfColumns) continue;
    }
    temperature.add(temperaturesOf(cells.filter((_, column) => columns.holdsTemperature(column))), at);
    cells.forEach((cell, column) => {
      if (!columns.holdsTime(column)) return;
      const units = timesIn(cell, TIME_IN_CELL);
      time.add(units, at);
      const [, stated] = /[[(]([^\]):]*\p{L}[^\]):]*)[\])]/u.exec(cell) ?? [];
      if (stated && units.length === 0 && !columns.holdsTemperature(column))
        findings.warn(`${quoted(stated)} is no known unit of time, so the times are used as they stand`, at);
    });
  }
  return { time: time.found, temperature: temperature.found };
}
