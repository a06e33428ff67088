import * as assert from "uvu/assert";
import { copyInto } from "../../src/kernels/copy.ts";
import { Heap, OutOfKernelMemory } from "../../src/kernels/heap.ts";
import { IdIndex, orderById } from "../../src/kernels/id-index.ts";
import { allocate, discard, unshared } from "../../src/kernels/memory.ts";
import { kernels, Scratch } from "../../src/kernels/scratch.ts";
import { countIds } from "../../src/kernels/selection.ts";
import { range, seeded } from "../support/numbers.js";
import { suite } from "../support/suite.js";

const test = suite("the heap");

test("stretches that are taken and given back in any order never overlap, and are used again", () => {
  const [heap, random, held] = [new Heap(2 ** 28), seeded(1), []];
  const [start, inUse] = [heap.top, heap.bytesInUse];
  for (const round of range(5000)) {
    if (held.length < 40 && random() < 0.55) {
      const length = Math.floor(10 ** (5 * random()));
      held.push({ bytes: heap.view(Uint8Array, heap.take(length), length).fill(round), mark: round & 255 });
    } else if (held.length > 0) {
      const [{ bytes, mark }] = held.splice(Math.floor(held.length * random()), 1);
      assert.ok(
        bytes.every((byte) => byte === mark),
        `round ${round}`,
      );
      heap.give(bytes.byteOffset, bytes.length);
    }
  }
  for (const { bytes } of held) heap.give(bytes.byteOffset, bytes.length);
  assert.is(heap.bytesInUse, inUse);
  assert.ok(heap.top - start < 2e6);
  assert.is(heap.take(5e6), start);
});

test("a heap that is full says so, and stays usable", () => {
  const heap = new Heap(2 ** 24);
  assert.throws(
    () => heap.take(2 ** 24),
    (error) => error instanceof OutOfKernelMemory,
  );
  assert.ok(heap.take(2 ** 23) > 0);
});

test("a lasting array is zeros, even in memory that was used before", () => {
  const used = allocate(Int32Array, 300_001).fill(7);
  discard(used);
  const again = allocate(Int32Array, 300_001);
  assert.is(again.byteOffset, used.byteOffset);
  assert.not.ok(again.includes(7));
});

test("a kernel gives the same for arrays in its heap, in another one and outside any", () => {
  const other = new Heap(2 ** 24);
  const places = [allocate(Float64Array, 6), other.view(Float64Array, other.take(48), 6), new Float64Array(6)];
  for (const xyz of places) {
    xyz.set([1, 2, 3, 4, 5, 6]);
    kernels().movePoints(Float64Array.of(0, -1, 0, 1, 0, 0, 0, 0, 2), Float64Array.of(10, 0, 0), xyz);
    assert.equal([...xyz], [8, 1, 6, 5, 4, 12]);
  }
});

test("the wrong kind of array, and a struct of another heap, are refused", () => {
  assert.throws(() => kernels().countUpTo(new Float64Array(4)), /wants OutInts/);
  const pinned = new Scratch(new Heap(2 ** 24)).pin("IdIndex", new IdIndex(Int32Array.of(4, 9)));
  assert.throws(() => kernels().findIds(pinned, Int32Array.of(9), new Int32Array(1)), /another heap/);
});

test("what leaves for a caller has buffers of its own", () => {
  const ids = allocate(Int32Array, 3).fill(5);
  const { list } = unshared({ list: [ids, new Map([[1, ids]])] });
  assert.ok(list[0].buffer instanceof ArrayBuffer && list[0].buffer.byteLength === 12);
  assert.is(list[1].get(1), list[0]);
  assert.equal([...list[0]], [5, 5, 5]);
});

test("ids are found, counted and sorted as a Map and a plain sort do", () => {
  const random = seeded(2);
  const spreads = { consecutive: (k) => k + 17, dense: () => 1 + 9000 * random(), sparse: () => 1 + 2e9 * random() };
  for (const [name, idAt] of Object.entries(spreads)) {
    const ids = Int32Array.from(range(5000), idAt);
    const [firsts, counts] = [new Map(), new Map()];
    for (const [at, id] of ids.entries()) {
      if (!firsts.has(id)) firsts.set(id, at);
      counts.set(id, (counts.get(id) ?? 0) + 1);
    }
    let repeats = 0;
    const index = new IdIndex(ids, () => repeats++);
    const asked = Int32Array.from([...ids, ...ids.map((id) => id + 1), 1, -3, 2 ** 31 - 1]);
    const expected = [...asked].map((id) => firsts.get(id) ?? -1);
    assert.equal([[...index.findAll(asked)], [...asked].map((id) => index.find(id))], [expected, expected], name);
    assert.is(repeats, ids.length - firsts.size);
    assert.equal([...countIds(ids)], [...counts], name);
    assert.equal(
      [...orderById(ids)],
      range(ids.length).sort((a, b) => ids[a] - ids[b]),
      name,
    );
  }
});

test("a copy equals `set` at any length and offset, in and out of shared memory, and refuses to overrun", () => {
  for (const Type of [Uint8Array, Int32Array, Float64Array])
    for (const length of [0, 5, 2047, 2048, 40001])
      for (const [From, To] of [
        [ArrayBuffer, SharedArrayBuffer],
        [SharedArrayBuffer, ArrayBuffer],
      ]) {
        const make = (Kind, count) => new Type(new Kind(8 * count + 16), 8, count);
        const [source, target] = [make(From, length), make(To, length + 5).fill(7)];
        source.set(source.map((_, at) => 3 * at + 1));
        const expected = target.slice();
        expected.set(source, 3);
        copyInto(target, source, 3);
        assert.equal(target.slice(), expected);
        assert.throws(
          () => copyInto(target, source, 6),
          (error) => error instanceof RangeError,
        );
      }
});

test.run();
