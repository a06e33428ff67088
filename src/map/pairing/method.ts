// What a mode brings to the one pipeline: how target points find their donors and weights.

import type { Mesh } from "../../model/mesh.ts";
import type { ElementState } from "../../model/state.ts";
import type { CornerThickness } from "../../model/thickness.ts";
import type { Job } from "../job/job.ts";
import type { PartQuality } from "../summary.ts";
import type { DonorLists } from "../transfer/donor-lists.ts";
import type { MappedState, MappedThickness, Models } from "./field-pairer.ts";
import type { NodeDonors } from "./node-donors.ts";
import type { Pairing } from "./pairing.ts";
import type { PartPairs, SearchContext, SearchProgress } from "./partners.ts";
import type { Surface } from "./surface.ts";
import type { TargetPoints } from "./target-points.ts";

export interface MappedField extends MappedState {
  readonly lists?: DonorLists;
  /** For a source that lacks some columns of a row: 1 for each that it has. The target keeps its own in the others. */
  readonly givenColumns?: Uint8Array;
}

export type MethodFigures = Pick<PartQuality, "insidePoints" | "heldPoints" | "fallbackPoints" | "mass">;

/** Pairs the fields of one source with the target. Each method takes the target's points by element. */
export interface SourcePairer {
  readonly source: Surface;
  /** Every search so far. */
  readonly pairings: ReadonlySet<Pairing>;
  /** For what every source element has, such as a hardening degree. */
  pairCentres(targetCounts: Uint8Array): Pairing;
  /** Undefined, with a warning, if the source has none. */
  pairState(state: ElementState, targetCounts: Uint8Array): MappedField | undefined;
  mapThickness(targetCounts: Uint8Array): MappedThickness | undefined;
  /** For each source element, a target element that it lies under or in, or -1. A new array. */
  findCovered?(pairing: Pairing): Int32Array;
  /** With Average: a list for each target element, of the points of `state` or else of whole source elements. */
  readonly samplesOf?: (pairing: Pairing, state?: ElementState) => DonorLists;
  /** By target part. Called last, with the result's thickness where it is not the target's own. It may warn. */
  figures?(thickness: CornerThickness | undefined): ReadonlyMap<number, MethodFigures>;
}

export type MethodOptions = Pick<
  Job,
  | "search"
  | "average"
  | "layersFrom"
  | "neighbours"
  | "mapStress"
  | "mapStrain"
  | "mapThickness"
  | "targetThickness"
  | "throughThickness"
  | "mainDirection"
>;

export interface PairerSetup extends Models {
  readonly surface: Surface;
  readonly points: TargetPoints;
  /** Whether a thin shell gets its strains at the two outermost points alone, as a thick shell does. */
  readonly hasOuterStrains: boolean;
  readonly options: MethodOptions;
  readonly context: SearchContext;
}

export interface NodeSearch {
  readonly source: Mesh;
  readonly target: Mesh;
  readonly options: MethodOptions;
  readonly partPairs: PartPairs | undefined;
  readonly advance?: SearchProgress;
}

export interface Method {
  newPairer(setup: PairerSetup): SourcePairer;
  /** For temperatures. */
  nodeDonors(search: NodeSearch): NodeDonors;
}
