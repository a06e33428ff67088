// What a change of layers does to the sums through the thickness. With a rule's weights f and m, a tensor's
//   force = sum(f s)   and   moment = sum(m s),   where m = f T for a quadrature rule.
// CONSERVE adds a + b T to each component, with the a and b that give the target the source's two sums.
import { OutReals, Reals } from "../arrays";
import { StateBlock } from "../model/state";
import { DONOR, Gatherer, markChanged } from "./gatherer";
import { RecordOrder } from "./orders";
import { CHANGES, ChangeSlot, squaredVonMises } from "./tallies";

/** The six components of the force, then those of the moment, by which the target falls short of the source. */
const MISSING = changetype<OutReals>(memory.data(12 * 8, 16));

/** The square of the Frobenius norm, which no rotation changes. */
export function squaredNorm(tensor: usize): f64 {
  const first = v128.load(tensor);
  const middle = v128.load(tensor, 16);
  const last = v128.load(tensor, 32);
  const shears = f64x2.mul(last, last);
  const middles = f64x2.mul(middle, middle);
  const sums = f64x2.add(f64x2.add(f64x2.mul(first, first), middles), f64x2.add(shears, shears));
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + f64x2.extract_lane(middles, 1);
}

/** Adds `sign` times the force and the moment of tensors that lie `step` bytes apart to `MISSING`. */
function addSums(sign: f64, rule: Reals, layers: i32, first: usize, step: usize): void {
  for (let pair: usize = 0; pair < 48; pair += 16) {
    let force = f64x2.splat(0);
    let moment = force;
    for (let layer = 0, at = first + pair; layer < layers; layer++, at += step) {
      force = f64x2.add(force, f64x2.mul(v128.load64_splat(rule.at(2 * layer)), v128.load(at)));
      moment = f64x2.add(moment, f64x2.mul(v128.load64_splat(rule.at(2 * layer + 1)), v128.load(at)));
    }
    const sums = MISSING.at(0) + pair;
    v128.store(sums, f64x2.add(v128.load(sums), f64x2.mul(f64x2.splat(sign), force)));
    v128.store(sums, f64x2.add(v128.load(sums, 48), f64x2.mul(f64x2.splat(sign), moment)), 48);
  }
}

function findMissing(source: usize, target: usize, step: usize): void {
  const weights = DONOR.weights;
  for (let at = 0; at < 12; at++) MISSING[at] = 0;
  addSums(1, weights.sourceRule, weights.sourceLayers, source, <usize>DONOR.step * 8);
  addSums(-1, weights.targetRule, weights.layers, target, step);
}

/** Adds what is missing. One layer can take the force only. */
function restore(block: StateBlock, positions: Reals, target: usize, step: usize): void {
  const rule = DONOR.weights.targetRule;
  const layers = DONOR.weights.layers;
  // The sums of 1 and of T: each has the force in its first lane, and the moment in its second.
  let ofOne = f64x2.splat(0);
  let ofT = ofOne;
  for (let layer = 0; layer < layers; layer++) {
    ofOne = f64x2.add(ofOne, v128.load(rule.at(2 * layer)));
    ofT = f64x2.add(ofT, f64x2.mul(v128.load(rule.at(2 * layer)), f64x2.splat(positions[layer])));
  }
  const forceOfOne = f64x2.extract_lane(ofOne, 0);
  const momentOfOne = f64x2.extract_lane(ofOne, 1);
  const forceOfT = f64x2.extract_lane(ofT, 0);
  const determinant = forceOfOne * f64x2.extract_lane(ofT, 1) - forceOfT * momentOfOne;
  for (let component = 0; component < 6; component++) {
    const force = MISSING[component];
    const b = abs(determinant) > 1e-9 ? (forceOfOne * MISSING[6 + component] - momentOfOne * force) / determinant : 0;
    const a = (force - b * forceOfT) / forceOfOne;
    for (let layer = 0, at = target + 8 * component; layer < layers; layer++, at += step)
      store<f64>(at, load<f64>(at) + (a + b * positions[layer]));
  }
  for (let layer = 0; layer < layers; layer++) markChanged(block, target + <usize>layer * step, 6);
}

function greatestVonMises(layers: i32, first: usize, step: usize): f64 {
  let greatest: f64 = 0;
  for (let layer = 0; layer < layers; layer++) greatest = max(greatest, squaredVonMises(first + <usize>layer * step));
  return sqrt(greatest);
}

/** Adds the donor's sum(|f| |s|) and sum(|m| |s|), squared, and its mean plastic strain to `CHANGES`. */
function addSizes(source: usize, weight: f64): void {
  const rule = DONOR.weights.sourceRule;
  const layers = DONOR.weights.sourceLayers;
  const step = <usize>DONOR.step * 8;
  let sizes = f64x2.splat(0);
  let plasticStrain: f64 = 0;
  for (let layer = 0, at = source; layer < layers; layer++, at += step) {
    const norm = f64x2.splat(sqrt(inline.always(squaredNorm(at))));
    sizes = f64x2.add(sizes, f64x2.mul(f64x2.abs(v128.load(rule.at(2 * layer))), norm));
    plasticStrain += load<f64>(at, 48);
  }
  const sums = CHANGES.at(ChangeSlot.forceSize);
  v128.store(sums, f64x2.add(v128.load(sums), f64x2.mul(f64x2.mul(sizes, sizes), f64x2.splat(weight))));
  // As a pair, since the processor is slow to read a pair of which half was just stored.
  const mean = CHANGES.at(ChangeSlot.sampledPlasticStrain);
  v128.store(mean, f64x2.add(v128.load(mean), f64x2((weight * plasticStrain) / layers, 0)));
}

/**
 * Compares rows, `step` bytes apart, with those of `DONOR` that they were interpolated from, and with CONSERVE restores
 * their sums. What a stress has lost is added to `CHANGES`, with a weight.
 */
export function keepResultants(
  gatherer: Gatherer,
  block: StateBlock,
  record: RecordOrder,
  weight: f64,
  rows: usize,
  step: usize,
): void {
  const weights = DONOR.weights;
  const isStress = block.form.isStress;
  const source = DONOR.first.at(block.form.tensor);
  const target = rows + 8 * block.form.tensor;
  if (isStress) inline.always(addSizes(source, weight));
  // Two outermost points are no rule, and their strains must stay those of their places.
  if (weights.isSameRule || record.outerPair || !(isStress || gatherer.conserves)) return;
  findMissing(source, target, step);
  if (gatherer.conserves) restore(block, gatherer.weigher.positions.from(record.firstPosition), target, step);
  if (!isStress) return;
  if (gatherer.conserves) {
    findMissing(source, target, step);
    const before = greatestVonMises(weights.sourceLayers, source, <usize>DONOR.step * 8);
    const rise = greatestVonMises(weights.layers, target, step) - before;
    CHANGES[ChangeSlot.misesRise] = max(CHANGES[ChangeSlot.misesRise], rise);
  }
  CHANGES.add(ChangeSlot.forceChange, weight * squaredNorm(MISSING.at(0)));
  CHANGES.add(ChangeSlot.momentChange, weight * squaredNorm(MISSING.at(6)));
}
