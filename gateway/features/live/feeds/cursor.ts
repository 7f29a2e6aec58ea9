// The journal numbers every organization's KYC changes along with the chain's events. A client that could read
// or compare positions would learn when those changes happen, so it is given none.
import { sql } from "kysely";
import { Keyring } from "../../../core/encryption/index.ts";
import { CodedError } from "../../../core/errors.ts";
import type { Services } from "../../../core/services.ts";
import { indexReplaced } from "./journal/read.ts";
import { formatPosition, type JournalPosition, parsePosition } from "./journal-position.ts";

const keyId = "feed";
/** The longest position. All are padded to it, so that a cursor's length says nothing. */
const positionLength = 50;
const cursorPattern = /^[\w-]{104}$/;

export class Cursors {
  readonly #keyring: Keyring;

  /** @param secret 32 bytes in base64 */
  constructor(secret: string) {
    this.#keyring = new Keyring(`${keyId}:${secret}`);
  }

  /** Different each time, also for one position. */
  seal(position: JournalPosition): string {
    const sealed = this.#keyring.seal(formatPosition(position).padEnd(positionLength), "cursor");
    return Buffer.from(sealed.slice(keyId.length + 1), "base64").toString("base64url");
  }

  open(cursor: string): JournalPosition {
    if (!cursorPattern.test(cursor))
      throw new CodedError(
        "INVALID_CURSOR",
        "`after` is not the cursor of a feed's event, or a `feedCursor`.",
      );
    try {
      return parsePosition(this.#keyring.open(`${keyId}:${cursor}`, "cursor").trimEnd());
    } catch {
      // A database that was rebuilt or restored has a new secret, and a new journal with it.
      throw indexReplaced();
    }
  }

  /** Names an entry, the same way each time, without telling how far it is from another. */
  eventId(epoch: string, seq: number): string {
    return this.#keyring.digest(`event ${epoch} ${seq}`).toString("base64url", 0, 18);
  }
}

const loaded = new WeakMap<Services, Cursors>();

/** The secret is the database's, so every gateway has the same one, whatever its encryption keys. */
export async function loadCursors(services: Services): Promise<void> {
  const { rows } = await sql<{ secret: string }>`select secret from feed.cursor_secret`.execute(services.db);
  if (!rows[0]) throw new Error("The table feed.cursor_secret has lost its row");
  loaded.set(services, new Cursors(rows[0].secret));
}

export function cursorsOf(services: Services): Cursors {
  const cursors = loaded.get(services);
  if (!cursors) throw new Error("The feeds have not started");
  return cursors;
}
