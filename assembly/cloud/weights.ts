// The donors of a place in a cloud, and their weights. With R 1.5 times the distance to the k-th nearest row, a row at
// the distance d < R has the weight w = ((R - d) / (R d))^2, scaled to sum 1 (Franke and Nielson's form of Shepard's
// method). Moving least squares fits a linear function with them, whose value at the place q is the sum of
//   w (1 + (x - m) . C+ (q - m)) f,
// with the weighted mean m of the donors' places x, and the pseudo-inverse C+ of their weighted covariance.
import { isGiven, Optional, OutInts, OutReals, Reals } from "../arrays";
import { measureAxes } from "../fatigue/principal-axes";
import { cosineBetween } from "../geometry/shapes";
import { CloudLimit, CloudTrees, FOUND, findNeighbours, SQUARES } from "./neighbours";
import { CloudQueries } from "./queries";

export const enum Weighting {
  closest,
  shepard,
  leastSquares,
}

const REACH: f64 = 1.5;
/** Rows within this share of R lie on the place. */
const ON_PLACE: f64 = 1e-12;
/** An axis counts if its eigenvalue has this share of the greatest, and of R squared. */
const LEAST_SPREAD: f64 = 1e-6;
const NOISE: f64 = 1e-20;
/** Positions this close are one: the same T, written with nine or ten digits. */
const SAME_POSITION: f64 = 1e-9;

@unmanaged
export class CloudWeigher {
  cloud: CloudTrees;
  weighting: Weighting;
  neighbours: i32;
  /** Whether a place between two layers takes the nearer alone. */
  takesNearerLayer: bool;
  /** An entry of a list is its row times this. */
  placeStep: i32;
}

/** Lists that are being filled. The heaviest of a layer's donors comes first. */
@unmanaged
export class CloudLists {
  start: OutInts;
  places: OutInts;
  placesLength: i32;
  weights: OutReals;
  /** Shepard's weights, beside those of moving least squares. */
  meanWeights: Optional<OutReals>;
}

const SHARES = changetype<OutReals>(memory.data(8 * CloudLimit.donors, 16));
const OFFSETS = changetype<OutReals>(memory.data(3 * 8 * CloudLimit.donors, 16));
const MEAN = changetype<OutReals>(memory.data(3 * 8, 16));
const SLOPE = changetype<OutReals>(memory.data(3 * 8, 16));
// `measureAxes` works on pairs.
const COVARIANCE = changetype<OutReals>(memory.data(12 * 8, 16));
const AXES = changetype<OutReals>(memory.data(18 * 8, 16));

/** Puts the nearest row first, and of equals the first in the table. */
function leadWithNearest(count: i32): void {
  let best = 0;
  for (let at = 1; at < count; at++)
    if (SQUARES[at] < SQUARES[best] || (SQUARES[at] === SQUARES[best] && FOUND[at] < FOUND[best])) best = at;
  const square = SQUARES[best];
  const found = FOUND[best];
  SQUARES[best] = SQUARES[0];
  FOUND[best] = FOUND[0];
  SQUARES[0] = square;
  FOUND[0] = found;
}

/** Leaves the donors in `FOUND` and their weights in `SHARES`, and returns their number. */
function weighByDistance(count: i32, radius: f64): i32 {
  const nearest = sqrt(SQUARES[0]);
  const isOnRow = nearest <= ON_PLACE * radius;
  let kept = 0;
  let sum: f64 = 0;
  for (let at = 0; at < count; at++) {
    const distance = sqrt(SQUARES[at]);
    if (isOnRow ? distance > ON_PLACE * radius : distance >= radius && at > 0) continue;
    const root = isOnRow || distance >= radius ? 1 : (radius - distance) / distance;
    FOUND[kept] = FOUND[at];
    SHARES[kept++] = root * root;
    sum += root * root;
  }
  for (let at = 0; at < kept; at++) SHARES[at] = SHARES[at] / sum;
  return kept;
}

/** Stores `to` - `from`, without its part along `normal` if there is one. */
function storeOffset(to: Reals, from: Reals, normal: Optional<Reals>, offset: OutReals): void {
  for (let axis = 0; axis < 3; axis++) offset[axis] = to[axis] - from[axis];
  if (!isGiven(normal)) return;
  const height = cosineBetween(offset, normal);
  for (let axis = 0; axis < 3; axis++) offset.add(axis, -height * normal[axis]);
}

function spreadAlong(a: Reals): f64 {
  const c = COVARIANCE;
  const mixed = c[3] * a[0] * a[1] + c[4] * a[1] * a[2] + c[5] * a[2] * a[0];
  return c[0] * a[0] * a[0] + c[1] * a[1] * a[1] + c[2] * a[2] * a[2] + 2 * mixed;
}

/** Leaves x - m of each donor in `OFFSETS`, and C+ (q - m) in `SLOPE`. Places count from the nearest donor's. */
function fitSlope(xyz: Reals, count: i32, place: Reals, normal: Optional<Reals>, squaredRadius: f64): void {
  const origin = xyz.from(3 * FOUND[0]);
  for (let axis = 0; axis < 3; axis++) MEAN[axis] = SLOPE[axis] = 0;
  for (let at = 0; at < count; at++) {
    const offset = OFFSETS.outFrom(3 * at);
    storeOffset(xyz.from(3 * FOUND[at]), origin, normal, offset);
    for (let axis = 0; axis < 3; axis++) MEAN.add(axis, SHARES[at] * offset[axis]);
  }
  for (let at = 0; at < 12; at++) COVARIANCE[at] = 0;
  for (let at = 0; at < count; at++) {
    const offset = OFFSETS.outFrom(3 * at);
    for (let axis = 0; axis < 3; axis++) offset.add(axis, -MEAN[axis]);
    for (let axis = 0; axis < 3; axis++) {
      COVARIANCE.add(axis, SHARES[at] * offset[axis] * offset[axis]);
      COVARIANCE.add(3 + axis, SHARES[at] * offset[axis] * offset[axis === 2 ? 0 : axis + 1]);
    }
  }
  measureAxes(COVARIANCE.at(0), 1, AXES.at(0));
  const least = max(LEAST_SPREAD * spreadAlong(AXES), NOISE * squaredRadius);
  for (let axis = 0; axis < 3; axis++) MEAN[axis] = place[axis] - origin[axis] - MEAN[axis];
  for (let rank = 0; rank < 3; rank++) {
    const along = AXES.from(3 * rank);
    const spread = spreadAlong(along);
    if (spread < least || spread <= 0) break;
    const step = cosineBetween(MEAN, along) / spread;
    for (let axis = 0; axis < 3; axis++) SLOPE.add(axis, step * along[axis]);
  }
}

/** Adds a layer's donors to the list of a query, with weights of the sum `share`. */
function addLayer(
  weigher: CloudWeigher,
  layer: i32,
  share: f64,
  queries: CloudQueries,
  query: i32,
  lists: CloudLists,
): void {
  const cloud = weigher.cloud;
  const place = queries.xyz.from(3 * query);
  const isClosest = weigher.weighting === Weighting.closest;
  const around = findNeighbours(cloud, layer, place, isClosest ? 1 : weigher.neighbours, isClosest ? 1 : REACH);
  leadWithNearest(around.count);
  const count = weighByDistance(isClosest ? 1 : around.count, sqrt(around.squaredRadius));
  for (let at = 0; at < count; at++) FOUND[at] = cloud.rows[cloud.firstRows[layer] + FOUND[at]];
  const fits = weigher.weighting === Weighting.leastSquares;
  const normal = isGiven(queries.normals) ? queries.normals.from(3 * query) : changetype<Reals>(0);
  if (fits) fitSlope(cloud.xyz, count, place, normal, around.squaredRadius);
  const first = lists.start[query + 1];
  for (let at = 0; at < count; at++) {
    const mean = share * SHARES[at];
    lists.places[first + at] = weigher.placeStep * FOUND[at];
    lists.weights[first + at] = fits ? mean * (1 + cosineBetween(OFFSETS.from(3 * at), SLOPE)) : mean;
    if (isGiven(lists.meanWeights)) lists.meanWeights[first + at] = mean;
  }
  lists.start[query + 1] = first + count;
}

/** Linear in T between the layers, and held beyond the outermost. Of two equally near layers, the lower is nearer. */
function weighQuery(weigher: CloudWeigher, queries: CloudQueries, query: i32, lists: CloudLists): void {
  const positions = weigher.cloud.positions;
  const wanted = isGiven(queries.positions) ? queries.positions[query] : 0;
  let upper = 0;
  while (upper < weigher.cloud.positionsLength - 1 && positions[upper] < wanted - SAME_POSITION) upper++;
  if (upper === 0 || positions[upper] <= wanted + SAME_POSITION) {
    addLayer(weigher, upper, 1, queries, query, lists);
    return;
  }
  const share = (wanted - positions[upper - 1]) / (positions[upper] - positions[upper - 1]);
  const isUpperNearer = share > 0.5 + SAME_POSITION;
  const farShare = weigher.takesNearerLayer ? 0 : isUpperNearer ? 1 - share : share;
  addLayer(weigher, isUpperNearer ? upper : upper - 1, 1 - farShare, queries, query, lists);
  if (farShare > 0) addLayer(weigher, isUpperNearer ? upper - 1 : upper, farShare, queries, query, lists);
}

/** Makes the lists of the queries from `first` to before `end`, as far as there is room. Returns the next query. */
export function weighQueries(
  weigher: CloudWeigher,
  queries: CloudQueries,
  first: i32,
  end: i32,
  lists: CloudLists,
): i32 {
  let query = first;
  for (; query < end && lists.start[query] + 2 * CloudLimit.donors <= lists.placesLength; query++) {
    lists.start[query + 1] = lists.start[query];
    if (!isNaN(queries.xyz[3 * query])) weighQuery(weigher, queries, query, lists);
  }
  return query;
}
