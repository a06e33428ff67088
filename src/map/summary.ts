// What a mapping tells its caller. These types are part of the package's declarations, so this file imports nothing.

export interface Percentiles {
  readonly median: number;
  readonly p95: number;
  readonly p99: number;
  readonly max: number;
}

export interface FieldRange {
  readonly min: number;
  readonly max: number;
  /** Weighted by element area; null if the elements have none. */
  readonly mean: number | null;
}

export interface FieldFigures {
  /** Over the whole of the source parts that the target part draws on. null for oven passes on several meshes. */
  readonly source: FieldRange | null;
  /** Over the elements that got the field, before CLEAR and the equations. */
  readonly target: FieldRange;
}

export interface PartName {
  /** A string for a text label. */
  readonly id: number | string;
  readonly title: string;
}

/** An entry of `parts` in the summary. */
export interface PartQuality extends PartName {
  readonly elements: number;
  readonly unmappedElements: number;
  /** In-plane points. */
  readonly points: number;
  readonly mappedPoints: number;
  readonly coveragePercent: number;
  /** From a point to its partner, over all searches of the job. null if nothing is mapped. */
  readonly distance: Percentiles | null;
  /** Between the planes of a point's element and its partner's, from 0 to 90. */
  readonly normalAngleDegrees: Percentiles | null;
  /** Elements with a partner whose normal opposes their own. */
  readonly flippedElements: number;
  /** Mapped elements for which MaxNormalAngle passed over the nearest partner. */
  readonly redirectedElements: number;
  /** Parts of the first source that is searched, with the target elements that draw on each; the most first. */
  readonly sourceParts: readonly (PartName & { readonly targetElements: number })[];
  readonly fields: Readonly<Record<string, FieldFigures>>;
}

/** What a run did. These are the fields of `meshferry map --json`. */
export interface Summary {
  readonly version: string;
  /** null if nothing was written. */
  readonly result: string | null;
  /** The LSDA file that the result loads, if there is one. */
  readonly tprint?: string;
  readonly report?: string;
  readonly vtu?: string;
  readonly log: string | null;
  /** The fields that came from the source: stress, strain, thickness, hardening, temperature. */
  readonly mapped: string[];
  readonly sourceElements: number;
  readonly targetElements: number;
  /** In-plane points. */
  readonly targetPoints: number;
  readonly mappedPoints: number;
  readonly unmappedElements: number;
  /** The largest distance over which a point got its data. */
  readonly maxDistance: number;
  /** The degree over the target points that got one. */
  readonly hardening?: { readonly min: number; readonly mean: number; readonly max: number };
  /** 4 x 4, by rows: takes a source point (x, y, z, 1) to where it was moved. */
  readonly transform?: number[][];
  /** Of the automatic fit: the RMS distance of the matching points, and their share from 0 to 1. */
  readonly fit?: { readonly method: string; readonly rms: number; readonly overlap: number };
  /** The quality figures of each target part, in the order of their ids. */
  readonly parts: readonly PartQuality[];
  readonly warnings: string[];
  readonly notes: string[];
  readonly seconds: Readonly<Record<string, number>>;
}
