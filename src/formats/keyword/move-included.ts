// Applies an *INCLUDE_TRANSFORM's units, and then its transformation, to all that its file added to the deck.
import type { Place } from "../../base/input-error.ts";
import { kernels } from "../../kernels/scratch.ts";
import {
  type Affine,
  apply,
  determinant,
  IDENTITY,
  movePoints,
  scaling,
  turnOf,
  vectorAt,
} from "../../model/affine.ts";
import { flipRecords, turnRecords } from "../../model/move-model.ts";
import { RecordSlot } from "../../model/state.ts";
import type { Deck, Section, Transformation } from "./deck.ts";
import { Owner, type RecordTable } from "./record-table.ts";
import { evaluateTransformation } from "./transformation.ts";

type Sizes = Record<"nodes" | "elements" | "parts" | "sections" | "stress" | "strain", number>;

export interface Conversion extends Record<"mass" | "time" | "length", number> {
  /** Whether the include adds to any id. */
  readonly renumbers?: boolean;
}

export function markEnd(deck: Deck): Sizes {
  return {
    nodes: deck.nodes.ids.length,
    elements: deck.elements.ids.length,
    parts: deck.parts.size,
    sections: deck.sections.size,
    stress: deck.stress.ownerIds.length,
    strain: deck.strain.ownerIds.length,
  };
}

function moveNodes({ nodes }: Deck, first: number, length: number, transformation: Transformation | undefined): Affine {
  const added = nodes.xyz.view().subarray(3 * first);
  if (length !== 1) movePoints(scaling([length, length, length]), added);
  if (!transformation) return IDENTITY;
  const move = evaluateTransformation(transformation, (id, soFar) => {
    const node = nodes.ids.view().indexOf(id);
    return node < 0 ? undefined : apply(node < first ? IDENTITY : soFar, vectorAt(nodes.xyz.data, node));
  });
  movePoints(move, added);
  return move;
}

function moveRecords(table: RecordTable, first: number, move: Affine, factor: number): void {
  const { store } = table;
  turnRecords(store, first * RecordSlot.count, turnOf(move), factor);
  if (determinant(move.linear) > 0) return;
  flipRecords(store, first * RecordSlot.count, table.ownerKinds.view(), Owner.thickShell);
}

export function moveIncluded(
  deck: Deck,
  before: Sizes,
  units: Conversion,
  transformation: Transformation | undefined,
  at: Place,
): void {
  const { mass, time, length } = units;
  const move = moveNodes(deck, before.nodes, length, transformation);
  const mirrored = determinant(move.linear) < 0;
  const { options, optionStart, optionValues } = deck.elements;
  if (mirrored || length !== 1) {
    const starts = optionStart.view().subarray(before.elements);
    kernels().moveOptionValues(options.view().subarray(before.elements), starts, optionValues.view(), length, mirrored);
  }
  const composites = [...deck.parts.values()].slice(before.parts).map(({ section }) => section);
  for (const section of [...[...deck.sections.values()].slice(before.sections), ...composites]) {
    if (typeof section !== "number") scaleSection(section, length);
  }
  const stressFactor = mass / (length * time * time);
  moveRecords(deck.stress, before.stress, move, Math.abs(stressFactor - 1) < 1e-14 ? 1 : stressFactor);
  moveRecords(deck.strain, before.strain, move, 1);

  const records = deck.stress.store.records.subarray(before.stress * RecordSlot.count);
  const hasHistories = kernels().mostHistoriesOf(records) > 0;
  if (hasHistories && turnOf(move))
    deck.caveats.push({
      at,
      text: "the include is turned, but its history variables are not",
      concerns: "history tensors",
    });
  if (hasHistories && [mass, time, length].some((factor) => factor !== 1)) {
    deck.caveats.push({
      at,
      text: "the include's units are converted, but its history variables stay as they are",
      concerns: "every job",
    });
  }
  if (mirrored && deck.elements.ids.length > before.elements) {
    const text =
      "mirrored elements keep their node order and angles here, so their normals turn over; the solver may renumber them. Use the result's own mesh with its stresses";
    deck.caveats.push({ at, text, concerns: "target" });
  }
}

function scaleSection(section: Section, length: number): void {
  section.thickness = section.thickness.map((value) => value * length);
}
