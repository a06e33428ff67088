// A deck as callers see it. It is apart from the engine's own model, so that this can change.
import type { FileOptions } from "./options.ts";

/** Stresses or strains. Within an element, the in-plane index runs fastest. */
export interface Strains {
  /** For each element, where its integration points start, and where the last one's end. */
  firstPoint: Int32Array;
  /** For each element, how many of its points lie in one layer; 0 if it has none. A solid has one layer, at 0. */
  planePoints: Int32Array;
  /** For each point, the thickness coordinate from -1 to 1. */
  position: Float64Array;
  /** For each point xx yy zz xy yz zx, in the global frame. */
  tensor: Float64Array;
}

export interface Stresses extends Strains {
  /** For each point. */
  plasticStrain: Float64Array;
  /** For each element, how many history variables it has. */
  historyCount: Int32Array;
  /** `history[0][point]` is the first history variable. It is 0, and is not written, where an element has none. */
  history: Float64Array[];
}

/** Shells and thick shells, or else solids, with their nodes and their state. */
export interface Deck {
  nodeIds: Int32Array;
  /** For each node x y z. */
  xyz: Float64Array;
  elementIds: Int32Array;
  /** Negative for a part that has a text label. */
  partIds: Int32Array;
  /** For each element, four positions in `nodeIds`. A triangle repeats its third. */
  corners: Int32Array;
  /**
   * Present for solids: the four corners opposite `corners`. They repeat as 1 2 3 3 and 4 4 4 4 in a tetrahedron,
   * 1 2 3 4 and 5 5 5 5 in a pyramid, and 1 2 3 3 and 4 5 6 6 in a wedge.
   */
  upperCorners?: Int32Array;
  /** For each element, the thickness at its four corners; 0 where its section's applies. */
  thickness?: Float64Array;
  /** For each element, 1 if it is a thick shell, whose `corners` are those of its lower face. */
  thickShell?: Uint8Array;
  stress?: Stresses;
  strain?: Strains;
  /** Opaque: what else the cards hold, such as angles, offsets and lay-ups. Absent if there is nothing else. */
  rest?: unknown;
}

export interface DeckOptions extends FileOptions {
  /** Which elements to read, with their states. The default is shells, which include thick shells. */
  readonly elements?: "shells" | "solids";
}

export interface ReadDeck extends Deck {
  thickness: Float64Array;
  thickShell: Uint8Array;
  warnings: string[];
}
