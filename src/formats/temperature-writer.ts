// What a format offers if temperatures can be written in it. All text lasts until it is asked for more.
import type { Place } from "../base/input-error.ts";
import type { Mesh } from "../model/mesh.ts";
import type { NodeCurves } from "../model/temperatures.ts";

export interface TemperatureCards {
  /** Whether every field is 20 wide. */
  readonly isLong: boolean;
  /** What an error about a value points at. */
  readonly at: Place;
}

export interface TemperatureWriter {
  /** The ids of the flagged solids' nodes beside their corners, which only the format knows. They may repeat. */
  midsideNodeIds(mesh: Mesh, flags: Uint8Array): Int32Array;
  /** The first value of each curve, as the node's start value. */
  printInitialTemperatures(values: NodeCurves, cards: TemperatureCards): Iterable<Uint8Array>;
  /** Nodes with equal curves share one, and a curve of one instant is a constant. */
  printTemperatureCurves(curves: NodeCurves, nextId: () => number, cards: TemperatureCards): Iterable<Uint8Array>;
  /** Points the solver at a file of temperatures. */
  printTprintLink(fileName: string, cards: TemperatureCards): string;
}
