import { maxUint256, stringToHex, toHex } from "viem";
import { describe, expect, it } from "vitest";
import { postOffer } from "../../stack/chain/index.ts";
import {
  ann,
  ben,
  cat,
  expectBalances,
  head,
  holders,
  index,
  owner,
  scenario,
  token,
  transfersOf,
  world,
} from "./world.ts";

const preminted = scenario(async (chain) => {
  const [idle, moved, minted] = await chain.block(async () => [
    index("erc20", await chain.deploy("QuietToken", ann, 1000n)),
    index("erc20", await chain.deploy("QuietToken", ann, 1000n)),
    index("token", await chain.deploy("QuietToken", ann, 1000n)),
  ]);
  const deployed = await head();
  await chain.block(async () => {
    await moved.as(ann).transfer(ben, 300n);
    await minted.as(ann).mint(ann, 5n);
  });
  return { idle, moved, minted, deployed };
});

describe("a supply that a constructor sets without a log", () => {
  const s = preminted;

  it("is known, with the name, from the deployment, and is incomplete until its holder is", async () => {
    expect(await token(s.idle, "name decimals unattributedSupply historyComplete")).toEqual({
      name: "Made-up Token",
      decimals: 6,
      unattributedSupply: "1000",
      historyComplete: false,
    });
    await expectBalances(s.idle, 1000, {});
    await expectBalances(s.moved, 1000, {}, s.deployed);
  });

  it("goes to its holder, whether that first sends or receives", async () => {
    await expectBalances(s.moved, 1000, { [ann]: 700, [ben]: 300 });
    await expectBalances(s.minted, 1005, { [ann]: 1005 });
  });
});

describe("Transfer with other indexed parameters", () => {
  const layouts = { none: 0n, "the sender": 1n, "the recipient": 2n, "the amount": 4n, all: 7n };
  const s = scenario(async (chain) => {
    const tokens = await chain.block(async () => {
      const deployed = {};
      for (const [name, layout] of Object.entries({ ...layouts, late: 2n }))
        deployed[name] = await chain.deploy("TransferLayoutToken", owner, layout);
      return deployed;
    });
    for (const name of Object.keys(layouts)) index("erc20", tokens[name]);
    const each = (act) =>
      chain.block(async () => {
        for (const deployed of Object.values(tokens)) await act(deployed);
      });
    await each(async (deployed) => {
      await deployed.as(owner).mint(ann, 100n);
      await deployed.as(ann).transfer(ben, 30n);
    });
    index("erc20", tokens.late, (await head()) + 1);
    await each((deployed) => deployed.as(ben).transfer(ann, 10n));
    await each((deployed) => deployed.as(ann).transfer(ben, 10n));
    await each((deployed) => deployed.as(owner).burn(ben, 5n));
    return tokens;
  });

  it.for(Object.keys(layouts))("is read with %s indexed", async (name) => {
    await expectBalances(s[name], 95, { [ann]: 70, [ben]: 25 });
    expect(await transfersOf(s[name])).toEqual([
      "MINT 100",
      "TRANSFER 30",
      "TRANSFER 10",
      "TRANSFER 10",
      "BURN 5",
    ]);
    expect(await token(s[name], "historyComplete")).toEqual({ historyComplete: true });
  });

  it("is reported while nothing shows its direction, and the balances are right all the same", async () => {
    await expectBalances(s.late, 95, { [ann]: 70, [ben]: 25 });
    expect(await transfersOf(s.late)).toEqual(["TRANSFER 10", "BURN 5"]);
    const { unreadLogs } = await world.stack.query("{ unreadLogs { contract count } }");
    expect(unreadLogs).toContainEqual({ contract: s.late.address, count: 1 });
  });
});

/** With two parameters indexed, a Transfer looks like the standard one, whichever they are. */
export const misread = scenario(async (chain) => {
  const deployed = index("erc20", await chain.deploy("TransferLayoutToken", owner, 5n));
  await deployed.as(owner).mint(ann, 100n);
  return deployed;
});

describe("mints and burns under other names", () => {
  const s = scenario(async (chain) => {
    const [weth9, modern, tether, early] = await chain.block(async () => [
      index("erc20", await chain.deploy("WrappedEther", owner, false)),
      index("erc20", await chain.deploy("WrappedEther", owner, true)),
      index("erc20", await chain.deploy("QuietToken", owner, 0n)),
      index("erc20", await chain.deploy("QuietToken", owner, 0n)),
    ]);
    await chain.fund(ann);
    await chain.block(async () => {
      for (const wrapper of [weth9, modern]) {
        const { to, data } = wrapper.encode.deposit();
        // The chain kit sends no ether. At its gas price, the transactions keep their order.
        await chain.rpc("eth_sendTransaction", {
          from: ann,
          to,
          data,
          value: toHex(100),
          gas: "0x40000",
          gasPrice: toHex(2e9),
        });
        await wrapper.as(ann).transfer(ben, 30n);
      }
      await tether.as(owner).issue(500n);
      await early.as(owner).mintWithoutTransfer(ann, 40n);
    });
    await chain.block(async () => {
      for (const wrapper of [weth9, modern]) await wrapper.as(ben).withdraw(30n);
      await tether.as(owner).transfer(ben, 200n);
      await early.as(ann).depositDividend(9n);
    });
    await chain.block(async () => {
      await tether.as(owner).destroyBlackFunds(ben);
      await early.as(owner).mintWithoutTransfer(cat, 7n);
      await early.as(cat).transfer(ann, 2n);
    });
    return { weth9, modern, tether, early };
  });

  it.for(["weth9", "modern"])("counts a deposit and a withdrawal of %s once", async (name) => {
    await expectBalances(s[name], 70, { [ann]: 70, [ben]: 0 });
    expect(await transfersOf(s[name])).toEqual(["MINT 100", "TRANSFER 30", "BURN 30"]);
    expect(await token(s[name], "historyComplete")).toEqual({ historyComplete: true });
  });

  const beside = scenario(async (chain) => {
    const deploy = async () => index("erc20", await chain.deploy("QuietToken", owner, 0n));
    const [paid, free, unissued] = await chain.block(async () => [
      await deploy(),
      await deploy(),
      await deploy(),
    ]);
    await chain.block(async () => {
      for (const wrapper of [paid, free]) await wrapper.as(ann).mint(ann, 100n);
      await unissued.as(ann).depositDividend(9n);
    });
    await chain.block(async () => {
      await paid.as(ann).payAndUnwrap(ben, 5n, 30n);
      await free.as(ann).payAndUnwrap(ben, 0n, 30n);
    });
    return { paid, free, unissued };
  });

  it("finds a withdrawal beside another transfer, even one of nothing", async () => {
    await expectBalances(beside.paid, 70, { [ann]: 65, [ben]: 5 });
    expect(await token(beside.free, "totalSupply")).toEqual({ totalSupply: "70" });
    expect((await holders(beside.free, "balance"))[ann]).toEqual({ balance: "70" });
  });

  it("does not take a token with neither supply nor ether for wrapped ether", async () => {
    await expectBalances(beside.unissued, 0, {});
  });

  it("follows Tether's Issue and DestroyedBlackFunds", async () => {
    await expectBalances(s.tether, 300, { [owner]: 300, [ben]: 0 });
  });

  it("takes Mint for a mint, and not a Deposit that moves no balance", async () => {
    await expectBalances(s.early, 47, { [ann]: 42, [cat]: 5 });
    expect(await transfersOf(s.early)).toEqual(["MINT 40", "TRANSFER 2"]);
  });
});

export const rebasing = scenario(async (chain) => {
  const [logged, silent] = await chain.block(async () => [
    index("erc20", await chain.deploy("QuietToken", owner, 0n)),
    index("erc20", await chain.deploy("QuietToken", owner, 0n)),
  ]);
  await chain.block(async () => {
    for (const deployed of [logged, silent]) await deployed.as(owner).mint(ann, 100n);
  });
  const before = await head();
  await chain.block(async () => {
    for (const deployed of [logged, silent]) {
      await deployed.as(owner).rebase(2n, deployed === logged);
      await deployed.as(ann).transfer(ben, 50n);
    }
  });
  return { logged, silent, before };
});

it("a rebase that is logged has every holder read again", async () => {
  await expectBalances(rebasing.logged, 100, { [ann]: 100 }, rebasing.before);
  await expectBalances(rebasing.logged, 200, { [ann]: 150, [ben]: 50 });
});

describe("a payment token that is upgraded to other decimals", () => {
  const s = scenario(async (chain) => {
    const { market } = world;
    const [logged, silent, idle] = await chain.block(async () => [
      await chain.deploy("QuietToken", owner, 0n),
      await chain.deploy("QuietToken", owner, 0n),
      await chain.deploy("QuietToken", owner, 0n),
    ]);
    const maker = (await market.addTrader("maker")).wallet;
    index("billboard", market.billboard);
    const ask = ({ address }, amountIn: bigint) =>
      postOffer(market.billboard, maker, {
        tokenOut: market.token.address,
        amountOut: 1n,
        tokenIn: address,
        amountIn,
        expiry: maxUint256,
      });
    await chain.block(async () => {
      for (const cash of [logged, silent, idle]) await ask(cash, 5n * 10n ** 6n);
    });
    const taker = (await market.addTrader("taker")).wallet;
    await logged.as(owner).mint(taker, 5n * 10n ** 6n);
    await logged.as(taker).approve(market.billboard.address, maxUint256);
    await market.billboard.as(taker).takeOffer((await ask(logged, 5n * 10n ** 6n)).id, 1n);
    const before = await head();
    await chain.block(async () => {
      for (const cash of [logged, silent, idle]) await cash.as(owner).upgrade(18, cash !== silent);
    });
    await chain.block(async () => {
      for (const cash of [logged, silent]) await ask(cash, 5n * 10n ** 18n);
    });
    return { logged, silent, idle, before };
  });

  it.for(["logged", "silent"])("prices a later offer by them, if the upgrade is %s", async (name) => {
    const fields = "offers(orderBy: PRICE_DESC) { nodes { price tokenIn { address } } }";
    const best = async (block?: number) =>
      (await token(world.market.token, fields, block)).offers.nodes.find(
        ({ tokenIn }) => tokenIn.address === s[name].address,
      ).price;
    expect([await best(s.before), await best()].map(Number)).toEqual([5, 5]);
  });

  it("keeps the price that an earlier trade had", async () => {
    const { trades } = await token(world.market.token, "trades { nodes { price paymentToken { address } } }");
    const earlier = trades.nodes.filter(({ paymentToken }) => paymentToken.address === s.logged.address);
    expect(earlier.map(({ price }) => Number(price))).toEqual([5]);
  });

  it("has them from the upgrade's log on", async () => {
    expect(await token(s.idle, "decimals")).toEqual({ decimals: 18 });
  });
});

describe("symbols that differ in what cannot be seen", () => {
  const s = scenario((chain) =>
    chain.block(async () => {
      const deploy = async (symbol) =>
        index("erc20", await chain.deploy("HostileToken", owner, "0x", symbol, 0n));
      const word = stringToHex("A\0B", { size: 32 });
      return {
        tokens: [
          await deploy(stringToHex("AB")),
          await deploy(stringToHex("A\0B")),
          await deploy(stringToHex("AB\0")),
          await deploy(stringToHex("A\u200bB")),
          await deploy("0x41ff42"),
          await deploy(stringToHex("AB", { size: 32 })),
          index("erc20", await chain.deploy("Bytes32Token", owner, word, word)),
        ],
      };
    }),
  );

  it("can be told apart", async () => {
    const found = await Promise.all(s.tokens.map((deployed) => token(deployed, "symbol escapedSymbol")));
    expect(found.map(Object.values)).toEqual([
      ["AB", "AB"],
      ["A\u2400B", "A\\u{0}B"],
      ["AB\u2400", "AB\\u{0}"],
      ["A\u200bB", "A\\u{200b}B"],
      ["A\ufffdB", "A\\xffB"],
      ["AB", `AB${"\\u{0}".repeat(30)}`],
      ["A\u2400B", "A\\u{0}B"],
    ]);
  });
});
