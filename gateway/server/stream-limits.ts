export const streamLimits = {
  /** Well inside the minute after which proxies drop a silent connection. */
  heartbeatMs: 12_000,
  /** Unsent bytes on one connection, past which its streams wait for the reader. */
  bufferedBytes: 64 * 1024,
  /** A reader that takes nothing for this long is cut off. It can resume from its cursor. */
  stallMs: 60_000,
  /** How long the last message of a stream may take to leave. */
  farewellMs: 2000,
  /** Queries and mutations under way on one WebSocket. */
  operationsPerSocket: 100,
};
