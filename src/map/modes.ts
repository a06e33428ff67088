// The modes. Each has a method of pairing, which loads on first use.
import { InputError } from "../base/input-error.ts";
import type { Family } from "../model/mesh.ts";
import type { Mode } from "./job/job.ts";
import type { Method } from "./pairing/method.ts";
import { method as shells } from "./pairing/shell-method.ts";

const METHODS: Partial<Record<`${Family} to ${Family}`, () => Promise<Method>>> = {
  "shells to shells": async () => shells,
  "solids to shells": async () => (await import("./chords/solid-shell.ts")).method,
  "shells to solids": async () => (await import("./chords/shell-solid.ts")).method,
  "solids to solids": async () => (await import("./solids/method.ts")).method,
  "points to solids": async () => (await import("./cloud/method.ts")).method,
  "points to shells": async () => (await import("./cloud/method.ts")).method,
};

export function methodOf({ source, target, name, at }: Mode): Promise<Method> {
  const load = METHODS[`${source} to ${target}`];
  if (!load) throw new InputError(at, `the mode ${name} is not built yet`, "Use SHELL-SHELL");
  return load();
}
