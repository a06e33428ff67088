// Sites that lie at least a spacing apart, in a hashed grid of cubes. A site is laid out as a patch of the fit is.
import { OutInts, OutReals, Reals } from "../arrays";
import { copyPatch, PatchSlot, squaredDistance } from "../fit/vectors";
import { inPieces } from "../model/pieces";

@unmanaged
export class SiteGrid {
  sites: OutReals;
  count: i32;
  spacing: f64;
  /** How far around a point sites can be found: half a cube's width, and at least the spacing. */
  range: f64;
  /** The last site of each bucket, or -1. There is a power of two of them, eight or more. */
  heads: OutInts;
  headsLength: i32;
  /** The site before it in its bucket. */
  earlier: OutInts;

  @inline
  site(index: i32): OutReals {
    return this.sites.outFrom(PatchSlot.count * index);
  }
}

/** More than fit into a ball whose radius is 2.4 spacings. */
export const MOST_NEAR = 160;
/** What `findNear` found: the sites, and their squared distances. */
export const NEAR = changetype<OutInts>(memory.data(4 * MOST_NEAR, 16));
export const SQUARES = changetype<OutReals>(memory.data(8 * MOST_NEAR, 16));

/** The last three bits tell odd from even, so the eight cubes around a point never share a bucket. */
function bucketOf(i: i32, j: i32, k: i32, mask: i32): i32 {
  const mixed = ((i >> 1) * 73856093) ^ ((j >> 1) * 19349663) ^ ((k >> 1) * 83492791);
  return ((mixed << 3) | ((i & 1) << 2) | ((j & 1) << 1) | (k & 1)) & mask;
}

/** Lists the sites within `range` of a point, and returns their number. */
export function findNear(grid: SiteGrid, point: usize): i32 {
  const scale = 0.5 / grid.range;
  const limit = grid.range * grid.range;
  const mask = grid.headsLength - 1;
  const sites = grid.sites;
  const earlier = grid.earlier;
  const i = <i32>floor(load<f64>(point) * scale - 0.5);
  const j = <i32>floor(load<f64>(point, 8) * scale - 0.5);
  const k = <i32>floor(load<f64>(point, 16) * scale - 0.5);
  let count = 0;
  for (let cube = 0; cube < 8; cube++) {
    const bucket = inline.always(bucketOf(i + (cube >> 2), j + ((cube >> 1) & 1), k + (cube & 1), mask));
    for (let site = grid.heads[bucket]; site >= 0 && count < MOST_NEAR; site = earlier[site]) {
      const position = sites.at(PatchSlot.count * site);
      const square = inline.always(squaredDistance(position, point));
      NEAR[count] = site;
      SQUARES[count] = square;
      count += <i32>(square < limit);
    }
  }
  return count;
}

function addSite(grid: SiteGrid, site: Reals): void {
  const scale = 0.5 / grid.range;
  const mask = grid.headsLength - 1;
  const bucket = bucketOf(<i32>floor(site[0] * scale), <i32>floor(site[1] * scale), <i32>floor(site[2] * scale), mask);
  copyPatch(grid.site(grid.count).at(0), site.at(0));
  grid.earlier[grid.count] = grid.heads[bucket];
  grid.heads[bucket] = grid.count++;
}

function thinPiece(grid: SiteGrid, sites: Reals, first: i32, end: i32): void {
  const limit = grid.spacing * grid.spacing;
  let last = -1;
  for (let index = first; index < end; index++) {
    const site = sites.from(PatchSlot.count * index);
    if (last < 0 || squaredDistance(grid.site(last).at(0), site.at(0)) >= limit) {
      last = -1;
      for (let at = findNear(grid, site.at(0)) - 1; at >= 0; at--) if (SQUARES[at] < limit) last = NEAR[at];
    }
    if (last >= 0) grid.site(last).add(PatchSlot.weight, site[PatchSlot.weight]);
    else {
      last = grid.count;
      addSite(grid, site);
    }
  }
}

/** Enters each site that has none within the spacing yet. The weight of any other goes to one that is that near. */
export function thinSites(grid: SiteGrid, sites: Reals, sitesLength: i32): void {
  inPieces<SiteGrid, Reals>(grid, sites, sitesLength / PatchSlot.count, thinPiece);
}
