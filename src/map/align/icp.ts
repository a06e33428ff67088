// Pulls one surface onto another, from a few hundred patches to all of them. Each iteration lowers the weighted sum of
// squared point-to-plane distances; assembly/fit/icp.ts has the formula and its source.
import { type Agreement, type Doubted, type Held, IcpKernel } from "../../kernels/fit-icp.ts";
import { type Indexed, indexPatches } from "../../kernels/fit-patches.ts";
import type { Scratch } from "../../kernels/scratch.ts";
import { type Affine, apply, lengthOf, minus, plus, times } from "../../model/affine.ts";
import { unshareCloud } from "./cloud-surface.ts";
import type { Scales } from "./limits.ts";
import type { PatchedSurface } from "./patched-surface.ts";
import { type Frame, principalFrame } from "./principal-axes.ts";
import { Sampler } from "./sampling.ts";

/** A pose and how well the surfaces agree in it. */
export interface Candidate extends Agreement {
  readonly move: Affine;
  /** Ranks fits of one level of detail. It grows with the overlap, and by as much each time the distance halves. */
  readonly merit: number;
}

export interface Polished extends Candidate {
  /** How far the last iteration moved the surface. */
  readonly lastStep: number;
}

interface Stage {
  readonly moving: Float64Array;
  readonly fixed: Indexed;
  readonly iterations: number;
  /** The step, as a share of the part's length, below which the stage ends. */
  readonly settled: number;
  readonly damping: number;
  readonly mostStretch: number;
  readonly leastReach: number;
}

const SKETCH_PATCHES = 5000;
const MOST_FIXED_PATCHES = 4_000_000;
/** Matches count up to this many times the RMS distance. */
const REACH_IN_RMS = 4;
/** Lying closer than the matching distance over this gains little, or one flat flange on another would beat the part. */
const FINEST_RANKED = 100;
/** Bulges below this share of the part's length cannot push a fit off. */
const LEAST_BULGE = 1e-5;
/** The longest step, as a share of the part's length, from a cloud's patches to its points that shows both agree. */
const SHARED_NORMALS_STEP = 2e-5;
/** As a share of the part's length. */
const TOLERANCE = 1.2e-3;

export class Icp implements Scales {
  readonly sampler: Sampler;
  readonly movingFrame: Frame;
  readonly fixedFrame: Frame;
  /** The moving part's length, of which all tolerances are shares. */
  readonly length: number;
  /** How far a turn of one radian moves the moving surface. */
  readonly lever: number;
  /** The default matching distance for equal shapes, and for these. */
  readonly usualDistance: number;
  readonly defaultDistance: number;
  readonly matchingDistance: number;
  readonly resolution: number;
  readonly tolerance: number;
  readonly leastReach: number;
  readonly maxIterations: number | undefined;
  /** The patches of a close fit, if both sides are meshes. */
  readonly doubted: Doubted | undefined;
  /** Coarse samples of the two surfaces. */
  readonly sketch: { readonly moving: Float64Array; readonly fixed: Indexed };
  /** How many times as large as the moving surface the fixed one is, as far as sample sizes follow it. */
  readonly sizeRatio: number;
  readonly #kernel: IcpKernel;
  readonly #stages: Readonly<Record<"rough" | "close" | "fine" | "last", Stage>>;

  constructor(
    readonly space: Scratch,
    readonly moving: PatchedSurface,
    readonly fixed: PatchedSurface,
    private readonly settings: { maxIterations?: number; matchingDistance?: number; shapesDiffer?: boolean },
  ) {
    const { maxIterations, matchingDistance } = settings;
    this.sampler = new Sampler(space);
    const sample = (surface: PatchedSurface, count: number): Float64Array =>
      this.sampler.thinned(surface, Math.round(count)).patches;
    const fine = sample(moving, 25_000);
    this.sizeRatio = Math.min(4, fixed.area / moving.area);
    this.movingFrame = principalFrame(fine);
    this.fixedFrame = principalFrame(sample(fixed, 25_000));
    this.length = Math.hypot(...this.movingFrame.extents);
    this.lever = this.length / Math.sqrt(12);
    const spacing = Math.max(moving.spacing, fixed.spacing);
    const usual = Math.min(0.03 * this.length, Math.max(0.01 * this.length, spacing / 3));
    this.usualDistance = usual;
    this.defaultDistance = settings.shapesDiffer ? 0.03 * this.length : usual;
    this.matchingDistance = matchingDistance ?? this.defaultDistance;
    this.resolution = Math.hypot(moving.bulge, fixed.bulge) + 4e-5 * this.length;
    this.tolerance = TOLERANCE * this.length;
    this.leastReach = Math.min(this.matchingDistance, usual) / 5;
    this.maxIterations = maxIterations;
    this.#kernel = new IcpKernel(space, this.movingFrame.centre, this.lever);

    const fixedSketch = sample(fixed, SKETCH_PATCHES * this.sizeRatio);
    const [own, other] = [this.sampler.thinned(moving, 2500), this.sampler.thinned(fixed, MOST_FIXED_PATCHES)];
    this.sketch = { moving: own.patches, fixed: indexPatches(space, fixedSketch) };
    const whole = indexPatches(space, other.patches);
    this.doubted = own.doubts &&
      other.doubts && { moving: own.patches, movingDoubts: own.doubts, fixed: whole, fixedDoubts: other.doubts };
    const stage = (patches: Float64Array, iterations: number, settled: number): Stage => ({
      moving: patches,
      fixed: whole,
      iterations: maxIterations ?? iterations,
      settled,
      damping: 1e-8,
      mostStretch: 16,
      leastReach: this.leastReach,
    });
    this.#stages = {
      rough: {
        ...stage(sample(moving, 300), 30, 5e-4),
        fixed: this.sketch.fixed,
        damping: 1e-5,
        mostStretch: 1,
        leastReach: this.defaultDistance,
      },
      close: { ...stage(this.sketch.moving, 30, 3e-5), mostStretch: 1 },
      fine: stage(fine, 20, 5e-6),
      last: stage(sample(moving, 400_000), 5, 5e-6),
    };
  }

  /** Iterates while the reach narrows to the spread of the matches. Returns the last reach and step. */
  #converge(
    { moving, fixed, iterations, settled, damping, mostStretch, leastReach }: Stage,
    firstReach: number,
    held: Held,
  ): { reach: number; step: number } {
    let reach = Math.max(firstReach, leastReach);
    let step = 0;
    for (let iteration = 0; iteration < iterations; iteration++) {
      const { rms } = this.#kernel.match(moving, fixed, reach);
      step = this.#kernel.step(damping, mostStretch, held);
      // While the part still travels, the few features that steer it must stay within reach.
      const next = Math.min(reach, Math.max(leastReach, REACH_IN_RMS * rms, 4 * step, reach / 2));
      if (step <= settled * this.length && next > 0.9 * reach) break;
      reach = next;
    }
    return { reach, step };
  }

  #judged({ moving, fixed }: Stage, distance: number): Candidate {
    const agreement = this.#kernel.match(moving, fixed, distance);
    const closeness = Math.log(distance / Math.hypot(agreement.rms, distance / FINEST_RANKED));
    return { move: this.#kernel.pose, ...agreement, merit: agreement.overlap * Math.max(0, closeness) };
  }

  /** A quick fit from a start that may be off by about `reach`. Comparable only with other rough fits. */
  rough(start: Affine, reach: number, held: Held = []): Candidate {
    this.#kernel.pose = start;
    this.#converge(this.#stages.rough, reach, held);
    return this.#judged(this.#stages.rough, 2 * this.defaultDistance);
  }

  close(start: Affine, held: Held = [], reach = 2 * this.defaultDistance): Candidate {
    this.#kernel.pose = start;
    this.#converge(this.#stages.close, reach, held);
    return this.#judged(this.#stages.close, this.defaultDistance);
  }

  /** As a rule, one step over all points gets what they have to add. Returns the last step. */
  #convergeOnPoints(moving: Float64Array, fixed: Float64Array, reach: number, held: Held): number {
    const { damping, mostStretch, settled, iterations } = this.#stages.fine;
    const advance = (): number => {
      this.#kernel.matchPoints(moving, fixed, reach, 2 * this.fixed.spacing);
      return this.#kernel.step(damping, mostStretch, held);
    };
    this.#kernel.forgetSteps();
    let step = advance();
    if (step <= SHARED_NORMALS_STEP * this.length) return step;
    // The shape holds the pose so weakly that normals shared within cells are too coarse for it.
    for (const cloud of [moving, fixed]) unshareCloud(this.space, cloud);
    this.#kernel.forgetSteps();
    for (let iteration = 0; iteration < iterations; iteration++) {
      step = advance();
      if (step <= (settled * this.length) / 10) break;
    }
    return step;
  }

  #polish({ move, rms }: Candidate, held: Held): Polished {
    const { fine, last } = this.#stages;
    const { moving, fixed } = this;
    this.#kernel.pose = move;
    let end = this.#converge(fine, REACH_IN_RMS * rms, held);
    if (last.moving.length > fine.moving.length) end = this.#converge(last, end.reach, held);
    if (moving.points && fixed.points) end.step = this.#convergeOnPoints(moving.points, fixed.points, end.reach, held);
    return { ...this.#judged(fine, this.matchingDistance), lastStep: end.step };
  }

  /** The final fit, judged at the matching distance. */
  polish(close: Candidate, held: Held): Polished {
    const { moving, fixed } = this;
    const smooth = this.#polish(close, held);
    const bulge = Math.max(moving.bulge, fixed.bulge);
    // A mesh made by splitting the other's elements lies on their facets, and so a part of the bulge away.
    const mayBeSplit = bulge > LEAST_BULGE * this.length && smooth.rms > bulge / 4 && smooth.rms < 2 * bulge;
    if (!mayBeSplit || !moving.faceted || !fixed.faceted) return smooth;
    const faceted = new Icp(this.space, moving.faceted(), fixed.faceted(), this.settings).#polish(smooth, held);
    return faceted.rms < 0.75 * smooth.rms ? faceted : smooth;
  }

  judge(move: Affine, distance = this.matchingDistance): Candidate {
    this.#kernel.pose = move;
    return this.#judged(this.#stages.close, distance);
  }

  hessianAt(move: Affine): number[] {
    this.judge(move, this.defaultDistance);
    return this.#kernel.hessian;
  }

  /** The RMS distance between the moving surface in one pose and in another, and the angle between the two. */
  difference(a: Affine, b: Affine): { distance: number; degrees: number } {
    const { centre, axes, extents } = this.movingFrame;
    // Six points with the surface's centre and second moments.
    const points = axes.flatMap((axis, at) => [-0.5, 0.5].map((side) => plus(centre, times(axis, side * extents[at]))));
    const gaps = points.map((point) => lengthOf(minus(apply(a, point), apply(b, point))));
    const cosine = (a.linear.reduce((sum, value, at) => sum + value * b.linear[at], 0) - 1) / 2;
    return {
      distance: Math.hypot(...gaps) / Math.sqrt(6),
      degrees: (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI,
    };
  }

  areDistinct(a: Affine, b: Affine): boolean {
    const { distance, degrees } = this.difference(a, b);
    return distance > 0.02 * this.length || degrees > 8;
  }
}
