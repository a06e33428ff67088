// The histories that are no weighted mean of their donors': flags and counts, and damage.
import { isGiven } from "../arrays";
import { RecordSlot, StateBlock } from "../model/state";
import { DONOR, Gatherer, readDonor } from "./gatherer";
import { DonorOrder, RecordOrder } from "./orders";

/** Shares of a vote that are this close differ by rounding alone. */
const TIE: f64 = 1e-9;

/** The value of a column that has the greatest total weight, and the lowest of equals. */
function voteOn(gatherer: Gatherer, record: RecordOrder, main: DonorOrder, layer: i32, column: i32): f64 {
  const votes = gatherer.votes;
  let end = 0;
  let most: f64 = 0;
  for (let donor = main.blend; donor !== main.end && readDonor(gatherer, record, donor); donor = donor.next) {
    const value = DONOR.row(DONOR.weights.weightOf(layer).nearest)[column];
    let at = 0;
    while (at < end && votes[at] !== value) at += 2;
    if (at === end) {
      votes[end++] = value;
      votes[end++] = 0;
    }
    votes.add(at + 1, donor.weight);
    most = max(most, votes[at + 1]);
  }
  let chosen = Infinity;
  for (let at = 0; at < end; at += 2) if (votes[at + 1] > most - TIE) chosen = min(chosen, votes[at]);
  return chosen;
}

function greatestOf(gatherer: Gatherer, record: RecordOrder, main: DonorOrder, layer: i32, column: i32): f64 {
  let greatest = -Infinity;
  for (let donor = main.blend; donor !== main.end && readDonor(gatherer, record, donor); donor = donor.next) {
    const around = DONOR.weights.weightOf(layer);
    const lower = DONOR.row(around.lower)[column];
    greatest = max(greatest, lower + around.share * (DONOR.row(around.upper)[column] - lower));
  }
  return greatest;
}

/** Sets them in a point whose first row is at `first`. A flag comes from the nearest layer, and without a mean from the main donor. */
export function gatherUnblended(
  gatherer: Gatherer,
  block: StateBlock,
  record: RecordOrder,
  main: DonorOrder,
  first: i32,
): void {
  const histories = main.stored[RecordSlot.histories];
  const isAveraged = gatherer.averages && main.isListed;
  const before = block.form.leading - 1;
  for (let layer = 0; layer < record.layers && readDonor(gatherer, record, main); layer++) {
    const row = first + layer * record.planePoints * block.stride;
    for (let index = 0; index < gatherer.discreteHistoriesLength; index++) {
      if (gatherer.discreteHistories[index] > histories) continue;
      const column = before + gatherer.discreteHistories[index];
      block.values[row + column] = isAveraged
        ? voteOn(gatherer, record, main, layer, column)
        : DONOR.row(DONOR.weights.weightOf(layer).nearest)[column];
      if (isGiven(block.unchanged)) block.unchanged[row + column] = 1;
    }
    for (let index = 0; isAveraged && index < gatherer.greatestHistoriesLength; index++) {
      if (gatherer.greatestHistories[index] > histories) continue;
      const column = before + gatherer.greatestHistories[index];
      block.values[row + column] = greatestOf(gatherer, record, main, layer, column);
    }
  }
}
