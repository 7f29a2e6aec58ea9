import { formatUnits, keccak256, pad, stringToHex, zeroAddress } from "viem";
import { describe, expect, it } from "vitest";
import { submitAnswer } from "../../stack/chain/index.ts";
import type { Json } from "../support/index.ts";
import {
  alice,
  ask,
  emit,
  erin,
  errorOf,
  head,
  index,
  indexLate,
  iso,
  owner,
  scenario,
  world,
} from "./world.ts";

const topicId = (name: string) => keccak256(stringToHex(name));

const s = scenario(async (chain) => {
  const { token, issuer } = world.market;
  const directory = await index("price-directory", await chain.deploy("FeedDirectory", owner));
  const registry = await index("price-directory", await chain.deploy("LogEmitter", owner));
  const deployed = await chain.block(async () => {
    const aggregator = (decimals = 8) => chain.deploy("OpenAggregator", owner, decimals, "TST / USD");
    const phases = [await aggregator(), await aggregator(6), await aggregator()];
    return {
      phases,
      signed: await chain.deploy("IssuerFeed", owner, issuer.address, 4, "NAV", 2n),
      proxy: await chain.deploy("PhasedProxy", owner, phases[0].address),
      retired: await aggregator(),
      rate: await aggregator(0),
      silent: await aggregator(),
      late: await aggregator(),
    };
  });
  const { phases, signed, proxy, retired, rate, silent, late } = deployed;
  await index("price-feed", silent);
  await late.as(owner).update(1n);
  await late.as(owner).update(2n);
  await indexLate("price-feed", late);
  await chain.block(async () => {
    await directory.as(owner).register(token.address, "PRICE/USD", retired.address);
    await directory.as(owner).register(token.address, "PRICE/EUR", signed.address);
    await directory.as(owner).register(zeroAddress, "RATE/DEPOSIT", rate.address);
    await directory.as(owner).register(token.address, "PRICE/GBP", registry.address);
    await retired.as(owner).update(1n);
    await rate.as(owner).update(-3n);
    await silent.as(owner).updateSilently(-5n);
    const log = "FeedConfirmed(address indexed, address indexed, address indexed, address, uint16, address)";
    await emit(registry, log, erin, pad("0x0348", { size: 20 }), retired.address, zeroAddress, 1, owner);
  });
  const observedAt = (await chain.head()).timestamp;
  for (const answer of [1_000_000n, 1_010_000n, 1_012_345n]) {
    await submitAnswer(chain, signed, issuer.signer, answer, observedAt);
  }
  const signedAt = await chain.head();
  await chain.block(async () => {
    await directory.as(owner).register(token.address, "PRICE/USD", proxy.address);
    await directory.as(owner).remove(token.address, topicId("PRICE/GBP"));
    for (const answer of [100_00000000n, 150_00000000n]) await phases[0].as(owner).update(answer);
  });
  const blocks = [await head()];
  await chain.block(async () => {
    await phases[1].as(owner).update(151_000000n);
    await proxy.as(owner).confirmAggregator(phases[1].address);
  });
  blocks.push(await head());
  // The proxy has left this aggregator, so its answer is not the price.
  await phases[0].as(owner).update(1n);
  blocks.push(await head());
  await phases[2].as(owner).update(152_50000000n);
  await proxy.as(owner).switchSilently(phases[2].address);
  await chain.mine(50);
  blocks.push(await head());
  await phases[2].as(owner).update(153_00000001n);
  blocks.push(await head());
  return { ...deployed, directory, registry, blocks, observedAt, signedAt };
});

const roundFields = "roundId answer startedAt updatedAt answeredInRound";
const asRound = ([id, answer, startedAt, updatedAt, answeredIn]: readonly bigint[]) => ({
  roundId: String(id),
  answer: String(answer),
  startedAt: iso(startedAt),
  updatedAt: iso(updatedAt),
  answeredInRound: String(answeredIn),
});
const feed = ({ address }: Json, fields: string, at = "") =>
  ask(`priceFeed(address: "${address}" ${at}) { ${fields} }`);

describe("price feeds", () => {
  it("follows a proxy through its phases, whether it logs the switch or not", async () => {
    for (const block of s.blocks) {
      const chain = s.proxy.readAt(block);
      expect(await feed(s.proxy, `aggregator decimals latest { ${roundFields} }`, `block: ${block}`)).toEqual(
        {
          aggregator: await chain.aggregator(),
          decimals: await chain.decimals(),
          latest: asRound(await chain.latestRoundData()),
        },
      );
    }
    const { rounds } = await feed(s.proxy, `rounds { nodes { formattedAnswer ${roundFields} } }`);
    for (const round of rounds.nodes) {
      expect(round).toMatchObject(asRound(await s.proxy.read.getRoundData(BigInt(round.roundId))));
    }
    expect(rounds.nodes.map((round: Json) => round.formattedAnswer)).toEqual([
      "153.00000001",
      "152.50000000",
      "151.000000",
      "150.00000000",
      "100.00000000",
    ]);
  });

  it("formats negative answers, and reads a feed that logs nothing", async () => {
    expect(
      await feed(s.silent, `directory latest { formattedAnswer transactionHash ${roundFields} }`),
    ).toEqual({
      directory: null,
      latest: {
        ...asRound(await s.silent.read.latestRoundData()),
        formattedAnswer: "-0.00000005",
        transactionHash: null,
      },
    });
    const rate = await ask(
      'resolvePriceFeed(topicName: "RATE/DEPOSIT") { subject latest { formattedAnswer } }',
    );
    expect(rate).toEqual({ subject: null, latest: { formattedAnswer: "-3" } });
  });

  it("names who signed an answer, and keeps rounds that the contract has forgotten", async () => {
    await expect(s.signed.read.getRoundData(1n)).rejects.toThrow("NoSuchRound");
    const found = await feed(
      s.signed,
      'historyComplete description version rounds(where: { roundId: "1" }) { nodes { answer observedAt issuer { address } signer { address } } }',
    );
    const { address, signer } = world.market.issuer;
    expect(found).toEqual({
      historyComplete: true,
      description: "NAV",
      version: "1",
      rounds: {
        nodes: [
          {
            answer: "1000000",
            observedAt: iso(s.observedAt),
            issuer: { address },
            signer: { address: signer },
          },
        ],
      },
    });
  });

  it("has the latest value of a feed indexed late, and says that rounds are missing", async () => {
    expect(await feed(s.late, "historyComplete latest { answer }")).toEqual({
      historyComplete: false,
      latest: { answer: "2" },
    });
  });

  it("resolves by topic name or id as the directory does, and lists what was removed or replaced", async () => {
    const subject = world.market.token.address;
    for (const block of [s.signedAt.number, await head()]) {
      for (const name of ["PRICE/USD", "PRICE/EUR", "PRICE/GBP"]) {
        const expected = await s.directory.readAt(block).resolve(subject, topicId(name));
        for (const topic of [`topicName: "${name}"`, `topicId: "${topicId(name)}"`]) {
          const found = await ask(
            `resolvePriceFeed(subject: "${subject}", ${topic}, block: ${block}) { address }`,
          );
          expect(found?.address ?? zeroAddress).toBe(expected);
        }
      }
    }
    const removed = await ask(
      `priceFeeds(where: { subject: "${subject}", active: false }, orderBy: REGISTERED_AT_ASC) { nodes { address decimals } }`,
    );
    expect(removed.nodes).toEqual([
      { address: s.retired.address, decimals: 8 },
      { address: s.registry.address, decimals: null },
    ]);
    expect(
      await ask(`resolvePriceFeed(subject: "${erin}", topicName: "PRICE/USD") { address directory }`),
    ).toEqual({
      address: s.retired.address,
      directory: s.registry.address,
    });
  });

  it("refuses a missing or contradictory topic, and a negative age", async () => {
    for (const args of ["", `(topicName: "A", topicId: "${topicId("B")}")`, '(topicId: "0x01")']) {
      expect(await errorOf(`resolvePriceFeed${args} { address }`)).toBe("BAD_USER_INPUT");
    }
    expect(await errorOf("priceFeeds(where: { staleAfterSeconds: -1 }) { totalCount }")).toBe(
      "BAD_USER_INPUT",
    );
  });

  it("is stale from the first second past the allowed age", async () => {
    const at = `time: "${iso(s.signedAt.timestamp + 3600)}"`;
    const fields = "ageSeconds exactly: stale(maxAgeSeconds: 3600) past: stale(maxAgeSeconds: 3599)";
    expect(await feed(s.signed, fields, at)).toEqual({ ageSeconds: 3600, exactly: false, past: true });
    const count = (age: number) =>
      ask(`priceFeeds(where: { address: "${s.signed.address}", staleAfterSeconds: ${age} }) { totalCount }`);
    expect([await count(3600), await count(10 ** 8)]).toEqual([{ totalCount: 1 }, { totalCount: 0 }]);
  });

  it("values a holding exactly, and marks the value once its price is stale", async () => {
    const { token } = world.market;
    const value = async (at: string) => {
      const { holdings } =
        await ask(`account(address: "${alice}" ${at}) { holdings(where: { token: "${token.address}" }) { nodes {
        value { amount currency stale } euros: value(currency: "EUR") { amount } pounds: value(currency: "GBP") { amount } } } }`);
      return holdings.nodes[0];
    };
    const balance = await token.read.balanceOf(alice);
    const dollars = { amount: formatUnits(balance * 153_00000001n, 2 + 8), currency: "USD" };
    expect(await value(`block: ${s.blocks.at(-1)}`)).toEqual({
      value: { ...dollars, stale: false },
      euros: { amount: formatUnits(balance * 1_012_345n, 2 + 4) },
      pounds: null,
    });
    expect((await value("")).value).toEqual({ ...dollars, stale: true });
  });
});
