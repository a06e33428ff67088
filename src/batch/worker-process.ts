// A worker as the pool sees it. It is a process, since a thread that runs out of memory or is killed ends the whole process.
import { type ChildProcess, fork } from "node:child_process";
import { reasonOf } from "../io/inputs.ts";
import { removeLeftovers } from "../node/leftovers.ts";
import { STOP_SIGNALS } from "../node/signals.ts";
import type { Assignment, Briefing, Reply } from "./messages.ts";
import { withoutResult } from "./outcome.ts";

const GRACE_MILLISECONDS = 5000;
const KEPT_ERROR_CHARACTERS = 8000;

const crash = (cause: string): Reply => ({ kind: "ended", outcome: withoutResult("crashed", cause) });

function replyOfDeath(code: number | null, signal: NodeJS.Signals | null, errors: string): Reply {
  if (signal && signal in STOP_SIGNALS) return { kind: "stopped" };
  if (signal === "SIGKILL") return crash("its process was killed (SIGKILL), perhaps for lack of memory");
  const said = /^.*error.*$/im.exec(errors)?.[0];
  return crash(`its process ended with ${signal ?? `exit status ${code}`}${said ? `: ${said.trim()}` : ""}`);
}

export class WorkerProcess {
  isAlive = true;
  readonly #child: ChildProcess;
  readonly #death: Promise<Reply>;
  #lastWords: Reply | undefined;
  #answer: ((reply: Reply) => void) | undefined;

  /** `script` is the built worker.ts. */
  constructor(script: URL, briefing: Briefing) {
    const child = fork(script, { execArgv: [], serialization: "advanced", stdio: ["ignore", "ignore", "pipe", "ipc"] });
    this.#child = child;
    let errors = "";
    child.stderr?.on("data", (text) => {
      errors = (errors + text).slice(-KEPT_ERROR_CHARACTERS);
    });
    child.on("message", (reply: Reply) => this.#answer?.(reply));
    const errorsRead = new Promise((resolve) => child.stderr?.on("close", resolve));
    this.#death = new Promise<Reply>((resolve) => {
      child.on("exit", (code, signal) => {
        this.isAlive = false;
        void errorsRead.then(() => resolve(replyOfDeath(code, signal, errors)));
      });
      child.on("error", (error) => {
        // Any other error is a message to a process that is ending, and its exit tells more.
        if (child.pid === undefined) resolve(crash(`no process could be started for it: ${reasonOf(error)}`));
      });
    });
    void this.#death.then((reply) => {
      this.isAlive = false;
      this.#lastWords = reply;
      this.#answer?.(reply);
    });
    if (child.connected) child.send(briefing);
  }

  async run(assignment: Assignment): Promise<Reply> {
    const reply =
      this.#lastWords ??
      (await new Promise<Reply>((resolve) => {
        this.#answer = resolve;
        if (this.#child.connected) this.#child.send(assignment);
      }));
    if (!this.isAlive && this.#child.pid) removeLeftovers(assignment.job.outputs, this.#child.pid);
    return reply;
  }

  /** Stops the running job, which then replies as usual. */
  interrupt(): void {
    this.#child.kill("SIGTERM");
    setTimeout(() => this.#child.kill("SIGKILL"), GRACE_MILLISECONDS).unref();
  }

  async close(): Promise<void> {
    if (this.#child.connected) this.#child.disconnect();
    await this.#death;
  }
}
