import { rounded } from "../../base/wording.ts";
import { kernels } from "../../kernels/scratch.ts";
import type { Mesh } from "../../model/mesh.ts";

const SUSPECTS = [
  { ratio: 1000, units: "metres and millimetres" },
  { ratio: 25.4, units: "inches and millimetres" },
];
/** Trimming changes a part's size by less than this factor. */
const SLACK = 1.5;
const SAMPLED_NODES = 2000;

const sizeOf = ({ xyz }: Mesh): number => kernels().sampledSpread(xyz, SAMPLED_NODES);

/** Words for the user if the two meshes differ in size as two length units do. */
export function unitHint(source: Mesh, target: Mesh): string | undefined {
  const ratio = sizeOf(target) / sizeOf(source);
  const factor = Math.max(ratio, 1 / ratio);
  const suspect = SUSPECTS.find((known) => factor > known.ratio / SLACK && factor < known.ratio * SLACK);
  if (!suspect) return undefined;
  const sizes = `the ${ratio > 1 ? "target" : "source"} is ${rounded(factor, 3)} times as large as the ${ratio > 1 ? "source" : "target"}`;
  return `${sizes}, so their units probably differ (${suspect.units}): set SourceUnits and TargetUnits`;
}
