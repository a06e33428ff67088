import type { Mesh } from "./mesh.ts";
import type { ElementState } from "./state.ts";

/** What a part's section, lay-up and integration rule say. Each is absent where the deck does not tell. */
export interface PartProperties {
  readonly title: string;
  /** In-plane points of a quadrilateral. */
  readonly planePoints?: number;
  /** Rising. */
  readonly positions?: readonly number[];
  /** At the four corners. */
  readonly thickness?: readonly number[];
  /** Assumptions behind the points, to be told if they are used. */
  readonly cautions: readonly string[];
}

/** The selected parts of a source or target. */
export interface Model {
  readonly file: string;
  readonly mesh: Mesh;
  /** Every part that has an element in the mesh. */
  readonly parts: ReadonlyMap<number, PartProperties>;
  readonly stress: ElementState;
  readonly strain: ElementState;
}
