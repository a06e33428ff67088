// The limit that `ulimit -v` sets, and how it is divided. Only Linux enforces it.
const { readFileSync } = process.getBuiltinModule("node:fs");

const GB = 2 ** 30;
export const NO_GUARDS_OPTION = "--disable-wasm-trap-handler";
/** Without that option, each WebAssembly memory reserves this much, whatever its size. */
const GUARDED_HEAP_BYTES = 10 * GB;
const LARGEST_HEAP_BYTES = 4 * GB;
const SMALLEST_HEAP_BYTES = GB / 4;
/** What Node reserves for itself, and for each worker thread. */
const NODE_BYTES = 1.5 * GB;
const THREAD_BYTES = GB / 4;

function readLimit(): number {
  try {
    const limits = process.platform === "linux" ? readFileSync("/proc/self/limits", "utf8") : "";
    return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** In bytes. */
export const addressLimit = readLimit();
export const hasGuards = ![...process.execArgv, process.env.NODE_OPTIONS].join().includes(NO_GUARDS_OPTION);

/**
 * The calling thread's heap gets a quarter, and all workers another. The rest is for arrays outside the heaps, the
 * HDF5 library, and the heap of an earlier job.
 */
const quarter = (addressLimit - NODE_BYTES) / 4;
const heapWithin = (bytes: number): number => Math.max(SMALLEST_HEAP_BYTES, Math.min(bytes, LARGEST_HEAP_BYTES));

export const ownHeapBytes = hasGuards ? LARGEST_HEAP_BYTES : heapWithin(quarter);

/** How many of the wanted workers may start, and how large the heap of each may grow. */
export function workersThatFit(wanted: number): { count: number; heapBytes: number } {
  // With guards, the calling thread's heap, an earlier job's and the HDF5 library's come first.
  const most = hasGuards
    ? (4 * quarter) / (GUARDED_HEAP_BYTES + THREAD_BYTES) - 3
    : quarter / (2 * SMALLEST_HEAP_BYTES + THREAD_BYTES);
  const count = Math.max(0, Math.min(wanted, Math.floor(most)));
  return { count, heapBytes: hasGuards ? LARGEST_HEAP_BYTES : heapWithin(quarter / Math.max(1, count) - THREAD_BYTES) };
}
