import { type Generated, type RawBuilder, type Selectable, type SqlBool, sql } from "kysely";
import type { Hex } from "viem";
import { isLive } from "../access/index.ts";
import type { Outcome } from "./post.ts";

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

export interface AttemptRow {
  at: Date;
  outcome: Outcome;
  status_code: number | null;
  milliseconds: number;
}

declare module "../database/pool.ts" {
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
