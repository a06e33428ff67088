// Which source elements lie under the target. `over` has a target element for each, or -1.
import { Ints, OutInts, OutReals, Reals } from "../arrays";
import { placePlanePoints } from "../geometry/shapes";
import { Mesh, Surface } from "../model/mesh";
import { FinishedSearch } from "../pairing/pairs";
import { numberEntries, sortIntoBuckets } from "../search/spatial-sort";
import {
  BATCH,
  findHosts,
  HOSTS,
  HostSearch,
  IN_DOUBT,
  SAMPLES,
  settleSample,
  useHostSearch,
  useSourceElement,
} from "./hosts";
import { tiedFace } from "./ties";

const NONE = -1;
/** Centres share a walk through the tree if they lie within so many element lengths of the first. */
const BATCH_SPAN: f64 = 8;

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

/** Marks the donors of the target elements from `first` to before `end`, and the donors' nodes. */
export function coverDonors(cover: Cover, search: FinishedSearch, first: i32, end: i32): void {
  const pairs = search.pairs;
  const partIds = cover.target.partIds;
  const corners = cover.source.mesh.corners;
  const over = cover.over;
  const overNode = cover.overNode;
  for (let element = first; element < end; element++) {
    if (search.reached[element] === 0) continue;
    for (let at = pairs.start[element]; at < pairs.start[element + 1]; at++) {
      if (pairs.distance[at] === Infinity) continue;
      const donor = pairs.donor[at];
      over[donor] = inline.always(preferred(partIds, over[donor], element));
      for (let corner = 4 * donor; corner < 4 * donor + 4; corner++) {
        const node = corners[corner];
        overNode[node] = inline.always(preferred(partIds, overNode[node], element));
      }
    }
  }
}

/** An element whose nodes all belong to donors lies among them. The others are listed as open. */
export function coverEnclosed(cover: Cover, first: i32, end: i32): void {
  const partIds = cover.target.partIds;
  const corners = cover.source.mesh.corners;
  const over = cover.over;
  const overNode = cover.overNode;
  for (let element = first; element < end; element++) {
    if (over[element] !== NONE || cover.source.shapes.areas[element] === 0) continue;
    let host = NONE;
    for (let corner = 4 * element; corner < 4 * element + 4; corner++) {
      const other = overNode[corners[corner]];
      host = other === NONE ? NONE : inline.always(preferred(partIds, host, other));
      if (host === NONE) break;
    }
    if (host === NONE) cover.open[cover.openCount++] = element;
    else over[element] = host;
  }
}

@unmanaged
export class OpenCentres {
  /** Three for each open element. */
  xyz: OutReals;
  /** 16 bytes for each: its place in the order of the search, and as much to sort in. */
  entries: usize;
}

export function placeOpenCentres(cover: Cover, centres: OpenCentres, first: i32, end: i32): void {
  for (let at = first; at < end; at++)
    placePlanePoints(cover.source.mesh, cover.open[at], 1, centres.xyz.outFrom(3 * at));
}

export function sortOpenCentres(centres: OpenCentres, count: i32): void {
  const end = centres.entries + <usize>count * 8;
  numberEntries(centres.entries, count);
  sortIntoBuckets(centres.xyz.at(0), centres.entries, end, end);
}

function openAt(centres: OpenCentres, rank: i32): i32 {
  return load<i32>(centres.entries + <usize>rank * 8);
}

function storeSample(sample: i32, xyz: Reals): void {
  for (let axis = 0; axis < 3; axis++) store<f64>(SAMPLES + <usize>(axis * BATCH + sample) * 8, xyz[axis]);
}

/** Fills the batch with the centres from `first` on that are near it and of its part. */
function gatherBatch(cover: Cover, centres: OpenCentres, first: i32, end: i32): i32 {
  const partIds = cover.source.mesh.partIds;
  const areas = cover.source.shapes.areas;
  const leader = cover.open[openAt(centres, first)];
  const origin = centres.xyz.from(3 * openAt(centres, first));
  const span = BATCH_SPAN * sqrt(areas[leader]);
  let count = 0;
  for (; count < min(BATCH, end - first); count++) {
    const at = openAt(centres, first + count);
    const xyz = centres.xyz.from(3 * at);
    const isNear = abs(xyz[0] - origin[0]) + abs(xyz[1] - origin[1]) + abs(xyz[2] - origin[2]) <= span;
    if (!isNear || partIds[cover.open[at]] !== partIds[leader]) break;
    storeSample(count, xyz);
  }
  for (let sample = count; sample & 3; sample++) storeSample(sample, origin);
  return count;
}

/** Searches for the open elements from the rank `first` to before `end`. */
export function coverOpen(cover: Cover, centres: OpenCentres, search: HostSearch, first: i32, end: i32): void {
  useHostSearch(search);
  while (first < end) {
    const count = gatherBatch(cover, centres, first, end);
    useSourceElement(cover.open[openAt(centres, first)]);
    findHosts(count);
    for (let sample = 0; sample < count; sample++) {
      let host = HOSTS[sample];
      if (host === IN_DOUBT) {
        host = NONE;
        for (let tie = settleSample(sample); tie > 0; tie--)
          host = preferred(cover.target.partIds, host, tiedFace(tie - 1));
      }
      cover.over[cover.open[openAt(centres, first + sample)]] = host;
    }
    first += count;
  }
}
