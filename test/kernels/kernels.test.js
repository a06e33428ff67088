import { loadKernels } from "meshferry/kernels";
import * as assert from "uvu/assert";
import { heldDegree } from "../support/decks.js";
import { cloudOf, rail } from "../support/fit-parts.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { suite } from "../support/suite.js";

const test = suite("meshferry/kernels");
const { icp, nearest, rotateTensors, jmak } = await loadKernels();
const LAW = { t0: 1.114e-4, Q: 59830, n: 2 };

test("nearest", () => {
  const { index, distance } = nearest([0, 0, 0, 10, 0, 0], Float32Array.of(7, 4, 0, 5, 0, 0));
  assert.equal([index, distance], [Int32Array.of(1, 0), Float64Array.of(5, 5)]);
  assert.is(nearest([0, 0, 0], []).index.length, 0);
});

test("icp", () => {
  const source = cloudOf(rail, 20_000, 1).map((value, at) => value + [4, -3, 2][at % 3]);
  const { transform, poor } = icp(source, cloudOf(rail, 20_000, 2));
  assert.is(poor, undefined);
  assertClose(transform, [1, 0, 0, -4, 0, 1, 0, 3, 0, 0, 1, -2, 0, 0, 0, 1], 0.02);
});

test("rotateTensors, into a new array and in place", () => {
  const tensors = Float64Array.of(1, 2, 3, 4, 5, 6);
  const quarterTurn = [0, -1, 0, 1, 0, 0, 0, 0, 1];
  assert.equal([[...rotateTensors(tensors, quarterTurn)], tensors[0]], [[2, 1, 3, -4, 6, -5], 1]);
  assert.equal([rotateTensors(tensors, quarterTurn, tensors) === tensors, tensors[0]], [true, 2]);
});

test("jmak", () => {
  const { degree } = jmak([0, 250, 600], [185, 170, 20, 185, 170, 20, 185, 170, 20], LAW);
  assertClose(
    degree,
    [185, 170, 20].map((celsius) => heldDegree(celsius, 600)),
    1e-11,
  );
});

test("results have buffers of their own, which later calls leave alone", () => {
  const results = (value) => [
    ...Object.values(nearest([0, 0, 0, 9, 0, 0], [value, 0, 0])),
    ...Object.values(jmak([0, 600], [20 * value, 20 * value], LAW)),
    rotateTensors([value, 0, 0, 0, 0, 0], [0, -1, 0, 1, 0, 0, 0, 0, 1]),
  ];
  const first = results(8);
  const copies = structuredClone(first);
  results(2);
  assert.equal(first, copies);
  for (const array of first) assert.ok(array.buffer instanceof ArrayBuffer);
});

test("jmak gives a node the same bits among any neighbours", () => {
  const random = seeded(3);
  const [times, count] = [[0, 10, 10, 25], 24576 + 301];
  // From flat to far too steep for the series, and cold enough for the term to vanish.
  const curves = range(count).map(() => {
    const [start, rise] = [random() < 0.05 ? -273 : 250 * random(), 10 ** (6 * random() - 4)];
    return times.map(() => start + rise * random());
  });
  const { reducedTime } = jmak(
    times,
    times.flatMap((_, step) => curves.map((curve) => curve[step])),
    LAW,
  );
  for (const node of [...range(300), ...range(400).map((back) => count - 1 - back)])
    assert.is(reducedTime[node], jmak(times, curves[node], LAW).reducedTime[0], `node ${node}`);
  assert.is(jmak([0, 1], [-273.1, -273], LAW).reducedTime[0], 0);
  assertClose(jmak([0, 3], [-273.1499999999999, 900], { t0: 2, Q: 0, n: 1 }).reducedTime, [1.5], 1e-14);
});

test("wrong arguments are refused by name", () => {
  const cases = [
    [() => nearest([0, 0], [0, 0, 0]), /sourceXyz has 2 values/],
    [() => nearest([], [0, 0, 0]), /sourceXyz has 0 points/],
    [() => nearest([0, 0, 0], [0, Number.NaN, 0]), /targetXyz\[1\] is NaN/],
    [() => nearest([0, 0, 1e101], [0, 0, 0]), /sourceXyz\[2\] is 1e\+101/],
    [() => nearest([0, 0, 0], new Float64Array(30_000).fill(Infinity, 29_998)), /targetXyz\[29998\] is Infinity/],
    [() => nearest([0, 0, 0], [[1], [2], [3]]), /targetXyz\[0\]/],
    [() => nearest(undefined, []), /sourceXyz must be a flat array/],
    [() => rotateTensors([1, 2, 3, 4, 5, 6], [1, 0, 0]), /matrix has 3 values/],
    [() => icp([0, 0], [0, 0, 0]), /sourceXyz has 2 values/],
    [() => icp([0, 0, 0], [0, 1e16, 0]), /targetXyz\[1\] is 10000000000000000/],
    [() => icp([], [], { matchingShare: 50 }), /matchingShare must be a share from 0 to 1, but is 50/],
    [() => icp([], [], { method: "icp" }), /method must be one of "ICP", "4PCS"/],
    [() => jmak([0, 1], [20, 20, 20], LAW), /celsius has 3 values for 2 times/],
    [() => jmak([0, 1], [20, -300], LAW), /celsius\[1\] is -300/],
    [
      () =>
        jmak(
          [0],
          range(40).map((node) => (node === 17 ? Number.NaN : 20)),
          LAW,
        ),
      /celsius\[17\] is NaN/,
    ],
    [() => jmak([0, 2, 1], [20, 1e6, 20], LAW), /celsius\[1\] is 1000000/],
    [() => jmak([1, 0], [20, 20], LAW), /backwards at times\[1\]/],
    [() => jmak([0, 1], [20, 20], { Q: 1, n: 1 }), /law.t0 is undefined/],
  ];
  for (const [call, message] of cases) assert.throws(call, message);
});

test.run();
