// How much memory a batch can have. Node's own figures do not tell: on macOS, `freemem` and, in Node 20 and 22,
// `process.availableMemory` leave out the caches that the system gives back; in a cgroup the latter counts them as used.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { freemem, totalmem } from "node:os";

const SHARE = 0.8;

/** What a host tells of its memory. The texts are empty if they cannot be had. */
export interface MemoryFacts {
  readonly platform: NodeJS.Platform;
  readonly free: number;
  readonly total: number;
  /** Of the process's cgroup; 0 if there is none. */
  readonly limit: number;
  vmStat(): string;
  textOf(path: string): string;
}

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

const thisHost = (): MemoryFacts => ({
  platform: process.platform,
  free: freemem(),
  total: totalmem(),
  limit: process.constrainedMemory(),
  vmStat: () => orEmpty(() => execFileSync("/usr/bin/vm_stat", { encoding: "utf8", stdio: "pipe", timeout: 5000 })),
  textOf: (path) => orEmpty(() => readFileSync(path, "utf8")),
});

const sumOf = (text: string, pattern: RegExp): number =>
  Array.from(text.matchAll(pattern), (found) => Number(found.at(-1))).reduce((a, b) => a + b, 0);

/** Without vm_stat's figures, half of all is a modest guess. */
function availableOnMac({ vmStat, free, total }: MemoryFacts): number {
  const text = vmStat();
  const pages = sumOf(text, /^Pages (free|inactive|speculative|purgeable): +(\d+)/gm);
  return Math.min(total, Math.max(free, pages * sumOf(text, /page size of (\d+)/g) || total / 2));
}

/** What the processes of the cgroup hold and the kernel cannot take back. A container sees its own group as the root. */
function heldInGroup({ textOf }: MemoryFacts): number {
  const groups = textOf("/proc/self/cgroup");
  const old = /^\d+:memory:(.*)/m.exec(groups);
  const [root, own] = old ? ["/sys/fs/cgroup/memory", old[1]] : ["/sys/fs/cgroup", /^0::(.*)/m.exec(groups)?.[1] ?? ""];
  const stat = textOf(`${root}${own}/memory.stat`) || textOf(`${root}/memory.stat`);
  return sumOf(stat, old ? /^total_(rss|shmem) (\d+)/gm : /^(anon|shmem) (\d+)/gm);
}

/** Most of what is available now, within the limit of a container. */
export function availableMemory(host = thisHost()): number {
  if (host.platform === "darwin") return SHARE * availableOnMac(host);
  const isLimited = host.limit > 0 && host.limit < host.total;
  return SHARE * Math.max(0, Math.min(host.free, isLimited ? host.limit - heldInGroup(host) : Infinity));
}
