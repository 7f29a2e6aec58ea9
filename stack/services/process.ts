import { type SpawnOptions, spawn } from "node:child_process";
import {
  closeSync,
  createWriteStream,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  statSync,
  type WriteStream,
} from "node:fs";
import { dirname } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { CommandError, redactUrls } from "../errors.ts";
import { waitFor } from "../wait.ts";
import type { PortClaim } from "./ports.ts";
import { startWatchdog } from "./watchdog.ts";

export interface ProcessOptions extends Pick<SpawnOptions, "cwd" | "env" | "uid" | "gid"> {
  name: string;
  command: string;
  args: string[];
  logFile: string;
  stopSignal?: NodeJS.Signals;
  /** Released when the process ends. */
  ports?: PortClaim[];
  /** Handed to the process as descriptor 3. */
  descriptor?: number;
  /** Removed should this process be killed before it can do so itself. */
  scratchDir?: string;
}

export interface Service {
  pid: number;
  /** Resolves, with the end of the log, if the service ends without having been stopped. */
  died: Promise<CommandError>;
  stop(): Promise<void>;
}

export interface Child extends Service {
  /** The end of what this run has logged. */
  log(): string;
  /** Resolves when a program that is meant to finish does so with code 0. */
  finished(signal?: AbortSignal): Promise<void>;
  /** Waits for `check`; if the process dies or the wait fails, leaves nothing running. */
  ready(check: () => unknown, signal?: AbortSignal): Promise<void>;
}

const stopGraceMs = 20_000;
const tailBytes = 16_384;
const tailLines = 20;
const rotateBytes = 10 * 2 ** 20;

function openLog(path: string): number {
  mkdirSync(dirname(path), { recursive: true });
  if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > rotateBytes) renameSync(path, `${path}.1`);
  return openSync(path, "a", 0o600);
}

export function openLogStream(path: string): WriteStream {
  return createWriteStream(path, { fd: openLog(path) }).on("error", () => {});
}

function readEnd(path: string, from: number): string {
  if (!statSync(path, { throwIfNoEntry: false })) return "";
  const file = openSync(path, "r");
  const buffer = Buffer.alloc(tailBytes);
  const length = readSync(file, buffer, 0, tailBytes, Math.max(from, fstatSync(file).size - tailBytes));
  closeSync(file);
  return stripVTControlCharacters(buffer.toString("utf8", 0, length));
}

/** Starts a child that writes to a log file and cannot outlive this process. */
export function startProcess(options: ProcessOptions): Child {
  const { name, command, args, logFile, cwd, env, uid, gid, stopSignal = "SIGTERM" } = options;
  const output = openLog(logFile);
  const logStart = fstatSync(output).size;
  const stdio = ["ignore" as const, output, output, options.descriptor ?? ("ignore" as const)];
  // Detached, so that Ctrl-C reaches only this process, which then stops the services in order.
  const child = spawn(command, args, { cwd, env, uid, gid, stdio, detached: true });
  closeSync(output);

  const watchdog = startWatchdog({ pid: child.pid, signal: stopSignal, path: options.scratchDir });

  let stopping = false;
  let outcome: string | undefined;
  const ended = new Promise<string>((resolve) => {
    child.once("error", (error) => resolve(`could not be started (${error.message})`));
    child.once("exit", (code, signal) =>
      resolve(signal ? `was killed by ${signal}` : `exited with code ${code}`),
    );
  }).then(async (how) => {
    await Promise.all([watchdog.stop(), ...(options.ports ?? []).map((claim) => claim.release())]);
    outcome = how;
  });

  const log = (): string => readEnd(logFile, logStart);

  function failure(headline = `${name} ${outcome}`): CommandError {
    const lines = redactUrls(log()).trimEnd().split("\n").slice(-tailLines);
    const tail = lines.map((line) => `  | ${line.slice(0, 600)}`).join("\n");
    return new CommandError("failed", `${headline}. The end of ${logFile}:\n${tail}`);
  }

  async function stop(): Promise<void> {
    stopping = true;
    child.kill(stopSignal);
    const timer = setTimeout(() => child.kill("SIGKILL"), stopGraceMs);
    await ended;
    clearTimeout(timer);
  }

  async function ready(check: () => unknown, signal?: AbortSignal): Promise<void> {
    try {
      await waitFor(name, () => outcome ?? check(), { signal, timeoutMs: 180_000 });
    } catch (error) {
      await stop();
      throw error instanceof CommandError ? failure(error.message) : error;
    }
    if (outcome && child.exitCode !== 0) throw failure();
  }

  return {
    pid: child.pid ?? 0,
    died: ended.then(() => (stopping ? new Promise<never>(() => {}) : failure())),
    log,
    stop,
    finished: (signal) => ready(() => false, signal),
    async ready(check, signal) {
      await ready(check, signal);
      if (outcome) throw failure();
    },
  };
}
