// Finds the nearest place on the source for the target's in-plane points, or for its nodes.
import type { FaceIndex } from "../../kernels/face-index.ts";
import { orderById } from "../../kernels/id-index.ts";
import { PointIndex } from "../../kernels/nearest.ts";
import { kernels, type Scratch, type Struct, withScratch } from "../../kernels/scratch.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { Partners, Search } from "./partners.ts";
import { farthestUseful } from "./radius.ts";
import { searchAgain } from "./second-search.ts";

/** Large enough for the index to sort scattered queries into a good order. */
const POINTS_PER_PIECE = 1 << 18;

/** Places the target's points piece by piece. `work` gets them, and where they start and end among all points. */
function forPieces(
  { target, start, advance }: Search,
  work: (xyz: Float64Array, from: number, to: number) => void,
): void {
  const count = start.length - 1;
  const step = Math.ceil((POINTS_PER_PIECE * count) / start[count]);
  withScratch((scratch) => {
    const mesh = scratch.pin("Mesh", target.mesh);
    for (let first = 0; first < count; first += step) {
      const end = Math.min(count, first + step);
      const xyz = scratch.array(Float64Array, 3 * (start[end] - start[first]));
      scratch.wasm.placeTargetPoints(mesh, start, first, end, xyz);
      work(xyz, start[first], start[end]);
      scratch.free(xyz.byteOffset);
      if (end < count) advance?.(end / count);
    }
  });
}

/** Indexes `count` points, which `place` stores, for as long as `work` takes. */
function withIndex(
  count: number,
  place: (scratch: Scratch, xyz: Float64Array) => void,
  work: (index: PointIndex) => void,
): void {
  const index = withScratch((scratch) => {
    const xyz = scratch.array(Float64Array, 3 * count);
    place(scratch, xyz);
    return new PointIndex(xyz);
  });
  try {
    work(index);
  } finally {
    index.close();
  }
}

export function findClosestPoints(search: Search, { donor, donorPoint, distance }: Partners): void {
  const { source, givers } = search;
  withScratch((scratch) => {
    const owners = scratch.array(Int32Array, givers.pointCount);
    // Points go in by rising element id, so that of equally near ones the lowest id wins.
    const place = (own: Scratch, xyz: Float64Array): void => {
      const order = orderById(source.mesh.elementIds, own.array(Int32Array, givers.counts.length));
      own.wasm.placeSourcePoints(source.mesh, givers.counts, order, xyz, owners);
      own.free(order.byteOffset);
    };
    withIndex(owners.length, place, (index) =>
      forPieces(search, (xyz, from, to) => {
        const found = index.find(xyz, { index: donor.subarray(from, to), distance: distance.subarray(from, to) });
        scratch.wasm.adoptNearest(found.index, owners, donorPoint.subarray(from, to));
      }),
    );
  });
}

/** Far from a surface, many faces are almost equally near. So the search stops where no partner would be used. */
export function findProjections(search: Search, index: FaceIndex, partners: Required<Partners>): void {
  const { donor, donorPoint, distance, uv } = partners;
  const farthest = farthestUseful(search);
  forPieces(search, (xyz, from, to) => {
    const feet = {
      face: donor.subarray(from, to),
      distance: distance.subarray(from, to),
      uv: uv.subarray(2 * from, 2 * to),
    };
    index.find({ xyz, places: "surface", farthest }, feet);
  });
  // With no partner at all the job will fail, and its message says how far apart the two are.
  if (kernels().adoptFeet(search.givers.counts, donor, uv, donorPoint) === 0) findClosestPoints(search, partners);
}

/** Gives the points that `list` names the nearest partners that pass their filters. */
export function redirect(
  search: Search,
  pairs: Partners,
  index: FaceIndex,
  list: (pairs: Struct<"PointPairs">, queries: Struct<"PointQueries">) => void,
): void {
  withScratch((scratch) => {
    const pinned = scratch.pin("PointPairs", pairs);
    searchAgain(search, {
      index,
      farthest: () => farthestUseful(search),
      list: (queries) => list(pinned, queries),
      take: (points, feet) => scratch.wasm.redirectPoints(pinned, search.givers.counts, points, feet),
    });
  });
}

/** Stores, for each target node, the nearest of some source `nodes`, which are listed by rising id. */
export function findNearestNodes(source: Mesh, nodes: Int32Array, target: Mesh, nearest: Int32Array): void {
  withIndex(
    nodes.length,
    ({ wasm }, xyz) => wasm.gatherNodes(source.xyz, nodes, xyz),
    (index) =>
      withScratch((scratch) =>
        index.find(target.xyz, { index: nearest, distance: scratch.array(Float64Array, nearest.length) }),
      ),
  );
  kernels().adoptNearest(nearest, nodes, undefined);
}
