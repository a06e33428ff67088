// Temperature curves from the source's nodes to the target's.
import { positionsWhere, realColumn } from "../../base/column.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { Curve } from "../../model/temperatures.ts";
import type { NodeDonors } from "../pairing/node-donors.ts";
import { blendSamples, type Samples } from "./curve-blend.ts";

/** The solver needs rising times, so a jump takes this share of the curve's length. */
const JUMP = 1e-11;

/** Keeps, of one pass, the curves of the source nodes that target nodes draw on. */
export class CurveRecorder {
  /** The highest temperature of each source node. */
  readonly sourcePeaks: Float64Array;
  /** Whether its values were in another unit. */
  converted = false;
  readonly #wanted: Uint8Array;
  readonly #values = realColumn();
  readonly #timeLists: number[][] = [];
  /** By source node: its list of times, its first value, and the step to its next. */
  readonly #where: Float64Array;
  #nodes: Int32Array = new Int32Array(0);
  #lanes: Int32Array = new Int32Array(0);
  #roundTimes: number[] = [];

  constructor(
    sourceNodeCount: number,
    private readonly donors: NodeDonors,
  ) {
    this.sourcePeaks = new Float64Array(sourceNodeCount).fill(-Infinity);
    this.#wanted = new Uint8Array(sourceNodeCount);
    this.#where = new Float64Array(3 * sourceNodeCount);
    for (const donor of donors.nodes) this.#wanted[donor] = 1;
  }

  columns(nodes: Int32Array): void {
    this.#nodes = nodes.slice();
    this.#lanes = nodes.map((_, lane) => lane).filter((lane) => this.#wanted[nodes[lane]]);
    this.#roundTimes = [];
    const list = this.#timeLists.push(this.#roundTimes) - 1;
    for (const [kept, lane] of this.#lanes.entries())
      this.#where.set([list, this.#values.length + kept, this.#lanes.length], 3 * nodes[lane]);
  }

  step(time: number, _elapsed: number, values: Float64Array): void {
    const [nodes, peaks] = [this.#nodes, this.sourcePeaks];
    for (let lane = 0; lane < nodes.length; lane++)
      if (values[lane] > peaks[nodes[lane]]) peaks[nodes[lane]] = values[lane];
    this.#roundTimes.push(time);
    const at = this.#values.extend(this.#lanes.length);
    for (let kept = 0; kept < this.#lanes.length; kept++) this.#values.data[at + kept] = values[this.#lanes[kept]];
  }

  curve(node: number, times: Float64Array, values: Float64Array): void {
    for (let step = 0; step < values.length; step++)
      this.sourcePeaks[node] = Math.max(this.sourcePeaks[node], values[step]);
    if (!this.#wanted[node]) return;
    const last = this.#timeLists.at(-1);
    if (last?.length !== times.length || last.some((time, step) => time !== times[step]))
      this.#timeLists.push([...times]);
    const at = this.#values.extend(values.length);
    this.#values.data.set(values, at);
    this.#where.set([this.#timeLists.length - 1, at, 1], 3 * node);
  }

  get isInstant(): boolean {
    return this.#timeLists.every(({ length }) => length === 1);
  }

  /** Whether the target's values are computed, not passed on. */
  get blends(): boolean {
    return this.donors.width > 1;
  }

  #samplesAt(sourceNode: number): Samples {
    const first = this.#where[3 * sourceNode + 1];
    const stride = this.#where[3 * sourceNode + 2];
    const { data } = this.#values;
    return { times: this.#timeLists[this.#where[3 * sourceNode]], valueAt: (step) => data[first + step * stride] };
  }

  samplesOf(targetNode: number): Samples {
    const { width, nodes, weights } = this.donors;
    const first = width * targetNode;
    const curves = [this.#samplesAt(nodes[first])];
    const shares = [1];
    for (let at = first + 1; at < first + width; at++) {
      if (weights[at] === 0) continue;
      curves.push(this.#samplesAt(nodes[at]));
      shares.push(weights[at]);
    }
    return curves.length === 1 ? curves[0] : blendSamples(curves, shares);
  }

  /** The highest temperature of a target node. */
  peakOf(targetNode: number): number {
    if (!this.blends) return this.sourcePeaks[this.donors.nodes[targetNode]];
    const { times, valueAt } = this.samplesOf(targetNode);
    let peak = -Infinity;
    for (let step = 0; step < times.length; step++) peak = Math.max(peak, valueAt(step));
    return peak;
  }
}

/** A target node's passes, each starting where the one before ends. */
export function joinPasses(passes: readonly CurveRecorder[], targetNode: number): Curve {
  const samples = passes.map((pass) => pass.samplesOf(targetNode));
  const length =
    samples.reduce((sum, { times }) => sum + times[times.length - 1] - times[0], Math.abs(samples[0].times[0])) || 1;
  const [times, values]: number[][] = [[], []];
  let end = samples[0].times[0];
  for (const { times: own, valueAt } of samples) {
    const shift = end - own[0];
    own.forEach((ownTime, step) => {
      const time = shift === 0 ? ownTime : Number((ownTime + shift).toPrecision(14));
      const before = times.at(-1) ?? -Infinity;
      if (time <= before && valueAt(step) === values.at(-1)) return;
      times.push(time > before ? time : Number((before + JUMP * length).toPrecision(14)));
      values.push(valueAt(step));
    });
    end = own[own.length - 1] + shift;
  }
  return { times: Float64Array.from(times), values: Float64Array.from(values) };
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

/** The positions of the nodes that belong to the flagged elements. */
export function nodesOfElements(mesh: Mesh, flags: Uint8Array): Int32Array {
  const used = new Uint8Array(mesh.nodeIds.length);
  for (const list of [mesh.corners, mesh.upperNodes]) {
    for (let at = 0; at < list.length; at++) if (flags[at >> 2] && list[at] >= 0) used[list[at]] = 1;
  }
  return positionsWhere(used.length, (node) => used[node] === 1);
}
