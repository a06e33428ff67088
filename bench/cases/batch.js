import { spawn } from "node:child_process";
import { linkSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { grouped } from "../../src/base/wording.ts";
import { writeJob } from "../synthetic.js";
import { meshferry, run, timeProcesses } from "../tools.js";
import { writeMappingJob } from "./job.js";

const WORKERS = "2";
const LOOP = `printf '%s\\0' "$0"/*.in | xargs -0 -n 1 -P ${WORKERS} "$@"`;

/**
 * Command files in a folder of their own. Every `sharers` of them name one pair of decks, and each moves its source
 * differently. The decks are hard links: a batch takes them for different files, and they take no disk space.
 */
function writeJobs(folder, decks, count, sharers) {
  mkdirSync(folder);
  for (let index = 0; index < count; index++) {
    const pair = Math.floor(index / sharers);
    for (const side of index % sharers === 0 ? ["source", "target"] : [])
      linkSync(decks[side], join(folder, `${side}-${pair}.k`));
    const lines = [`SourceFile = source-${pair}.k`, `TargetFile = target-${pair}.k`, `MoveSRC = 0 0 ${index / count}`];
    writeJob(folder, `${index}.in`, ...lines, `MappingResult = out/${index}.k`, "MapStress = YES");
  }
}

const batchOf = (jobs) =>
  meshferry("batch", join(jobs, "*.in"), "--workers", WORKERS, "--state", join(jobs, "state"), "--quiet");

function timeAgainstLoop(folder, decks, count, sharers, name) {
  const jobs = join(folder, `shared-by-${sharers}`);
  writeJobs(jobs, decks, count, sharers);
  const timed = (command) => {
    const [{ seconds }] = timeProcesses(folder, 1, { command });
    const sums = run("sh", "-c", 'cd "$0" && cksum *.k', join(jobs, "out"));
    rmSync(join(jobs, "out"), { recursive: true });
    return { seconds, sums };
  };
  const commands = [batchOf(jobs), ["sh", "-c", LOOP, jobs, ...meshferry("map", "--quiet")]];
  const rounds = [0, 1].map(() => commands.map(timed));
  if (new Set(rounds.flat().map(({ sums }) => sums)).size > 1) throw new Error("the batch and the loop disagree");
  const [ours, peer] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side].seconds)));
  return { name, ours, peerName: "shell loop of map", peer, detail: `${Math.round(count / ours)} jobs/s` };
}

/** The resident memory of a process and its children in MB; 0 once it has ended. */
function residentMegabytes(pid) {
  try {
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0);
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
    return children.reduce((sum, child) => sum + residentMegabytes(child), (own * 1024) / 1e6);
  } catch {
    return 0;
  }
}

/** Pairs of jobs share decks, so that decks enter and leave the cache all the time. */
async function followMemory(folder, decks, count) {
  const jobs = join(folder, "many");
  writeJobs(jobs, decks, count, 2);
  const [command, ...words] = batchOf(jobs);
  const start = performance.now();
  const child = spawn(command, words, { stdio: "inherit" });
  const samples = [];
  const sampler = setInterval(() => samples.push(residentMegabytes(child.pid)), 20);
  const status = await new Promise((resolve) => child.on("exit", resolve));
  clearInterval(sampler);
  if (status !== 0) throw new Error(`the batch ended with status ${status}`);
  const peaks = [0, 1, 2, 3].map((quarter) =>
    Math.round(Math.max(0, ...samples.slice((quarter * samples.length) / 4, ((quarter + 1) * samples.length) / 4))),
  );
  return {
    name: `Batch, ${grouped(count)} jobs of 500 shells`,
    ours: (performance.now() - start) / 1000,
    detail: `peak of all processes in each quarter of the run: ${peaks.join(", ")} MB`,
  };
}

export const packages = [];

export async function bench({ scale, folder }) {
  const [count, many] = [200, 2000].map((jobs) => Math.max(2, Math.ceil(jobs * scale)));
  const [large, small] = [5000, 500].map((shells) => {
    mkdirSync(join(folder, String(shells)));
    return writeMappingJob(join(folder, String(shells)), shells);
  });
  const name = `Batch, ${grouped(count)} jobs of 5,000 shells`;
  return [
    timeAgainstLoop(folder, large, count, 1, `${name}, own decks`),
    timeAgainstLoop(folder, large, count, count, `${name}, shared decks`),
    await followMemory(folder, small, many),
  ];
}
