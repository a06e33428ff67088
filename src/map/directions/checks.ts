// What could make a mapped direction mean something else than it should.
import { DirectionOutcome } from "#kernel-layouts";
import type { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { counted, rounded } from "../../base/wording.ts";
import { kernels } from "../../kernels/scratch.ts";
import { familyOf } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import type { MainDirection } from "../job/job.ts";
import { partName, tallyByPart } from "./parts.ts";

const KEPT = [
  [DirectionOutcome.noDirection, "the source has no direction there"],
  [DirectionOutcome.alongNormal, "the direction lies within 5 degrees of the normal"],
  [DirectionOutcome.noEdge, "the edge N1 N2 or the area is collapsed"],
] as const;

/** The source's BETA must count from the edge N1 N2. */
function checkAngles({ at }: MainDirection, source: Model, findings: Findings): void {
  const { angles, elementIds } = source.mesh;
  const element = kernels().findSystemAngle(angles);
  if (element >= 0)
    throw new InputError(
      at,
      `element ${elementIds[element]} of ${source.file} takes its material axes from a coordinate system (_MCID), not from BETA`,
      "Give the source's elements a BETA, or take the direction from the histories with OrientationFile = HISV",
    );
  const inHistories =
    'If the history variables hold the direction, declare it with HISV_Angle and add "OrientationFile = HISV"';
  if (angles.length === 0)
    findings.warn(
      `no source element has a BETA other than 0, so each one's edge N1 N2 is taken for the material direction. If that is meant, add "OrientationFile = Nodes". ${inHistories}`,
      at,
    );
  for (const [id, { material }] of source.parts) {
    const option = material?.fields.AOPT;
    if (!option) continue;
    const text = `source part ${partName(source, id)} has AOPT = ${rounded(option)}, so its BETA does not count from the edge N1 N2, as MapMainDir takes it to. ${inHistories}`;
    findings.warnOfPart("source's AOPT", 1, text);
  }
}

function checkAxes({ at }: MainDirection, { mesh, file }: Model): void {
  if (!mesh.axes?.length) {
    const isCloud = familyOf(mesh) === "points";
    throw new InputError(
      at,
      isCloud
        ? `${file} has no columns DIR_X, DIR_Y and DIR_Z`
        : `no selected solid of ${file} has material axes (*ELEMENT_SOLID_ORTHO)`,
      isCloud
        ? "Add them, or name them with PointColumn#i"
        : "Take the direction from elsewhere, with OrientationFile = HISV or Nodes",
    );
  }
  const element = kernels().findAngleForm(mesh, mesh.axes);
  if (element >= 0)
    throw new InputError(
      at,
      `solid ${mesh.elementIds[element]} of ${file} has an angle in the place of its material axes, since its vector d is 0`,
      "Give it the vectors a and d, or take the direction from the histories with OrientationFile = HISV",
    );
}

/** The source must have the direction where the job looks for it. */
export function checkSource(direction: MainDirection, source: Model, findings: Findings): void {
  const family = familyOf(source.mesh);
  if (direction.from === "Nodes" && family === "points")
    throw new InputError(
      direction.at,
      "a point cloud has no edge N1 N2",
      "Remove OrientationFile, and give the columns DIR_X, DIR_Y and DIR_Z",
    );
  if (direction.from !== "BETA") return;
  if (family === "shells") checkAngles(direction, source, findings);
  else checkAxes(direction, source);
}

export function warnOfTarget(target: Model, outcomes: Uint8Array, findings: Findings): void {
  const isSolid = familyOf(target.mesh) === "solids";
  const countsOf = (outcome: number): Map<number, number> =>
    tallyByPart(target, (wasm, tally) => wasm.countOutcomes(outcomes, outcome, tally));
  for (const [outcome, reason] of KEPT) {
    for (const [id, count] of outcomes.includes(outcome) ? countsOf(outcome) : []) {
      const text = `target part ${partName(target, id)} keeps its own material ${isSolid ? "axes" : "angle"} on ${counted(count, "element")}: ${reason}`;
      findings.warnOfPart(reason, count, text);
    }
  }
  for (const [id, count] of countsOf(DirectionOutcome.mapped)) {
    const material = target.parts.get(id)?.material;
    const option = material?.fields.AOPT;
    if (isSolid && option === 3) {
      const text = `target part ${partName(target, id)} has AOPT = 3, with which the BETA of its material turns the mapped axes: set that BETA to 0`;
      findings.warnOfPart("target's AOPT", count, text);
    }
    if (isSolid || option === 0) continue;
    const unknown = material
      ? `None was found on its material ${material.type}: check that this has material axes`
      : "The target's deck does not tell its AOPT: check that card";
    const state = option ? `It has AOPT = ${rounded(option)}, so the directions will be wrong: set it to 0` : unknown;
    const text = `target part ${partName(target, id)} gets a BETA from each element's edge N1 N2, which is right only if its material has AOPT = 0. ${state}`;
    findings.warnOfPart(option ? "target's AOPT" : "target's AOPT unknown", count, text);
  }
}
