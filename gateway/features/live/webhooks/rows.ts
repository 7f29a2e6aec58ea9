import { type Generated, type RawBuilder, type Selectable, type SqlBool, sql } from "kysely";
import type { Hex } from "viem";
import { isLive } from "../../../auth/index.ts";
import { webhookLimits } from "./limits.ts";

export type WebhookKind = "OFFERS" | "WALLET";

interface WebhookTable {
  id: string;
  organization_id: string;
  key_id: string;
  kind: WebhookKind;
  /** The token, or the wallet. */
  address: Hex;
  sealed_endpoint: string;
  origin: string;
  cursor: string;
  last_sequence: Generated<string>;
  failures: Generated<number>;
  failing_since: Date | null;
  next_attempt_at: Generated<Date>;
  suspended_at: Date | null;
  created_at: Generated<Date>;
}

export type WebhookRow = Selectable<WebhookTable>;

export interface DeliveryRow {
  id: string;
  webhook_id: string;
  sequence: string;
  type: string;
  data: object;
  /** Null where the event is the queuing itself, and in messages that release 0.1.0 queued. */
  occurred_at: Date | null;
  created_at: Date;
  /** Null while it waits, for the first time or for a redelivery. */
  delivered_at: Date | null;
}

export const outcomes = {
  DELIVERED: "The endpoint answered with a 2xx status.",
  REJECTED: "It answered with an error status.",
  REDIRECTED: "It answered with a redirect, which is never followed.",
  TIMED_OUT: `It did not answer in ${webhookLimits.timeoutSeconds} seconds.`,
  NAME_NOT_FOUND: "Its name has no address.",
  ADDRESS_REFUSED:
    "It has a private, loopback or link-local address, or lacks https, which this gateway forbids.",
  TLS_FAILED: "Its certificate is not valid for its name, or it does not speak TLS.",
  CONNECTION_FAILED: "The connection was refused or cut.",
};
export type Outcome = keyof typeof outcomes;

export interface AttemptRow {
  at: Date;
  outcome: Outcome;
  status_code: number | null;
  milliseconds: number;
}

declare module "../../../core/database/pool.ts" {
  interface Tables {
    "cadastre.webhook": WebhookTable;
  }
}

// These are conditions on the alias `hook`.

export const hasLiveKey: RawBuilder<SqlBool> = sql`exists (
  select from cadastre.api_key as key where key.id = hook.key_id and ${isLive})`;

export const isRunning: RawBuilder<SqlBool> = sql`hook.suspended_at is null and ${hasLiveKey}`;

export const waitingDeliveries = sql`cadastre.webhook_delivery as delivery
  where delivery.webhook_id = hook.id and delivery.delivered_at is null`;
