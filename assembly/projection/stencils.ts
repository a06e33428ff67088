// For places on the faces: the three in-plane points to interpolate between, and their weights.
import { Ints, OutInts, OutReals, Reals } from "../arrays";
import { CHOSEN, chooseLine, chooseNearest, chooseTriangle, WEIGHTS } from "./convex-weights";
import { FaceLinks, touchesRim, useLinks } from "./links";
import { addRing, centreOn, inPlane, OWNERS, placeNewFaces, useMarks } from "./neighbourhood";

/** A smaller weight is rounding noise. Without it, values pass unchanged between equal meshes. */
const LEAST_WEIGHT: f64 = 1e-11;

/** Returns whether it had to add rings. */
function chooseWeights(face: u32, u: f64, v: f64): bool {
  const place = inPlane(face, u, v);
  const isAtRim = touchesRim(face);
  let grown = false;
  while (!chooseNearest(f64x2.extract_lane(place, 0), f64x2.extract_lane(place, 1))) {
    const hasTriangle = chooseTriangle();
    if (hasTriangle && !isAtRim) break;
    if (isAtRim || !addRing()) {
      chooseLine(hasTriangle);
      break;
    }
    placeNewFaces();
    grown = true;
  }
  return grown;
}

/** The heaviest point comes first: a blend that starts from it cannot be rounded out of its donors' range. */
function storeStencil(points: usize, shares: usize): void {
  let slot: usize = load<f64>(WEIGHTS, 8) > load<f64>(WEIGHTS) ? 1 : 0;
  if (load<f64>(WEIGHTS, 16) > load<f64>(WEIGHTS + slot * 8)) slot = 2;
  const heaviest = load<u32>(OWNERS + load<u32>(CHOSEN + slot * 4) * 4);
  store<u32>(points, heaviest);
  for (let other: usize = 0; other < 2; other++) {
    slot = slot === 2 ? 0 : slot + 1;
    const weight = load<f64>(WEIGHTS + slot * 8);
    const counts = weight > LEAST_WEIGHT;
    store<u32>(points + other * 4, counts ? load<u32>(OWNERS + load<u32>(CHOSEN + slot * 4) * 4) : heaviest, 4);
    store<f64>(shares + other * 8, counts ? weight : 0);
  }
}

/** src/kernels/face-index.ts says what the feet and the stencils hold. */
@unmanaged
export class StencilSearch {
  linked: FaceLinks;
  /** One for each face; all 0 at first. */
  marks: OutInts;
  /** The feet face by face, so that each neighbourhood is laid out once. */
  order: Ints;
  face: Ints;
  uv: Reals;
  points: OutInts;
  shares: OutReals;
}

/** For the feet from `first` to before `end` in `order`. Calls go from the first to the last. */
export function findStencils(search: StencilSearch, first: i32, end: i32): void {
  useLinks(search.linked);
  useMarks(search.marks, first);
  let centre = -1;
  for (let rank = first; rank < end; rank++) {
    const foot = search.order[rank];
    const face = search.face[foot];
    if (face !== centre) {
      centreOn(face);
      addRing();
      addRing();
      placeNewFaces();
    }
    // A grown neighbourhood is not kept, so that no answer depends on the one before.
    centre = chooseWeights(face, search.uv[2 * foot], search.uv[2 * foot + 1]) ? -1 : face;
    storeStencil(search.points.at(3 * foot), search.shares.at(2 * foot));
  }
}
