import type { Personal } from "../sealing.ts";
import { fold } from "./fold.ts";

/**
 * A folded text, with 120 bits in which each run of three characters sets one. A text that lacks one of a search's
 * bits cannot contain it, which rules out most texts without reading them. V8 keeps 30 bits inside the object.
 */
interface Signed {
  text: string;
  bits0: number;
  bits1: number;
  bits2: number;
  bits3: number;
}

export interface NameEntry extends Signed {
  id: string;
}

function sign(id: string, text: string): NameEntry {
  const words: [number, number, number, number] = [0, 0, 0, 0];
  for (let at = 2; at < text.length; at++) {
    const run = (text.charCodeAt(at - 2) << 16) ^ (text.charCodeAt(at - 1) << 8) ^ text.charCodeAt(at);
    const bit = (Math.imul(run, 0x9e3779b1) >>> 12) % 120;
    words[(bit & 3) as 0 | 1 | 2 | 3] |= 1 << (bit >> 2);
  }
  return { id, text, bits0: words[0], bits1: words[1], bits2: words[2], bits3: words[3] };
}

/** No search holds a line break, so none matches across the name and the email. */
export function nameEntry(id: string, { name, email }: Personal): NameEntry {
  return sign(id, [fold(name ?? ""), fold(email ?? "")].join("\n"));
}

/** A stretch of the investors, in the order of their ids. */
export interface Stretch {
  descending: boolean;
  /** It begins past this id. */
  from: string | undefined;
  limit: number;
}

const everyone: Stretch = { descending: false, from: undefined, limit: Number.POSITIVE_INFINITY };

/** Names and emails to search. It never changes, so a request can keep the one that fits its snapshot. */
export class NameIndex {
  readonly #entries: NameEntry[];

  /** Takes the array over. */
  constructor(entries: NameEntry[]) {
    // The ids are in lower case, so this is PostgreSQL's order too.
    this.#entries = entries.sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  get size(): number {
    return this.#entries.length;
  }

  /** Without the investors that have changed, and with the entries that they have now. */
  patched(changed: readonly string[], entries: NameEntry[]): NameIndex {
    const stale = new Set(changed);
    return new NameIndex(this.#entries.filter(({ id }) => !stale.has(id)).concat(entries));
  }

  /** The ids of those whose name or email contains a text. */
  find(search: string, { descending, from, limit } = everyone): string[] {
    const { text, bits0, bits1, bits2, bits3 } = sign("", fold(search));
    const entries = this.#entries;
    const found: string[] = [];
    let at = descending
      ? this.#countWhile((id) => from === undefined || id < from) - 1
      : this.#countWhile((id) => from !== undefined && id <= from);
    for (; at >= 0 && at < entries.length && found.length < limit; at += descending ? -1 : 1) {
      const entry = entries[at] as NameEntry;
      const lacking =
        (bits0 & ~entry.bits0) | (bits1 & ~entry.bits1) | (bits2 & ~entry.bits2) | (bits3 & ~entry.bits3);
      if (lacking === 0 && entry.text.includes(text)) found.push(entry.id);
    }
    return found;
  }

  #countWhile(holds: (id: string) => boolean): number {
    let [low, high] = [0, this.#entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (holds((this.#entries[middle] as NameEntry).id)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
