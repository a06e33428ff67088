import * as assert from "uvu/assert";
import { IdIndex, orderById } from "../../src/kernels/id-index.ts";
import { allocate, copyOf, unshared } from "../../src/kernels/memory.ts";
import { findNearest, PointIndex } from "../../src/kernels/nearest.ts";
import { withScratch } from "../../src/kernels/scratch.ts";
import { range, seeded } from "../support/numbers.js";
import { suite } from "../support/suite.js";

const test = suite("search");

const CLOUDS = {
  cube: (random) => [random(), random(), random()],
  flat: (random) => [100 * random(), 7, random()],
  line: (random) => [3, 3, random()],
  curved: (random) => ((angle) => [Math.sin(angle), 5 * random(), Math.cos(angle)])(3 * random()),
  "lattice with ties and duplicates": (random) => range(3).map(() => Math.floor(12 * random()) / 2),
  graded: (random) => range(3).map(() => 10 ** (-12 * random())),
  "one place": () => [1, 2, 3],
  "stray points": (random) => range(3).map(() => (random() < 0.003 ? 1e12 : 1) * random()),
  "rare strays": (random) => range(3).map(() => (random() < 0.0002 ? 1e6 : 1) * (random() - 0.5)),
  "far from the origin": (random) => range(3).map(() => 1e9 + 1e-5 * random()),
  "all magnitudes": (random) => range(3).map(() => (random() - 0.5) * 10 ** (400 * random() - 300)),
};

function bruteForce(points, queries, query) {
  let best = [0, Infinity];
  for (let point = 0; 3 * point < points.length; point++) {
    const [x, y, z] = [
      points[3 * point] - queries[3 * query],
      points[3 * point + 1] - queries[3 * query + 1],
      points[3 * point + 2] - queries[3 * query + 2],
    ];
    if (x * x + y * y + z * z < best[1]) best = [point, x * x + y * y + z * z];
  }
  return [best[0], Math.sqrt(best[1])];
}

for (const [name, place] of Object.entries(CLOUDS)) {
  test(`equals brute force: ${name}`, () => {
    for (const [seed, count] of [1, 2, 16, 17, 70, 300, 1100, 5000].entries()) {
      const random = seeded(seed);
      const points = Float64Array.from(range(count).flatMap(() => place(random)));
      const nearby = range(150).flatMap(() => place(random));
      const between = range(60).flatMap(() => place(random).map((value) => value + 0.25));
      const far = range(40).flatMap(() => range(3).map(() => (random() - 0.5) * 10 ** (9 * random())));
      const queries = Float64Array.from([...nearby, ...between, ...far, ...points.subarray(0, 90)]);
      const { index, distance } = findNearest(points, queries);
      for (let query = 0; query < index.length; query++) {
        assert.equal(
          [index[query], distance[query]],
          bruteForce(points, queries, query),
          `seed ${seed}, query ${query}`,
        );
      }
    }
  });
}

test("many queries in no order each get their own answer", () => {
  const random = seeded(9);
  const points = Float64Array.from({ length: 3 * 150_000 }, random);
  const { index, distance } = findNearest(points, points);
  assert.ok(index.every((found, query) => found === query && distance[query] === 0));
});

test("scattered queries, which are sorted first, equal brute force", () => {
  const random = seeded(2);
  for (const place of Object.values(CLOUDS)) {
    const [points, queries] = [200, 4501].map((count) => Float64Array.from(range(count).flatMap(() => place(random))));
    const { index, distance } = findNearest(points, queries);
    for (let query = 0; query < index.length; query += 9)
      assert.equal([index[query], distance[query]], bruteForce(points, queries, query));
  }
});

test("arrays in the heap give the same answers as others, in order and scattered", () => {
  const random = seeded(5);
  const points = Float64Array.from({ length: 3 * 500 }, random);
  const index = new PointIndex(copyOf(points));
  for (const coordinate of [random, (_, at) => at / 27_003]) {
    const queries = Float64Array.from({ length: 3 * 9001 }, coordinate);
    const found = { index: allocate(Int32Array, 9001), distance: allocate(Float64Array, 9001) };
    index.find(copyOf(queries), found);
    assert.equal(unshared(found), findNearest(points, queries));
    assert.equal([found.index[9000], found.distance[9000]], bruteForce(points, queries, 9000));
  }
  index.close();
});

test("a tree that runs out of nodes writes nothing past them, and is built again", () => {
  // Each point lies half as far from the origin as the one before, and so takes a third of a node.
  const points = Float64Array.from(range(300).flatMap((step) => [2 ** -step, 0, 0]));
  withScratch((scratch) => {
    const xyz = scratch.copyIn(points);
    for (const nodes of [1, 2, 3, 16 + (300 >> 4)]) {
      const size = scratch.wasm.treeBytes(300, nodes);
      const bytes = scratch.array(Uint8Array, size + 1024).fill(7);
      assert.is(scratch.wasm.buildTree(xyz, 300, bytes.byteOffset, nodes), false);
      assert.ok(bytes.subarray(size).every((byte) => byte === 7));
    }
  });
  assert.equal([...findNearest(points, points).index], range(300));
});

test("ids are found, dense or sparse, and ordered", () => {
  const random = seeded(4);
  for (const spread of [1, 3, 1e6]) {
    const ids = Int32Array.from(new Set(range(2000).map(() => 5 + Math.floor(2000 * spread * random()))));
    const index = new IdIndex(ids);
    for (const id of [...ids, 1, 2 ** 31 - 1, ...ids.map((known) => known + 1)])
      assert.is(index.find(id), ids.indexOf(id));
    assert.equal(
      orderById(ids).map((position) => ids[position]),
      ids.toSorted(),
    );
  }
});

test.run();
