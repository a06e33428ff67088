// Shares out the pieces of the result's states, and writes their text in order.
import type { Format } from "../../formats/format.ts";
import type { ResultWriter } from "../../formats/result-writer.ts";
import type { Write } from "../../io/outputs.ts";
import { shareOut } from "../../io/pool.ts";
import type { Run } from "../../io/run.ts";
import { BufferRing } from "../../kernels/buffer-ring.ts";
import { Scratch } from "../../kernels/scratch.ts";
import { hasThickShells } from "../../model/mesh.ts";
import type { Meshes, Plan } from "../pairing/plan.ts";
import type { StateTallies } from "../quality/tallies.ts";
import { Planner, Takes } from "../transfer/planner.ts";
import { TallyTotals } from "../transfer/state-tallies.ts";
import { FIELD_NAMES, type Transfer } from "../transfer/transfer.ts";
import { MAKE_PIECES, type PieceTask } from "./state-pieces.ts";

const encoder = new TextEncoder();

export interface States {
  readonly meshes: Meshes;
  readonly plan: Plan;
  readonly transfer: Transfer;
}

export interface Destination {
  readonly format: Format["name"];
  readonly writer: ResultWriter;
  readonly write: Write;
  readonly path: string;
}

/** Gives the figures of the mapped values, and how many values that were to stay unchanged had to be rounded. */
export async function writeStates(
  run: Run,
  { meshes, plan, transfer }: States,
  { format, writer, write, path }: Destination,
): Promise<{ tallies: StateTallies; rounded: number }> {
  const { mesh } = plan.target;
  const [scratch, planner] = [new Scratch(), new Planner(plan, transfer)];
  const buffers = new BufferRing(scratch, Float64Array);
  const passes = hasThickShells(mesh) ? [Takes.thinShells, Takes.thickShells] : [Takes.thinShells];
  let [index, written, rounded, progress] = [0, 0, 0, 0];
  const nextBuffer = (): Float64Array => buffers.take(planner.length, index, written);
  function* tasks(): Generator<PieceTask, void> {
    for (const field of FIELD_NAMES) {
      for (const orders of planner.tallies(field, nextBuffer)) yield { ...orders, index: index++, written };
      for (const takes of passes) {
        for (const orders of planner.records(field, takes, nextBuffer)) {
          // The first piece shows how much text there will be.
          if (progress === 0)
            run.inputs.pool?.startWorkersFor(
              (writer.stateBytes(0, orders.values) * mesh.elementIds.length) / orders.end,
            );
          progress = Math.max(progress, orders.end / mesh.elementIds.length);
          yield { ...orders, index: index++, written };
        }
      }
    }
  }

  const totalsOf = () => ({ source: new TallyTotals(meshes.sources[0]), target: new TallyTotals(meshes.target) });
  const totals = { stress: totalsOf(), strain: totalsOf() };
  let heading = "";
  try {
    for await (const piece of shareOut(run.inputs, MAKE_PIECES, { transfer, format }, tasks())) {
      const { field, takes } = piece;
      totals[field][takes === undefined ? "source" : "target"].add(piece.tallies);
      if (takes !== undefined) {
        const own = writer.stateHeading(field, takes === Takes.thickShells);
        if (own !== heading) await write(encoder.encode(own));
        heading = own;
        await write(piece.text);
      }
      written++;
      rounded += piece.rounded;
      run.findings.absorb(piece.warnings);
      run.advance(progress, path);
    }
  } finally {
    planner.close();
    scratch.release();
  }
  const [stress, strain] = FIELD_NAMES.map((field) => ({
    source: totals[field].source.byPart(),
    target: totals[field].target.byPart(),
  }));
  return { tallies: { stress, strain }, rounded };
}
