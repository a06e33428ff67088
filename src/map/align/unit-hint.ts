import { rounded } from "../../base/wording.ts";
import type { Mesh } from "../../model/mesh.ts";

const SUSPECTS = [
  { ratio: 1000, units: "metres and millimetres" },
  { ratio: 25.4, units: "inches and millimetres" },
];
/** Trimming changes a part's size by less than this factor. */
const SLACK = 1.5;

const SAMPLES = 2000;

/** The RMS distance of a sample of the nodes from their mean: a size that no rotation changes. */
function sizeOf({ xyz }: Mesh): number {
  const count = Math.min(SAMPLES, xyz.length / 3);
  let variance = 0;
  for (let axis = 0; axis < 3; axis++) {
    let [sum, squares] = [0, 0];
    for (let sample = 0; sample < count; sample++) {
      const offset = xyz[3 * Math.floor((sample * xyz.length) / 3 / count) + axis] - xyz[axis];
      sum += offset;
      squares += offset * offset;
    }
    variance += squares / count - (sum / count) ** 2;
  }
  return Math.sqrt(variance);
}

/** Words for the user if the two meshes differ in size as two length units do. */
export function unitHint(source: Mesh, target: Mesh): string | undefined {
  const ratio = sizeOf(target) / sizeOf(source);
  const factor = Math.max(ratio, 1 / ratio);
  const suspect = SUSPECTS.find((known) => factor > known.ratio / SLACK && factor < known.ratio * SLACK);
  if (!suspect) return undefined;
  const sizes = `the ${ratio > 1 ? "target" : "source"} is ${rounded(factor, 3)} times as large as the ${ratio > 1 ? "source" : "target"}`;
  return `${sizes}, so their units probably differ (${suspect.units}): set SourceUnits and TargetUnits`;
}
