// Shell thickness at the target's corners. A corner stays on the part of the nearest in-plane point's partner, and on
// that partner's side of any step.
import { Bytes, Ints, OutBytes, OutReals, Reals } from "../arrays";
import { Mesh } from "../model/mesh";
import { FaceFeet } from "../projection/face-search";
import { Faces, useFaces } from "../projection/faces";
import {
  cornerLike,
  meanAt,
  NodeThickness,
  thicknessAt,
  touchesStep,
  walkedU,
  walkedV,
  walkTowards,
  wasUniform,
} from "./node-thickness";
import { takesThickness } from "./odd-elements";
import { PointPairs, partnerAtCorner, pointNear } from "./pairs";

/** The target elements that are `reached` and take a thickness get one. */
@unmanaged
export class ThicknessTakers {
  mesh: Mesh;
  pairs: PointPairs;
  reached: Bytes;
  values: OutReals;
  /** All 1 at first. */
  unchanged: OutBytes;

  @inline
  includes(element: i32): bool {
    return this.reached[element] !== 0 && takesThickness(this.mesh, element);
  }
}

/** For a target that is the source. */
export function keepOwnThickness(thickness: Reals, target: ThicknessTakers): void {
  for (let at = 0; at < 4 * target.mesh.elementCount; at++)
    if (target.includes(at >> 2)) target.values[at] = thickness[at];
}

function meanOfFace(source: NodeThickness, face: i32): f64 {
  const corners = source.thickness.from(4 * face);
  const sum = corners[0] + corners[1] + corners[2];
  return source.mesh.isTriangle(face) ? sum / 3 : (sum + corners[3]) / 4;
}

/** On the side of the corner's partner; it stays NaN if that partner's part does not have the node. */
function storeFromNode(source: NodeThickness, node: i32, target: ThicknessTakers, at: i32): void {
  const partner = partnerAtCorner(target.pairs, at);
  const corner = cornerLike(source, node, source.mesh.partIds[partner], meanOfFace(source, partner));
  if (corner < 0) return;
  target.values[at] = meanAt(source, corner);
  target.unchanged[at] = <i32>wasUniform;
}

/** `nearest` has a source node for each target node. */
export function takeThicknessAtNodes(source: NodeThickness, nearest: Ints, target: ThicknessTakers): void {
  for (let at = 0; at < 4 * target.mesh.elementCount; at++)
    if (target.includes(at >> 2)) storeFromNode(source, nearest[target.mesh.corners[at]], target, at);
}

/** For feet that lie on the corners of their faces. */
export function takeThicknessAtCorners(
  source: NodeThickness,
  feet: FaceFeet,
  footOfCorner: Ints,
  target: ThicknessTakers,
): void {
  for (let at = 0; at < 4 * target.mesh.elementCount; at++) {
    if (!target.includes(at >> 2)) continue;
    const foot = footOfCorner[at];
    const corner = pointNear(4, feet.uv[2 * foot], feet.uv[2 * foot + 1]);
    storeFromNode(source, source.mesh.corners[4 * feet.face[foot] + corner], target, at);
  }
}

function storeFromFace(target: ThicknessTakers, at: i32, value: f64, given: Reals): void {
  target.values[at] = value;
  target.unchanged[at] = <i32>(value === given[0] || value === given[1] || value === given[2] || value === given[3]);
}

/** `atFeet` is space for a value at each foot. */
export function takeThicknessAtFeet(
  source: NodeThickness,
  feet: FaceFeet,
  footOfCorner: Ints,
  atFeet: OutReals,
  target: ThicknessTakers,
): void {
  for (let foot = 0; foot < feet.faceLength; foot++)
    atFeet[foot] = thicknessAt(source, feet.face[foot], feet.uv[2 * foot], feet.uv[2 * foot + 1]);
  for (let at = 0; at < 4 * target.mesh.elementCount; at++) {
    const foot = footOfCorner[at];
    if (target.includes(at >> 2)) storeFromFace(target, at, atFeet[foot], source.thickness.from(4 * feet.face[foot]));
  }
}

/** Whether a value is so unlike that of a partner that a step may lie between them. NaN is. */
function isUnlike(value: f64, partner: f64): bool {
  return !(value <= 1.08 * partner && partner <= 1.08 * value);
}

/**
 * Brings back the corners whose value came from another part than their partner's, or from beyond a step: they take
 * it where the way from the partner ends. `atCorners` says that only the source's nodes give values.
 */
export function keepCornersOnSheet(
  source: NodeThickness,
  faces: Faces,
  atCorners: bool,
  target: ThicknessTakers,
): void {
  useFaces(faces);
  for (let at = 0; at < 4 * target.mesh.elementCount; at++) {
    if (!target.includes(at >> 2)) continue;
    const partner = partnerAtCorner(target.pairs, at);
    if (!isUnlike(target.values[at], meanOfFace(source, partner))) continue;
    const node = target.mesh.xyz.from(3 * target.mesh.corners[at]);
    let face = walkTowards(source, partner, node, false);
    if (!isNaN(target.values[at]) && !touchesStep(source, face)) continue;
    if (atCorners) face = walkTowards(source, face, node, true);
    storeFromFace(target, at, thicknessAt(source, face, walkedU, walkedV), source.thickness.from(4 * face));
  }
}

/** What TargetThickness and ScaleThickness make of the mapped values. */
@unmanaged
export class ThicknessKeys {
  /** For the elements without a mapped value; NaN to leave them. */
  fallback: f64;
  scale: f64;
}

export function applyThicknessKeys(mesh: Mesh, keys: ThicknessKeys, values: OutReals, unchanged: OutBytes): void {
  for (let at = 0; at < 4 * mesh.elementCount; at++) {
    if (!takesThickness(mesh, at >> 2)) continue;
    const isMapped = !isNaN(values[at]);
    values[at] = isMapped ? keys.scale * values[at] : keys.fallback;
    if (!isMapped || keys.scale !== 1) unchanged[at] = <i32>!isMapped;
  }
}
