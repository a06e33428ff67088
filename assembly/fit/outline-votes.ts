// Where two outlines could meet, by Hough transforms: each pair of samples votes for the move that would join it.
import { OutReals, Reals } from "../arrays";
import { SampledOutline } from "./outline-matches";
import { addScaled, cross, dot, moveCentres, PatchSlot, rotate, subtract } from "./vectors";

/** An edge tells of a move that crosses it by at least this cosine. */
const CROSSED = 0.3;
/** Two edges that a move joins are crossed alike, to within this much of that cosine. */
const ALIKE = 0.35;
/** How far aside a move may leave an edge, as a share of the way: its direction is only known so well. */
const DRIFT = 0.03;
/** The least cosine between two edges that a turn in the plane joins. */
const FACING = 0.95;

const MIDDLE = memory.data(24, 16);
const VELOCITY = memory.data(24, 16);
const OFFSET = memory.data(24, 16);

/** A move that goes on as it starts: a point x has the velocity `turn` x x + `slide`. */
@unmanaged
export class Screw {
  turn: Reals;
  slide: Reals;
}

function placeVelocity(screw: Screw, point: usize): void {
  cross(VELOCITY, screw.turn.at(0), point);
  addScaled(VELOCITY, VELOCITY, 1, screw.slide.at(0));
}

/** Stores the samples in a pose. The radius becomes 1 for those of a hole, and 0 for the others. */
export function placeSamples(outline: SampledOutline, pose: Reals, placed: OutReals): void {
  for (let at = 0; at < outline.samplesLength; at += PatchSlot.count) {
    moveCentres(placed.at(at), pose.at(0), outline.samples.at(at), 1);
    rotate(placed.at(at + PatchSlot.normal), pose.at(0), outline.samples.at(at + PatchSlot.normal));
    placed[at + PatchSlot.radius] = outline.holeOf[at / PatchSlot.count] < 0 ? 0 : 1;
    placed[at + PatchSlot.weight] = outline.samples[at + PatchSlot.weight];
  }
}

function crossingOf(screw: Screw, sample: Reals): f64 {
  placeVelocity(screw, sample.at(0));
  return dot(VELOCITY, sample.at(PatchSlot.normal)) / sqrt(dot(VELOCITY, VELOCITY));
}

/** Keeps the placed samples that the screw crosses, and returns their number. */
export function keepCrossed(screw: Screw, placed: OutReals, placedLength: i32): i32 {
  let count = 0;
  for (let at = 0; at < placedLength; at += PatchSlot.count)
    if (abs(crossingOf(screw, placed.from(at))) >= CROSSED)
      memory.copy(placed.at(PatchSlot.count * count++), placed.at(at), 8 * <usize>PatchSlot.count);
  return count;
}

/** The votes for the ways from -`farthest` to +`farthest` along a screw, in equal bins. */
@unmanaged
export class Ballot {
  screw: Screw;
  farthest: f64;
  /** How far aside of each other two samples may end up. */
  aside: f64;
  /** Of all edges that face ahead, and of those that face back. */
  ahead: OutReals;
  aheadLength: i32;
  back: OutReals;
}

/**
 * A turn takes p to q if q - p = s v((p + q) / 2), where s = 2 tan(t w / 2) / w for the way t and the rate of turn w
 * (Cayley's formula). A pair votes with the product of its lengths, and of its cosines against the move.
 */
export function voteAlong(ballot: Ballot, moving: Reals, movingLength: i32, fixed: Reals, fixedLength: i32): void {
  const screw = ballot.screw;
  const rate = sqrt(dot(screw.turn.at(0), screw.turn.at(0)));
  for (let from = 0; from < movingLength; from += PatchSlot.count) {
    const p = moving.from(from);
    const crossing = crossingOf(screw, p);
    const votes = crossing > 0 ? ballot.ahead : ballot.back;
    for (let to = 0; to < fixedLength; to += PatchSlot.count) {
      const q = fixed.from(to);
      if (p[PatchSlot.radius] !== q[PatchSlot.radius]) continue;
      subtract(OFFSET, q.at(0), p.at(0));
      addScaled(MIDDLE, p.at(0), 0.5, OFFSET);
      placeVelocity(screw, MIDDLE);
      const s = dot(OFFSET, VELOCITY) / dot(VELOCITY, VELOCITY);
      const aside = ballot.aside + DRIFT * sqrt(dot(OFFSET, OFFSET));
      addScaled(OFFSET, OFFSET, -s, VELOCITY);
      const nearness = 1 - dot(OFFSET, OFFSET) / (aside * aside);
      if (!(nearness > 0)) continue;
      const speed = sqrt(dot(VELOCITY, VELOCITY));
      const other = crossingOf(screw, q);
      if (abs(other - crossing) > ALIKE) continue;
      // A sample beside its partner on a slanted edge has less or more of a way to go.
      const chord = s + dot(OFFSET, q.at(PatchSlot.normal)) / (other * speed);
      const way = rate * abs(chord) < 1e-3 ? chord : (2 * Math.atan((chord * rate) / 2)) / rate;
      const bin = floor(((way / ballot.farthest + 1) * ballot.aheadLength) / 2);
      if (bin >= 0 && bin < ballot.aheadLength)
        votes.add(<i32>bin, (p[PatchSlot.weight] * q[PatchSlot.weight] * crossing * other * nearness) / aside);
    }
  }
}

/** The votes for shifts within the plane z = 0, in a square of cells around the origin. */
@unmanaged
export class PlaneBallot {
  cellSize: f64;
  side: i32;
  votes: OutReals;
  /** The shift with the most votes, and these. */
  x: f64;
  y: f64;
  most: f64;
}

/** Finds the best shift after a turn about z. Cells count in blocks of four, so that no border splits a peak. */
export function voteInPlane(
  ballot: PlaneBallot,
  cosine: f64,
  sine: f64,
  moving: Reals,
  movingLength: i32,
  fixed: Reals,
  fixedLength: i32,
): void {
  const votes = ballot.votes;
  const side = ballot.side;
  const perCell = 1 / ballot.cellSize;
  memory.fill(votes.at(0), 0, 8 * <usize>(side * side));
  for (let from = 0; from < movingLength; from += PatchSlot.count) {
    const p = moving.from(from);
    const x = (cosine * p[0] - sine * p[1]) * perCell - side / 2;
    const y = (sine * p[0] + cosine * p[1]) * perCell - side / 2;
    const facingX = cosine * p[PatchSlot.normal] - sine * p[PatchSlot.normal + 1];
    const facingY = sine * p[PatchSlot.normal] + cosine * p[PatchSlot.normal + 1];
    for (let to = 0; to < fixedLength; to += PatchSlot.count) {
      const q = fixed.from(to);
      if (facingX * q[PatchSlot.normal] + facingY * q[PatchSlot.normal + 1] < FACING) continue;
      const column = q[0] * perCell - x;
      const row = q[1] * perCell - y;
      if (min(column, row) >= 0 && max(column, row) < side) votes.add(<i32>row * side + <i32>column, 1);
    }
  }
  ballot.most = 0;
  for (let row = 1; row < side; row++) {
    for (let column = 1; column < side; column++) {
      const at = row * side + column;
      const block = votes[at] + votes[at - 1] + votes[at - side] + votes[at - side - 1];
      if (block <= ballot.most) continue;
      ballot.most = block;
      ballot.x = (column - side / 2) * ballot.cellSize;
      ballot.y = (row - side / 2) * ballot.cellSize;
    }
  }
}
