// What a search is given and what it finds.
import type { Findings } from "../../base/findings.ts";
import type { GroupLimits } from "../../kernels/face-index.ts";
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
  /** With `kinds`, at the corners of elements that have their own: nothing is blended over a step. */
  readonly thickness?: Float64Array;
  /** Whether a single value holds for its whole element, so that the distance is that to the element. */
  readonly fillsElements?: boolean;
}

/** For one source mesh, by target part: the source parts that it may draw on. One without an entry may draw on any. */
export type PartPairs = ReadonlyMap<number, readonly number[]>;

/** The source parts that each target point may draw on. Parts are groups of faces, and the queries are all points. */
export interface PartLimits extends GroupLimits {
  /** By source element. */
  readonly partOf: Int32Array;
}

/** Hears which share of a search is done. It may throw, to cancel it. */
export type SearchProgress = (share: number) => void;

/** What all searches of a job share. */
export interface SearchContext {
  readonly options: SearchOptions;
  readonly findings: Findings;
  readonly advance?: SearchProgress;
  readonly partPairs?: PartPairs;
}

export interface Search extends SearchContext {
  readonly source: Surface;
  readonly target: Surface;
  readonly givers: Givers;
  /** As in `Partners`. */
  readonly start: Int32Array;
  readonly limits?: PartLimits;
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

/** Average pairs as Projection does, for its nodal fields and its points without a sample. */
export const projects = ({ algorithm }: SearchOptions): boolean => algorithm !== "ClosestPoint";

/** A little less, so that an angle of exactly MaxNormalAngle passes despite rounding. */
export function leastCosineOf({ maxNormalAngle }: SearchOptions): number {
  return maxNormalAngle ? Math.cos((maxNormalAngle.value * Math.PI) / 180) - 1e-12 : -1;
}
