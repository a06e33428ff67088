// The search: for each target in-plane point, the place on the source that it takes its data from.
import { FaceIndex, type Faces, type Stencils, stencilsAt } from "../../kernels/face-index.ts";
import { allocate, copyOf } from "../../kernels/memory.ts";
import { kernels, withScratch } from "../../kernels/scratch.ts";
import { type Guarded, guardNormals, leastCosineOf } from "./normal-guard.ts";
import { findReached, type Givers, type Partners, type Search, type SearchContext } from "./partners.ts";
import { findClosestPoints, findProjections } from "./search.ts";
import { facesOf, type Surface } from "./surface.ts";

export type { Surface };

export interface Pairing extends Partners {
  /** For each target element: 1 if at least one of its points has a partner within the radius. */
  readonly reached: Uint8Array;
  /** With Projection, for fields at in-plane points. */
  readonly stencils?: Stencils;
  /** With MaxNormalAngle. */
  readonly guarded?: Guarded;
}

/** For arrays of one type and length. */
function areSame(a: Uint8Array | Int32Array, b: Uint8Array | Int32Array): boolean {
  const [first, second] = [a, b].map(
    ({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength),
  );
  return kernels().areSameBytes(first, second);
}

function pairByPlace(search: Search, partners: Partners, reached: Uint8Array): Pairing {
  const { source, givers, options } = search;
  const { donor, uv } = partners;
  return withScratch((outer) => {
    let faces: Faces | undefined;
    const sourceFaces = (): Faces => (faces ??= facesOf(outer, source, givers.counts, givers.kinds));
    const guarded = withScratch((scratch) => {
      let index: FaceIndex | undefined;
      const faceIndex = (): FaceIndex => (index ??= new FaceIndex(scratch, sourceFaces(), leastCosineOf(options)));
      if (uv) findProjections(search, faceIndex(), { ...partners, uv });
      else findClosestPoints(search, partners);
      return options.maxNormalAngle && guardNormals(scratch, search, partners, faceIndex);
    });
    const stencils = givers.kinds && uv && stencilsAt(sourceFaces(), { face: donor, uv });
    return { ...partners, reached: findReached(search, partners, options.scale, reached), stencils, guarded };
  });
}

/** Pairs once for each distinct pair of point layouts: usually one search serves every field. */
export class Pairer {
  readonly #done: { givers: Givers; targetCounts: Uint8Array; pairing: Pairing }[] = [];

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
        areSame(done.givers.counts, counts) &&
        areSame(done.targetCounts, targetCounts) &&
        (!kinds || (done.givers.kinds !== undefined && areSame(done.givers.kinds, kinds))),
    );
    if (known) return known.pairing;
    const pairing = this.#pairAnew(givers, targetCounts);
    this.#done.push({ givers, targetCounts: copyOf(targetCounts), pairing });
    return pairing;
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
      uv: context.options.algorithm === "Projection" ? allocate(Float64Array, 2 * total) : undefined,
    };
    const reached = allocate(Uint8Array, targetCounts.length);
    if (source !== target) return pairByPlace({ ...context, source, target, givers, start }, partners, reached);
    kernels().pairWithItself(partners, givers.counts, reached);
    return { ...partners, reached };
  }
}
