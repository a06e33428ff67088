// Target points that need another search than that for the nearest partner, listed piece by piece.
import { Bytes, Ints, isGiven, Optional, OutInts, OutReals, Reals } from "../arrays";
import { placePlanePoints } from "../geometry/shapes";
import { Surface } from "../model/mesh";
import { FaceFeet, Filter } from "../projection/face-search";
import { PointPairs, pointNear } from "./pairs";
import { copyVector } from "./points";

/** Space for as many points as an element can have. */
const PLACES = changetype<OutReals>(memory.data(256 * 24, 16));

@unmanaged
export class PointQueries {
  target: Surface;
  /** As in `PointPairs`. */
  start: Ints;
  /** By target point, if parts are paired: its list of source parts. */
  listOfPoint: Optional<Ints>;
  /** By query: the point, its place, its filter and its list. */
  points: OutInts;
  pointsLength: i32;
  xyz: OutReals;
  filters: OutReals;
  listOf: OutInts;
  count: i32;
  /** The element to go on with. */
  next: i32;

  /** Whether there is a next element, and room for all its points. */
  @inline
  takesNext(): bool {
    if (this.next === this.target.mesh.elementCount) return false;
    return this.count + this.start[this.next + 1] - this.start[this.next] <= this.pointsLength;
  }
}

/** Adds a point of the next element. Partners must face like `facing` times its normal; with 0, any will do. */
export function addQuery(list: PointQueries, at: i32, facing: f64): void {
  const element = list.next;
  const query = list.count++;
  placePlanePoints(list.target.mesh, element, list.start[element + 1] - list.start[element], PLACES);
  copyVector(PLACES.from(3 * (at - list.start[element])), list.xyz.outFrom(3 * query));
  const filter = list.filters.outFrom(Filter.count * query);
  for (let axis = 0; axis < 3; axis++)
    filter[Filter.normal + axis] = facing * list.target.shapes.normals[3 * element + axis];
  filter[Filter.knownFace] = -1;
  list.points[query] = at;
  list.listOf[query] = isGiven(list.listOfPoint) ? list.listOfPoint[at] : -1;
}

export function copyPlace(from: Reals, to: OutReals): void {
  v128.store(to.at(0), v128.load(from.at(0)));
}

/** Makes the feet the points' partners. */
export function redirectPoints(pairs: PointPairs, sourceCounts: Bytes, points: Ints, feet: FaceFeet): void {
  for (let query = 0; query < feet.faceLength; query++) {
    const at = points[query];
    const face = feet.face[query];
    pairs.distance[at] = feet.distance[query];
    if (face < 0) continue;
    pairs.donor[at] = face;
    pairs.donorPoint[at] = pointNear(sourceCounts[face], feet.uv[2 * query], feet.uv[2 * query + 1]);
    if (isGiven(pairs.uv)) copyPlace(feet.uv.from(2 * query), pairs.uv.outFrom(2 * at));
  }
}
