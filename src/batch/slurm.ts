// The calls to Slurm's own commands. None goes through a shell, and none needs accounting.
import { execFile } from "node:child_process";
import { InputError } from "../base/input-error.ts";
import type { Submission } from "./slurm-script.ts";

/** These would hide tasks from squeue and scancel, or undo what the batch sets. */
const MEDDLING = /^(SQUEUE_|SCANCEL_|SBATCH_(WAIT|ERROR|CLUSTERS)$)/;

export class SlurmError extends InputError {}

function call(command: string, words: readonly string[], input = ""): Promise<string> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !MEDDLING.test(name)));
  return new Promise((resolve, reject) => {
    const child = execFile(command, words, { env, maxBuffer: 1 << 28 }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const [problem, remedy] =
        error.code === "ENOENT"
          ? ["this command of Slurm was not found", "Run meshferry on a host that can submit jobs"]
          : [(stderr.trim() || error.message).replaceAll("\n", "; "), "Check the options, and that Slurm is up"];
      reject(new SlurmError({ file: command }, problem, remedy));
    });
    // A command that exits without reading its input reports its own error.
    child.stdin?.on("error", () => {}).end(input);
  });
}

/** The most tasks in an array whose indexes start at 0. */
export async function mostArrayTasks(): Promise<number> {
  const config = await call("scontrol", ["show", "config"]);
  const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /\bmax_array_tasks=(\d+)/].map((name) => name.exec(config)?.[1]);
  if (Number(limits[0]) > 0) return Math.min(Number(limits[0]), Number(limits[1]) || Infinity);
  throw new SlurmError({ file: "scontrol" }, "this cluster allows no job arrays", "Ask for a MaxArraySize above 0");
}

/** Gives Slurm's id of the array. */
export async function submit({ options, script }: Submission): Promise<string> {
  // Variables such as SBATCH_PARTITION count more than the script's lines, but less than the command line.
  return (await call("sbatch", ["--parsable", ...options], script)).trim().split(";")[0];
}

/** The state of each task that Slurm still remembers, and the reason for it. */
export async function taskStates(name: string): Promise<Map<number, { state: string; reason: string }>> {
  const words = ["--noheader", "--all", "--array", "--states=all", `--name=${name}`, "--format=%K %T %r"];
  const rows = (await call("squeue", words)).matchAll(/^(\d+) (\S+) (.*)$/gm);
  return new Map(Array.from(rows, ([, task, state, reason]) => [Number(task), { state, reason }]));
}

export async function cancel(name: string): Promise<void> {
  await call("scancel", [`--name=${name}`]);
}
