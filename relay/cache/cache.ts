import { rm } from "node:fs/promises";
import { join } from "node:path";
import { ClassicLevel } from "classic-level";
import { type Database, Section } from "./section.ts";

/** A change of the layout gets a new folder. Nothing in the old one is needed. */
const folder = "leveldb-1";

/** Sorts as the numbers do. */
export const keyOf = (block: number): string => block.toString(16).padStart(12, "0");

export class CacheInUse extends Error {}

async function openDatabase(path: string): Promise<Database> {
  const open = async (): Promise<Database> => {
    // LevelDB maps its open files into memory.
    const db: Database = new ClassicLevel(path, { maxOpenFiles: 64, maxFileSize: 2 ** 20 });
    await db.open();
    return db;
  };
  return open().catch(async (error: Error) => {
    const { code } = (error.cause ?? {}) as { code?: string };
    if (code === "LEVEL_LOCKED") throw new CacheInUse(`Another relay is using the cache in ${path}.`);
    if (code !== "LEVEL_CORRUPTION") throw error.cause ?? error;
    await rm(path, { recursive: true });
    return open();
  });
}

/**
 * What the relay keeps on disk. A full section of old blocks or calls takes no more, rather than dropping its
 * oldest: a second sync reads in the same order, and would find each entry dropped just before it is needed.
 */
export class Cache {
  /** By block number. */
  readonly logs: Section;
  /** The hashes of settled blocks, by number. */
  readonly hashes: Section;
  /** Settled blocks and their receipts, by hash. */
  readonly blocks: Section;
  /** By block hash. */
  readonly calls: Section;
  readonly #db: Database;
  readonly #notes: Section;
  /** Unsettled blocks and their receipts. When the first is full the second is emptied, and they change places. */
  #recent: [Section, Section];
  #rotation: Promise<void> | undefined;

  private constructor(db: Database, maxBytes: number) {
    const section = (name: string, share: number): Section => new Section(db, name, maxBytes * share);
    this.#db = db;
    this.logs = section("logs", 0.2);
    this.hashes = section("hashes", 0.01);
    this.blocks = section("blocks", 0.45);
    this.calls = section("calls", 0.05);
    this.#notes = section("notes", 0.01);
    this.#recent = [section("recent-a", 0.12), section("recent-b", 0.12)];
  }

  static async open(dir: string, maxBytes: number): Promise<Cache> {
    const cache = new Cache(await openDatabase(join(dir, folder)), maxBytes);
    await Promise.all(cache.#sections.map((section) => section.measure()));
    if (cache.read<boolean>("rotated")) cache.#recent.reverse();
    return cache;
  }

  get bytes(): number {
    return this.#sections.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  get #sections(): Section[] {
    return [this.logs, this.hashes, this.blocks, this.calls, this.#notes, ...this.#recent];
  }

  /** A block, or its receipts, whether settled or recent. */
  block(key: string): string | undefined {
    return this.blocks.get(key) ?? this.#recent[0].get(key) ?? this.#recent[1].get(key);
  }

  async keepBlock(key: string, value: string, isSettled: boolean): Promise<void> {
    if (isSettled) return this.blocks.offer(key, value);
    if (this.#recent[0].isFull) {
      this.#rotation ??= this.#rotate().finally(() => {
        this.#rotation = undefined;
      });
      await this.#rotation.catch(() => {});
    }
    await this.#recent[0].offer(key, value);
  }

  read<T>(name: string): T | undefined {
    const text = this.#notes.get(name);
    return text === undefined ? undefined : (JSON.parse(text) as T);
  }

  write(name: string, value: unknown): Promise<void> {
    return this.#notes.put([[name, JSON.stringify(value)]]);
  }

  close(): Promise<void> {
    return this.#db.close();
  }

  async #rotate(): Promise<void> {
    await this.#recent[1].clear();
    this.#recent.reverse();
    await this.write("rotated", !this.read<boolean>("rotated"));
  }
}
