import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { FaceIndex, Filter, stencilsAt } from "../../src/kernels/face-index.ts";
import { withScratch } from "../../src/kernels/scratch.ts";
import { errorsAt, orderBetween } from "../support/convergence.js";
import { columns, curveLines, heldDegree, JMAK_LINE, meshLines, sectionLines, strainLines } from "../support/decks.js";
import { map } from "../support/jobs.js";
import { assertClose, range, seeded } from "../support/numbers.js";
import { parseDynain } from "../support/plain-dynain.js";
import { turnVector } from "../support/plain-mapper.js";
import { distanceBetween, distanceToFaces, placeOn } from "../support/plain-projection.js";
import {
  cornersOf,
  curvesOf,
  flat,
  isTriangle,
  joined,
  meshWithThickness,
  normalOf,
  pointOf,
  pointsOf,
  scalars,
  sheet,
  stressOf,
  targetOf,
} from "../support/sheets.js";
import { DATA, suite } from "../support/suite.js";

const test = suite("projection");
const project = (files, ...lines) => map(files, "ALGORITHM = Projection", ...lines);
const STRESS = "MapStress = YES";
const facesOf = (mesh) => [...mesh.shells.keys()].map((id) => cornersOf(mesh, id));
const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Searches faces given by their corners; corners that are one object are one node. */
function search(faces, queries, { ids = range(faces.length), leastCosine, filters, points = 1 } = {}) {
  const nodes = new Map([...new Set(faces.flat())].map((corner, node) => [corner, node]));
  const surface = {
    xyz: Float64Array.from([...nodes.keys()].flat()),
    corners: Int32Array.from(faces.flat(), (corner) => nodes.get(corner)),
    normals: Float64Array.from(faces.flatMap((face) => unit(normalOf(face)))),
    ids: Int32Array.from(ids),
    kinds: new Int32Array(faces.length),
    pointCounts: Uint8Array.from(faces, (face) => (face[2] === face[3] ? 1 : points)),
  };
  const count = queries.length;
  const feet = { face: new Int32Array(count), distance: new Float64Array(count), uv: new Float64Array(2 * count) };
  const asked = { xyz: Float64Array.from(queries.flat()), places: "surface", farthest: Infinity, filters };
  withScratch((scratch) => new FaceIndex(scratch, surface, leastCosine).find(asked, feet));
  return filters ? feet : { ...feet, ...stencilsAt(surface, feet) };
}

/** The foot lies on its face, at the distance given, and brute force finds nothing nearer. */
function assertNearest(faces, query, { face, distance, uv }, at, candidates = faces, size = 1) {
  const [u, v] = uv.subarray(2 * at);
  assert.ok(u >= 0 && u <= 1 && v >= 0 && v <= 1);
  assertClose(distanceBetween(query, placeOn(faces[face[at]], u, v)) / size, distance[at] / size, 1e-9);
  assertClose(distance[at] / size, distanceToFaces(query, candidates) / size, 1e-9, `distance of ${query}`);
}

test("on one face of any shape, the foot is the nearest place: warped, twisted, concave, thin or a triangle", () => {
  const random = seeded(1);
  const near = (centre, reach) => centre.map((value) => value + reach * (2 * random() - 1));
  for (const run of range(600)) {
    const square = [
      [0, 0, 0],
      [1, 0, 0],
      [1, 1, 0],
      [0, 1, 0],
    ];
    const squash = [
      [1, 1, 1],
      [1, 1, 0],
      [1, 0.01, 0.01],
      [1, 1, 4],
    ][run % 4];
    const face = square.map((corner) => near(corner, [0.05, 0.3, 1.5][run % 3]).map((value, k) => value * squash[k]));
    if (run % 7 === 0) face[3] = face[2];
    if (run % 35 === 1) face[1] = face[0];
    const queries = range(8).map((k) => near(placeOn(face, random(), random()), [0, 0.1, 1, 20][k % 4]));
    const feet = search([face], queries);
    for (const at of range(queries.length)) assertNearest([face], queries[at], feet, at);
  }
});

test("the search equals brute force over all faces, at any scale and far from the origin", () => {
  const random = seeded(2);
  for (const [run, [size, offset]] of [
    [1, 0],
    [1, 1e5],
    [1e-30, 0],
    [1e60, 0],
    [1e-3, -7],
    [1, 0],
  ].entries()) {
    const moved = (xyz) => xyz.map((value) => size * value + offset);
    const crumpled = (s, t) => moved([10 * s ** (1 + run), 10 * t, Math.sin(9 * s) * Math.cos(7 * t) + 0.4 * random()]);
    const stray = (width) => {
      const centre = range(3).map(() => 12 * random() - 1);
      return range(4).map(() => moved(centre.map((value) => value + width * (random() - 0.5))));
    };
    const mesh = sheet({ along: 14, place: crumpled, jitter: 0.3, triangles: 0.3, seed: run });
    const faces = [...facesOf(mesh), ...range(30).map((k) => stray(k < 2 ? 15 : 0.3))];
    const queries = range(60).map((k) => moved([10 * random(), 10 * random(), (k % 6 ? 3 : 80) * (random() - 0.5)]));
    const feet = search(faces, queries);
    for (const at of range(queries.length)) assertNearest(faces, queries[at], feet, at, faces, size);
  }
});

test("with a limit on the normal, the search equals brute force over the faces that pass", () => {
  const random = seeded(3);
  const place = (s, t) => [4 * Math.cos(4 * s), 4 * Math.sin(4 * s), 10 * t];
  const faces = facesOf(sheet({ along: 16, across: 8, place, jitter: 0.3, triangles: 0.3, reversed: 0.1 }));
  const queries = range(150).map(() => range(3).map(() => 12 * random() - 5));
  const normals = queries.map(() => unit(range(3).map(() => random() - 0.5)));
  const filters = Float64Array.from(normals.flatMap((normal) => [...normal, -1]));
  assert.is(filters.length, Filter.count * queries.length);
  const feet = search(faces, queries, { leastCosine: 0.8, filters });
  queries.forEach((query, at) => {
    const passing = faces.filter((face) => dot(unit(normalOf(face)), normals[at]) >= 0.8);
    if (passing.length > 0) assertNearest(faces, query, feet, at, passing);
    else assert.equal([feet.face[at], feet.distance[at]], [-1, Infinity]);
  });
  assert.ok(feet.face.includes(-1) && feet.face.filter((face) => face >= 0).length > 50);
});

test("of equally near faces the lowest id wins: at a shared ridge, at a peak, and among copies", () => {
  const random = seeded(4);
  const turned = (xyz) => turnVector(xyz, [1, 2, 3], 0.7);
  const peak = turned([0, 0, 1]);
  const base = range(5).map((k) => turned([Math.cos(1.2566 * k), Math.sin(1.2566 * k), 0]));
  const roof = range(5).map((k) => [peak, base[k], base[(k + 1) % 5], base[(k + 1) % 5]]);
  for (const _ of range(20)) {
    const ids = range(100).map(() => Math.floor(1e9 * random()));
    const lowest = (count) => ids.indexOf(Math.min(...ids.slice(0, count)));
    const overRidge = turned([Math.cos(1.2566), Math.sin(1.2566), 0.8 + 0.4 * random()]);
    assert.equal(
      [...search(roof, [turned([0, 0, 3]), overRidge], { ids: ids.slice(0, 5) }).face],
      [lowest(5), lowest(2)],
    );
    assert.is(search(Array(100).fill(roof[0]), [[random(), 0, 0]], { ids }).face[0], lowest(100));
  }
});

test("weights are never negative and come from near by; on elements that touch no edge, they give back the place", () => {
  const random = seeded(5);
  for (const run of range(60)) {
    const [height, shear, points] = [[10, 1, 200][run % 3], run % 5 === 1 ? 2 : 0, run % 7 < 2 ? 4 : 1];
    const place = (s, t) => [10 * s + shear * height * t, height * t, 0];
    const mesh = sheet({
      along: 10,
      place,
      jitter: [0, 1e-7, 0.15, 0.24][run % 4],
      triangles: (run % 5) / 4,
      seed: run,
    });
    const [ids, faces] = [[...mesh.shells.keys()], facesOf(mesh)];
    const isInner = (id) => mesh.shells.get(id).nodes.every((node) => node > 11 && node <= 110 && node % 11 > 1);
    // Half of the places lie on the lines through the nodes and centres of the regular mesh.
    const queries = range(600).map((k) =>
      place(...range(2).map((axis) => (k & (1 + axis) ? Math.floor(21 * random()) / 20 : random()))),
    );
    const found = search(faces, queries, { points });
    queries.forEach((query, at) => {
      const [second, third] = found.shares.subarray(2 * at);
      const weights = [1 - second - third, second, third];
      assert.ok(second >= 0 && third >= 0 && weights[0] >= Math.max(second, third) - 1e-9);
      const donors = Array.from(found.points.subarray(3 * at, 3 * at + 3), (point) =>
        pointOf(mesh, ids[point >> 2], point & 3, isTriangle(mesh, ids[point >> 2]) ? 1 : points),
      );
      const [a, , c, d] = faces[found.face[at]];
      const size = Math.max(
        distanceBetween(place(0, 0), place(0.1, 0.1)),
        distanceBetween(a, c),
        distanceBetween(a, d),
      );
      assert.ok(
        dot(
          weights,
          donors.map((donor) => distanceBetween(donor, query)),
        ) <
          1.5 * size,
        `run ${run}: ${query}`,
      );
      const blended = range(3).map((axis) =>
        dot(
          weights,
          donors.map((donor) => donor[axis]),
        ),
      );
      if (isInner(ids[found.face[at]])) assertClose(blended, query, 1e-9, `run ${run}: place`);
    });
  }
});

const linear = ([x, y], height) => [
  100 + 2 * x - y + 30 * height,
  x + height * y,
  0,
  3 * y - x,
  0,
  0,
  0.1 + x / 500,
  y - x,
  height,
];
const upOf = (mesh, id) => Math.sign(normalOf(cornersOf(mesh, id))[2]);

function assertLinear(result, target) {
  const points = pointsOf(result, target);
  assert.is(result.stress.size, target.shells.size);
  for (const { id, xyz, t, tensor, eps, histories } of points)
    assertClose([...tensor, eps, ...histories], linear(xyz, t * upOf(target, id)), 1e-7, `element ${id}`);
}

test("a linear field is exact on irregular flat meshes, with reversed normals, any layers and 1 or 4 points", async () => {
  const layouts = [
    [-1, 1],
    [1, 0, -1],
    [-1, -0.3, 0.2, 0.6, 1],
  ];
  for (const seed of range(12)) {
    const irregular = { jitter: 0.1 * (1 + (seed % 4)), triangles: [0, 0.3, 1][seed % 3], reversed: 0.3, seed };
    const source = sheet({ along: 12, across: seed % 2 ? 12 : 60, place: flat(0, 0, 120, 120), ...irregular });
    const target = sheet({
      along: 15,
      place: flat(22, 22, 76, 76, 0.3),
      ...irregular,
      seed: 99 + seed,
      triangles: 0.2,
    });
    const layout = { positionsOf: (id) => layouts[id % 3], planePointsOf: (id) => (id % (1 + (seed % 5)) ? 1 : 4) };
    const files = {
      "source.k": [meshLines(source), stressOf(source, (xyz, t, id) => linear(xyz, t * upOf(source, id)), layout)],
      "target.k": targetOf(target, { formulation: seed % 2 ? 16 : 2 }),
    };
    assertLinear(await project(files, STRESS), target);
  }
});

test("a linear field is exact across the hanging nodes of an adaptive mesh, and around a node of many triangles", async () => {
  const coarse = sheet({ along: 4, across: 8, place: flat(0, 0, 40, 80) });
  const fine = sheet({ along: 8, across: 16, place: flat(40, 0, 40, 80), firstId: 1001 });
  const shared = new Map(Array.from(coarse.nodes, ([id, xyz]) => [xyz.join(), id]));
  for (const shell of fine.shells.values())
    shell.nodes = shell.nodes.map((id) => shared.get(fine.nodes.get(id).join()) ?? id);
  const spoke = (ring, k) => 1 + 30 * ring + (k % 30);
  const fan = { nodes: new Map([[100, [40, 40, 0]]]), shells: new Map() };
  for (const k of range(30)) {
    for (const ring of range(3))
      fan.nodes.set(
        spoke(ring, k),
        [Math.cos, Math.sin, () => 0].map((f, axis) => (axis < 2 ? 40 : 0) + 25 * (ring + 1) * f((k * Math.PI) / 15)),
      );
    fan.shells.set(1 + k, { part: 1, nodes: [100, spoke(0, k), spoke(0, k + 1), spoke(0, k + 1)] });
    for (const ring of range(2))
      fan.shells.set(31 + 30 * ring + k, {
        part: 1,
        nodes: [spoke(ring, k), spoke(ring + 1, k), spoke(ring + 1, k + 1), spoke(ring, k + 1)],
      });
  }
  const target = sheet({ along: 30, place: flat(12, 12, 56, 56), jitter: 0.3 });
  for (const source of [joined(coarse, fine), fan]) {
    const files = { "source.k": [meshLines(source), stressOf(source, linear)], "target.k": targetOf(target) };
    assertLinear(await project(files, STRESS), target);
  }
});

test("strain, thickness and temperature are exact for linear fields too; the two at nodes up to the edge", async () => {
  const source = sheet({ along: 8, place: flat(0, 0, 80, 80), jitter: 0.3, triangles: 0.3 });
  const target = sheet({ along: 11, place: flat(0, 0, 80, 80), jitter: 0.3, triangles: 0.3, seed: 5 });
  const thicknessAt = ([x, y]) => 1 + x / 200 - y / 300;
  const celsiusAt = ([x, y], time) => 20 + (time / 100) * (x + 2 * y);
  const strainAt = ([x, y], t) => [x / 100, y / 100, t, (x - y) / 50, 0, 0];
  const result = await project(
    {
      "source.k": [
        meshWithThickness(source, thicknessAt),
        strainLines(source.shells.keys(), [-1, 1], (id, t) => strainAt(pointOf(source, id), t)),
      ],
      "target.k": targetOf(target),
      "oven.csv": curveLines([...source.nodes.keys()], [0, 40, 100], (id, time) =>
        celsiusAt(source.nodes.get(id), time),
      ),
    },
    "MapStrain = YES",
    "MapThickness = YES",
    "MapTemperature = YES",
    "TemperatureFile = oven.csv",
  );
  assert.equal(result.summary.warnings, []);
  for (const [id, { thickness }] of result.shells) {
    assertClose(thickness, cornersOf(target, id).map(thicknessAt), 1e-8);
    const xyz = pointOf(target, id);
    if (Math.max(Math.abs(xyz[0] - 40), Math.abs(xyz[1] - 40)) > 25) continue;
    for (const { t, tensor } of result.strain.get(id).points) assertClose(tensor, strainAt(xyz, t), 1e-8);
  }
  const curves = curvesOf(result);
  for (const [id, xyz] of target.nodes)
    assertClose(
      curves.get(id),
      [0, 40, 100].map((time) => [time, celsiusAt(xyz, time)]),
      1e-8,
    );
});

test("curves with different times are blended at all their times, and a jump stays a jump", async () => {
  const source = sheet({ along: 1, place: flat(0, 0, 10, 10) });
  const rows = [...source.nodes].flatMap(([id, [x]]) =>
    (x === 0
      ? [
          [0, 20],
          [100, 120],
        ]
      : [
          [0, 40],
          [50, 40],
          [50, 80],
          [80, 200],
        ]
    ).map((sample) => [id, ...sample].join()),
  );
  const files = {
    "source.k": meshLines(source),
    "target.k": targetOf(sheet({ along: 1, place: flat(2.5, 2, 5, 5) })),
    "oven.csv": ["node,time,temperature", rows],
  };
  const result = await project(files, "MapTemperature = YES", "TemperatureFile = oven.csv");
  assertClose(
    curvesOf(result).get(1),
    [
      [0, 25],
      [50, 62.5],
      [50, 72.5],
      [80, 125],
      [100, 140],
    ],
    1e-8,
  );
});

test("the degree is interpolated between the source's nodes, also on the same mesh and over two oven meshes", async () => {
  const celsiusAt = ([x]) => 150 + x / 2;
  const source = sheet({ along: 4, across: 2, place: flat(0, 0, 80, 20) });
  const target = sheet({ along: 7, across: 3, place: flat(0, 0, 80, 20), jitter: 0.3, triangles: 0.3 });
  const curves = (mesh) => curveLines([...mesh.nodes.keys()], [0, 600], (id) => celsiusAt(mesh.nodes.get(id)));
  const degreeAt = ([x]) => {
    const left = 20 * Math.floor(x / 20);
    return (
      ((left + 20 - x) * heldDegree(celsiusAt([left]), 600) + (x - left) * heldDegree(celsiusAt([left + 20]), 600)) / 20
    );
  };
  const lines = [JMAK_LINE, "Y_POS = &HISV#1", "TemperatureFile = oven.csv"];
  const files = { "source.k": targetOf(source, { formulation: 16 }), "oven.csv": curves(source) };
  const onto = { ...files, "target.k": targetOf(target, { formulation: 16 }) };
  for (const [given, mesh] of [
    [files, source],
    [onto, target],
  ]) {
    for (const { xyz, histories } of pointsOf(await project(given, ...lines), mesh))
      assertClose(histories, [degreeAt(xyz)]);
  }
  const second = sheet({ along: 4, across: 1, place: flat(0, 0, 80, 20), triangles: 1 });
  const twice = await project(
    { ...onto, "b.k": meshLines(second), "b.csv": curves(second) },
    ...lines,
    "SourceFile#2 = b.k",
    "TemperatureFile#2 = b.csv",
  );
  // Twice the reduced time, with n = 2.
  for (const { xyz, histories } of pointsOf(twice, target)) assertClose(histories, [1 - (1 - degreeAt(xyz)) ** 4]);
});

test("thick shells give linear fields from their mid-surface, and temperatures by height", async () => {
  const mesh = sheet({ along: 6, place: flat(0, 0, 60, 60), jitter: 0.3 });
  const nodes = new Map(
    [...mesh.nodes].flatMap(([id, [x, y]]) => [
      [id, [x, y, -2]],
      [id + 100, [x, y, 2]],
    ]),
  );
  const celsiusAt = ([x, y, z]) => 100 + x - y + 5 * z;
  const source = [
    meshLines({ nodes, shells: new Map() }).slice(0, -1),
    "*ELEMENT_TSHELL",
    Array.from(mesh.shells, ([id, { nodes: bottom }]) =>
      columns(8, id, 1, ...bottom, ...bottom.map((node) => node + 100)),
    ),
    stressOf(mesh, linear).map((line) =>
      line.replace("_SHELL", "_TSHELL").replace(/^(.{40}) {9}0 {9}1$/, `$1${columns(10, 1)}`),
    ),
  ];
  const target = sheet({ along: 5, place: flat(14, 14, 32, 32, 1), jitter: 0.3 });
  const files = {
    "source.k": source,
    "target.k": targetOf(target),
    "oven.csv": curveLines([...nodes.keys()], [0, 9], (id) => celsiusAt(nodes.get(id))),
  };
  const result = await project(files, STRESS, "MapTemperature = YES", "TemperatureFile = oven.csv");
  assertLinear(result, target);
  for (const [id, xyz] of target.nodes) assertClose(curvesOf(result).get(id)[1], [9, celsiusAt(xyz)], 1e-8);
});

test("a smooth field on a curved part converges with second order, far below ClosestPoint's error", async () => {
  const [coarse, fine] = [await errorsAt(16), await errorsAt(64)];
  assert.ok(orderBetween(coarse, fine, "Projection", "inner") >= 1.8);
  assert.ok(orderBetween(coarse, fine, "Projection", "whole") >= 1.4);
  assert.ok(fine.ClosestPoint.inner >= 20 * fine.Projection.inner);
  assert.ok(fine.ClosestPoint.whole >= 5 * fine.Projection.whole);
});

test("on a tube, a hoop stress stays in the target's plane and keeps its size", async () => {
  const place = (s, t) => [20 * Math.cos(3 * s), 20 * Math.sin(3 * s), 40 * t];
  const source = sheet({ along: 7, across: 4, place, reversed: 0.5 });
  const target = sheet({ along: 17, across: 5, place });
  const hoop = (mesh, id) => {
    const [nx, ny] = unit(normalOf(cornersOf(mesh, id)));
    return [100 * ny * ny, 100 * nx * nx, 0, -100 * nx * ny, 0, 0];
  };
  const files = {
    "source.k": [meshLines(source), stressOf(source, (_, _t, id) => [...hoop(source, id), 0])],
    "target.k": targetOf(target),
  };
  for (const { id, tensor } of pointsOf(await project(files, STRESS), target))
    assertClose(tensor, hoop(target, id), 1e-6);
});

test("no value leaves its donors' range: no plastic strain turns negative, and no degree leaves 0 to 1", async () => {
  const random = seeded(7);
  const place = (s, t) => [100 * s, 100 * t, 15 * Math.sin(6 * s) * Math.cos(4 * t)];
  const source = sheet({ along: 14, place, jitter: 0.4, triangles: 0.3, reversed: 0.2 });
  const target = sheet({ along: 30, place: (s, t) => place(1.06 * s - 0.03, 1.06 * t - 0.03), jitter: 0.3, seed: 2 });
  const spiky = () => scalars(random() < 0.7 ? 0 : 0.9, random() < 0.5 ? 1 : 1e-30, 0.123456789);
  const files = {
    "source.k": [meshLines(source), stressOf(source, spiky, { planePointsOf: (id) => (id % 2 ? 1 : 4) })],
    "target.k": targetOf(target, { formulation: 16 }),
    "oven.csv": curveLines([...source.nodes.keys()], [0, 9000], (id) => (id % 3 ? -200 : 400)),
  };
  const points = pointsOf(
    await project(files, STRESS, JMAK_LINE, "Y_POS = &HISV#4", "TemperatureFile = oven.csv"),
    target,
  );
  for (const {
    eps,
    histories: [share, constant, , degree],
  } of points) {
    assert.ok(eps >= 0 && eps <= 0.9 && share >= 1e-30 && share <= 1 && degree >= 0 && degree <= 1);
    assert.is(constant, 0.123456789);
  }
  assert.ok(points.some(({ eps }) => eps === 0) && points.some(({ eps }) => eps > 0.8));
});

test("a peak survives between equal meshes, also at the edge and when coordinates are rounded", async () => {
  const random = seeded(8);
  const place = (s, t) => turnVector([100 * s, 60 * t, 0], [1, 2, 3], 1);
  const source = sheet({ along: 12, place });
  const shaken = sheet({ along: 12, place: (s, t) => place(s, t).map((value) => value + 1e-5 * random()) });
  const files = { "source.k": [meshLines(source), stressOf(source, (_, _t, id) => scalars(id % 5 ? 0 : 1))] };
  for (const [target, tolerance] of [
    [source, 0],
    [shaken, 1e-4],
  ]) {
    const result = await project({ ...files, "target.k": targetOf(target) }, STRESS);
    for (const { id, eps } of pointsOf(result, target)) assertClose(eps, id % 5 ? 0 : 1, tolerance);
  }
});

test("nothing is blended across parts, or between records with other numbers of histories", async () => {
  const target = sheet({ along: 23, across: 5, place: flat(0, 0, 80, 20), jitter: 0.3 });
  for (const byPart of [true, false]) {
    const source = sheet({ along: 8, across: 2, place: flat(0, 0, 80, 20) });
    const isRight = (id) => pointOf(source, id)[0] > 40;
    for (const [id, shell] of source.shells) shell.part = byPart && isRight(id) ? 2 : 1;
    const valuesOf = (right) => (right ? [2, 20, ...(byPart ? [] : [21])] : [1, 10]);
    const files = {
      "source.k": [
        meshWithThickness(source, (_, id) => (isRight(id) ? 2 : 1)),
        stressOf(source, (_, _t, id) => scalars(...valuesOf(isRight(id)))),
      ],
      "target.k": targetOf(target),
    };
    const result = await project(files, STRESS, "MapThickness = YES");
    for (const { id, xyz, eps, histories } of pointsOf(result, target)) {
      assert.equal([eps, ...histories], valuesOf(xyz[0] > 40));
      if (byPart) assert.equal(result.shells.get(id).thickness, Array(4).fill(eps));
    }
  }
});

test("nothing is blended over a sharp fold, however far it is folded back", async () => {
  for (const degrees of [60, 90, 135, 175]) {
    const [cosine, sine] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
    const place = (s, t) =>
      s <= 0.5 ? [80 * s - 40, 20 * t, 0] : [(80 * s - 40) * cosine, 20 * t, (80 * s - 40) * sine];
    const source = sheet({ along: 8, across: 2, place, reversed: 0.5, triangles: 0.3 });
    const target = sheet({ along: 26, across: 5, place });
    const leg = ([, , z]) => (z > 0 ? 2 : 1);
    const files = {
      "source.k": [meshLines(source), stressOf(source, (xyz) => scalars(leg(xyz)))],
      "target.k": targetOf(target),
    };
    for (const { xyz, eps } of pointsOf(await project(files, STRESS), target))
      assert.is(eps, leg(xyz), `${degrees} degrees`);
  }
});

test("collapsed source elements give nothing, and a single element gives its own values", async () => {
  const source = sheet({ along: 1, place: flat(0, 0, 10, 10) });
  source.shells.set(2, { part: 1, nodes: [1, 2, 2, 1] });
  const target = sheet({ along: 3, place: flat(-1, -1, 12, 12) });
  const files = {
    "source.k": [meshLines(source), sectionLines(), stressOf(source, (_, _t, id) => scalars(id))],
    "target.k": targetOf(target),
  };
  const result = await project(files, STRESS, "MapThickness = YES");
  assert.equal(
    pointsOf(result, target).map(({ eps }) => eps),
    Array(27).fill(1),
  );
});

test.withData("on the real car pair, the search equals brute force and a smooth field beats ClosestPoint", async () => {
  const paths = ["car6-comma/car6_crash.k", "car6-v3/car6_crash_v3.k"].map((name) => join(DATA, "decks", name));
  const [source, target] = paths.map((path) => parseDynain(readFileSync(path, "latin1")));
  const faces = facesOf(source);
  const queries = [...target.shells.keys()].filter((id) => id % 40 === 0).map((id) => pointOf(target, id));
  const feet = search(faces, queries);
  for (const at of range(queries.length)) assertNearest(faces, queries[at], feet, at);

  const field = ([x, y, z]) => 4 + Math.sin(x / 900) + Math.sin(y / 700) + Math.sin(z / 500);
  const files = { "source.k": ["*INCLUDE", paths[0], stressOf(source, (xyz) => scalars(field(xyz)))] };
  const medianError = async (algorithm) => {
    const result = await map(files, `TargetFile = ${paths[1]}`, STRESS, `ALGORITHM = ${algorithm}`);
    const errors = pointsOf(result, target).map(({ xyz, eps }) => Math.abs(eps - field(xyz)));
    return errors.sort((a, b) => a - b)[errors.length >> 1];
  };
  assert.ok(3 * (await medianError("Projection")) < (await medianError("ClosestPoint")));
});

test.run();
