// The search on a solid source: for each target point, the solid that holds it or lies nearest.
import { allocate } from "../../kernels/memory.ts";
import { kernels, type Scratch, withScratch } from "../../kernels/scratch.ts";
import type { Pairing } from "../pairing/pairing.ts";
import { type Lead, limitParts } from "../pairing/part-limits.ts";
import type { Partners, Search } from "../pairing/partners.ts";
import { addReachedByOthers, farthestUseful, findReached } from "../pairing/radius.ts";
import type { Surface } from "../pairing/surface.ts";
import { type Hosts, SolidLocator } from "./locator.ts";
import { nodeListsAt } from "./node-weights.ts";

/** So many points are located between two words of progress. */
const POINTS_PER_PIECE = 1 << 21;

/** Its donors are the hosts. */
export interface HostPairing extends Pairing {
  readonly hosts: Hosts;
}

/** x y z of the points of all elements, in `scratch`. */
export function placeAllPoints(scratch: Scratch, { mesh }: Surface, start: Int32Array): Float64Array {
  const xyz = scratch.array(Float64Array, 3 * start[start.length - 1]);
  scratch.wasm.placeTargetPoints(mesh, start, 0, start.length - 1, xyz);
  return xyz;
}

function locateAll(locator: SolidLocator, search: Search, xyz: Float64Array, farthest: number, hosts: Hosts): void {
  const { length } = hosts.cell;
  for (let first = 0; first < length; first += POINTS_PER_PIECE) {
    const end = Math.min(length, first + POINTS_PER_PIECE);
    const limits = search.limits && { ...search.limits, listOf: search.limits.listOf.subarray(first, end) };
    const [cell, distance] = [hosts.cell.subarray(first, end), hosts.distance.subarray(first, end)];
    const natural = hosts.natural.subarray(3 * first, 3 * end);
    locator.locate({ xyz: xyz.subarray(3 * first, 3 * end), farthest, limits }, { cell, distance, natural });
    if (end < length) search.advance?.(end / length);
  }
}

/** A larger solid than the host may reach a point from its own outer face. */
function addReachedFromSkin(search: Search, locator: SolidLocator, partners: Partners, reached: Uint8Array): void {
  const { surface, counts, owner, parts } = locator.skin(search.limits);
  const onSkin: Search = {
    ...search,
    source: surface,
    givers: { counts, pointCount: counts.length },
    options: { ...search.options, algorithm: "Projection" },
    limits: search.limits && { ...search.limits, ...parts },
  };
  addReachedByOthers(onSkin, partners, reached, { owner });
}

function searchHosts(scratch: Scratch, search: Search, partners: Partners, hosts: Hosts, reached: Uint8Array): void {
  const { source, target, givers, options, start, limits } = search;
  const xyz = placeAllPoints(scratch, target, start);
  const locator = new SolidLocator(scratch, source, givers.counts);
  locateAll(locator, search, xyz, farthestUseful(search), hosts);
  // With no host at all the job will fail, and its message says how far apart the two are.
  if (scratch.wasm.fillMissingHosts(givers.counts, hosts.cell) === 0 && !limits) {
    locateAll(locator, search, xyz, Infinity, hosts);
    scratch.wasm.fillMissingHosts(givers.counts, hosts.cell);
  }
  findReached(search, partners, options.scale, reached);
  if (reached.includes(0)) addReachedFromSkin(search, locator, partners, reached);
}

/** If the source is the target, each element is its own host. */
export function findHosts(wanted: Omit<Search, "start">, targetCounts: Uint8Array, lead?: Lead): HostPairing {
  const { source, target, givers, options, partPairs } = wanted;
  const start = allocate(Int32Array, targetCounts.length + 1);
  kernels().sumUpCounts(targetCounts, start);
  const total = start[targetCounts.length];
  const [distance, natural] = [total, 3 * total].map((length) => allocate(Float64Array, length));
  const hosts = { cell: allocate(Int32Array, total), distance, natural };
  const partners = { source, start, donor: hosts.cell, donorPoint: allocate(Uint8Array, total), distance };
  const reached = allocate(Uint8Array, targetCounts.length);
  withScratch((scratch) => {
    const search = { ...wanted, start };
    if (source !== target)
      searchHosts(scratch, { ...search, limits: limitParts(scratch, search, lead) }, partners, hosts, reached);
    else {
      scratch.wasm.pairWithItself(partners, givers.counts, reached);
      scratch.wasm.placeInHosts(source.mesh, { xyz: placeAllPoints(scratch, target, start), hosts });
    }
  });
  return { ...partners, reached, options, partPairs, hosts, listNodes: () => nodeListsAt(source.mesh, hosts) };
}
