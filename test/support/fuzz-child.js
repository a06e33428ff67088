// The process in which the fuzzer's inputs run, so that a hang or a crash can be seen from outside.
import { checkCombination } from "./check-combination.js";
import { combinedJob } from "./combinations.js";
import { inputOf, outcomeOf } from "./fuzz-input.js";

process.on("message", ({ target, seed, index }) =>
  (target === "combinations"
    ? checkCombination(combinedJob(seed, index))
    : outcomeOf(inputOf(target, seed, index))
  ).then(
    (outcome) => process.send({ outcome }),
    (error) => process.send({ failure: String(error?.stack ?? error?.toString()) }),
  ),
);
