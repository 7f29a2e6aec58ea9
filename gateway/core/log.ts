import pg from "pg";
import { type DestinationStream, type Logger, pino } from "pino";

export type { Logger };

/**
 * Drivers quote what they were given: PostgreSQL the offending row, viem the RPC URL with its key.
 * So an error is logged as its class, its code, its frames and a message stripped of quoted values.
 */
export function describeError(error: unknown): Record<string, unknown> {
  if (!(error instanceof Error)) return { type: typeof error };
  // Class 42 quotes names in our own statement, not values.
  const quotesNames = error instanceof pg.DatabaseError && error.code?.startsWith("42");
  const message = (error.message.split("\n")[0] ?? "")
    .replace(/\b[a-z][a-z0-9+]*:\/\/\S+/gi, "<url>")
    .replace(quotesNames ? /$^/ : /["'`].*["'`]/, "<value>");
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
