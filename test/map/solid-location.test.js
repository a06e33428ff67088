import * as assert from "uvu/assert";
import { withScratch } from "../../src/kernels/scratch.ts";
import { surfaceOf } from "../../src/map/pairing/surface.ts";
import { SolidLocator } from "../../src/map/solids/locator.ts";
import { weighPoints } from "../../src/map/solids/point-weights.ts";
import { outerFacesOf } from "../../src/model/outer-faces.ts";
import { assertClose, range, seeded } from "../support/numbers.js";
import { distanceBetween, distanceToFaces } from "../support/plain-projection.js";
import { randomMove, shuffled } from "../support/remeshing.js";
import { normalOf } from "../support/sheets.js";
import { block, kernelMesh, meanOf, placeIn, plainOuterFaces, pointsIn, SHAPES } from "../support/solid-meshes.js";
import { suite } from "../support/suite.js";

const test = suite("solid location");
const minus = (a, b) => a.map((value, axis) => value - b[axis]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const bent = (r, s, t) => [(4 + 2 * t) * Math.cos(r), (4 + 2 * t) * Math.sin(r), 5 * s + r * t];

/** Each shape as it is and mirrored, in random order and with random ids. */
function distortedBlocks(size, options) {
  return Object.keys(SHAPES).flatMap((shape, seed) =>
    [1, -1].map((side) => {
      const random = seeded(seed + side);
      const move = randomMove(random);
      const place = (...rst) => move(bent(...rst).map((value) => side * value));
      const { xyz, cells } = block({ size, place, shape, jitter: 0.22, seed, ...options });
      const renamed = shuffled(cells, random).map((cell, rank) => ({ ...cell, id: rank + 1 }));
      return { xyz, cells: shuffled(renamed, random), place, random, shape };
    }),
  );
}

function locate(mesh, places, farthest = Infinity) {
  const { length } = places;
  const hosts = {
    cell: new Int32Array(length),
    distance: new Float64Array(length),
    natural: new Float64Array(3 * length),
  };
  const counts = new Uint8Array(mesh.cells.length).fill(1);
  withScratch((scratch) =>
    new SolidLocator(scratch, surfaceOf(kernelMesh(mesh)), counts).locate(
      { xyz: Float64Array.from(places.flat()), farthest },
      hosts,
    ),
  );
  return places.map((_, at) => ({
    cell: mesh.cells[hosts.cell[at]],
    index: hosts.cell[at],
    distance: hosts.distance[at],
    natural: [...hosts.natural.subarray(3 * at, 3 * at + 3)],
  }));
}

test("the outer faces are those that only one cell has, and their normals point outwards", () => {
  for (const mesh of distortedBlocks(3, { partAt: ([x]) => 1 + (Math.floor(x) & 1) })) {
    const counts = Uint8Array.from(mesh.cells, () => Number(mesh.random() < 0.9));
    const kept = { cells: mesh.cells.filter((_, cell) => counts[cell]) };
    for (const byPart of [false, true]) {
      const { mesh: skin, owner } = outerFacesOf(kernelMesh(mesh), { byPart, counts });
      const faces = Array.from(owner, (cell, face) => ({
        cell: mesh.cells[cell],
        nodes: [...skin.corners.subarray(4 * face, 4 * face + 4)],
      }));
      const keysOf = (list) => list.map(({ cell, nodes }) => `${cell.id}: ${[...new Set(nodes)].sort()}`).sort();
      assert.equal(keysOf(faces), keysOf(plainOuterFaces(kept, ({ part }) => byPart && part)));
      faces.forEach(({ cell, nodes }, face) => {
        const corners = nodes.map((node) => mesh.xyz[node]);
        assert.ok(dot(normalOf(corners), minus(meanOf(corners), pointsIn(mesh, cell, 1)[0])) > 0);
        assert.equal(
          [new Set(nodes.slice(0, 3)).size, skin.elementIds[face], skin.partIds[face]],
          [3, cell.id, cell.part],
        );
      });
    }
  }
});

test("a place inside a distorted cell finds that cell and its coordinates; at a node, the lowest id there", () => {
  for (const mesh of distortedBlocks(3)) {
    const chosen = mesh.cells.map((cell) => ({ cell, uvw: range(3).map(() => 0.01 + 0.98 * mesh.random()) }));
    locate(
      mesh,
      chosen.map(({ cell, uvw }) => placeIn(mesh, cell, uvw)),
    ).forEach(({ cell, distance, natural }, at) => {
      assertClose([cell.id, distance, natural], [chosen[at].cell.id, 0, chosen[at].uvw], 1e-8, mesh.shape);
    });
    locate(mesh, mesh.xyz).forEach(({ cell, distance, natural }, node) => {
      const lowest = Math.min(...mesh.cells.filter(({ nodes }) => nodes.includes(node)).map(({ id }) => id));
      assertClose(
        [cell.id, distance, placeIn(mesh, cell, natural)],
        [lowest, 0, mesh.xyz[node]],
        1e-9,
        `${mesh.shape} node ${node}`,
      );
    });
  }
});

test("in single cells of any valid shape, places up to the corners are found", () => {
  const random = seeded(7);
  const lattice = range(27).map((k) =>
    [k % 3, Math.floor(k / 3) % 3, Math.floor(k / 9)].map((step) => 0.001 + 0.499 * step),
  );
  for (const shape of Object.keys(SHAPES)) {
    const {
      xyz: corners,
      cells: [cell],
    } = block({ size: 1, shape });
    const isValid = (xyz) =>
      lattice.every((uvw) => {
        const [a, b, c] = range(3).map((axis) =>
          minus(placeIn({ xyz }, cell, uvw.with(axis, 1)), placeIn({ xyz }, cell, uvw.with(axis, 0))),
        );
        return dot(normalOf([[0, 0, 0], [0, 0, 0], a, b]), c) > 0;
      });
    const shaken = range(300).map((k) =>
      corners.map((place) => place.map((value, axis) => value + 0.9 * (random() - 0.5) + (axis === 0 ? 3 * k : 0))),
    );
    const valid = shaken.filter(isValid);
    const cells = valid.map((_, k) => ({
      ...cell,
      id: k + 1,
      nodes: cell.nodes.map((node) => node + k * corners.length),
    }));
    const mesh = { xyz: valid.flat(), cells };
    const found = locate(
      mesh,
      cells.flatMap((each) => lattice.map((uvw) => placeIn(mesh, each, uvw))),
      0,
    );
    assert.ok(cells.length > 50);
    assert.equal([shape, found.filter(({ cell }, at) => cell?.id !== 1 + Math.floor(at / 27)).length], [shape, 0]);
  }
});

test("a place outside finds the nearest place on the outer faces, as brute force does", () => {
  for (const mesh of distortedBlocks(2)) {
    const faces = plainOuterFaces(mesh).map(({ nodes }) => nodes.map((node) => mesh.xyz[node]));
    const places = range(25).map((k) =>
      mesh.place(
        ...range(3).map((axis) =>
          axis === k % 3 ? (k % 2 ? 1.15 : -0.6) + 0.4 * mesh.random() : 1.4 * mesh.random() - 0.2,
        ),
      ),
    );
    const [all, near] = [locate(mesh, places), locate(mesh, places, 1)];
    places.forEach((place, at) => {
      const { cell, distance, natural } = all[at];
      assertClose(
        [distance, distanceBetween(place, placeIn(mesh, cell, natural))],
        Array(2).fill(distanceToFaces(place, faces)),
        1e-8,
      );
      assert.is(near[at].cell, distance <= 1 ? cell : undefined);
    });
  }
});

test("very thin solids far from the origin, and scattered places in overlapping bodies, are located", () => {
  const random = seeded(9);
  for (const shape of Object.keys(SHAPES)) {
    const thin = block({ size: 2, shape, jitter: 0.2, place: (r, s, t) => [3000 + 10 * r, 10 * s + r, 1e-4 * t + r] });
    const found = locate(
      thin,
      thin.cells.map((cell) => placeIn(thin, cell, [0.3, 0.4, 0.6])),
    );
    assert.equal(
      found.map(({ cell, distance }) => [cell.id, distance]),
      thin.cells.map(({ id }) => [id, 0]),
    );
  }
  const [fine, whole] = [block({ size: 10 }), block({ size: 1, place: (r, s, t) => [r / 2, s, t] })];
  const both = {
    xyz: [...whole.xyz, ...fine.xyz],
    cells: [
      ...fine.cells.map((cell) => ({ ...cell, id: 2 * cell.id, nodes: cell.nodes.map((node) => node + 8) })),
      { ...whole.cells[0], id: 501 },
    ],
  };
  const places = range(5000).map(() => range(3).map(random));
  locate(both, places).forEach(({ cell }, at) => {
    const id = 2 + 2 * places[at].reduce((index, value) => 10 * index + Math.floor(10 * value), 0);
    assert.is(cell.id, places[at][0] < 0.5 ? Math.min(id, 501) : id);
  });
});

/** For each place: its donors with their weights, and all that its host offers. */
function weigh(mesh, count, places, projects = true) {
  const hosts = locate(mesh, places);
  const hosted = { xyz: Float64Array.from(places.flat()), cell: Int32Array.from(hosts, ({ index }) => index) };
  const { points, weights, held } = weighPoints(
    surfaceOf(kernelMesh(mesh)),
    { counts: new Uint8Array(mesh.cells.length).fill(count) },
    hosted,
    projects,
  );
  const all = mesh.cells.map((cell) =>
    pointsIn(mesh, cell, count).map((xyz, point) => ({ xyz, cell, key: 8 * cell.id + point })),
  );
  return hosts.map(({ cell: host }, at) => ({
    held: held[at],
    ofPart: all.flat().filter(({ cell }) => cell.part === host.part),
    offered: all
      .flat()
      .filter(({ cell }) => cell.part === host.part && cell.nodes.some((node) => host.nodes.includes(node))),
    donors: range(4)
      .map((k) => ({ ...all[points[4 * at + k] >> 3][points[4 * at + k] & 7], weight: weights[4 * at + k] }))
      .filter(({ weight }) => weight !== 0),
  }));
}

const blendOf = (donors) =>
  range(3).map((axis) => donors.reduce((sum, { xyz, weight }) => sum + weight * xyz[axis], 0));
const spreadOf = (donors, q) => donors.reduce((sum, { xyz, weight }) => sum + weight * distanceBetween(xyz, q) ** 2, 0);

/** The weights, of any sign, of the place in the span of some points that is nearest to `q`; undefined if they span too little. */
function affineWeights([first, ...others], q) {
  const edges = others.map(({ xyz }) => minus(xyz, first.xyz));
  const rows = edges.map((edge) => [...edges.map((other) => dot(edge, other)), dot(edge, minus(q, first.xyz))]);
  for (const [k, row] of rows.entries()) {
    if (!(row[k] > 1e-8)) return undefined;
    for (const other of rows) {
      const share = other === row ? 0 : other[k] / row[k];
      for (const column of row.keys()) other[column] -= share * row[column];
    }
  }
  const shares = rows.map((row, k) => row.at(-1) / row[k]);
  return [1 - shares.reduce((sum, share) => sum + share, 0), ...shares];
}

/** Every convex blend of up to four points that gives `q`. */
function* blendsOf(points, q, chosen = [], from = 0) {
  const weights = chosen.length > 0 ? affineWeights(chosen, q) : [];
  if (!weights) return;
  const blend = chosen.map((point, k) => ({ ...point, weight: weights[k] }));
  if (chosen.length > 0 && weights.every((weight) => weight > -1e-10) && distanceBetween(blendOf(blend), q) < 1e-9)
    yield blend;
  for (let next = from; next < points.length && chosen.length < 4; next++)
    yield* blendsOf(points, q, [...chosen, points[next]], next + 1);
}

/** The blend is the hull's nearest place if no donor lies nearer than the plane through it. */
function assertNearestOfHull({ donors, offered, held }, place) {
  const q = blendOf(donors);
  const gap = distanceBetween(q, place);
  assert.ok(donors.every(({ weight, key }) => weight > 0 && offered.some((point) => point.key === key)));
  assertClose(
    donors.reduce((sum, { weight }) => sum + weight, 0),
    1,
    1e-14,
  );
  assert.ok(
    offered.every(({ xyz }) => dot(minus(xyz, q), minus(q, place)) > -1e-8),
    `${place} is nearer to the hull than ${q}`,
  );
  assert.is(held, Number(gap > 1e-8));
  return q;
}

test("the weights give the nearest place of the donors' hull, inside and outside, and never cross a part's border", () => {
  let [held, free] = [0, 0];
  for (const mesh of distortedBlocks(3, { partAt: ([x]) => 1 + (Math.floor(x / 4) & 1) })) {
    const places = range(60).map(() => mesh.place(...range(3).map(() => 1.2 * mesh.random() - 0.1)));
    for (const count of [1, 8]) {
      weigh(mesh, count, places).forEach((found, at) => {
        assertNearestOfHull(found, places[at]);
        [held, free] = [held + found.held, free + 1 - found.held];
      });
    }
    weigh(mesh, 8, places, false).forEach(({ donors, ofPart }, at) => {
      const apart = ({ xyz }) => distanceBetween(xyz, places[at]);
      assert.equal([donors.length, apart(donors[0])], [1, Math.min(...ofPart.map(apart))]);
    });
  }
  assert.ok(held > 100 && free > 100);
});

test("of all blends that give that place, the weights have the least spread; of equals, the most on the lowest ids", () => {
  const random = seeded(3);
  for (const [size, jitter, count] of [
    [[3, 2, 2], 0.3, 1],
    [[3, 2, 2], 0, 1],
    [[3, 3, 1], 0, 1],
    [[5, 1, 1], 0, 1],
    [[2, 1, 1], 0, 8],
    [[3, 3, 1], 0.3, 1],
  ]) {
    const move = randomMove(random);
    const place = (r, s, t) => move([4 * r, 3 * s, 2 * t]);
    const { xyz, cells } = block({ size, jitter, place });
    const mesh = {
      xyz,
      cells: shuffled(
        shuffled(cells, random).map((cell, rank) => ({ ...cell, id: rank + 1 })),
        random,
      ),
    };
    const places = range(24).map((k) =>
      place(...range(3).map(() => (k % 3 ? random() : Math.round(12 * random()) / 12))),
    );
    weigh(mesh, count, places).forEach((found, at) => {
      const q = assertNearestOfHull(found, places[at]);
      const keys = found.offered.map(({ key }) => key).sort((a, b) => a - b);
      const byKey = (blend) => keys.map((key) => blend.find((donor) => donor.key === key)?.weight ?? 0);
      const blends = [...blendsOf(found.offered, q)];
      const least = Math.min(...blends.map((blend) => spreadOf(blend, q)));
      const equals = blends.filter((blend) => spreadOf(blend, q) < least + 1e-9).map(byKey);
      const [best] = equals.sort(
        (a, b) => b.map((weight, k) => weight - a[k]).find((step) => Math.abs(step) > 1e-8) ?? 0,
      );
      assertClose(byKey(found.donors), best, 1e-8, `${size} ${jitter} place ${at}`);
    });
  }
});

test("a place on a source point takes it alone", () => {
  for (const mesh of distortedBlocks(2)) {
    const places = mesh.cells.flatMap((cell) => pointsIn(mesh, cell, 8));
    weigh(mesh, 8, places).forEach(({ donors }, at) => {
      assertClose([donors.length, donors[0].weight, donors[0].xyz], [1, 1, places[at]], 1e-13);
    });
  }
});

test.run();
