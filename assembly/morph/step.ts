// One Gauss-Newton step of a graph's poses. It lessens
//
//   E = sum over probes of w g^2 + sum over joints of A (stretching |T1(m) - T2(m)|^2 + bending spacing^2 |a|^2),
//
// where g is a probe's gap, A a joint's area, m the point halfway between its knots, and a the angle between their
// rotations. An even bend leaves T1(m) = T2(m), so the first term of a joint resists only stretch and shear.
//
// The unknowns are a twist for each knot: a turn o about the origin and a shift t, which move a point y by o x y + t.
// For the step, twists are taken to blend by the shares alone. So a probe's row is the same for all its knots, and no
// matrix is assembled. The normal equations, with Levenberg's damping, are solved by conjugate gradients, preconditioned
// with their 6 x 6 diagonal.
import { OutReals, Reals } from "../arrays";
import { addScaled, cross, dot, put, scale, subtract } from "../fit/vectors";
import { applyPose, Graph, pinPose } from "./graph";
import { Joints } from "./joints";
import { ProbeSlot, Probes } from "./probes";

@unmanaged
export class GraphStep {
  graph: Graph;
  joints: Joints;
  stretching: f64;
  bending: f64;
  damping: f64;
  /** x y z where each joint is now, then each knot. */
  places: OutReals;
  /** 6 x 6 a knot: the diagonal of the equations, and from `startDescent` on its inverse. */
  blocks: OutReals;
  /** Six values a knot each. */
  twists: OutReals;
  residual: OutReals;
  direction: OutReals;
  product: OutReals;
  /** The residual times its preconditioned self. */
  energy: f64;
  /** How each knot moved in the last step; zeros if that was a leap. */
  lastMoves: OutReals;
}

const TWIST = 6;
const BLOCK = TWIST * TWIST;

const FIRST = changetype<OutReals>(memory.data(24, 16));
const SECOND = changetype<OutReals>(memory.data(24, 16));
const ROW = changetype<OutReals>(memory.data(8 * TWIST, 16));
const SPRING = changetype<OutReals>(memory.data(8 * BLOCK, 16));

/** sums += factor twist */
function addTwist(sums: usize, factor: f64, twist: usize): void {
  const factors = f64x2.splat(factor);
  v128.store(sums, f64x2.add(v128.load(sums), f64x2.mul(factors, v128.load(twist))));
  v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.mul(factors, v128.load(twist, 16))), 16);
  v128.store(sums, f64x2.add(v128.load(sums, 32), f64x2.mul(factors, v128.load(twist, 32))), 32);
}

function dotOfTwists(a: usize, b: usize): f64 {
  const front = f64x2.add(f64x2.mul(v128.load(a), v128.load(b)), f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
  const sum = f64x2.add(front, f64x2.mul(v128.load(a, 32), v128.load(b, 32)));
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** block += factor row row^T */
function addSquare(block: OutReals, factor: f64, row: Reals): void {
  for (let at = 0; at < TWIST; at++) {
    const sums = block.at(TWIST * at);
    const times = factor * row[at];
    const values = row.at(0);
    inline.always(addTwist(sums, times, values));
  }
}

/** Leaves in SPRING the stiffness of a spring that holds the point `place`, and of one that holds the rotation. */
function makeSpring(place: usize, ofPoint: f64, ofRotation: f64): void {
  for (let at = 0; at < BLOCK; at++) SPRING[at] = 0;
  for (let axis = 0; axis < 3; axis++) {
    put(ROW.at(3), <f64>(axis === 0), <f64>(axis === 1), <f64>(axis === 2));
    cross(ROW.at(0), place, ROW.at(3));
    addSquare(SPRING, ofPoint, ROW);
    SPRING.add((TWIST + 1) * axis, ofRotation);
  }
}

function addSpring(block: OutReals): void {
  for (let at = 0; at < BLOCK; at += TWIST) addTwist(block.at(at), 1, SPRING.at(at));
}

function addJoint(step: GraphStep, joint: i32): void {
  const graph = step.graph;
  const first = step.joints.knots[2 * joint];
  const second = step.joints.knots[2 * joint + 1];
  const ofPoint = step.stretching * step.joints.areas[joint];
  const ofRotation = step.bending * step.joints.areas[joint] * graph.knots.spacing * graph.knots.spacing;
  const place = step.places.at(3 * joint);
  addScaled(place, graph.knots.site(first).at(0), 1, graph.knots.site(second).at(0));
  scale(place, 0.5);
  applyPose(FIRST.at(0), graph.pose(first), place);
  applyPose(SECOND.at(0), graph.pose(second), place);
  subtract(FIRST.at(0), FIRST.at(0), SECOND.at(0));
  addScaled(place, SECOND.at(0), 0.5, FIRST.at(0));
  makeSpring(place, ofPoint, ofRotation);
  addSpring(step.blocks.outFrom(BLOCK * first));
  addSpring(step.blocks.outFrom(BLOCK * second));

  // The spring's moment and force. The angle is the axial vector of the skew part of R1 R2^T.
  put(ROW.at(3), ofPoint * FIRST[0], ofPoint * FIRST[1], ofPoint * FIRST[2]);
  cross(ROW.at(0), place, ROW.at(3));
  for (let axis = 0; axis < 3; axis++) {
    const next = 3 * ((axis + 1) % 3);
    const last = 3 * ((axis + 2) % 3);
    const skew =
      dot(graph.pose(first).at(last), graph.pose(second).at(next)) -
      dot(graph.pose(first).at(next), graph.pose(second).at(last));
    ROW.add(axis, (ofRotation * skew) / 2);
  }
  addTwist(step.residual.at(TWIST * first), -1, ROW.at(0));
  addTwist(step.residual.at(TWIST * second), 1, ROW.at(0));
}

/** Starts the equations with the damping and the joints. */
export function startStep(step: GraphStep): void {
  const knots = step.graph.knots;
  const area = knots.spacing * knots.spacing;
  for (let knot = 0; knot < knots.count; knot++) {
    const place = step.places.at(3 * (step.joints.count + knot));
    applyPose(place, step.graph.pose(knot), knots.site(knot).at(0));
    makeSpring(place, step.damping * area, step.damping * area * area);
    for (let at = 0; at < BLOCK; at++) step.blocks[BLOCK * knot + at] = SPRING[at];
    for (let at = TWIST * knot; at < TWIST * (knot + 1); at++)
      step.residual[at] = step.twists[at] = step.direction[at] = 0;
  }
  for (let joint = 0; joint < step.joints.count; joint++) addJoint(step, joint);
}

export function addProbes(step: GraphStep, probes: Probes): void {
  for (let probe = 0; probe < probes.count; probe++) {
    const row = probes.row(probe);
    const weight = row[ProbeSlot.weight];
    for (let tie = probes.starts[probe]; weight > 0 && tie < probes.starts[probe + 1]; tie++) {
      const share = probes.shares[tie];
      addSquare(step.blocks.outFrom(BLOCK * probes.knots[tie]), weight * share * share, row);
      addTwist(step.residual.at(TWIST * probes.knots[tie]), -weight * share * row[ProbeSlot.gap], row.at(0));
    }
  }
}

/** In place, by Gauss-Jordan elimination. A positive definite matrix needs no pivoting. */
function invertBlock(block: OutReals): void {
  for (let pivot = 0; pivot < TWIST; pivot++) {
    const own = block.outFrom(TWIST * pivot);
    const factor = 1 / own[pivot];
    own[pivot] = 1;
    for (let at = 0; at < TWIST; at++) own[at] = own[at] * factor;
    for (let row = 0; row < TWIST; row++) {
      if (row === pivot) continue;
      const times = block[TWIST * row + pivot];
      block[TWIST * row + pivot] = 0;
      addTwist(block.at(TWIST * row), -times, own.at(0));
    }
  }
}

/** Preconditions the residual, and makes it conjugate to the last direction. */
function chooseDirection(step: GraphStep): void {
  const end = TWIST * step.graph.knots.count;
  const residual = step.residual;
  const product = step.product;
  const direction = step.direction;
  const blocks = step.blocks;
  let energy: f64 = 0;
  for (let knot = 0; knot < end; knot += TWIST) {
    const own = residual.at(knot);
    for (let at = knot; at < knot + TWIST; at++) {
      const row = blocks.at(TWIST * at);
      product[at] = inline.always(dotOfTwists(row, own));
      energy += product[at] * residual[at];
    }
  }
  const kept = step.energy > 0 ? energy / step.energy : 0;
  for (let at = 0; at < end; at++) direction[at] = product[at] + kept * direction[at];
  step.energy = energy;
}

export function startDescent(step: GraphStep): void {
  for (let knot = 0; knot < step.graph.knots.count; knot++) invertBlock(step.blocks.outFrom(BLOCK * knot));
  step.energy = 0;
  chooseDirection(step);
}

/** Leaves in ROW the moment and force of `makeSpring`'s springs under the twist in ROW. */
function pullSpring(place: Reals, ofPoint: f64, ofRotation: f64): void {
  const x = ofPoint * (ROW[1] * place[2] - ROW[2] * place[1] + ROW[3]);
  const y = ofPoint * (ROW[2] * place[0] - ROW[0] * place[2] + ROW[4]);
  const z = ofPoint * (ROW[0] * place[1] - ROW[1] * place[0] + ROW[5]);
  const aboutX = ofRotation * ROW[0] + place[1] * z - place[2] * y;
  const aboutY = ofRotation * ROW[1] + place[2] * x - place[0] * z;
  const aboutZ = ofRotation * ROW[2] + place[0] * y - place[1] * x;
  v128.store(ROW.at(0), f64x2(aboutX, aboutY));
  v128.store(ROW.at(2), f64x2(aboutZ, x));
  v128.store(ROW.at(4), f64x2(y, z));
}

/** Starts the product of the equations and the direction with the damping and the joints. */
export function multiplyJoints(step: GraphStep): void {
  const joints = step.joints;
  const area = step.graph.knots.spacing * step.graph.knots.spacing;
  const row = ROW.at(0);
  for (let knot = 0; knot < step.graph.knots.count; knot++) {
    const place = step.places.from(3 * (joints.count + knot));
    const ofPoint = step.damping * area;
    for (let at = 0; at < TWIST; at += 2) v128.store(ROW.at(at), v128.load(step.direction.at(TWIST * knot + at)));
    inline.always(pullSpring(place, ofPoint, ofPoint * area));
    for (let at = 0; at < TWIST; at += 2) v128.store(step.product.at(TWIST * knot + at), v128.load(ROW.at(at)));
  }
  for (let joint = 0; joint < joints.count; joint++) {
    const first = TWIST * joints.knots[2 * joint];
    const second = TWIST * joints.knots[2 * joint + 1];
    const place = step.places.from(3 * joint);
    const ofPoint = step.stretching * joints.areas[joint];
    const ofRotation = step.bending * joints.areas[joint] * area;
    const firstSums = step.product.at(first);
    const secondSums = step.product.at(second);
    for (let at = 0; at < TWIST; at += 2)
      v128.store(
        ROW.at(at),
        f64x2.sub(v128.load(step.direction.at(first + at)), v128.load(step.direction.at(second + at))),
      );
    inline.always(pullSpring(place, ofPoint, ofRotation));
    inline.always(addTwist(firstSums, 1, row));
    inline.always(addTwist(secondSums, -1, row));
  }
}

export function multiplyProbes(step: GraphStep, probes: Probes): void {
  const starts = probes.starts;
  const knots = probes.knots;
  const shares = probes.shares;
  const direction = step.direction;
  const product = step.product;
  for (let probe = 0, count = probes.count; probe < count; probe++) {
    const row = probes.row(probe);
    const weight = row[ProbeSlot.weight];
    if (weight === 0) continue;
    const first = v128.load(row.at(0));
    const second = v128.load(row.at(2));
    const third = v128.load(row.at(4));
    const end = starts[probe + 1];
    let sums = f64x2.splat(0);
    for (let tie = starts[probe]; tie < end; tie++) {
      const twist = direction.at(TWIST * knots[tie]);
      const front = f64x2.add(f64x2.mul(first, v128.load(twist)), f64x2.mul(second, v128.load(twist, 16)));
      const own = f64x2.add(front, f64x2.mul(third, v128.load(twist, 32)));
      sums = f64x2.add(sums, f64x2.mul(own, v128.load64_splat(shares.at(tie))));
    }
    const pull = f64x2.splat(weight * (f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1)));
    for (let tie = starts[probe]; tie < end; tie++) {
      const out = product.at(TWIST * knots[tie]);
      const factor = f64x2.mul(pull, v128.load64_splat(shares.at(tie)));
      v128.store(out, f64x2.add(v128.load(out), f64x2.mul(factor, first)));
      v128.store(out, f64x2.add(v128.load(out, 16), f64x2.mul(factor, second)), 16);
      v128.store(out, f64x2.add(v128.load(out, 32), f64x2.mul(factor, third)), 32);
    }
  }
}

/** Goes as far along the direction as is best, once the product is whole, and chooses the next. */
export function descend(step: GraphStep): void {
  const end = TWIST * step.graph.knots.count;
  let curvature: f64 = 0;
  for (let at = 0; at < end; at += TWIST) curvature += dotOfTwists(step.direction.at(at), step.product.at(at));
  const length = step.energy / curvature;
  for (let at = 0; at < end; at += TWIST) {
    addTwist(step.twists.at(at), length, step.direction.at(at));
    addTwist(step.residual.at(at), -length, step.product.at(at));
  }
  chooseDirection(step);
}

/** Cayley's rotation for the turn o: v goes to v + (o x v + o x (o x v) / 2) / (1 + o^2 / 4). */
function turnVector(turn: usize, vector: usize): void {
  const factor = 1 / (1 + dot(turn, turn) / 4);
  cross(ROW.at(0), turn, vector);
  cross(ROW.at(3), turn, ROW.at(0));
  addScaled(vector, vector, factor, ROW.at(0));
  addScaled(vector, vector, factor / 2, ROW.at(3));
}

function moveOfKnot(out: usize, step: GraphStep, knot: i32): void {
  cross(out, step.twists.at(TWIST * knot), step.places.at(3 * (step.joints.count + knot)));
  addScaled(out, out, 1, step.twists.at(TWIST * knot + 3));
}

/**
 * Where the surfaces hold a slide only weakly, each step covers a small part of the way. Two steps in one line tell how
 * small. Returns the factor that goes the whole way, but no farther than `longest`.
 */
function leapOfStep(step: GraphStep, longest: f64): f64 {
  const count = step.graph.knots.count;
  // The descent is over, so its product is free.
  const moves = step.product;
  let last: f64 = 0;
  let own: f64 = 0;
  let along: f64 = 0;
  for (let knot = 0; knot < count; knot++) {
    const move = moves.at(3 * knot);
    const lastMove = step.lastMoves.at(3 * knot);
    moveOfKnot(move, step, knot);
    last += dot(lastMove, lastMove);
    along += dot(lastMove, move);
    own += dot(move, move);
  }
  const isInLine = along > 0.9 * sqrt(last * own);
  // A short step between two long ones only mends what the first has stretched.
  if (!isInLine && own < 0.01 * last) return 1;
  for (let at = 0; at < 3 * count; at++) step.lastMoves[at] = isInLine ? 0 : moves[at];
  return isInLine ? max(1, min(1 / max(0.05, 1 - along / last), longest / sqrt(own / count))) : 1;
}

/** Moves each knot by its twist and turns it about itself. Returns the RMS of how far they went. */
export function takeStep(step: GraphStep, longest: f64): f64 {
  const leap = leapOfStep(step, longest);
  for (let at = 0; at < TWIST * step.graph.knots.count; at++) step.twists[at] = leap * step.twists[at];
  const knots = step.graph.knots;
  let squares: f64 = 0;
  for (let knot = 0; knot < knots.count; knot++) {
    const twist = step.twists.from(TWIST * knot);
    const place = step.places.at(3 * (step.joints.count + knot));
    const pose = step.graph.pose(knot);
    for (let column = 0; column < 3; column++) {
      put(FIRST.at(0), pose[column], pose[3 + column], pose[6 + column]);
      turnVector(twist.at(0), FIRST.at(0));
      for (let row = 0; row < 3; row++) pose[3 * row + column] = FIRST[row];
    }
    moveOfKnot(FIRST.at(0), step, knot);
    squares += dot(FIRST.at(0), FIRST.at(0));
    addScaled(FIRST.at(0), FIRST.at(0), 1, place);
    pinPose(pose, knots.site(knot).at(0), FIRST.at(0));
  }
  return sqrt(squares / knots.count);
}
