import { withScratch } from "./scratch.ts";

const TENSORS_PER_CALL = 2048;
/** In the order of their numbers in assembly/fatigue/plane-score.ts. */
const CRITERIA = ["findley", "normalStress", "strainRange", "swt"] as const;

export interface PlaneSearch {
  readonly criterion: (typeof CRITERIA)[number];
  /** The shear amplitude is the radius of the smallest circle, in place of half the longest chord. */
  readonly byCircle?: boolean;
  /** On the normal stress's amplitude, its mean (Findley: its largest value) and its largest magnitude. */
  readonly weights?: readonly [number, number, number];
  /** The widest spacing of the planes, in degrees. */
  readonly angleStep: number;
  readonly refine: boolean;
}

/** For each location, `cases` tensors. They are the states of its cycle, unless `factors` (states x cases) makes those. */
export interface Cycles {
  readonly stress: Float64Array;
  readonly strain?: Float64Array;
  readonly cases: number;
  readonly factors?: Float64Array;
}

export interface CriticalPlanes {
  readonly score: Float64Array;
  readonly largestStress: Float64Array;
  /** Of the shear stress for the stress criteria, and of the normal strain for the others. */
  readonly amplitude: Float64Array;
  readonly normals: Float64Array;
}

/** The pole and a quarter of each ring; then the pole again, up to a multiple of four. The kernel adds the other quarters. */
function quarterGrid(rings: number): Float64Array {
  const normals = new Float64Array(12 * Math.ceil((1 + rings * rings) / 4));
  for (let at = 2; at < normals.length; at += 3) normals[at] = 1;
  const step = Math.PI / 2 / rings;
  for (let ring = 1, at = 3; ring <= rings; ring++) {
    const [radius, height] = ring === rings ? [1, 0] : [Math.sin(ring * step), Math.cos(ring * step)];
    for (let turn = 0; turn < rings; turn++) {
      normals[at++] = radius * Math.cos(turn * step);
      normals[at++] = radius * Math.sin(turn * step);
      normals[at++] = height;
    }
  }
  return normals;
}

/** The plane with the highest score at each location. All values must be finite. */
export function findCriticalPlanes({ stress, strain, cases, factors }: Cycles, search: PlaneSearch): CriticalPlanes {
  const total = stress.length / (6 * cases);
  const states = factors ? factors.length / cases : cases;
  const perCall = Math.ceil(TENSORS_PER_CALL / Math.max(cases, states));
  const rings = Math.ceil(90 / search.angleStep);
  const grid = quarterGrid(rings);
  const [score, largestStress, amplitude, normals] = [1, 1, 1, 3].map((width) => new Float64Array(width * total));
  withScratch((space) => {
    const { wasm } = space;
    const planes = grid.length / 3;
    const kind = CRITERIA.indexOf(search.criterion);
    wasm.setPlanes(space.copyIn(grid), planes, space.reserve(160 * planes));
    wasm.setCriterion(
      kind,
      search.byCircle ?? false,
      states,
      space.reserve(16 * states),
      ...(search.weights ?? [0, 0, 0]),
    );
    const list = space.reserve(4 * 16 * planes);
    const factorsAt = factors && space.copyIn(factors);
    const [casesAt, stressAt, strainAt, out] = [cases, states, states, 1].map((n) => space.reserve(48 * n * perCall));
    const copyStates = (tensors: Float64Array, first: number, count: number, to: number): void => {
      space.reals.set(tensors.subarray(6 * cases * first, 6 * cases * (first + count)), (factorsAt ? casesAt : to) / 8);
      if (factorsAt) wasm.combineCases(casesAt, count, cases, factorsAt, to);
    };
    for (let first = 0; first < total; first += perCall) {
      const count = Math.min(perCall, total - first);
      copyStates(stress, first, count, stressAt);
      if (strain) copyStates(strain, first, count, strainAt);
      wasm.findCriticalPlanes(stressAt, strainAt, count, search.refine ? Math.PI / 2 / rings : 0, list, out);
      const found = space.realsAt(out, 6 * count);
      for (let at = 0, location = first; at < found.length; at += 6, location++) {
        score[location] = found[at];
        largestStress[location] = found[at + 1];
        amplitude[location] = found[at + 2];
        for (let axis = 0; axis < 3; axis++) normals[3 * location + axis] = found[at + 3 + axis];
      }
    }
  });
  return { score, largestStress, amplitude, normals };
}
