import * as assert from "uvu/assert";
import { hcfmultiax, lcfmultiaxpla } from "../../src/library/fatigue.ts";
import { assertClose, range, seeded } from "../support/numbers.js";
import {
  gridOf,
  normalCycle,
  randomList,
  randomRotation,
  rotated,
  shearAmplitude,
  usageOn,
} from "../support/plain-fatigue.js";
import { suite } from "../support/suite.js";

const test = suite("critical planes");

const STEEL = { fatlim: 250, ultstress: 700, yield: 420, sigmaf: 1000, b: -0.09, epsf: 0.4, c: -0.56, E: 205000 };
const CRITERIA = [
  { params: { k: 0.2, f: 213 } },
  { params: { k: 0, f: 213 }, opt: "full" },
  { params: { k: 0.35, f: 213 }, opt: "full" },
  { params: { k: 3, f: 213 } },
  { params: STEEL, method: "normal_stress" },
];

/** Cycles that strain the search: ties, ridges, and amplitudes that vanish beside the mean. */
function cyclesOf(count, states, seed) {
  const random = seeded(seed);
  const tensor = (size = 200) => randomList(random, 6, size);
  const sum = (a, b, factor) => a.map((value, k) => value + factor * b[k]);
  const around = (mean, make) => range(states).map((state) => sum(mean, make(state), 1));
  const scaled = (base, mean = tensor(0)) => range(states).map((state) => sum(mean, base, Math.cos(3 * state)));
  const kinds = [
    () => range(states).map(() => tensor()),
    () => scaled(tensor()),
    () => scaled(rotated([300, 0, 0, 0, 0, 0], randomRotation(random)), tensor(3)),
    () => scaled([0, 0, 0, 150, 0, 0], tensor(40)),
    () => around(tensor(), () => tensor(0.01)),
    () => around([900, 900, 900, 0, 0, 0], () => tensor(1)),
    () => range(states).map(() => tensor().map((value, k) => ([2, 4, 5].includes(k) ? 0 : value))),
    () => around(tensor(20), (state) => [0, 0, 0, 0, 150 * Math.sin(2.1 * state), 150 * Math.cos(2.1 * state)]),
  ];
  return range(count).map((at) => kinds[at % kinds.length]());
}

test("the search gives what a look at every plane of the grid gives", () => {
  for (const [anglestep, states] of [
    [10, 2],
    [13, 3],
    [15, 5],
    [90, 4],
    [45, 1],
  ]) {
    const [stress, grid] = [cyclesOf(16, states, anglestep), gridOf(anglestep)];
    for (const criterion of CRITERIA) {
      const { fus, normals, sigmamax, deltatau, maxind, stresshis } = hcfmultiax({ stress, anglestep, ...criterion });
      stress.forEach((cycle, at) => {
        const label = `${JSON.stringify(criterion)}, ${states} states, cycle ${at}`;
        assertClose(fus[at], Math.max(...grid.map((normal) => usageOn(cycle, normal, criterion))), 1e-11, label);
        assertClose(fus[at], usageOn(cycle, normals[at], criterion), 1e-11, label);
        assertClose(sigmamax[at], normalCycle(cycle, normals[at]).high, 1e-11, label);
        assertClose(deltatau[at], shearAmplitude(cycle, normals[at], criterion.opt), 1e-9, label);
      });
      assert.is(maxind, fus.indexOf(Math.max(...fus)));
      assert.equal(stresshis, stress[maxind]);
    }
  }
});

test("so do both low-cycle planes, also on top of a large forming strain", () => {
  const [stress, grid] = [cyclesOf(16, 4, 1), gridOf(10)];
  const strain = cyclesOf(19, 4, 2)
    .slice(3)
    .map((cycle) => cycle.map((tensor) => tensor.map((value, k) => 2e-5 * value + 0.1 * k)));
  const [byStrain, byDamage] = ["strain", "damage"].map((critplane) =>
    lcfmultiaxpla({ stress, strain, critplane, params: STEEL }),
  );
  for (const at of range(16)) {
    const planes = grid.map((normal) => [
      normalCycle(strain[at], normal).amplitude,
      normalCycle(stress[at], normal).high,
    ]);
    const amplitude = Math.max(...planes.map(([value]) => value));
    const high = Math.max(...planes.filter(([value]) => value >= amplitude * (1 - 1e-9)).map(([, value]) => value));
    assertClose([byStrain.maxdeltaeps[at], byStrain.sigmamax[at]], [amplitude, high], 1e-12);
    assertClose(byDamage.swt[at], Math.max(...planes.map(([a, b]) => a * b)), 1e-11);
  }
});

test("refined usage is real, is no lower than on a fine grid, and does not change under rotation", () => {
  const rotation = randomRotation(seeded(5));
  for (const states of [2, 5]) {
    const stress = cyclesOf(80, states, states);
    const turned = stress.map((cycle) => cycle.map((tensor) => rotated(tensor, rotation)));
    for (const criterion of CRITERIA) {
      const { fus, normals } = hcfmultiax({ stress, refine: true, ...criterion });
      const fine = hcfmultiax({ stress, anglestep: 1, ...criterion }).fus;
      assertClose(
        fus,
        stress.map((cycle, at) => usageOn(cycle, normals[at], criterion)),
        1e-11,
      );
      assert.equal(
        range(80).filter((at) => fus[at] < fine[at] - 1e-9),
        [],
      );
      // The climb is local: of two peaks in one cell of the grid, it may find the slightly lower.
      const again = hcfmultiax({ stress: turned, refine: true, ...criterion }).fus;
      assertClose(again, fus, 1e-5);
      assert.ok(again.filter((usage, at) => Math.abs(usage - fus[at]) > 1e-9).length <= 1);
    }
  }
});

test("refinement finds both planes of a torsion in any frame, and takes the one with more stress", () => {
  const random = seeded(6);
  for (const _ of range(20)) {
    const rotation = randomRotation(random);
    const cycle = (...shears) => [shears.map((shear) => rotated([0, 0, 0, shear, 0, 0], rotation))];
    for (const critplane of ["strain", "damage"]) {
      const input = { stress: cycle(420, -210), strain: cycle(0.004, -0.004), critplane, refine: true, params: STEEL };
      assertClose(lcfmultiaxpla(input).swt, [420 * 0.004]);
    }
  }
});

test("a location's result does not depend on its block, and lccomb equals combining by hand", () => {
  const cases = cyclesOf(1500, 2, 7);
  const lccomb = [
    [1, 0.5],
    [-2, 0],
    [0, 0],
  ];
  const [criterion] = CRITERIA;
  const { fus } = hcfmultiax({ stress: Float64Array.from(cases.flat(2)), lccomb, ...criterion });
  const alone = cases.map(([a, b]) => {
    const states = lccomb.map(([p, q]) => a.map((value, k) => p * value + q * b[k]));
    return hcfmultiax({ stress: [states], ...criterion }).fus[0];
  });
  assert.equal([...fus], alone);
});

test("usage scales with the unit of stress, and is 0 without stress", () => {
  const stress = cyclesOf(8, 4, 8);
  for (const factor of [1e-60, 1e6, 1e60]) {
    const scaled = stress.map((cycle) => cycle.map((tensor) => tensor.map((value) => value * factor)));
    const usage = (cycles, f) => hcfmultiax({ stress: cycles, opt: "full", params: { k: 0.3, f } }).fus;
    assertClose(usage(scaled, 200 * factor), usage(stress, 200), 1e-11);
  }
  for (const criterion of CRITERIA)
    assert.equal([...hcfmultiax({ stress: new Float64Array(18), nblc: 3, refine: true, ...criterion }).fus], [0]);
});

test.run();
