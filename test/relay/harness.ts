import { type RelayOptions, serveRelay } from "../../relay/index.ts";
import { httpUpstream, type ProviderOptions, startProvider } from "../provider/index.ts";
import { hex } from "../provider/rpc.ts";
import { scratchDir } from "../support/shared.ts";
import type { MadeUpChain } from "./made-up-chain.ts";

/** Starts providers and relays in this process. `stop` ends them, and throws if a relay met a fault of its own. */
export function relayHarness() {
  const stops: (() => Promise<void>)[] = [];
  const errors: unknown[] = [];
  return {
    async provider(chain: MadeUpChain, options: Omit<ProviderOptions, "upstream"> = {}) {
      const provider = await startProvider({ upstream: chain.upstream, ...options });
      stops.push(provider.stop);
      return provider;
    },
    async relay(urls: string[], options: Partial<RelayOptions> = {}) {
      const settings = {
        cacheDir: scratchDir(),
        cacheBytes: 2 ** 28,
        reorgDepth: 256,
        host: "127.0.0.1",
        port: 0,
        ...options,
      };
      const relay = await serveRelay({ ...settings, urls, onError: (error) => errors.push(error) });
      let closed: Promise<void> | undefined;
      const close = () => (closed ??= relay.close());
      stops.push(close);
      const ask = httpUpstream(relay.url);
      return {
        ...relay,
        close,
        ask,
        cacheDir: settings.cacheDir,
        holdups: () => relay.status().holdups.map(({ code }) => code),
        logs: (filter, from: number, to: number) =>
          ask("eth_getLogs", [{ ...filter, fromBlock: hex(from), toBlock: hex(to) }]),
      };
    },
    async stop() {
      for (const stop of stops.splice(0).reverse()) await stop();
      if (errors.length > 0) throw errors.splice(0)[0];
    },
  };
}
