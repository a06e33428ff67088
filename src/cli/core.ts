// All that one job needs, which the build bundles into one precompiled script.
import { fail } from "./exit-status.ts";
import { map, plainMapArguments } from "./map.ts";

export { serveTasks } from "../node/worker.ts";

/** Runs `map` with these arguments, unless they need yargs. */
export function mapIfPlain(words: readonly string[]): Promise<void> | undefined {
  const plain = plainMapArguments(words);
  return plain && map(plain).catch(fail);
}
