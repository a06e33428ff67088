// What a deck holds beyond its public arrays, kept so that reading and writing loses nothing.
import { ArgumentError } from "../base/arguments.ts";
import { areEqual } from "../base/column.ts";
import { cardsOf, Option } from "../formats/keyword/element-options.ts";
import { familyOf, type Mesh } from "../model/mesh.ts";
import type { Model } from "../model/model.ts";
import { type ElementState, RecordSlot } from "../model/state.ts";

const ANGLE = 4;

export interface Rest {
  readonly mesh: Mesh;
  /** Only if some record has extra tensors or thermal values, or gives the outer points alone. */
  readonly stress: ElementState | undefined;
  readonly strain: ElementState | undefined;
}

function isPlainMesh(mesh: Mesh): boolean {
  const { options, optionStart, optionValues, constraints } = cardsOf(mesh);
  const isPlain = (option: number, element: number): boolean =>
    option === 0 || (option === Option.thickness && optionValues[optionStart[element] + ANGLE] === 0);
  return options.every(isPlain) && constraints.every((code) => code === 0) && mesh.partIds.every((id) => id > 0);
}

function unlessPlain(state: ElementState): ElementState | undefined {
  const { records, recordOf } = state;
  const hasMore = (at: number): boolean =>
    at >= 0 &&
    records[at + RecordSlot.tensors] + records[at + RecordSlot.thermalGroups] + records[at + RecordSlot.outerPair] > 0;
  return recordOf.some(hasMore) ? state : undefined;
}

export function restOf(model: Model): Rest | undefined {
  const [stress, strain] = [model.stress, model.strain].map(unlessPlain);
  if (!stress && !strain && isPlainMesh(model.mesh)) return undefined;
  const { corners, upperNodes } = model.mesh;
  return { mesh: { ...model.mesh, corners: corners.slice(), upperNodes: upperNodes.slice() }, stress, strain };
}

/** It goes by position, so it fits only while the elements stand in their order on the same nodes. */
export function checkedRest(
  given: unknown,
  corners: Int32Array,
  upper: Int32Array | undefined,
  nodeCount: number,
): Rest | undefined {
  const rest = given as Rest | undefined;
  if (rest === undefined) return undefined;
  const fits = rest?.mesh?.nodeIds?.length === nodeCount && areEqual(rest.mesh.corners, corners);
  if (fits && (familyOf(rest.mesh) === "solids" ? upper && areEqual(rest.mesh.upperNodes, upper) : !upper)) return rest;
  throw new ArgumentError("deck.rest", "belongs to other nodes or corners; leave it out to write plain elements");
}
