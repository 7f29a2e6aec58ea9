import type { Cache } from "../cache/cache.ts";
import { isWellNumbered } from "../chain/log-index.ts";
import type { Receipts } from "../chain/receipts.ts";
import type { Pool } from "../providers/pool.ts";
import type { Urgency } from "../providers/provider.ts";
import type { Log } from "../rpc.ts";

const sampledBlocks = 3;

const identity = ({ transactionHash, logIndex, topics, data }: Log): string =>
  `${transactionHash} ${Number(logIndex)} ${topics} ${data}`;

/**
 * Decides which blocks' logIndex cannot be trusted. A clash can be with a log that is asked for only later, when it is
 * too late. So new providers' first blocks are compared with their receipts, and once caught they stay distrusted.
 */
export class Numbering {
  readonly #cache: Cache;
  readonly #receipts: Receipts;
  readonly #providers: string;
  /** By block hash. */
  readonly #samples = new Map<string, Promise<void>>();
  #isSampled: boolean;
  #isDistrusted: boolean;

  constructor(pool: Pool, cache: Cache, receipts: Receipts) {
    this.#cache = cache;
    this.#receipts = receipts;
    this.#providers = pool.all.map(({ id }) => id).join();
    this.#isSampled = cache.read<string>("sampled") === this.#providers;
    this.#isDistrusted = cache.read<boolean>("misnumbered") ?? false;
    receipts.onMisnumbered = () => this.#distrust();
  }

  /** `logs` are all that are known of one block, in order: two filters can each get one of two logs with one index. */
  async isSuspect(logs: Log[], urgency: Urgency): Promise<boolean> {
    const hash = logs[0]?.blockHash;
    if (hash && !this.#isSampled && this.#samples.size < sampledBlocks && !this.#samples.has(hash)) {
      this.#samples.set(hash, this.#compare(logs, this.#receipts.logsOf(hash, urgency)));
    }
    if (!this.#isSampled) await Promise.all(this.#samples.values());
    if (!this.#isSampled && this.#samples.size === sampledBlocks) {
      await Promise.all(this.#samples.values());
      this.#isSampled = true;
      await this.#cache.write("sampled", this.#providers);
    }
    return this.#isDistrusted || !isWellNumbered(logs);
  }

  async #compare(logs: Log[], fromReceipts: Promise<Log[]>): Promise<void> {
    // A provider may have old logs and not their receipts.
    const identities = new Set((await fromReceipts.catch(() => logs)).map(identity));
    if (!logs.every((log) => identities.has(identity(log)))) await this.#distrust();
  }

  async #distrust(): Promise<void> {
    if (this.#isDistrusted) return;
    this.#isDistrusted = true;
    await this.#cache.write("misnumbered", true);
  }
}
