// Which source elements lie under the target. `over` has a target element for each, or -1.
import { Ints, isGiven, OutInts, OutReals } from "../arrays";
import { placePlanePoints } from "../geometry/shapes";
import { Mesh, Surface } from "../model/mesh";
import { FinishedSearch } from "../pairing/pairs";
import {
  BATCH,
  findHosts,
  HOSTS,
  HostSearch,
  hasPartnerInPart,
  IN_DOUBT,
  liesCloseTo,
  SAMPLES,
  settleSample,
  useHostSearch,
  useSourceElement,
} from "./hosts";
import { tiedFace } from "./ties";

const NONE = -1;
const CENTRE = changetype<OutReals>(memory.data(24, 16));

@unmanaged
export class Cover {
  source: Surface;
  target: Mesh;
  /** By source element, and by source node; all -1 at first. */
  over: OutInts;
  overNode: OutInts;
  /** The elements that need a search. */
  open: OutInts;
  openCount: i32;
}

/** Of two target elements the one of the lower part id, so that their order does not decide. */
function preferred(partIds: Ints, known: i32, other: i32): i32 {
  return known >= 0 && partIds[known] <= partIds[other] ? known : other;
}

function markNodes(corners: Ints, donor: i32, element: i32, partIds: Ints, overNode: OutInts): void {
  for (let corner = 4 * donor; corner < 4 * donor + 4; corner++) {
    const node = corners[corner];
    overNode[node] = inline.always(preferred(partIds, overNode[node], element));
  }
}

/** The upper corners of solids; none for shells. */
function upperCornersOf(mesh: Mesh): Ints {
  return mesh.isSolid(0) ? mesh.upperNodes : changetype<Ints>(0);
}

/** Marks the donors of the target elements from `first` to before `end`, and the donors' nodes. */
export function coverDonors(cover: Cover, search: FinishedSearch, first: i32, end: i32): void {
  const pairs = search.pairs;
  const partIds = cover.target.partIds;
  const corners = cover.source.mesh.corners;
  const upper = upperCornersOf(cover.source.mesh);
  const over = cover.over;
  const overNode = cover.overNode;
  for (let element = first; element < end; element++) {
    if (search.reached[element] === 0) continue;
    for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++) {
      if (pairs.distance[at] === Infinity) continue;
      const donor = pairs.donor[at];
      over[donor] = inline.always(preferred(partIds, over[donor], element));
      inline.always(markNodes(corners, donor, element, partIds, overNode));
      if (isGiven(upper)) markNodes(upper, donor, element, partIds, overNode);
    }
  }
}

/** An element whose nodes all belong to donors lies among them. The others are listed as open. */
export function coverEnclosed(cover: Cover, first: i32, end: i32): void {
  const partIds = cover.target.partIds;
  const mesh = cover.source.mesh;
  const corners = mesh.isSolid(0) ? 8 : 4;
  const over = cover.over;
  const overNode = cover.overNode;
  for (let element = first; element < end; element++) {
    if (over[element] !== NONE || cover.source.shapes.areas[element] === 0) continue;
    let host = NONE;
    for (let corner = 0; corner < corners; corner++) {
      const other = overNode[mesh.solidNode(element, corner)];
      host = other === NONE ? NONE : inline.always(preferred(partIds, host, other));
      if (host === NONE) break;
    }
    if (host === NONE) cover.open[cover.openCount++] = element;
    else over[element] = host;
  }
}

function searchFor(element: i32, targetParts: Ints): i32 {
  for (let axis = 0; axis < 3; axis++)
    for (let sample = 0; sample < 4; sample++) store<f64>(SAMPLES + <usize>(axis * BATCH + sample) * 8, CENTRE[axis]);
  useSourceElement(element);
  findHosts(1);
  if (HOSTS[0] !== IN_DOUBT) return HOSTS[0];
  let host = NONE;
  for (let tie = settleSample(0); tie > 0; tie--) host = preferred(targetParts, host, tiedFace(tie - 1));
  return host;
}

/** Settles the open elements from `first` to before `end`. Most lie under the same element as a neighbour. */
export function coverOpen(cover: Cover, search: HostSearch, first: i32, end: i32): void {
  const mesh = cover.source.mesh;
  const overNode = cover.overNode;
  useHostSearch(search);
  for (let at = first; at < end; at++) {
    const element = cover.open[at];
    const nodes = mesh.corners.from(4 * element);
    placePlanePoints(mesh, element, 1, CENTRE);
    let host = NONE;
    for (let corner = 0, tried = NONE; corner < 4 && host === NONE; corner++) {
      const guess = overNode[nodes[corner]];
      if (guess === NONE || guess === tried) continue;
      if (liesCloseTo(guess, element, CENTRE)) host = guess;
      tried = guess;
    }
    if (host === NONE) host = searchFor(element, cover.target.partIds);
    if (host === NONE) continue;
    cover.over[element] = host;
    for (let corner = 0; corner < 4; corner++) overNode[nodes[corner]] = host;
  }
}

/** Stores the centres of the open elements from `first` on. */
export function placeOpenCentres(cover: Cover, first: i32, xyz: OutReals, xyzLength: i32): void {
  for (let at = 0; 3 * at < xyzLength; at++)
    placePlanePoints(cover.source.mesh, cover.open[first + at], 1, xyz.outFrom(3 * at));
}

/** `hosts` has the target solid that holds each of those centres, or -1. */
export function coverHeldCentres(
  cover: Cover,
  search: FinishedSearch,
  first: i32,
  hosts: Ints,
  hostsLength: i32,
): void {
  for (let at = 0; at < hostsLength; at++) {
    const element = cover.open[first + at];
    if (hosts[at] >= 0 && hasPartnerInPart(search, hosts[at], cover.source.mesh.partIds[element]))
      cover.over[element] = hosts[at];
  }
}
