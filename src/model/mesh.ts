import { CellKind } from "#kernel-layouts";

export { CellKind };

/** What only the format that a mesh came from knows of it. That format's writer takes it back. */
export interface Rest {
  readonly format: string;
  readonly data: unknown;
  /** What has been done to the mesh since it was read: the factor on its lengths, and whether it was mirrored. */
  readonly scale: number;
  readonly mirrored: boolean;
}

/** A mesh holds cells of one family. Thick shells count as shells. */
export type Family = "shells" | "solids" | "points";

/** Nodes, and elements in the order of their file. Kernels take it as it is. */
export interface Mesh {
  readonly nodeIds: Int32Array;
  readonly xyz: Float64Array;
  readonly elementIds: Int32Array;
  /** Negative for a text label: see `labelOf`. */
  readonly partIds: Int32Array;
  /** The `CellKind` of each element. */
  readonly cellKinds: Uint8Array;
  /** Four node positions an element: a shell's corners, or a cell's lower face. A triangle repeats its third. */
  readonly corners: Int32Array;
  /** Likewise a cell's upper face, or a quadratic shell's mid-side nodes; -1 for none. Empty if no element has any. */
  readonly upperNodes: Int32Array;
  /** A shell's own thickness at its four corners; 0 where its section's applies. Empty if no shell has its own. */
  readonly thickness: Float64Array;
  /** For each element, where its own plies start and end in `plyThickness`; -1 twice without a lay-up. Empty if none has one. */
  readonly plies: Int32Array;
  /** From the bottom. */
  readonly plyThickness: Float64Array;
  /**
   * Each element's material direction, in degrees from its edge N1 N2 about its normal: 0 if it gives none, Infinity if it
   * takes it from a coordinate system. Empty if all are 0. A mirror turns the normal over, and so leaves it as it is.
   */
  readonly angles: Float64Array;
  /** How far each shell's mid-surface lies from its nodes, along its normal. Absent if 0 for all. */
  readonly offsets?: Float64Array;
  /** A solid's material axes a and d, six values a cell; zeros if it gives none. Absent if none does. */
  readonly axes?: Float64Array;
  readonly labels: readonly string[];
  readonly rest?: Rest;
}

export type PlainShells = Pick<Mesh, "nodeIds" | "xyz" | "elementIds" | "partIds" | "corners">;

/** A mesh of thin shells that take their thickness from their sections. */
export function meshOfShells(shells: PlainShells): Mesh {
  const [noIntegers, noReals] = [new Int32Array(0), new Float64Array(0)];
  const none = { upperNodes: noIntegers, thickness: noReals, plies: noIntegers, plyThickness: noReals, labels: [] };
  return { ...none, angles: noReals, cellKinds: new Uint8Array(shells.elementIds.length), ...shells };
}

/** An id as the user wrote it. Text labels are stored as -1, -2, ... */
export function labelOf(labels: readonly string[], id: number): string {
  return id < 0 ? labels[-1 - id] : String(id);
}

export function familyOf({ cellKinds: [kind] }: Pick<Mesh, "cellKinds">): Family {
  return kind >= CellKind.tetrahedron ? "solids" : kind === CellKind.point ? "points" : "shells";
}

export function isThickShell({ cellKinds }: Pick<Mesh, "cellKinds">, element: number): boolean {
  return cellKinds[element] === CellKind.thickShell;
}

export function hasThickShells({ upperNodes, cellKinds }: Mesh): boolean {
  return upperNodes.length > 0 && cellKinds.includes(CellKind.thickShell);
}

export function isTriangle({ corners }: Pick<Mesh, "corners">, element: number): boolean {
  return corners[4 * element + 2] === corners[4 * element + 3];
}

/** The thicknesses of an element's own plies, from the bottom; undefined if it has no lay-up of its own. */
export function pliesOf({ plies, plyThickness }: Mesh, element: number): number[] | undefined {
  return plies[2 * element] >= 0 ? [...plyThickness.subarray(plies[2 * element], plies[2 * element + 1])] : undefined;
}
