import type { VerificationRow } from "./rows.ts";

type Result = Pick<VerificationRow, "block" | "status" | "historical" | "interrupted" | "checked_at">;

const differs = (result: Result): boolean => result.status === "DIFFERS";

function saysLess(found: Result, stored: Result[]): boolean {
  if (stored.some(({ block, checked_at }) => block === found.block && checked_at > found.checked_at))
    return true;
  if (found.status !== "UNCHECKED" && !found.interrupted) return false;
  // A check that could not finish clears no difference, and a failure to read the past says nothing at all.
  if (stored.findLast(({ block }) => block <= found.block)?.status === "DIFFERS") return true;
  return !differs(found) && (found.historical || stored.some(({ block }) => block > found.block));
}

/**
 * The stored results that a new one makes needless, or null if it is not worth storing. The results on either side
 * of a difference stay, so that the blocks between them are still known to be in doubt after the index has recovered.
 *
 * @param stored one token's, by block
 */
export function replaced<Stored extends Result>(found: Result, stored: Stored[]): Stored[] | null {
  if (saysLess(found, stored)) return null;
  // A failed check of a later block may have been stored while this one was under way.
  const outranks = differs(found) && !found.historical;
  const after = stored.filter(
    ({ block, status }) => block > found.block && !(outranks && status === "UNCHECKED"),
  );
  const kept = [...stored.filter(({ block }) => block < found.block), found, ...after].filter(
    (result, place, all) => {
      const [previous, next] = [all[place - 1] ?? result, all[place + 1]];
      return (
        result.historical || !next || [previous, next].some((other) => differs(other) !== differs(result))
      );
    },
  );
  return stored.filter((result) => !kept.includes(result));
}
