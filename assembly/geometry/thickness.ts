// The thickness of elements: four values each, at the corners, or NaN four times for an element that has none.
import { Ints, isGiven, Optional, OutReals, Reals } from "../arrays";
import { Mesh } from "../model/mesh";

/** Whether the thicker is more than 20% above the thinner, by more than rounding. Nothing is averaged over a step. */
export function isStep(a: f64, b: f64): bool {
  return a > 1.200001 * b || b > 1.200001 * a;
}

/** The length from the lower node to the upper, scaled and with Kahan's sum, so that it rounds as Math.hypot does. */
function heightAt(mesh: Mesh, corner: i32): f64 {
  const lower = mesh.xyz.from(3 * mesh.corners[corner]);
  const upper = mesh.xyz.from(3 * mesh.upperNodes[corner]);
  const largest = max(abs(upper[0] - lower[0]), max(abs(upper[1] - lower[1]), abs(upper[2] - lower[2])));
  let sum: f64 = 0;
  let lost: f64 = 0;
  for (let axis = 0; axis < 3 && largest > 0; axis++) {
    const share = (upper[axis] - lower[axis]) / largest;
    const term = share * share - lost;
    lost = sum + term - sum - term;
    sum += term;
  }
  return sqrt(sum) * largest;
}

function measureThickness(mesh: Mesh, element: i32, section: Reals, out: OutReals): void {
  let layUp: f64 = 0;
  if (mesh.hasLayUp(element))
    for (let ply = mesh.plies[2 * element]; ply < mesh.plies[2 * element + 1]; ply++) layUp += mesh.plyThickness[ply];
  for (let k = 0; k < 4; k++) {
    const own = isGiven(mesh.thickness) ? mesh.thickness[4 * element + k] : 0;
    if (mesh.isThickShell(element)) out[k] = heightAt(mesh, 4 * element + k);
    else out[k] = layUp !== 0 ? layUp : own !== 0 ? own : section[k] !== 0 ? section[k] : NaN;
  }
  if (mesh.isTriangle(element)) out[3] = out[2];
  if (isNaN(out[0] + out[1] + out[2] + out[3])) for (let k = 0; k < 4; k++) out[k] = NaN;
}

/**
 * From the nodes of a thick shell, else the plies, the element's cards or `sections`: four values a
 * part, 0 for none.
 */
export function measureCornerThickness(mesh: Mesh, partOf: Ints, sections: Reals, values: OutReals): void {
  for (let element = 0; element < mesh.elementCount; element++)
    measureThickness(mesh, element, sections.from(4 * partOf[element]), values.outFrom(4 * element));
}

/** The mean over each element's distinct corners of `mapped` or, where that has none, of `own`. */
export function averageThickness(mesh: Mesh, own: Reals, mapped: Optional<Reals>, means: OutReals): void {
  for (let element = 0; element < mesh.elementCount; element++) {
    const corners = (isGiven(mapped) && !isNaN(mapped[4 * element]) ? mapped : own).from(4 * element);
    const sum = corners[0] + corners[1] + corners[2];
    means[element] = mesh.isTriangle(element) ? sum / 3 : (sum + corners[3]) / 4;
  }
}
