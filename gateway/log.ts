import { type DestinationStream, type Logger, pino } from "pino";
import { sqlState } from "./database/failures.ts";

export type { Logger };

/**
 * Drivers quote what they were given: PostgreSQL the offending row, viem the RPC URL with its key.
 * So an error is logged as its class, its code, its frames and a message stripped of quoted values.
 */
export function describeError(error: unknown): Record<string, unknown> {
  if (!(error instanceof Error)) return { type: typeof error };
  const message = (error.message.split("\n")[0] ?? "")
    .replace(/\b[a-z][a-z0-9+]*:\/\/\S+/gi, "<url>")
    .replace(sqlState(error)?.startsWith("42") ? /$^/ : /["'`].*["'`]/, "<value>");
  const frames = error.stack?.split("\n").filter((line) => /^\s+at /.test(line));
  return {
    type: error.name,
    code: "code" in error ? error.code : undefined,
    message,
    frames: frames?.slice(0, 6).map((line) => line.trim()),
  };
}

/** JSON lines. Pass an error as `{ error }`, never as `{ err }` or as the message. */
export function createLogger(level: string, destination?: DestinationStream): Logger {
  return pino(
    {
      level,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { error: describeError, err: describeError },
    },
    destination,
  );
}
