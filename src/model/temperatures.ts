import type { Place } from "../base/input-error.ts";

/** The time in which a curve is imposed on its node. Either end may be infinite. */
export interface Period {
  readonly birth: number;
  readonly death: number;
}

/**
 * Takes temperature curves as a reader meets them, so that no history is held whole.
 * Arrays are lent: they may change after the call.
 */
export interface TemperatureSink {
  /** Set by whoever brings the values to degrees Celsius: their last digits are then noise. */
  converted?: boolean;
  /** Whether `initial` is wanted. */
  readonly takesInitial?: boolean;
  /** Names the nodes whose values the following steps bring, in their order. */
  columns(nodeIds: Int32Array, at: Place): void;
  step(time: number, values: Float64Array, at: Place): void;
  /** One node's whole curve. */
  curve(nodeId: number, times: Float64Array, values: Float64Array, at: Place, period?: Period): void;
  /** Of a file whose heading has `places`: where its nodes 1, 2, ... lie. It comes after all curves. */
  places?(xyz: Float64Array): void;
  /** A node's start value, where a file has them beside its curves. They come after all curves. */
  initial?(nodeId: number, value: number, at: Place): void;
}

export type TimeUnit = "s" | "ms" | "µs" | "min" | "h" | "d";
export type TemperatureUnit = "C" | "K" | "F";

export interface StatedUnit<Unit> {
  readonly unit: Unit;
  readonly at: Place;
}

/** Numbers that stand in place of times, and only count the steps. */
export interface StepCount {
  /** Their name in a message, in the plural. */
  readonly what: string;
  readonly at: Place;
}

/** The units that a table's heading names. */
export interface HeadingUnits {
  /** Whether the curves come in degrees Celsius and the job's times, whatever the file has. */
  readonly areAdopted?: boolean;
  readonly steps?: StepCount;
  /** Present if it has coordinates in place of node ids. */
  readonly places?: Place;
  readonly time?: StatedUnit<TimeUnit>;
  readonly temperature?: StatedUnit<TemperatureUnit>;
}

/** Learns the units that the file leaves to its caller to convert, before any curve comes. */
export type SinkFor = (units: HeadingUnits) => TemperatureSink;

/** Takes nothing of a file but the places of its points. */
export class PlaceFinder implements TemperatureSink {
  xyz: Float64Array = new Float64Array(0);

  columns(): void {}
  step(): void {}
  curve(): void {}

  places(xyz: Float64Array): void {
    this.xyz = xyz;
  }
}

export const ABSOLUTE_ZERO = -273.15;

export interface Curve {
  readonly times: Float64Array;
  readonly values: Float64Array;
}

/** A curve's values at rising `times`: linear between its samples and held beyond them. */
export function resample(curve: Curve, times: Float64Array): Float64Array {
  let next = 0;
  return times.map((time) => {
    while (next < curve.times.length - 1 && curve.times[next] < time) next++;
    if (next === 0 || time >= curve.times[next]) return curve.values[next];
    const share = (time - curve.times[next - 1]) / (curve.times[next] - curve.times[next - 1]);
    return curve.values[next - 1] + share * (curve.values[next] - curve.values[next - 1]);
  });
}

/** The result's temperatures, made node by node when asked for. */
export interface NodeCurves {
  readonly nodeIds: Int32Array;
  /** Whether every node has a single value and no history. */
  readonly isInstant: boolean;
  /** Whether the values are as they were read. */
  readonly unchanged: boolean;
  /** `node` is a position in `nodeIds`. Times rise strictly. */
  curveOf(node: number): Curve;
  periodOf?(node: number): Period | undefined;
}
