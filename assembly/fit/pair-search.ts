// Finds the pairs of sites that could be the ends of one diagonal of a base: as far apart, with normals as inclined.
// Sites are patches in k-d order. Only subtrees whose ball meets the sphere around a site are opened, so on a surface
// a site costs about the square root of their number.
import { OutReals, Reals } from "../arrays";
import { ENTRY_BYTES, orderEntries, TAG } from "./kd-order";
import { copyPatch, copyVector, dot, NORMAL, PATCH_BYTES, RADIUS, squaredDistance, subtract } from "./vectors";

/** By how much the cosines between the normals and the diagonal may differ from the base's. */
const COSINE_SLACK = 0.25;
const LINE = memory.data(24, 16);

// These last for one call of `findPairs`.
let length: f64 = 0;
let slack: f64 = 0;
let startCosine: f64 = 0;
let endCosine: f64 = 0;
let mutualCosine: f64 = 0;
let next: usize = 0;
let limit: usize = 0;

function middleSite(first: usize, end: usize): usize {
  return first + ((end - first) >> 7) * PATCH_BYTES;
}

/** Makes each site's radius that of the ball around it which holds its subtree. */
function encloseSites(first: usize, end: usize): void {
  if (first === end) return;
  const middle = middleSite(first, end);
  let farthest: f64 = 0;
  for (let site = first; site < end; site += PATCH_BYTES) farthest = max(farthest, squaredDistance(site, middle));
  store<f64>(middle, sqrt(farthest), RADIUS);
  encloseSites(first, middle);
  encloseSites(middle + PATCH_BYTES, end);
}

/** Makes sites of patches. `entries` is scratch for one k-d entry each. */
export function orderSites(patches: Reals, patchesLength: i32, entries: OutReals, sites: OutReals): void {
  let end = entries.at(0);
  for (let patch = patches.at(0); patch < patches.at(patchesLength); patch += PATCH_BYTES, end += ENTRY_BYTES) {
    copyVector(end, patch);
    store<usize>(end, patch, TAG);
  }
  orderEntries(entries.at(0), end);
  for (let entry = entries.at(0), site = sites.at(0); entry < end; entry += ENTRY_BYTES, site += PATCH_BYTES)
    copyPatch(site, load<usize>(entry, TAG));
  encloseSites(sites.at(0), sites.at(patchesLength));
}

function isInclinedAlike(start: usize, end: usize, distance: f64): bool {
  inline.always(subtract(LINE, end, start));
  return (
    abs(abs(inline.always(dot(start + NORMAL, end + NORMAL))) - mutualCosine) <= COSINE_SLACK &&
    abs(abs(inline.always(dot(start + NORMAL, LINE))) - startCosine * distance) <= COSINE_SLACK * distance &&
    abs(abs(inline.always(dot(end + NORMAL, LINE))) - endCosine * distance) <= COSINE_SLACK * distance
  );
}

function searchSphere(start: usize, first: usize, end: usize): void {
  while (first < end && next < limit) {
    const middle = middleSite(first, end);
    const distance = sqrt(inline.always(squaredDistance(start, middle)));
    const miss = abs(distance - length) - slack;
    if (miss > load<f64>(middle, RADIUS)) return;
    if (miss <= 0 && distance > 0 && inline.always(isInclinedAlike(start, middle, distance))) {
      store<usize>(next, start);
      store<usize>(next, middle, 4);
      next += 8;
    }
    if (first < middle) searchSphere(start, first, middle);
    first = middle + PATCH_BYTES;
  }
}

/** Stores up to `capacity` pairs of site addresses that are like the two patches at `ends`. Returns their count. */
export function findPairs(ends: usize, sites: usize, count: usize, tolerance: f64, out: usize, capacity: usize): usize {
  subtract(LINE, ends + PATCH_BYTES, ends);
  length = sqrt(dot(LINE, LINE));
  slack = tolerance;
  startCosine = abs(dot(ends + NORMAL, LINE)) / length;
  endCosine = abs(dot(ends + PATCH_BYTES + NORMAL, LINE)) / length;
  mutualCosine = abs(dot(ends + NORMAL, ends + PATCH_BYTES + NORMAL));
  next = out;
  limit = out + capacity * 8;
  const end = sites + count * PATCH_BYTES;
  for (let site = sites; site < end; site += PATCH_BYTES) searchSphere(site, sites, end);
  return (next - out) >> 3;
}
