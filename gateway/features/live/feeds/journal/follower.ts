import { setTimeout as sleep } from "node:timers/promises";
import { runPrepared } from "../../../../core/database/index.ts";
import { perGateway, type Services } from "../../../../core/services.ts";
import { readHead, type View, withView } from "../../../../graph-node/index.ts";
import { commitStep, needsWriting } from "./commit.ts";
import { journalPool, journalReader, withConnection } from "./connections.ts";
import type { Journal } from "./entry.ts";
import { hasReorged } from "./reorg.ts";
import { retireOldEntries } from "./retention.ts";
import { planStep, type Step } from "./step.ts";

/** graph-node sends no notification, so the head is polled: often only while someone listens. */
const pollMs = { listening: 15, idle: 1000 };
const retireEveryMs = 60_000;

const glance = `select to_jsonb(journal) as journal, (select min(id) from feed.kyc_inbox) is not null as news
  from feed.journal`;

type Outcome = Step | { lacks: "an index" } | null;

/** Keeps the journal up with the index, and wakes this gateway's readers. Every gateway runs one. */
export class Follower {
  readonly #services: Services;
  readonly #waiting = new Map<() => void, (journal: Journal) => boolean>();
  #latest: Journal | undefined;
  #listeners = 0;
  #nap = new AbortController();
  #stopped = false;
  #running: Promise<void> | undefined;
  #stepping: Promise<Outcome> | undefined;
  /** A restored database may hold the journal of another chain, with no other sign of it. */
  #checked = false;
  #plannedAt = 0;
  #retiredAt = Date.now();

  constructor(services: Services) {
    this.#services = services;
  }

  /** The journal's version, as last seen. */
  get version(): number {
    return this.#latest?.version ?? -1;
  }

  start(): void {
    this.#running = this.#run();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#nap.abort();
    await this.#running;
    await this.#stepping?.catch(() => {});
    await journalPool(this.#services).end();
  }

  /** Polls fast until the returned function is called. */
  listen(): () => void {
    if (this.#listeners++ === 0) this.#nap.abort();
    return () => {
      this.#listeners -= 1;
    };
  }

  /** Resolves once the journal is known to pass a test, after an outage, or when the signal aborts. */
  until(test: (journal: Journal) => boolean, signal: AbortSignal): Promise<void> {
    if (signal.aborted || (this.#latest && test(this.#latest))) return Promise.resolve();
    return new Promise((resolve) => {
      const finish = (): void => {
        this.#waiting.delete(finish);
        signal.removeEventListener("abort", finish);
        resolve();
      };
      this.#waiting.set(finish, test);
      signal.addEventListener("abort", finish);
    });
  }

  /** Writes the next step towards a snapshot. Null if another writer came first. */
  async advance(view: View): Promise<Step | null> {
    const step = await planStep(view, !this.#checked);
    const journal = needsWriting(step) ? await commitStep(this.#services, step) : step.from;
    if (!journal) return null;
    this.#checked = true;
    this.#publish(journal);
    return step;
  }

  /**
   * Brings the journal to the indexed head. Null while there is no index that has caught up with its chain.
   *
   * @param withKyc also wait for every KYC change so far, of which an import can leave a great many
   */
  async catchUp(withKyc = false): Promise<Journal | null> {
    while (!this.#stopped) {
      const step = await this.#sharedStep();
      if (step?.lacks === "an index") break;
      if (step && (step.lacks === null || (step.lacks === "KYC changes" && !withKyc))) return step.to;
    }
    return null;
  }

  #sharedStep(): Promise<Outcome> {
    this.#stepping ??= withView<Outcome>(journalReader(this.#services), async (view) =>
      view.snapshot.head ? this.advance(view) : { lacks: "an index" },
    ).finally(() => {
      this.#stepping = undefined;
    });
    return this.#stepping;
  }

  #publish(journal: Journal): void {
    if (this.#latest && journal.version <= this.#latest.version) return;
    this.#latest = journal;
    for (const [finish, test] of this.#waiting) if (test(journal)) finish();
  }

  async #poll(): Promise<void> {
    const [head, { rows }] = await withConnection(this.#services, (client) =>
      Promise.all([
        readHead(client, this.#services.settings.subgraph),
        runPrepared<{ journal: Journal; news: boolean }>(client, glance, []),
      ]),
    );
    const [{ journal, news }] = rows as [(typeof rows)[number]];
    this.#publish(journal);
    if (!head) return;
    const behind =
      journal.source !== null && (news || head.hash !== journal.hash || hasReorged(journal, head));
    // Each new second may expire an offer.
    const second = Math.floor(Date.now() / 1000);
    if (behind || second !== this.#plannedAt) {
      this.#plannedAt = second;
      await this.catchUp(true);
    }
  }

  async #run(): Promise<void> {
    const { log } = this.#services;
    let failing = false;
    let retiring: Promise<void> | undefined;
    while (!this.#stopped) {
      this.#nap = new AbortController();
      try {
        await this.#poll();
        if (failing) {
          log.info("The feeds' journal is moving again");
          for (const finish of this.#waiting.keys()) finish();
        }
        failing = false;
      } catch (error) {
        if (!failing) log.warn({ error }, "The feeds' journal cannot follow the index");
        failing = true;
        // The database may come back with an earlier version, which its readers have to find out.
        this.#latest = undefined;
      }
      if (!failing && Date.now() - this.#retiredAt > retireEveryMs) {
        this.#retiredAt = Date.now();
        retiring = retireOldEntries(this.#services).catch((error: unknown) =>
          log.warn({ error }, "Old feed entries could not be removed"),
        );
      }
      const delay = this.#listeners > 0 && !failing ? pollMs.listening : pollMs.idle;
      await sleep(delay, undefined, { signal: this.#nap.signal }).catch(() => {});
    }
    await retiring;
  }
}

export const followerOf = perGateway((services) => new Follower(services));
