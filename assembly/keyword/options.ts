// The option cards of shell elements.

/** What an element is and which option cards it has, as bits. */
export const enum Option {
  thickShell = 1,
  thickness = 2,
  beta = 4,
  mcid = 8,
  offset = 16,
  dof = 32,
  composite = 64,
  compositeLong = 128,
  toEightNodes = 256,
  /** Has nodes N5 to N8: the mid-side nodes of a shell, or the top of a thick shell. */
  upperNodes = 512,
  /** Any of these brings the thickness card, and any of those a lay-up. */
  thicknessCard = 14,
  layUp = 192,
}

/** What a node's card says beside its place: TC + 8 RC, and whether it stands under *NODE_MERGE. */
export const enum NodeCode {
  constraints = 63,
  merges = 64,
}

/** The values that are kept of each layer of a lay-up. */
export const enum PlySlot {
  /** An id, a label (-1, -2, ...), or NaN for the MID = -1 of a missing ply. */
  material,
  thickness,
  angle,
  id,
  count,
}

// An element's values stand in file order: four thicknesses and the angle, four mid-side thicknesses, the offset, four
// scalar nodes, the plies. These tell where each card's start.

export const ANGLE = 4;

export function midsideStart(options: i32): i32 {
  return options & Option.thicknessCard ? 5 : 0;
}

export function hasMidsideNodes(options: i32): bool {
  return (options & (Option.upperNodes | Option.thickShell)) === Option.upperNodes;
}

export function offsetStart(options: i32): i32 {
  return options & Option.thicknessCard && hasMidsideNodes(options) ? 9 : midsideStart(options);
}

export function dofStart(options: i32): i32 {
  return offsetStart(options) + (options & Option.offset ? 1 : 0);
}

export function pliesStart(options: i32): i32 {
  return dofStart(options) + (options & Option.dof ? 4 : 0);
}
