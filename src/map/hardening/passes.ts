import type { Findings } from "../../base/findings.ts";
import { blendCorners, gatherCorners } from "../../model/corner-blend.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { Hardening } from "../job/job.ts";
import { degreeAfter, reducedTimeOf } from "./jmak.ts";
import type { Materials } from "./materials.ts";

/** An oven mesh after all its passes. */
export interface BakedMesh {
  readonly mesh: Mesh;
  readonly materials: Materials;
  /** By element. */
  readonly degrees: Float64Array;
  /** By material, then by node. */
  readonly atNodes: readonly Float64Array[];
}

/** Stores the degrees at the corners of an element's mid-surface. */
export function cornerDegrees({ mesh, materials, atNodes }: BakedMesh, element: number, out: Float64Array): void {
  gatherCorners(mesh, element, atNodes[materials.ofPart.get(mesh.partIds[element]) ?? 0], out);
}

/** Gives the degree of a point that has one source element on each mesh: their reduced times add up. */
export function degreeJoiner(
  baked: readonly BakedMesh[],
  { initialDegree }: Hardening,
  findings: Findings,
): (donors: Int32Array, uv: Float64Array | undefined) => number {
  const corners = new Float64Array(4);
  const degreeOn = (k: number, donors: Int32Array, uv: Float64Array | undefined): number => {
    if (!uv) return baked[k].degrees[donors[k]];
    cornerDegrees(baked[k], donors[k], corners);
    return blendCorners(corners, uv[2 * k], uv[2 * k + 1]);
  };
  if (baked.length === 1) return (donors, uv) => degreeOn(0, donors, uv);
  return (donors, uv) => {
    const laws = baked.map(
      ({ mesh, materials }, k) => materials.list[materials.ofPart.get(mesh.partIds[donors[k]]) ?? 0].parameters,
    );
    if (laws.some((law) => law !== laws[0])) {
      findings.warnOfKind(
        "mixed laws",
        () => "a target point has other JMAK parameters in a later pass than in the first, whose n and Y0 count",
      );
    }
    const total = laws.reduce((sum, law, k) => sum + reducedTimeOf(degreeOn(k, donors, uv), law, initialDegree), 0);
    return degreeAfter(total, laws[0], initialDegree);
  };
}
