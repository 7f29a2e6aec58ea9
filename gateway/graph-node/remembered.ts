import { LRUCache } from "lru-cache";
import { requireRole } from "../auth/index.ts";
import { perGateway } from "../core/services.ts";
import type { Seen, View } from "./view.ts";

type LookUp<Row> = (view: View, key: string) => Promise<Seen<Row> | null>;

/** A contract chooses the length of its own texts. */
const maxCharacters = 1_000_000;

/**
 * Saves a look-up its round trip while the head stands still. A block's hash fixes a deployment's rows, so only for
 * rows of the index that are the same for every caller and at any time of day.
 */
export function rememberedAtHead<Row extends object>(lookUp: LookUp<Row>): LookUp<Row> {
  const rowsOf = perGateway(
    () =>
      new LRUCache<string, object>({
        maxSize: maxCharacters,
        sizeCalculation: (row) => JSON.stringify(row).length,
      }),
  );

  async function atHead(view: View, key: string): Promise<Seen<Row> | null> {
    const place = `${view.head.deployment.schema}/${view.head.hash}/${key}`;
    const rows = rowsOf(view.services);
    const known = rows.get(place);
    if (known) {
      requireRole(view.caller, "CHAIN_READ");
      return { ...(known as Row), view };
    }
    const row = await lookUp(view, key);
    if (row) rows.set(place, { ...row, view: undefined });
    return row;
  }

  return (view, key) => {
    if (view.moment.block !== null) return lookUp(view, key);
    // Once for each view, however many of its rows refer to this one.
    const asked = view.memo(atHead, () => new Map<string, Promise<Seen<Row> | null>>());
    const row = asked.get(key) ?? atHead(view, key);
    asked.set(key, row);
    return row;
  };
}
