// Warnings that name elements, and those about elements whose form is not sound.
import type { Findings } from "../../base/findings.ts";
import { counted, listed } from "../../base/wording.ts";
import type { Surface } from "./surface.ts";

/** Counts the elements that pass a test, and names the first ones. */
export function warnOfElements(
  findings: Findings,
  side: "source" | "target",
  { mesh: { elementIds } }: Surface,
  test: (element: number) => boolean,
  words: string,
): void {
  const ids: number[] = [];
  for (let element = 0; element < elementIds.length; element++) if (test(element)) ids.push(elementIds[element]);
  if (ids.length > 0) findings.warn(`${counted(ids.length, `${side} element`)} (${listed(ids)}): ${words}`);
}

/** `consequence` says what the job does with a collapsed element. */
export function warnOfOddForms(
  findings: Findings,
  side: "source" | "target",
  surface: Surface,
  consequence: string,
): void {
  const { areas } = surface.shapes;
  const { corners } = surface.mesh;
  const repeatsEarly = (element: number): boolean => {
    const at = 4 * element;
    const repeats =
      corners[at] === corners[at + 1] || corners[at + 1] === corners[at + 2] || corners[at] === corners[at + 3];
    return repeats && areas[element] > 0;
  };
  const collapsed = `collapsed to a line or a point${consequence}`;
  warnOfElements(findings, side, surface, (element) => areas[element] === 0, collapsed);
  const asQuads = "a node is repeated, but not as N3 = N4, so they count as quadrilaterals and not as triangles";
  warnOfElements(findings, side, surface, repeatsEarly, asQuads);
}
