// From shares to the donor lists of one field, for elements of any kind. src/map/transfer/donor-lists.ts has their form.
import { Bytes, Ints, isGiven, Optional, OutBytes, OutInts, OutReals } from "../arrays";
import { ElementState, RecordSlot } from "../model/state";
import { DonorLists } from "../transfer/donors";
import { Sampled, SampledElements } from "./shares";
import { castVote, winnerOf } from "./vote";

/** For the list of a whole element. */
const ANY_POINT = -1;
const NO_RECORD = i32.MIN_VALUE;

@unmanaged
export class Listing {
  sampled: SampledElements;
  sourcePartIds: Ints;
  /** Without it, every source element gives, as one point. */
  state: Optional<ElementState>;
  /** Where each target element's points start. Without it, each has one list. */
  pointStart: Optional<Ints>;
  /** By target point: its partner in the search. */
  partners: Ints;
  /** The lists of the points without a sample. Without them, these get none. */
  projected: Optional<DonorLists>;
  /** By target element: the points that its samples were told apart by. */
  sampledCounts: Bytes;
  /** By target element: set to 1 if it has a list; raised to the number of its points without a sample. */
  reached: OutBytes;
  fallbacks: Optional<OutBytes>;
  start: OutInts;
  places: OutInts;
  weights: OutReals;
  count: i32;
  capacity: i32;
}

/** Equal for records whose rows mean the same, and lower for longer rows. */
function kindOf(state: ElementState, element: i32): i32 {
  if (!isGiven(state)) return 0;
  if (state.slotOf(element, RecordSlot.planePoints) === 0) return NO_RECORD;
  const record = state.records.from(state.recordOf[element]);
  return -(record[RecordSlot.histories] * 0x8000 + record[RecordSlot.tensors]);
}

function gives(listing: Listing, element: i32, part: i32, kind: i32): bool {
  const state = listing.state;
  return listing.sourcePartIds[element] === part && inline.always(kindOf(state, element)) === kind;
}

/** The kind of record that the element's source part sends it the most of. */
function chooseKind(listing: Listing, element: i32): i32 {
  const sampled = listing.sampled;
  const members = sampled.members.of(element);
  const state = listing.state;
  const vote = sampled.vote;
  vote.count = 0;
  for (let at = 0; at < sampled.members.sizeOf(element); at++) {
    const donor = sampled.shares.donors[members[at]] >> sampled.pointBits;
    const kind = inline.always(kindOf(state, donor));
    if (kind !== NO_RECORD && listing.sourcePartIds[donor] === sampled.parts[element])
      castVote(vote, kind, sampled.shares.sizes[members[at]]);
  }
  return vote.count === 0 ? NO_RECORD : vote.keys[winnerOf(vote)];
}

/** Keeps the list that starts at `first` in order. Only the points of one element can come out of it. */
function enter(listing: Listing, first: i32, place: i32, weight: f64): void {
  const places = listing.places;
  const weights = listing.weights;
  let at = listing.count;
  while (at > first && places[at - 1] > place) at--;
  if (at > first && places[at - 1] === place) {
    weights.add(at - 1, weight);
    return;
  }
  for (let later = listing.count++; later > at; later--) {
    places[later] = places[later - 1];
    weights[later] = weights[later - 1];
  }
  places[at] = place;
  weights[at] = weight;
}

/** Adds a list, and returns whether it has an entry. */
function listShares(listing: Listing, element: i32, point: i32, kind: i32): bool {
  const sampled = listing.sampled;
  const shares = sampled.shares;
  const members = sampled.members.of(element);
  const state = listing.state;
  const part = sampled.parts[element];
  const weights = sampled.flags[element] & Sampled.lacksThickness ? shares.sizes : shares.volumes;
  const bits = sampled.pointBits;
  const first = listing.count;
  for (let at = 0, end = sampled.members.sizeOf(element); at < end; at++) {
    const share = members[at];
    if (point !== ANY_POINT && shares.hostPoints[share] !== point) continue;
    const donor = shares.donors[share];
    if (!inline.always(gives(listing, donor >> bits, part, kind))) continue;
    const hasPoints = isGiven(state) && state.slotOf(donor >> bits, RecordSlot.planePoints) === 1 << bits;
    enter(listing, first, hasPoints ? donor : (donor >> bits) << bits, weights[share]);
  }
  return listing.count > first;
}

function copyList(listing: Listing, list: i32): void {
  const from = listing.projected;
  for (let at = from.start[list]; at < from.start[list + 1]; at++) {
    listing.places[listing.count] = from.places[at];
    listing.weights[listing.count++] = from.weights[at];
  }
}

function listElement(listing: Listing, element: i32, first: i32, end: i32): void {
  const kind = chooseKind(listing, element);
  const isSplit = end - first === 1 << listing.sampled.pointBits && listing.sampledCounts[element] === end - first;
  let fallbacks = 0;
  for (let at = first; at < end; at++) {
    listing.start[at] = listing.count;
    if (kind !== NO_RECORD && listShares(listing, element, isSplit ? at - first : ANY_POINT, kind)) continue;
    fallbacks++;
    // An element keeps to one part and one kind of record, also where this point's partner does not.
    if (kind !== NO_RECORD && !gives(listing, listing.partners[at], listing.sampled.parts[element], kind))
      listShares(listing, element, ANY_POINT, kind);
    else if (isGiven(listing.projected)) copyList(listing, at);
  }
  if (kind !== NO_RECORD) listing.reached[element] = 1;
  if (isGiven(listing.fallbacks) && listing.reached[element] !== 0)
    listing.fallbacks[element] = max(listing.fallbacks[element], fallbacks);
}

/** Lists the target elements from `first` on, and returns where it stopped: at `end`, or for lack of space. */
export function listDonors(listing: Listing, first: i32, end: i32): i32 {
  const start = listing.pointStart;
  for (let element = first; element < end; element++) {
    const from = isGiven(start) ? start[element] : element;
    const to = isGiven(start) ? start[element + 1] : element + 1;
    const projected = isGiven(listing.projected) ? listing.projected.start[to] - listing.projected.start[from] : 0;
    if (listing.count + projected + (to - from) * listing.sampled.members.sizeOf(element) > listing.capacity)
      return element;
    listElement(listing, element, from, to);
    listing.start[to] = listing.count;
  }
  return end;
}
