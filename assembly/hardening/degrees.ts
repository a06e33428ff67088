// Hardening degrees: from the nodes of an oven mesh to its elements, and on to the target's points.
import { Bytes, Ints, isGiven, Optional, OutBytes, OutInts, OutReals, Reals } from "../arrays";
import { blendCorners, gatherCorners } from "../geometry/corner-blend";
import { distinctCorners } from "../geometry/solids";
import { Mesh } from "../model/mesh";
import { degreeAfter, JmakLaw, reducedTimeOf } from "./jmak";
import { NodeLists } from "./node-lists";

/** A node between two parts may have a degree for each of their materials. */
@unmanaged
export class NodeDegrees {
  mesh: Mesh;
  materialOf: Ints;
  /** By material, then by node. */
  atNodes: Reals;

  /** The degrees at all nodes, for the material of an element. */
  @inline
  of(element: i32): Reals {
    return this.atNodes.from(this.materialOf[element] * this.mesh.nodeCount);
  }
}

/** Gives each element the material of its group, and marks its nodes in `members`, by material and node. */
export function assignElements(mesh: Mesh, groupOf: Ints, ofGroup: Ints, materialOf: OutInts, members: OutBytes): void {
  for (let element = 0; element < mesh.elementCount; element++) {
    materialOf[element] = ofGroup[groupOf[element]];
    const own = members.outFrom(materialOf[element] * mesh.nodeCount);
    const end = 4 * element + cornerCount(mesh, element);
    for (let at = 4 * element; at < end; at++) own[mesh.corners[at]] = 1;
    for (let at = 4 * element; hasUpperFace(mesh, element) && at < end; at++) own[mesh.upperNodes[at]] = 1;
  }
}

function cornerCount(mesh: Mesh, element: i32): i32 {
  return mesh.isTriangle(element) && !mesh.isSolid(element) ? 3 : 4;
}

function hasUpperFace(mesh: Mesh, element: i32): bool {
  return mesh.isThickShell(element) || mesh.isSolid(element);
}

function meanOfSolid(mesh: Mesh, element: i32, atNodes: Reals): f64 {
  const corners = distinctCorners(mesh.cellKinds[element]);
  let sum: f64 = 0;
  for (let corner = 0; corner < 8; corner++)
    if (corners & (1 << corner)) sum += atNodes[mesh.solidNode(element, corner)];
  return sum / popcnt(corners);
}

/** Each element's degree is the mean over its corners, the top ones of a thick shell too. */
export function findElementDegrees(nodes: NodeDegrees, degrees: OutReals): void {
  const mesh = nodes.mesh;
  for (let element = 0; element < mesh.elementCount; element++) {
    const own = nodes.of(element);
    if (mesh.isSolid(element)) {
      degrees[element] = meanOfSolid(mesh, element, own);
      continue;
    }
    const count = cornerCount(mesh, element);
    const isThick = mesh.isThickShell(element);
    let sum: f64 = 0;
    for (let k = 0; k < count; k++) sum += own[mesh.corners[4 * element + k]];
    for (let k = 0; isThick && k < count; k++) sum += own[mesh.upperNodes[4 * element + k]];
    degrees[element] = sum / (isThick ? 2 * count : count);
  }
}

/** Four for each element: those of its mid-surface, or four times a solid's mean. */
export function listCornerDegrees(nodes: NodeDegrees, corners: OutReals): void {
  for (let element = 0; element < nodes.mesh.elementCount; element++) {
    const own = corners.outFrom(4 * element);
    if (!nodes.mesh.isSolid(element)) gatherCorners(nodes.mesh, element, nodes.of(element), own);
    else own[0] = own[1] = own[2] = own[3] = meanOfSolid(nodes.mesh, element, nodes.of(element));
  }
}

export const enum LawSlot {
  n,
  Y0,
  /** Equal for materials that have their parameters from one line. */
  line,
  count,
}

/** An oven mesh, and the partner on it of each of the target's points. */
@unmanaged
export class OvenPartners {
  nodes: NodeDegrees;
  /** By element. */
  degrees: Reals;
  /** A `LawSlot` record for each material. */
  laws: Reals;
  scales: bool;
  donor: Ints;
  /** Without either of these, the means of the donors count. */
  lists: Optional<NodeLists>;
  uv: Optional<Reals>;

  @inline
  lawAt(point: i32): Reals {
    return this.laws.from(LawSlot.count * this.nodes.materialOf[this.donor[point]]);
  }
}

/** The target's points. Only those of the `reached` elements get a value. */
@unmanaged
export class DegreePoints {
  start: Ints;
  reached: Bytes;
  reachedLength: i32;
  values: OutReals;

  @inline
  endOf(element: i32): i32 {
    return this.reached[element] ? this.start[element + 1] : 0;
  }
}

function degreeAt(oven: OvenPartners, point: i32): f64 {
  const donor = oven.donor[point];
  if (isGiven(oven.lists)) return oven.lists.blend(point, oven.nodes.of(donor), 1);
  if (!isGiven(oven.uv)) return oven.degrees[donor];
  const corners = changetype<OutReals>(memory.data(4 * 8));
  gatherCorners(oven.nodes.mesh, donor, oven.nodes.of(donor), corners);
  return blendCorners(corners, oven.uv[2 * point], oven.uv[2 * point + 1]);
}

/** It lasts until the next call. */
function jmakLawAt(oven: OvenPartners, point: i32): JmakLaw {
  const law = changetype<JmakLaw>(memory.data(offsetof<JmakLaw>()));
  law.n = oven.lawAt(point)[LawSlot.n];
  law.Y0 = oven.lawAt(point)[LawSlot.Y0];
  law.scales = oven.scales;
  return law;
}

export function takeDegrees(points: DegreePoints, oven: OvenPartners): void {
  for (let element = 0; element < points.reachedLength; element++)
    for (let at = points.start[element]; at < points.endOf(element); at++) points.values[at] = degreeAt(oven, at);
}

/**
 * Adds the reduced times that give the degrees on `oven`. Marks the points whose law there is not that on `first`,
 * and returns how many were not marked before.
 */
export function addReducedTimes(points: DegreePoints, oven: OvenPartners, first: OvenPartners, mixed: OutBytes): i32 {
  let count = 0;
  for (let element = 0; element < points.reachedLength; element++) {
    for (let at = points.start[element]; at < points.endOf(element); at++) {
      points.values.add(at, reducedTimeOf(jmakLawAt(oven, at), degreeAt(oven, at)));
      if (mixed[at] || oven.lawAt(at)[LawSlot.line] === first.lawAt(at)[LawSlot.line]) continue;
      mixed[at] = 1;
      count++;
    }
  }
  return count;
}

/** Turns the points' reduced times into degrees, by their laws on `oven`. */
export function findPointDegrees(points: DegreePoints, oven: OvenPartners): void {
  for (let element = 0; element < points.reachedLength; element++)
    for (let at = points.start[element]; at < points.endOf(element); at++)
      points.values[at] = degreeAfter(jmakLawAt(oven, at), points.values[at]);
}

export function keepCommonFlags(flags: OutBytes, flagsLength: i32, others: Bytes): void {
  for (let at = 0; at < flagsLength; at++) flags[at] = flags[at] & others[at];
}
