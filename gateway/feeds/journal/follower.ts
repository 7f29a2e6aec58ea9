import { setTimeout as sleep } from "node:timers/promises";
import { readHead, type View, withView } from "../../chain/index.ts";
import { runPrepared } from "../../database/index.ts";
import { perGateway, type Services } from "../../services.ts";
import { commitStep, needsWriting } from "./commit.ts";
import { journalPool, journalReader, withConnection } from "./connections.ts";
import type { Journal } from "./entry.ts";
import { hasReorged } from "./reorg.ts";
import { retireOldEntries } from "./retention.ts";
import { planStep, type Step } from "./step.ts";

/** graph-node sends no notification, so the head is polled: often only while someone listens. */
const pollMs = { listening: 15, idle: 1000 };
const retireEveryMs = 60_000;

const glance = `select to_jsonb(journal) as journal, exists (select from feed.kyc_inbox) as news from feed.journal`;

/** Keeps the journal up with the index, and wakes this gateway's readers. Every gateway runs one. */
export class Follower {
  readonly #services: Services;
  readonly #waiting = new Set<(journal: Journal) => void>();
  #latest: Journal | undefined;
  #listeners = 0;
  #nap = new AbortController();
  #stopped = false;
  #running: Promise<void> | undefined;
  #catchingUp: Promise<Journal | null> | undefined;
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
    await this.#catchingUp?.catch(() => {});
    await journalPool(this.#services).end();
  }

  /** Polls fast until the returned function is called. */
  listen(): () => void {
    if (this.#listeners++ === 0) this.#nap.abort();
    return () => {
      this.#listeners -= 1;
    };
  }

  /** Resolves once the journal is known to pass a test, or the signal aborts. */
  until(test: (journal: Journal) => boolean, signal: AbortSignal): Promise<void> {
    if (signal.aborted || (this.#latest && test(this.#latest))) return Promise.resolve();
    return new Promise((resolve) => {
      const finish = (): void => {
        this.#waiting.delete(check);
        signal.removeEventListener("abort", finish);
        resolve();
      };
      const check = (journal: Journal): void => void (test(journal) && finish());
      this.#waiting.add(check);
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

  /** Brings the journal to the indexed head. Null while there is no index that has caught up with its chain. */
  catchUp(): Promise<Journal | null> {
    this.#catchingUp ??= this.#advanceFully().finally(() => {
      this.#catchingUp = undefined;
    });
    return this.#catchingUp;
  }

  async #advanceFully(): Promise<Journal | null> {
    while (!this.#stopped) {
      const step = await withView(journalReader(this.#services), async (view) =>
        view.snapshot.head ? this.advance(view) : ({ lacks: "an index" } as const),
      );
      if (step?.lacks === "an index") break;
      if (step?.lacks === null) return step.to;
    }
    return null;
  }

  #publish(journal: Journal): void {
    if (this.#latest && journal.version <= this.#latest.version) return;
    this.#latest = journal;
    for (const check of this.#waiting) check(journal);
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
      await this.catchUp();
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
        if (failing) log.info("The feeds' journal is moving again");
        failing = false;
      } catch (error) {
        if (!failing) log.warn({ error }, "The feeds' journal cannot follow the index");
        failing = true;
        // A standby that takes over may have an earlier version.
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
