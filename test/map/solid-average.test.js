// SOLID-SOLID: Average, the covered source and the round trip.
import * as assert from "uvu/assert";
import { withScratch } from "../../src/kernels/scratch.ts";
import { surfaceOf } from "../../src/map/pairing/surface.ts";
import { hostsIn, SolidLocator } from "../../src/map/solids/locator.ts";
import { assertClose, range, seeded } from "../support/numbers.js";
import { readSolids } from "../support/read-deck.js";
import { scalars } from "../support/sheets.js";
import { box, joinedSolids, mapOntoSolids, movedBy } from "../support/solid-jobs.js";
import { block, solidMeshLines, solidStressLines } from "../support/solids.js";
import { suite } from "../support/suite.js";

const test = suite("averaged solids");
const KEYS = ["ENVYO = SOLID-SOLID", "MapStress = YES"];
const sourceOf = (mesh, valuesAt, count) => [solidMeshLines(mesh), solidStressLines(mesh, valuesAt, count)];
const average = (source, target, ...keys) => mapOntoSolids(source, target, KEYS, "ALGORITHM = Average", keys);
const strainsOf = ({ points }) => points.map(({ eps }) => eps);
const noiseOf = (id, point = 0) => seeded(8 * id + point)();

test("two turned boxes give one their mean by volume", async () => {
  const boxes = block({ cells: [2, 1, 1], place: (i, j, k) => [[0, 1, 4][i], j, k] });
  const source = sourceOf(boxes, ([x]) => [100, 0, 0, 0, 0, 0, x < 1 ? 0.1 : 0.5, 100, -30, 10, 0, 0]);
  const keys = ["RotateSRC = 90;Y", "HISV_Tensor#1 = 1;GLOBAL;xx yy xy yz zx"];
  const { points, summary } = await average(source, { mesh: box([0, 0, -4], [1, 1, 0], [1, 1, 1]) }, keys);
  assertClose(
    [points[0].eps, points[0].tensor, points[0].histories],
    [0.4, [0, 0, 100, 0, 0, 0], [-70, -30, 0, -10, 0]],
  );
  assertClose([Object.values(summary.parts[0].mass), summary.parts[0].fallbackPoints], [[4, 4, 1], 0]);
});

test("octants give and take their own, and what lies outside does not count", async () => {
  const fine = box([0, 0, 0], [6, 4, 4], [6, 4, 4]);
  const source = sourceOf(fine, ([x, y, z]) => scalars(x + 10 * y + 100 * z), 8);
  const result = await average(source, { mesh: box([0, 0, 0], [3, 4, 4], [1, 1, 1]), formulation: 2 });
  // Of the halved cells only the octants count, whose points lie nearer to their cell's face than their middles do.
  const inner = 0.5 / Math.sqrt(3);
  const expected = ({ xyz: [x, y, z] }) =>
    (x < 1.5 ? 2.5 - inner : 6.5 + inner) / 3 + (y < 2 ? 10 : 30) + (z < 2 ? 100 : 300);
  assertClose(strainsOf(result), result.points.map(expected), 1e-8);
});

for (const [seed, shape] of ["hexahedron", "wedge", "pyramid", "tetrahedron"].entries()) {
  test(`equals a count of samples in boxes, from a distorted mesh of each ${shape}`, async () => {
    const random = seeded(seed);
    const place = (...ijk) => ijk.map((index) => index + (index % 6 === 0 ? 0 : 0.15 * (2 * random() - 1)));
    const mesh = block({ cells: [6, 6, 6], shape, place });
    const [low, size] = [0.37, 2.61];
    const target = box(
      [low, low, low],
      range(3).map(() => low + 2 * size),
      [2, 2, 2],
    );
    const sums = range(8).map(() => [0, 0]);
    for (const [id, { nodes }] of mesh.solids) {
      const [a, b, c, d, e, , g] = nodes;
      const orders = { wedge: [b, a, e, e, c, d, g, g], tetrahedron: [a, b, c, c, d, d, d, d] };
      const corners = (orders[shape] ?? nodes).map((node) => mesh.nodes.get(node));
      for (const { xyz, volume } of samplesOf(corners)) {
        const cell = xyz.map((x) => Math.floor((x - low) / size));
        if (cell.some((index) => index < 0 || index > 1)) continue;
        const sum = sums[4 * cell[0] + 2 * cell[1] + cell[2]];
        [sum[0], sum[1]] = [sum[0] + volume * noiseOf(id), sum[1] + volume];
      }
    }
    const result = await average(
      sourceOf(mesh, (_, id) => scalars(noiseOf(id))),
      { mesh: target },
    );
    assertClose(
      strainsOf(result),
      sums.map(([sum, volume]) => sum / volume),
      1e-7,
    );
  });

  test(`a target of each ${shape} gets all the volume, wherever both lie`, async () => {
    const mesh = box([0, 0, 0], [4, 4, 4], [8, 8, 8]);
    const target = box([0, 0, 0], [4, 4, 4], [2, 1, 1], { shape });
    const move = ([x, y, z]) => [0.6 * x - 0.8 * y + 7, 0.8 * x + 0.6 * y, z - 3];
    const valuesAt = ([x, y, z]) => scalars(x * y + z);
    const result = await average(sourceOf(mesh, valuesAt), { mesh: target });
    const [{ mass, fields }] = result.summary.parts;
    assertClose([mass.source, mass.target], [64, 64]);
    assertClose(fields.plasticStrain.target.mean, 6, 1e-4);
    const movedSource = [solidMeshLines(movedBy(mesh, move)), solidStressLines(mesh, valuesAt)];
    assertClose(strainsOf(await average(movedSource, { mesh: movedBy(target, move) })), strainsOf(result), 1e-8);
  });
}

for (const [seed, shape] of ["hexahedron", "wedge", "tetrahedron"].entries()) {
  test(`in a distorted target of each ${shape}, a sample goes to the solid that a search finds for it`, async () => {
    const random = seeded(seed);
    const place = (...ijk) => ijk.map((index) => 2 * index + 0.4 * (2 * random() - 1));
    const target = block({ cells: [2, 2, 2], shape, place });
    const fine = box([-0.5, -0.5, -0.5], [4.5, 4.5, 4.5], [6, 6, 6]);
    const samples = [...fine.solids].flatMap(([id, { nodes }]) =>
      samplesOf(nodes.map((node) => fine.nodes.get(node))).map(({ xyz }) => ({ id, xyz })),
    );
    const mesh = await readSolids(solidMeshLines(target));
    const cells = withScratch((scratch) => {
      const hosts = hostsIn(scratch, samples.length);
      const locator = new SolidLocator(scratch, surfaceOf(mesh.mesh), new Uint8Array(target.solids.size).fill(1));
      locator.locate({ xyz: Float64Array.from(samples.flatMap(({ xyz }) => xyz)), farthest: 0 }, hosts);
      return [...hosts.cell];
    });
    const expected = range(target.solids.size).map((cell) => {
      const own = samples.filter((_, at) => cells[at] === cell);
      return own.reduce((sum, { id }) => sum + noiseOf(id), 0) / own.length;
    });
    assertClose(
      strainsOf(
        await average(
          sourceOf(fine, (_, id) => scalars(noiseOf(id))),
          { mesh: target },
        ),
      ),
      expected,
      1e-8,
    );
  });
}

/** Of the trilinear map, with volumes that add up to that by the eight Gauss points. */
function samplesOf(corners) {
  const placeAt = (uvw) =>
    range(3).map((axis) =>
      corners.reduce((sum, xyz, k) => {
        const sides = [((k + 1) >> 1) & 1, (k >> 1) & 1, k >> 2];
        return sum + xyz[axis] * sides.reduce((share, side, at) => share * (side ? uvw[at] : 1 - uvw[at]), 1);
      }, 0),
    );
  const sizeAt = (uvw) => {
    const [a, b, c] = range(3).map((at) =>
      placeAt(uvw.with(at, 1)).map((x, axis) => x - placeAt(uvw.with(at, 0))[axis]),
    );
    return Math.abs(
      range(3).reduce((sum, k) => sum + a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]), 0),
    );
  };
  const gridOf = (steps) => steps.flatMap((u) => steps.flatMap((v) => steps.map((w) => [u, v, w])));
  const totalOf = (places) => places.reduce((sum, uvw) => sum + sizeAt(uvw), 0);
  const cells = gridOf([0.125, 0.375, 0.625, 0.875]);
  const scale = totalOf(gridOf([-1, 1].map((side) => 0.5 + side / Math.sqrt(12)))) / 8 / totalOf(cells);
  return cells.map((uvw) => ({ xyz: placeAt(uvw), volume: scale * sizeAt(uvw) }));
}

test("an element uses the part that sends it the most, or its paired one, and one without a sample is projected", async () => {
  const parts = joinedSolids(
    box([0, 0, 0], [3, 2, 2], [1, 1, 1]),
    box([3, 0, 0], [4, 2, 2], [1, 1, 1], { firstId: 11, part: 2 }),
  );
  const source = sourceOf(parts, (_, id) => scalars(id));
  const mesh = joinedSolids(
    box([0, 0, 0], [4, 2, 2], [1, 1, 1]),
    box([4, 0, 0], [4.5, 2, 2], [1, 1, 1], { firstId: 11 }),
  );
  const result = await average(source, { mesh });
  assertClose([strainsOf(result), result.summary.parts[0].fallbackPoints], [[1, 11], 1]);
  assertClose(strainsOf(await average(source, { mesh }, "PartPair#1 = 2 1")), [11, 11]);
});

test("the covered source lies inside the target, and the round trip shows what a coarse one loses", async () => {
  const source = sourceOf(box([0, 0, 0], [8, 4, 4], [8, 4, 4]), ([x]) => scalars(x / 10));
  const { summary } = await average(source, { mesh: box([0, 0, 0], [4, 4, 4], [1, 1, 1]) }, "RoundTrip = YES");
  const [{ fields, roundTrip }] = summary.parts;
  assertClose(Object.values(fields.plasticStrain.covered), [0.05, 0.35, 0.2]);
  assertClose(Object.values(roundTrip.plasticStrain), [Math.hypot(0.15, 0.05) / Math.SQRT2, 0.15]);
  assert.equal(summary.warnings, []);
});

test.run();
