export const webhookLimits = {
  perKey: 1000,
  perOrganization: 10_000,
  urlLength: 2000,
  challengeMinutes: 15,
  /** For an endpoint to answer in, the look-up of its name included. Standard Webhooks advises 15 to 30. */
  timeoutSeconds: 20,
  /** Renewed before each attempt, and must outlast it and its record, or a second sender would join in. */
  leaseSeconds: 30,
  maxBackoffSeconds: 3600,
  /** Of failures without a success, after which a webhook is suspended. */
  patienceHours: 72,
  /** Waiting for one endpoint. Later events stay in the journal until there is room. */
  queued: 1000,
  logDays: 7,
  secretOverlapHours: 24,
  /** Senders on one gateway, for healthy webhooks and as many again for failing ones. */
  senders: 256,
  /** Of those, for one host of one organization. */
  sendersPerHost: 16,
} as const;
