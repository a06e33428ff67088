// How a source record's layers give a target's.
import { InputError, type Place } from "../../base/input-error.ts";
import { type ElementState, positionsOf, RecordSlot, rowLength } from "../../model/state.ts";

/** Positions this close are one point: the same rule, written with nine or ten digits. */
const SAME_POSITION = 1e-9;
const MOST_REMEMBERED = 32;

/** For each target layer: the two source layers around it, the share of the second, and the nearer of the two. */
export interface LayerWeights {
  readonly lower: Int32Array;
  readonly upper: Int32Array;
  readonly share: Float64Array;
  readonly nearest: Int32Array;
}

/** Linear between source positions, held beyond the outermost. Of two equally near layers, the lower is nearest. */
function interpolate(source: readonly number[], target: readonly number[], side: number): LayerWeights {
  const order = source.map((_, layer) => layer).sort((a, b) => source[a] - source[b]);
  const [lower, upper, nearest] = [0, 1, 2].map(() => new Int32Array(target.length));
  const share = new Float64Array(target.length);
  target.forEach((position, layer) => {
    const wanted = side * position;
    const rank = order.findIndex((candidate) => source[candidate] >= wanted - SAME_POSITION);
    const above = order[rank < 0 ? order.length - 1 : rank];
    const held = rank <= 0 || source[above] <= wanted + SAME_POSITION;
    const below = held ? above : order[rank - 1];
    lower[layer] = below;
    upper[layer] = above;
    share[layer] = held ? 0 : (wanted - source[below]) / (source[above] - source[below]);
    nearest[layer] = source[above] - wanted < wanted - source[below] - SAME_POSITION ? above : below;
  });
  return { lower, upper, share, nearest };
}

interface Weighed {
  readonly source: readonly number[];
  readonly outerPair: number;
  readonly target: readonly number[];
  readonly side: number;
  readonly weights: LayerWeights;
}

/** Remembers the last few layouts, since neighbours mostly share theirs. */
export class LayerWeigher {
  readonly #known: Weighed[] = [];

  constructor(
    private readonly state: ElementState,
    private readonly elementIds: Int32Array,
    private readonly nearestOnly: boolean,
    private readonly sourceFile: Place,
  ) {}

  /** `side` is -1 where the normals oppose. */
  weigh(donor: number, target: readonly number[], side: number): LayerWeights {
    const { state } = this;
    const { records } = state;
    const record = state.recordOf[donor];
    const page = state.pages[records[record + RecordSlot.page]];
    const layers = records[record + RecordSlot.layers];
    const first = records[record + RecordSlot.offset] + state.form.position;
    const step = records[record + RecordSlot.planePoints] * rowLength(state, record);
    for (let entry = this.#known.length - 1; entry >= 0; entry--) {
      const known = this.#known[entry];
      if (known.target !== target || known.side !== side || known.source.length !== layers) continue;
      let layer = 0;
      while (layer < layers && page[first + layer * step] === known.source[layer]) layer++;
      if (layer === layers && known.outerPair === records[record + RecordSlot.outerPair]) return known.weights;
    }
    return this.#weighAnew(donor, target, side);
  }

  #weighAnew(donor: number, target: readonly number[], side: number): LayerWeights {
    const { state } = this;
    const source = positionsOf(state, state.recordOf[donor]);
    const outerPair = state.records[state.recordOf[donor] + RecordSlot.outerPair];
    let positions = source;
    if (outerPair && source[0] === source[1]) {
      // Strains at the two outermost points, without T: they go to the target's outermost points.
      const outermost = Math.max(...target.map(Math.abs)) || 1;
      positions = [-outermost, outermost];
    } else if (new Set(source).size < source.length) {
      const problem = `two layers in the ${state.form.name} record of element ${this.elementIds[donor]} have the same T`;
      throw new InputError(this.sourceFile, problem, "Give each layer its thickness coordinate");
    }
    const linear = interpolate(positions, target, side);
    const { nearest } = linear;
    const weights = this.nearestOnly
      ? { lower: nearest, upper: nearest, share: linear.share.fill(0), nearest }
      : linear;
    if (this.#known.push({ source, outerPair, target, side, weights }) > MOST_REMEMBERED) this.#known.shift();
    return weights;
  }
}
