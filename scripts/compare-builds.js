// Runs the same jobs through this build and another one, and compares all that they give.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Differences } from "./compare/differences.js";
import { fuzzed, generated, inFolders } from "./compare/inputs.js";
import { loadBuild, outcomeOf, writeInto } from "./compare/run.js";

const ROOT = join(import.meta.dirname, "..");
const USAGE = `Arguments: OTHER_CHECKOUT [FOLDER...] [options]. Both checkouts must be built.
  FOLDER          every command file (*.in), deck and table in it, at any depth
  --generated N   N random jobs (200 if no input is named)
  --fuzzed N      N inputs of the fuzzer (500 if no input is named)
  --seed N        of those two (1)
  --cells N       each random job has a source of N / 4 to N cells; past 40,000 a deck may outgrow a string
  --threads N     this build runs the map jobs of those two on N threads
  --only KIND     map, inspect, or rewrite (readDeck, then writeDynain)
  --match TEXT    only the jobs whose command file has this text
  --save FOLDER   where differing jobs and both builds' outputs go (build/compare)
  --show N        how many differences are printed and saved (10)
  --verbose       names each task with its error, and prints last-digit differences too`;

const strings = ["generated", "fuzzed", "seed", "cells", "threads", "only", "match", "save", "show"].map((name) => [
  name,
  { type: "string" },
]);
const { values: options, positionals } = parseArgs({
  options: { ...Object.fromEntries(strings), verbose: { type: "boolean" } },
  allowPositionals: true,
});
const [other, ...folders] = positionals;
if (!other) {
  console.error(USAGE);
  process.exit(2);
}

/** The inputs go into a folder that can be named to this script again, and the outputs beside it. */
function save(input, task, outcomes) {
  const folder = join(options.save ?? join(ROOT, "build/compare"), input.name);
  const outputs = `${folder}.${task.kind}-${task.path}`;
  rmSync(outputs, { recursive: true, force: true });
  writeInto(folder, input.contents ?? []);
  for (const [side, { written, ...told }] of Object.entries(outcomes)) {
    const files = Array.from(written, ([path, bytes]) => [path.replaceAll("..", "up"), bytes]);
    writeInto(join(outputs, side), [...files, ["outcome.json", JSON.stringify(told, null, 1)]]);
  }
  return `  replay: ${input.folder ?? folder}\n  outputs: ${outputs}`;
}

function isWanted({ folder, contents }, { kind, path }) {
  if (kind !== (options.only ?? kind)) return false;
  return (
    !options.match ||
    (kind === "map" && (contents?.get(path) ?? readFileSync(join(folder, path))).includes(options.match))
  );
}

const builds = { this: await loadBuild(ROOT), other: await loadBuild(other) };
let shown = 0;

async function compare(title, inputs) {
  const counts = { identical: 0, "last digit": 0, differing: 0 };
  let refused = 0;
  for (const input of inputs) {
    for (const task of input.tasks.filter((each) => isWanted(input, each))) {
      const name = `${input.name}: ${task.kind} ${task.path}`;
      if (options.verbose) console.log(name);
      const outcomes = {
        this: await outcomeOf(builds.this, input, task, Number(options.threads ?? 1)),
        other: await outcomeOf(builds.other, input, task),
      };
      const { slight, real } = new Differences().outcomes(outcomes.this, outcomes.other);
      counts[real.length > 0 ? "differing" : slight.length > 0 ? "last digit" : "identical"]++;
      if (outcomes.other.error) refused++;
      if (options.verbose && outcomes.other.error) console.log(`  refused: ${outcomes.other.error.message}`);
      if (options.verbose && slight.length > 0) console.log(`  last digit: ${slight[0]}`);
      if (real.length === 0 || shown++ >= Number(options.show ?? 10)) continue;
      console.log(
        [`DIFFERS ${name}`, ...real.slice(0, 3).map((line) => `  ${line}`), save(input, task, outcomes)].join("\n"),
      );
    }
  }
  const told = Object.entries(counts).map(([kind, count]) => `${count} ${kind}`);
  console.log(`${title}: ${told.join(", ")} (the other build refuses ${refused})`);
  if (counts.differing > 0) process.exitCode = 1;
}

const isDefault = folders.length === 0 && !options.generated && !options.fuzzed;
const [seed, cells] = [Number(options.seed ?? 1), options.cells && Number(options.cells)];
for (const folder of folders) await compare(folder, inFolders(folder));
if (isDefault || options.generated)
  await compare("generated", generated(seed, Number(options.generated ?? 200), cells));
if (isDefault || options.fuzzed) await compare("fuzzed", fuzzed(seed, Number(options.fuzzed ?? 500)));
