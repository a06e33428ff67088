// Under `ulimit -v`, V8's guard regions around each WebAssembly memory use up the address space. Only an option at
// the start of Node switches them off, so the command starts itself again.
import { addressLimit, hasGuards, NO_GUARDS_OPTION, workersThatFit } from "../node/address-space.ts";
import { STOP_SIGNALS } from "../node/signals.ts";

const PARENT = "MESHFERRY_PARENT";
const WATCH_MILLISECONDS = 50;

/** Whatever ends the first process must stop the second too. */
function watchParent(): void {
  const parent = Number(process.env[PARENT]);
  delete process.env[PARENT];
  if (!parent) return;
  const timer = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(timer);
    process.kill(process.pid, "SIGTERM");
  }, WATCH_MILLISECONDS).unref();
}

/** Runs this command line in a second process if a limit calls for it, and tells whether it did. */
export async function ranAgainForLimit(): Promise<boolean> {
  if (addressLimit === Infinity) return false;
  watchParent();
  const cores = process.getBuiltinModule("node:os").availableParallelism();
  if (hasGuards && workersThatFit(cores).count === cores) return false;
  // The worker processes of a batch inherit the environment.
  process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ""} ${NO_GUARDS_OPTION}`.trim();
  if (!hasGuards) return false;
  const { spawn } = process.getBuiltinModule("node:child_process");
  const pass = (signal: NodeJS.Signals): boolean => child.kill(signal);
  for (const signal of Object.keys(STOP_SIGNALS)) process.on(signal, pass);
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: "inherit",
    env: { ...process.env, [PARENT]: String(process.pid) },
  });
  await new Promise((resolve) => child.on("exit", resolve).on("error", resolve));
  for (const signal of Object.keys(STOP_SIGNALS)) process.off(signal, pass);
  if (child.pid === undefined) return false;
  process.exitCode = child.exitCode ?? 1;
  if (child.signalCode) process.kill(process.pid, child.signalCode);
  return true;
}
