// What a search finds. src/map/pairing/partners.ts says what each array holds.
import { Bytes, Ints, Optional, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { cosineBetween } from "../geometry/shapes";
import { Surface } from "../model/mesh";

@unmanaged
export class PointPairs {
  source: Surface;
  start: Ints;
  donor: OutInts;
  donorPoint: OutBytes;
  distance: OutReals;
  uv: Optional<OutReals>;

  /** The cosine between the normal of a target element and that of the partner of its point `at`. */
  @inline
  cosineAt(at: i32, normal: Reals): f64 {
    const partner = this.source.shapes.normals.from(3 * this.donor[at]);
    return inline.always(cosineBetween(partner, normal));
  }
}

/** The partner of the in-plane point that is nearest to a corner, which is four times an element plus its number. */
export function partnerAtCorner(pairs: PointPairs, corner: i32): i32 {
  const first = pairs.start[corner >> 2];
  return pairs.donor[pairs.start[(corner >> 2) + 1] - first === 4 ? first + (corner & 3) : first];
}

/** A search that is done. */
@unmanaged
export class FinishedSearch {
  pairs: PointPairs;
  reached: Bytes;
  redirected: Optional<Bytes>;
}

/** Which of an element's `count` in-plane points stands for a place on it. */
export function pointNear(count: i32, u: f64, v: f64): i32 {
  if (count !== 4) return 0;
  return v > 0.5 ? (u > 0.5 ? 2 : 3) : u > 0.5 ? 1 : 0;
}
