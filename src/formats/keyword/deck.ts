// A keyword deck as read: everything still by id, includes merged.
import type { Place } from "../../base/input-error.ts";
import { IdSets } from "../../model/id-sets.ts";
import { Labels } from "../../model/labels.ts";
import { STRAIN, STRESS } from "../../model/state.ts";
import { DeckTemperatures } from "./deck-temperatures.ts";
import { ElementTable, NodeTable } from "./mesh-tables.ts";
import { RecordTable } from "./record-table.ts";

export interface Section {
  readonly at: Place;
  readonly thickShell: boolean;
  readonly formulation: number;
  readonly points: number;
  /** QR/IRID: 0 Gauss or Lobatto, 1 trapezoidal, negative minus the id of a user's rule. */
  readonly rule: number;
  /** At the four corners; or, for a composite part, of each layer. */
  thickness: number[];
  readonly composite?: { readonly threePointsPerLayer: boolean };
}

export interface Part {
  readonly at: Place;
  readonly title: string;
  /** The id of its section, or a composite part's own. */
  readonly section: number | Section;
}

export interface UserRule {
  readonly at: Place;
  readonly positions: number[];
  readonly equalLayers: boolean;
}

export interface TransformationStep {
  readonly at: Place;
  readonly option: string;
  readonly values: number[];
}

export interface Transformation {
  readonly steps: readonly TransformationStep[];
  readonly nodeOffset: number;
}

/** Something in a deck that meshferry does not apply, and the jobs whose result it would change. */
export interface Caveat {
  readonly at: Place;
  readonly text: string;
  readonly concerns: "every job" | "thickness" | "target" | "stress" | "history tensors" | "temperature";
  /** If given, only a job with shells of these parts. */
  readonly parts?: { readonly id: number; readonly isSet: boolean };
}

export class Deck {
  readonly files: string[] = [];
  readonly keywordCounts = new Map<string, number>();
  readonly nodes = new NodeTable();
  readonly elements = new ElementTable();
  solidCount = 0;
  readonly parts = new Map<number, Part>();
  readonly sections = new Map<number, Section>();
  readonly rules = new Map<number, UserRule>();
  readonly control = { defaultFormulation: 2, lobatto: false };
  readonly sets = {
    PART: new IdSets("part"),
    SHELL: new IdSets("shell"),
    TSHELL: new IdSets("thick shell"),
    NODE: new IdSets("node"),
  };
  readonly temperatures = new DeckTemperatures();
  readonly stress = new RecordTable(STRESS);
  readonly strain = new RecordTable(STRAIN);
  readonly transformations = new Map<number, Transformation>();
  readonly includeFolders: string[] = [];
  readonly caveats: Caveat[] = [];

  constructor(
    readonly path: string,
    readonly labels = new Labels(),
  ) {}
}
