export const documentLimits = {
  bytes: 50 * 2 ** 20,
  fileName: 255,
  title: 200,
  description: 2000,
  /** Versions that one organization keeps for one token. */
  perToken: 10_000,
  /** Uploads that one organization has requested and not confirmed. */
  unconfirmed: 100,
  urlMinutes: 15,
  /** From the request of an upload to its removal, unless it is confirmed. */
  confirmMinutes: 60,
  /** Under way on one gateway. Each holds about one chunk in memory. */
  transfers: { uploads: 32, downloads: 128, "anonymous downloads": 128 },
  stalledSeconds: 30,
} as const;
