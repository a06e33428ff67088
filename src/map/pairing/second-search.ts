// A further search for some of the target's points: those whose nearest partner will not do.
import { type FaceIndex, type Feet, Filter, feetIn } from "../../kernels/face-index.ts";
import { type Struct, withScratch } from "../../kernels/scratch.ts";
import { projects, type Search } from "./partners.ts";

const POINTS_PER_PIECE = 4096;

export interface SecondSearch {
  readonly index: FaceIndex;
  readonly farthest: () => number;
  /** Calls a kernel that lists the points of as many elements as fit. */
  readonly list: (queries: Struct<"PointQueries">) => void;
  /** Gets the points of one piece, what they found, and the element at which the piece starts. */
  readonly take: (points: Int32Array, feet: Feet, firstElement: number) => void;
}

/** Each point keeps to the parts that it may draw on. */
export function searchAgain({ target, start, options, limits }: Search, second: SecondSearch): void {
  withScratch((scratch) => {
    const [points, listOf] = [0, 1].map(() => scratch.array(Int32Array, POINTS_PER_PIECE));
    const [xyz, filters] = [3, Filter.count].map((width) => scratch.array(Float64Array, width * points.length));
    const arrays = { points, xyz, filters, listOf, listOfPoint: limits?.listOf };
    const queries = scratch.pin("PointQueries", { target, start, ...arrays, count: 0, next: 0 });
    const space = feetIn(scratch, points.length);
    const places = projects(options) ? "surface" : "points";
    let farthest: number | undefined;
    while (queries.next < start.length - 1) {
      const firstElement = queries.next;
      queries.count = 0;
      second.list(queries);
      const { count } = queries;
      if (count === 0) continue;
      farthest ??= second.farthest();
      const feet = { ...space, face: space.face.subarray(0, count) };
      const own = limits && { ...limits, listOf: listOf.subarray(0, count) };
      second.index.find({ xyz, places, farthest, filters, limits: own }, feet);
      second.take(points, feet, firstElement);
    }
  });
}
