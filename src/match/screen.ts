// Narrows a body's parts down to the few that could lie on a source: first by their sizes, then by a fit of a handful
// of points from each way to match the principal axes.
import { IcpKernel } from "../kernels/fit-icp.ts";
import { countOf, type Indexed, indexPatches, reservePatches } from "../kernels/fit-patches.ts";
import { withScratch } from "../kernels/scratch.ts";
import type { PatchedSurface } from "../map/align/patched-surface.ts";
import { axisAlignments } from "../map/align/principal-axes.ts";
import { Sampler } from "../map/align/sampling.ts";
import { type Affine, followedBy, reflection, times, translation } from "../model/affine.ts";
import type { Sheet } from "./sheets.ts";

/** A part that may lie on the source. */
export interface Lead {
  readonly part: Sheet;
  readonly mirrored: boolean;
  /** From the part to the source; a reflection if `mirrored`. */
  readonly move: Affine;
  /** The RMS distance, in which a point that lies off the source counts as far away. */
  readonly misfit: number;
}

/** A part's area, over the source's: a piece of a blank with a wide addendum, and a source that lacks a little. */
export const LEAST_SHARE = 0.12;
const MOST_SHARE = 1.2;
/**
 * Each round's reaches, as shares of the part's length; the patches of the source that it uses; and how many fits enter
 * it, of one part and hand and in all.
 */
const ROUNDS = [
  { reaches: [0.15, 0.08], patches: 400, ofEach: Infinity, inAll: Infinity },
  { reaches: [0.08, 0.06, 0.04, 0.04, 0.03], patches: 1500, ofEach: 4, inAll: 120 },
  { reaches: Array(10).fill(0.03), patches: 4000, ofEach: 2, inAll: 40 },
];
/** Enough to keep a part from sliding off along a taper. */
const DAMPING = 1e-3;

/** No part lies farther from its own source, springback included. A slender part's section sets the limit. */
export function mostRmsOf({ length, frame }: Sheet): number {
  return Math.min(0.008 * length, 0.028 * frame.extents[1]);
}

/** Whether a part is of a size to be cut from the source, once that is multiplied by `scale`. */
export function couldHold(source: Sheet, part: Sheet, scale = 1): boolean {
  const share = part.area / source.area / scale ** 2;
  const fitsIn = (extent: number, axis: number): boolean =>
    extent <= 1.25 * scale * source.frame.extents[axis] + 0.02 * part.length;
  return share >= LEAST_SHARE && share <= MOST_SHARE && part.frame.extents.every(fitsIn);
}

/** A part that is much shorter or narrower than the source may lie in either half. */
function startsOf(source: Sheet, part: Sheet, mirrored: boolean): Affine[] {
  const { axes, extents } = source.frame;
  const shiftsAlong = (axis: number, most: number): Affine[] => {
    const room = extents[axis] - part.frame.extents[part.frame.extents[0] < 0.6 * extents[axis] ? 0 : axis];
    const count = room > most * extents[axis] ? Math.min(3, Math.ceil(room / (0.4 * part.length))) : 0;
    return Array.from({ length: 2 * count }, (_, at) =>
      translation(times(axes[axis], ((at % 2 === 0 ? room : -room) * (1 + (at >> 1))) / (2 * count))),
    );
  };
  const shifts = [...shiftsAlong(0, 0.25), ...shiftsAlong(1, 0.4)];
  const flip = reflection(part.frame.axes[2], part.frame.centre);
  return axisAlignments(part.frame, source.frame)
    .map((move) => (mirrored ? followedBy(flip, move) : move))
    .flatMap((move) => [move, ...shifts.map((shift) => followedBy(move, shift))]);
}

function advanced(
  kernel: IcpKernel,
  probes: Float64Array,
  fixed: Indexed,
  lead: Lead,
  reaches: readonly number[],
): Lead {
  const { length } = lead.part;
  kernel.pose = lead.move;
  for (const reach of reaches) {
    kernel.match(probes, fixed, reach * length);
    kernel.step(DAMPING, 1, []);
  }
  const reach = reaches[reaches.length - 1] * length;
  const { rms, overlap } = kernel.match(probes, fixed, reach);
  return { ...lead, move: kernel.pose, misfit: Math.sqrt(overlap * rms ** 2 + (1 - overlap) * reach ** 2) };
}

/** The best leads, at most `ofEach` of one part and hand. A small part lies on anything more easily, and ranks lower. */
function bestLeads(source: Sheet, leads: readonly Lead[], ofEach: number, inAll: number): Lead[] {
  const cost = ({ part, misfit }: Lead): number =>
    (misfit / mostRmsOf(part) + 0.1) / Math.min(1, part.area / source.area);
  const counts = [new Map<Sheet, number>(), new Map<Sheet, number>()];
  return leads
    .toSorted((a, b) => cost(a) - cost(b))
    .filter(({ part, mirrored }) => {
      const count = counts[Number(mirrored)].get(part) ?? 0;
      counts[Number(mirrored)].set(part, count + 1);
      return count < ofEach;
    })
    .slice(0, inAll);
}

/** One lead for each part and hand that may fit, the likeliest first. */
export function screen(source: Sheet, surface: PatchedSurface, parts: readonly Sheet[]): Lead[] {
  return withScratch((space) => {
    const sampler = new Sampler(space);
    const tools = new Map(
      parts.map((part) => {
        const probes = reservePatches(space, countOf(part.probes));
        probes.set(part.probes);
        return [part, { probes, kernel: new IcpKernel(space, part.frame.centre, part.length / Math.sqrt(12)) }];
      }),
    );
    let leads = parts.flatMap((part) =>
      [false, true].flatMap((mirrored) =>
        startsOf(source, part, mirrored).map((move) => ({ part, mirrored, move, misfit: 0 })),
      ),
    );
    for (const { reaches, patches, ofEach, inAll } of ROUNDS) {
      const fixed = indexPatches(space, sampler.thinned(surface, patches).patches);
      leads = bestLeads(source, leads, ofEach, inAll).flatMap((lead) => {
        const own = tools.get(lead.part);
        return own ? [advanced(own.kernel, own.probes, fixed, lead, reaches)] : [];
      });
    }
    const near = leads.filter(({ part, misfit }) => misfit <= mostRmsOf(part) + 0.003 * part.length);
    return bestLeads(source, near, 1, Infinity);
  });
}
