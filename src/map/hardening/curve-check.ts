import { positionsWhere } from "../../base/column.ts";
import { InputError, type Place } from "../../base/input-error.ts";
import { counted, listed } from "../../base/wording.ts";
import { HOTTEST } from "../../kernels/arrhenius.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import { ABSOLUTE_ZERO, type TemperatureSink } from "../../model/temperatures.ts";

export type TemperatureUnit = "C" | "K" | "F";

/** Takes curves that are checked, in degrees Celsius, and of the mesh's nodes, which are named by position. */
export interface CurveUser {
  /** Starts a round of steps for these nodes. */
  columns(nodes: Int32Array): void;
  step(time: number, elapsed: number, values: Float64Array): void;
  curve(node: number, times: Float64Array, values: Float64Array): void;
}

/** Stands between a reader and those who use its curves: converts, checks, and drops nodes of other parts. */
export class CurveCheck implements TemperatureSink {
  readonly #index: IdIndex;
  readonly #hasCurve: Uint8Array;
  #columns: Int32Array = new Int32Array(0);
  #nodes: Int32Array = new Int32Array(0);
  #values = new Float64Array(0);
  #round: { first: number; last: number } | undefined;
  /** Turns the times that a reader brings into the unit of the job. */
  timeFactor = 1;
  converted = false;
  coldest = Infinity;
  hottest = -Infinity;
  /** Of the longest curve. */
  duration = 0;

  constructor(
    private readonly nodeIds: Int32Array,
    /** A reader that finds it in its file may set it anew, before the first curve. */
    public unit: TemperatureUnit,
    private readonly users: readonly CurveUser[],
  ) {
    this.#index = new IdIndex(nodeIds);
    this.#hasCurve = new Uint8Array(nodeIds.length);
  }

  #claim(nodeId: number, at: Place): number {
    const node = this.#index.find(nodeId);
    if (node < 0) return node;
    if (this.#hasCurve[node]) throw new InputError(at, `node ${nodeId} has a second curve`, "Remove one");
    this.#hasCurve[node] = 1;
    return node;
  }

  #toCelsius(given: Float64Array, nodeAt: (index: number) => number, at: Place): Float64Array {
    let values = given;
    if (this.unit !== "C") {
      this.converted = true;
      if (given !== this.#values) values = given.slice();
      const [zero, scale] = this.unit === "K" ? [-ABSOLUTE_ZERO, 1] : [32, 1.8];
      for (let index = 0; index < values.length; index++) values[index] = (values[index] - zero) / scale;
    }
    let { coldest, hottest } = this;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value >= coldest && value <= hottest) continue;
      if (!(value > ABSOLUTE_ZERO && value < HOTTEST)) {
        const problem = `node ${this.nodeIds[nodeAt(index)]} has the temperature ${value} °C, which cannot be`;
        throw new InputError(at, problem, "Check the value, and TemperatureUnit");
      }
      coldest = Math.min(coldest, value);
      hottest = Math.max(hottest, value);
    }
    this.coldest = coldest;
    this.hottest = hottest;
    return values;
  }

  #checkTime(before: number, time: number, at: Place): void {
    if (!Number.isFinite(time - before)) throw new InputError(at, `a time is ${time}`, "Correct it");
    if (time < before)
      throw new InputError(at, `time runs backwards, from ${before} to ${time}`, "Sort the samples by time");
  }

  columns(nodeIds: Int32Array, at: Place): void {
    const nodeOf = nodeIds.map((id) => this.#claim(id, at));
    this.#columns = positionsWhere(nodeOf.length, (column) => nodeOf[column] >= 0);
    this.#nodes = this.#columns.map((column) => nodeOf[column]);
    this.#values = new Float64Array(this.#nodes.length);
    this.#round = undefined;
    for (const user of this.users) user.columns(this.#nodes);
  }

  step(givenTime: number, given: Float64Array, at: Place): void {
    const time = givenTime * this.timeFactor;
    const { first, last } = this.#round ?? { first: time, last: time };
    this.#checkTime(last, time, at);
    this.#round = { first, last: time };
    this.duration = Math.max(this.duration, time - first);
    const columns = this.#columns;
    const picked = columns.length === given.length ? given : this.#values;
    if (picked !== given) for (let lane = 0; lane < columns.length; lane++) picked[lane] = given[columns[lane]];
    const values = this.#toCelsius(picked, (lane) => this.#nodes[lane], at);
    for (const user of this.users) user.step(time, time - last, values);
  }

  curve(nodeId: number, givenTimes: Float64Array, given: Float64Array, at: Place): void {
    const node = this.#claim(nodeId, at);
    if (node < 0) return;
    const { timeFactor } = this;
    const times = timeFactor === 1 ? givenTimes : givenTimes.map((time) => time * timeFactor);
    for (let step = 0; step < times.length; step++) this.#checkTime(times[Math.max(0, step - 1)], times[step], at);
    this.duration = Math.max(this.duration, times[times.length - 1] - times[0]);
    const values = this.#toCelsius(given, () => node, at);
    for (const user of this.users) user.curve(node, times, values);
  }

  /** `at` is the file that the curves came from. */
  requireAllNodes(at: Place): void {
    const missing = this.nodeIds.filter((_, node) => !this.#hasCurve[node] || this.coldest > this.hottest);
    if (missing.length === 0) return;
    const problem = `${counted(missing.length, "node")} of the source's parts ${missing.length === 1 ? "has" : "have"} no temperature curve: ${listed(missing)}`;
    throw new InputError(at, problem, "Add the curves, or leave those parts out with SourcePID#i");
  }
}
