import { Counter, collectDefaultMetrics, Gauge, Registry } from "prom-client";
import type { Cache } from "../cache/cache.ts";
import { holdupCodes } from "../holdups.ts";
import type { Provider } from "../providers/provider.ts";
import type { Chain } from "./methods.ts";

/** Providers are labelled by their place in the list, from 1, since a URL holds a key. */
export function createMetrics(
  { pool, readAhead }: Chain,
  cache: Cache,
  served: Map<string, number>,
): Registry {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });

  function byProvider(name: string, help: string, read: (provider: Provider) => number): void {
    new Gauge({
      name: `cadastre_relay_provider_${name}`,
      help,
      labelNames: ["provider"],
      registers,
      collect() {
        for (const [index, provider] of pool.all.entries()) this.set({ provider: index + 1 }, read(provider));
      },
    });
  }
  byProvider("up", "Whether the provider answers, and serves the right chain", (provider) =>
    Number(provider.failures < 3 && pool.admitted.includes(provider)),
  );
  byProvider("head_block", "The latest block that the provider reported", ({ head }) => head);
  byProvider("log_blocks", "Blocks in one log query", ({ logBlocks }) => logBlocks["addressed logs"].size);
  byProvider(
    "rate_limit",
    "Requests a second that the provider is known to take",
    ({ throttle }) => throttle.limit,
  );

  new Counter({
    name: "cadastre_relay_provider_requests_total",
    help: "Requests sent to the provider",
    labelNames: ["provider", "method", "outcome"],
    registers,
    collect() {
      this.reset();
      for (const [index, { requests }] of pool.all.entries()) {
        for (const [key, count] of requests) {
          const [method, outcome] = key.split(" ");
          this.inc({ provider: index + 1, method, outcome }, count);
        }
      }
    },
  });
  new Counter({
    name: "cadastre_relay_answers_total",
    help: "Results that the relay gave",
    labelNames: ["method"],
    registers,
    collect() {
      this.reset();
      for (const [method, count] of served) this.inc({ method }, count);
    },
  });
  new Counter({
    name: "cadastre_relay_foreseen_calls_total",
    help: "Contract calls that were made ahead, and those of them that graph-node used",
    labelNames: ["outcome"],
    registers,
    collect() {
      this.reset();
      for (const [outcome, count] of Object.entries(readAhead.counts)) this.inc({ outcome }, count);
    },
  });
  new Gauge({
    name: "cadastre_relay_holdup",
    help: "1 while this is slowing or stopping the sync",
    labelNames: ["code"],
    registers,
    collect() {
      const holding = pool.holdups.list().map(({ code }) => code);
      for (const code of holdupCodes) this.set({ code }, Number(holding.includes(code)));
    },
  });
  new Gauge({
    name: "cadastre_relay_cache_bytes",
    help: "The size of the cache on disk, estimated",
    registers,
    collect() {
      this.set(cache.bytes);
    },
  });
  return registry;
}
