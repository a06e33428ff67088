// npm run fuzz -- [SECONDS] [SEED] [TARGET]. The targets share the seconds.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { combinedJob } from "../test/support/combinations.js";
import { Fuzzer } from "../test/support/fuzz.js";
import { inputOf } from "../test/support/fuzz-input.js";
import { TARGETS } from "../test/support/fuzz-targets.js";

const [seconds = "60", seed = "1", chosen] = process.argv.slice(2);
const names = [...Object.keys(TARGETS), "combinations"];
const targets = names.filter((name) => name === (chosen ?? name));
if (!(Number(seconds) > 0) || !/^\d+$/.test(seed) || targets.length === 0) {
  console.error(`Arguments: [SECONDS] [SEED] [TARGET]. The targets are ${names.join(", ")}.`);
  process.exit(2);
}

function save(target, { index, failure }) {
  const folder = join(import.meta.dirname, "../build/fuzz", `${target}-${seed}-${index}`);
  const { files, request } =
    target === "combinations" ? combinedJob(Number(seed), index) : inputOf(target, Number(seed), index);
  const all = { ...files, "failure.txt": failure, ...(request && { "request.json": JSON.stringify(request) }) };
  for (const [name, text] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text, "latin1");
  }
  return folder;
}

const fuzzer = new Fuzzer();
let total = 0;
for (const target of targets) {
  const end = Date.now() + (1000 * Number(seconds)) / targets.length;
  const { tried, result, refused, failures } = await fuzzer.fuzz(target, Number(seed), () => Date.now() < end);
  total += tried;
  console.log(`${target}: ${tried} inputs, ${result} results, ${refused} refused, ${failures.length} failures`);
  // One of each kind: the same words but for their numbers.
  const kinds = new Map(failures.toReversed().map((each) => [each.failure.replace(/\d+/g, "").slice(0, 200), each]));
  for (const each of kinds.values()) console.log(`  ${each.failure.split("\n")[0]}\n    ${save(target, each)}`);
  if (failures.length > 0) process.exitCode = 1;
}
fuzzer.close();
console.log(`${total} inputs in all, seed ${seed}`);
