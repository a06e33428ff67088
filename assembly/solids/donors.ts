// The source points among which a place is interpolated, seen from that place.
import { Ints, OutInts, OutReals, Reals } from "../arrays";

/** The f64 of a donor. */
export const enum DonorSlot {
  x,
  y,
  z,
  /** Its squared distance from the place. */
  square,
  count,
}

export let donors = changetype<OutReals>(0);
/** Eight times each donor's cell, plus its point. */
export let donorPlaces = changetype<OutInts>(0);
export let donorCount = 0;
/** So many near ones come first. They mostly suffice, so a search looks at the others only if they fail it. */
export let nearCount = 0;
let ids = changetype<Ints>(0);

export function useDonors(offsets: OutReals, places: OutInts, near: i32, count: i32, elementIds: Ints): void {
  donors = offsets;
  donorPlaces = places;
  nearCount = near;
  donorCount = count;
  ids = elementIds;
}

export function offsetOf(donor: i32): Reals {
  return donors.from(DonorSlot.count * donor);
}

/** By element id, then by point. */
export function rankOf(donor: i32): i64 {
  return 8 * <i64>ids[donorPlaces[donor] >> 3] + (donorPlaces[donor] & 7);
}

/** Drops the donors for which `toward` . offset is above `limit`, but for the `kept`, whose numbers it updates. */
export function dropBeyond(toward: Reals, limit: f64, kept: OutInts, keptCount: i32): void {
  let count = 0;
  for (let donor = 0; donor < donorCount; donor++) {
    const own = offsetOf(donor);
    let stays = own[0] * toward[0] + own[1] * toward[1] + own[2] * toward[2] <= limit;
    for (let slot = 0; slot < keptCount; slot++) {
      if (kept[slot] !== donor) continue;
      kept[slot] = count;
      stays = true;
    }
    if (!stays) continue;
    memory.copy(donors.at(DonorSlot.count * count), own.at(0), 8 * DonorSlot.count);
    donorPlaces[count++] = donorPlaces[donor];
  }
  nearCount = donorCount = count;
}
