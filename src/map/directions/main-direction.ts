// MapMainDir: one material direction for each target element, as its BETA.
import { AngleOutcome } from "#kernel-layouts";
import type { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { counted, rounded } from "../../base/wording.ts";
import { allocate } from "../../kernels/memory.ts";
import { kernels, withScratch } from "../../kernels/scratch.ts";
import type { Model } from "../../model/model.ts";
import { type ElementState, RecordSlot, STRESS } from "../../model/state.ts";
import type { HistoryKinds, MainDirection } from "../job/job.ts";
import type { SourcePairer } from "../pairing/method.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { Surface } from "../pairing/surface.ts";
import type { DonorLists } from "../transfer/donor-lists.ts";
import { partName, tallyByPart } from "./parts.ts";
import { type DirectionPlace, type Frame, mainPlaceOf } from "./places.ts";

export interface Directions {
  /** BETA of each target element, in degrees; NaN where it keeps its own. */
  readonly angles: Float64Array;
  /** Where the source has the direction. */
  readonly place: DirectionPlace;
  readonly pairing: Pairing;
}

export interface DirectionOptions {
  readonly mainDirection: MainDirection | undefined;
  readonly historyKinds: HistoryKinds;
  readonly rotateToTargetPlane: boolean;
}

export interface DirectionSearch {
  readonly source: Model;
  readonly target: Model;
  readonly sourceFrame: Frame;
  readonly targetSurface: Surface;
  readonly pairer: SourcePairer;
  /** In-plane points of each target element. */
  readonly counts: Uint8Array;
  /** With Average: all samples of each target element. */
  readonly samplesOf?: (pairing: Pairing) => DonorLists;
}

const KEPT = [
  [AngleOutcome.noDirection, "the source has no direction there"],
  [AngleOutcome.alongNormal, "the direction lies within 5 degrees of the normal"],
  [AngleOutcome.noEdge, "the edge N1 N2 or the area is collapsed"],
] as const;

/** The source's BETA must count from the edge N1 N2. */
function checkSourceAngles({ at }: MainDirection, source: Model, findings: Findings): void {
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

function warnOfTarget(target: Model, outcomes: Uint8Array, findings: Findings): void {
  const countsOf = (outcome: number): Map<number, number> =>
    tallyByPart(target, (wasm, tally) => wasm.countOutcomes(outcomes, outcome, tally));
  for (const [outcome, reason] of KEPT) {
    for (const [id, count] of outcomes.includes(outcome) ? countsOf(outcome) : []) {
      const text = `target part ${partName(target, id)} keeps its own material angle on ${counted(count, "element")}: ${reason}`;
      findings.warnOfPart(reason, count, text);
    }
  }
  for (const [id, count] of countsOf(AngleOutcome.mapped)) {
    const material = target.parts.get(id)?.material;
    const option = material?.fields.AOPT;
    if (option === 0) continue;
    const unknown = material
      ? `None was found on its material ${material.type}: check that this has material axes`
      : "The target's deck does not tell its AOPT: check that card";
    const state = option ? `It has AOPT = ${rounded(option)}, so the directions will be wrong: set it to 0` : unknown;
    const text = `target part ${partName(target, id)} gets a BETA from each element's edge N1 N2, which is right only if its material has AOPT = 0. ${state}`;
    findings.warnOfPart(option ? "target's AOPT" : "target's AOPT unknown", count, text);
  }
}

/** Stands for a value of each whole element, so that any method finds its donors as it does for stresses. */
function onePointEach({ mesh }: Model): ElementState {
  const records = new Int32Array(RecordSlot.count);
  records[RecordSlot.planePoints] = records[RecordSlot.layers] = 1;
  const recordOf = allocate(Int32Array, mesh.elementIds.length);
  return { form: STRESS, records, recordOf, pages: [new Float64Array(STRESS.leading)], hasLongNumbers: false };
}

/** Undefined if the job does not ask for it, or the source has nothing to give. */
export function mapMainDirection(
  { mainDirection, historyKinds, rotateToTargetPlane }: DirectionOptions,
  search: DirectionSearch,
  findings: Findings,
): Directions | undefined {
  if (!mainDirection) return undefined;
  const { source, target, pairer, counts } = search;
  const place = mainPlaceOf(mainDirection, historyKinds, search.sourceFrame);
  if (mainDirection.from === "BETA") checkSourceAngles(mainDirection, source, findings);
  const stress = mainDirection.from === "HISV" ? source.stress : undefined;
  const pairing = pairer.pairState(stress ?? onePointEach(source), counts)?.pairing;
  if (!pairing) return undefined;
  const samples = search.samplesOf?.(pairing);
  const angles = allocate(Float64Array, counts.length);
  withScratch((scratch) => {
    const outcomes = scratch.array(Uint8Array, counts.length);
    scratch.wasm.mapAngles({
      source: { ...place, surface: pairer.source, stress },
      target: search.targetSurface,
      donors: {
        ...pairing,
        stencilPoints: pairing.stencils?.points,
        stencilShares: pairing.stencils?.shares,
        sampleStart: samples?.start,
        samplePlaces: samples?.places,
        sampleWeights: samples?.weights,
      },
      tilts: rotateToTargetPlane,
      angles,
      outcomes,
    });
    warnOfTarget(target, outcomes, findings);
  });
  return { angles, place, pairing };
}
