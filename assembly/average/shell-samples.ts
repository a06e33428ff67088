// Cuts the source's shells into samples, and sums those into shares. From its centre a shell is s E + t G + s t W, with
// s and t from -1 to 1. A sample's area is in proportion to |(E + t W) x (G + s W)|, and its thickness is bilinear.
import { Bytes, OutBytes, OutReals, Reals } from "../arrays";
import { cross } from "../fit/vectors";
import { midSurfaceCorner } from "../geometry/shapes";
import { Mesh } from "../model/mesh";
import { ElementState, RecordSlot } from "../model/state";
import {
  BATCH,
  DROPPED,
  findHosts,
  HOSTS,
  HostSearch,
  IN_DOUBT,
  quadrantOf,
  SAMPLES,
  settleSample,
  useHostSearch,
  useSourceElement,
} from "./hosts";
import { Shares, shareOf } from "./shares";
import { MOST_TIES, shareOfQuadrant, tiedFace } from "./ties";

@unmanaged
export class ShellSampling {
  /** The natural coordinates of an element's samples. Their number is a multiple of four. */
  s: Reals;
  t: Reals;
  count: i32;
  /** By source element: 4 if its quadrants have values of their own, 0 if it gives nothing, else 1. */
  sourceCounts: Bytes;
  /** Four values a source element, or NaN. */
  thickness: Reals;
  /** By target element: its in-plane points. */
  targetCounts: Bytes;
}

// x, y and z of the centre, E, G and W; then the same four numbers for the thickness.
const FORM = memory.data(4 * 32, 16);
const E = 32;
const G = 64;
const W = 96;
const THICKNESS = 24;
/** E x G, E x W and W x G. */
const NORMALS = memory.data(3 * 24, 16);
/** Of the samples in the batch, before they are scaled to the element's area. */
const AREAS = changetype<OutReals>(memory.data(BATCH * 8, 16));
const VOLUMES = changetype<OutReals>(memory.data(BATCH * 8, 16));

/** Raises each count to 1 for a record, and to `placed` for one with so many points. */
export function countSampledPoints(state: ElementState, placed: i32, counts: OutBytes): void {
  for (let element = 0; element < state.recordOfLength; element++) {
    const points = state.slotOf(element, RecordSlot.planePoints);
    counts[element] = max(counts[element], points === placed ? placed : min(points, 1));
  }
}

function storeForm(at: usize, a: f64, second: f64, third: f64, fourth: f64): void {
  const b = second - a;
  const c = third - a;
  const d = fourth - a;
  store<f64>(at, a + (b + c + d) / 4);
  store<f64>(at, (b + c - d) / 4, E);
  store<f64>(at, (c + d - b) / 4, G);
  store<f64>(at, (c - b - d) / 4, W);
}

function takeForm(mesh: Mesh, element: i32, thickness: Reals): void {
  const a = inline.always(midSurfaceCorner(mesh, element, 0));
  const b = inline.always(midSurfaceCorner(mesh, element, 1));
  const c = inline.always(midSurfaceCorner(mesh, element, 2));
  const d = inline.always(midSurfaceCorner(mesh, element, 3));
  for (let axis = 0; axis < 3; axis++) storeForm(FORM + <usize>axis * 8, a[axis], b[axis], c[axis], d[axis]);
  storeForm(FORM + THICKNESS, thickness[0], thickness[1], thickness[2], thickness[3]);
  inline.always(cross(NORMALS, FORM + E, FORM + G));
  inline.always(cross(NORMALS + 24, FORM + E, FORM + W));
  inline.always(cross(NORMALS + 48, FORM + W, FORM + G));
}

function bilinear(form: usize, s: v128, t: v128): v128 {
  const alongS = f64x2.mul(s, f64x2.add(v128.load64_splat(form, E), f64x2.mul(t, v128.load64_splat(form, W))));
  return f64x2.add(v128.load64_splat(form), f64x2.add(alongS, f64x2.mul(t, v128.load64_splat(form, G))));
}

function squaredNormal(axis: usize, s: v128, t: v128): v128 {
  const at = NORMALS + axis * 8;
  const tilt = f64x2.add(f64x2.mul(s, v128.load64_splat(at, 24)), f64x2.mul(t, v128.load64_splat(at, 48)));
  const component = f64x2.add(v128.load64_splat(at), tilt);
  return f64x2.mul(component, component);
}

/** Fills SAMPLES, AREAS and VOLUMES. */
function placeSamples(sList: Reals, tList: Reals, count: i32): void {
  for (let at: usize = 0; at < <usize>count * 8; at += 16) {
    const s = v128.load(sList.at(0) + at);
    const t = v128.load(tList.at(0) + at);
    v128.store(SAMPLES + at, inline.always(bilinear(FORM, s, t)));
    v128.store(SAMPLES + at, inline.always(bilinear(FORM + 8, s, t)), BATCH * 8);
    v128.store(SAMPLES + at, inline.always(bilinear(FORM + 16, s, t)), BATCH * 16);
    const area = f64x2.sqrt(
      inline.always(f64x2.add(f64x2.add(squaredNormal(0, s, t), squaredNormal(1, s, t)), squaredNormal(2, s, t))),
    );
    v128.store(AREAS.at(0) + at, area);
    v128.store(VOLUMES.at(0) + at, f64x2.mul(area, inline.always(bilinear(FORM + THICKNESS, s, t))));
  }
}

function addTo(shares: Shares, share: i32, area: f64, volume: f64): void {
  shares.sizes.add(share, area);
  shares.volumes.add(share, volume);
}

/** Equally near elements, and quadrants, get equal fractions of the sample. */
function addDoubtful(shares: Shares, first: i32, donor: i32, sample: i32, targetCounts: Bytes): void {
  const ties = settleSample(sample);
  for (let tie = 0; tie < ties; tie++) {
    const host = tiedFace(tie);
    const points = targetCounts[host] === 4 ? 4 : 1;
    for (let quadrant = 0; quadrant < points; quadrant++) {
      const fraction = (points === 4 ? shareOfQuadrant(tie, quadrant) : 1) / ties;
      if (fraction === 0) continue;
      addTo(
        shares,
        shareOf(shares, first, donor, host, quadrant),
        fraction * AREAS[sample],
        fraction * VOLUMES[sample],
      );
    }
  }
}

function haveOneHost(count: i32): bool {
  const first = i32x4.splat(HOSTS[0]);
  let differences = i32x4.splat(0);
  for (let sample = 0; sample < count; sample += 4)
    differences = v128.or(differences, v128.xor(first, v128.load(HOSTS.at(sample))));
  return !v128.any_true(differences);
}

function sumOf(values: Reals, count: i32): f64 {
  let sums = f64x2.splat(0);
  for (let at = 0; at < count; at += 2) sums = f64x2.add(sums, v128.load(values.at(at)));
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

function sampleShell(sampling: ShellSampling, shares: Shares, element: i32, area: f64): void {
  const first = shares.count;
  const targetCounts = sampling.targetCounts;
  const quadrantMask = sampling.sourceCounts[element] === 4 ? 3 : 0;
  let sum: f64 = 0;
  for (let done = 0; done < sampling.count; done += BATCH) {
    const count = min(BATCH, sampling.count - done);
    const s = sampling.s.from(done);
    const t = sampling.t.from(done);
    placeSamples(s, t, count);
    findHosts(count);
    const batchArea = inline.always(sumOf(AREAS, count));
    sum += batchArea;
    if (quadrantMask === 0 && HOSTS[0] >= 0 && targetCounts[HOSTS[0]] !== 4 && haveOneHost(count) && batchArea > 0) {
      addTo(shares, shareOf(shares, first, 4 * element, HOSTS[0], 0), batchArea, sumOf(VOLUMES, count));
      continue;
    }
    for (let sample = 0; sample < count; sample++) {
      const host = HOSTS[sample];
      if (host === DROPPED || AREAS[sample] === 0) continue;
      const donor = 4 * element + (((3 * <i32>(t[sample] > 0)) ^ <i32>(s[sample] > 0)) & quadrantMask);
      const point = host === IN_DOUBT ? IN_DOUBT : targetCounts[host] === 4 ? quadrantOf(sample) : 0;
      if (point === IN_DOUBT) addDoubtful(shares, first, donor, sample, targetCounts);
      else inline.always(addTo(shares, shareOf(shares, first, donor, host, point), AREAS[sample], VOLUMES[sample]));
    }
  }
  const scale = area / sum;
  for (let share = first; share < shares.count; share++) {
    shares.sizes[share] = scale * shares.sizes[share];
    shares.volumes[share] = scale * shares.volumes[share];
  }
}

/** The most shares that one element can leave. */
export function mostSharesOfShell(samples: i32): i32 {
  return samples * MOST_TIES * 4;
}

/** Samples the source elements from `first` on, and returns where it stopped: at `end`, or for lack of space. */
export function sampleShells(sampling: ShellSampling, search: HostSearch, shares: Shares, first: i32, end: i32): i32 {
  const source = search.partners.pairs.source;
  useHostSearch(search);
  for (let element = first; element < end; element++) {
    if (sampling.sourceCounts[element] === 0) continue;
    if (shares.count + mostSharesOfShell(sampling.count) > shares.capacity) return element;
    useSourceElement(element);
    takeForm(source.mesh, element, sampling.thickness.from(4 * element));
    sampleShell(sampling, shares, element, source.shapes.areas[element]);
  }
  return end;
}
