import * as assert from "uvu/assert";
import { Differences } from "../scripts/compare/differences.js";
import { generated } from "../scripts/compare/inputs.js";
import { outcomeOf } from "../scripts/compare/run.js";
import * as library from "../src/library/meshferry.ts";
import { suite } from "./support/suite.js";

const test = suite("comparison of builds");

function verdict(ours, theirs) {
  const outcome = ({ files = {}, ...rest }) => ({
    ...rest,
    written: new Map(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])),
  });
  const { slight, real } = new Differences().outcomes(outcome(ours), outcome(theirs));
  return real.length > 0 ? "differing" : slight.length > 0 ? "last digit" : "identical";
}

test("numbers in files may differ by one in the tenth digit, and nothing else may", () => {
  const ofTexts = (ours, theirs, path = "r.k") => verdict({ files: { [path]: ours } }, { files: { [path]: theirs } });
  assert.is(ofTexts("7 1.234567891E+02-2.0\n", "7 1.234567892E+02-2.0\n"), "last digit");
  assert.is(ofTexts(" 9.999999999E+01", " 1.000000000E+02"), "last digit");
  assert.is(ofTexts("7 1.234567891E+02", "7 1.234567893E+02"), "differing");
  assert.is(ofTexts("2000000001 1.0", "2000000002 1.0"), "differing");
  assert.is(ofTexts("1.0 1.000000000E-17", "1.0 2.000000000E-17"), "differing");
  assert.is(ofTexts("1.0\n", "1.0\n*END\n"), "differing");
  assert.is(ofTexts(" 1.0", "1.0 "), "differing");
  assert.is(ofTexts("  Time  0.10 s\n", "  Time  0.52 s\n", "r.k.mapout"), "identical");
  assert.is(verdict({ files: { "a.k": "" } }, {}), "differing");
});

test("figures count against their neighbours, and counts and errors must be equal", () => {
  const ofValues = (ours, theirs) => verdict({ value: ours }, { value: theirs });
  assert.is(ofValues({ mean: 1e-15, max: 2.5 }, { mean: 0, max: 2.5 }), "last digit");
  assert.is(ofValues({ mean: 1e-7, count: 1e6 }, { mean: 2e-7, count: 1e6 }), "differing");
  assert.is(ofValues([2e9], [2e9 + 1]), "differing");
  assert.is(ofValues({ warnings: ["a"] }, { warnings: ["a", "b"] }), "differing");
  assert.is(ofValues({ max: NaN }, { max: 1.5 }), "differing");
  assert.is(verdict({ error: { line: 3 } }, { error: { line: 4 } }), "differing");
  assert.is(verdict({ error: { line: 3 } }, { value: {} }), "differing");
});

test("most random jobs give a result, and the others an input error", async () => {
  let results = 0;
  for (const input of generated(1, 30)) {
    const { error, stack } = await outcomeOf(library, input, { kind: "map", path: "job.in" });
    assert.is(stack, undefined, `${input.name}: ${stack}`);
    if (!error) results++;
  }
  assert.ok(results >= 20, `${results} results`);
});

test.run();
