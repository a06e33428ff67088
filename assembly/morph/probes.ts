// Probes are sites of either side that measure the gap to the other. Each is tied to the knots that move its point of
// the source. Neither surface is ever bent for a search: the source's probes are carried forwards to the target, and
// the target's backwards to the source as it was.
import { OutInts, OutReals, Reals } from "../arrays";
import { copyVector, cross, PatchSlot, rotate } from "../fit/vectors";
import { applyPose, BLEND, blendPoses, findShares, Graph, SHARES, undoBlend } from "./graph";
import { NEAR } from "./grid";

export const enum ProbeSlot {
  /** A row starts with how its gap grows with a turn about the origin (three values) and with a shift. */
  direction = 3,
  gap = 6,
  /** 0 for a probe without a match. */
  weight = 7,
  count = 8,
  /** The most knots that probes are tied to, on average. On a single sheet there are about ten. */
  ties = 40,
}

@unmanaged
export class Probes {
  sites: Reals;
  sitesLength: i32;
  areOfTarget: bool;
  /** Where each probe's ties start, and where the last one's end. */
  starts: OutInts;
  knots: OutInts;
  shares: OutReals;
  /** x y z of each, carried to the other side, and its normal there. */
  places: OutReals;
  normals: OutReals;
  rows: OutReals;

  @inline
  get count(): i32 {
    return this.sitesLength / PatchSlot.count;
  }

  @inline
  site(probe: i32): Reals {
    return this.sites.from(PatchSlot.count * probe);
  }

  @inline
  row(probe: i32): OutReals {
    return this.rows.outFrom(ProbeSlot.count * probe);
  }
}

/** Ties each probe to the knots around its place, which must be in the source's frame. */
export function tieProbes(probes: Probes, graph: Graph): void {
  let end = 0;
  for (let probe = 0; probe < probes.count; probe++) {
    probes.starts[probe] = end;
    const count = findShares(graph.knots, probes.places.at(3 * probe), false);
    for (let at = 0; at < count && end + count - at <= ProbeSlot.ties * (probe + 1); at++) {
      probes.knots[end] = NEAR[at];
      probes.shares[end++] = SHARES[at];
    }
  }
  probes.starts[probes.count] = end;
}

/** Leaves a probe's pose in BLEND; false if it is tied to nothing. */
export function blendAtProbe(probes: Probes, graph: Graph, probe: i32): bool {
  const start = probes.starts[probe];
  const count = probes.starts[probe + 1] - start;
  blendPoses(graph, probes.knots.outFrom(start), probes.shares.from(start), count);
  return count > 0;
}

export function carryProbes(probes: Probes, graph: Graph): void {
  for (let probe = 0; probe < probes.count; probe++) {
    const site = probes.site(probe);
    const place = probes.places.outFrom(3 * probe);
    const normal = probes.normals.outFrom(3 * probe);
    if (!blendAtProbe(probes, graph, probe)) continue;
    if (!probes.areOfTarget) {
      applyPose(place.at(0), BLEND, site.at(0));
      rotate(normal.at(0), BLEND.at(0), site.at(PatchSlot.normal));
      continue;
    }
    undoBlend(place, site.at(0));
    const own = site.from(PatchSlot.normal);
    for (let axis = 0; axis < 3; axis++)
      normal[axis] = BLEND[axis] * own[0] + BLEND[3 + axis] * own[1] + BLEND[6 + axis] * own[2];
  }
}

/** The gap is that of the source's point, now at `point`, along a unit direction. */
export function setRow(row: OutReals, point: usize, direction: usize, gap: f64, weight: f64): void {
  cross(row.at(0), point, direction);
  copyVector(row.at(ProbeSlot.direction), direction);
  row[ProbeSlot.gap] = gap;
  row[ProbeSlot.weight] = weight;
}
