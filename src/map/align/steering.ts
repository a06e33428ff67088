// Steers a pose in the directions that the surfaces hold only weakly: by their most exact places, by the outlines, or
// by nodal pairs. Outlines and pairs pull in those directions alone, and each counts as exactly as it is known.
import {
  type Agreement,
  type Doubted,
  IcpKernel,
  noSums,
  type Sums,
  UNKNOWNS,
  WeighedKernel,
} from "../../kernels/fit-icp.ts";
import { OutlineKernel } from "../../kernels/fit-outline-matches.ts";
import { indexPatches } from "../../kernels/fit-patches.ts";
import {
  type Affine,
  apply,
  cross,
  dot,
  followedBy,
  IDENTITY,
  invertedRigid,
  lengthOf,
  minus,
  times,
  type Vector,
} from "../../model/affine.ts";
import { allDirections, byFirmness, confined, type Direction, freedomOf, product, turnedBy } from "./directions.ts";
import type { Icp, Polished } from "./icp.ts";
import { pickPatches } from "./sampling.ts";

/** How the outlines meet in a pose. */
export interface Meeting {
  /** The length that meets. */
  readonly length: number;
  readonly samples: Uint8Array;
  /** How far off the meeting edges may leave the pose. */
  readonly doubt: number;
  /**
   * The length of outline that holds the pose without its strongest edge. One edge proves nothing, since any end can
   * be laid on any other.
   */
  readonly support: number;
  /** Where that support is least. */
  readonly weakest: Direction | undefined;
}

/** Sums to add to the surface's, from the RMS distances of its last pass: plain, and by its weights. */
type Pull = (rms: number, floor: number, step: number) => { sums: Sums; isNarrowing: boolean };

/** A direction is weak if the mean squared share of it that leads off the surface is less: a slope of 10 degrees. */
const WEAK = 0.03;
const MOST_WEAK = 3;
const ITERATIONS = 20;
const THINNING = 4;
const DAMPING = 1e-11;
const MOST_STRETCH = 16;
// These are shares of the part's length.
const SETTLED = 2e-5;
const LONGEST_STEP = 0.03;
/** No surface, and no outline, is taken to be more exact than this. */
const SURFACE_FLOOR = 1e-7;
const OUTLINE_FLOOR = 2e-4;
const SAMPLE_SPACING = 0.004;
/** Edges of equal shapes count as the same within this gap. */
const OUTLINE_REACH = 1e-3;
/** An edge errs alike over about this length, and so counts as one measurement. */
const OUTLINE_RUN = 0.02;

const NO_MEETING: Meeting = { length: 0, samples: new Uint8Array(), doubt: Infinity, support: 0, weakest: undefined };

export class Steering {
  readonly #kernel: IcpKernel;
  /** The surfaces need all patches of a close fit to place themselves, and few to keep the firm directions. */
  readonly #weighed: Readonly<Record<"all" | "few", WeighedKernel>>;
  readonly #few: Doubted;
  #outlines?: { kernel: OutlineKernel | undefined };

  constructor(
    readonly icp: Icp,
    doubted: Doubted,
  ) {
    this.#kernel = new IcpKernel(icp.space, icp.movingFrame.centre, icp.lever);
    const some = Array.from({ length: Math.ceil(doubted.movingDoubts.length / THINNING) }, (_, at) => THINNING * at);
    const movingDoubts = Float64Array.from(some, (at) => doubted.movingDoubts[at]);
    this.#few = { ...doubted, moving: pickPatches(doubted.moving, some), movingDoubts };
    const [all, few] = [doubted, this.#few].map((patches) => new WeighedKernel(icp.space, this.#kernel, patches));
    this.#weighed = { all, few };
  }

  /** Found on first use. Undefined if a side has no outline. */
  get outlines(): OutlineKernel | undefined {
    if (!this.#outlines) {
      const { space, moving, fixed, length } = this.icp;
      const [own, other] = [moving, fixed].map((surface) => surface.outline?.(SAMPLE_SPACING * length));
      const hasBoth = own?.samples.length && other?.samples.length;
      this.#outlines = { kernel: hasBoth ? new OutlineKernel(space, this.#kernel, own, other) : undefined };
    }
    return this.#outlines.kernel;
  }

  /** A quick look at a pose, on few patches. */
  glance(move: Affine): Agreement {
    this.#kernel.pose = move;
    return this.#kernel.match(this.#few.moving, this.#few.fixed, this.icp.defaultDistance);
  }

  /** The directions that the surfaces hold weakly, the weakest first; or that `count` of them. */
  weakAt(move: Affine, count?: number): Direction[] {
    this.glance(move);
    return this.#weakInLastPass(move, count);
  }

  /** The directions in which the moving surface, where it lies, would be held weakly by its own like. */
  ownWeak(): Direction[] {
    const { moving } = this.#few;
    this.#kernel.pose = IDENTITY;
    this.#kernel.match(moving, indexPatches(this.icp.space, moving), this.icp.defaultDistance);
    return this.#weakInLastPass(IDENTITY);
  }

  #weakInLastPass(move: Affine, count?: number): Direction[] {
    const { hessian, weight } = this.#kernel;
    const weakest = byFirmness(hessian, allDirections(this.icp, move)).slice(0, count ?? MOST_WEAK);
    return count === undefined ? weakest.filter(({ firmness }) => firmness < WEAK * weight) : weakest;
  }

  /** Whether the search along the weak directions from one pose takes in another: by a slide, or within a plane. */
  connects(from: Affine, to: Affine): boolean {
    const { icp } = this;
    const weak = this.weakAt(from);
    const relative = followedBy(invertedRigid(from), to);
    const keeps = (axis: Vector): boolean => dot(turnedBy(relative, axis), axis) > 0.95;
    if (weak.length === MOST_WEAK) return keeps(turnedBy(from, icp.movingFrame.axes[2]));
    if (weak.length !== 1) return false;
    const { turns, direction } = freedomOf(weak[0].vector);
    const shift = minus(apply(to, icp.movingFrame.centre), apply(from, icp.movingFrame.centre));
    if (turns) return keeps(direction) && Math.abs(dot(shift, direction)) < icp.defaultDistance;
    const aside = lengthOf(cross(shift, direction));
    return icp.difference(from, to).degrees < 8 && aside < icp.defaultDistance + 0.1 * lengthOf(shift);
  }

  #reachAt(rms: number): number {
    return Math.max(this.icp.leastReach, 4 * rms);
  }

  #converge(start: Affine, pull?: Pull): Polished & { floor: number } {
    const { icp } = this;
    const kernel = this.#kernel;
    let floor = Math.max(SURFACE_FLOOR * icp.length, this.glance(start).rms);
    let [reach, step] = [this.#reachAt(floor), Infinity];
    for (let iteration = 0; iteration < (icp.maxIterations ?? ITERATIONS); iteration++) {
      const weighedRms = this.#weighed[pull ? "few" : "all"].match(reach, floor);
      const { rms } = kernel.agreement;
      const pulled = pull?.(rms, floor, step);
      if (pulled) kernel.add(pulled.sums);
      step = kernel.step(DAMPING, pull ? 1 : MOST_STRETCH, [], LONGEST_STEP * icp.length);
      const next = Math.max(SURFACE_FLOOR * icp.length, weighedRms);
      const isNarrowing = pulled?.isNarrowing || next < 0.7 * floor;
      [reach, floor] = [this.#reachAt(rms), next];
      if (step <= SETTLED * icp.length && !isNarrowing) break;
    }
    return { ...icp.judge(kernel.pose, icp.defaultDistance), lastStep: step, floor };
  }

  /** The best pose by the surfaces alone, and for each `weak` direction how far off they may leave it. */
  bySurface(start: Affine, weak: readonly Direction[]): Polished & { doubts: (Direction & { doubt: number })[] } {
    const weighed = this.#weighed.all;
    const found = this.#converge(start);
    weighed.match(this.#reachAt(found.rms), found.floor);
    const weakness = ({ vector }: Direction): number => Math.hypot(...weak.map(({ gauge }) => product(gauge, vector)));
    const doubts = byFirmness(weighed.sharedMoments, allDirections(this.icp, found.move))
      .sort((a, b) => weakness(b) - weakness(a))
      .slice(0, weak.length)
      .map((direction) => {
        const pull = weighed.worstPull(direction.vector, SURFACE_FLOOR * this.icp.length);
        // A slope that rounding could make holds nothing.
        const isHeld = direction.firmness > 1e-12 * this.#kernel.weight;
        return { ...direction, doubt: isHeld ? pull / direction.firmness : Infinity };
      });
    return { ...found, doubts: doubts.sort((a, b) => b.doubt - a.doubt) };
  }

  /** The gap within which two edges are the same one. */
  outlineReach(rms: number): number {
    return OUTLINE_REACH * this.icp.length + 0.7 * rms;
  }

  #matchOutlines(outlines: OutlineKernel, reach: number, floor: number): number {
    return outlines.match(reach, Math.hypot(OUTLINE_FLOOR * this.icp.length, floor / 2));
  }

  /** The pose in which the outlines meet, from a start that may be off by `firstReach` in `count` weak directions. */
  byOutline(start: Affine, count: number, firstReach: number): Polished & { meeting: Meeting } {
    const { outlines, icp } = this;
    const weak = this.weakAt(start, count);
    let reach = firstReach;
    const found = this.#converge(start, (rms, floor, step) => {
      const least = this.outlineReach(rms);
      reach = Math.max(least, step < reach / 8 ? reach / 2 : reach);
      if (outlines) this.#matchOutlines(outlines, reach, floor);
      const sums = confined(outlines?.sums ?? noSums(), weak, 1 / (OUTLINE_RUN * icp.length));
      return { sums, isNarrowing: reach > least };
    });
    return { ...found, meeting: this.meetingAt(found, weak, found.floor) };
  }

  meetingAt({ move, rms }: { move: Affine; rms: number }, weak: readonly Direction[], floor = rms): Meeting {
    const { outlines, icp } = this;
    if (!outlines) return NO_MEETING;
    this.#kernel.pose = move;
    this.#kernel.start(0);
    const length = this.#matchOutlines(outlines, this.outlineReach(rms), floor);
    const meeting = { ...NO_MEETING, length, samples: outlines.meetings };
    if (weak.length === 0 || length === 0) return meeting;
    const [{ firmness }] = byFirmness(outlines.sums.hessian, weak);
    const weakest = outlines
      .momentsWithoutEachEdge()
      .map((moments) => byFirmness(moments, weak)[0])
      .reduce((a, b) => (b.firmness < a.firmness ? b : a));
    const doubt = firmness > 0 ? Math.sqrt((OUTLINE_RUN * icp.length) / firmness) : Infinity;
    return { ...meeting, doubt, support: weakest.firmness, weakest };
  }

  /** The pose in which the `ends`, a point of the moving surface and one of the fixed, decide the `weak` directions. */
  byPairs(start: Affine, weak: readonly Direction[], ends: readonly (readonly [Vector, Vector])[]): Polished {
    const { lever, movingFrame } = this.icp;
    return this.#converge(start, (_, floor) => {
      const { pose } = this.#kernel;
      const sums = noSums();
      for (const [own, other] of ends) {
        const point = apply(pose, own);
        const arm = times(minus(point, apply(pose, movingFrame.centre)), 1 / lever);
        for (const [k, gap] of minus(point, other).entries()) {
          const axis: Vector = [Number(k === 0), Number(k === 1), Number(k === 2)];
          const row = [...cross(arm, axis), ...axis];
          for (let at = 0; at < sums.hessian.length; at++)
            sums.hessian[at] += row[Math.floor(at / UNKNOWNS)] * row[at % UNKNOWNS];
          for (let at = 0; at < UNKNOWNS; at++) sums.gradient[at] += gap * row[at];
        }
      }
      // Each pair outweighs the whole surface by far.
      return { sums: confined(sums, weak, 100 / floor ** 2), isNarrowing: false };
    });
  }
}
