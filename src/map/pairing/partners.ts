// What a search is given and what it finds.
import { allocate } from "../../kernels/memory.ts";
import { longestEdge } from "../../model/geometry.ts";
import type { SearchOptions } from "../job/job.ts";
import type { Surface } from "./surface.ts";

export interface Search {
  readonly source: Surface;
  readonly target: Surface;
  readonly options: SearchOptions;
  /** In-plane points of each source element; 0 for one that gives nothing. */
  readonly sourceCounts: Uint8Array;
  /** Where each target element's points start, and where the last one's end. */
  readonly start: Int32Array;
  readonly queries: Float64Array;
}

/** By target in-plane point. */
export interface Partners {
  /** The source element, and the nearest of its in-plane points. */
  readonly donor: Int32Array;
  readonly donorPoint: Uint8Array;
  /** Infinite, with any donor, if no acceptable partner is near. */
  readonly distance: Float64Array;
  /** With Projection: u and v of the place on that element. */
  readonly uv?: Float64Array;
}

/** Which of an element's `count` in-plane points stands for the place `uv[2 * at]`, `uv[2 * at + 1]`. */
export function pointNear(count: number, uv: Float64Array, at: number): number {
  if (count !== 4) return 0;
  const isRight = uv[2 * at] > 0.5;
  return uv[2 * at + 1] > 0.5 ? (isRight ? 2 : 3) : isRight ? 1 : 0;
}

function isWithinEdge({ mesh, shapes }: Surface, element: number, distance: number, scale: number): boolean {
  // The longest edge is no shorter than the root of the area, which mostly settles it.
  return distance < 0.99 * scale * Math.sqrt(shapes.areas[element]) || distance <= scale * longestEdge(mesh, element);
}

/** 1 for each target element of which a point has its partner within `scale` times the radius. */
export function reachedElements(search: Search, { donor, distance }: Partners, scale: number): Uint8Array {
  const { source, target, start } = search;
  const { radius } = search.options;
  const reached = allocate(Uint8Array, start.length - 1);
  for (let element = 0; element < reached.length; element++) {
    for (let at = start[element]; at < start[element + 1] && !reached[element]; at++) {
      if (scale === Infinity) reached[element] = Number(distance[at] < scale);
      else if (radius === "SrcEleLen") reached[element] = Number(isWithinEdge(source, donor[at], distance[at], scale));
      else if (radius === "TarEleLen") reached[element] = Number(isWithinEdge(target, element, distance[at], scale));
      else reached[element] = Number(distance[at] <= scale * radius);
    }
  }
  return reached;
}

function longestOfAll({ mesh }: Surface): number {
  let longest = 0;
  for (let element = 0; element < mesh.elementIds.length; element++)
    longest = Math.max(longest, longestEdge(mesh, element));
  return longest;
}

/** No farther partner is ever used. If one point of an element is within the radius, the others need partners too. */
export function farthestUseful({ source, target, options: { radius, scale } }: Search): number {
  if (scale === Infinity) return scale;
  const largest = typeof radius === "number" ? radius : longestOfAll(radius === "SrcEleLen" ? source : target);
  return scale * largest + 2 * longestOfAll(target);
}
