// Cuts the source's solids into samples, and sums those into shares. A solid is the sum of eight terms in its natural
// coordinates r, s and t, from -1 to 1. A sample's volume is in proportion to the size of the Jacobian there.
import { Bytes, Optional, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { hasGaussPoints, sideOfCorner, solidCorner } from "../geometry/solids";
import { CellKind, Mesh, Surface } from "../model/mesh";
import { BOXES, CHILDREN } from "../projection/face-tree";
import { isInSolid, NATURAL } from "../solids/natural";
import { mayDrawOn, PairedParts } from "./paired-parts";
import { SampledElements, Shares, shareOf } from "./shares";
import { castVote, winnerOf } from "./vote";

@unmanaged
export class SolidSampling {
  source: Surface;
  target: Mesh;
  /** Over the target's solids. */
  tree: usize;
  paired: Optional<PairedParts>;
  /** Space for two entries a target element. */
  candidates: OutInts;
  /** Along each natural coordinate. */
  steps: i32;
  /** By element of each side: 8 if its octants have values of their own, else 1; 0 for a source that gives nothing. */
  sourceCounts: Bytes;
  targetCounts: Bytes;
}

/** A sample this near to a face or a middle plane, in natural coordinates, lies on it. */
const ON_FACE: f64 = 1e-7;
/** More solids than this at one node are not told apart. */
const MOST_HOSTS = 64;

/** x, y and z of the terms 1, r, s, r s, t, r t, s t and r s t. */
const TERMS = changetype<OutReals>(memory.data(8 * 24, 16));
const PLACE = changetype<OutReals>(memory.data(24, 16));
const TANGENTS = changetype<OutReals>(memory.data(3 * 24, 16));
/** Lowest x y z, then highest: of the source element, and of its outermost samples' natural coordinates in a host. */
const BOX = changetype<OutReals>(memory.data(6 * 8, 16));
const RANGE = changetype<OutReals>(memory.data(6 * 8, 16));
/** The solids that hold a sample, each with its natural coordinates. */
const HOSTS = changetype<OutInts>(memory.data(MOST_HOSTS * 4, 16));
const NATURALS = changetype<OutReals>(memory.data(MOST_HOSTS * 24, 16));

let candidateCount = 0;
let lastCandidate = 0;

/** Turns counts of points into those that `SolidSampling` takes. */
export function countOctants(mesh: Mesh, counts: OutBytes): void {
  for (let element = 0; element < mesh.elementCount; element++)
    counts[element] = hasGaussPoints(mesh, element, counts[element]) ? 8 : min(counts[element], 1);
}

function takeTerms(mesh: Mesh, element: i32): void {
  for (let at = 0; at < 24; at++) TERMS[at] = 0;
  for (let corner = 0; corner < 8; corner++) {
    const xyz = solidCorner(mesh, element, corner);
    for (let axis = 0; axis < 3; axis++) {
      BOX[axis] = corner === 0 || xyz[axis] < BOX[axis] ? xyz[axis] : BOX[axis];
      BOX[3 + axis] = corner === 0 || xyz[axis] > BOX[3 + axis] ? xyz[axis] : BOX[3 + axis];
    }
    for (let term = 0; term < 8; term++) {
      let share: f64 = 0.125;
      for (let axis = 0; axis < 3; axis++) if ((term >> axis) & 1) share *= sideOfCorner(corner, axis);
      for (let axis = 0; axis < 3; axis++) TERMS.add(3 * term + axis, share * xyz[axis]);
    }
  }
}

/** Fills PLACE, and returns the size of the Jacobian there. */
function placeSample(r: f64, s: f64, t: f64): f64 {
  for (let axis = 0; axis < 3; axis++) {
    const x = TERMS.from(axis);
    const alongR = x[3] + s * x[9] + t * (x[15] + s * x[21]);
    PLACE[axis] = x[0] + s * x[6] + t * (x[12] + s * x[18]) + r * alongR;
    TANGENTS[axis] = alongR;
    TANGENTS[3 + axis] = x[6] + r * x[9] + t * (x[18] + r * x[21]);
    TANGENTS[6 + axis] = x[12] + r * x[15] + s * (x[18] + r * x[21]);
  }
  const v = TANGENTS;
  return abs(
    v[0] * (v[4] * v[8] - v[5] * v[7]) + v[1] * (v[5] * v[6] - v[3] * v[8]) + v[2] * (v[3] * v[7] - v[4] * v[6]),
  );
}

/** Whether the box that the tree has at `slot` meets that from `low` to `high`. */
function meets(slot: usize, low: Reals, high: Reals): bool {
  for (let axis = 0, row = slot + BOXES; axis < 3; axis++, row += 16)
    if (<f64>load<f32>(row) > high[axis] || <f64>load<f32>(row, 48) < low[axis]) return false;
  return true;
}

/** Lists the target's solids that may take samples of a part from BOX, each with its slot in the tree. */
function listCandidates(sampling: SolidSampling, node: usize, part: i32): void {
  for (let slot = node; slot < node + 16; slot += 4) {
    const child = load<u32>(slot, CHILDREN);
    if (child === 0 || !meets(slot, BOX, BOX.from(3))) continue;
    if ((child & 1) === 0) listCandidates(sampling, child, part);
    else if (mayDrawOn(sampling.paired, child >> 1, part)) {
      sampling.candidates[2 * candidateCount] = child >> 1;
      sampling.candidates[2 * candidateCount++ + 1] = <i32>slot;
    }
  }
}

/** Fills HOSTS and NATURALS for PLACE, and returns their number. Only a sample on a face has several. */
function findSolidHosts(sampling: SolidSampling): i32 {
  let count = 0;
  const first = lastCandidate;
  for (let turn = 0; turn < candidateCount && count < MOST_HOSTS; turn++) {
    const at = first + turn < candidateCount ? first + turn : first + turn - candidateCount;
    const cell = sampling.candidates[2 * at];
    if (!inline.always(meetsPlace(sampling, at)) || !isInSolid(sampling.target, cell, PLACE)) continue;
    let farthest: f64 = 0;
    for (let axis = 0; axis < 3; axis++) {
      NATURALS[3 * count + axis] = NATURAL[axis];
      farthest = max(farthest, abs(NATURAL[axis] - 0.5));
    }
    HOSTS[count++] = cell;
    lastCandidate = at;
    if (count === 1 && farthest < 0.5 - ON_FACE) break;
  }
  return count;
}

function meetsPlace(sampling: SolidSampling, candidate: i32): bool {
  return meets(<usize>sampling.candidates[2 * candidate + 1], PLACE, PLACE);
}

/**
 * Whether all samples lie in one host and one of its octants, which are then left as the first host. They lie between
 * the outermost eight. In a hexahedron a straight line bends, by less than a quarter of its length squared.
 */
function haveOneHost(sampling: SolidSampling): bool {
  const outermost = 1 - 1.0 / sampling.steps;
  let host = -1;
  for (let corner = 0; corner < 8; corner++) {
    placeSample(
      outermost * sideOfCorner(corner, 0),
      outermost * sideOfCorner(corner, 1),
      outermost * sideOfCorner(corner, 2),
    );
    if (findSolidHosts(sampling) !== 1 || (corner > 0 && HOSTS[0] !== host)) return false;
    host = HOSTS[0];
    for (let axis = 0; axis < 3; axis++) {
      RANGE[axis] = corner === 0 ? NATURALS[axis] : min(RANGE[axis], NATURALS[axis]);
      RANGE[3 + axis] = corner === 0 ? NATURALS[axis] : max(RANGE[3 + axis], NATURALS[axis]);
    }
  }
  if (sampling.target.cellKinds[host] !== CellKind.hexahedron)
    return sampling.target.cellKinds[host] === CellKind.tetrahedron;
  const length = RANGE[3] + RANGE[4] + RANGE[5] - RANGE[0] - RANGE[1] - RANGE[2];
  const margin = ON_FACE + (length * length) / 4;
  for (let axis = 0; axis < 3; axis++) {
    const low = RANGE[axis] - margin;
    const high = RANGE[3 + axis] + margin;
    if (low < 0 || high > 1 || (sampling.targetCounts[host] === 8 && low < 0.5 && high > 0.5)) return false;
  }
  return true;
}

function shareOfOctant(natural: Reals, octant: i32): f64 {
  let share: f64 = 1;
  for (let axis = 0; axis < 3; axis++) {
    const past = (natural[axis] - 0.5) * sideOfCorner(octant, axis);
    share *= abs(past) <= ON_FACE ? 0.5 : past > 0 ? 1 : 0;
  }
  return share;
}

/** Solids, and octants, that hold a sample alike get equal fractions of it. */
function addSample(sampling: SolidSampling, shares: Shares, first: i32, donor: i32, hosts: i32, volume: f64): void {
  for (let at = 0; at < hosts; at++) {
    const points = sampling.targetCounts[HOSTS[at]] === 8 ? 8 : 1;
    for (let octant = 0; octant < points; octant++) {
      const fraction = points === 8 ? shareOfOctant(NATURALS.from(3 * at), octant) : 1;
      if (fraction > 0) shares.sizes.add(shareOf(shares, first, donor, HOSTS[at], octant), (fraction * volume) / hosts);
    }
  }
}

function sampleSolid(sampling: SolidSampling, shares: Shares, element: i32): void {
  const first = shares.count;
  const steps = sampling.steps;
  const hasOctants = sampling.sourceCounts[element] === 8;
  const isWhole = steps > 2 && haveOneHost(sampling);
  let sum: f64 = 0;
  if (isWhole && !hasOctants) {
    sum = 1;
    addSample(sampling, shares, first, 8 * element, 1, sum);
  }
  for (let k = 0; k < steps && (hasOctants || !isWhole); k++) {
    for (let j = 0; j < steps; j++) {
      for (let i = 0; i < steps; i++) {
        const volume = placeSample(
          <f64>(2 * i + 1) / steps - 1,
          <f64>(2 * j + 1) / steps - 1,
          <f64>(2 * k + 1) / steps - 1,
        );
        const octant = ((3 * <i32>(2 * j >= steps)) ^ <i32>(2 * i >= steps)) + 4 * <i32>(2 * k >= steps);
        const donor = 8 * element + (hasOctants ? octant : 0);
        if (volume > 0) addSample(sampling, shares, first, donor, isWhole ? 1 : findSolidHosts(sampling), volume);
        sum += volume;
      }
    }
  }
  for (let share = first; share < shares.count; share++) {
    shares.sizes[share] = (shares.sizes[share] * sampling.source.shapes.areas[element]) / sum;
    shares.volumes[share] = shares.sizes[share];
  }
}

/** Samples the source elements from `first` on, and returns where it stopped: at `end`, or for lack of space. */
export function sampleSolids(sampling: SolidSampling, shares: Shares, first: i32, end: i32): i32 {
  const mesh = sampling.source.mesh;
  for (let element = first; element < end; element++) {
    if (sampling.sourceCounts[element] === 0) continue;
    takeTerms(mesh, element);
    candidateCount = lastCandidate = 0;
    listCandidates(sampling, sampling.tree, mesh.partIds[element]);
    if (<f64>shares.count + 64.0 * candidateCount > shares.capacity) return element;
    if (candidateCount > 0) sampleSolid(sampling, shares, element);
  }
  return end;
}

/** Each target solid uses the source part that sends it the most. */
export function chooseSolidParts(sampled: SampledElements, source: Mesh, first: i32, end: i32): void {
  const vote = sampled.vote;
  for (let element = first; element < end; element++) {
    const members = sampled.members.of(element);
    vote.count = 0;
    for (let at = 0; at < sampled.members.sizeOf(element); at++)
      castVote(vote, source.partIds[sampled.shares.donors[members[at]] >> 3], sampled.shares.sizes[members[at]]);
    sampled.means[element] = vote.count > 0 ? 1 : NaN;
    if (vote.count === 0) continue;
    sampled.parts[element] = vote.keys[winnerOf(vote)];
    sampled.sizes[element] = vote.weights[winnerOf(vote)];
  }
}
