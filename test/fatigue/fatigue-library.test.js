import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import * as assert from "uvu/assert";
import { principalsOf } from "../../src/kernels/stress-measures.ts";
import {
  circumcircle,
  elastic2plastic,
  elementFrame,
  fatiguedamage,
  hcfmultiax,
  lcfmultiaxlin,
  lcfmultiaxpla,
  matlibfatigue,
  rainflow,
  resultants,
  sn2cycles,
  strainMeasures,
  stressMeasures,
  swt2cycles,
} from "../../src/library/fatigue.ts";
import { gaussPositions, lobattoPositions } from "../../src/model/thickness-rules.ts";
import { assertWarns } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import {
  applied,
  cross,
  dot,
  plainRainflow,
  randomList,
  randomRotation,
  rotated,
  smallestRadius,
} from "../support/plain-fatigue.js";
import { ROOT, suite } from "../support/suite.js";

const test = suite("fatigue library");

const STEEL = { sigmaf: 1000, b: -0.09, epsf: 0.4, c: -0.56, E: 205000, nu: 0.3, K: 1160, n: 0.16, ultstress: 700 };
const BASQUIN = { sncurve: [{ basquin: { sigmaf: 900, b: -0.1 } }], fatiguelim: [0] };
const table = (...values) => ({ table: range(values.length / 2).map((at) => values.slice(2 * at, 2 * at + 2)) });
const TABLES = {
  sncurve: [table(1e3, 500, 1e5, 250, 1e7, 180), table(3e3, 330, 1e6, 140)],
  fatiguelim: [0, 0],
  rvalue: [-1, 0],
};
const sum = (values) => values.reduce((total, value) => total + value, 0);

test("measures do not change under rotation", () => {
  const random = seeded(1);
  const tensors = range(200).map(() => randomList(random, 6, 0.1));
  const turned = tensors.map((tensor) => rotated(tensor, randomRotation(random)));
  for (const measure of [(stress) => stressMeasures({ stress }), (strain) => strainMeasures({ strain })]) {
    const [{ directions: _, ...before }, after] = [tensors, turned].map(measure);
    for (const [name, values] of Object.entries(before)) assertClose(after[name], values, 1e-12, name);
  }
});

test("directions are right-handed eigenvectors, with equal values too, whatever their neighbours are", () => {
  const random = seeded(2);
  const spectra = [
    [3, 3, 3],
    [5, 5, -1],
    [5, 1e-9, 0],
    [0, 0, 0],
    [2, -1, -4],
  ];
  const stress = range(4105).map((at) => rotated([...spectra[at % 5], 0, 0, 0], randomRotation(random)));
  const { principal, directions } = stressMeasures({ stress });
  const columns = principalsOf(Float64Array.from(stress.flat()));
  stress.forEach((tensor, at) => {
    const axes = directions[at];
    assertClose(principal[at], spectra[at % 5], 1e-14);
    assert.equal(
      columns.map((column) => column[at]),
      principal[at],
    );
    assertClose(
      axes.map((axis) => applied(tensor, axis)),
      axes.map((axis, k) => axis.map((x) => x * principal[at][k])),
      1e-14,
    );
    assertClose([dot(axes[0], axes[0]), dot(axes[1], axes[1]), dot(axes[0], axes[1])], [1, 1, 0], 1e-14);
    assertClose(cross(axes[0], axes[1]), axes[2], 1e-14);
    if (at % 41 === 0) assert.equal(stressMeasures({ stress: tensor }).directions, axes);
  });
  assert.equal(stressMeasures({ stress: Float32Array.of(1, 2, 3, 0, 0, 0), measures: ["tresca"] }), {
    tresca: Float64Array.of(2),
  });
  assert.ok(Number.isNaN(strainMeasures({ strain: [-0.6, -0.6, 0, 0, 0, 0] }).Jgreen));
});

test("principal values keep their digits however close two of them are, and plane ones are exact", () => {
  const random = seeded(8);
  for (let exponent = 0; exponent <= 17; exponent += 0.05) {
    const gap = 10 ** -exponent;
    for (const spectrum of [
      [1, gap, 0],
      [1, 1 - gap, -0.5],
      [1 + gap, 1, 1 - gap * random()],
    ]) {
      const tensor = rotated([...spectrum, 0, 0, 0], randomRotation(random));
      for (const size of [1, 1e-250, 1e90]) {
        const { principal } = stressMeasures({ stress: tensor.map((value) => value * size) });
        assertClose(
          principal.map((value) => value / size),
          spectrum,
          1e-14,
        );
      }
    }
  }
  const { principal } = stressMeasures({
    stress: [
      [0.1, 700, -3, 0, 0, 0],
      [30, 0, 0, 20, 0, 0],
      [0, 0, 0, 0, 0, 0],
    ],
  });
  assert.equal(principal, [
    [700, 0.1, -3],
    [40, 0, -10],
    [0, 0, 0],
  ]);
});

test("an element's frame turns with it, and takes tensors there and back", () => {
  const rotation = randomRotation(seeded(3));
  const place = ([x, y]) => range(3).map((k) => 7 + x * rotation[0][k] + y * rotation[1][k]);
  const stress = [1, 2, 3, 4, 5, 6];
  const nodes = [
    [0, 0],
    [4, 0],
    [1, 3],
  ].map(place);
  const { axes, local } = elementFrame({ nodes, stress });
  assertClose([axes, local], [rotation, rotated(stress, rotation)], 1e-13);
  assertClose(elementFrame({ nodes: [nodes, nodes], localStress: [local, local] }).global, [stress, stress], 1e-13);
});

test("resultants give the face stresses of a linear profile, with any rule and order of points", () => {
  for (const count of [2, 3, 4, 7, 10]) {
    for (const [rule, zeta] of [
      ["gauss", gaussPositions(count)],
      ["lobatto", lobattoPositions(count).reverse()],
      ["none", range(count).map((k) => Math.sin(5 * k))],
    ]) {
      const profile = zeta.map((z) => [30 + 100 * z, 0, 0, 0, 5, 0]);
      const { N, M, Q } = resultants({ thickness: [2, 0.5], rule, zeta, localStress: [profile, profile] });
      assertClose(
        [2, 0.5].map((t, at) => [N[at][0] / t, (6 * M[at][0]) / t ** 2, Q[at][1] / t]),
        [
          [30, 100, 5],
          [30, 100, 5],
        ],
        1e-12,
      );
    }
  }
  assert.equal(resultants({ thickness: 2, zeta: [0.3], localStress: [[5, 0, 0, 0, 0, 0]] }), {
    N: [10, 0, 0],
    M: [0, 0, 0],
    Q: [0, 0],
  });
});

test("the circle is the smallest, by brute force", () => {
  const random = seeded(4);
  const kinds = [
    () => randomList(random, 2, 5),
    () => randomList(random, 2, 2).map(Math.round),
    (angle = 7 * random()) => [Math.cos(angle), Math.sin(angle)],
    (along = random()) => [3 * along + 1, 7 * along + 1e-13 * random()],
    () => randomList(random, 2, 1).map((value) => Math.round(value) + 1e-11 * random()),
  ];
  const coord = range(1200).map((set) => range(8).map(() => kinds[set % 5]()));
  const { x, y, r } = circumcircle({ coord });
  coord.forEach((points, set) => {
    assertClose(r[set], smallestRadius(points), 1e-10);
    assertClose(Math.max(...points.map(([a, b]) => Math.hypot(a - x[set], b - y[set]))), r[set], 1e-10);
  });
  const spiral = Float64Array.from(
    { length: 2e5 },
    (_, at) => (1 + (at >> 1) * 1e-9) * Math.cos((at >> 1) / 100 + ((at % 2) * Math.PI) / 2),
  );
  assertClose(circumcircle({ coord: spiral, m: 1e5 }).r, [1.0001], 1e-4);
});

test("rainflow agrees with the standard's steps across blocks, level runs and deep stacks", () => {
  const random = seeded(5);
  const loads = [
    range(20000).map(() => random()),
    range(16385).map(() => Math.floor(3 * random())),
    range(30000).map((at) => Math.round(2 * Math.sin(at / 3000) + Math.sin(at / 70))),
    range(40000).map((at) => (at === 30000 ? 1e5 : (-1) ** at * (40000 - at))),
    range(30000).map((at) => (at < 20000 ? 1 : random())),
    // Peaks that differ by less than the rounding of a range.
    range(9000).map((at) => (at % 2 ? 0.3 + 1e-16 * Math.round(4 * random()) : -100 * Math.ceil(2 * random()))),
    ...range(70).map((length) => range(length).map(() => Math.floor(2.3 * random()))),
  ];
  for (const load of loads) assert.is(rainflow({ load }).cycles.join(";"), plainRainflow(load).join(";"));
});

test("cycle counts add up, and a repeated block adds its closed cycles each time", () => {
  const random = seeded(6);
  for (const length of [2, 9, 100, 9000]) {
    const load = range(length).map(() => Math.round(1e3 * random()));
    const steps = load
      .slice(1)
      .map((value, at) => value - load[at])
      .filter(Boolean);
    const reversals = 1 + steps.slice(1).filter((step, at) => step * steps[at] < 0).length;
    const { cycles, count, merged, byRange } = rainflow({ load, nrange: 7, nmean: 3 });
    const totals = [
      cycles.map((row) => row[2]),
      count.flat(),
      merged.map((row) => row[2]),
      byRange.map((row) => row[1]),
    ];
    assert.equal(totals.map(sum), Array(4).fill(reversals / 2));
    assert.is(sum(cycles.map(([span, , weight]) => 2 * span * weight)), sum(steps.map(Math.abs)));
    const damage = (history, residue) =>
      fatiguedamage({ cycles: rainflow({ load: history, residue }).cycles, ...BASQUIN }).damtot;
    assertClose((damage([...load, ...load, ...load]) - damage([...load, ...load])) / damage(load, "repeat"), 1);
  }
});

test("with both cycles and a matrix, the cycles give the damage and the matrix its shape", () => {
  const { cycles, count, rangerange, meanrange } = rainflow({
    load: randomList(seeded(7), 300, 300),
    nrange: 4,
    nmean: 2,
  });
  const both = fatiguedamage({ cycles, count, amprange: rangerange.map((limit) => limit / 2), meanrange, ...BASQUIN });
  assertClose(both.damtot / sum(cycles.map(([span, , weight]) => 2 * weight * (span / 1800) ** 10)), 1);
  assert.equal(
    both.damdistr.map((row) => row.map(Boolean)),
    count.map((row) => row.map(Boolean)),
  );
});

test("life falls as the amplitude rises", () => {
  const uniaxial = (values) => [values.map((value) => [value, 0, 0, 0, 0, 0])];
  const lives = [
    ...["none", "goodman", "gerber"].map(
      (method) => (amp) => sn2cycles({ amp, mean: 90, ...BASQUIN, rvalue: [0.1], method, params: STEEL }).n,
    ),
    (amp) => sn2cycles({ amp, mean: 90, ...TABLES }).n,
    (amp) => swt2cycles({ swtvalues: [amp / 10], params: STEEL }).ncycles[0],
    ...["neuber", "hoffman_seeger"].map(
      (elplmethod) => (amp) => lcfmultiaxlin({ spric: [[5 * amp, -amp, 0]], params: STEEL, elplmethod }).ncycle[0],
    ),
    (amp) =>
      lcfmultiaxpla({ stress: uniaxial([amp, -amp]), strain: uniaxial([amp / 1e5, 0]), params: STEEL }).ncycle[0],
  ];
  for (const [kind, lifeAt] of lives.entries())
    for (let amp = 180; amp < 600; amp += 7) assert.ok(lifeAt(amp + 7) < lifeAt(amp), `method ${kind} at ${amp}`);
});

test("between two tables, life follows the blended curve, flat ends included", () => {
  const amplitudeOf = ({ table: points }, cycles) => {
    if (cycles >= points.at(-1)[0]) return points.at(-1)[1];
    const piece = Math.max(
      1,
      points.findIndex(([n]) => n >= cycles),
    );
    const [[n0, s0], [n1, s1]] = points.slice(piece - 1);
    return s0 * (s1 / s0) ** (Math.log(cycles / n0) / Math.log(n1 / n0));
  };
  for (const cycles of [50, 2e3, 1e5, 4e5, 3e6, 9.9e6]) {
    const amp = 1 / (0.7 / amplitudeOf(TABLES.sncurve[0], cycles) + 0.3 / amplitudeOf(TABLES.sncurve[1], cycles));
    assertClose(sn2cycles({ amp, mean: 0.3 * amp, ...TABLES }).n, cycles);
  }
  assert.is(sn2cycles({ amp: 165, mean: 0.3 * 165, ...TABLES }).n, Infinity);
  const limited = (amp) => sn2cycles({ amp, mean: amp / 2, ...TABLES, fatiguelim: [300, 200] }).n;
  assert.equal([limited(239.9), limited(240.1)].map(Number.isFinite), [false, true]);
  assertClose(sn2cycles({ amp: 180, mean: -50, ...TABLES }).n, 1e7);
});

test("every assumption is told", () => {
  assert.equal(sn2cycles({ amp: 200, mean: 50, ...TABLES }).warnings, []);
  assertWarns(sn2cycles({ amp: 600, mean: 0, ...TABLES }), /above the first point/);
  assertWarns(sn2cycles({ amp: 200, mean: 300, ...TABLES }), /higher R/);
  assertWarns(sn2cycles({ amp: 200, mean: 0, ...TABLES, method: "gerber" }), /not used/);
  assertWarns(sn2cycles({ amp: 2000, mean: 0, ...BASQUIN }), /0.5 cycles/);
  assertWarns(swt2cycles({ swtvalues: [1e4, 1e5], params: STEEL }), /0.5 cycles \(1 more/);
  assertWarns(elastic2plastic({ spric: [[300, 100, 20]], params: STEEL }), /free surface/);
  assertWarns(hcfmultiax({ stress: [[[1, 0, 0, 0, 0, 0]]], params: { k: 0.2, f: 1 } }), /one state/);
});

test("wrong arguments are refused by name", () => {
  const tensor = [1, 2, 3, 4, 5, 6];
  const series = [[tensor, tensor]];
  const entry = { material: "a", phase: "b", ori: "c" };
  const stored = { ...entry, ...table(10, 5, 100, 4) };
  const square = [
    [0, 0, 0],
    [1, 0, 0],
    [1, 1, 0],
    [0, 1, 0],
  ];
  const bins = { amprange: [0, 1], meanrange: [0, 1], count: [[1]], ...BASQUIN };
  const calls = [
    [
      stressMeasures,
      { stress: tensor },
      {
        stress: [undefined, [1, 2], new Float64Array(7), "123456"],
        "stress[5]": [[1, 2, 3, 4, 5, Number.NaN], Float64Array.of(1, 2, 3, 4, 5, 1e200)],
        "stress[1]": [[tensor, [1]]],
        "stress[0][0]": [[["1", 2, 3, 4, 5, 6]]],
        "measures[0]": [["Mises"], [undefined]],
      },
    ],
    [strainMeasures, { strain: tensor }, { strain: [null], stress: [tensor] }],
    [
      elementFrame,
      { nodes: square },
      {
        nodes: [square.slice(2), square.map(([x]) => [x, x, x]), [square[0], square[0], square[2], square[3]]],
        stress: [[tensor, tensor]],
      },
    ],
    [
      resultants,
      { thickness: 1, zeta: [-1, 1], localStress: series[0] },
      { thickness: [0, [1, 1], undefined], zeta: [[1, 1], [0, 2], []], rule: ["Gauss"], localStress: [[tensor]] },
    ],
    [resultants, { thickness: 1, rule: "gauss", zeta: [0], localStress: [tensor] }, { zeta: [[0.5]] }],
    [
      rainflow,
      { load: [1, 2] },
      {
        load: [undefined, 5],
        "load[1]": [
          [1, Infinity],
          [1, null],
        ],
        nrange: [0, 1.5, 1e9],
        nmean: ["3"],
        residue: ["full"],
        nRange: [4],
      },
    ],
    [
      sn2cycles,
      { amp: 1, mean: 0, ...BASQUIN },
      {
        amp: [-1],
        mean: [undefined],
        sncurve: [[], BASQUIN.sncurve[0]],
        "sncurve[0]": [[{}]],
        "sncurve[0].basquin.b": [[{ basquin: { sigmaf: 1, b: 0.1 } }]],
        "sncurve[0].table[1]": [[table(10, 5, 100, 5)]],
        fatiguelim: [undefined, [1, 2]],
        "fatiguelim[0]": [[-1]],
        rvalue: [[1]],
        method: ["soderberg"],
      },
    ],
    [sn2cycles, { amp: 1, mean: 0, ...TABLES }, { rvalue: [undefined, [0, -1], [0, 1]] }],
    [
      sn2cycles,
      { amp: 1, mean: 0, ...BASQUIN, method: "goodman", params: STEEL },
      { "params.ultstress": [undefined, { ultstress: 0 }], "params.ultStress": [{ ultStress: 5 }] },
    ],
    [
      fatiguedamage,
      bins,
      {
        count: [[[-1]], []],
        amprange: [[1, 0], undefined],
        nrepeat: [-1],
        cycles: [[[1, 2]]],
        "cycles[0]": [[[1, 0, -1]]],
        rangerange: [[0, 2]],
      },
    ],
    [
      matlibfatigue,
      { library: [stored], ...entry },
      { library: [[stored, stored]], "library[0].material": [[null]], ori: [undefined], rvalue: [1], funcname: [3] },
    ],
    [circumcircle, { coord: new Float64Array(4), m: 2 }, { m: [undefined, 0], coord: [new Float64Array(6)] }],
    [circumcircle, { coord: [[[0, 0]]] }, { coord: [[[]]], "coord[0][0]": [[[[1, 2, 3]]]] }],
    [
      hcfmultiax,
      { stress: series, params: { k: 0.2, f: 1 } },
      {
        stress: [[]],
        "stress[0][0]": [series[0]],
        "lccomb[0]": [[[1]]],
        lccomb: [[]],
        "params.f": [{ k: 1 }],
        "params.k": [{ k: -1, f: 1 }],
        anglestep: [0, 91, 1e-4],
        opt: ["fast"],
        refine: [1],
      },
    ],
    [
      hcfmultiax,
      { stress: new Float64Array(12), nblc: 2, method: "normal_stress", params: { fatlim: 1 } },
      { nblc: [undefined], "params.fatlim": [{}] },
    ],
    [swt2cycles, { swtvalues: [1], params: STEEL }, { "params.c": [{ ...STEEL, c: 0.5 }], params: [null] }],
    [
      elastic2plastic,
      { spric: [[1, 0, 0]], params: STEEL },
      { "params.nu": [{ ...STEEL, nu: 0.6 }], "params.n": [{ ...STEEL, n: 0 }], elplmethod: ["glinka"] },
    ],
    [
      lcfmultiaxlin,
      { spric: [[1, 0, 0]], params: STEEL },
      { "params.nu": [{ ...STEEL, nu: undefined }], method: ["morrow"], "spric[0]": [[tensor]] },
    ],
    [
      lcfmultiaxpla,
      { stress: series, strain: series, params: STEEL },
      {
        stress: [[[tensor]]],
        strain: [undefined, new Float64Array(24)],
        "strain[0]": [[[tensor]]],
        critplane: ["shear"],
      },
    ],
  ];
  for (const [call, sound, faults] of calls) {
    call(sound);
    assert.throws(
      () => call(),
      (error) => error.argument === "input",
    );
    for (const [name, values] of Object.entries(faults)) {
      for (const value of values) {
        const named = (error) =>
          error instanceof RangeError && error.argument === name && error.message.startsWith(`${name} `);
        assert.throws(
          () => call({ ...sound, [/^\w+/.exec(name)[0]]: value }),
          named,
          `${call.name}: ${name} = ${JSON.stringify(value)}`,
        );
      }
    }
  }
});

test("bundled for a browser, it runs without anything of Node's", async () => {
  const { outputFiles } = await build({
    entryPoints: [`${ROOT}/dist/fatigue.js`],
    bundle: true,
    platform: "browser",
    globalName: "fatigue",
    write: false,
  });
  const program = `${outputFiles[0].text}; fatigue.rainflow({ load: [0, 4, 1, 3, 0] }).byRange.join(";")`;
  assert.is(runInNewContext(program, { atob, TextDecoder }), "2,1;4,1");
});

test.run();
