import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import * as assert from "uvu/assert";
import { writeMappingJob } from "../../bench/cases/job.js";
import * as inBrowser from "../../dist/browser/meshferry.js";
import { MemoryFiles, runCommandFile, runJob } from "../../dist/meshferry.js";
import { folderWith } from "../support/jobs.js";
import { ROOT, suite } from "../support/suite.js";

const test = suite("the library's threads");
// Just large enough for one worker.
const { source, target, result, job } = writeMappingJob(folderWith(), 28_000);

/** What `work` gives or throws, and how many workers it started and left behind. */
async function watchingWorkers(work) {
  const workers = [];
  const note = (worker) => workers.push(worker);
  process.on("worker", note);
  const outcome = await work().catch((error) => error);
  process.off("worker", note);
  return { outcome, started: workers.length, left: workers.filter(({ threadId }) => threadId !== -1).length };
}

test("workers start only on request, change no byte, and end with their job", async () => {
  assert.is((await watchingWorkers(() => runCommandFile(job))).started, 0);
  const expected = readFileSync(result);
  const settings = { SourceFile: source, TargetFile: target, MappingResult: `${result}.2`, MapStress: true };
  const { outcome, started, left } = await watchingWorkers(() =>
    Promise.all([runCommandFile(job, { threads: 2 }), runJob(settings, { threads: 2 })]),
  );
  assert.equal([outcome.length, started, left], [2, 2, 0]);
  for (const path of [result, `${result}.2`]) assert.ok(readFileSync(path).equals(expected), path);
});

test("a job that is stopped leaves no worker", async () => {
  const stop = new AbortController();
  const onProgress = ({ stage, fraction }) => stage === "write" && fraction > 0.2 && stop.abort("stop");
  const seen = await watchingWorkers(() => runCommandFile(job, { threads: 2, signal: stop.signal, onProgress }));
  assert.equal(seen, { outcome: "stop", started: 1, left: 0 });
});

test("threads that cannot be had are refused, not ignored", async () => {
  const refusal = (run, options) => run(job, options).then(() => "ran", String);
  const files = new MemoryFiles();
  assert.match(await refusal(runCommandFile, { threads: 2, files }), /^RangeError: options.threads .* options.files/);
  assert.match(
    await refusal(inBrowser.runCommandFile, { threads: 2, files }),
    /^RangeError: options.threads .* browser/,
  );
  for (const threads of [0, 1.5, "2"]) assert.match(await refusal(runCommandFile, { threads }), /options.threads must/);
});

/** What the script prints, in a process of its own. It has the library's exports, and `job`. */
function printedBy(script) {
  const start = `import { MemoryFiles, runCommandFile } from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/meshferry.js")))};
    const job = ${JSON.stringify(job)};`;
  const words = ["--expose-gc", "--input-type=module", "--eval", start + script];
  return JSON.parse(execFileSync(process.execPath, words, { cwd: dirname(job) }));
}

test("the workers' memory does not pile up over many jobs", () => {
  const megabytes = printedBy(`const sizes = [];
    for (let round = 0; round < 12; round++) {
      await runCommandFile(job, { threads: 2, checkOnly: true });
      sizes.push(Math.round(process.memoryUsage.rss() / 1e6));
    }
    console.log(JSON.stringify(sizes));`);
  assert.ok(Math.min(...megabytes.slice(-4)) < megabytes[1] + 100, `megabytes: ${megabytes}`);
});

test("jobs on files in memory, which never wait, do not keep each other's heaps", () => {
  const { made, kept } = printedBy(`import { readFileSync } from "node:fs";
    const files = new MemoryFiles(Object.fromEntries(["map.in", "source.k", "target.k"].map((name) => [name, readFileSync(name)])));
    const memories = [];
    WebAssembly.Memory = class extends WebAssembly.Memory {
      noted = memories.push(new WeakRef(this));
    };
    for (let round = 0; round < 8; round++) await runCommandFile("map.in", { files, checkOnly: true });
    gc();
    console.log(JSON.stringify({ made: memories.length, kept: memories.filter((each) => each.deref()).length }));`);
  assert.ok(made >= 3 && kept <= 2, `${kept} of ${made} are kept`);
});

test.run();
