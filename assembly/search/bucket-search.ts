// Exact nearest point in the tree of bucket-tree.ts; ties go to the lowest index.
//
// A query starts at the bucket that answered the one before and climbs only until the ball around it lies inside
// the node's region. Distances to boxes and to points use the same operations in the same order, and rounding is
// monotonic, so a box is never judged farther than a point inside it.
import {
  bucketStart,
  CHILDREN,
  GROUP_SIZE,
  groupsOf,
  HIGHS,
  INDICES,
  LOWS,
  PARENT,
  PLACE_IN_PARENT,
  REGION,
  ROOT,
  XS,
  YS,
  ZS,
} from "./bucket-tree";

// A level of the tree halves a box at least once in three, doubles span 1500 halvings here, a level leaves 3 boxes.
const STACK = memory.data(1500 * 3 * 3 * 16, 16);
const BOX_DISTANCES = memory.data(32, 16);

function squaredLength(x: v128, y: v128, z: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(z, z));
}

function gap(box: usize, query: v128): v128 {
  return f64x2.sub(f64x2.pmin(f64x2.pmax(v128.load(box, LOWS), query), v128.load(box, HIGHS)), query);
}

function toTwoBoxes(boxes: usize, x: v128, y: v128, z: v128): v128 {
  return inline.always(squaredLength(gap(boxes, x), gap(boxes + 32, y), gap(boxes + 64, z)));
}

function toTwoPoints(xs: usize, ys: usize, zs: usize, x: v128, y: v128, z: v128): v128 {
  return inline.always(
    squaredLength(f64x2.sub(v128.load(xs), x), f64x2.sub(v128.load(ys), y), f64x2.sub(v128.load(zs), z)),
  );
}

function leastOfLanes(values: v128): v128 {
  return f64x2.pmin(values, v128.shuffle<f64>(values, values, 1, 0));
}

/** Four bits from two f64x2 comparisons. */
function fourBits(first: v128, second: v128): i32 {
  return i32x4.bitmask(v128.shuffle<i32>(first, second, 0, 2, 4, 6));
}

function ballIsInside(node: usize, query: usize, squaredRadius: f64): bool {
  const xy = v128.load(query);
  const yz = v128.load(query, 8);
  const toXy = f64x2.pmin(f64x2.sub(xy, v128.load(node, REGION)), f64x2.sub(v128.load(node, REGION + 24), xy));
  const toYz = f64x2.pmin(f64x2.sub(yz, v128.load(node, REGION + 8)), f64x2.sub(v128.load(node, REGION + 32), yz));
  const margin = f64x2.extract_lane(inline.always(leastOfLanes(f64x2.pmin(toXy, toYz))), 0);
  return margin * abs(margin) > squaredRadius;
}

/** For each query, stores the index of the nearest point (u32) and the distance to it (f64). */
export function findNearest(tree: usize, queries: usize, count: i32, indices: usize, distances: usize): void {
  const xs = load<usize>(tree, XS);
  const ys = load<usize>(tree, YS);
  const zs = load<usize>(tree, ZS);
  const pointIndices = load<usize>(tree, INDICES);
  let home = load<usize>(tree, ROOT);
  // The bucket in `home` that gave the last answer, or 0.
  let homeBucket: u32 = 0;
  for (let i: usize = 0; i < <usize>count; i++) {
    const query = queries + i * 24;
    const x = v128.load64_splat(query);
    const y = v128.load64_splat(query, 8);
    const z = v128.load64_splat(query, 16);
    let best = f64x2.splat(f64.MAX_VALUE);
    let bestIndex = u32.MAX_VALUE;
    // Starting in a region that holds the query keeps far-apart queries from searching the wrong corner first.
    while (load<usize>(home, PARENT) !== 0 && !inline.always(ballIsInside(home, query, 0))) {
      home = load<usize>(home, PARENT);
      homeBucket = 0;
    }
    let summit = home;
    let next = <u32>home;
    let owner = home;
    let open = 15;
    let top = STACK;
    // The last answer's bucket is scanned before its siblings are looked at, and then mostly rules them out.
    let isFirstBucket = homeBucket !== 0;
    if (isFirstBucket) {
      next = homeBucket;
      open ^= i32x4.bitmask(i32x4.eq(v128.load(home, CHILDREN), i32x4.splat(homeBucket)));
    }
    while (true) {
      if ((next & 1) === 0) {
        const node = <usize>next;
        const front = inline.always(toTwoBoxes(node, x, y, z));
        const back = inline.always(toTwoBoxes(node + 16, x, y, z));
        let near = inline.always(fourBits(f64x2.le(front, best), f64x2.le(back, best))) & open;
        open = 15;
        if (near !== 0) {
          const least = inline.always(leastOfLanes(f64x2.pmin(front, back)));
          const nearest = inline.always(fourBits(f64x2.eq(front, least), f64x2.eq(back, least))) & near;
          const first = ctz(nearest | (near << 4)) & 3;
          v128.store(BOX_DISTANCES, front);
          v128.store(BOX_DISTANCES, back, 16);
          for (near &= ~(1 << first); near !== 0; near &= near - 1) {
            store<f64>(top, load<f64>(BOX_DISTANCES + <usize>ctz(near) * 8));
            store<u32>(top, load<u32>(node + <usize>ctz(near) * 4, CHILDREN), 8);
            store<usize>(top, node, 12);
            top += 16;
          }
          owner = node;
          next = load<u32>(node + <usize>first * 4, CHILDREN);
          continue;
        }
      } else {
        let at = bucketStart(next) * 8;
        const end = at + groupsOf(next) * GROUP_SIZE * 8;
        do {
          const a = inline.always(toTwoPoints(xs + at, ys + at, zs + at, x, y, z));
          const b = inline.always(toTwoPoints(xs + at + 16, ys + at + 16, zs + at + 16, x, y, z));
          const c = inline.always(toTwoPoints(xs + at + 32, ys + at + 32, zs + at + 32, x, y, z));
          const d = inline.always(toTwoPoints(xs + at + 48, ys + at + 48, zs + at + 48, x, y, z));
          const least = inline.always(leastOfLanes(f64x2.pmin(f64x2.pmin(a, b), f64x2.pmin(c, d))));
          if (f64x2.extract_lane(least, 0) <= f64x2.extract_lane(best, 0)) {
            if (f64x2.extract_lane(least, 0) < f64x2.extract_lane(best, 0)) bestIndex = u32.MAX_VALUE;
            best = least;
            home = owner;
            homeBucket = next;
            let winners =
              inline.always(fourBits(f64x2.eq(a, least), f64x2.eq(b, least))) |
              (inline.always(fourBits(f64x2.eq(c, least), f64x2.eq(d, least))) << 4);
            for (; winners !== 0; winners &= winners - 1) {
              bestIndex = min(bestIndex, load<u32>(pointIndices + (at >> 1) + <usize>ctz(winners) * 4));
            }
          }
          at += GROUP_SIZE * 8;
        } while (at < end);
        if (isFirstBucket) {
          isFirstBucket = false;
          next = <u32>summit;
          continue;
        }
      }
      const radius = f64x2.extract_lane(best, 0);
      while (top > STACK && load<f64>(top - 16) > radius) top -= 16;
      if (top > STACK) {
        top -= 16;
        next = load<u32>(top, 8);
        owner = load<usize>(top, 12);
      } else if (inline.always(ballIsInside(summit, query, radius)) || load<usize>(summit, PARENT) === 0) break;
      else {
        open = 15 & ~(1 << load<i32>(summit, PLACE_IN_PARENT));
        summit = load<usize>(summit, PARENT);
        next = <u32>summit;
      }
    }
    store<u32>(indices + i * 4, bestIndex);
    store<f64>(distances + i * 8, sqrt(f64x2.extract_lane(best, 0)));
  }
}
