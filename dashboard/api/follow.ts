import type { ApiError } from "./client.ts";

export interface Feed<Event extends { cursor: string }> {
  /** Subscribes after a cursor, and returns why the stream ended. */
  open(after: string, onEvent: (event: Event) => void): Promise<ApiError>;
  onEvent(event: Event): void;
  /** The stream broke, and will be resumed. */
  onInterrupted(): void;
}

/** Grows to ten seconds, with jitter, so that a restarted gateway is not met by every client at once. */
export function backOff(failures: number): Promise<void> {
  const ms = Math.min(250 * 2 ** failures, 10_000) * (0.5 + Math.random() / 2);
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/**
 * Follows a feed from a cursor, resuming after the last event whenever the stream breaks.
 * Returns when aborted. Throws what resuming cannot cure, such as RESYNC_REQUIRED.
 */
export async function follow<Event extends { cursor: string }>(
  feed: Feed<Event>,
  start: string,
  signal: AbortSignal,
  pause = backOff,
): Promise<void> {
  let cursor = start;
  let failures = 0;
  while (!signal.aborted) {
    const opened = Date.now();
    const reason = await feed.open(cursor, (event) => {
      feed.onEvent(event);
      cursor = event.cursor;
      failures = 0;
    });
    if (signal.aborted) return;
    if (!reason.retryable) throw reason;
    // A quiet stream that held for a while was a success too.
    if (Date.now() - opened > 30_000) failures = 0;
    feed.onInterrupted();
    await pause(failures++);
  }
}
