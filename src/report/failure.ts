// Words for a failure that is no InputError.
import { VERSION } from "../base/version.ts";
import { OutOfKernelMemory } from "../kernels/heap.ts";

const REMEDY = "Map fewer parts at a time, with SourcePID#i and TargetPID#i";
const NO_MEMORY = /allocation failed|out of memory|allocate (wasm )?memory/i;

/** undefined unless memory ran out. */
export function describeLackOfMemory(error: unknown): string | undefined {
  if (error instanceof OutOfKernelMemory) return `${error.message}. ${REMEDY}.`;
  const ranOut = error instanceof RangeError && NO_MEMORY.test(error.message);
  return ranOut ? `there is not enough memory. ${REMEDY}, or give the job more.` : undefined;
}

export function describeBug(error: unknown): string {
  return `this is a bug in meshferry ${VERSION}; please report it.\n${error instanceof Error ? error.stack : error}`;
}
