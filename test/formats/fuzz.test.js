import * as assert from "uvu/assert";
import { Fuzzer } from "../support/fuzz.js";
import { TARGETS } from "../support/fuzz-targets.js";
import { suite } from "../support/suite.js";

const test = suite("fuzzing");
const SEED = 1;

test("a changed file gives a result without NaN or an input error, in every parser", async () => {
  const fuzzer = new Fuzzer();
  try {
    for (const [target, jobs] of Object.entries(TARGETS)) {
      const { result, refused, failures } = await fuzzer.fuzz(target, SEED, (tried) => tried < 80 * jobs.length);
      assert.equal(failures, [], `npm run fuzz -- 10 ${SEED} ${target} saves these inputs`);
      assert.ok(result > jobs.length && refused > 0, `${target}: ${result} results, ${refused} refused`);
    }
  } finally {
    fuzzer.close();
  }
});

test.run();
