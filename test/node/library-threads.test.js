import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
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

test("memory does not pile up over many jobs", () => {
  const script = `import { runCommandFile } from ${JSON.stringify(join(ROOT, "dist/meshferry.js"))};
    const peaks = [];
    for (let round = 0; round < 12; round++) {
      await runCommandFile(${JSON.stringify(job)}, { threads: 2, checkOnly: true });
      peaks.push(process.resourceUsage().maxRSS);
    }
    console.log(JSON.stringify(peaks));`;
  const peaks = JSON.parse(spawnSync(process.execPath, ["--input-type=module", "--eval", script]).stdout);
  assert.ok(peaks[11] < 1.5 * peaks[3], `peaks in kB: ${peaks}`);
});

test.run();
