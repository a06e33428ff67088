// The modes. Each has a method of pairing, which loads on first use.
import type { Mode } from "./job/job.ts";
import type { Method } from "./pairing/method.ts";
import { method as shells } from "./pairing/shell-method.ts";

const cloud = async (): Promise<Method> => (await import("./cloud/method.ts")).method;

/** By the source's family, and then the target's. */
const METHODS: Record<Mode["source"], Record<Mode["target"], () => Promise<Method>>> = {
  shells: { shells: async () => shells, solids: async () => (await import("./chords/shell-solid.ts")).method },
  solids: {
    shells: async () => (await import("./chords/solid-shell.ts")).method,
    solids: async () => (await import("./solids/method.ts")).method,
  },
  points: { shells: cloud, solids: cloud },
};

export function methodOf({ source, target }: Mode): Promise<Method> {
  return METHODS[source][target]();
}
