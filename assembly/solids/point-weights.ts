// For places with a host: the source points to interpolate between, among those of the host and of the cells of its
// kind that share a node with it.
import { Bytes, Ints, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { distinctCorners, hasGaussPoints, placeSolidPoints } from "../geometry/solids";
import { Mesh } from "../model/mesh";
import { inPieces } from "../model/pieces";
import { NodeCells } from "./cells-at-nodes";
import { weighDonors } from "./delaunay";
import { DonorSlot, donorPlaces, useDonors } from "./donors";
import { CORNERS, cornerCount, WEIGHTS } from "./hull";

/** A smaller weight is rounding noise. Without it, values pass unchanged between equal meshes. */
const LEAST_WEIGHT: f64 = 1e-11;
/** The share of the squared distances' range within which about a dozen donors of a tetrahedron lie. */
const NEAR: f64 = 0.2;

/** The points of a source that have places of their own. */
@unmanaged
export class SolidPoints {
  mesh: Mesh;
  counts: Bytes;
  /** By cell: its first point, and how many it has. */
  spans: OutInts;
  xyz: OutReals;
  /** Eight times each point's cell, plus its number. */
  places: OutInts;
  total: i32;
}

function placeSome(points: SolidPoints, order: Ints, first: i32, end: i32): void {
  const mesh = points.mesh;
  for (let rank = first; rank < end; rank++) {
    const cell = order[rank];
    const count = hasGaussPoints(mesh, cell, points.counts[cell]) ? 8 : min(points.counts[cell], 1);
    points.spans[2 * cell] = points.total;
    points.spans[2 * cell + 1] = count;
    placeSolidPoints(mesh, cell, count, points.xyz.outFrom(3 * points.total));
    for (let point = 0; point < count; point++) points.places[points.total++] = 8 * cell + point;
  }
}

/** Cell by cell in `order`. */
export function placeGivingPoints(points: SolidPoints, order: Ints): void {
  inPieces(points, order, points.mesh.elementCount, placeSome);
}

/** src/map/solids/point-weights.ts says what the last three hold. */
@unmanaged
export class PointWeighing {
  source: SolidPoints;
  around: NodeCells;
  kinds: Ints;
  /** By cell, all -1 at first: the last host that it was gathered for. */
  marks: OutInts;
  /** Space for the most points around a cell: their numbers, and each twice as a donor, with its place. */
  gathered: OutInts;
  offsets: OutReals;
  offsetPlaces: OutInts;
  gatheredCount: i32;
  /** The host that they were gathered for. */
  host: i32;
  /** The places in an order in which those of one host come together. */
  order: Ints;
  cell: Ints;
  xyz: Reals;
  points: OutInts;
  weights: OutReals;
  held: OutBytes;
}

function gatherAround(weighing: PointWeighing, host: i32, mark: i32): void {
  const mesh = weighing.source.mesh;
  const starts = weighing.around.starts;
  const cells = weighing.around.cells;
  const spans = weighing.source.spans;
  const kinds = weighing.kinds;
  const marks = weighing.marks;
  const gathered = weighing.gathered;
  const kind = kinds[host];
  let count = 0;
  for (let corners = distinctCorners(mesh.cellKinds[host]); corners !== 0; corners &= corners - 1) {
    const node = mesh.solidNode(host, ctz(corners));
    for (let at = starts[node], end = starts[node + 1]; at < end; at++) {
      // Without a branch, which would go either way at random: a cell that is known is written over by the next.
      const cell = cells[at];
      gathered[count] = cell;
      count += <i32>(marks[cell] !== mark) & <i32>(kinds[cell] === kind);
      marks[cell] = mark;
    }
  }
  const cellCount = count;
  for (let at = 0; at < cellCount; at++) {
    const span = spans.from(2 * gathered[at]);
    gathered[at] = span[0];
    for (let point = 1; point < span[1]; point++) gathered[count++] = span[0] + point;
  }
  weighing.gatheredCount = count;
  weighing.host = host;
}

/** Lays the donors out from a place, in units of the farthest one's distance. Returns the nearest. */
function layOut(weighing: PointWeighing, place: Reals): i32 {
  const offsets = weighing.offsets;
  const offsetPlaces = weighing.offsetPlaces;
  const gathered = weighing.gathered;
  const xyz = weighing.source.xyz;
  const places = weighing.source.places;
  const count = weighing.gatheredCount;
  const placeXy = v128.load(place.at(0));
  const placeZ = place[2];
  const unscaled = offsets.from(DonorSlot.count * count);
  let largest = f64x2.splat(1e-300);
  let smallest = f64x2.splat(Infinity);
  for (let donor = 0; donor < count; donor++) {
    const point = xyz.from(3 * gathered[donor]);
    const xy = f64x2.sub(v128.load(point.at(0)), placeXy);
    const z = point[2] - placeZ;
    const squares = f64x2.mul(xy, xy);
    const zAndSquare = f64x2(z, f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1) + z * z);
    v128.store(unscaled.at(DonorSlot.count * donor), xy);
    v128.store(unscaled.at(DonorSlot.count * donor), zAndSquare, 16);
    largest = f64x2.pmax(largest, zAndSquare);
    smallest = f64x2.pmin(smallest, zAndSquare);
  }
  const most = f64x2.extract_lane(largest, 1);
  const least = f64x2.extract_lane(smallest, 1);
  const nearLimit = least + NEAR * (most - least);
  const lengths = f64x2.splat(1 / sqrt(most));
  const lengthAndSquare = f64x2(1 / sqrt(most), 1 / most);
  let near = 0;
  let nearest = 0;
  for (let donor = 0, far = count - 1; donor < count; donor++) {
    const own = unscaled.from(DonorSlot.count * donor);
    const isNear = <i32>(own[DonorSlot.square] <= nearLimit);
    const slot = far + ((near - far) & -isNear);
    near += isNear;
    far -= 1 - isNear;
    nearest = select<i32>(slot, nearest, own[DonorSlot.square] === least);
    v128.store(offsets.at(DonorSlot.count * slot), f64x2.mul(v128.load(own.at(0)), lengths));
    v128.store(offsets.at(DonorSlot.count * slot), f64x2.mul(v128.load(own.at(2)), lengthAndSquare), 16);
    offsetPlaces[slot] = places[gathered[donor]];
  }
  useDonors(offsets, offsetPlaces, near, count, weighing.source.mesh.elementIds);
  return nearest;
}

/** A blend that starts from the heaviest cannot be rounded out of its donors' range. */
function storeHeaviestFirst(points: OutInts, weights: OutReals): void {
  let rest: f64 = 0;
  for (let slot = 0; slot < 4; slot++) {
    let heaviest = 0;
    for (let k = 1; k < cornerCount; k++) if (WEIGHTS[k] > WEIGHTS[heaviest]) heaviest = k;
    const counts = WEIGHTS[heaviest] > LEAST_WEIGHT;
    points[slot] = counts ? donorPlaces[CORNERS[heaviest]] : points[0];
    weights[slot] = counts ? WEIGHTS[heaviest] : 0;
    if (slot > 0) rest += weights[slot];
    WEIGHTS[heaviest] = 0;
  }
  weights[0] = 1 - rest;
}

function isSamePlace(a: Reals, b: Reals): bool {
  return a[0] === b[0] && a[1] === b[1] && a[2] === b[2];
}

/** For the places from `first` to before `end` in `order`. Calls go from the first to the last. */
export function weighSolidPoints(weighing: PointWeighing, first: i32, end: i32): void {
  for (let rank = first; rank < end; rank++) {
    const at = weighing.order[rank];
    const host = weighing.cell[at];
    const before = weighing.order[max(0, rank - 1)];
    if (weighing.source.counts[host] === 0) continue;
    // An element whose points have no known places has them all at its centre.
    if (host === weighing.host && isSamePlace(weighing.xyz.from(3 * at), weighing.xyz.from(3 * before))) {
      memory.copy(weighing.points.at(4 * at), weighing.points.at(4 * before), 16);
      memory.copy(weighing.weights.at(4 * at), weighing.weights.at(4 * before), 32);
      weighing.held[at] = weighing.held[before];
      continue;
    }
    if (host !== weighing.host) gatherAround(weighing, host, rank);
    weighing.held[at] = <i32>weighDonors(layOut(weighing, weighing.xyz.from(3 * at)));
    storeHeaviestFirst(weighing.points.outFrom(4 * at), weighing.weights.outFrom(4 * at));
  }
}

/** Lists the places whose nearest point of all is of another part than their host, and returns their number. */
export function listOfOtherParts(partIds: Ints, cell: Ints, cellLength: i32, nearest: Ints, strays: OutInts): i32 {
  let count = 0;
  for (let at = 0; at < cellLength; at++) if (partIds[nearest[at] >> 3] !== partIds[cell[at]]) strays[count++] = at;
  return count;
}

/** Stores each place's one donor as the first of four. */
export function spreadSingleDonors(nearest: Ints, nearestLength: i32, points: OutInts, weights: OutReals): void {
  for (let at = 0; at < 4 * nearestLength; at++) {
    points[at] = nearest[at >> 2];
    weights[at] = (at & 3) === 0 ? 1 : 0;
  }
}
