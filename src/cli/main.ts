#!/usr/bin/env node
// Loading yargs and all commands takes longer than a small job, so a plain `map` or `inspect` loads only its own bundle.
import { plainInspectArguments, plainMapArguments } from "./plain-arguments.ts";
import { ranAgainForLimit } from "./restart.ts";

async function run(words: readonly string[]): Promise<void> {
  const job = plainMapArguments(words);
  if (job) return (await import("./map.ts")).map(job);
  const inspection = plainInspectArguments(words);
  if (inspection) return (await import("./inspect.ts")).inspect(inspection);
  return (await import("./commands.ts")).runCommand(words);
}

if (!(await ranAgainForLimit())) await run(process.argv.slice(2));
