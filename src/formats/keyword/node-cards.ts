// The cards that change nodes after *NODE has defined them. They name sets, so they wait until the whole deck is read.
import type { Column } from "../../base/column.ts";
import type { Place } from "../../base/input-error.ts";
import type { Vector } from "../../model/affine.ts";
import type { OrUnknown } from "./unknown.ts";

interface Included {
  readonly at: Place;
  /** Set where the card stands in an *INCLUDE_TRANSFORM that leaves open which frame it means. */
  isInDoubt?: boolean;
}

export interface PartMove extends Included {
  readonly keyword: "PART_MOVE";
  readonly parts: OrUnknown<{ readonly id: number; readonly isSet: boolean }>;
  /** `frame` is CID: a coordinate system or, if negative, a vector. */
  shift: OrUnknown<{ readonly by: Vector; readonly frame: number }>;
}

export interface NodeTransform extends Included {
  readonly keyword: "NODE_TRANSFORM";
  readonly ids: OrUnknown<{ readonly transformation: number; readonly set: number }>;
  readonly isImmediate: boolean;
}

export type NodeMove = PartMove | NodeTransform;

/** A vector's tail and head; or a system's origin, a point on its first axis, and one in the plane of its first two. */
export interface Frame extends Included {
  /** Points, in the system `within` unless that is 0, or the ids of nodes. */
  readonly points: readonly (Vector | number)[];
  readonly within?: number;
  /** 0, 1 or 2 if the first axis is x, y or z. */
  readonly firstAxis?: number;
}

export interface ThicknessBlock {
  readonly at: Place;
  readonly ofSets: boolean;
  readonly generates: boolean;
  /** ID1, THK, ID2 and INC of each card. */
  readonly values: OrUnknown<Column<Float64Array>>;
  /** From the units of its include. */
  scale: number;
}

export class NodeCards {
  readonly moves: NodeMove[] = [];
  readonly thicknesses: ThicknessBlock[] = [];
  /** Coordinate systems by their ids, and vectors by minus theirs, as CID names them. */
  readonly frames = new Map<number, OrUnknown<Frame>>();
  /** Once the cards are carried out: where a result must put each node so that the deck's shifts bring it to its place. */
  unmovedXyz: Float64Array | undefined;
  /** Likewise, the thickness at each node; 0 for none. */
  thickness: Float64Array | undefined;

  get isEmpty(): boolean {
    return this.moves.length + this.thicknesses.length === 0;
  }

  get needNodeSets(): boolean {
    return (
      this.moves.some(({ keyword }) => keyword === "NODE_TRANSFORM") || this.thicknesses.some(({ ofSets }) => ofSets)
    );
  }
}
