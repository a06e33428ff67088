import type { SampledOutline } from "../../kernels/fit-outline-matches.ts";

/** A mesh or a point cloud as the fit sees it: small flat patches, whose normals may point to either side. */
export interface PatchedSurface {
  /** Tangent to the smooth surface that was meshed or sampled. Each weighs as its area. They lie in scratch. */
  readonly patches: Float64Array;
  readonly area: number;
  /** The usual distance between nodes or points. */
  readonly spacing: number;
  /** The RMS height of the smooth surface over the facets: how well a mesh can know its shape. */
  readonly bulge: number;
  /** For each of a mesh's patches, how far it may lie from the surface that was meshed: 0 amid a plane. */
  readonly doubts?: Float64Array;
  /** A mesh's outline, in samples of about this length. */
  readonly outline?: (spacing: number) => SampledOutline;
  /** A mesh's facets as they are, without the bulge. */
  readonly faceted?: () => PatchedSurface;
  /** A cloud's points as k-d entries, which may be many more than its patches. */
  readonly points?: Float64Array;
}

export const NO_SURFACE: PatchedSurface = { patches: new Float64Array(), area: 0, spacing: 0, bulge: 0 };
