import { CodedError } from "../../../core/errors.ts";
import type { Journal } from "./journal/entry.ts";

/** What a reader of the journal has received. */
export interface JournalPosition {
  epoch: string;
  /** It has passed every entry up to this one. */
  seq: number;
  /** How many confirmations it waits for. */
  confirmations: number;
  /** It has every entry up to this one, confirmed or not, and so is owed their retractions. */
  floor: number;
}

export const maxConfirmations = 10_000;

export function endOf({ epoch, seq }: Journal): JournalPosition {
  return { epoch, seq, confirmations: 0, floor: 0 };
}

/** For storage, where equal positions must be equal text. A client gets a cursor, never this. */
export function formatPosition({ epoch, seq, confirmations, floor }: JournalPosition): string {
  return `${epoch}.${seq}.${confirmations}.${floor}`;
}

export function parsePosition(text: string): JournalPosition {
  const [, epoch, seq, confirmations, floor] = /^([\w-]{12})\.(\d+)\.(\d+)\.(\d+)$/.exec(text) ?? [];
  if (!epoch) throw new Error("A stored position in the journal is malformed");
  return { epoch, seq: Number(seq), confirmations: Number(confirmations), floor: Number(floor) };
}

/** A reader can begin to wait for confirmations. It cannot stop, because it has skipped what was dropped early. */
export function withConfirmations(position: JournalPosition, confirmations: number): JournalPosition {
  if (position.confirmations === confirmations) return position;
  if (position.confirmations === 0) return { ...position, confirmations, floor: position.seq };
  const message = `\`after\` comes from a feed with \`confirmations: ${position.confirmations}\`. Resume with the same number, or query again.`;
  throw new CodedError("INVALID_CURSOR", message);
}
