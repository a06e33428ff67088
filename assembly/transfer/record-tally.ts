// Minimum, maximum and area-weighted sum of the fields in records of rows. A field's tally is four f64.
const MIN = 0;
const MAX = 8;
const SUM = 16; // The area follows.
const TALLY_BYTES = 32;

/** Adds the first lane of each vector to a tally. */
function addLane(tally: usize, least: v128, most: v128, weighted: v128, area: f64): void {
  v128.store64_lane(tally, f64x2.pmin(v128.load64_zero(tally, MIN), least), 0, MIN);
  v128.store64_lane(tally, f64x2.pmax(v128.load64_zero(tally, MAX), most), 0, MAX);
  const added = f64x2.replace_lane(weighted, 1, area);
  v128.store(tally, f64x2.add(v128.load(tally, SUM), added), SUM);
}

function swapped(lanes: v128): v128 {
  return v128.shuffle<f64>(lanes, lanes, 1, 0);
}

function squaredVonMises(tensor: usize): f64 {
  const differences = f64x2.sub(v128.load(tensor), v128.load(tensor, 8));
  const shears = v128.load(tensor, 24);
  const third = load<f64>(tensor, 16) - load<f64>(tensor);
  const zx = load<f64>(tensor, 40);
  const pairs = f64x2.add(f64x2.mul(differences, differences), f64x2.mul(f64x2.splat(6), f64x2.mul(shears, shears)));
  return (f64x2.extract_lane(pairs, 0) + f64x2.extract_lane(pairs, 1) + third * third + 6 * zx * zx) / 2;
}

/**
 * A record has four i32 (the index of its first tensor in `values`, its rows, the values between two rows, and how
 * many scalars follow each tensor) and an area. The first tally is for `factor` times von Mises, the others for the
 * scalars.
 */
export function tallyRecords(
  values: usize,
  records: usize,
  areas: usize,
  count: i32,
  factor: f64,
  tallies: usize,
): void {
  for (let index: usize = 0; index < <usize>count; index++) {
    const record = records + index * 16;
    const first = values + load<usize>(record) * 8;
    const step = load<usize>(record, 8) * 8;
    const end = first + load<usize>(record, 4) * step;
    const scalars = load<usize>(record, 12);
    const area = load<f64>(areas + index * 8);
    const weight = f64x2.splat(area / load<i32>(record, 4));
    let least = f64x2.splat(Infinity);
    let most = f64x2.splat(-Infinity);
    let sum = f64x2.splat(0);
    for (let row = first; row < end; row += step) {
      const value = f64x2.splat(factor * sqrt(inline.always(squaredVonMises(row))));
      least = f64x2.pmin(least, value);
      most = f64x2.pmax(most, value);
      sum = f64x2.add(sum, value);
    }
    inline.always(addLane(tallies, least, most, f64x2.mul(sum, weight), area));
    for (let scalar: usize = 0; scalar < scalars; scalar += 2) {
      least = f64x2.splat(Infinity);
      most = f64x2.splat(-Infinity);
      sum = f64x2.splat(0);
      for (let row = first; row < end; row += step) {
        const pair = v128.load(row + scalar * 8, 48);
        least = f64x2.pmin(least, pair);
        most = f64x2.pmax(most, pair);
        sum = f64x2.add(sum, pair);
      }
      const tally = tallies + (1 + scalar) * TALLY_BYTES;
      sum = f64x2.mul(sum, weight);
      inline.always(addLane(tally, least, most, sum, area));
      if (scalar + 1 < scalars)
        inline.always(addLane(tally + TALLY_BYTES, swapped(least), swapped(most), swapped(sum), area));
    }
  }
}
