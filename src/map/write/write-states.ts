// Shares out the pieces of the result's states, and writes their text in order.
import type { Format } from "../../formats/format.ts";
import type { ResultWriter, Widths } from "../../formats/result-writer.ts";
import type { Write } from "../../io/outputs.ts";
import { shareOut } from "../../io/pool.ts";
import type { Run } from "../../io/run.ts";
import { Scratch } from "../../kernels/scratch.ts";
import { familyOf, hasThickShells } from "../../model/mesh.ts";
import type { Meshes, Plan } from "../pairing/plan.ts";
import type { StateTallies } from "../quality/tallies.ts";
import { type Orders, Planner, Takes } from "../transfer/planner.ts";
import { FieldTotals } from "../transfer/state-tallies.ts";
import { FIELD_NAMES, type Transfer } from "../transfer/transfer.ts";
import { MAKE_PIECES } from "./state-pieces.ts";

const encoder = new TextEncoder();

export interface States {
  readonly meshes: Meshes;
  readonly plan: Plan;
  readonly transfer: Transfer;
}

export interface Destination {
  readonly format: Format["name"];
  readonly writer: ResultWriter;
  readonly widths: Widths;
  readonly write: Write;
  readonly path: string;
}

/** Gives the figures of the mapped values, and how many values that were to stay unchanged had to be rounded. */
export async function writeStates(
  run: Run,
  { meshes, plan, transfer }: States,
  { format, writer, widths, write, path }: Destination,
): Promise<{ tallies: StateTallies; rounded: number }> {
  const { mesh } = plan.target;
  const areSolids = familyOf(mesh) === "solids";
  const [scratch, planner] = [new Scratch(), new Planner(plan, transfer)];
  const kinds = hasThickShells(mesh) ? [Takes.thinShells, Takes.thickShells] : [Takes.thinShells];
  const passes = FIELD_NAMES.filter((field) => planner.hasRecords(field)).flatMap((field) =>
    kinds.map((takes) => ({ field, takes })),
  );
  const buffer = scratch.array(Float64Array, planner.length);
  /** For each piece that is not written yet: a copy of its orders, and how far the work is once it is. */
  const open: { orders: Float64Array; progress: number }[] = [];
  const taskOf = (given: Orders, progress: number): Orders => {
    const orders = scratch.realsAt(scratch.copyIn(given.orders), given.length);
    open.push({ orders, progress });
    return { ...given, orders };
  };
  function* tasks(): Generator<Orders, void> {
    for (const [pass, { field, takes }] of passes.entries()) {
      if (takes === kinds[0])
        for (const orders of planner.tallies(field, buffer)) yield taskOf(orders, pass / passes.length);
      let values = 0;
      for (const orders of planner.records(field, takes, buffer)) {
        const share = orders.end / mesh.elementIds.length;
        // The pieces so far show how much text there will be.
        values += orders.values;
        run.inputs.pool?.startWorkersFor(writer.stateBytes(0, values, widths) / share);
        yield taskOf(orders, (pass + share) / passes.length);
      }
    }
  }

  const totals = { stress: new FieldTotals(meshes), strain: new FieldTotals(meshes) };
  let rounded = 0;
  let heading = "";
  try {
    for await (const piece of shareOut(run.inputs, MAKE_PIECES, { transfer, format, widths, areSolids }, tasks())) {
      const { field, takes } = piece;
      totals[field].add(takes === undefined ? "source" : "target", piece.tallies);
      if (takes !== undefined) {
        const own = writer.stateHeading(field, takes === Takes.thickShells, areSolids);
        if (own !== heading) await write(encoder.encode(own));
        heading = own;
        await write(piece.text);
      }
      const [{ orders, progress }] = open.splice(0, 1);
      scratch.free(orders.byteOffset);
      rounded += piece.rounded;
      run.findings.absorb(piece.warnings);
      run.advance(progress, path);
    }
  } finally {
    planner.close();
    scratch.release();
  }
  return { tallies: { stress: totals.stress.byPart(), strain: totals.strain.byPart() }, rounded };
}
