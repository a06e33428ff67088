// The search: for each target in-plane point, the place on the source that it takes its data from.
import { FaceIndex, type Stencils, stencilsAt } from "../../kernels/face-index.ts";
import { allocate, copyOf } from "../../kernels/memory.ts";
import { kernels, type Scratch, withScratch } from "../../kernels/scratch.ts";
import type { SearchOptions } from "../job/job.ts";
import type { NodeLists } from "./node-lists.ts";
import { type Guarded, guardNormals } from "./normal-guard.ts";
import { type Lead, limitParts, redirectStrays } from "./part-limits.ts";
import {
  type Givers,
  leastCosineOf,
  type Partners,
  type PartPairs,
  projects,
  type Search,
  type SearchContext,
} from "./partners.ts";
import { addReachedByOthers, findReached } from "./radius.ts";
import { findClosestPoints, findProjections } from "./search.ts";
import { facesOf, type Surface } from "./surface.ts";

export type { Surface };

export interface Pairing extends Partners {
  /** For each target element: 1 if the source reaches at least one of its points. */
  readonly reached: Uint8Array;
  /** With Projection, for fields at in-plane points. */
  readonly stencils?: Stencils;
  /** With MaxNormalAngle. */
  readonly guarded?: Guarded;
  /** Where a field at the source's nodes is blended in another way than by `uv`. */
  readonly listNodes?: () => NodeLists;
  readonly options: SearchOptions;
  readonly partPairs?: PartPairs;
}

/** For arrays of one type and length. */
export function areSame(a: Uint8Array | Int32Array, b: Uint8Array | Int32Array): boolean {
  const [first, second] = [a, b].map(
    ({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength),
  );
  return kernels().areSameBytes(first, second);
}

function pairByPlace(outer: Scratch, search: Search, partners: Partners, reached: Uint8Array): Pairing {
  const { source, target, givers, options, limits, partPairs, start } = search;
  const { donor, uv } = partners;
  const faces = { ...facesOf(outer, source, givers.counts, givers.kinds), thickness: givers.thickness };
  const guarded = withScratch((scratch) => {
    const index = new FaceIndex(scratch, faces, leastCosineOf(options));
    if (uv) findProjections(search, index, { ...partners, uv });
    else findClosestPoints(search, partners);
    if (limits) redirectStrays(search, limits, partners, index);
    return options.maxNormalAngle && guardNormals(scratch, search, partners, index);
  });
  findReached(search, partners, options.scale, reached);
  addReachedByOthers(search, partners, reached, { reversed: guarded?.reversed });
  if (!uv && givers.fillsElements && donor.length !== start.length - 1)
    outer.wasm.measureToElements(partners, faces, target.mesh);
  const stencils = givers.kinds && uv && stencilsAt(faces, { face: donor, uv });
  return { ...partners, reached, stencils, guarded, options, partPairs };
}

/** Pairs once for each distinct pair of point layouts: usually one search serves every field. */
export class Pairer {
  readonly #done: { counts: Uint8Array; kinds: Givers["kinds"]; targetCounts: Uint8Array; pairing: Pairing }[] = [];

  /** If the source is the target, each element is its own partner and nothing is searched. */
  constructor(
    private readonly source: Surface,
    private readonly target: Surface,
    private readonly context: SearchContext,
  ) {}

  pair(givers: Givers, targetCounts: Uint8Array): Pairing {
    const { counts, kinds } = givers;
    const known = this.#done.find(
      (done) =>
        areSame(done.counts, counts) &&
        areSame(done.targetCounts, targetCounts) &&
        (!kinds || (done.kinds !== undefined && areSame(done.kinds, kinds))),
    );
    if (known) return known.pairing;
    const pairing = this.#pairAnew(givers, targetCounts);
    this.#done.push({ counts, kinds, targetCounts: copyOf(targetCounts), pairing });
    return pairing;
  }

  /** For a field at nodes, any search among the same elements will do. */
  pairLoosely(givers: Givers, targetCounts: Uint8Array): Pairing {
    const known = this.#done.find((done) => kernels().areSameGivers(done.counts, givers.counts));
    return known?.pairing ?? this.pair(givers, targetCounts);
  }

  /** Where only some parts have the first field, a point that may draw on any is free to find the others elsewhere. */
  #leadFor({ counts }: Givers): Lead | undefined {
    const [first] = this.#done;
    if (!first) return undefined;
    const search = { pairs: first.pairing, reached: first.pairing.reached };
    return { search, leadsAll: kernels().areSameGivers(first.counts, counts) };
  }

  #pairAnew(givers: Givers, targetCounts: Uint8Array): Pairing {
    const { source, target, context } = this;
    const start = allocate(Int32Array, targetCounts.length + 1);
    kernels().sumUpCounts(targetCounts, start);
    const total = start[targetCounts.length];
    const partners = {
      source,
      start,
      donor: allocate(Int32Array, total),
      donorPoint: allocate(Uint8Array, total),
      distance: allocate(Float64Array, total),
      uv: projects(context.options) ? allocate(Float64Array, 2 * total) : undefined,
    };
    const reached = allocate(Uint8Array, targetCounts.length);
    const search = { ...context, source, target, givers, start };
    if (source !== target)
      return withScratch((scratch) => {
        const limits = limitParts(scratch, search, this.#leadFor(givers));
        return pairByPlace(scratch, { ...search, limits }, partners, reached);
      });
    kernels().pairWithItself(partners, givers.counts, reached);
    return { ...partners, reached, options: context.options };
  }
}
