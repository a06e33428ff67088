// Where a job's arrays lie must change nothing but its speed.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { writeDeck } from "../../bench/synthetic.js";
import { currentHeap, limitHeap, outsideHeap } from "../../src/kernels/memory.ts";
import { runCommandFile } from "../../src/map/pipeline.ts";
import { disk } from "../../src/node/disk.ts";
import { folderWith } from "../support/jobs.js";
import { seeded } from "../support/numbers.js";
import { suite } from "../support/suite.js";

const test = suite("where arrays lie");
const folder = folderWith({ "job.in": ["SourceFile = source.k", "TargetFile = target.k", "MapStress = YES"] });
writeDeck(join(folder, "source.k"), 16_000, 3.2, { stresses: true, parts: 3 });
writeDeck(join(folder, "target.k"), 3000, 4.1, { parts: 2 });
const [mesh, states] = readFileSync(join(folder, "source.k"), "utf8")
  .replace("*END\n", "")
  .split("*INITIAL_STRESS_SHELL\n");
const random = seeded(4);
// Half in order and half shuffled, so that pages are read both ways.
const records = states.match(/(?:.*\n){16}/g).map((text, at) => ({ text, rank: at < 8000 ? at : 8000 + random() }));
const shuffled = records.sort((a, b) => a.rank - b.rank).map(({ text }) => text);
writeFileSync(join(folder, "source.k"), `${mesh}*INITIAL_STRESS_SHELL\n${shuffled.join("")}*END\n`);

const JOBS = [
  ["MapThickness = YES", "&HISV#6 = &MISES * &X"],
  ["ALGORITHM = Projection", "MirrorSRC = 0 100 0;0 1 0", "HISV_Discrete = 2", "REPEAT = YES"],
];

async function outcome(lines, name = "result.k", onMapped = undefined) {
  const overrides = [...lines, `MappingResult = ${name}`];
  const { parts, warnings } = await runCommandFile(join(folder, "job.in"), { files: disk, overrides, onMapped });
  return JSON.stringify([parts, warnings]) + readFileSync(join(folder, name), "latin1");
}

test("a job gives the same with all its arrays outside the heap", async () => {
  for (const lines of JOBS) assert.ok((await outsideHeap(() => outcome(lines))) === (await outcome(lines)), `${lines}`);
});

test("a job gives the same in a heap that takes only some pages of its states", async () => {
  for (const lines of JOBS) {
    const expected = await outcome(lines);
    limitHeap(40 << 20);
    try {
      const held = new Set();
      const onMapped = (_run, _job, { meshes }) => {
        for (const page of meshes.sources[0].stress.pages) held.add(currentHeap().holds(page));
      };
      assert.ok((await outcome(lines, "result.k", onMapped)) === expected, `${lines}`);
      assert.is(held.size, 2);
    } finally {
      limitHeap(Infinity);
    }
  }
});

test("jobs that take turns on one thread give what they give alone", async () => {
  const alone = [await outcome(JOBS[0]), await outcome(JOBS[1])];
  const together = await Promise.all(JOBS.map((lines, index) => outcome(lines, `${index}.k`)));
  assert.ok(together.every((text, index) => text === alone[index]));
});

test.run();
