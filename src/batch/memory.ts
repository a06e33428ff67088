// Divides a batch's memory among its workers.

/** A worker with warm kernels, between two small jobs. */
const WORKER_BYTES = 150 << 20;
/** A deck takes about as much memory as its text. A moved copy, the search and the result's blocks come on top. */
const BYTES_PER_INPUT_BYTE = 2;
const CACHE_SHARE = 0.25;

export const memoryFor = (inputBytes: number): number => WORKER_BYTES + BYTES_PER_INPUT_BYTE * inputBytes;
export const inputBytesFor = (memory: number): number => (memory - WORKER_BYTES) / BYTES_PER_INPUT_BYTE;

export interface MemoryBudget {
  readonly workers: number;
  /** For all running jobs. */
  readonly jobBytes: number;
  /** For each worker's decks. */
  readonly cacheBytes: number;
}

export function divideMemory(memory: number, mostWorkers: number): MemoryBudget {
  const jobBytes = (1 - CACHE_SHARE) * memory;
  const workers = Math.max(1, Math.min(mostWorkers, Math.floor(jobBytes / WORKER_BYTES)));
  return { workers, jobBytes, cacheBytes: (CACHE_SHARE * memory) / workers };
}

/** A size as Slurm writes it, such as 500M or 16G, in bytes; undefined if it is none. */
export function parseSize(text: string): number | undefined {
  const [, number, unit] = /^(\d+(?:\.\d+)?)([MGT])B?$/i.exec(text) ?? [];
  return Number(number) > 0 ? Number(number) * 1024 ** (2 + "MGT".indexOf(unit.toUpperCase())) : undefined;
}
