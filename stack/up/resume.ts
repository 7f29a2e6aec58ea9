import { CommandError } from "../errors.ts";
import type { Reporter } from "../reporter.ts";
import { waitFor } from "../wait.ts";
import type { StoredIndex } from "./index-database.ts";
import { type Evidence, judgeIndex } from "./stale-index.ts";

/** A live chain outgrows a dropped branch within a block or two. */
const doubtPatienceMs = 15_000;
const remedy =
  "If the chain was reset or replaced, start again with --reindex. KYC records and keys are kept.";

/** Resolves to why the index has to be rebuilt, or to null if it goes on. On a doubt it waits, or throws. */
export async function reasonToRebuild(
  index: StoredIndex,
  evidence: Evidence,
  reporter: Reporter,
  signal: AbortSignal,
): Promise<string | null> {
  const doubtUntil = Date.now() + doubtPatienceMs;
  let hasWarned = false;
  async function decide(): Promise<{ reason: string | null } | false> {
    const verdict = await judgeIndex(index, evidence);
    if (verdict.kind === "continues") return { reason: null };
    if (verdict.kind === "other-chain") return verdict;
    if (verdict.kind === "doubt") {
      if (verdict.mayPass && Date.now() < doubtUntil) return false;
      throw new CommandError(
        "usage",
        `The index cannot be continued: ${verdict.reason}. It is left as it is. Check the RPC. ${remedy}`,
      );
    }
    if (!hasWarned) {
      reporter.warn(
        `The RPC is behind the index: it is at block ${verdict.head}, and the index at ${index.head?.number}. Waiting for it to catch up. ${remedy}`,
      );
    }
    hasWarned = true;
    return verdict.isSameChain && { reason: null };
  }
  const options = { signal, timeoutMs: Number.POSITIVE_INFINITY, intervalMs: 1000 };
  return (await waitFor("the RPC", decide, options)).reason;
}
