import * as assert from "uvu/assert";
import { Fuzzer } from "../support/fuzz.js";
import { suite } from "../support/suite.js";

const test = suite("combinations of modes and keys");

// All jobs share one process, so that what a kernel leaves behind meets the next job.
test("constant fields stay constant, and the result reads back", async () => {
  const fuzzer = new Fuzzer();
  try {
    const { result, failures } = await fuzzer.fuzz("combinations", 1, (tried) => tried < 120);
    assert.equal([result, failures], [120, []], "npm run fuzz -- 30 1 combinations saves these inputs");
  } finally {
    fuzzer.close();
  }
});

test.run();
