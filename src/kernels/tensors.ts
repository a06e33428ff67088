import { copyInto } from "./copy.ts";
import { withScratch } from "./scratch.ts";

const VALUES_PER_CALL = 6 * 2048;

/** Turns tensors (xx yy zz xy yz zx) by a 3 x 3 matrix given by rows. `out` may be `tensors`. */
export function rotateTensors(tensors: Float64Array, matrix: readonly number[], out: Float64Array): void {
  withScratch((space) => {
    const matrixAt = space.copyIn(Float64Array.from(matrix));
    const at = space.reserve(8 * VALUES_PER_CALL);
    for (let first = 0; first < tensors.length; first += VALUES_PER_CALL) {
      const piece = tensors.subarray(first, first + VALUES_PER_CALL);
      copyInto(space.reals, piece, at / 8);
      space.wasm.rotateTensors(matrixAt, at, piece.length / 6, 48);
      copyInto(out, space.realsAt(at, piece.length), first);
    }
  });
}
