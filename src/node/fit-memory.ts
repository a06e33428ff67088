// Loading this fits the thread's heap into the address space, and lets a lack of memory name the limit.
import { limitHeap } from "../kernels/memory.ts";
import { explainLackOfMemory } from "../report/failure.ts";
import { addressLimit, hasGuards, NO_GUARDS_OPTION, ownHeapBytes } from "./address-space.ts";

if (addressLimit < Infinity) {
  const limit = `The address space is limited to ${Number((addressLimit / 2 ** 30).toFixed(1))} GB (ulimit -v)`;
  limitHeap(ownHeapBytes);
  explainLackOfMemory(
    hasGuards
      ? `${limit}, and each WebAssembly memory reserves 10 GB of it. Start Node with ${NO_GUARDS_OPTION}, or raise the limit.`
      : `${limit}, which is too little even with ${NO_GUARDS_OPTION}. Raise the limit.`,
  );
}
