import { useAPQ } from "@graphql-yoga/plugin-apq";
import type { Plugin } from "graphql-yoga";
import { LRUCache } from "lru-cache";
import { limits, rightsOf } from "../api/graphql/index.ts";
import type { Exchange } from "../api/route.ts";
import type { Caller } from "../auth/index.ts";
import { isObject } from "../core/json.ts";

type ServerPlugin = Plugin<object, { exchange: Exchange }>;

export const persistedLimits = { documents: 5000, characters: 8_000_000 };

/**
 * Automatic persisted queries. A document can hold a name, so callers share one only if they have the same rights:
 * otherwise a guessed hash would tell what another organization has asked.
 */
export class PersistedQueries {
  readonly #texts = new LRUCache<string, string>({
    max: persistedLimits.documents,
    maxSize: persistedLimits.characters,
    maxEntrySize: limits.documentCharacters,
    sizeCalculation: (text) => Math.max(text.length, 1),
  });

  /** The document that a request's `persistedQuery` extension names, if it is known. */
  textOf(caller: Caller, extension: unknown): string | undefined {
    if (!isObject(extension) || extension.version !== 1 || typeof extension.sha256Hash !== "string")
      return undefined;
    return this.#texts.get(`${rightsOf(caller)}/${extension.sha256Hash}`);
  }

  /** Yoga's plugin does not tell its store who is asking, so each request gets one of its own. */
  readonly plugin: ServerPlugin = {
    onParams: (event) => {
      const { query, extensions } = event.params;
      if (extensions?.persistedQuery == null || (query != null && typeof query !== "string")) return;
      const { caller } = event.context.exchange;
      const store = {
        get: () => this.textOf(caller, extensions.persistedQuery),
        set: (hash: string, text: string) => this.#texts.set(`${rightsOf(caller)}/${hash}`, text),
      };
      // A miss is a step of the protocol and no failure, and proxies and clients treat a 404 as one.
      const responseConfig = { forceStatusCodeOk: query == null };
      return (useAPQ({ store, responseConfig }) as ServerPlugin).onParams?.(event);
    },
  };
}
