// Turns what the trees over solids and over outer faces have found into hosts.
import { Bytes, Ints, OutInts, OutReals, Reals } from "../arrays";
import { blendCorners } from "../geometry/corner-blend";
import { sideOfCorner } from "../geometry/solids";
import { Mesh } from "../model/mesh";
import { inPieces } from "../model/pieces";
import { copyVector } from "../pairing/points";
import { FaceFeet, Filter } from "../projection/face-search";
import { isInSolid, NATURAL } from "./natural";

const CORNERS = changetype<OutReals>(memory.data(4 * 8, 8));

/** src/map/solids/locator.ts says what each array holds. */
@unmanaged
export class SolidHosts {
  cell: OutInts;
  cellLength: i32;
  distance: OutReals;
  natural: OutReals;
}

@unmanaged
export class HostedPlaces {
  xyz: Reals;
  hosts: SolidHosts;
}

function placeSome(mesh: Mesh, places: HostedPlaces, first: i32, end: i32): void {
  const hosts = places.hosts;
  for (let at = first; at < end; at++) {
    const natural = hosts.natural.outFrom(3 * at);
    if (hosts.cell[at] >= 0 && isInSolid(mesh, hosts.cell[at], places.xyz.from(3 * at))) copyVector(NATURAL, natural);
    else for (let axis = 0; axis < 3; axis++) natural[axis] = 0.5;
  }
}

/** Stores the natural coordinates of the places that are inside their hosts, and the middle for those without one. */
export function placeInHosts(mesh: Mesh, places: HostedPlaces): void {
  inPieces(mesh, places, places.hosts.cellLength, placeSome);
}

/** Lists the places with a host, or those without, and returns their number. */
export function listByHost(cell: Ints, cellLength: i32, withHost: bool, listed: OutInts): i32 {
  let count = 0;
  for (let at = 0; at < cellLength; at++) if (cell[at] >= 0 === withHost) listed[count++] = at;
  return count;
}

@unmanaged
export class FaceOwners {
  owner: Ints;
  cubeCorners: Bytes;
}

/** On a side of the cube, the natural coordinates are bilinear in those of the face. */
export function adoptOuterFeet(faces: FaceOwners, outside: Ints, feet: FaceFeet, hosts: SolidHosts): void {
  for (let foot = 0; foot < feet.faceLength; foot++) {
    const face = feet.face[foot];
    if (face < 0) continue;
    const at = outside[foot];
    hosts.cell[at] = faces.owner[face];
    hosts.distance[at] = feet.distance[foot];
    for (let axis = 0; axis < 3; axis++) {
      for (let k = 0; k < 4; k++) CORNERS[k] = (sideOfCorner(faces.cubeCorners[4 * face + k], axis) + 1) / 2;
      hosts.natural[3 * at + axis] = blendCorners(CORNERS, feet.uv[2 * foot], feet.uv[2 * foot + 1]);
    }
  }
}

/** Filters that hold each query to the part of its host. */
export function filterByHosts(cell: Ints, cellLength: i32, filters: OutReals): void {
  memory.fill(filters.at(0), 0, 8 * Filter.count * <usize>cellLength);
  for (let at = 0; at < cellLength; at++) filters[Filter.count * at + Filter.knownFace] = cell[at];
}

/** Stores eight times the cell that each query found, plus the number of the point or corner, at its `positions`. */
export function storeFoundPlaces(feet: FaceFeet, positions: Ints, places: OutInts): void {
  for (let foot = 0; foot < feet.faceLength; foot++)
    places[positions[foot]] = 8 * feet.face[foot] + <i32>feet.uv[2 * foot];
}
