// Warnings that name elements, and those about elements whose form is not sound.
import { Oddity } from "#kernel-layouts";
import type { Findings } from "../../base/findings.ts";
import { counted, listed } from "../../base/wording.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { familyOf } from "../../model/mesh.ts";
import type { Surface } from "./surface.ts";

/** Counts the elements that have an oddity, if any, and names the first ones. */
export type WarnOf = (oddity: keyof typeof Oddity, words: string) => void;

/**
 * `flag` calls a kernel that stores the oddities of each element and returns them all. They last as
 * long as `scratch`.
 */
export function findOddities(
  scratch: Scratch,
  findings: Findings,
  [side, { mesh }]: readonly ["source" | "target", Surface],
  flag: (flags: Uint8Array) => number,
): WarnOf {
  const flags = scratch.array(Uint8Array, mesh.elementIds.length);
  const found = flag(flags);
  return (oddity, words) => {
    if ((found & Oddity[oddity]) === 0) return;
    const ids = scratch.array(Int32Array, flags.length);
    const count = scratch.wasm.listFlagged(flags, Oddity[oddity], mesh.elementIds, ids);
    findings.warn(`${counted(count, `${side} element`)} (${listed(ids.subarray(0, count))}): ${words}`);
  };
}

/** `consequence` says what the job does with a collapsed element. */
export function warnOfOddForms(
  findings: Findings,
  side: "source" | "target",
  surface: Surface,
  consequence: string,
): void {
  const areSolids = familyOf(surface.mesh) === "solids";
  withScratch((scratch) => {
    const warnOf = findOddities(scratch, findings, [side, surface], (flags) =>
      areSolids ? scratch.wasm.flagOddSolids(surface, flags) : scratch.wasm.flagOddForms(surface, flags),
    );
    const form = areSolids
      ? "without volume, being flat or repeating nodes as no solid does"
      : "collapsed to a line or a point";
    warnOf("collapsed", form + consequence);
    warnOf("inverted", "inside out, with a negative volume among positive ones; they are mapped like the others");
    warnOf(
      "repeatedNode",
      "a node is repeated, but not as N3 = N4, so they count as quadrilaterals and not as triangles",
    );
  });
}

export function warnOfFixedThickness(findings: Findings, target: Surface): void {
  withScratch((scratch) => {
    const warnOf = findOddities(scratch, findings, ["target", target], (flags) =>
      scratch.wasm.flagFixedThickness(target.mesh, flags),
    );
    warnOf("fixedThickness", "thick shells and composite elements keep their own thickness");
  });
}
