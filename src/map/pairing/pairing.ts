// The search: for each target in-plane point, the place on the source that it takes its data from.
import { areEqual } from "../../base/column.ts";
import type { Findings } from "../../base/findings.ts";
import { FaceIndex, type Stencils } from "../../kernels/face-index.ts";
import { orderById } from "../../kernels/id-index.ts";
import { allocate } from "../../kernels/memory.ts";
import { findNearest, type Nearest } from "../../kernels/nearest.ts";
import { placePlanePoints } from "../../model/geometry.ts";
import { isTriangle, type Mesh } from "../../model/mesh.ts";
import type { SearchOptions } from "../job/job.ts";
import { type Guarded, guardNormals, leastCosineOf } from "./normal-guard.ts";
import { farthestUseful, type Partners, pointNear, reachedElements, type Search } from "./partners.ts";
import { facesOf, type Surface } from "./surface.ts";

export type { Surface };

export interface Pairing extends Partners {
  readonly source: Surface;
  /** Where each target element's points start in the arrays by point, and where the last one's end. */
  readonly start: Int32Array;
  /** For each target element: 1 if at least one of its points has a partner within the radius. */
  readonly reached: Uint8Array;
  /** With Projection, for fields at in-plane points. */
  readonly stencils?: Stencils;
  /** With MaxNormalAngle. */
  readonly guarded?: Guarded;
}

/** What the source's elements give. At least one gives something. */
export interface Givers {
  /** In-plane points; 0 for nothing. */
  readonly counts: Uint8Array;
  /** For fields at in-plane points: only elements of one kind may be blended. */
  readonly kinds?: Int32Array;
}

/** As `findNearest`, perhaps on several threads. */
export type FindNearest = (points: Float64Array, queries: Float64Array) => Promise<Nearest>;

/** u and v of the four Gauss points. */
const GAUSS_PLACES = [-1, -1, 1, -1, 1, 1, -1, 1].map((side) => 0.5 + side / Math.sqrt(12));

function startsOf(counts: Uint8Array): Int32Array {
  const start = allocate(Int32Array, counts.length + 1);
  for (let element = 0; element < counts.length; element++) start[element + 1] = start[element] + counts[element];
  return start;
}

/** Points go in by rising element id, so that of equally near ones the lowest id wins. */
function placeSourcePoints(
  mesh: Mesh,
  counts: Uint8Array,
): { xyz: Float64Array; element: Int32Array; point: Uint8Array } {
  let total = 0;
  for (let element = 0; element < counts.length; element++) total += counts[element];
  const placed = {
    xyz: allocate(Float64Array, 3 * total),
    element: allocate(Int32Array, total),
    point: new Uint8Array(total),
  };
  const order = orderById(mesh.elementIds);
  for (let rank = 0, at = 0; rank < order.length; rank++) {
    const element = order[rank];
    if (counts[element] > 0) placePlanePoints(mesh, element, counts[element], placed.xyz, 3 * at);
    for (let point = 0; point < counts[element]; point++, at++) {
      placed.element[at] = element;
      placed.point[at] = point;
    }
  }
  return placed;
}

async function closestPoints({ source, sourceCounts, queries }: Search, find: FindNearest): Promise<Partners> {
  const points = placeSourcePoints(source.mesh, sourceCounts);
  const { index: donor, distance } = await find(points.xyz, queries);
  const donorPoint = allocate(Uint8Array, donor.length);
  for (let at = 0; at < donor.length; at++) {
    donorPoint[at] = points.point[donor[at]];
    donor[at] = points.element[donor[at]];
  }
  return { donor, donorPoint, distance };
}

/** Far from a surface, many faces are almost equally near. So the search stops where no partner would be used. */
async function projections(search: Search, index: FaceIndex, find: FindNearest): Promise<Partners> {
  const { sourceCounts, queries } = search;
  const { face: donor, distance, uv } = index.find(queries, "surface", farthestUseful(search));
  // The job will fail, and its message says how far apart the two are.
  if (donor.every((face) => face < 0)) return { ...(await closestPoints(search, find)), uv };
  const anyGiver = sourceCounts.findIndex((count) => count > 0);
  const donorPoint = new Uint8Array(donor.length);
  for (let at = 0; at < donor.length; at++) {
    if (donor[at] < 0) donor[at] = anyGiver;
    donorPoint[at] = pointNear(sourceCounts[donor[at]], uv, at);
  }
  return { donor, donorPoint, distance, uv };
}

function placesOfOwnPoints(mesh: Mesh, start: Int32Array): Float64Array {
  const uv = new Float64Array(2 * start[start.length - 1]).fill(0.5);
  for (let element = 0; element < start.length - 1; element++) {
    if (start[element + 1] - start[element] === 4) uv.set(GAUSS_PLACES, 2 * start[element]);
    else if (isTriangle(mesh, element))
      for (let at = start[element]; at < start[element + 1]; at++) uv[2 * at + 1] = 1 / 3;
  }
  return uv;
}

/** Pairs once for each distinct pair of point layouts: usually one search serves every field. */
export class Pairer {
  readonly #done: { givers: Givers; targetCounts: Uint8Array; pairing: Pairing }[] = [];

  /** If the source is the target, each element is its own partner and nothing is searched. */
  constructor(
    private readonly source: Surface,
    private readonly target: Surface,
    private readonly options: SearchOptions,
    private readonly findings: Findings,
    private readonly find: FindNearest,
  ) {}

  async pair(givers: Givers, targetCounts: Uint8Array): Promise<Pairing> {
    const { counts, kinds } = givers;
    const known = this.#done.find(
      (done) =>
        areEqual(done.givers.counts, counts) &&
        areEqual(done.targetCounts, targetCounts) &&
        (!kinds || (done.givers.kinds !== undefined && areEqual(done.givers.kinds, kinds))),
    );
    if (known) return known.pairing;
    const pairing =
      this.source === this.target
        ? this.#pairWithItself(counts, targetCounts)
        : await this.#search(givers, targetCounts);
    this.#done.push({ givers, targetCounts: targetCounts.slice(), pairing });
    return pairing;
  }

  #pairWithItself(sourceCounts: Uint8Array, targetCounts: Uint8Array): Pairing {
    const { source } = this;
    const start = startsOf(targetCounts);
    const total = start[targetCounts.length];
    const [donor, donorPoint] = [new Int32Array(total), new Uint8Array(total)];
    for (let element = 0; element < targetCounts.length; element++) {
      for (let point = 0; point < targetCounts[element]; point++) {
        donor[start[element] + point] = element;
        donorPoint[start[element] + point] = sourceCounts[element] === targetCounts[element] ? point : 0;
      }
    }
    return {
      source,
      start,
      donor,
      donorPoint,
      distance: new Float64Array(total),
      uv: this.options.algorithm === "Projection" ? placesOfOwnPoints(source.mesh, start) : undefined,
      reached: sourceCounts.map((count) => Math.min(count, 1)),
    };
  }

  async #search({ counts, kinds }: Givers, targetCounts: Uint8Array): Promise<Pairing> {
    const { source, target, options } = this;
    const start = startsOf(targetCounts);
    const queries = allocate(Float64Array, 3 * start[targetCounts.length]);
    for (let element = 0; element < targetCounts.length; element++) {
      placePlanePoints(target.mesh, element, targetCounts[element], queries, 3 * start[element]);
    }
    const search = { source, target, options, start, queries, sourceCounts: counts };
    let index: FaceIndex | undefined;
    const faces = (): FaceIndex => (index ??= new FaceIndex(facesOf(source, counts, kinds), leastCosineOf(options)));
    try {
      const partners = await (options.algorithm === "Projection"
        ? projections(search, faces(), this.find)
        : closestPoints(search, this.find));
      const guarded = options.maxNormalAngle && guardNormals(search, partners, faces, this.findings);
      const { donor, uv } = partners;
      const stencils = kinds && uv && faces().stencilsAt({ face: donor, uv });
      return {
        source,
        start,
        ...partners,
        reached: reachedElements(search, partners, options.scale),
        stencils,
        guarded,
      };
    } finally {
      index?.close();
    }
  }
}

/** For each target node, the nearest of `nodes` (source positions by rising id; all, if not given). */
export function nearestNodes(source: Mesh, target: Mesh, nodes = orderById(source.nodeIds)): Int32Array {
  const xyz = new Float64Array(3 * nodes.length);
  for (let at = 0; at < xyz.length; at++) xyz[at] = source.xyz[3 * nodes[Math.floor(at / 3)] + (at % 3)];
  return findNearest(xyz, target.xyz).index.map((rank) => nodes[rank]);
}
