// Brings the sources into the target's units and frame.

import { InputError, type Place } from "../../base/input-error.ts";
import type { ModelFile } from "../../formats/model-file.ts";
import type { Run } from "../../io/run.ts";
import { kernels } from "../../kernels/scratch.ts";
import { type Affine, apply, followedBy, IDENTITY, matrixRows, scaling, type Vector } from "../../model/affine.ts";
import type { Alignment } from "../job/job.ts";
import type { Bending, MorphFigures } from "../morph/bending.ts";
import type { Meshes } from "../pairing/plan.ts";
import type { Read } from "../read/read-models.ts";
import { moveModel } from "./move-source.ts";
import { unitHint } from "./unit-hint.ts";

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

export async function align(run: Run, { units, move = IDENTITY, fit }: Alignment, read: Read): Promise<Aligned> {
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

  const [{ fitSurfaces }, { judgeFit }] = await Promise.all([import("./fit.ts"), import("./judge-fit.ts")]);
  const found = fitSurfaces(placed.sources[0].mesh, placed.target.mesh, { ...fit, pairs });
  judgeFit(run, fit, found);
  return {
    ...moveAll(placed, found.move),
    transform: matrixRows(followedBy(given, found.move)),
    fit: { method: fit.method, rms: found.rms, overlap: found.overlap },
  };
}
