// The nearest-point search of a job, shared among its threads.

import { shareOut, type TaskKind } from "../../io/pool.ts";
import type { Run } from "../../io/run.ts";
import { allocate } from "../../kernels/memory.ts";
import { findNearest, type Nearest } from "../../kernels/nearest.ts";
import { cutIntoSlabs, type Slab, type SlabSearch, searchRest, slabSearcher } from "../../kernels/slab-search.ts";
import type { FindNearest } from "./pairing.ts";

const FEWEST_QUERIES_PER_SLAB = 20_000;
/** Each slab looks through all points once. */
const MOST_SLABS = 16;

export const SEARCH_SLABS: TaskKind<SlabSearch, Slab, Slab> = {
  name: "search slabs",
  tasksAhead: 2,
  open(search) {
    const searchSlab = slabSearcher(search);
    return {
      run(slab) {
        searchSlab(slab);
        return slab;
      },
      close() {},
    };
  },
};

async function search(run: Run, points: Float64Array, queries: Float64Array): Promise<Nearest> {
  const count = queries.length / 3;
  const threads = 1 + (run.inputs.pool?.size ?? 0);
  const slabCount = Math.min(
    Math.floor(count / FEWEST_QUERIES_PER_SLAB),
    Math.max(4 + 2 * threads, count >> 18),
    MOST_SLABS,
  );
  if (slabCount < 2) return findNearest(points, queries);
  const setup = {
    points,
    queries,
    found: { index: allocate(Int32Array, count).fill(-1), distance: allocate(Float64Array, count) },
  };
  let done = 0;
  for await (const _ of shareOut(run.inputs, SEARCH_SLABS, setup, cutIntoSlabs(queries, slabCount).values()))
    run.advance(++done / slabCount);
  searchRest(setup);
  return setup.found;
}

export function searchOf(run: Run): FindNearest {
  return (points, queries) => search(run, points, queries);
}
