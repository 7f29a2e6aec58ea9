import { createDatabase, createPool, type Database } from "../../../core/database/index.ts";
import { perGateway, type Services } from "../../../core/services.ts";
import { followerOf } from "../feeds/index.ts";
import { collect } from "./collect.ts";
import { posterOf, send } from "./endpoint.ts";
import { bodyOf } from "./messages.ts";
import { claim, type Lease, nextJob, record, release, sweep } from "./queue.ts";

const pollMs = 1000;
const sweepMs = 60_000;
/** A sender then gives up its place, so that a busy webhook cannot keep one. */
const turnMs = 5000;

/** Fills the queues and sends from them. Every gateway runs one, and they share the work by leases. */
export class Dispatcher {
  readonly #services: Services;
  /** Connections of its own, so that deliveries neither wait behind an import nor crowd out requests. */
  readonly #db: Database;
  /** Failing webhooks have senders of their own, so that their time-outs hold up no healthy one. */
  readonly #held = { healthy: new Set<Lease>(), failing: new Set<Lease>() };
  readonly #tasks = new Set<Promise<void>>();
  #nap = new AbortController();
  #stopped = false;

  constructor(services: Services) {
    const { settings, log } = services;
    const { databaseUrl, statementTimeoutMs } = settings;
    this.#services = services;
    this.#db = createDatabase(createPool(databaseUrl, { max: 3, statementTimeoutMs, log }));
  }

  start(): void {
    this.#track(this.#run());
  }

  /** Looks for work now, without waiting for the next poll. */
  wake(): void {
    this.#nap.abort();
  }

  /** Cuts the requests under way, and frees their leases for another gateway to send them again. */
  async stop(): Promise<void> {
    this.#stopped = true;
    this.wake();
    posterOf(this.#services).close();
    while (this.#tasks.size > 0) await Promise.all(this.#tasks);
    await this.#db.destroy();
  }

  #track(work: Promise<void>): void {
    const task = work
      .catch((error: unknown) => this.#services.log.warn({ error }, "A webhook task failed"))
      .finally(() => this.#tasks.delete(task));
    this.#tasks.add(task);
  }

  async #run(): Promise<void> {
    const follower = followerOf(this.#services);
    let sweptAt = 0;
    let failing = false;
    while (!this.#stopped) {
      this.#nap = new AbortController();
      const { version } = follower;
      // What is queued goes out even while the journal cannot be read.
      const collected = await collect(this.#services, this.#db).catch((error: unknown) => ({ error }));
      const dispatched = await this.#dispatch().catch((error: unknown) => ({ error }));
      const failure = [collected, dispatched].find((result) => typeof result === "object");
      if (failure && !failing) this.#services.log.warn(failure, "Webhook deliveries are held up");
      failing = failure !== undefined;
      if (!failing && Date.now() - sweptAt > sweepMs) {
        sweptAt = Date.now();
        this.#track(sweep(this.#db));
      }
      if (collected === true) continue;
      const timer = setTimeout(() => this.wake(), pollMs);
      await follower.until((journal) => !failing && journal.version > version, this.#nap.signal);
      clearTimeout(timer);
    }
  }

  async #dispatch(): Promise<undefined> {
    for (const [state, held] of Object.entries(this.#held)) {
      if (this.#stopped) return;
      for (const lease of await claim(this.#db, state === "failing", [...held])) {
        held.add(lease);
        this.#track(this.#serve(lease).finally(() => held.delete(lease)));
      }
    }
  }

  /** After a throw the lease is left to run out, which spaces the next try. */
  async #serve(lease: Lease): Promise<void> {
    for (const until = Date.now() + turnMs; Date.now() < until; ) {
      const job = await nextJob(this.#db, lease);
      if (!job || this.#stopped) break;
      const { webhook, delivery } = job;
      const attempt = await send(this.#services, webhook, delivery.id, bodyOf(webhook, delivery));
      const { outcome, status_code: status } = attempt;
      // A request that this gateway cut says nothing of the endpoint.
      if (this.#stopped && status === null) break;
      await record(this.#db, lease, job, attempt);
      if (outcome === "DELIVERED") continue;
      const ids = { webhookId: webhook.id, deliveryId: delivery.id };
      this.#services.log.info({ ...ids, outcome, status }, "A webhook delivery failed");
      break;
    }
    await release(this.#db, lease);
    setImmediate(() => this.wake());
  }
}

export const dispatcherOf = perGateway((services) => new Dispatcher(services));
