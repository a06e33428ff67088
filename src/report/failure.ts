// Words for a failure that is no InputError.
import { VERSION } from "../base/version.ts";
import { OutOfKernelMemory } from "../kernels/heap.ts";

const REMEDY = "Map fewer parts at a time, with SourcePID#i and TargetPID#i";
const NO_MEMORY = /allocation failed|out of memory|allocate (wasm )?memory/i;
let knownLimit: string | undefined;

/** For a host that knows of a limit on this process: whole sentences that name it, and the remedy. */
export function explainLackOfMemory(sentences: string): void {
  knownLimit = sentences;
}

/** The HDF5 library turns the system's RangeError into a RuntimeError. */
function ranOut(error: unknown): boolean {
  const mayTell = error instanceof RangeError || error instanceof WebAssembly.RuntimeError;
  return error instanceof OutOfKernelMemory || (mayTell && NO_MEMORY.test(error.message));
}

/** undefined unless memory ran out. */
export function describeLackOfMemory(error: unknown): string | undefined {
  if (!ranOut(error)) return undefined;
  if (knownLimit) return `there is not enough memory. ${knownLimit}`;
  if (error instanceof OutOfKernelMemory) return `${error.message}. ${REMEDY}.`;
  return `there is not enough memory. ${REMEDY}, or give the job more.`;
}

/** Throws the error on, in words that name a limit if that is the likely cause. */
export function rethrowWithLimit(error: unknown): never {
  throw knownLimit && ranOut(error) ? new RangeError(describeLackOfMemory(error), { cause: error }) : error;
}

export function describeBug(error: unknown): string {
  return `this is a bug in meshferry ${VERSION}; please report it.\n${error instanceof Error ? error.stack : error}`;
}
