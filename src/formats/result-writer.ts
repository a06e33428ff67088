// What a format offers if results can be written in it. All text that it gives lasts until it is asked for more.
import type { Place } from "../base/input-error.ts";
import type { Scratch } from "../kernels/scratch.ts";
import type { Widths } from "../model/home.ts";
import type { Mesh } from "../model/mesh.ts";
import type { RowForm } from "../model/state.ts";
import type { PinnedBlock, StateBlock } from "../model/state-block.ts";
import type { CornerThickness } from "../model/thickness.ts";
import type { TemperatureWriter } from "./temperature-writer.ts";

export type { Widths };

export interface FileOptions {
  readonly widths: Widths;
  /** What an error about a value points at. */
  readonly at: Place;
}

export interface MeshChanges {
  /** Whether the coordinates were computed, and so get ten digits. */
  readonly moved?: boolean;
  readonly thickness?: CornerThickness;
  /** New values for `Mesh.angles`, one an element; NaN where it keeps its own. The angles of its layers stay. */
  readonly angles?: Float64Array;
  /** Likewise for `Mesh.axes`, six an element. */
  readonly axes?: Float64Array;
}

export interface Printed {
  readonly text: Uint8Array;
  /** How many values were to stay unchanged and had to be rounded. */
  readonly rounded: number;
}

export interface StateOptions extends FileOptions {
  /** Whether values get wide fields, where the format has both. */
  readonly large: boolean;
  readonly areSolids?: boolean;
}

export interface StateBlocks {
  readonly field: RowForm["name"];
  /** If they are pinned, then in the scratch memory that they are printed with. */
  readonly blocks: Iterable<StateBlock | PinnedBlock>;
}

export interface ResultWriter extends TemperatureWriter {
  /** The narrowest that hold the ids of the mesh, if there is one, but none narrower than `least`. */
  widthsFor(mesh: Mesh | undefined, least: Widths, at: Place): Widths;
  /** The start of a file, with the mesh if there is one. */
  printStart(mesh: Mesh | undefined, changes: MeshChanges, options: FileOptions): Iterable<Printed>;
  /** What stands before the records of a field. */
  stateHeading(field: RowForm["name"], thickShells: boolean, areSolids?: boolean): string;
  /** The most bytes that so many records with so many values take. */
  stateBytes(records: number, values: number, widths: Widths): number;
  /** Any thread can do this. `into` is as long as `stateBytes` says. */
  printStates(states: StateBlocks, options: StateOptions, into: Uint8Array, scratch: Scratch): Printed;
  readonly end: string;
}
