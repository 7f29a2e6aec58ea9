// An import runs in a process of its own. A hostile file can then take neither the gateway's time nor its memory, a
// long transaction takes nothing from its pools, and ending the process takes back all that was not committed.
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import type { FileHandle } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Exchange } from "../../../api/route.ts";
import { CodedError, type ErrorCode } from "../../../core/errors.ts";
import { codeRoot, packageRoot, runsFromSource } from "../../../core/package-root.ts";
import { errorOf, type ImportEvent, type Progress } from "./events.ts";
import type { Job, JobMessage } from "./job.ts";
import { importLimits } from "./limits.ts";
import type { Options } from "./options.ts";

/** So that no proxy takes the response for dead. */
const heartbeatMs = 5000;

function startProcess(file: FileHandle): ChildProcess {
  const script = join(codeRoot, "gateway/features/platform/imports/import-process");
  const loader = pathToFileURL(join(packageRoot, "node_modules/tsx/dist/loader.mjs")).href;
  return fork(`${script}.${runsFromSource ? "ts" : "js"}`, {
    execArgv: [
      `--max-old-space-size=${importLimits.heapMegabytes}`,
      ...(runsFromSource ? ["--import", loader] : []),
    ],
    // What a crash prints could quote the file.
    stdio: ["ignore", "ignore", "ignore", file.fd, "ipc"],
    serialization: "advanced",
  });
}

function crashed(signal: NodeJS.Signals | null, mayHaveCommitted: boolean): CodedError {
  if (mayHaveCommitted) {
    const message =
      "The import broke off as it was committed. All of it is stored or none: preview it to see which.";
    return new CodedError("INTERNAL_SERVER_ERROR", message);
  }
  // This is how Node ends when its heap is full.
  return signal === "SIGABRT"
    ? new CodedError(
        "LIMIT_EXCEEDED",
        `The file needs more than ${importLimits.heapMegabytes} MiB of memory to read. Nothing was imported. Split it, or save it as CSV.`,
      )
    : new CodedError("INTERNAL_SERVER_ERROR", "The import broke off. Nothing was imported.");
}

/**
 * Imports the file, and answers with a line of JSON for each event. The last is a report, a refusal or an error.
 *
 * @param signal calls the import off, with a CodedError as its reason, unless the commit has begun
 */
export async function runImport(
  { services, caller, requestId, response }: Exchange,
  file: FileHandle,
  options: Options,
  signal: AbortSignal,
): Promise<void> {
  signal.throwIfAborted();
  const child = startProcess(file);
  let progress: Progress = { type: "progress", phase: "reading", rows: 0 };
  let last: ImportEvent | undefined;
  let committing = false;

  const write = (event: ImportEvent, then?: () => void): void =>
    void response.write(`${JSON.stringify(event)}\n`, then);
  // A process that cannot be told has ended, which `close` reports.
  const send = (message: Job | "proceed"): void => void child.send(message, () => {});
  function callOff(): void {
    if (committing || last) return;
    last = errorOf(signal.reason);
    child.kill("SIGKILL");
  }
  child.on("message", (message: JobMessage) => {
    if (last) return;
    switch (message.type) {
      case "log":
        return services.log.error({ requestId, cause: message.cause }, "An import failed");
      case "commit":
        committing = true;
        return send("proceed");
      case "skipped":
        return write(message, () => send("proceed"));
      case "progress":
        progress = message;
        return write(message);
      case "notice":
      case "outline":
        return write(message);
      default:
        // A connection that is lost during the commit does not say whether it took effect.
        last = committing && message.type === "error" ? errorOf(crashed(null, true)) : message;
    }
  });
  signal.addEventListener("abort", callOff);
  // Not to a client that has stopped reading, whose connection must time out.
  const heartbeat = setInterval(() => response.writableLength > 0 || write(progress), heartbeatMs);
  try {
    await once(child, "spawn");
    send({ settings: services.settings, caller, requestId, options });
    response.writeHead(200, { "content-type": "application/x-ndjson", "x-accel-buffering": "no" });
    write(progress);
    const [code, ending] = await once(child, "close");
    if (!last) services.log.error({ requestId, code, signal: ending }, "An import's process ended early");
    last ??= errorOf(crashed(ending, committing));
    write(last.type === "error" ? { ...last, extensions: { ...last.extensions, requestId } } : last);
    response.end();
  } finally {
    clearInterval(heartbeat);
    signal.removeEventListener("abort", callOff);
    child.kill("SIGKILL");
  }
}

/** Calls an import off when its client leaves or stalls, at its time limit, and just before a drain would cut it. */
export function watchImport({ services, response }: Exchange): { signal: AbortSignal; release(): void } {
  const controller = new AbortController();
  const callOff = (code: ErrorCode, cause: string): void =>
    controller.abort(new CodedError(code, `${cause} Nothing was imported.`));
  const { minutes, stalledSeconds } = importLimits;
  const timers = [
    setTimeout(callOff, minutes * 60_000, "TIMEOUT", `The import ran past its limit of ${minutes} minutes.`),
  ];
  function onDraining(): void {
    const graceMs = Math.max(0, services.settings.drainSeconds - 1) * 1000;
    timers.push(setTimeout(callOff, graceMs, "SHUTTING_DOWN", "The gateway is shutting down."));
  }
  services.events.once("draining", onDraining);
  const onClose = (): void => callOff("BAD_REQUEST", "The connection was closed.");
  response.setTimeout(stalledSeconds * 1000, () => response.destroy()).once("close", onClose);
  // It may have closed while the caller was being identified.
  if (response.destroyed) onClose();
  return {
    signal: controller.signal,
    release() {
      for (const timer of timers) clearTimeout(timer);
      services.events.off("draining", onDraining);
    },
  };
}
