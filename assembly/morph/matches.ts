// Turns what the searches found into rows of the least squares. A gap g within the reach r weighs (1 - (g / r)^2)^2,
// which is Tukey's biweight, so what only one side has does not pull.
import { Ints, Reals } from "../arrays";
import { addScaled, dot, normalise, PatchSlot, rotate, subtract } from "../fit/vectors";
import { FaceFeet } from "../projection/face-search";
import { BLEND, Graph } from "./graph";
import { blendAtProbe, ProbeSlot, Probes, setRow } from "./probes";
import { FOOT, FOOT_NORMAL, findFoot, footDoubt, footLean, footLift, LEAN, Sheet } from "./sheet";

@unmanaged
export class Matching {
  graph: Graph;
  /** Surfaces that lie farther apart, or cross by a greater sine than their meshes explain, do not pull. */
  reach: f64;
  slant: f64;
  /** The same for free edges, and the width of the strip of surface that pulls as hard as they do. */
  rimReach: f64;
  rimWidth: f64;
  /** The area of surface that pulls as hard as a nodal pair. */
  pairArea: f64;
  /** A gap that does not matter. */
  tolerance: f64;
}

/** Areas of the probes that lie over the other side. */
@unmanaged
export class Gaps {
  /** Within reach; those of them with a gap that matters; and out of reach. */
  matched: f64;
  apart: f64;
  beyond: f64;
  /** The sum of area x gap^4 within reach, which tells the larger gaps. */
  fourths: f64;
}

/** Surfaces or edges that cross by more than this cosine (37 degrees) are not the same. */
const LEAST_COSINE: f64 = 0.8;
/** A probe that lies beside its foot by more than this share of its height is beyond the other side's edge. */
const MOST_ASIDE: f64 = 0.4;

const GAPS = changetype<Gaps>(memory.data(offsetof<Gaps>(), 8));
const OFFSET = memory.data(24, 16);
const DIRECTION = memory.data(24, 16);

function biweight(gap: f64, reach: f64): f64 {
  const nearness = max(0, 1 - (gap * gap) / (reach * reach));
  return nearness * nearness;
}

/**
 * The surface that was meshed may lie anywhere from the facet to the smooth surface, and a little beyond where the
 * mesh is coarse. Only the height above or below that band is a gap, and the wider the band, the less it weighs.
 */
function matchFoot(matching: Matching, probes: Probes, probe: i32, other: Sheet, feet: FaceFeet): void {
  const face = feet.face[probe];
  const normal = other.surface.shapes.normals.at(3 * face);
  const place = probes.places.at(3 * probe);
  if (abs(dot(normal, probes.normals.at(3 * probe))) < LEAST_COSINE) return;
  findFoot(other, face, feet.uv[2 * probe], feet.uv[2 * probe + 1]);
  subtract(OFFSET, place, FOOT);
  const height = dot(OFFSET, normal);
  const aside = MOST_ASIDE * abs(height) + matching.tolerance;
  if (dot(OFFSET, OFFSET) - height * height > aside * aside) return;
  const fromMiddle = height - footLift / 2;
  const gap = copysign(max(0, abs(fromMiddle) - abs(footLift) / 2 - footDoubt), fromMiddle);

  const area = probes.site(probe)[PatchSlot.weight];
  const doubt = footDoubt / (1.5 * matching.tolerance);
  const trust = area / (1 + doubt * doubt);
  if (abs(gap) >= matching.reach) {
    GAPS.beyond += trust;
    return;
  }
  const cosine = dot(FOOT_NORMAL, probes.normals.at(3 * probe));
  const slant = max(0, sqrt(max(0, 1 - cosine * cosine)) - footLean - probes.site(probe)[LEAN]);
  const weight = trust * biweight(gap, matching.reach) * biweight(slant, matching.slant);
  if (probes.areOfTarget) {
    blendAtProbe(probes, matching.graph, probe);
    rotate(DIRECTION, BLEND.at(0), FOOT_NORMAL);
    setRow(probes.row(probe), probes.site(probe).at(0), DIRECTION, -gap, weight);
  } else setRow(probes.row(probe), place, FOOT_NORMAL, gap, weight);
  GAPS.matched += trust;
  if (abs(gap) > matching.tolerance) GAPS.apart += trust;
  GAPS.fourths += trust * gap * gap * gap * gap;
}

/** `feet` are the places of `other` that are nearest to the carried probes. */
export function matchSurface(matching: Matching, probes: Probes, other: Sheet, feet: FaceFeet): Gaps {
  GAPS.matched = GAPS.apart = GAPS.beyond = GAPS.fourths = 0;
  for (let probe = 0; probe < probes.count; probe++) {
    probes.row(probe)[ProbeSlot.weight] = 0;
    if (feet.face[probe] >= 0 && probes.starts[probe + 1] > probes.starts[probe])
      matchFoot(matching, probes, probe, other, feet);
  }
  return GAPS;
}

/** The probes lie on the source's free edges, and `nearest` names a site of the target's for each. */
export function matchRims(matching: Matching, probes: Probes, rims: Reals, nearest: Ints): void {
  for (let probe = 0; probe < probes.count; probe++) {
    const rim = rims.from(PatchSlot.count * nearest[probe]);
    const place = probes.places.at(3 * probe);
    const outward = probes.normals.at(3 * probe);
    probes.row(probe)[ProbeSlot.weight] = 0;
    if (probes.starts[probe + 1] === probes.starts[probe] || dot(outward, rim.at(PatchSlot.normal)) < LEAST_COSINE)
      continue;
    subtract(OFFSET, place, rim.at(0));
    // The surfaces may still lie a few reaches apart, and the site is up to half its length away.
    const farthest = 4 * matching.rimReach + rim[PatchSlot.weight];
    if (dot(OFFSET, OFFSET) > farthest * farthest) continue;
    addScaled(DIRECTION, outward, 1, rim.at(PatchSlot.normal));
    normalise(DIRECTION);
    const gap = dot(OFFSET, DIRECTION);
    const weight = matching.rimWidth * probes.site(probe)[PatchSlot.weight] * biweight(gap, matching.rimReach);
    setRow(probes.row(probe), place, DIRECTION, gap, weight);
  }
}

/** A nodal pair is three probes, with the axes as their normals. `goals` has the target's x y z for each. */
export function matchPairs(matching: Matching, probes: Probes, goals: Reals): void {
  for (let probe = 0; probe < probes.count; probe++) {
    const axis = probes.site(probe).at(PatchSlot.normal);
    const place = probes.places.at(3 * probe);
    subtract(OFFSET, place, goals.at(3 * probe));
    setRow(probes.row(probe), place, axis, dot(OFFSET, axis), matching.pairArea);
  }
}
