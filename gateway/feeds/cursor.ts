import { CodedError } from "../errors.ts";
import type { Journal } from "./journal/entry.ts";

/** What a reader of the journal has received. */
export interface Position {
  epoch: string;
  /** It has passed every entry up to this one. */
  seq: number;
  /** How many confirmations it waits for. */
  confirmations: number;
  /** It has every entry up to this one, confirmed or not, and so is owed their retractions. */
  floor: number;
}

export const maxConfirmations = 10_000;

export function endOf({ epoch, seq }: Journal): Position {
  return { epoch, seq, confirmations: 0, floor: 0 };
}

export function encodeCursor({ epoch, seq, confirmations, floor }: Position): string {
  return Buffer.from(`${epoch}.${seq}.${confirmations}.${floor}`).toString("base64url");
}

export function decodeCursor(cursor: string): Position {
  const text = cursor.length <= 100 ? Buffer.from(cursor, "base64url").toString() : "";
  const [, epoch, seq, confirmations, floor] =
    /^([\w-]{12})\.(\d{1,15})\.(\d{1,5})\.(\d{1,15})$/.exec(text) ?? [];
  if (!epoch)
    throw new CodedError("INVALID_CURSOR", "`after` is not the cursor of a feed's event, or a `feedCursor`.");
  return { epoch, seq: Number(seq), confirmations: Number(confirmations), floor: Number(floor) };
}

/** A reader can begin to wait for confirmations. It cannot stop, because it has skipped what was dropped early. */
export function withConfirmations(position: Position, confirmations: number): Position {
  if (position.confirmations === confirmations) return position;
  if (position.confirmations === 0) return { ...position, confirmations, floor: position.seq };
  const message = `\`after\` comes from a feed with \`confirmations: ${position.confirmations}\`. Resume with the same number, or query again.`;
  throw new CodedError("INVALID_CURSOR", message);
}
