import { describe, expect, test } from "vitest";
import { anonymousCaller } from "../../gateway/auth/index.ts";
import { verifyToken } from "../../gateway/features/platform/comparison/index.ts";
import { readHead } from "../../gateway/index.ts";
import { withClient } from "../../stack/services/index.ts";
import type { Json, TestStack } from "../support/index.ts";
import type { Venues } from "./venues.ts";

export function verificationTests(world: () => { stack: TestStack; venues: Venues; orders: Json }) {
  describe("verification", () => {
    async function verify() {
      const { stack, venues } = world();
      const reader = { services: stack.gateway.services, caller: anonymousCaller(""), requestId: "test" };
      return verifyToken(reader, venues.market.token.address);
    }

    test("confirms the open offers of both venues", async () => {
      expect(await verify()).toMatchObject({ status: "MATCHES", offers: 7, notes: [] });
    });

    test.each([
      ["dvdOpen", "offer", "amount_in", "OFFER_AMOUNT_IN"],
      ["ask", "offer", "amount_out", "OFFER_AMOUNT_OUT"],
      ["ask", "offer", "amount_in", "OFFER_AMOUNT_IN"],
      ["later", "offer", "expiry", "OFFER_HASH"],
      ["afterVoid", "seaport_order", "counter", "OFFER_STATUS", "OFFER_HASH"],
    ])("finds a damaged %s: %s.%s", async (name, table, column, ...fields) => {
      const { stack, orders } = world();
      const head = await withClient(stack.databaseUrl, (client) => readHead(client, "cadastre"));
      const shift = (by: number) =>
        stack.sql(`update ${head?.deployment.schema}.${table} set ${column} = ${column} + ${by}
        where substr(id, 21) = '\\x${orders[name].slice(2)}' and upper_inf(block_range)`);
      await shift(1);
      const { differences } = await verify().finally(() => shift(-1));
      expect(differences.map(({ field }) => field)).toEqual(fields);
    });
  });
}
