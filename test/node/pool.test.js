import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import * as assert from "uvu/assert";
import { shareOut } from "../../src/io/pool.ts";
import { Threads } from "../../src/node/threads.ts";
import { folderWith } from "../support/jobs.js";
import { FILL } from "../support/pool-tasks.js";
import { ROOT, suite } from "../support/suite.js";

const test = suite("pool");
const script = join(folderWith(), "worker.mjs");
const contents = `import { serveTasks } from "./src/node/serve-tasks.ts";
  import { FILL } from "./test/support/pool-tasks.js";
  serveTasks([FILL]);`;
buildSync({
  stdin: { contents, resolveDir: ROOT },
  bundle: true,
  format: "esm",
  platform: "node",
  external: ["fflate"],
  outfile: script,
});

async function withPool(threads, work) {
  const pool = new Threads(threads, pathToFileURL(script));
  try {
    pool.startWorkersFor(Infinity);
    await pool.allUp();
    return await work((setup, count, tasks = Array(count).keys()) => shareOut({ pool }, FILL, setup, tasks));
  } finally {
    await pool.close();
  }
}

const counters = () => new Int32Array(new SharedArrayBuffer(12));
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

test("results come in order, each task runs once, and a result's memory is reused only after its turn", async () => {
  for (const threads of [1, 3]) {
    const [runs, pages] = [counters(), new Set()];
    await withPool(threads, async (results) => {
      let expected = 0;
      for await (const { values, thread } of results({ runs, awaitsWorker: threads > 1 }, 400)) {
        if (expected % 20 === 0) await pause(2);
        assert.equal([...new Set(values)], [expected++]);
        pages.add(`${thread} ${values.byteOffset}`);
      }
      assert.equal([expected, runs[0]], [400, 400]);
    });
    assert.ok(pages.size <= (threads === 1 ? 1 : 40), `${pages.size} pages`);
    assert.is(
      [...pages].some((page) => !page.startsWith("0 ")),
      threads > 1,
    );
  }
});

test("two series at once keep apart, and their results outlive the workers", async () => {
  // One count for both: a series that awaited its own worker task would block the thread that must submit it.
  const runs = counters();
  const kept = await withPool(2, (results) =>
    Promise.all(
      [0, 1000].map(async (offset) => {
        const all = [];
        for await (const result of results({ runs, offset, keeps: true, awaitsWorker: true }, 200)) {
          if (all.push(result) % 20 === 0) await pause(2);
        }
        return all;
      }),
    ),
  );
  assert.ok(kept.flat().some(({ thread }) => thread > 0));
  for (const [series, all] of kept.entries())
    assert.equal(
      all.map(({ values }) => values.at(-1)),
      [...Array(200).keys()].map((task) => task + 1000 * series),
    );
});

test("the first task that fails, or cannot be planned, gives the error, after all results before it", async () => {
  function* planned() {
    yield* Array(39).keys();
    throw new Error("plan 39");
  }
  await withPool(3, async (results) => {
    for (const [failsFrom, ...expected] of [
      [37, "Error: task 37", 37],
      [50, "Error: plan 39", 39],
    ]) {
      let count = 0;
      const consume = async () => {
        for await (const _ of results({ runs: counters(), failsFrom }, 0, planned())) count++;
      };
      assert.equal([await consume().catch(String), count], expected);
    }
  });
});

test("once the consumer has left, no task is running or begins", async () => {
  await withPool(3, async (results) => {
    const runs = counters();
    for await (const { values } of results({ runs, workerMilliseconds: 20 }, 100)) if (values[0] === 3) break;
    const [begun, finished] = runs;
    await pause(60);
    assert.equal([finished, runs[0]], [begun, begun]);
  });
});

test("the calling thread takes back what a slow worker has not begun", async () => {
  await withPool(2, async (results) => {
    const threads = [];
    for await (const { thread } of results({ runs: counters(), workerMilliseconds: 1000, awaitsWorker: true }, 4))
      threads.push(thread);
    assert.equal(threads.map(Math.sign), [1, 0, 0, 0]);
  });
});

test.run();
