import { constants } from "node:os";

/** The reason of an abort that the user asked for. */
export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals) {
    super(`Interrupted by ${signal}`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** npm passes on the Ctrl-C that the terminal has sent already, so a repeat this soon is the same one. */
const echoMs = 1000;

/** Aborts at the first SIGINT, SIGTERM or SIGHUP. A later Ctrl-C ends the process at once. */
export function shutdownSignal(): AbortSignal {
  const controller = new AbortController();
  let firstAt: number | undefined;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => {
      const reason = new Interrupted(signal);
      firstAt ??= Date.now();
      if (signal === "SIGINT" && Date.now() - firstAt > echoMs) process.exit(reason.exitCode);
      controller.abort(reason);
    });
  }
  return controller.signal;
}

/** Rejects with the signal's reason once it aborts. */
export function rejectOnAbort(signal: AbortSignal): Promise<never> {
  return new Promise((_resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener("abort", () => reject(signal.reason), { once: true });
  });
}

/** Waits for the signal, and throws its reason unless that is the user's wish to stop. */
export async function runUntil(signal: AbortSignal): Promise<void> {
  await rejectOnAbort(signal).catch((reason) => {
    if (!(reason instanceof Interrupted)) throw reason;
  });
}
