import { stencilsAt } from "../../src/kernels/face-index.ts";
import { grid } from "../support/decks.js";
import { assertClose, range } from "../support/numbers.js";
import { pointOf } from "../support/sheets.js";
import { suite } from "../support/suite.js";

const test = suite("stencil rounding");

test("a place that misses a row of points by any small amount gets weights that give it back", () => {
  const mesh = grid({ along: 7, across: 7, place: (i, j) => [0.26 * i, j, 0] });
  const count = mesh.shells.size;
  const faces = {
    xyz: Float64Array.from([...mesh.nodes.values()].flat()),
    corners: Int32Array.from([...mesh.shells.values()].flatMap(({ nodes }) => nodes.map((node) => node - 1))),
    normals: Float64Array.from(range(count).flatMap(() => [0, 0, 1])),
    ids: Int32Array.from(range(count)),
    kinds: new Int32Array(count),
    pointCounts: new Uint8Array(count).fill(1),
  };
  const misses = range(200).map((k) => (k % 2 ? 1 : -1) * 10 ** (-14 + k / 25));
  const places = misses.flatMap((miss) =>
    [0, 0.2, 1].flatMap((along) => [
      [0.5 + miss, along],
      [along, 0.5 + miss],
    ]),
  );
  const feet = { face: new Int32Array(places.length).fill(24), uv: Float64Array.from(places.flat()) };
  const { points, shares } = stencilsAt(faces, feet);
  places.forEach(([u, v], at) => {
    const weights = [1 - shares[2 * at] - shares[2 * at + 1], shares[2 * at], shares[2 * at + 1]];
    const centres = range(3).map((k) => pointOf(mesh, 1 + (points[3 * at + k] >> 2)));
    const blend = range(2).map((axis) => centres.reduce((sum, centre, k) => sum + weights[k] * centre[axis], 0));
    assertClose(blend, [0.26 * (3 + u), 3 + v], 1e-9, `the place ${u} ${v}`);
  });
});

test.run();
