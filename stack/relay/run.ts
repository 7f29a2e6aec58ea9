import { CacheInUse, type Holdup, serveRelay } from "../../relay/index.ts";
import { CommandError, redactUrls } from "../errors.ts";
import { runUntil, shutdownSignal } from "../shutdown.ts";
import { foreseenCalls } from "./foreseen-calls.ts";
import { seaportSieve } from "./seaport-sieve.ts";
import { readRelaySettings } from "./settings.ts";

function log(level: "info" | "warn" | "error", msg: string, fields: object = {}): void {
  console.log(JSON.stringify({ level, time: new Date().toISOString(), ...fields, msg }));
}

function explain(error: NodeJS.ErrnoException): never {
  if (error instanceof CacheInUse) throw new CommandError("unavailable", error.message);
  if (!error.code) throw error;
  throw new CommandError(
    error.code === "EADDRINUSE" ? "unavailable" : "usage",
    `The relay cannot start: ${error.message}`,
  );
}

/** Serves until it is told to stop, and logs JSON lines. */
export async function runRelay(urls: string[]): Promise<void> {
  const signal = shutdownSignal();
  const relay = await serveRelay({
    ...readRelaySettings(process.env),
    urls,
    foresee: foreseenCalls(),
    sieve: seaportSieve,
    onError: (error) =>
      log("error", redactUrls(error instanceof Error ? (error.stack ?? error.message) : String(error))),
  }).catch(explain);
  log("info", "Listening", { url: relay.url });

  let before: Holdup[] = [];
  const timer = setInterval(() => {
    const { holdups } = relay.status();
    for (const { code, message } of holdups)
      if (!before.some((old) => old.code === code)) log("warn", message, { code });
    before = holdups;
  }, 1000);
  await runUntil(signal);
  clearInterval(timer);
  await relay.close();
  log("info", "Stopped");
}
