// What the source's samples give each target element, and the donor lists made from it. Nothing here is about shells.
import type { Structs } from "#kernel-layouts";
import { membersOf } from "../../kernels/group-members.ts";
import { HeapColumn } from "../../kernels/heap-column.ts";
import { allocate, copyOf } from "../../kernels/memory.ts";
import { type Scratch, withScratch } from "../../kernels/scratch.ts";
import type { ElementState } from "../../model/state.ts";
import type { Pairing } from "../pairing/pairing.ts";
import type { SearchProgress } from "../pairing/partners.ts";
import type { DonorLists } from "../transfer/donor-lists.ts";

/** V8 moves a kernel to its optimised code only between calls. */
const PIECE = 512;
const PIECES_PER_REPORT = 128;

/** See assembly/average/shares.ts. */
export type Sampled = Omit<Structs["SampledElements"], "vote"> & {
  readonly shares: Structs["Shares"];
  /** By target element: the points that its samples were told apart by. */
  readonly counts: Uint8Array;
};

/** A kernel that adds entries to columns for a run of elements, and returns the element at which it stopped. */
interface Filler {
  readonly filled: { readonly count: number };
  readonly fill: (first: number, end: number) => number;
}

type Columns = readonly Pick<HeapColumn<Int32Array>, "length" | "expect">[];

interface Filling {
  /** Of elements, and of the entries that they are likely to leave. */
  readonly count: number;
  readonly expected: number;
  readonly advance?: SearchProgress;
}

/** `pin` gives the kernel the columns as they are then. They grow whenever it stops short. */
function fillColumns(
  columns: Columns,
  { count, expected, advance }: Filling,
  pin: (scratch: Scratch, count: number, capacity: number) => Filler,
): void {
  for (let first = 0, pieces = 0, capacity = expected; first < count; capacity *= 2) {
    for (const column of columns) column.expect(capacity);
    withScratch((scratch) => {
      const { filled, fill } = pin(scratch, columns[0].length, capacity);
      for (let end = first; first === end && end < count; first = fill(first, end)) {
        end = Math.min(count, first + PIECE);
        if (++pieces % PIECES_PER_REPORT === 0) advance?.(first / count);
      }
      for (const column of columns) column.length = filled.count;
    });
  }
}

/** `pin` returns the kernel that samples a run of source elements into the given shares. */
export function collectShares(
  sources: Filling,
  pin: (scratch: Scratch, shares: Structs["Shares"]) => Filler,
): Structs["Shares"] {
  const [donors, hosts] = [new HeapColumn(Int32Array), new HeapColumn(Int32Array)];
  const [sizes, volumes] = [new HeapColumn(Float64Array), new HeapColumn(Float64Array)];
  const hostPoints = new HeapColumn(Uint8Array);
  const sharesOf = (count: number, capacity: number): Structs["Shares"] => ({
    donors: donors.data,
    hosts: hosts.data,
    hostPoints: hostPoints.data,
    sizes: sizes.data,
    volumes: volumes.data,
    count,
    capacity,
  });
  fillColumns([donors, hosts, hostPoints, sizes, volumes], sources, (scratch, count, capacity) =>
    pin(scratch, sharesOf(count, capacity)),
  );
  return sharesOf(donors.length, donors.length);
}

/** Sorts the shares by target element. What each element makes of its own is left to fill in. */
export function sortShares(shares: Structs["Shares"], counts: Uint8Array, pointBits: number): Sampled {
  const { length } = counts;
  const members = withScratch((scratch) => {
    const { starts, order } = membersOf(scratch, shares.hosts.subarray(0, shares.count), length);
    return { count: length, starts: copyOf(starts), order: copyOf(order) };
  });
  const [sizes, means] = [allocate(Float64Array, length), allocate(Float64Array, length)];
  const [parts, flags] = [allocate(Int32Array, length), allocate(Uint8Array, length)];
  return { shares, pointBits, members, counts: copyOf(counts), parts, sizes, means, flags };
}

/** There are no more keys to vote on than source elements. */
export function withVote(scratch: Scratch, sampled: Sampled, sourceCount: number): Structs["SampledElements"] {
  const vote = { keys: scratch.array(Int32Array, sourceCount), weights: scratch.array(Float64Array, sourceCount) };
  return { ...sampled, vote: { ...vote, count: 0 } };
}

export interface ListRequest {
  readonly pairing: Pairing;
  /** Without it, every source element gives, as one point. */
  readonly state: ElementState | undefined;
  /** By target element: raised to the number of its points without a sample. Without it, each element has one list. */
  readonly fallbacks?: Uint8Array;
  /** For the points without a sample, where the pairing alone does not tell their donors. */
  readonly projected?: DonorLists;
}

/** Marks the elements that get a list as reached. */
export function listDonors(sampled: Sampled, { pairing, state, fallbacks, projected }: ListRequest): DonorLists {
  const { reached, donor: partners } = pairing;
  const sourcePartIds = pairing.source.mesh.partIds;
  const pointStart = fallbacks && pairing.start;
  const start = allocate(Int32Array, (pointStart ? partners : reached).length + 1);
  const [places, weights] = [new HeapColumn(Int32Array), new HeapColumn(Float64Array)];
  const given = {
    sourcePartIds,
    state,
    pointStart,
    partners,
    projected,
    sampledCounts: sampled.counts,
    reached,
    fallbacks,
    start,
  };
  // A kernel stops unless each point of the next element could take all its shares.
  const expected = Math.ceil(1.1 * sampled.shares.count) + (1 << 16);
  fillColumns([places, weights], { count: reached.length, expected }, (scratch, count, capacity) => {
    const lists = { places: places.data, weights: weights.data, count, capacity };
    const filled = scratch.pin("Listing", {
      ...given,
      ...lists,
      sampled: withVote(scratch, sampled, sourcePartIds.length),
    });
    return { filled, fill: (first, end) => scratch.wasm.listDonors(filled, first, end) };
  });
  return { start, places: places.view(), weights: weights.view() };
}
