// The widths of a file that we write.
import { InputError, type Place } from "../../base/input-error.ts";
import { kernels } from "../../kernels/scratch.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { Widths } from "../result-writer.ts";
import { cardsOf } from "./element-options.ts";

export const ID_COLUMNS: Readonly<Record<Widths, number>> = { standard: 8, i10: 10, long: 20 };

/** Without a switch, a file takes the widths of the one that includes it. So only standard widths go without. */
export const OPENINGS: Readonly<Record<Widths, string>> = {
  standard: "*KEYWORD",
  i10: "*KEYWORD I10=Y",
  long: "*KEYWORD LONG=Y",
};

const encoder = new TextEncoder();

/** Columns count bytes. */
export const columnsOf = (text: string): number => encoder.encode(text).length;

function columnsNeeded(mesh: Mesh, at: Place): number {
  const wasm = kernels();
  const labels = Int32Array.from(mesh.labels, columnsOf);
  const cards = cardsOf(mesh);
  const columns = Math.max(
    ...[mesh.nodeIds, mesh.elementIds, mesh.partIds].map((ids) => wasm.widthOfIds(ids, labels)),
    wasm.widthOfOptions(cards, cards.options.length, labels),
  );
  if (columns <= ID_COLUMNS.long) return columns;
  const label = mesh.labels[labels.indexOf(columns)];
  throw new InputError(at, `the label ${label} is longer than the 20 columns of the widest field`, "Shorten it");
}

export function widthsFor(mesh: Mesh | undefined, least: Widths, at: Place): Widths {
  const columns = Math.max(mesh ? columnsNeeded(mesh, at) : 0, ID_COLUMNS[least]);
  return columns > ID_COLUMNS.i10 ? "long" : columns > ID_COLUMNS.standard ? "i10" : "standard";
}
