import { spawnSync } from "node:child_process";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { LIMITS } from "../../src/base/limits.ts";
import { sectionLines } from "../support/decks.js";
import { assertRefused, CLI, folderWith } from "../support/jobs.js";
import { range } from "../support/numbers.js";
import { partsInSet, plate, read, readPath } from "../support/read-deck.js";
import { suite } from "../support/suite.js";

const test = suite("keyword limits");

const CAP_MB = 1500;

/** Maps source.k in a process whose memory and time are capped, and expects an input error. */
function assertRefusedUnderCap(files, pattern, ...keys) {
  const cwd = folderWith({ ...files, "job.in": ["SourceFile = source.k", "MappingResult = result.k", keys] });
  const node = [process.execPath, "--max-old-space-size=128", CLI, "map", "job.in"];
  const [program, ...words] =
    process.platform === "linux" ? ["sh", "-c", `ulimit -d ${1024 * CAP_MB} && exec "$@"`, "sh", ...node] : node;
  const { status, stderr } = spawnSync(program, words, { cwd, encoding: "utf8", timeout: 120_000 });
  assert.is(status, 2, stderr);
  assert.match(stderr, pattern, stderr);
}

/** source.k includes 1.k, which includes 2.k, and so on; each `times` over. */
function chain(depth, times, last = plate) {
  const including = (level) => ["*INCLUDE", Array(times).fill(`${level + 1}.k`)];
  const files = range(depth).map((level) => [level ? `${level}.k` : "source.k", including(level)]);
  return Object.fromEntries([...files, [`${depth}.k`, last]]);
}

test("counts, lines and nesting past a limit are refused before memory is taken", () => {
  const stress = (header) => [plate, "*INITIAL_STRESS_SHELL", header, "0"];
  const cases = [
    [stress("1,2000000000,1"), /NPLANE .* from 0 to 64/],
    [stress("1,1,1001"), /NTHICK .* from 0 to 1,000/],
    [stress("1,1,1,10001"), /NHISV .* from 0 to 10,000/],
    [stress("1,64,1000,10000"), /more than 16,777,216 values/],
    [stress("1,64,1000,250,0,1"), /the file ends in the middle/],
    [Buffer.from(`\ufeff${stress("1,64,1000,250,0,1").flat().join("\n")}`, "utf16le"), /the file ends in the middle/],
    [[plate, "*ELEMENT_SHELL_COMPOSITE", "2,1,1,2,3,4", Array(501).fill("1,1,0,,1,1,0")], /from 0 to 1,000/],
    [Buffer.from(`\ufeff*${"A".repeat(2 ** 21)}`, "utf16le"), /source.k:1: this line is longer than 1 MB/],
    [["*PARAMETER_EXPRESSION", `Rx,${"(".repeat(100_000)}1`, "*NODE", "1,&x"], /200/],
    [
      ["*PARAMETER_DUPLICATION", "4", "*PARAMETER_EXPRESSION", "Ca,x", Array(60).fill("Ca,&a&a"), "*INCLUDE", "&a"],
      /more than 4096 characters/,
    ],
  ];
  for (const [deck, pattern] of cases) assertRefusedUnderCap({ "source.k": deck }, pattern);
  const deep = { "source.k": [plate, sectionLines({ formulation: 16, layers: 1000 })] };
  assertRefusedUnderCap(deep, /element 1 would have more than 16,777,216 values/, "&HISV#10000 = 1");
});

test("includes may be 64 deep, and may not multiply", async () => {
  assert.is((await readPath(join(folderWith(chain(64, 1)), "source.k"))).deck.files.length, 65);
  assertRefusedUnderCap(chain(65, 1), /nested more than 64 deep/);
  assertRefusedUnderCap(chain(60, 2), /the includes multiply/);
});

test("generated sets cannot swell", () => {
  const mesh = [plate.slice(0, 6), range(20_000).map((k) => `${k + 1},1,1,3,4,2`)];
  const everything = (id) => ["*SET_SHELL_LIST_GENERATE", id, "1,2147483647"];
  const record = (id) => ["*INITIAL_STRESS_SHELL_SET", `${id},1,1`, "0"];
  const cases = [
    [range(9000).map((k) => [everything(k + 1), record(k + 1)]), /more than 50,000,000 members/],
    [[everything(1), "*SET_SHELL_ADD", "2", Array(9000).fill("1,1,1,1,1,1,1,1"), record(2)], /50,000,000 members/],
    [[range(99).map((k) => ["*SET_SHELL_ADD", k + 1, k + 2]), everything(100), record(1)], /more than 64 deep/],
    [[everything(1), "*INITIAL_STRESS_SHELL_SET", "1,64,1000", Array(64_000).fill("0")], /4,294,967,296 values/],
  ];
  for (const [lines, pattern] of cases) assertRefusedUnderCap({ "source.k": [mesh, lines] }, pattern);
});

test("sets that each take the next one twice are worked out once", async () => {
  const sets = range(60).map((k) => ["*SET_PART_ADD", k + 1, `${k + 2},${k + 2}`]);
  const { deck } = await read([plate, sets, "*SET_PART_LIST_GENERATE", "61", "1,2147483647"]);
  assert.equal(partsInSet(deck, 1), [1]);
});

test("the limits on nodes, elements, records and repeated text hold to the last one", async () => {
  // A deck at the real limits has gigabytes.
  const real = { ...LIMITS };
  Object.assign(LIMITS, { nodes: 300, elements: 300, multipliedBytes: 2 ** 20 });
  try {
    const nodes = (count) => ["*NODE", range(count).map((k) => `${k + 1},0,0,0`)];
    const shells = (count) => ["*ELEMENT_SHELL", range(count).map((k) => `${k + 1},1,1,2,3,4`)];
    assert.is((await read([nodes(300), shells(300)])).mesh.elementIds.length, 300);
    await assertRefused(read(nodes(400)), /main.k:302: the deck has more than 300 nodes/);
    await assertRefused(read(shells(400)), /main.k:302: the deck has more than 300 elements/);
    await assertRefused(
      read(["*INITIAL_STRESS_SHELL", Array(99_000).fill("1,1,1\n0")]),
      /more than 300 stress records/,
    );
    await assertRefused(read(["*INCLUDE", "source.k"], chain(5, 2, ["*TITLE", "x".repeat(2 ** 17)])), /multiply/);
  } finally {
    Object.assign(LIMITS, real);
  }
});

test.run();
