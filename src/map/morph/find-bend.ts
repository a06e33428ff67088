// Finds the bend that lays the source on the target, with ever finer deformation graphs.
import { indexPatches } from "../../kernels/fit-patches.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import { minus, movePoints, plus, times, translation, type Vector, vectorAt } from "../../model/affine.ts";
import { boundsOf } from "../../model/geometry.ts";
import type { Mesh } from "../../model/mesh.ts";
import { Graph, thinned } from "./graph.ts";
import { FINISH, LEVELS, type Level } from "./levels.ts";
import { type Counterparts, type Gaps, type ProbeSites, Probes } from "./probes.ts";
import { Sheet } from "./sheet.ts";

/** A point of the source, and its place on the target. */
export type PointPair = readonly [Vector, Vector];

export interface Bend {
  /** Bends any points in place. */
  readonly apply: (xyz: Float64Array) => void;
  /** The share of the overlap that stays out of reach, and that reach. */
  readonly beyond: { readonly share: number; readonly reach: number };
  /** How far the source still slid in the last step that it was allowed, if that matters. */
  readonly unsettled: number | undefined;
  /** The mean of the coarser mesh. */
  readonly elementSize: number;
}

/** The source's area in squares of the finest spacing. There is a knot for every 1.4 of them. */
const FEWEST_SQUARES = 6000;
const ELEMENTS_PER_SQUARE = 40;
/** As shares of a graph's spacing: how far apart the sites of each kind lie, and a step that is a slide. */
const [COVER, PROBES, RIMS, SLIDING] = [1 / 3, 0.55, 0.25, 0.1];
/** A gap below this share of the finest spacing does not matter, nor do gaps in less than this share of the overlap. */
const [TOLERANCE, NEGLIGIBLE] = [0.005, 0.002];
/** Free edges pull from no farther than these shares of a spacing, and of the surfaces' first gaps. */
const [RIM_REACH, RIM_SHARE] = [0.15, 0.6];
/** Nodal pairs may be rough, so they weigh little: this share of a spacing's square. */
const PAIR_AREA = 0.03;
const AXES = [0, 1, 2].map((axis) => [0, 1, 2].map((other) => Number(axis === other)));

/** For each spacing, from coarse to fine, the sites of the source's cover and of the probes. */
function sitesOf(
  space: Scratch,
  { source, target }: Counterparts,
  spacings: readonly number[],
  pairs: readonly Vector[],
): (ProbeSites & { readonly cover: Float64Array })[] {
  const finest = spacings[spacings.length - 1];
  const thinOut = (share: number, make: (scratch: Scratch) => Float64Array): Float64Array[] =>
    withScratch((scratch) => {
      const sites: Float64Array[] = [];
      for (const spacing of spacings.toReversed())
        sites.unshift(thinned(space, sites[0] ?? make(scratch), share * spacing));
      return sites;
    });
  const covers = thinOut(COVER, (scratch) => source.facetSites(scratch, COVER * finest));
  const [own, other] = [source, target].map((sheet) => thinOut(PROBES, (scratch) => sheet.nodeSites(scratch)));
  const rims = thinOut(RIMS, (scratch) => source.rimSites(scratch, finest / 2));
  const ofPairs = Float64Array.from(pairs.flatMap((point) => AXES.flatMap((axis) => [...point, 0, ...axis, 1])));
  return covers.map((cover, level) => ({
    cover,
    source: own[level],
    target: other[level],
    rims: rims[level],
    pairs: ofPairs,
  }));
}

const areNegligible = ({ apart, matched }: Gaps): boolean => apart <= NEGLIGIBLE * matched;

class BendSearch {
  readonly graphs: Graph[] = [];
  gaps: Gaps = { matched: 0, apart: 0, beyond: 0, fourths: 0 };
  unsettled: number | undefined;
  /** The surfaces' larger gaps at the start. Bending has not taken common edges farther apart than that. */
  #firstGap = 0;

  constructor(
    private readonly counterparts: Counterparts,
    private readonly tolerance: number,
  ) {}

  #match(probes: Probes, spacing: number, { reach, slant, rimWidth }: Level, tolerance = this.tolerance): void {
    const rimReach = Math.max(tolerance, Math.min(RIM_REACH * spacing, RIM_SHARE * this.#firstGap));
    const widths = { rimReach, rimWidth: rimWidth * spacing, pairArea: PAIR_AREA * spacing ** 2 };
    this.gaps = probes.match(this.counterparts, { reach: reach * spacing, slant, tolerance, ...widths });
  }

  /** Whether the surfaces lie clearly farther apart than their meshes explain, under a graph at rest. */
  isNeeded(graph: Graph, sites: ProbeSites, level: Level): boolean {
    withScratch((scratch) =>
      this.#match(new Probes(scratch, sites, [graph]), graph.spacing, level, 2 * this.tolerance),
    );
    this.#firstGap = Math.sqrt(Math.sqrt(this.gaps.fourths / this.gaps.matched));
    return !areNegligible(this.gaps);
  }

  /** Adds a finer graph, and moves it until the meshes explain the gaps that are left, or until it rests. */
  refine(graph: Graph, sites: ProbeSites, level: Level): void {
    const { spacing } = graph;
    this.graphs.push(graph);
    withScratch((scratch) => {
      const probes = new Probes(scratch, sites, this.graphs);
      let before = Infinity;
      for (let left = level.mostSteps; left > 0; left--) {
        this.#match(probes, spacing, level);
        if (areNegligible(this.gaps)) return;
        // A leap needs steps after it that mend what it has stretched.
        const went = graph.step(probes.pinned, left > 2 ? level : { ...level, leap: 0 });
        // A short step may have mended only what is stiff, and left a slide to the next.
        const pace = Math.max(went, level.leap > 0 ? before : 0);
        if (pace < level.rest * spacing) return;
        if (went > SLIDING * spacing) probes.followSlide();
        if (left === 1 && level.leap > 0 && pace > SLIDING * spacing) this.unsettled = pace;
        before = went;
      }
    });
  }
}

/** The bend lasts as long as `space`. There is none if a mesh spans no surface. */
export function findBend(
  space: Scratch,
  sourceMesh: Mesh,
  targetMesh: Mesh,
  pairs: readonly PointPair[],
): Bend | undefined {
  // Twists turn about the origin, and would lose digits far from it.
  const { min, max } = boundsOf(sourceMesh.xyz);
  const origin = times(plus(vectorAt(min, 0), vectorAt(max, 0)), 0.5);
  const [source, target] = [sourceMesh, targetMesh].map((mesh) => new Sheet(space, mesh, origin));
  if (source.area === 0 || target.area === 0) return undefined;
  const finest = Math.sqrt(source.area / Math.max(FEWEST_SQUARES, sourceMesh.elementIds.length / ELEMENTS_PER_SQUARE));
  const spacings = LEVELS.map((_, level) => finest * 2 ** (LEVELS.length - 1 - level));
  const rims = target.rimSites(space, finest / 2);
  const goals = Float64Array.from(pairs.flatMap(([, goal]) => AXES.flatMap(() => minus(goal, origin))));
  const counterparts = { source, target, rims: rims.length > 0 ? indexPatches(space, rims) : undefined, goals };

  const search = new BendSearch(counterparts, TOLERANCE * finest);
  const paired = pairs.map(([point]) => minus(point, origin));
  const sites = sitesOf(space, counterparts, spacings, paired);
  const coarsest = new Graph(space, sites[0].cover, spacings[0]);
  if (search.isNeeded(coarsest, sites[sites.length - 2], LEVELS[0])) {
    sites.forEach((own, level) => {
      const graph = level === 0 ? coarsest : new Graph(space, own.cover, spacings[level], search.graphs[level - 1]);
      search.refine(graph, own, LEVELS[level]);
    });
  }
  const { gaps, graphs, unsettled } = search;
  const apply = (xyz: Float64Array): void => {
    if (graphs.length === 0) return;
    movePoints(translation(times(origin, -1)), xyz);
    space.wasm.bendPoints(graphs[graphs.length - 1].pinned, xyz);
    movePoints(translation(origin), xyz);
  };
  const share = gaps.beyond && gaps.beyond / (gaps.matched + gaps.beyond);
  return {
    apply,
    beyond: { share, reach: FINISH.reach * finest },
    unsettled,
    elementSize: Math.max(source.elementSize, target.elementSize),
  };
}
