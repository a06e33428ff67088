// Cuts the source's solids into samples, and sums those into shares. A solid is the sum of eight terms in its natural
// coordinates r, s and t, from -1 to 1. A sample's volume is in proportion to the size of the Jacobian there.
import { Bytes, Optional, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { hasGaussPoints, sideOfCorner, solidCorner } from "../geometry/solids";
import { Mesh, Surface } from "../model/mesh";
import { BOXES, CHILDREN } from "../projection/face-tree";
import { isInSolid, NATURAL } from "../solids/natural";
import { mayDrawOn, PairedParts } from "./paired-parts";
import { SampledElements, Shares, shareOf } from "./shares";
import { octantBits, Side, sideOfSolid } from "./solid-planes";
import { castVote, winnerOf } from "./vote";

@unmanaged
export class SolidSampling {
  source: Surface;
  target: Mesh;
  /** Over the target's solids. */
  tree: usize;
  /** From `forgetSolidPlanes`. */
  planes: usize;
  paired: Optional<PairedParts>;
  /** Space for an entry a target element. */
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
/** Around the source element: lowest x y z, then highest. */
const BOX = changetype<OutReals>(memory.data(6 * 8, 16));
/** The solids that hold a sample, each with its natural coordinates. */
const HOSTS = changetype<OutInts>(memory.data(MOST_HOSTS * 4, 16));
const NATURALS = changetype<OutReals>(memory.data(MOST_HOSTS * 24, 16));

let candidateCount = 0;
let lastCandidate = 0;
/** Whether the planes alone have told the last sample's host and octant. */
let wasSure = false;

/** Turns counts of points into those that `SolidSampling` takes. */
export function countOctants(mesh: Mesh, counts: OutBytes): void {
  for (let element = 0; element < mesh.elementCount; element++)
    counts[element] = hasGaussPoints(mesh, element, counts[element]) ? 8 : min(counts[element], 1);
}

function takeTerms(mesh: Mesh, element: i32): void {
  for (let bits = 0; bits < 8; bits++) {
    const xyz = solidCorner(mesh, element, bits ^ ((bits >> 1) & 1));
    for (let axis = 0; axis < 3; axis++) {
      BOX[axis] = bits === 0 || xyz[axis] < BOX[axis] ? xyz[axis] : BOX[axis];
      BOX[3 + axis] = bits === 0 || xyz[axis] > BOX[3 + axis] ? xyz[axis] : BOX[3 + axis];
      TERMS[3 * bits + axis] = xyz[axis] / 8;
    }
  }
  // Sums and differences along each side of the cube in turn.
  for (let span = 3; span < 24; span *= 2) {
    for (let block = 0; block < 24; block += 2 * span) {
      for (let at = block; at < block + span; at++) {
        const low = TERMS[at];
        TERMS[at] = TERMS[at + span] + low;
        TERMS[at + span] = TERMS[at + span] - low;
      }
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

/** Whether the box that the tree has at `slot` meets BOX. */
function meetsBox(slot: usize): bool {
  for (let axis = 0, row = slot + BOXES; axis < 3; axis++, row += 16)
    if (<f64>load<f32>(row) > BOX[3 + axis] || <f64>load<f32>(row, 48) < BOX[axis]) return false;
  return true;
}

/** Lists the target's solids that may take samples of a part from BOX. */
function listCandidates(sampling: SolidSampling, node: usize, part: i32): void {
  for (let slot = node; slot < node + 16; slot += 4) {
    const child = load<u32>(slot, CHILDREN);
    if (child === 0 || !meetsBox(slot)) continue;
    if ((child & 1) === 0) listCandidates(sampling, child, part);
    else if (mayDrawOn(sampling.paired, child >> 1, part)) sampling.candidates[candidateCount++] = child >> 1;
  }
}

/** Fills HOSTS and NATURALS for PLACE, and returns their number. Only a sample on a face has several. */
function findSolidHosts(sampling: SolidSampling): i32 {
  let count = 0;
  const first = lastCandidate;
  wasSure = false;
  for (let turn = 0; turn < candidateCount && count < MOST_HOSTS; turn++) {
    const at = first + turn < candidateCount ? first + turn : first + turn - candidateCount;
    const cell = sampling.candidates[at];
    const side = sideOfSolid(sampling.planes, sampling.target, cell, PLACE);
    const isSure = side === Side.inside && (sampling.targetCounts[cell] !== 8 || octantBits >= 0);
    if (side === Side.outside || !(isSure || isInSolid(sampling.target, cell, PLACE))) continue;
    let isOnFace = false;
    for (let axis = 0; axis < 3; axis++) {
      const natural = isSure ? 0.25 + 0.5 * <f64>((octantBits >> axis) & 1) : NATURAL[axis];
      NATURALS[3 * count + axis] = natural;
      isOnFace = isOnFace || abs(natural - 0.5) >= 0.5 - ON_FACE;
    }
    HOSTS[count++] = cell;
    lastCandidate = at;
    if (count > 1 || isOnFace) continue;
    wasSure = isSure;
    break;
  }
  return count;
}

/**
 * Whether all samples lie in one host and one of its octants, which are then left as the first host. They lie between
 * the outermost eight, and what the planes enclose is convex.
 */
function haveOneHost(sampling: SolidSampling): bool {
  const way = 1 - 1.0 / sampling.steps;
  let host = 0;
  let octant = 0;
  for (let corner = 0; corner < 8; corner++) {
    placeSample(way * sideOfCorner(corner, 0), way * sideOfCorner(corner, 1), way * sideOfCorner(corner, 2));
    if (findSolidHosts(sampling) !== 1 || !wasSure) return false;
    if (corner > 0 && (HOSTS[0] !== host || (sampling.targetCounts[host] === 8 && octantBits !== octant))) return false;
    host = HOSTS[0];
    octant = octantBits;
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
    // Most samples lie in one octant for sure.
    const sure = points === 8 && wasSure ? octantBits ^ ((octantBits >> 1) & 1) : -1;
    for (let octant = max(sure, 0), end = sure < 0 ? points : sure + 1; octant < end; octant++) {
      const fraction = points === 8 && sure < 0 ? shareOfOctant(NATURALS.from(3 * at), octant) : 1;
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
