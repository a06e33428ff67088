import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import * as assert from "uvu/assert";
import { InputError } from "../../src/base/input-error.ts";
import { runCommandFile } from "../../src/map/pipeline.ts";
import { disk } from "../../src/node/disk.ts";
import { parseDynain } from "./plain-dynain.js";
import { ROOT } from "./suite.js";

/** A folder in which the tests' jobs are kept, for scripts/compare-builds.js. */
const corpus = process.env.MESHFERRY_TEST_CORPUS;
if (corpus) mkdirSync(corpus, { recursive: true });
const scratch = mkdtempSync(join(corpus ? resolve(corpus) : tmpdir(), "meshferry-test-"));
if (!corpus) process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const CLI = join(ROOT, "dist/cli.js");

/** A new folder with these files: text, bytes, or a list of lines. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, "job-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), Array.isArray(content) ? `${content.flat(9).join("\n")}\n` : content);
  }
  return folder;
}

/** Runs command-file lines over files. source.k, target.k (if there) and result.k need not be named. */
export async function map(files, ...lines) {
  const named = ["source.k" in files && "SourceFile = source.k", "target.k" in files && "TargetFile = target.k"];
  const folder = folderWith({ ...files, "job.in": [lines, named.filter(Boolean), "MappingResult = result.k"] });
  const summary = await runCommandFile(join(folder, "job.in"), { files: disk });
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const text = read("result.k");
  const result = { summary, text, folder, read };
  // Parsed on demand: the plain reader does not know every card.
  let parsed;
  for (const table of ["nodes", "shells", "stress", "strain"]) {
    const get = () => {
      parsed ??= parseDynain(text);
      return parsed[table];
    };
    Object.defineProperty(result, table, { get });
  }
  return result;
}

export function cli(words, cwd) {
  return spawnSync(process.execPath, [CLI, ...words], { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
}

/** The work must fail with an input error whose message matches. */
export async function assertRefused(work, pattern) {
  const error = await (typeof work === "function" ? (async () => work())() : work).then(
    () => assert.unreachable(`no error, expected ${pattern}`),
    (thrown) => thrown,
  );
  if (!(error instanceof InputError)) throw error;
  assert.match(error.message, pattern, `"${error.message}" does not match ${pattern}`);
}

export function assertWarns({ warnings }, pattern) {
  assert.ok(
    warnings.some((warning) => pattern.test(warning)),
    `no warning matches ${pattern}: ${warnings.join(" | ")}`,
  );
}
