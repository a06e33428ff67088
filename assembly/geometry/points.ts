// Lists of x y z.
import { OutReals, Reals } from "../arrays";

/** x -> linear x + translation, in place, with `linear` by rows. */
export function movePoints(linear: Reals, translation: Reals, xyz: OutReals, xyzLength: i32): void {
  for (let at = 0; at < xyzLength; at += 3) {
    const x = xyz[at];
    const y = xyz[at + 1];
    const z = xyz[at + 2];
    xyz[at] = linear[0] * x + linear[1] * y + linear[2] * z + translation[0];
    xyz[at + 1] = linear[3] * x + linear[4] * y + linear[5] * z + translation[1];
    xyz[at + 2] = linear[6] * x + linear[7] * y + linear[8] * z + translation[2];
  }
}

/** Stores the lowest x y z, then the highest. */
export function enclosePoints(xyz: Reals, xyzLength: i32, box: OutReals): void {
  let lowXy = f64x2.splat(Infinity);
  let lowYz = lowXy;
  let highXy = f64x2.splat(-Infinity);
  let highYz = highXy;
  for (let at = 0; at < xyzLength; at += 3) {
    const xy = v128.load(xyz.at(at));
    const yz = v128.load(xyz.at(at), 8);
    lowXy = f64x2.pmin(lowXy, xy);
    lowYz = f64x2.pmin(lowYz, yz);
    highXy = f64x2.pmax(highXy, xy);
    highYz = f64x2.pmax(highYz, yz);
  }
  v128.store(box.at(0), lowXy);
  v128.store(box.at(1), lowYz);
  v128.store(box.at(3), highXy);
  v128.store(box.at(4), highYz);
}
