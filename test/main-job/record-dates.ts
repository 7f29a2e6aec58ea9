import { describe, expect, test } from "vitest";
import { alice, blocks, carol, chain, day, holdersAt, stack } from "./world.ts";

describe("record dates", () => {
  const iso = (seconds) => new Date(seconds * 1000).toISOString();
  const codeAt = (args) => holdersAt(args).catch((error) => /"code": "(\w+)"/.exec(error.message)?.[1]);

  test("a time means the last block at or before it", async () => {
    const { number, timestamp } = blocks[4];
    expect((await holdersAt({ time: iso(timestamp + day - 1) })).asOf.block).toBe(number);
    expect(await holdersAt({ time: iso(timestamp) })).toEqual(await holdersAt({ block: number }));
    expect((await holdersAt({ time: iso(timestamp - 1) })).asOf.block).toBeLessThan(number);
    expect((await holdersAt({ time: iso(Date.now() / 1000 - 5) })).asOf.block).toBe(
      (await chain.head()).number,
    );
  });

  test("an answer says which KYC state it joins", async () => {
    const kycOfAlice = async (kycAsOf) => {
      const { asOf, holders } = await holdersAt({ block: blocks[0].number, kycAsOf });
      return [asOf.kyc, holders.nodes.find((row) => row.account.address === alice).account.kyc];
    };
    expect(await kycOfAlice(undefined)).toEqual(["CURRENT", { status: "APPROVED" }]);
    expect(await kycOfAlice("RECORD_DATE")).toEqual(["RECORD_DATE", null]);
  });

  test("two blocks can be read side by side in one request", async () => {
    const field = (block) =>
      `account(address: "${carol}", block: ${block}) { holdings { nodes { balance } } }`;
    const { before, after } = await stack.query(
      `{ before: ${field(blocks[6].number)} after: ${field(blocks[7].number)} }`,
    );
    expect([before.holdings.nodes, after.holdings.nodes]).toEqual([[], [{ balance: `${7n * 10n ** 18n}` }]]);
  });

  test("a block or time outside the index is an error that says which side", async () => {
    expect(await codeAt({ block: (await chain.head()).number + 1 })).toBe("BLOCK_NOT_INDEXED");
    expect(await codeAt({ time: iso(Date.now() / 1000 + 3600) })).toBe("BLOCK_NOT_INDEXED");
    expect(await codeAt({ block: 1 })).toBe("BLOCK_PRUNED");
    expect(await codeAt({ time: "2001-01-01" })).toBe("BLOCK_PRUNED");
    expect(await codeAt({ block: -1 })).toBe("BAD_USER_INPUT");
    expect(await codeAt({ block: blocks[0].number, time: "2001-01-01" })).toBe("BAD_USER_INPUT");
  });
});
