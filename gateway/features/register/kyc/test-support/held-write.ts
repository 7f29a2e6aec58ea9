import { type TestGateway, waitFor } from "../../../../../test/support/index.ts";
import type { Reader } from "../../../../auth/index.ts";

/** Holds a write, once it has stored its rows and audited them, for as long as `meanwhile` runs. */
export async function during<T>(
  elsewhere: TestGateway,
  org: { operator: Reader },
  write: (writer: Reader) => Promise<unknown>,
  meanwhile: () => Promise<T>,
): Promise<T> {
  const audits = new Set();
  let resume: (() => void) | undefined;
  const db = elsewhere.services.db.withPlugin({
    transformQuery({ node, queryId }) {
      if (JSON.stringify(node).includes("audit_entry")) audits.add(queryId);
      return node;
    },
    async transformResult({ result, queryId }) {
      if (audits.has(queryId) && !resume) {
        await new Promise<void>((resolve) => {
          resume = resolve;
        });
      }
      return result;
    },
  });
  const writing = write({ ...org.operator, services: { ...elsewhere.services, db } });
  await Promise.race([writing, waitFor("the write to begin", () => resume)]);
  try {
    return await meanwhile();
  } finally {
    resume?.();
    await writing;
  }
}
