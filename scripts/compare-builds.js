// Runs the same jobs through this build and another one, and compares all that they give.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { Differences } from "./compare/differences.js";
import { fuzzed, generated, inFolders } from "./compare/inputs.js";
import { loadBuild, outcomeOf } from "./compare/run.js";

const ROOT = join(import.meta.dirname, "..");
const USAGE = `Arguments: OTHER_CHECKOUT [FOLDER...] [options]. Both checkouts must be built.
  FOLDER          every command file (*.in), deck and table in it, at any depth
  --generated N   N random jobs (200 if no input is named)
  --fuzzed N      N inputs of the fuzzer (500 if no input is named)
  --seed N        of those two (1)
  --only KIND     map, inspect, or rewrite (readDeck, then writeDynain)
  --match TEXT    only the jobs whose command file has this text
  --save FOLDER   where differing jobs and both builds' outputs go (build/compare)
  --show N        how many differences are printed and saved (10)
  --verbose       names each task with its error, and prints last-digit differences too`;

const strings = ["generated", "fuzzed", "seed", "only", "match", "save", "show"].map((name) => [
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
  const write = (path, content) => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  };
  rmSync(outputs, { recursive: true, force: true });
  for (const [path, bytes] of input.contents ?? []) write(join(folder, path), bytes);
  for (const [side, { written, ...told }] of Object.entries(outcomes)) {
    for (const [path, bytes] of written) write(join(outputs, side, path.replaceAll("..", "up")), bytes);
    write(join(outputs, side, "outcome.json"), JSON.stringify(told, null, 1));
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
        this: await outcomeOf(builds.this, input, task),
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
const seed = Number(options.seed ?? 1);
for (const folder of folders) await compare(folder, inFolders(folder));
if (isDefault || options.generated) await compare("generated", generated(seed, Number(options.generated ?? 200)));
if (isDefault || options.fuzzed) await compare("fuzzed", fuzzed(seed, Number(options.fuzzed ?? 500)));
