// The search radius: which target elements the source reaches.
import { RadiusKind, type Structs } from "#kernel-layouts";
import { FaceIndex } from "../../kernels/face-index.ts";
import { kernels, withScratch } from "../../kernels/scratch.ts";
import type { SearchOptions } from "../job/job.ts";
import { leastCosineOf, type Partners, type Search } from "./partners.ts";
import { searchAgain } from "./second-search.ts";
import { facesOf } from "./surface.ts";

const EDGES = { SrcEleLen: RadiusKind.sourceEdge, TarEleLen: RadiusKind.targetEdge };

export function radiusOf({ radius }: SearchOptions, scale: number): Structs["SearchRadius"] {
  if (scale === Infinity) return { kind: RadiusKind.none, size: scale };
  if (typeof radius === "number") return { kind: RadiusKind.fixed, size: scale * radius };
  return { kind: radius === undefined ? RadiusKind.longerEdge : EDGES[radius], size: scale };
}

const dependsOnSource = ({ kind }: Structs["SearchRadius"]): boolean =>
  kind === RadiusKind.sourceEdge || kind === RadiusKind.longerEdge;

/** Stores 1 for each target element of which a point has its partner within `scale` times the radius. */
export function findReached(
  { target, options }: Search,
  partners: Partners,
  scale: number,
  reached: Uint8Array,
): Uint8Array {
  kernels().findReached(partners, target, radiusOf(options, scale), reached);
  return reached;
}

/**
 * Adds the elements that a larger source element reaches, though their partners do not. These stay their partners,
 * being the nearer. `reversed` is that of MaxNormalAngle. For solids, the search is on their outer faces, with an
 * `owner` each.
 */
export function addReachedByOthers(
  search: Search,
  pairs: Partners,
  reached: Uint8Array,
  { reversed, owner }: { reversed?: Uint8Array; owner?: Int32Array },
): void {
  const { source, givers, options, start } = search;
  if (!dependsOnSource(radiusOf(options, options.scale)) || !reached.includes(0)) return;
  withScratch((scratch) => {
    const { wasm } = scratch;
    const [reach, counts] = [
      scratch.array(Float64Array, givers.counts.length),
      scratch.array(Uint8Array, givers.counts.length),
    ];
    counts.set(givers.counts);
    const farthest = wasm.measureReach(pairs.source.mesh, options.scale, wasm.measureLeastGap(pairs, reached), {
      owner,
      reach,
      counts,
    });
    if (farthest === 0) return;
    const first = scratch.pin("FinishedSearch", { pairs, reached });
    const found = scratch.array(Uint8Array, reached.length).fill(0);
    searchAgain(search, {
      index: new FaceIndex(scratch, { ...facesOf(scratch, source, counts), reach }, leastCosineOf(options)),
      farthest: () => 0,
      list: (queries) => wasm.listOutOfReach(first, reversed, farthest, queries),
      take: (points, feet, element) => wasm.markFound(start, points, feet, element, found),
    });
    wasm.joinFlags(reached, found);
  });
}

/** No farther partner is ever used. If one point of an element is within the radius, the others need partners too. */
export function farthestUseful({ source, target, options }: Pick<Search, "source" | "target" | "options">): number {
  const radius = radiusOf(options, options.scale);
  const { kind, size } = radius;
  if (kind === RadiusKind.none) return size;
  const targetEdge = kernels().measureLongestEdge(target.mesh);
  if (kind === RadiusKind.fixed) return size + 2 * targetEdge;
  const sourceEdge = dependsOnSource(radius) ? kernels().measureLongestEdge(source.mesh) : 0;
  return size * Math.max(sourceEdge, kind === RadiusKind.sourceEdge ? 0 : targetEdge) + 2 * targetEdge;
}
