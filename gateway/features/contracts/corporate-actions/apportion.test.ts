import fc from "fast-check";
import { sql } from "kysely";
import { maxUint256, numberToHex } from "viem";
import { expect, it, onTestFinished } from "vitest";
import { freshDatabase } from "../../../../test/support/index.ts";
import { bytesArray, createDatabase, createPool } from "../../../core/database/index.ts";
import { apportion } from "./apportion.ts";

const upTo = (min: bigint) => fc.oneof(fc.bigInt(min, 12n), fc.bigInt(min, maxUint256));

it("gives parts that sum exactly, each within one unit of its true share and never less for a larger balance", async () => {
  const pool = createPool(await freshDatabase());
  onTestFinished(() => pool.end());
  const db = createDatabase(pool);

  const property = fc.asyncProperty(
    upTo(0n),
    fc.array(upTo(1n), { minLength: 1, maxLength: 20 }),
    async (amount, balances) => {
      const accounts = balances.map((_, place) => numberToHex(place, { size: 20 }));
      const table = sql`(select * from unnest(${bytesArray(accounts)}, ${balances.map(String)}::numeric[]) as t(account, balance))`;
      const { rows } = await sql<{ balance: string; amount: string }>`
      select * from ${apportion(sql`${String(amount)}::numeric`, table)} as parts order by balance, account desc`.execute(
        db,
      );

      const sum = (values: bigint[]) => values.reduce((total, value) => total + value, 0n);
      const parts = rows.map((row) => BigInt(row.amount));
      expect(sum(parts)).toBe(amount);
      for (const [place, row] of rows.entries()) {
        expect([0n, 1n]).toContain(parts[place] - (amount * BigInt(row.balance)) / sum(balances));
        expect(parts[place]).toBeGreaterThanOrEqual(parts[place - 1] ?? 0n);
      }
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 200 });
});
