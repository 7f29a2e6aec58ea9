export const intakeLimits = {
  webhooks: 20,
  secretLength: { min: 8, max: 500 },
  secretOverlapHours: 24,
  flows: 50,
  validDays: 3660,
  bodyBytes: 1024 * 1024,
  bodySeconds: 10,
  /** Of one webhook's bodies, on one gateway, that have not been verified yet. */
  unverifiedBytes: 32 * 1024 * 1024,
  /** Of an id, a flow or a vendor's word. Veriff's `vendorData` is the longest. */
  textLength: 1000,
  walletsInResult: 20,
  clockAheadMinutes: 5,
  /** Sumsub gives an answer five seconds, and then sends the delivery again. */
  answerMs: 2000,
  /** Deliveries of one organization that wait to be written, as during an import. */
  queued: 100_000,
  /** That wait for an officer, in one organization. */
  applicants: 50_000,
  /** Longer than any of the vendors retries. */
  closedDays: 90,
};
