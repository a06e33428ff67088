// Checks of the results that the C++ peer cannot make, against what bench/synthetic.js put into the source.
import { expectAgreement, isClose, recordsOf } from "./compare.js";
import { gridOf, LAYOUTS, TARGET_ASPECT, valuesPerShell } from "./synthetic.js";

/**
 * An interpolated result has the peer's elements and layers. In each source row EPS and the third history are linear
 * in the first, and they stay so only if all three get the same weights, which sum to 1.
 */
export function expectInterpolated(oursPath, peerPath) {
  let differing = 0;
  expectAgreement(oursPath, peerPath, (ours, peer) => {
    if (!isClose(ours[8], peer[8], 1e-7)) differing++;
    for (let row = 0; row < ours.length; row += 8 + LAYOUTS.plain.histories) {
      const [t, eps, a, third] = [ours[row], ours[row + 7], ours[row + 8] - 300, ours[row + 10]];
      if (
        !(isClose(t, peer[row], 2e-8) && isClose(eps, 0.1 + 0.05 * a * t, 1e-7) && isClose(third, 1e-3 * a + t, 1e-7))
      )
        return false;
    }
    return true;
  });
  if (differing === 0) throw new Error(`${oursPath} holds only the nearest points' values`);
}

/** Each point of a rich result comes from its own place and layer, and its strain is its stress / 2100, as in the source. */
export function expectRichResult(path, shells) {
  const { along, across } = gridOf(shells, TARGET_ASPECT);
  const [strains, stride] = [recordsOf(path, "STRAIN"), 8 + LAYOUTS.rich.histories];
  let count = 0;
  for (const { id, rows, values } of recordsOf(path)) {
    const strain = strains.next().value;
    const [u, v] = [(Math.floor((id - 1) / across) + 0.5) / along, (((id - 1) % across) + 0.5) / across];
    let holds = strain?.id === id && values.length + strain.values.length + 4 === valuesPerShell(LAYOUTS.rich);
    for (let row = 0; holds && row < rows; row++) {
      const [t, ...rest] = values.slice(row * stride, (row + 1) * stride);
      const place = [
        [u ** 1.0137, 1.5 / along],
        [v ** 0.9871, 1.5 / across],
        [t, 1e-3],
      ];
      holds =
        rest.slice(12).every((value, at) => isClose(value, ...place[at % 3])) &&
        rest.slice(0, 6).every((value, at) => Math.abs(2100 * strain.values[7 * row + at] - value) < 0.5);
    }
    if (!holds) throw new Error(`element ${id} of ${path} does not hold what the source has there`);
    count++;
  }
  if (count !== along * across) throw new Error(`${path} has ${count} of ${along * across} stress records`);
}
