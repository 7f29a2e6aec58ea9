import { expect, test } from "vitest";
import {
  newOrganization,
  randomWallet,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { transports } from "./subscribe.ts";
import { subscribeUntilTestEnds, type Venue } from "./venue.ts";

const names = "subscription ($after: String) { kycChange(after: $after) { investor { name } } }";

/** Needs a journal that nobody else writes to: other entries would wake the subscribers at different moments. */
export function testSharedExecutions(venue: () => Venue) {
  const subscribe = subscribeUntilTestEnds();
  test("equal subscribers share one execution, but never across keys that read personal data", async () => {
    const { gateway, sql } = venue().stack;
    let payloads = 0;
    gateway.services.events.on("operation", ({ type }) => {
      payloads += Number(type === "subscription");
    });
    const organization = await newOrganization(gateway);
    const readers = await Promise.all([1, 2].map(() => organization.client(["KYC_READ"])));
    const officers = await Promise.all([1, 2].map(() => organization.client(["KYC_READ", "PERSONAL_DATA"])));
    const streams = [];
    for (const { key } of [...readers, ...officers]) {
      // Each from a cursor of its own, as clients that query first are.
      const from = { after: (await gateway.query("{ feedCursor }")).feedCursor };
      for (const transport of [...transports, ...transports]) {
        streams.push(subscribe(gateway.graphqlUrl, names, from, { transport, key: key.secret }));
      }
      await organization.upsert({ wallets: [randomWallet()], status: "APPROVED" });
      await gateway.query("{ feedCursor }");
    }
    for (const [index, stream] of streams.entries()) await stream.take(4 - Math.floor(index / 4));

    const before = payloads;
    const { id } = await organization.upsert({
      wallets: [randomWallet()],
      status: "APPROVED",
      name: "Ada Example",
    });
    const seen = await Promise.all(streams.map(async (stream) => (await stream.take())[0].investor.name));
    expect(seen).toEqual([...Array(8).fill(null), ...Array(8).fill("Ada Example")]);
    expect(payloads - before).toBe(3);
    expect(new Set(streams.slice(0, 8).map((stream) => stream.errors.at(-1).extensions.requestId)).size).toBe(
      8,
    );
    const audited = await sql(
      "select key_id from cadastre.audit_entry where action = 'PERSONAL_DATA_READ' and $1 = any(subjects)",
      [id],
    );
    expect(audited.map((row) => row.key_id).sort()).toEqual(officers.map(({ key }) => key.id).sort());
  });
}
