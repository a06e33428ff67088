// How a source record's layers give a target's: linear in the thickness coordinate T between the source's layers, and
// held beyond the outermost. For a target layer at T between the source's at T0 and T1,
//   value = value0 + (T - T0) / (T1 - T0) (value1 - value0).
import { Ints, OutInts, OutReals, Reals } from "../arrays";
import { weighRule } from "../host";
import { RecordSlot } from "../model/state";
import { DonorOrder, RecordOrder } from "./orders";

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

const WEIGHT_BYTES = (<i32>offsetof<LayerWeight>() + 7) & ~7;

/** All that follows from a source's layers and a target's. Its arrays lie after it. */
@unmanaged
export class Weighed {
  // The first four are compared at once.
  sourceLayers: i32;
  outerPair: i32;
  firstPosition: i32;
  /** -1 if the source's layers count from the top, and 0 while there are no weights. */
  side: i32;
  sourcePart: i32;
  targetPart: i32;
  layers: i32;
  /** Whether both sides have the same points and the same rule, so that no sum changes. */
  isSameRule: bool;

  /** T of the source's layers. */
  @inline
  get known(): OutReals {
    return changetype<OutReals>(changetype<usize>(this) + WEIGHED_BYTES);
  }

  @inline
  weightOf(layer: i32): LayerWeight {
    return changetype<LayerWeight>(this.known.at(this.sourceLayers) + layer * WEIGHT_BYTES);
  }

  /** For each layer of the source, its weight in the force and that in the moment about the target's T. */
  @inline
  get sourceRule(): OutReals {
    return changetype<OutReals>(this.weightOf(this.layers));
  }

  @inline
  get targetRule(): OutReals {
    return this.sourceRule.outFrom(2 * this.sourceLayers);
  }
}

const WEIGHED_BYTES = (<i32>offsetof<Weighed>() + 7) & ~7;

@unmanaged
export class LayerWeigher {
  /** T of the target's layers. */
  positions: Reals;
  /** T of the row that is being gathered, in a record that goes by rows. */
  rowPosition: f64;
  nearestOnly: bool;
  /** Whether any part has a rule of its own. */
  rulesGoByPart: bool;
  mostLayers: i32;
  /** As long as `weigherLength` tells. */
  memory: OutReals;
}

function entryLength(mostLayers: i32): i32 {
  return (WEIGHED_BYTES + mostLayers * (5 * 8 + WEIGHT_BYTES)) / 8;
}

/** One more entry's space serves for sorting. */
export function weigherLength(mostLayers: i32): i32 {
  return (REMEMBERED + 1) * entryLength(mostLayers);
}

function entryOf(weigher: LayerWeigher, slot: i32): Weighed {
  return changetype<Weighed>(weigher.memory.at(slot * entryLength(weigher.mostLayers)));
}

export function startWeigher(weigher: LayerWeigher): void {
  for (let slot = 0; slot < REMEMBERED; slot++) entryOf(weigher, slot).side = 0;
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

function keepNearest(weight: LayerWeight): void {
  weight.lower = weight.upper = weight.nearest;
  weight.share = 0;
}

const OUTER_PAIR = changetype<OutReals>(memory.data(16, 8));

function weighRules(entry: Weighed, source: Reals, target: Reals): void {
  const sourceRule = entry.sourceRule;
  const targetRule = entry.targetRule;
  weighRule(false, entry.sourcePart, source.at(0), entry.sourceLayers, sourceRule.at(0));
  weighRule(true, entry.targetPart, target.at(0), entry.layers, targetRule.at(0));
  for (let layer = 0; layer < entry.sourceLayers; layer++)
    sourceRule[2 * layer + 1] = entry.side * sourceRule[2 * layer + 1];
  entry.isSameRule = entry.sourceLayers === entry.layers;
  for (let layer = 0; layer < entry.layers; layer++) {
    const weight = entry.weightOf(layer);
    const own = sourceRule.from(2 * weight.lower);
    const difference = abs(own[0] - targetRule[2 * layer]) + abs(own[1] - targetRule[2 * layer + 1]);
    if (weight.share !== 0 || difference > SAME_POSITION) entry.isSameRule = false;
  }
}

function weighAnew(weigher: LayerWeigher, entry: Weighed): bool {
  const target = weigher.positions.from(entry.firstPosition);
  const order = changetype<OutInts>(entryOf(weigher, REMEMBERED));
  let source: Reals = entry.known;
  if (entry.outerPair && source[0] === source[1]) {
    // Strains at the two outermost points, without T: they go to the target's outermost points.
    let outermost: f64 = 0;
    for (let layer = 0; layer < entry.layers; layer++) outermost = max(outermost, abs(target[layer]));
    OUTER_PAIR[1] = outermost === 0 ? 1 : outermost;
    OUTER_PAIR[0] = -OUTER_PAIR[1];
    source = OUTER_PAIR;
  }
  if (!sortLayers(source, entry.sourceLayers, order)) return false;
  for (let layer = 0; layer < entry.layers; layer++) {
    const weight = entry.weightOf(layer);
    weighLayer(source, order, entry.sourceLayers, entry.side * target[layer], weight);
    if (weigher.nearestOnly) keepNearest(weight);
  }
  weighRules(entry, source, target);
  return true;
}

/** Rows with a T of their own are all different, so nothing is remembered. Two strains without T lie on the faces. */
function weighRow(weigher: LayerWeigher, donor: DonorOrder, positions: Reals, step: i32): Weighed {
  const entry = entryOf(weigher, 0);
  const order = changetype<OutInts>(entryOf(weigher, REMEMBERED));
  const count = donor.stored[RecordSlot.layers];
  const known = entry.known;
  entry.side = 0;
  entry.sourceLayers = count;
  entry.layers = 1;
  for (let layer = 0; layer < count; layer++) known[layer] = positions[layer * step];
  if (donor.stored[RecordSlot.outerPair] && known[0] === known[1]) {
    known[0] = -1;
    known[1] = 1;
  }
  if (!sortLayers(known, count, order)) return changetype<Weighed>(0);
  const wanted = donor.isFlipped ? -weigher.rowPosition : weigher.rowPosition;
  weighLayer(known, order, count, wanted, entry.weightOf(0));
  if (weigher.nearestOnly) keepNearest(entry.weightOf(0));
  return entry;
}

/**
 * The weights of a record's layers, from a donor whose T start at `positions` and lie `step` values apart; none if two
 * of those are the same. They last until the next call.
 */
export function weighLayers(
  weigher: LayerWeigher,
  record: RecordOrder,
  donor: DonorOrder,
  positions: Reals,
  step: i32,
): Weighed {
  if (record.isByRows) return weighRow(weigher, donor, positions, step);
  const sourceLayers = donor.stored[RecordSlot.layers];
  const key = i32x4(sourceLayers, donor.stored[RecordSlot.outerPair], record.firstPosition, donor.isFlipped ? -1 : 1);
  const slot = (2 * (record.firstPosition + sourceLayers) + <i32>donor.isFlipped) & (REMEMBERED - 1);
  const entry = inline.always(entryOf(weigher, slot));
  const known = entry.known;
  const hasOtherRule = weigher.rulesGoByPart && (entry.sourcePart !== donor.part || entry.targetPart !== record.part);
  if (!hasOtherRule && !v128.any_true(v128.xor(key, v128.load(changetype<usize>(entry))))) {
    let layer = 0;
    while (layer < sourceLayers && positions[layer * step] === known[layer]) layer++;
    if (layer === sourceLayers) return entry;
  }
  v128.store(changetype<usize>(entry), key);
  entry.sourcePart = donor.part;
  entry.targetPart = record.part;
  entry.layers = record.layers;
  for (let layer = 0; layer < sourceLayers; layer++) known[layer] = positions[layer * step];
  if (weighAnew(weigher, entry)) return entry;
  entry.side = 0;
  return changetype<Weighed>(0);
}
