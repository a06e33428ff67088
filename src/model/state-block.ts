import { BlockSlot, type Pinned, type Structs } from "#kernel-layouts";

export { BlockSlot };

/** The result's stresses or strains for a run of elements: see assembly/model/state.ts. */
export type StateBlock = Structs["StateBlock"];
export type PinnedBlock = Pinned<"StateBlock">;
