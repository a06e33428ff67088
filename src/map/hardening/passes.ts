import { LawSlot, type Structs } from "#kernel-layouts";
import type { Findings } from "../../base/findings.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { Hardening } from "../job/job.ts";
import type { JoinDegrees } from "../pairing/degrees.ts";
import type { Materials } from "./materials.ts";

/** An oven mesh after all its passes. */
export interface BakedMesh {
  readonly mesh: Mesh;
  readonly materials: Materials;
  readonly nodes: Structs["NodeDegrees"];
  /** By element. */
  readonly degrees: Float64Array;
}

/** The degrees at the four corners of each element's mid-surface. */
export function cornerDegrees({ mesh, nodes }: BakedMesh, scratch: Scratch): Float64Array {
  const corners = scratch.array(Float64Array, mesh.corners.length);
  scratch.wasm.listCornerDegrees(nodes, corners);
  return corners;
}

function lawsOf({ list }: Materials, { parameters: lines }: Hardening): Float64Array {
  const laws = new Float64Array(LawSlot.count * list.length);
  for (const [material, { parameters }] of list.entries()) {
    const law = laws.subarray(LawSlot.count * material);
    [law[LawSlot.n], law[LawSlot.Y0]] = [parameters.n, parameters.Y0];
    law[LawSlot.line] = lines.findIndex(({ value }) => value === parameters);
  }
  return laws;
}

/** A point has a partner on each oven mesh, and their reduced times add up. */
export function degreeJoiner(baked: readonly BakedMesh[], hardening: Hardening, findings: Findings): JoinDegrees {
  return (points, pairings) => {
    const ovens = baked.map(({ materials, nodes, degrees }, k) => {
      const law = { laws: lawsOf(materials, hardening), scales: hardening.initialDegree === "SCALE" };
      return {
        nodes,
        degrees,
        ...law,
        donor: pairings[k].donor,
        uv: pairings[0].uv && pairings[k].uv,
        lists: pairings[k].listNodes?.(),
      };
    });
    withScratch((scratch) => {
      if (ovens.length === 1) return scratch.wasm.takeDegrees(points, ovens[0]);
      const mixed = scratch.array(Uint8Array, points.values.length).fill(0);
      const count = ovens.reduce((sum, oven) => sum + scratch.wasm.addReducedTimes(points, oven, ovens[0], mixed), 0);
      scratch.wasm.findPointDegrees(points, ovens[0]);
      const text = "a target point has other JMAK parameters in a later pass than in the first, whose n and Y0 count";
      if (count > 0) findings.absorb([["mixed laws", { text, count }]]);
    });
  };
}
