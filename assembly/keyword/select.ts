// From a deck's tables by id to a model by position.
import { Bytes, Ints, isGiven, Optional, OutBytes, OutInts, OutReals } from "../arrays";
import { IdIndex } from "../model/id-index";
import { CellKind } from "../model/mesh";
import { RecordSlot } from "../model/state";
import { MeshCards } from "./cards";
import { ANGLE, Option, offsetStart, PlySlot, pliesStart } from "./options";
import { ElementFilter, keepsElement } from "./read-state";

/** Shells and thick shells are numbered apart. Gives the ids of one kind, with 0 in the places of the other. */
export function idsOfKind(ids: Ints, idsLength: i32, options: Ints, thick: bool, kept: OutInts): void {
  for (let at = 0; at < idsLength; at++) kept[at] = ((options[at] & Option.thickShell) !== 0) === thick ? ids[at] : 0;
}

/** Where the chosen elements' values will start. Returns how many there are. */
export function startsOfChosen(optionStart: Ints, chosen: Ints, chosenLength: i32, starts: OutInts): i32 {
  for (let at = 0; at < chosenLength; at++)
    starts[at + 1] = starts[at] + optionStart[chosen[at] + 1] - optionStart[chosen[at]];
  return starts[chosenLength];
}

export function pickOptionValues(cards: MeshCards, chosen: Ints, chosenLength: i32, values: OutReals): void {
  for (let at = 0, to = 0; at < chosenLength; at++)
    for (let from = cards.optionStart[chosen[at]]; from < cards.optionStart[chosen[at] + 1]; from++)
      values[to++] = cards.optionValues[from];
}

/** All options that any element has. */
export function joinOptions(options: Ints, optionsLength: i32): i32 {
  let all = 0;
  for (let at = 0; at < optionsLength; at++) all |= options[at];
  return all;
}

/** What the option cards say in the terms of the neutral model. An array that no element needs is absent. */
@unmanaged
export class CellTraits {
  cellKinds: OutBytes;
  cellKindsLength: i32;
  thickness: Optional<OutReals>;
  plies: Optional<OutInts>;
  plyThickness: Optional<OutReals>;
  angles: Optional<OutReals>;
  /** Is set if an angle is not 0. */
  hasAngles: bool;
}

function describeAngle(cards: MeshCards, traits: CellTraits, element: i32): void {
  const given = cards.optionValues[cards.optionStart[element] + ANGLE];
  // Most decks with thickness cards have no angle, and their array then stays untouched.
  if (given === 0) return;
  traits.angles[element] = cards.options[element] & Option.mcid ? Infinity : given;
  traits.hasAngles = true;
}

/** Returns the number of plies. */
export function describeCells(cards: MeshCards, traits: CellTraits): i32 {
  let plies = 0;
  for (let element = 0; element < traits.cellKindsLength; element++) {
    const options = cards.options[element];
    const start = cards.optionStart[element];
    if (options & Option.thickShell) traits.cellKinds[element] = CellKind.thickShell;
    else if (options & Option.upperNodes) traits.cellKinds[element] = CellKind.quadraticShell;
    if (options & Option.thicknessCard && !(options & Option.thickShell))
      for (let k = 0; k < 4; k++) traits.thickness[4 * element + k] = cards.optionValues[start + k];
    if (options & Option.thicknessCard) describeAngle(cards, traits, element);
    if (!isGiven(traits.plies)) continue;
    traits.plies[2 * element] = options & Option.layUp ? plies : -1;
    for (let at = start + pliesStart(options); at < cards.optionStart[element + 1]; at += PlySlot.count)
      traits.plyThickness[plies++] = cards.optionValues[at + PlySlot.thickness];
    traits.plies[2 * element + 1] = options & Option.layUp ? plies : -1;
  }
  return plies;
}

/** What a record belongs to, as bits. */
export const enum Owner {
  thickShell = 1,
  set = 2,
}

@unmanaged
export class RecordOwners {
  ids: Ints;
  idsLength: i32;
  /** Absent while all are thin shells. */
  kinds: Optional<Bytes>;
}

@unmanaged
export class Attachment {
  owners: RecordOwners;
  shells: IdIndex;
  thickShells: IdIndex;
  /** Second records of an element, and records of no element. */
  seconds: i32;
  orphans: i32;
}

function attachRecord(attachment: Attachment, recordOf: OutInts, entry: i32, told: i32): bool {
  const owners = attachment.owners;
  const kind = isGiven(owners.kinds) ? owners.kinds[entry] : 0;
  if (kind & Owner.set) return false;
  const element = (kind & Owner.thickShell ? attachment.thickShells : attachment.shells).find(owners.ids[entry]);
  if (element < 0) {
    if (attachment.orphans < told) return false;
    attachment.orphans++;
    return true;
  }
  if (recordOf[element] >= 0) {
    if (attachment.seconds < told) return false;
    attachment.seconds++;
  }
  recordOf[element] = entry * RecordSlot.count;
  return true;
}

/**
 * Gives the records from `first` on to their elements in `recordOf`, which has -1 for none. Stops at one that belongs to a set, and at the first `told`
 * faults of each kind, which the driver names. Returns the entry that it stopped at.
 */
export function attachRecords(attachment: Attachment, recordOf: OutInts, first: i32, told: i32): i32 {
  let entry = first;
  while (entry < attachment.owners.idsLength && attachRecord(attachment, recordOf, entry, told)) entry++;
  return entry;
}

export function countAttached(recordOf: Ints, recordOfLength: i32): i32 {
  let count = 0;
  for (let element = 0; element < recordOfLength; element++) count += <i32>(recordOf[element] >= 0);
  return count;
}

/** Marks the records that reading with these filters would have kept. */
export function markKeptRecords(
  owners: RecordOwners,
  shells: ElementFilter,
  thickShells: ElementFilter,
  isKept: OutBytes,
): void {
  for (let entry = 0; entry < owners.idsLength; entry++) {
    const kind = isGiven(owners.kinds) ? owners.kinds[entry] : 0;
    isKept[entry] = <i32>(<bool>(kind & Owner.set) || keepsElement(kind ? thickShells : shells, owners.ids[entry]));
  }
}

/** `offsets` has a zero for each element. */
export function gatherOffsets(cards: MeshCards, offsets: OutReals, offsetsLength: i32): void {
  for (let element = 0; element < offsetsLength; element++) {
    const options = cards.options[element];
    if (options & Option.offset)
      offsets[element] = cards.optionValues[cards.optionStart[element] + offsetStart(options)];
  }
}
