// What a search is given and what it finds.
import { RadiusKind, type Structs } from "#kernel-layouts";
import type { Findings } from "../../base/findings.ts";
import { kernels } from "../../kernels/scratch.ts";
import type { SearchOptions } from "../job/job.ts";
import type { Surface } from "./surface.ts";

/** What the source's elements give. At least one gives something. */
export interface Givers {
  /** In-plane points; 0 for nothing. */
  readonly counts: Uint8Array;
  /** Of all elements. Points that share a centre count once. */
  readonly pointCount: number;
  /** For fields at in-plane points: only elements of one kind may be blended. */
  readonly kinds?: Int32Array;
}

/** Hears which share of a search is done. It may throw, to cancel it. */
export type SearchProgress = (share: number) => void;

/** What all searches of a job share. */
export interface SearchContext {
  readonly options: SearchOptions;
  readonly findings: Findings;
  readonly advance?: SearchProgress;
}

export interface Search extends SearchContext {
  readonly source: Surface;
  readonly target: Surface;
  readonly givers: Givers;
  /** As in `Partners`. */
  readonly start: Int32Array;
}

/** By target in-plane point. */
export interface Partners {
  readonly source: Surface;
  /** Where each target element's points start, and where the last one's end. */
  readonly start: Int32Array;
  /** The source element, and the nearest of its in-plane points. */
  readonly donor: Int32Array;
  readonly donorPoint: Uint8Array;
  /** Infinite, with any donor, if no acceptable partner is near. */
  readonly distance: Float64Array;
  /** With Projection: u and v of the place on that element. */
  readonly uv?: Float64Array;
}

function radiusOf({ radius }: SearchOptions, scale: number): Structs["SearchRadius"] {
  if (scale === Infinity) return { kind: RadiusKind.none, size: scale };
  if (typeof radius === "number") return { kind: RadiusKind.fixed, size: scale * radius };
  return { kind: radius === "SrcEleLen" ? RadiusKind.sourceEdge : RadiusKind.targetEdge, size: scale };
}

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

/** No farther partner is ever used. If one point of an element is within the radius, the others need partners too. */
export function farthestUseful({ source, target, options: { radius, scale } }: Search): number {
  if (scale === Infinity) return scale;
  const targetEdge = kernels().measureLongestEdge(target.mesh);
  if (radius === "SrcEleLen") return scale * kernels().measureLongestEdge(source.mesh) + 2 * targetEdge;
  return scale * (radius === "TarEleLen" ? targetEdge : radius) + 2 * targetEdge;
}
