import type { Place } from "../base/input-error.ts";

/**
 * Takes temperature curves as a reader meets them, so that no history is held whole.
 * Arrays are lent: they may change after the call.
 */
export interface TemperatureSink {
  /** Set by whoever brings the values to degrees Celsius: their last digits are then noise. */
  converted?: boolean;
  /** Names the nodes whose values the following steps bring, in their order. */
  columns(nodeIds: Int32Array, at: Place): void;
  step(time: number, values: Float64Array, at: Place): void;
  /** One node's whole curve. */
  curve(nodeId: number, times: Float64Array, values: Float64Array, at: Place): void;
}

export type TimeUnit = "s" | "ms" | "µs" | "min" | "h" | "d";
export type TemperatureUnit = "C" | "K" | "F";

export interface StatedUnit<Unit> {
  readonly unit: Unit;
  readonly at: Place;
}

/** The units that a table's heading names. */
export interface HeadingUnits {
  readonly time?: StatedUnit<TimeUnit>;
  readonly temperature?: StatedUnit<TemperatureUnit>;
}

/** Learns the units that the file leaves to its caller to convert, before any curve comes. */
export type SinkFor = (units: HeadingUnits) => TemperatureSink;

export const ABSOLUTE_ZERO = -273.15;

export interface Curve {
  readonly times: Float64Array;
  readonly values: Float64Array;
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
}
