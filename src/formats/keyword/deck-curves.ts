// The points of a deck's curves as the solver takes them. Source: LS-DYNA Keyword Manual R16, *DEFINE_CURVE.
import { InputError, type Place } from "../../base/input-error.ts";
import type { Curve } from "../../model/temperatures.ts";
import type { Axis, CurveShape, DeckCurve, DeckTemperatures } from "./deck-temperatures.ts";

export interface ResolvedCurve extends Curve {
  readonly conversion: DeckCurve["conversion"];
  /** To be told if the curve is used. */
  readonly doubt: string | undefined;
}

/** With a positive OFFA, the solver holds a curve at 0 up to this share of it. */
const QUIET_SHARE = 0.999;

function shapeOf({ curves }: DeckTemperatures, id: number, at: Place): [DeckCurve, CurveShape] {
  const curve = curves.get(id);
  const problem = `curve ${id} is no *DEFINE_CURVE with points`;
  if (!curve) throw new InputError(at, problem, "Define it, or include the file that holds it");
  if (curve.isRepeated) throw new InputError(curve.at, `curve ${id} is defined twice`, "Renumber one");
  const { shape, keyword } = curve;
  if (shape instanceof InputError) throw shape;
  if (shape) return [curve, shape];
  const remedy = "Give the temperatures as points of a *DEFINE_CURVE";
  throw new InputError(at, `${problem} but a *${keyword}, which meshferry does not evaluate`, remedy);
}

/** A duplicate's factors multiply those of its reference, and its offsets add to them. */
const combined = (a: Axis, b: Axis): Axis => ({ factor: a.factor * b.factor, offset: a.offset + b.offset });

const along = ({ factor, offset }: Axis, given: Float64Array): Float64Array =>
  factor === 1 && offset === 0 ? given : given.map((value) => factor * (value + offset));

/** `at` is where the curve is asked for. */
export function resolveCurve(deck: DeckTemperatures, id: number, at: Place): ResolvedCurve {
  const [curve, own] = shapeOf(deck, id, at);
  const reference = typeof own.points === "number" ? shapeOf(deck, own.points, curve.at)[1] : undefined;
  const { points } = reference ?? own;
  if (typeof points === "number" || points.start === points.end)
    throw new InputError(
      at,
      `curve ${id} is no *DEFINE_CURVE with points`,
      "Give it points, or duplicate one that has",
    );
  const [time, value] = reference
    ? [combined(own.time, reference.time), combined(own.value, reference.value)]
    : [own.time, own.value];
  const given = deck.times.data.subarray(points.start, points.end);
  const quietEnd = QUIET_SHARE * time.offset;
  const isDelayed = points.dattyp === 0 && time.offset > 0 && given[0] + time.offset > quietEnd;
  const timeAxis = { factor: time.factor * curve.timeFactor, offset: time.offset };
  const [times, values] = [along(timeAxis, given), along(value, deck.values.data.subarray(points.start, points.end))];
  return {
    times: isDelayed ? Float64Array.from([0, timeAxis.factor * quietEnd, ...times]) : times,
    values: isDelayed ? Float64Array.from([0, 0, ...values]) : values,
    conversion: curve.conversion,
    doubt: points.sidr === 1 ? `curve ${id} is for dynamic relaxation only (SIDR = 1), but is used here` : undefined,
  };
}
