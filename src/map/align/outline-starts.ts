// The poses from which the outlines might be brought to meet. Edges that only one side has add false ones, which the
// caller sorts out; they cannot hide the true one.
import { LoopSlot, PatchSlot } from "#kernel-layouts";
import type { OutlineKernel, SampledOutline } from "../../kernels/fit-outline-matches.ts";
import { countOf, reservePatches } from "../../kernels/fit-patches.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import {
  type Affine,
  apply,
  cross,
  followedBy,
  IDENTITY,
  invertedRigid,
  lengthOf,
  minus,
  plus,
  rotation,
  threePointMove,
  times,
  translation,
  type Vector,
  vectorAt,
} from "../../model/affine.ts";
import { type Direction, movedAlong, turnedBy } from "./directions.ts";
import type { Icp } from "./icp.ts";
import { pickPatches } from "./sampling.ts";

export interface Start {
  readonly move: Affine;
  /** How far off it may be. */
  readonly reach: number;
}

const PEAKS = 4;
const MOST_BINS = 8192;
const MOST_VOTERS = 600;
const PLANE_VOTERS = 200;
const TURNS = 120;
const CELLS_A_LENGTH = 60;
const MOST_CELLS = 200;
/** The largest holes of the moving side and of the fixed one that are tried in pairs. */
const MOST_HOLES = { moving: 8, fixed: 32 };

function placed(space: Scratch, outline: SampledOutline, { linear, translation: shift }: Affine): Float64Array {
  const samples = reservePatches(space, countOf(outline.samples));
  space.wasm.placeSamples(outline, Float64Array.of(...linear, ...shift), samples);
  return samples;
}

function thinned(samples: Float64Array, most: number): Float64Array {
  const count = countOf(samples);
  if (count <= most) return samples;
  return pickPatches(
    samples,
    Array.from({ length: most }, (_, at) => Math.floor((at * count) / most)),
  );
}

/** The positions of the highest few peaks. */
function peaksOf(values: readonly number[]): number[] {
  const isPeak = (at: number): boolean => values[at] > (values[at - 1] ?? 0) && values[at] >= (values[at + 1] ?? 0);
  return [...values.keys()]
    .filter(isPeak)
    .sort((a, b) => values[b] - values[a])
    .slice(0, PEAKS);
}

/** Along one direction from `move`: where most edges meet, and where edges meet that face both ways. */
export function startsAlong(icp: Icp, outlines: OutlineKernel, from: Start, { vector }: Direction): Start[] {
  return withScratch((scratch) => {
    const turn = times(vectorAt(vector, 0), 1 / icp.lever);
    const slide = minus(vectorAt(vector, 1), cross(turn, apply(from.move, icp.movingFrame.centre)));
    const screw = { turn: Float64Array.from(turn), slide: Float64Array.from(slide) };
    const crossed = (samples: Float64Array): Float64Array =>
      thinned(samples.subarray(0, PatchSlot.count * scratch.wasm.keepCrossed(screw, samples)), MOST_VOTERS);
    const moving = crossed(placed(scratch, outlines.moving, from.move));
    const fixed = crossed(placed(scratch, outlines.fixed, IDENTITY));
    const farthest = Math.max(icp.length, Math.hypot(...icp.fixedFrame.extents));
    const bins = Math.min(MOST_BINS, Math.ceil((2 * farthest) / from.reach));
    const [ahead, back] = [new Float64Array(bins), new Float64Array(bins)];
    const aside = 2 * from.reach + 0.005 * icp.length;
    scratch.wasm.voteAlong({ screw, farthest, aside, ahead, back }, moving, fixed);
    const [front, rear] = [ahead, back].map((votes) =>
      Array.from(votes, (own, at) => own + 0.7 * ((votes[at - 1] ?? 0) + (votes[at + 1] ?? 0))),
    );
    const peaks = [front.map((own, at) => Math.sqrt(own * rear[at])), front.map((own, at) => own + rear[at])];
    return [...new Set(peaks.flatMap(peaksOf))].map((bin) => ({
      move: movedAlong(icp, from.move, vector, farthest * ((2 * bin + 1) / bins - 1)),
      reach: (4 * farthest) / bins,
    }));
  });
}

/** Within the plane in which `move` lays a flat part: the turns and shifts that join the most edges. */
export function startsInPlane(icp: Icp, outlines: OutlineKernel, move: Affine): Start[] {
  const { centre, axes } = icp.movingFrame;
  const corners = (origin: Vector): Vector[] => [origin, plus(origin, axes[0]), plus(origin, axes[1])];
  const flatten = threePointMove(corners(centre), [IDENTITY.translation, [1, 0, 0], [0, 1, 0]]);
  // The plane's origin lies under the fixed surface's centre, around which the shifts are sought.
  const fromFixed = followedBy(invertedRigid(move), flatten);
  const [x, y] = apply(fromFixed, icp.fixedFrame.centre);
  const toPlane = followedBy(fromFixed, translation([-x, -y, 0]));
  return withScratch((scratch) => {
    const moving = thinned(placed(scratch, outlines.moving, flatten), PLANE_VOTERS);
    const fixed = thinned(placed(scratch, outlines.fixed, toPlane), 1.5 * PLANE_VOTERS);
    const width = Math.max(icp.length, Math.hypot(...icp.fixedFrame.extents));
    const cellSize = Math.max(icp.length / CELLS_A_LENGTH, width / MOST_CELLS);
    const side = 2 * Math.ceil(width / cellSize / 2);
    const votes = scratch.array(Float64Array, side * side);
    const ballot = scratch.pin("PlaneBallot", { cellSize, side, votes, x: 0, y: 0, most: 0 });
    const tries = Array.from({ length: TURNS }, (_, at) => {
      const turn = rotation([0, 0, 1], (360 * at) / TURNS);
      scratch.wasm.voteInPlane(ballot, turn.linear[0], turn.linear[3], moving, fixed);
      return { inPlane: followedBy(turn, translation([ballot.x, ballot.y, 0])), votes: ballot.most };
    });
    return peaksOf(tries.map((tried) => tried.votes)).map((at) => ({
      move: [flatten, tries[at].inPlane, invertedRigid(toPlane)].reduce(followedBy),
      reach: 1.5 * cellSize,
    }));
  });
}

function largestHoles({ holes }: SampledOutline, most: number): { centre: Vector; length: number }[] {
  return Array.from({ length: holes.length / LoopSlot.count }, (_, at) => {
    const hole = holes.subarray(LoopSlot.count * at);
    return { centre: vectorAt(hole, 0), length: hole[LoopSlot.length] };
  })
    .sort((a, b) => b.length - a.length)
    .slice(0, most);
}

/** Within the same plane: the moves that lay two holes on two others, and then the most of the rest. */
export function startsByHoles(icp: Icp, outlines: OutlineKernel, move: Affine): Start[] {
  const own = largestHoles(outlines.moving, MOST_HOLES.moving);
  const others = largestHoles(outlines.fixed, MOST_HOLES.fixed);
  const reach = Math.max(icp.moving.spacing, icp.fixed.spacing) / 2 + icp.tolerance;
  const up = times(icp.movingFrame.axes[2], icp.length);
  const isAlike = (a: number, b: number): boolean => Math.max(a, b) < 2 * Math.min(a, b);
  const twins = own.flatMap((from) => others.flatMap((to) => (isAlike(from.length, to.length) ? [{ from, to }] : [])));
  const moves = twins.flatMap((a, at) =>
    twins.slice(at + 1).flatMap((b) => {
      const [from, to] = [minus(b.from.centre, a.from.centre), minus(b.to.centre, a.to.centre)].map(lengthOf);
      if (Math.min(from, to) < 4 * reach || Math.abs(from - to) > reach) return [];
      const image = [a.to.centre, b.to.centre, plus(a.to.centre, turnedBy(move, up))];
      return [threePointMove([a.from.centre, b.from.centre, plus(a.from.centre, up)], image)];
    }),
  );
  const ranked = moves
    .map((tried) => {
      const gaps = twins.map(({ from, to }) => lengthOf(minus(apply(tried, from.centre), to.centre)));
      return { tried, met: gaps.reduce((sum, gap) => sum + Math.max(0, 1 - (gap / (2 * reach)) ** 2), 0) };
    })
    .sort((a, b) => b.met - a.met);
  const starts: Start[] = [];
  for (const { tried } of ranked)
    if (starts.length < PEAKS && starts.every((known) => icp.areDistinct(known.move, tried)))
      starts.push({ move: tried, reach: icp.tolerance });
  return starts;
}
