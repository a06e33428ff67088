import * as assert from "uvu/assert";
import { kernels } from "../../src/kernels/scratch.ts";
import { measureShapes } from "../../src/model/geometry.ts";
import { CellKind, familyOf, meshOfShells } from "../../src/model/mesh.ts";
import { assertClose, range, seeded } from "../support/numbers.js";
import { suite } from "../support/suite.js";

const test = suite("solid shapes");
const CUBE = ["000", "100", "110", "010", "001", "101", "111", "011"].map((corner) => [...corner].map(Number));
/** The corners of the unit cube that each kind takes, and its volume. */
const KINDS = {
  tetrahedron: [[0, 1, 3, 3, 4, 4, 4, 4], 1 / 6],
  pyramid: [[0, 1, 2, 3, 4, 4, 4, 4], 1 / 3],
  wedge: [[0, 1, 3, 3, 4, 5, 7, 7], 1 / 2],
  hexahedron: [range(8), 1],
};

function solid(kind, places) {
  const [nodes] = KINDS[kind];
  const one = Int32Array.of(1);
  const cells = { elementIds: one, partIds: one, corners: Int32Array.from(nodes.slice(0, 4)) };
  return {
    ...meshOfShells({ nodeIds: Int32Array.from(range(8)), xyz: Float64Array.from(places.flat()), ...cells }),
    upperNodes: Int32Array.from(nodes.slice(4)),
    cellKinds: Uint8Array.of(CellKind[kind]),
  };
}

test("under any linear map, a solid's volume is the determinant's share, and its centre that of its corners", () => {
  const random = seeded(18);
  for (const [kind, [nodes, share]] of range(10).flatMap(() => Object.entries(KINDS))) {
    const [a, b, c] = range(3).map(() => range(3).map(() => 4 * random() - 2));
    const places = CUBE.map(([x, y, z]) => range(3).map((k) => 50 + x * a[k] + y * b[k] + z * c[k]));
    const determinant = range(3).reduce(
      (sum, k) => sum + a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]),
      0,
    );
    const mesh = solid(kind, places);
    const { areas, normals } = measureShapes(mesh);
    assert.is(familyOf(mesh), "solids");
    assertClose([areas[0], ...normals], [share * Math.abs(determinant), 0, 0, 0], 1e-12, kind);
    const [centre, corners] = [new Float64Array(3), [...new Set(nodes)]];
    kernels().placeCentres(mesh, centre);
    assertClose(
      centre,
      range(3).map((k) => corners.reduce((sum, node) => sum + places[node][k], 0) / corners.length),
    );
  }
});

test("a hexahedron with a warped face has the volume under it, and a flat one has none", () => {
  assertClose(measureShapes(solid("hexahedron", CUBE.with(6, [1, 1, 3]))).areas[0], 1.5, 1e-14);
  const flat = CUBE.map(([x, y, z]) => [x + 0.1 * z, y + 0.3 * z, 0.7 * (x + 0.1 * z) + 1e3]);
  assert.is(measureShapes(solid("hexahedron", flat)).areas[0], 0);
  assertClose(kernels().measureLongestEdge(solid("tetrahedron", CUBE)), Math.SQRT2);
  assertClose(kernels().measureLongestEdge(solid("hexahedron", CUBE)), 1);
});

test("a distorted hexahedron's volume is the flux of x through its faces", () => {
  const random = seeded(5);
  const faces = ["0321", "4567", "0154", "1265", "2376", "3047"];
  for (const _ of range(20)) {
    const places = CUBE.map((corner) => corner.map((value) => value + 0.5 * (random() - 0.5)));
    const cone = (...corners) => {
      const [a, b, c] = corners.map((corner) => places[corner]);
      return (
        range(3).reduce(
          (sum, k) => sum + a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]),
          0,
        ) / 6
      );
    };
    // A bilinear face encloses the mean of what its two pairs of triangles do.
    const flux = faces.reduce(
      (sum, [a, b, c, d]) => sum + (cone(a, b, c) + cone(a, c, d) + cone(a, b, d) + cone(b, c, d)) / 2,
      0,
    );
    assertClose(measureShapes(solid("hexahedron", places)).areas[0], flux, 1e-13);
  }
});

test.run();
