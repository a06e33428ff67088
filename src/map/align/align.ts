// Brings the sources into the target's units and frame.

import { InputError, type Place } from "../../base/input-error.ts";
import type { ModelFile } from "../../formats/model-file.ts";
import type { Run } from "../../io/run.ts";
import { kernels } from "../../kernels/scratch.ts";
import { type Affine, apply, followedBy, IDENTITY, matrixRows, scaling, type Vector } from "../../model/affine.ts";
import type { Alignment, FitRequest } from "../job/job.ts";
import type { Bending, MorphFigures } from "../morph/bending.ts";
import type { Meshes } from "../pairing/plan.ts";
import type { Read } from "../read/read-models.ts";
import type { FitOptions } from "./find-pose.ts";
import type { Fit } from "./fit.ts";
import { moveModel } from "./move-source.ts";
import type { NodalPair } from "./nodal-pairs.ts";
import { unitHint } from "./unit-hint.ts";

export interface Aligned extends Meshes {
  /** The whole move but for the morph, 4 x 4 by rows; absent if the source stays as it is. */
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

/** The nodal pairs' places, with the source's moved. */
function pairsOf(read: Read, fit: FitRequest | undefined, move: Affine): NodalPair[] {
  return (fit?.pairs ?? []).map(({ value: [source, target], at, name }) => ({
    value: [apply(move, nodeOf(read.files[0].opened, source, at)), nodeOf(read.targetFile, target, at)],
    at,
    name,
  }));
}

async function fitRigidly(
  run: Run,
  request: FitRequest,
  { sources, target }: Meshes,
  more: Pick<FitOptions, "pairs" | "beforeMorph">,
): Promise<Fit> {
  const [{ fitSurfaces }, { judgeFit }] = await Promise.all([import("./fit.ts"), import("./judge-fit.ts")]);
  const found = fitSurfaces(sources[0].mesh, target.mesh, { ...request, ...more });
  judgeFit(run, request, found);
  return found;
}

export async function align(run: Run, { units, move = IDENTITY, fit, morph }: Alignment, read: Read): Promise<Aligned> {
  const length = units?.length ?? 1;
  const given = followedBy(scaling([length, length, length]), move);
  // Looked up first: the move may change the file's coordinates too.
  const pairs = pairsOf(read, fit, given);
  if (units && kernels().mostHistoriesOf(read.sources[0].stress.records) > 0) {
    run.findings.warn(
      "history variables are not converted to the target's units; scale those that have a unit with an equation",
    );
  }
  const placed = moveAll(read, given, units?.stress);
  warnOfSizes(run, placed);
  const found = fit && (await fitRigidly(run, fit, placed, { pairs, beforeMorph: morph !== undefined }));
  const fitted = found ? moveAll(placed, found.move) : placed;
  const transform = matrixRows(found ? followedBy(given, found.move) : given);
  const figuresOf = (of?: Pick<Fit, "rms" | "overlap">): Aligned["fit"] =>
    fit && of && { method: fit.method, rms: of.rms, overlap: of.overlap };
  if (!morph) return { ...fitted, transform, fit: figuresOf(found) };

  const { morphSources } = await import("../morph/morph.ts");
  const movedPairs = pairs.map(({ value: [source, target], ...pair }) => ({
    ...pair,
    value: [apply(found?.move ?? IDENTITY, source), target] as const,
  }));
  const { agreement, ...morphed } = morphSources(run, { at: morph, fit, pairs: movedPairs }, fitted);
  return { ...morphed, transform, fit: figuresOf(agreement) };
}
