// One worker thread, as its pool sees it.
import type { MessagePort, Worker } from "node:worker_threads";
import type { Outcome } from "../io/pool.ts";
import { kernelModule } from "../kernels/heap.ts";
import { type Answer, claim, newClaims, offer, type Request, type WorkerData } from "./worker-messages.ts";

export interface HeldTask {
  readonly series: number;
  readonly ticket: number;
  outcome: Outcome<object>;
}

// Loaded only now, for the sake of small jobs.
const threads = () => process.getBuiltinModule("node:worker_threads");

export class WorkerThread {
  state: "starting" | "up" | "ended" = "starting";
  /** The tasks that await their answers, in order. */
  readonly held: HeldTask[] = [];
  readonly #claims = newClaims();
  readonly #port: MessagePort;
  readonly #worker: Worker;
  #lastTicket = 0;

  constructor(
    script: URL,
    heapBytes: number,
    private readonly onChange: () => void,
  ) {
    const { MessageChannel, Worker } = threads();
    // Unlike the worker's own port, this one can be read without a turn of the event loop.
    const { port1, port2: port } = new MessageChannel();
    this.#worker = new Worker(script, {
      execArgv: [],
      workerData: { port, kernels: kernelModule(), heapBytes, claims: this.#claims } satisfies WorkerData,
      transferList: [port],
      // A small young generation stays in the cache, and touches little fresh memory.
      resourceLimits: { maxYoungGenerationSizeMb: 3 },
    });
    this.#port = port1.on("message", (answer: Answer) => this.#receive(answer));
    // An error is followed by the exit, and the calling thread does what the worker has left.
    this.#worker.on("error", () => {}).on("exit", () => this.#onExit());
  }

  #receive(answer: Answer): void {
    if (answer === "up") this.state = "up";
    else Object.assign(this.held.shift() ?? {}, { outcome: answer });
    this.onChange();
  }

  #onExit(): void {
    this.poll();
    this.#port.close();
    this.state = "ended";
    for (const task of this.held.splice(0)) task.outcome = { state: "failed" };
    this.onChange();
  }

  poll(): void {
    const { receiveMessageOnPort: receive } = threads();
    for (let next = receive(this.#port); next; next = receive(this.#port)) this.#receive(next.message);
  }

  send(request: Request): void {
    this.#port.postMessage(request);
  }

  submit(series: number, task: unknown, recycled: readonly number[]): HeldTask {
    const held: HeldTask = { series, ticket: ++this.#lastTicket, outcome: { state: "pending" } };
    offer(this.#claims, held.ticket);
    this.send({ type: "task", series, ticket: held.ticket, task, recycled });
    this.held.push(held);
    return held;
  }

  withdraw({ ticket }: HeldTask): boolean {
    return claim(this.#claims, ticket);
  }

  async close(): Promise<void> {
    await this.#worker.terminate();
  }
}
