// What the tests of LSDA and of HDF5 share.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { InputError } from "../../src/base/input-error.ts";
import { inspectVariable } from "../../src/inspect/inspect.ts";
import { disk } from "../../src/node/disk.ts";
import { cli, folderWith } from "./jobs.js";
import { assertClose } from "./numbers.js";
import { DECK, HARDEN } from "./oven-history.js";
import { DATA } from "./suite.js";

/** Pairs of a real file's path and what other readers found in it. */
export function realFiles(ending) {
  const { files } = JSON.parse(readFileSync(join(DATA, "binary/expected.json")));
  const chosen = Object.entries(files).filter(([name]) => name.endsWith(ending));
  assert.is(chosen.length, 3);
  return chosen.map(([name, expected]) => [join(DATA, "binary", name), expected]);
}

function assertValues(values, { path, length, first, last, sum }) {
  assert.equal([values.length, values[0] ?? null, values.at(-1) ?? null], [length, first, last], path);
  const size = values.reduce((total, value) => total + Math.abs(value), 0) || 1;
  assertClose(values.reduce((total, value) => total + value, 0) / size, sum / size, 1e-13, path);
}

/** All variables through the library, and those that `viaCli` picks through the command line too. */
export async function assertVariables(file, variables, viaCli) {
  for (const expected of variables) {
    const { values, text } = await inspectVariable(file, expected.path, disk);
    assertValues(values, expected);
    if (expected.text) assert.is(text, expected.text.trimEnd());
  }
  const picked = variables.findLast(viaCli);
  assertValues(JSON.parse(cli(["inspect", file, "--variable", picked.path, "--json"]).stdout).values, picked);
}

/** Exit 2 with one line that has the cause, and nothing else on the terminal. */
export function assertCliRefuses(bytes, cause, words = ["map", "job.in"]) {
  const job = ["SourceFile = source.k", "TemperatureFile = oven", "MappingResult = result.k", HARDEN];
  const { status, stdout, stderr } = cli(words, folderWith({ "source.k": DECK, oven: bytes, "job.in": job }));
  assert.equal([status, stdout], [2, ""], stderr);
  assert.match(stderr, /^error: oven: [^\n]+\n$/);
  assert.match(stderr, cause, stderr);
}

export function withByteChanged(bytes, at, random) {
  const copy = Buffer.from(bytes);
  copy[at] ^= 1 + Math.floor(255 * random());
  return copy;
}

/** The job's result, or undefined if the input is refused. Any other error is thrown. */
export function unlessRefused(job) {
  return job.catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
}
