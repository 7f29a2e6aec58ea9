import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { Chain, RevertError } from "../../stack/chain/index.ts";
import { expectNestedOrder } from "../api/nested-order.ts";
import { startTestStack } from "../support/index.ts";
import { checkGaps } from "./gaps.ts";
import { likelyTransfer, operations } from "./operations.ts";
import { compareClaims, compareStablecoin, compareToken } from "./oracle.ts";
import { compareReasons } from "./reasons.ts";
import { playScenario } from "./scenario.ts";
import { comparePeriods } from "./statements.ts";

// COMPLIANCE_SEEDS lists seeds, of which `random` makes one up. COMPLIANCE_BLOCKS lengthens each history, and
// has every block compared.
const usualSeed = "3";
const seeds = (process.env.COMPLIANCE_SEEDS ?? usualSeed)
  .split(",")
  .map((seed) => (seed === "random" ? randomUUID().slice(0, 8) : seed));
const blocks = Number(process.env.COMPLIANCE_BLOCKS ?? 40);
const stride = process.env.COMPLIANCE_BLOCKS ? 1 : 3;

test.for(seeds)(
  "the gateway agrees with the contracts at every block of random history %s",
  { timeout: 300_000 + blocks * 10_000 },
  async (seed, { onTestFailed, onTestFinished }) => {
    onTestFailed(() =>
      console.error(
        `To repeat: COMPLIANCE_SEEDS=${seed} COMPLIANCE_BLOCKS=${blocks} npx vitest run test/compliance/seeded.test.ts`,
      ),
    );
    const stack = await startTestStack();
    onTestFinished(() => stack.stop());
    const chain = await Chain.connect(stack.rpcUrl);
    const { world, sources, startBlock, accepted, old, offered } = await playScenario(chain, seed, blocks);
    await stack.index(sources);
    await stack.query("mutation ($input: InvestorInput!) { upsertInvestor(input: $input) { id } }", {
      input: { wallets: world.wallets, status: "APPROVED" },
    });

    const head = (await chain.head()).number;
    const seen = new Set<string>();
    for (let block = startBlock; block <= head; block++) {
      // The first blocks are those in which sources start.
      if (block > startBlock + 2 && (head - block) % stride !== 0) continue;
      for (const token of world.tokens) {
        if (!(await chain.client.getCode({ address: token.address, blockNumber: BigInt(block) }))) continue;
        for (const { verified } of await compareToken(stack, world, token, block, token === old))
          seen.add(`verified ${verified}`);
      }
      await compareStablecoin(stack, world, block);
      if ((head - block) % (3 * stride) === 0)
        for (const status of await compareClaims(stack, world, block)) seen.add(status);
    }

    for (const met of await comparePeriods(stack, world, seed, stride === 1 ? 10 : 1)) seen.add(met);

    const { offers } = await stack.subgraphQuery("{ offers { events { kind } } }");
    expect(offers).toEqual(
      Array(Number(await offered.billboard.read.offerCount())).fill({ events: [{ kind: "CREATED" }] }),
    );

    // Each verdict is checked by sending the transfer, so this follows the comparisons.
    for (let round = 0; round < 30; round++) {
      const { random, tokens, wallets } = world;
      const anyTransfer = { of: random.pick(tokens), from: random.pick(wallets), to: random.pick(wallets) };
      const { of: token, from, to } = round % 3 === 0 ? await likelyTransfer(world) : anyTransfer;
      const amount = random.pick([0n, 1n, 1n, 1n, 600n]);
      const { canTransfer } = await stack.query(
        `query ($token: Address!, $from: Address!, $to: Address!, $amount: BigInt!) {
          canTransfer(token: $token, from: $from, to: $to, amount: $amount) { allowed reasons { code } }
        }`,
        { token: token.address, from, to, amount: String(amount) },
      );
      const sent = await token
        .as(from)
        .transfer(to, amount)
        .catch((error) => error);
      expect(canTransfer.allowed, String(sent.reason)).toBe(!(sent instanceof RevertError));
      expect(canTransfer.reasons).not.toContainEqual({ code: "REVERTED" });
      seen.add(`allowed ${canTransfer.allowed}`);
    }

    await compareReasons(stack, world);
    await checkGaps(stack, world, old.address, startBlock);

    // Another seed may happen to miss a case. The usual one must not come to prove less than it does.
    if (seed !== usualSeed || stride === 1) return;
    expect(Object.keys(operations).filter((name) => !accepted.has(name))).toEqual([]);
    const cases = [
      "verified true",
      "verified false",
      "allowed true",
      "allowed false",
      "VALID",
      "REMOVED",
      "REVOKED",
      "SIGNING_KEY_REMOVED",
      ...["ORDINARY", "FORCED", "RECOVERY", "MINT", "BURN", "self-transfer", "balance carried in"],
      ...["ENTERED", "LEFT", "ROSE", "FELL", "holders counted", "holders unknown"],
    ];
    expect([...seen]).toEqual(expect.arrayContaining(cases));
    await expectNestedOrder(stack, "tokens.recoveries");
  },
);
