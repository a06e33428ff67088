// Brings the sources into the target's units and frame.

import { InputError, type Place, QualityError } from "../../base/input-error.ts";
import { rounded } from "../../base/wording.ts";
import type { ModelFile } from "../../formats/model-file.ts";
import type { Run } from "../../io/run.ts";
import { kernels } from "../../kernels/scratch.ts";
import { type Affine, apply, followedBy, IDENTITY, matrixRows, scaling, type Vector } from "../../model/affine.ts";
import type { Alignment, FitRequest } from "../job/job.ts";
import type { Bending, MorphFigures } from "../morph/bending.ts";
import type { Meshes } from "../pairing/plan.ts";
import type { Read } from "../read/read-models.ts";
import { type Fit, fitSurfaces } from "./fit.ts";
import { moveModel } from "./move-source.ts";
import { unitHint } from "./unit-hint.ts";
import type { Fault } from "./verdict.ts";

export interface Aligned extends Meshes {
  /** The whole move, 4 x 4 by rows; absent if the source stays as it is. */
  readonly transform?: number[][];
  readonly fit?: { readonly method: string; readonly rms: number; readonly overlap: number };
  readonly morph?: MorphFigures;
  /** What the morph did to the first source, after `transform`. */
  readonly bending?: Bending;
}

function nodeOf(file: ModelFile, id: number, at: Place): Vector {
  const point = file.nodeAt(id);
  if (point) return point;
  throw new InputError(
    at,
    `node ${id} does not exist in ${file.path}`,
    "Write the source's node first, then the target's",
  );
}

export function warnOfSizes(run: Run, { sources: [source], target }: Meshes): void {
  const hint = source === target ? undefined : unitHint(source.mesh, target.mesh);
  if (hint) run.findings.warn(hint);
}

function moveAll({ sources, target }: Meshes, move: Affine, stressFactor?: number): Meshes {
  const moved = sources.map((source) => moveModel(source, move, stressFactor));
  return { sources: moved, target: target === sources[0] ? moved[0] : target };
}

export function align(run: Run, { units, move = IDENTITY, fit }: Alignment, read: Read): Aligned {
  const length = units?.length ?? 1;
  const given = followedBy(scaling([length, length, length]), move);
  // Looked up first: the move may change the file's coordinates too.
  const pairs = (fit?.pairs ?? []).map(({ value: [source, target], at, name }) => ({
    value: [apply(given, nodeOf(read.files[0].opened, source, at)), nodeOf(read.targetFile, target, at)] as const,
    at,
    name,
  }));
  if (units && kernels().mostHistoriesOf(read.sources[0].stress.records) > 0) {
    run.findings.warn(
      "history variables are not converted to the target's units; scale those that have a unit with an equation",
    );
  }
  const placed = moveAll(read, given, units?.stress);
  warnOfSizes(run, placed);
  if (!fit) return { ...placed, transform: matrixRows(given) };

  const found = fitSurfaces(placed.sources[0].mesh, placed.target.mesh, { ...fit, pairs });
  judge(run, fit, found);
  return {
    ...moveAll(placed, found.move),
    transform: matrixRows(followedBy(given, found.move)),
    fit: { method: fit.method, rms: found.rms, overlap: found.overlap },
  };
}

function remedyFor({ cause }: Fault, { method, pairs }: FitRequest): string {
  if (cause === "surface") return "Check that its elements are not all collapsed";
  if (cause === "mirror")
    return "Mirror the source with MirrorSRC (any plane will do), or take out the one that is there";
  if (cause === "pairs") return "Check the nodal pairs";
  const other = method === "ICP" ? " or try TRAFO_OPTION = 4PCS" : "";
  const start = pairs.length > 0 ? "check the nodal pairs" : `give nodal pairs${other}`;
  const limit =
    cause === "overlap" ? "lower PERCENTAGE_OF_MATCHING_POINTS or raise MATCHING_POINT_DIST" : "raise GLOBAL_ERR";
  return `Check that both sides are the same part in the same units, and ${start}. If they do differ so much, ${limit}`;
}

function judge({ findings }: Run, request: FitRequest, { poor, open, leftToPairs, loose, unsettled }: Fit): void {
  const { at } = request;
  if (poor) throw new QualityError(at, `the fit is poor: ${poor.problem}`, remedyFor(poor, request));
  if (open)
    findings.warn(`the shape leaves the fit open: ${open}. Stresses may be turned the wrong way; give nodal pairs`, at);
  if (leftToPairs) findings.note(`${leftToPairs}; there the fit is only as exact as the nodal pairs`);
  if (unsettled)
    findings.warn(`the fit had not come to rest: its last step was ${rounded(unsettled, 3)}. Raise MAX_NUM_ITER`, at);
  if (loose)
    findings.warn(`the fit is loose: ${loose}. Check the pose with WriteTransformedMesh, or give nodal pairs`, at);
}
