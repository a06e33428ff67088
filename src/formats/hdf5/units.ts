import { InputError } from "../../base/input-error.ts";
import { quoted, rounded } from "../../base/wording.ts";
import { ABSOLUTE_ZERO, type TemperatureSink } from "../../model/temperatures.ts";
import type { Hdf5Dataset } from "./library/file.ts";
import type { Hdf5Source } from "./source.ts";
import { unwrittenCheck } from "./unwritten.ts";

/** Celsius = value x scale + offset. */
interface ToCelsius {
  readonly scale: number;
  readonly offset: number;
}

export interface DeclaredUnit {
  readonly symbol: string;
  /** VMAP's rule: kelvin = value x scale + offset. */
  readonly toKelvin?: { scale: number; offset: number };
}

/** No sheet enters an oven this cold, in kelvin. */
const LOOKS_LIKE_CELSIUS = 230;
const UNCHANGED = { scale: 1, offset: 0 };
const UNITS: [RegExp, ToCelsius][] = [
  [/^(c|celsius)$/, UNCHANGED],
  [/^(k|kelvin)$/, { scale: 1, offset: ABSOLUTE_ZERO }],
  [/^(f|fahrenheit)$/, { scale: 5 / 9, offset: -160 / 9 }],
];

function conversionOf({ symbol, toKelvin }: DeclaredUnit): ToCelsius | undefined {
  const word = symbol.toLowerCase().replace(/deg(rees?)?|[^a-z]/g, "");
  const bySymbol = UNITS.find(([name]) => name.test(word))?.[1];
  // Scale 1 and offset 0 are what exporters write when they do not care.
  if (!toKelvin || (toKelvin.scale === 1 && toKelvin.offset === 0)) return bySymbol;
  const byRule = { scale: toKelvin.scale, offset: toKelvin.offset + ABSOLUTE_ZERO };
  if (!bySymbol) return byRule.scale > 0 && Number.isFinite(byRule.offset) ? byRule : undefined;
  return Math.abs(byRule.scale - bySymbol.scale) < 0.01 && Math.abs(byRule.offset - bySymbol.offset) < 0.5
    ? bySymbol
    : undefined;
}

function toCelsius(
  { at, findings }: Hdf5Source,
  declared: DeclaredUnit | undefined,
  givenUnit: string | undefined,
): ToCelsius {
  if (!declared) return UNCHANGED;
  const statement = `the file declares its temperatures in ${quoted(declared.symbol)}`;
  const conversion = conversionOf(declared);
  if (givenUnit) {
    if (conversion !== conversionOf({ symbol: givenUnit }))
      findings.warn(`${statement}, but TemperatureUnit is set and is used instead`, at);
    return UNCHANGED;
  }
  if (!conversion) {
    throw new InputError(
      at,
      `${statement}, which is unknown or disagrees with its scale and shift`,
      "Set TemperatureUnit",
    );
  }
  const action =
    conversion === UNCHANGED ? "used as they stand" : "converted to Celsius; TemperatureUnit overrides that";
  findings.note(`${at.file}: ${statement}, so they are ${action}`);
  return conversion;
}

export interface StoredTemperatures {
  /** Of the first step, or of all. */
  readonly dataset: Hdf5Dataset;
  readonly declared: DeclaredUnit | undefined;
  /** TemperatureUnit. */
  readonly givenUnit: string | undefined;
}

/** Checks and converts the values of a step in place, and passes them on. */
export type Feed = (step: number, time: number, values: Float64Array) => void;

export function feedFor(
  source: Hdf5Source,
  sink: TemperatureSink,
  { dataset, declared, givenUnit }: StoredTemperatures,
): Feed {
  const { at } = source;
  const { scale, offset } = toCelsius(source, declared, givenUnit);
  const checkWritten = unwrittenCheck(source, dataset);
  if (scale !== 1 || offset !== 0) sink.converted = true;
  let isFirst = true;
  return (step, time, values) => {
    checkWritten(step, time, values);
    // Real exporters declare SI units whatever the model has.
    if (isFirst && offset < ABSOLUTE_ZERO / 2 && values.every((value) => value < LOOKS_LIKE_CELSIUS)) {
      const problem = `the file declares its temperatures in kelvin, but they start at ${rounded(values[0])}, like degrees Celsius`;
      throw new InputError(at, problem, "Set TemperatureUnit to C, or to K if the file is right");
    }
    isFirst = false;
    if (scale !== 1 || offset !== 0)
      for (let node = 0; node < values.length; node++) values[node] = values[node] * scale + offset;
    sink.step(time, values, at);
  };
}

/** The text of the attribute "unit" or "units". */
export function unitAttribute({ file }: Hdf5Source, path: string): string | undefined {
  const name = file.attributeNames(path).find((each) => /^units?$/i.test(each));
  const [symbol] = (name && file.attribute(path, name)) || [];
  return (typeof symbol === "string" && symbol.trim()) || undefined;
}

export function warnOfTimeUnit({ at, findings }: Hdf5Source, symbol: string): void {
  findings.warn(`times are in ${quoted(symbol)} and are used as they stand: t0 must be in that unit too`, at);
}
