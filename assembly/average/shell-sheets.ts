// The source part that each target shell uses, and the thickness and mass that this part's samples give it.
import { Bytes, Ints, isGiven, Optional, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { longestEdge, placePlanePoints } from "../geometry/shapes";
import { Surface } from "../model/mesh";
import { takesThickness } from "../pairing/odd-elements";
import { PointPairs } from "../pairing/pairs";
import { SearchRadius } from "../pairing/radius";
import { radiusBetweenEdges } from "./hosts";
import { Sampled, SampledElements } from "./shares";
import { castVote, winnerOf } from "./vote";

/** Parts that each send more than this share of an element's area cannot lie side by side. */
const STACKED: f64 = 2.0 / 3;
/** One sheet sends less than this multiple of an element's area, even from a half-round bead. */
const CROWDED: f64 = 1.6;
/** Likewise of the element widened by a sample's length, which matters where samples are few. */
const CROWDED_WIDENED: f64 = 1.15;

/** An element is starved below this share of its area, less a sample's length along each side. */
const STARVED: f64 = 0.75;
/** A chord across a right-angled bend lies within this share of its length. */
const SAG: f64 = 0.25;

const CENTRE = changetype<OutReals>(memory.data(24, 16));
const OTHER = changetype<OutReals>(memory.data(24, 16));

@unmanaged
export class SheetChoice {
  sampled: SampledElements;
  pairs: PointPairs;
  target: Surface;
  radius: SearchRadius;
  /** Along each side of a source element. */
  steps: i32;
}

/** The mean distance from the element's plane to the centres of a part's elements that send it samples. */
function gapTo(choice: SheetChoice, element: i32, part: i32): f64 {
  const shares = choice.sampled.shares;
  const members = choice.sampled.members;
  const source = choice.pairs.source.mesh;
  const normal = choice.target.shapes.normals.from(3 * element);
  placePlanePoints(choice.target.mesh, element, 1, CENTRE);
  let sum: f64 = 0;
  let area: f64 = 0;
  for (let at = 0; at < members.sizeOf(element); at++) {
    const share = members.of(element)[at];
    if (source.partIds[shares.donors[share] >> 2] !== part) continue;
    placePlanePoints(source, shares.donors[share] >> 2, 1, OTHER);
    let height: f64 = 0;
    for (let axis = 0; axis < 3; axis++) height += (OTHER[axis] - CENTRE[axis]) * normal[axis];
    sum += shares.sizes[share] * abs(height);
    area += shares.sizes[share];
  }
  return sum / area;
}

/** The vote's winner. But between sheets that each cover the element the vote is chance, so the nearest wins. */
function choosePart(choice: SheetChoice, element: i32): i32 {
  const vote = choice.sampled.vote;
  let part = vote.keys[winnerOf(vote)];
  const area = choice.target.shapes.areas[element];
  for (let entry = 0; entry < vote.count; entry++) {
    if (vote.keys[entry] === part || vote.weights[entry] <= STACKED * area) continue;
    if (gapTo(choice, element, vote.keys[entry]) < gapTo(choice, element, part) - 1e-9 * sqrt(area))
      part = vote.keys[entry];
  }
  return part;
}

/** Whether the area that an element was sent is too much for one sheet, or too little: a flag of `Sampled`, or 0. */
function judgeArea(choice: SheetChoice, element: i32, sent: f64): i32 {
  const target = choice.target;
  const source = choice.pairs.source;
  const area = target.shapes.areas[element];
  if (sent <= CROWDED * area && sent >= STARVED * area) return 0;
  const members = choice.sampled.members;
  let step: f64 = 0;
  for (let at = 0; at < members.sizeOf(element); at++) {
    const donor = choice.sampled.shares.donors[members.of(element)[at]] >> 2;
    step = max(step, longestEdge(source.mesh, donor) / choice.steps);
  }
  const length = longestEdge(target.mesh, element);
  // A triangle is twice as high as a rectangle of its length and area.
  const rim = (length + ((target.mesh.isTriangle(element) ? 2 : 1) * area) / length) * step;
  if (sent > area) return sent > CROWDED_WIDENED * (area + rim + step * step) ? Sampled.crowded : 0;
  const radius = radiusBetweenEdges(choice.radius, step * choice.steps, length);
  return sent < STARVED * (area - rim) && radius < SAG * length ? Sampled.starved : 0;
}

function hasPartnerIn(pairs: PointPairs, element: i32, part: i32): bool {
  for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++)
    if (pairs.source.mesh.partIds[pairs.donor[at]] === part) return true;
  return false;
}

function chooseSheet(choice: SheetChoice, element: i32): void {
  const sampled = choice.sampled;
  const shares = sampled.shares;
  const members = sampled.members.of(element);
  const count = sampled.members.sizeOf(element);
  const partIds = choice.pairs.source.mesh.partIds;
  const vote = sampled.vote;
  vote.count = 0;
  for (let at = 0; at < count; at++)
    castVote(vote, partIds[shares.donors[members[at]] >> 2], shares.sizes[members[at]]);
  const part = vote.count === 1 ? vote.keys[0] : choosePart(choice, element);
  let all: f64 = 0;
  let area: f64 = 0;
  let thickArea: f64 = 0;
  let volume: f64 = 0;
  let flags = 0;
  for (let at = 0; at < count; at++) {
    const share = members[at];
    all += shares.sizes[share];
    if (partIds[shares.donors[share] >> 2] !== part) continue;
    area += shares.sizes[share];
    if (shares.volumes[share] > 0) {
      thickArea += shares.sizes[share];
      volume += shares.volumes[share];
    } else flags = Sampled.lacksThickness;
  }
  // Other parts do no harm, if the element keeps to the one that it lies on.
  const hasStrayed = vote.count > 1 && !hasPartnerIn(choice.pairs, element, part);
  const sent = hasStrayed ? all : max(area, min(all, choice.target.shapes.areas[element]));
  sampled.parts[element] = part;
  sampled.sizes[element] = area;
  sampled.means[element] = volume / thickArea;
  sampled.flags[element] = flags | judgeArea(choice, element, sent);
}

export function chooseSheets(choice: SheetChoice, first: i32, end: i32): void {
  for (let element = first; element < end; element++) {
    if (choice.sampled.members.sizeOf(element) > 0) chooseSheet(choice, element);
    else choice.sampled.means[element] = NaN;
  }
}

@unmanaged
export class Masses {
  target: Surface;
  partOf: Ints;
  /** As in `SampledElements`. */
  sizes: Reals;
  means: Reals;
}

/**
 * Adds two sums for each part, over its elements with a mean: t a of their samples, and t A with the given thickness.
 * `areTakers` leaves out those whose thickness cannot be set. Solids have no thickness, and get their volumes.
 */
export function sumMasses(masses: Masses, thickness: Optional<Reals>, areTakers: bool, sums: OutReals): void {
  const target = masses.target;
  for (let element = 0; element < target.mesh.elementCount; element++) {
    if (isNaN(masses.means[element]) || (areTakers && !takesThickness(target.mesh, element))) continue;
    sums.add(2 * masses.partOf[element], masses.means[element] * masses.sizes[element]);
    sums.add(
      2 * masses.partOf[element] + 1,
      (isGiven(thickness) ? thickness[element] : 1) * target.shapes.areas[element],
    );
  }
}

@unmanaged
export class MeanThickness {
  /** By part. */
  factors: Reals;
  reached: OutBytes;
  /** Four an element. */
  values: OutReals;
  unchanged: OutBytes;
}

/** Gives all corners of the elements with a mean that mean, times their part's factor. */
export function takeMeanThickness(masses: Masses, into: MeanThickness): void {
  const mesh = masses.target.mesh;
  for (let element = 0; element < mesh.elementCount; element++) {
    if (isNaN(masses.means[element])) continue;
    into.reached[element] = 1;
    if (!takesThickness(mesh, element)) continue;
    for (let at = 4 * element; at < 4 * element + 4; at++) {
      into.values[at] = masses.means[element] * into.factors[masses.partOf[element]];
      into.unchanged[at] = 0;
    }
  }
}

/** Raises the fallbacks of each element that is reached and has no mean to all its points. */
export function countProjectedThickness(
  means: Reals,
  start: Ints,
  reached: Bytes,
  reachedLength: i32,
  fallbacks: OutBytes,
): void {
  for (let element = 0; element < reachedLength; element++)
    if (reached[element] !== 0 && isNaN(means[element]))
      fallbacks[element] = max(fallbacks[element], start[element + 1] - start[element]);
}

/** Adds, by part, the bits of each element's value that are in the mask. */
export function sumMaskedByPart(partOf: Ints, partOfLength: i32, values: Bytes, mask: i32, sums: OutInts): void {
  for (let element = 0; element < partOfLength; element++) sums.add(partOf[element], values[element] & mask);
}
