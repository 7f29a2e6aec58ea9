import { sql } from "kysely";
import { keyLeaseMs } from "../../../auth/index.ts";
import { perGateway, type Services } from "../../../core/services.ts";
import type { WebhookRow } from "./webhooks.ts";

/**
 * Every organization's webhooks, read at most once in a key's lease. So callers who cannot sign cost the database
 * a few statements a second, however many they are.
 */
class Directory {
  readonly #services: Services;
  #webhooks = new Map<string, WebhookRow>();
  #validUntil = 0;
  #renewal: Promise<void> | undefined;

  constructor(services: Services) {
    this.#services = services;
  }

  async find(id: string): Promise<WebhookRow | undefined> {
    for (const arrived = performance.now(); arrived > this.#validUntil; ) {
      this.#renewal ??= this.#renew().finally(() => {
        this.#renewal = undefined;
      });
      await this.#renewal;
    }
    return this.#webhooks.get(id);
  }

  async #renew(): Promise<void> {
    const asked = performance.now();
    const { rows } = await sql<WebhookRow>`select * from cadastre.kyc_webhook`.execute(this.#services.db);
    this.#webhooks = new Map(rows.map((row) => [row.id, row]));
    this.#validUntil = asked + keyLeaseMs;
  }
}

export const directoryOf = perGateway((services) => new Directory(services));
