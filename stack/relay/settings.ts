import { CommandError } from "../errors.ts";

export interface RelaySettings {
  host: string;
  port: number;
  cacheDir: string;
  cacheBytes: number;
  reorgDepth: number;
}

/** Each with its default and what it is for. */
export const relayVariables = {
  CADASTRE_RELAY_HOST: ["127.0.0.1", "the address to listen on"],
  CADASTRE_RELAY_PORT: ["8546", "the port"],
  CADASTRE_RELAY_CACHE_DIR: [".cadastre/relay", "the cache's folder"],
  CADASTRE_RELAY_CACHE_MB: ["4096", "the most that the cache holds"],
  CADASTRE_REORG_DEPTH: ["256", "the deepest reorg to be ready for, in blocks"],
} as const;

export function readRelaySettings(env: Record<string, string | undefined>): RelaySettings {
  type Name = keyof typeof relayVariables;
  const text = (name: Name): string => env[name]?.trim() || relayVariables[name][0];
  function whole(name: Name, min: number, max: number): number {
    const value = /^\d+$/.test(text(name)) ? Number(text(name)) : Number.NaN;
    if (value >= min && value <= max) return value;
    throw new CommandError("usage", `${name}: must be a whole number from ${min} to ${max}`);
  }
  return {
    host: text("CADASTRE_RELAY_HOST"),
    port: whole("CADASTRE_RELAY_PORT", 0, 65_535),
    cacheDir: text("CADASTRE_RELAY_CACHE_DIR"),
    cacheBytes: whole("CADASTRE_RELAY_CACHE_MB", 256, 10_000_000) * 2 ** 20,
    reorgDepth: whole("CADASTRE_REORG_DEPTH", 10, 10_000),
  };
}
