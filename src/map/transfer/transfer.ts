// What the threads need to make the result's records, apart from the orders for each run of elements.

import type { Place } from "../../base/input-error.ts";
import type { NamedFile } from "../../io/inputs.ts";
import { allocate } from "../../kernels/memory.ts";
import { kernels } from "../../kernels/scratch.ts";
import type { RowForm } from "../../model/state.ts";
import type { EquationInputs } from "../equations/at-points.ts";
import type { Plan } from "../pairing/plan.ts";
import { donorsOf } from "./donors.ts";
import type { StateRules } from "./state-rules.ts";

export type FieldName = RowForm["name"];
export const FIELD_NAMES: readonly FieldName[] = ["stress", "strain"];

export interface TransferOptions {
  readonly clearHistories: boolean;
  readonly maxHistories: number;
  readonly largeFormat: boolean;
}

/** Errors about values point at the first source. */
export type TransferRequest = TransferOptions & { readonly sources: readonly { readonly file: NamedFile }[] };

export interface FieldTransfer {
  readonly form: RowForm;
  readonly ownPages: readonly Float64Array[];
  /** Absent if the field is not mapped. */
  readonly sourcePages: readonly Float64Array[] | undefined;
  /** The most donors that the lists of one element come to. */
  readonly mostListed: number;
  /** Whether the weights are those of moving least squares. */
  readonly limits: boolean;
  readonly givenColumns: Uint8Array | undefined;
  /** Whether blocks mark the values that must be written back unchanged even if ten digits do not hold them. */
  readonly exact: boolean;
}

/** Plain data. */
export interface Transfer extends TransferOptions, Record<FieldName, FieldTransfer>, StateRules {
  /** Each of the target's lists of T, followed by its outermost two. */
  readonly positions: Float64Array;
  readonly listStart: Int32Array;
  readonly mostLayers: number;
  readonly rotates: boolean;
  readonly highestHistory: number;
  readonly degreeHistory: number;
  readonly equations: EquationInputs | undefined;
  /** What an error about a value points at. */
  readonly sourceFile: Place;
}

function positionTable(lists: Plan["points"]["positions"]): Pick<Transfer, "positions" | "listStart" | "mostLayers"> {
  const listStart = allocate(Int32Array, lists.length + 1);
  for (const [index, { length }] of lists.entries()) listStart[index + 1] = listStart[index] + length + 2;
  const positions = allocate(Float64Array, listStart[lists.length]);
  for (const [index, list] of lists.entries())
    positions.set([...list, Math.min(...list), Math.max(...list)], listStart[index]);
  return { positions, listStart, mostLayers: lists.reduce((most, { length }) => Math.max(most, length), 0) };
}

export function transferOf(plan: Plan, equations: EquationInputs, options: TransferRequest): Transfer {
  const { clearHistories, maxHistories, largeFormat } = options;
  const [stress, strain] = [plan.stress, plan.strain].map(({ own, mapped }) => ({
    form: own.form,
    ownPages: own.pages,
    sourcePages: mapped?.state.pages,
    mostListed: mapped?.lists ? kernels().mostListedDonors(donorsOf(plan, mapped)) : 0,
    limits: mapped?.lists?.meanWeights !== undefined,
    givenColumns: mapped?.givenColumns,
    exact: own.hasLongNumbers || mapped?.state.hasLongNumbers || !largeFormat,
  }));
  return {
    clearHistories,
    maxHistories,
    largeFormat,
    stress,
    strain,
    ...positionTable(plan.points.positions),
    rotates: plan.rotateToTargetPlane,
    ...plan.rules,
    highestHistory: plan.highestHistory,
    degreeHistory: plan.degree?.history ?? 0,
    equations: plan.hasEquations ? equations : undefined,
    sourceFile: { file: options.sources[0].file.path },
  };
}
