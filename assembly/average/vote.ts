// Which of a few keys has the greatest weight.
import { OutInts, OutReals } from "../arrays";

/** Weights that differ by less than this share differ by rounding. */
const SAME_WEIGHT: f64 = 1e-9;

@unmanaged
export class Vote {
  /** Space for as many keys as there are. */
  keys: OutInts;
  weights: OutReals;
  count: i32;
}

/** Returns the key's entry. */
export function castVote(vote: Vote, key: i32, weight: f64): i32 {
  let entry = vote.count - 1;
  while (entry >= 0 && vote.keys[entry] !== key) entry--;
  if (entry < 0) {
    entry = vote.count++;
    vote.keys[entry] = key;
    vote.weights[entry] = 0;
  }
  vote.weights.add(entry, weight);
  return entry;
}

/** The entry with the greatest weight, and of equals the one with the lowest key. There must be one. */
export function winnerOf(vote: Vote): i32 {
  let most: f64 = 0;
  for (let entry = 0; entry < vote.count; entry++) most = max(most, vote.weights[entry]);
  let winner = -1;
  for (let entry = 0; entry < vote.count; entry++) {
    if (vote.weights[entry] < (1 - SAME_WEIGHT) * most) continue;
    if (winner < 0 || vote.keys[entry] < vote.keys[winner]) winner = entry;
  }
  return winner;
}
