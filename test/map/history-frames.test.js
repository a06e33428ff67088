import * as assert from "uvu/assert";
import { columns, curveLines, grid, JMAK_LINE, meshLines, sectionLines, stressLines } from "../support/decks.js";
import { assertRefused, assertWarns, map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { turnVector } from "../support/plain-mapper.js";
import { cornersOf, isTriangle, normalOf, scalars, sheet, stressOf, targetOf } from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("history frames");
const STRESS = "MapStress = YES";
const ROOT_3 = Math.sqrt(3);
const radians = (degrees) => (degrees * Math.PI) / 180;

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => range(3).map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
const mix = (p, a, q, b) => a.map((value, k) => p * value + q * b[k]);
const unit = (a) => a.map((value) => value / Math.hypot(...a));
const inPlane = (a, normal) => unit(mix(1, a, -dot(a, normal), normal));

/** The frame as its definition words it, with angles. */
function frameOf(mesh, id, kind) {
  const [a, b, c, d] = cornersOf(mesh, id);
  const normal = unit(normalOf([a, b, c, d]));
  let first = inPlane(mix(1, b, -1, a), normal);
  if (kind === "INVARIANT" && !isTriangle(mesh, id)) {
    const between = (p, q, r, s) => inPlane(mix(1, mix(1, p, 1, q), -1, mix(1, r, 1, s)), normal);
    first = turnVector(unit(mix(1, between(b, c, a, d), 1, between(c, d, a, b))), normal, -Math.PI / 4);
  }
  return [first, cross(normal, first), normal];
}

const turnedFrame = ([first, second, normal], cosine, sine) => [
  mix(cosine, first, sine, second),
  mix(-sine, first, cosine, second),
  normal,
];

/** xx yy zz xy yz zx of a global tensor, in a frame. */
function componentsIn(frame, [xx, yy, zz, xy, yz, zx]) {
  const times = (v) => [dot([xx, xy, zx], v), dot([xy, yy, yz], v), dot([zx, yz, zz], v)];
  return ["00", "11", "22", "01", "12", "20"].map(([row, column]) => dot(frame[row], times(frame[column])));
}

const square = (order = [0, 1, 2, 3], degrees = 0) => {
  const mesh = grid({ place: (i, j) => turnVector([10 * i - 5, 10 * j - 5, 0], [0, 0, 1], radians(degrees)) });
  const { nodes } = mesh.shells.get(1);
  mesh.shells.set(1, { part: 1, nodes: order.map((corner) => nodes[corner]) });
  return mesh;
};
const holding = (...histories) => [meshLines(square()), stressLines([1], [0], () => scalars(0, ...histories))];
const historiesOn = async (source, target, ...lines) => {
  const result = await map({ "source.k": source, "target.k": targetOf(target, { layers: 1 }) }, STRESS, ...lines);
  return result.stress.get(1).points[0].histories;
};

test("a tensor in the element's frame follows the target's numbering and pose", async () => {
  const on = (target) => historiesOn(holding(100, 20, 30), target, "HISV_Tensor#1 = 1;ELEMENT;xx yy xy");
  assertClose(await on(square([1, 2, 3, 0])), [20, 100, -30]);
  assertClose(await on(square([3, 2, 1, 0])), [100, 20, -30]);
  assertClose(await on(square(undefined, 30)), [80 + 15 * ROOT_3, 40 - 15 * ROOT_3, 15 - 20 * ROOT_3], 1e-8);
});

test("an angle turns with the source, and counts from the target's own edge", async () => {
  const declared = "HISV_Angle#1 = 1;-SIN";
  const source = holding(ROOT_3 / 2, -0.5);
  assertClose(await historiesOn(source, square(), declared, "RotateSRC = 45;Z"), [0.2588190451, -0.9659258263]);
  assertClose(await historiesOn(holding(1, 0), square([1, 2, 3, 0]), declared), [0, 1]);
  assertClose(await historiesOn(source, square(), "HISV_Angle = 1;SIN", "MirrorSRC = X"), [-ROOT_3 / 2, -0.5]);
});

test("the invariant frame of a rhombus lies at -15 degrees, if the key or the deck asks for it", async () => {
  const rhombus = grid({ place: (i, j) => [2 * i + j, ROOT_3 * j, 0] });
  const expected = [Math.cos(radians(15)), Math.sin(radians(15))];
  assertClose(await historiesOn(holding(1, 0), rhombus, "HISV_Angle = 1;SIN", "TargetFrame = INVARIANT"), expected);
  const files = {
    "source.k": holding(1, 0),
    "target.k": [targetOf(rhombus, { layers: 1 }), "*CONTROL_ACCURACY", columns(10, 0, 2)],
  };
  const result = await map(files, STRESS, "HISV_Angle = 1;SIN");
  assertClose(result.stress.get(1).points[0].histories, expected);
  assert.match(result.read("result.k.mapout"), /EDGE in the source and INVARIANT in the target/);
  const edge = await map(files, STRESS, "HISV_Angle = 1;SIN", "TargetFrame = EDGE");
  assertClose(edge.stress.get(1).points[0].histories, [1, 0]);
});

test("directions blend without their signs, between layers too", async () => {
  const at = (degrees) => [Math.cos(radians(degrees)), Math.sin(radians(degrees))];
  const layered = (bottom, top) => [
    meshLines(square()),
    stressLines([1], [-1, 1], (_, t) => scalars(0, ...at(t < 0 ? bottom : top), ...at(t < 0 ? bottom : top), 0)),
  ];
  const blend = (...angles) => historiesOn(layered(...angles), square(), "HISV_Angle = 1;SIN", "HISV_Vector = 3");
  assertClose(await blend(80, -80), [0, 1, 0, 1, 0]);
  assertClose(await blend(10, 210), [...at(20), ...at(20), 0]);
  // At right angles neither leads, so the nearer layer is taken alone.
  assertClose(await blend(0, 90), [1, 0, 1, 0, 0]);
});

test("in any pose, numbering and algorithm, every declared form of a tensor or direction means the same", async () => {
  const random = seeded(16);
  const place = (s, t) => [40 * s, 30 * t, 6 * Math.sin(2 * s) + 3 * s * t];
  const declarations = [
    "HISV_Angle#1 = 1;-SIN",
    "HISV_Vector#1 = 3",
    "HISV_Tensor#1 = 6;ELEMENT;xx yy xy yz zx",
    "HISV_Tensor#2 = 11;MATERIAL;xy xx yy zz zx yz",
    "HISV_Tensor#3 = 17;GLOBAL;yz xx zx yy xy",
  ];
  /** The histories that stand for a stress without trace, and for a direction. */
  function historiesFor(frame, stress, direction) {
    const [cosine, sine] = [dot(direction, frame[0]), dot(direction, frame[1])];
    const pick = (tensor, ...places) => places.map((component) => tensor[component]);
    return [
      ...[cosine, -sine, ...direction],
      ...pick(componentsIn(frame, stress), 0, 1, 3, 4, 5),
      ...pick(componentsIn(turnedFrame(frame, cosine, sine), stress), 3, 0, 1, 2, 5, 4),
      ...pick(stress, 4, 0, 5, 1, 3),
    ];
  }
  for (const run of range(18)) {
    const frames = [0, 1].map(() => (random() < 0.5 ? "EDGE" : "INVARIANT"));
    const [axis, degrees] = [range(3).map(() => random() - 0.5), 360 * random()];
    const isMirrored = run % 2 === 1;
    const moved = ([x, y, z]) => turnVector([isMirrored ? -x : x, y, z], axis, radians(degrees));
    const irregular = { jitter: 0.25, triangles: 0.2, reversed: 0.4 };
    const source = sheet({ along: 7, place, ...irregular, seed: run });
    const target = sheet({ along: 4, place: (s, t) => moved(place(s, t)), ...irregular, seed: 100 + run });
    const valuesAt = ([x, y], t, id) => {
      const frame = frameOf(source, id, frames[0]);
      const stress = [x + 9 * t, y, -x - y - 9 * t, 5 + x * t, 3 * t - y, 7];
      const direction = inPlane([1, 0.02 * x + 0.3 * t, 0], frame[2]).map((value) => (id % 3 ? value : -value));
      return [...stress, 0, ...historiesFor(frame, stress, direction)];
    };
    const files = { "source.k": stressOf(source, valuesAt).concat(meshLines(source)), "target.k": targetOf(target) };
    const { stress } = await map(
      files,
      STRESS,
      declarations,
      `ALGORITHM = ${["ClosestPoint", "Projection", "Average"][run % 3]}`,
      [`SourceFrame = ${frames[0]}`, `TargetFrame = ${frames[1]}`],
      [isMirrored ? "MirrorSRC = X" : [], `RotateSRC = ${degrees};${axis.join(" ")}`],
    );
    assert.is(stress.size, target.shells.size);
    for (const [id, { points }] of stress) {
      for (const { tensor, histories } of points) {
        const direction = histories.slice(2, 5);
        assertClose(histories, historiesFor(frameOf(target, id, frames[1]), tensor, direction), 2e-6, `run ${run}`);
        assertClose(Math.hypot(...direction), 1, 1e-8);
        assert.ok(Math.abs(dot(direction, moved([1, 0, 0]))) > 0.6, "the direction has kept its sense");
      }
    }
  }
});

test("a declaration that overlaps another, runs past the record or makes no sense is refused", async () => {
  const files = { "source.k": holding(1, 0, 0, 0), "target.k": [meshLines(square()), sectionLines()] };
  const cases = [
    [["HISV_Angle = 1;SIN", "HISV_Vector = 2"], /job.in:3: history variable 2 already belongs to the angle of .*:2/],
    [["HISV_Tensor = 1;ELEMENT;xx yy xy", "HISV_Discrete = 3"], /3 already belongs to the tensor/],
    [["HISV_Max = 2", "HISV_Discrete = 2"], /2 already belongs to the HISV_Discrete/],
    [["HISV_Vector = 3"], /the vector takes history variables 3 to 5, but element 1 of .* has 4/],
    [["HISV_Angle = 4;SIN"], /the angle takes history variables 4 to 5/],
    [["HISV_Angle = 5;SIN"], /there is no history variable 5/],
    [["HISV_Angle = 1"], /does not say what follows the cosine/],
    [["HISV_Angle#1 = NONE", "HISV_Angle#2 = 1;SIN"], /declares an angle/],
    [["HISV_Tensor = 1;MATERIAL;xx yy xy"], /no HISV_Angle says where that is/],
    [["HISV_Tensor = 1;GLOBAL;xx yy xy"], /has no global frame/],
    [["HISV_Tensor = 1;ELEMENT;xx yy zz"], /are not the components of a tensor/],
    [["HISV_Tensor = 1;ELEMENT;xx xx xy"], /are not the components of a tensor/],
    [["HISV_Tensor = 1;LOCAL"], /Use GLOBAL or ELEMENT or MATERIAL/],
  ];
  for (const [lines, pattern] of cases) await assertRefused(map(files, STRESS, lines), pattern);
});

test("a degree that would overwrite a declared history draws a warning", async () => {
  const files = {
    "source.k": holding(1, 0, 0),
    "oven.csv": curveLines([...square().nodes.keys()], [0, 60], () => 180),
  };
  const job = async (history) =>
    (await map(files, "TemperatureFile = oven.csv", JMAK_LINE, "HISV_Angle = 1;SIN", `Y_POS = &HISV#${history}`))
      .summary;
  assertWarns(await job(2), /job.in:4: the degree overwrites a component of the angle of .*job.in:3/);
  assert.equal((await job(3)).warnings, []);
});

test.run();
