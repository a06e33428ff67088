// The search of 4PCS: draws bases from the moving surface and fits each one's best pose roughly.
import { PatchSlot } from "#kernel-layouts";
import { type Base, FourPointKernel } from "../../kernels/fit-four-point.ts";
import { countOf } from "../../kernels/fit-patches.ts";
import { cross, dot, lengthOf, minus, type Vector } from "../../model/affine.ts";
import type { Candidate, Icp } from "./icp.ts";
import { DEFAULT_SHARE, isTight, type Limits, missedLimit } from "./limits.ts";
import { bestOf } from "./poses.ts";
import { pickPatches } from "./sampling.ts";

const SITES = 600;
const WITNESSES = 96;
const FEWEST_BASES = 16;
/** The search ends early when this many bases have led to the best pose: a tight fit, or a merely good one. */
const CONFIRMATIONS = { tight: 3, good: 10 };
const DRAWS = 3000;

/** Where two lines come nearest, as ratios along each, how far apart they pass, and the sine of their angle. */
function crossingOf([a, b, c, d]: readonly Vector[]): { ratios: [number, number]; gap: number; sine: number } {
  const [first, second, between] = [minus(b, a), minus(d, c), minus(c, a)];
  const normal = cross(first, second);
  const squared = dot(normal, normal);
  return {
    ratios: [dot(cross(between, second), normal) / squared, dot(cross(between, first), normal) / squared],
    gap: Math.abs(dot(between, normal)) / Math.sqrt(squared),
    sine: Math.sqrt(squared / dot(first, first) / dot(second, second)),
  };
}

/** Of random, nearly flat bases no wider than `width`, a large one whose normals differ: it has few false images. */
function drawBase(points: readonly Vector[], patches: Float64Array, width: number, flat: number, random: () => number) {
  const normalOf = (patch: number): Vector => {
    const at = PatchSlot.count * patch + PatchSlot.normal;
    return [patches[at], patches[at + 1], patches[at + 2]];
  };
  const hub = points[Math.floor(random() * points.length)];
  const near = points.flatMap((point, at) => (lengthOf(minus(point, hub)) <= width ? [at] : []));
  let best: Base | undefined;
  let bestMerit = 0;
  for (let draw = 0, found = 0; draw < DRAWS && found < 12; draw++) {
    const chosen = [0, 1, 2, 3].map(() => near[Math.floor(random() * near.length)]);
    const corners = chosen.map((patch) => points[patch]);
    const { ratios, gap, sine } = crossingOf(corners);
    if (!(gap <= flat && ratios.every((ratio) => ratio > 0.1 && ratio < 0.9))) continue;
    found++;
    const [first, second] = [0, 2].map((end) => {
      const bend = 1 - Math.abs(dot(normalOf(chosen[end]), normalOf(chosen[end + 1])));
      return lengthOf(minus(corners[end], corners[end + 1])) * (1 + Math.min(bend, 0.5));
    });
    if (first * second * sine <= bestMerit) continue;
    bestMerit = first * second * sine;
    best = { patches: pickPatches(patches, chosen), ratios };
  }
  return best;
}

/**
 * Rough fits, one for each base that has a congruent image. The less overlap the limits ask for, the narrower
 * some bases must be to lie inside it.
 */
export function searchFourPoint(icp: Icp, mostBases: number, limits: Limits): Candidate[] {
  const { sampler, sketch } = icp;
  const { random } = sampler;
  const { sites, cover } = sampler.spreadOut(sketch.fixed.patches, SITES * icp.sizeRatio);
  const count = countOf(sketch.moving);
  const witnesses = pickPatches(
    sketch.moving,
    Array.from({ length: WITNESSES }, () => Math.floor(random() * count)),
  );
  const kernel = new FourPointKernel(icp.space, sketch.fixed, sites, witnesses, cover);
  const points = Array.from({ length: count }, (_, patch): Vector => {
    const at = PatchSlot.count * patch;
    return [sketch.moving[at], sketch.moving[at + 1], sketch.moving[at + 2]];
  });
  const share = limits.matchingShare ?? DEFAULT_SHARE;
  const found: Candidate[] = [];
  let closest: { from: Candidate; fit: Candidate } | undefined;
  for (let tried = 1; tried <= mostBases; tried++) {
    const width = (icp.length * (share + (1 - share) * random())) / 2;
    const base = drawBase(points, sketch.moving, Math.max(width, 4 * cover), cover / 4, random);
    const pose = base && kernel.match(base);
    if (!pose) continue;
    found.push(icp.rough(pose, 3 * cover));
    const best = bestOf(found);
    const confirmations = found.filter((other) => other.merit >= 0.9 * best.merit).length;
    if (tried < FEWEST_BASES || confirmations < CONFIRMATIONS.tight) continue;
    if (closest?.from !== best) closest = { from: best, fit: icp.judge(icp.close(best.move).move) };
    if (missedLimit(icp, closest.fit, limits)) continue;
    if (confirmations >= CONFIRMATIONS.good || isTight(icp, closest.fit)) break;
  }
  return found;
}
