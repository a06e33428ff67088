// What the pool and its worker threads tell each other.
import type { MessagePort } from "node:worker_threads";
import type { Outcome } from "../io/pool.ts";

export interface WorkerData {
  readonly port: MessagePort;
  readonly kernels: WebAssembly.Module;
  readonly heapBytes: number;
  readonly claims: Int32Array;
}

/** A task has a ticket, counted from 1. `recycled` holds the tickets of earlier results that are no longer in use. */
export type Request = { readonly series: number } & (
  | { readonly type: "begin"; readonly kind: string; readonly setup: unknown }
  | { readonly type: "task"; readonly ticket: number; readonly task: unknown; readonly recycled: readonly number[] }
  | { readonly type: "end" }
);

/** A worker says "up" once. Then it answers each task, in order. */
export type Answer = "up" | Outcome<object>;

/** Far more than the tasks that a worker holds. */
const CLAIMS = 256;

export const newClaims = (): Int32Array => new Int32Array(new SharedArrayBuffer(4 * CLAIMS));
export const offer = (claims: Int32Array, ticket: number): void => void Atomics.store(claims, ticket % CLAIMS, ticket);

/** Both the worker and the calling thread may claim a task that is on offer. Only the first succeeds. */
export function claim(claims: Int32Array, ticket: number): boolean {
  return Atomics.compareExchange(claims, ticket % CLAIMS, ticket, 0) === ticket;
}
