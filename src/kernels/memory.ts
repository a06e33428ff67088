// Where arrays live. Those in the thread's heap reach a kernel without a copy. Any other array works as well, and is
// copied in for the call, so where an array lies changes speed and never a result.
//
// A lasting array is never freed by itself. A heap goes when the garbage collector finds none of its arrays in use.
import { Heap, type Numbers, type NumbersType } from "./heap.ts";

/** The shares of a heap up to which it takes lasting arrays, and pages of states. The rest is kept for scratch. */
const ARRAY_SHARE = 0.7;
const PAGE_SHARE = 0.25;
/** A heap that grew past this is kept only until memory is next collected. */
const KEPT_BYTES = 32 << 20;
const LARGEST_BALLAST = 1 << 30;

let mostBytes = 2 ** 32;
let kept: Heap | undefined;
let current: WeakRef<Heap> | undefined;
let sharers = 0;
let outsiders = 0;

/** Makes this thread's heaps smaller than the 4 GB that WebAssembly can address. */
export function limitHeap(bytes: number): void {
  mostBytes = Math.min(bytes, 2 ** 32);
  kept = current = undefined;
}

export function currentHeap(): Heap {
  if (kept && kept.top <= KEPT_BYTES) return kept;
  const heap = current?.deref();
  kept = heap ? undefined : new Heap(mostBytes);
  if (kept) current = new WeakRef(kept);
  return heap ?? currentHeap();
}

/** For the start of a job: leaves a heap to the arrays of earlier jobs once they fill much of it. */
export function renewHeap(): void {
  const heap = current?.deref();
  if (!heap || heap.bytesInUse <= KEPT_BYTES) return;
  kept = current = undefined;
  // Not at once: having been looked at keeps the heap alive until the current task ends.
  setTimeout(hintAtGarbage, 0, heap.top);
}

/** The collector is blind to the size of shared memory. An untouched buffer of that size, dropped at once, tells it. */
function hintAtGarbage(bytes: number): void {
  try {
    new ArrayBuffer(Math.min(bytes, LARGEST_BALLAST));
  } catch {
    // The attempt has made the collector run.
  }
}

/** Until the returned function is called, arrays outside the heap can be passed to other threads without a copy, too. */
export function startSharing(): () => void {
  sharers++;
  return () => void sharers--;
}

/** Keeps what `work` allocates out of the heap, for arrays that outlive their job. */
export async function outsideHeap<T>(work: () => Promise<T>): Promise<T> {
  outsiders++;
  try {
    return await work();
  } finally {
    outsiders--;
  }
}

function lasting<T extends Numbers>(
  Type: NumbersType<T>,
  length: number,
  find: (heap: Heap, bytes: number) => number,
): T {
  const [heap, bytes] = [currentHeap(), length * Type.BYTES_PER_ELEMENT];
  const address = outsiders === 0 && bytes > 0 ? find(heap, bytes) : 0;
  if (address) return heap.view(Type, address, length);
  return new Type(sharers > 0 ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes));
}

/** A lasting array of zeros, of which much may stay unused. */
export function reserve<T extends Numbers>(Type: NumbersType<T>, length: number): T {
  return lasting(Type, length, (heap, bytes) => heap.takeFresh(bytes, ARRAY_SHARE * heap.mostBytes));
}

/** A lasting array of zeros that is about to be filled. */
export function allocate<T extends Numbers>(Type: NumbersType<T>, length: number): T {
  return lasting(Type, length, (heap, bytes) => {
    const used = heap.takeUsed(bytes);
    // Shared memory is filled value by value, so long values are fastest.
    if (used) heap.reals.fill(0, used / 8, Math.ceil((used + bytes) / 8));
    return used || heap.takeFresh(bytes, ARRAY_SHARE * heap.mostBytes);
  });
}

/** A page for the values of states. It may hold anything. */
export function allocatePage(length: number): Float64Array {
  const find = (heap: Heap, bytes: number): number =>
    heap.takeUsed(bytes) || heap.takeFresh(bytes, PAGE_SHARE * heap.mostBytes);
  return lasting(Float64Array, length, find);
}

/** Frees a whole lasting array after all. No view of it may be used again. */
export function discard(array: Numbers): void {
  Heap.of(array)?.give(array.byteOffset, array.byteLength);
}

/** A lasting copy. */
export function copyOf<T extends Numbers>(array: T): T {
  const copy = allocate(array.constructor as NumbersType<T>, array.length);
  copy.set(array);
  return copy;
}

/** Plain data with each shared array replaced by one with a buffer of its own, for callers and for other pages. */
export function unshared<T>(value: T, known = new Map<unknown, unknown>()): T {
  if (typeof value !== "object" || value === null) return value;
  if (!known.has(value)) known.set(value, unsharedObject(value, known));
  return known.get(value) as T;
}

function unsharedObject(value: object, known: Map<unknown, unknown>): unknown {
  if (ArrayBuffer.isView(value)) return value.buffer instanceof ArrayBuffer ? value : (value as Numbers).slice();
  if (Array.isArray(value)) return value.map((each) => unshared(each, known));
  if (value instanceof Map) return new Map(Array.from(value, ([key, each]) => [key, unshared(each, known)]));
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, unshared(each, known)]));
}
