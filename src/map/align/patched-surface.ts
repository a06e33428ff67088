import type { Placed } from "../../kernels/fit-patches.ts";

/** A mesh or a point cloud as the fit sees it: small flat patches, whose normals may point to either side. */
export interface Surface {
  /** Tangent to the smooth surface that was meshed or sampled. Each weighs as its area. */
  readonly patches: Float64Array;
  readonly area: number;
  /** The usual distance between nodes or points. */
  readonly spacing: number;
  /** The RMS height of the smooth surface over the facets: how well a mesh can know its shape. */
  readonly bulge: number;
  /** A mesh's facets as they are, without the bulge. */
  readonly faceted?: () => Surface;
  /** A cloud's points, which may be many more than its patches. */
  readonly points?: Placed;
}

export const NO_SURFACE: Surface = { patches: new Float64Array(), area: 0, spacing: 0, bulge: 0 };
