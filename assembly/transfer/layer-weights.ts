// How a source record's layers give a target's: linear in the thickness coordinate T between the source's layers, and
// held beyond the outermost. For a target layer at T between the source's at T0 and T1,
//   value = value0 + (T - T0) / (T1 - T0) (value1 - value0).
import { Ints, OutInts, OutReals, Reals } from "../arrays";
import { RecordSlot } from "../model/state";

/** Positions this close are one point: the same rule, written with nine or ten digits. */
const SAME_POSITION: f64 = 1e-9;
/** Neighbours mostly share their layers, so a few weights are remembered. */
const REMEMBERED = 8;

/** For one target layer: the two source layers around it, the share of the second, and the nearer of the two. */
@unmanaged
export class LayerWeight {
  share: f64;
  lower: i32;
  upper: i32;
  nearest: i32;
}

export const WEIGHT_BYTES = (<i32>offsetof<LayerWeight>() + 7) & ~7;

/** What some weights were made for. The source's T follow, and then the weights. */
@unmanaged
class Weighed {
  sourceLayers: i32;
  outerPair: i32;
  firstPosition: i32;
  /** 0 while there are no weights. */
  side: i32;
}

@unmanaged
export class LayerWeigher {
  /** T of the target's layers. */
  positions: Reals;
  nearestOnly: bool;
  mostLayers: i32;
  /** As many zeros as `weigherLength` tells. */
  memory: OutReals;
}

function entryLength(mostLayers: i32): i32 {
  return <i32>((offsetof<Weighed>() + mostLayers * (8 + WEIGHT_BYTES)) / 8);
}

/** One more entry's space serves for sorting. */
export function weigherLength(mostLayers: i32): i32 {
  return (REMEMBERED + 1) * entryLength(mostLayers);
}

/** Puts the layers into the order of rising T. False if two have the same. */
function sortLayers(source: Reals, count: i32, order: OutInts): bool {
  for (let layer = 0; layer < count; layer++) {
    let rank = layer;
    for (; rank > 0 && source[order[rank - 1]] > source[layer]; rank--) order[rank] = order[rank - 1];
    if (rank > 0 && source[order[rank - 1]] === source[layer]) return false;
    order[rank] = layer;
  }
  return true;
}

/** Of two equally near layers, the lower is nearest. */
function weighLayer(source: Reals, order: Ints, count: i32, wanted: f64, weight: LayerWeight): void {
  let rank = 0;
  while (rank < count && source[order[rank]] < wanted - SAME_POSITION) rank++;
  const above = order[min(rank, count - 1)];
  const isHeld = rank === 0 || rank === count || source[above] <= wanted + SAME_POSITION;
  const below = isHeld ? above : order[rank - 1];
  weight.lower = below;
  weight.upper = above;
  weight.share = isHeld ? 0 : (wanted - source[below]) / (source[above] - source[below]);
  weight.nearest = source[above] - wanted < wanted - source[below] - SAME_POSITION ? above : below;
}

const OUTER_PAIR = changetype<OutReals>(memory.data(16, 8));

function weighAnew(weigher: LayerWeigher, entry: Weighed, given: Reals, layers: i32): bool {
  const target = weigher.positions.from(entry.firstPosition);
  const order = changetype<OutInts>(weigher.memory.at(REMEMBERED * entryLength(weigher.mostLayers)));
  let source = given;
  if (entry.outerPair && given[0] === given[1]) {
    // Strains at the two outermost points, without T: they go to the target's outermost points.
    let outermost: f64 = 0;
    for (let layer = 0; layer < layers; layer++) outermost = max(outermost, abs(target[layer]));
    OUTER_PAIR[1] = outermost === 0 ? 1 : outermost;
    OUTER_PAIR[0] = -OUTER_PAIR[1];
    source = OUTER_PAIR;
  }
  if (!sortLayers(source, entry.sourceLayers, order)) return false;
  for (let layer = 0; layer < layers; layer++) {
    const weight = changetype<LayerWeight>(given.at(entry.sourceLayers) + layer * WEIGHT_BYTES);
    weighLayer(source, order, entry.sourceLayers, entry.side * target[layer], weight);
    if (!weigher.nearestOnly) continue;
    weight.lower = weight.upper = weight.nearest;
    weight.share = 0;
  }
  return true;
}

/** The source's layers: a stored record, T of its first layer, and the values from one layer to the next. */
@unmanaged
export class SourceLayers {
  stored: Ints;
  positions: Reals;
  step: i32;
  isFlipped: bool;
}

/**
 * The address of the weights of the target's layers from `firstPosition` on; 0 if two of the source's have the same T.
 * They last until the next call.
 */
export function weighLayers(weigher: LayerWeigher, source: SourceLayers, firstPosition: i32, layers: i32): usize {
  const sourceLayers = source.stored[RecordSlot.layers];
  const outerPair = source.stored[RecordSlot.outerPair];
  const side = source.isFlipped ? -1 : 1;
  const slot = (2 * (firstPosition + sourceLayers) + <i32>source.isFlipped) & (REMEMBERED - 1);
  const entry = changetype<Weighed>(weigher.memory.at(slot * entryLength(weigher.mostLayers)));
  const known = changetype<OutReals>(changetype<usize>(entry) + offsetof<Weighed>());
  const positions = source.positions;
  const step = source.step;
  const key = i32x4(sourceLayers, outerPair, firstPosition, side);
  if (!v128.any_true(v128.xor(key, v128.load(changetype<usize>(entry))))) {
    let layer = 0;
    while (layer < sourceLayers && positions[layer * step] === known[layer]) layer++;
    if (layer === sourceLayers) return known.at(sourceLayers);
  }
  v128.store(changetype<usize>(entry), key);
  for (let layer = 0; layer < sourceLayers; layer++) known[layer] = positions[layer * step];
  if (weighAnew(weigher, entry, known, layers)) return known.at(sourceLayers);
  entry.side = 0;
  return 0;
}
