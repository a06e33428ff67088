/** The signals that stop work in good order, with the exit status that each leads to. */
export const STOP_SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/** One Ctrl-C arrives twice within this time if a parent process passes it on. */
const ECHO_MILLISECONDS = 300;

/** From now on, the first signal lets work remove its temporary files; a second one ends the process at once. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController();
  for (const [name, status] of Object.entries(STOP_SIGNALS)) {
    const listener = (): void => {
      stop.abort(status);
      setTimeout(() => process.off(name, listener), ECHO_MILLISECONDS).unref();
    };
    process.on(name, listener);
  }
  return stop.signal;
}
