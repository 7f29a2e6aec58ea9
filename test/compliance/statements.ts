// Holds statements, changes and series against a token's own logs, `balanceOf` and `totalSupply`.
import { type Address, decodeFunctionData, parseAbiItem } from "viem";
import { expect } from "vitest";
import { thresholds } from "../../gateway/features/register/statements/changes.ts";
import type { Contract } from "../../stack/chain/index.ts";
import { Random } from "../../stack/demo/random.ts";
import type { Json, TestStack } from "../support/index.ts";
import type { World } from "./world.ts";

type Erc20 = Contract<"Token"> | Contract<"Stablecoin">;

const event = parseAbiItem("event Transfer(address indexed from, address indexed to, uint256 value)");
const sum = (amounts: bigint[]) => amounts.reduce((total, amount) => total + amount, 0n);
const reasons = {
  transfer: "ORDINARY",
  transferFrom: "ORDINARY",
  forcedTransfer: "FORCED",
  recoveryAddress: "RECOVERY",
  mint: "MINT",
  burn: "BURN",
};

async function ledgerOf(stack: TestStack, { chain, wallets }: World, token: Erc20) {
  const head = (await chain.head()).number;
  const known = new Map<number, Promise<bigint[]>>();
  async function read(block: number) {
    const deployed = await chain.client.getCode({ address: token.address, blockNumber: BigInt(block) });
    return Promise.all(wallets.map((wallet) => (deployed ? token.readAt(block).balanceOf(wallet) : 0n)));
  }
  async function balanceOf(owned: Address[], block: number) {
    if (!known.has(block)) known.set(block, read(block));
    return sum((await known.get(block)).filter((_, index) => owned.includes(wallets[index])));
  }
  const logs = await chain.client.getLogs({ address: token.address, event, fromBlock: 0n });
  const transfers = await Promise.all(
    logs.map(async ({ args, blockNumber, logIndex, transactionHash }) => {
      const call = await chain.client.getTransaction({ hash: transactionHash });
      const reason = reasons[decodeFunctionData({ abi: token.abi, data: call.input }).functionName];
      const agent = reason === "ORDINARY" ? null : { address: call.from };
      const [from, to] = [args.from, args.to].map((party) => party.toLowerCase() as Address);
      return {
        from,
        to,
        amount: args.value,
        shown: { blockNumber: Number(blockNumber), logIndex, reason, agent },
      };
    }),
  );
  /** The wallets that the index knows the balance of. In a token indexed late, others may hold the rest. */
  async function knownWallets(
    block: number,
  ): Promise<{ firstBlock: number; wallets: Address[]; all: boolean }> {
    const { token: indexed } = await stack.query(
      `query ($token: Address!, $block: Int!) { token(address: $token, block: $block) {
        firstBlock unattributedSupply holders(where: { includeEmpty: true }) { nodes { account { address } } } } }`,
      { token: token.address, block },
    );
    const all = indexed.unattributedSupply === "0";
    const met = indexed.holders.nodes.map(({ account }: Json) => account.address);
    return { firstBlock: indexed.firstBlock, wallets: all ? wallets : met, all };
  }
  return {
    stack,
    token,
    wallets,
    head,
    balanceOf,
    transfers,
    knownWallets,
    indexed: await knownWallets(head),
  };
}

type Ledger = Awaited<ReturnType<typeof ledgerOf>>;

const line = "change balance transfer { blockNumber logIndex reason agent { address } }";
const statement = `statement(token: $token, fromBlock: $from, toBlock: $to) {
  openingBalance closingBalance received sent complete gaps
  lines { totalCount nodes { ${line} } }
  tail: lines(last: 2) { nodes { ${line} } }
  newest: lines(first: 2, orderBy: TIME_DESC) { nodes { ${line} } }
  moved: lines(where: { kind: TRANSFER }) { nodes { ${line} } } }`;

async function expectedStatement(ledger: Ledger, owned: Address[], from: number, to: number) {
  const known = owned.every((wallet) => ledger.indexed.wallets.includes(wallet));
  const shown = (balance: bigint) => (known ? String(balance) : null);
  const opening = await ledger.balanceOf(owned, from - 1);
  let balance = opening;
  const lines = ledger.transfers
    .filter(({ shown }) => shown.blockNumber >= from && shown.blockNumber <= to)
    .filter((transfer) => owned.includes(transfer.from) || owned.includes(transfer.to))
    .map((transfer) => {
      const change = transfer.amount * BigInt(+owned.includes(transfer.to) - +owned.includes(transfer.from));
      balance += change;
      return { change: String(change), balance: shown(balance), transfer: transfer.shown };
    });
  expect(balance).toBe(await ledger.balanceOf(owned, to));
  const changes = lines.map(({ change }) => BigInt(change));
  return {
    openingBalance: shown(opening),
    closingBalance: shown(balance),
    received: String(sum(changes.filter((change) => change > 0n))),
    sent: String(-sum(changes.filter((change) => change < 0n))),
    complete: known,
    gaps: known ? [] : ["BALANCE_UNKNOWN"],
    lines: { totalCount: lines.length, nodes: lines },
    tail: { nodes: lines.slice(-2) },
    newest: { nodes: lines.slice(-2).reverse() },
    moved: { nodes: lines.filter(({ transfer }) => !["MINT", "BURN"].includes(transfer.reason)) },
  };
}

/** The one investor has every wallet. Returns the cases that were met. */
async function compareStatements(ledger: Ledger, from: number | null, to: number): Promise<string[]> {
  const { investors } = await ledger.stack.query(
    `query ($token: Address!, $from: Int, $to: Int) {
      investors { nodes { ${statement} accounts { address ${statement} } } } }`,
    { token: ledger.token.address, from, to },
  );
  const [investor] = investors.nodes;
  const seen: string[] = [];
  for (const { address, statement: actual } of [investor, ...investor.accounts]) {
    const owned = address ? [address] : ledger.wallets;
    const expected = await expectedStatement(ledger, owned, from ?? ledger.indexed.firstBlock, to);
    expect(actual, `${address} in ${ledger.token.address}, blocks ${from} to ${to}`).toEqual(expected);
    if (!address) continue;
    if (from === null && BigInt(actual.openingBalance ?? 0) > 0n) seen.push("balance carried in");
    seen.push(...actual.gaps);
    for (const { change, transfer } of actual.lines.nodes)
      seen.push(change === "0" && transfer.reason === "ORDINARY" ? "self-transfer" : transfer.reason);
  }
  return seen;
}

async function compareChanges(ledger: Ledger, from: number | null, to: number): Promise<string[]> {
  const expected = [];
  for (const address of ledger.wallets.toSorted()) {
    const before = await ledger.balanceOf([address], from ?? ledger.indexed.firstBlock - 1);
    const after = await ledger.balanceOf([address], to);
    if (before === after) continue;
    const kind = before === 0n ? "ENTERED" : after === 0n ? "LEFT" : after > before ? "ROSE" : "FELL";
    expected.push({
      account: { address },
      before: `${before}`,
      after: `${after}`,
      change: `${after - before}`,
      kind,
    });
  }
  const usual = thresholds.fewChanges;
  // Both ways of finding a page.
  for (const fewChanges of [usual, 0]) {
    thresholds.fewChanges = fewChanges;
    const { token } = await ledger.stack
      .query(
        `query ($token: Address!, $from: Int, $to: Int) { token(address: $token) {
          changes(fromBlock: $from, toBlock: $to) { totalCount nodes { account { address } before after change kind } } } }`,
        { token: ledger.token.address, from, to },
      )
      .finally(() => Object.assign(thresholds, { fewChanges: usual }));
    expect(token.changes, `${ledger.token.address}, blocks ${from} to ${to}`).toEqual({
      totalCount: expected.length,
      nodes: expected,
    });
  }
  return expected.map(({ kind }) => kind);
}

const day = 86_400_000;
const startOf = {
  DAY: (time: number) => time - (time % day),
  WEEK: (time: number) => time - (time % day) - ((new Date(time).getUTCDay() + 6) % 7) * day,
  MONTH: (time: number) => time - (time % day) - (new Date(time).getUTCDate() - 1) * day,
};

async function compareSeries(ledger: Ledger, times: number[], block: number): Promise<string[]> {
  const seen: string[] = [];
  const points = new Map<number, object>();
  async function pointAt(last: number) {
    const { wallets, all } = await ledger.knownWallets(last);
    const balances = await Promise.all(wallets.map((wallet) => ledger.balanceOf([wallet], last)));
    const listed = balances.filter((balance) => balance > 0n).length;
    const totalSupply = String(await ledger.token.readAt(last).totalSupply());
    seen.push(all ? "holders counted" : "holders unknown");
    return { totalSupply, holderCount: all ? listed : null, listedHolderCount: listed };
  }
  for (const [interval, start] of Object.entries(startOf)) {
    const starts = new Set<number>();
    for (let time = startOf.DAY(times[ledger.indexed.firstBlock]); time <= times[block]; time += day)
      starts.add(start(time));
    const expected = [];
    for (const time of starts) {
      const last = times.findLastIndex((blockTime, number) => number <= block && start(blockTime) <= time);
      if (!points.has(last)) points.set(last, await pointAt(last));
      expected.push({ start: time, ...points.get(last) });
    }
    const { token } = await ledger.stack.query(
      `query ($token: Address!, $block: Int, $interval: HistoryInterval) { token(address: $token, block: $block) {
        supplyHistory(interval: $interval, orderBy: START_ASC, first: 1000) {
          nodes { start totalSupply holderCount listedHolderCount } } } }`,
      { token: ledger.token.address, block: block === ledger.head ? null : block, interval },
    );
    const actual = token.supplyHistory.nodes.map((point: Json) => ({
      ...point,
      start: Date.parse(point.start),
    }));
    expect(actual, `${ledger.token.address} by ${interval} at block ${block}`).toEqual(expected);
  }
  return seen;
}

/** Compares every token over its whole history and over random periods. Returns the cases that were met. */
export async function comparePeriods(stack: TestStack, world: World, seed: string, periods: number) {
  const { chain, tokens, stablecoin } = world;
  const random = new Random(`periods ${seed}`);
  const blocks = Array.from({ length: (await chain.head()).number + 1 }, (_, number) => BigInt(number));
  const times = await Promise.all(
    blocks.map(
      async (blockNumber) => Number((await chain.client.getBlock({ blockNumber })).timestamp) * 1000,
    ),
  );
  const seen: string[] = [];
  for (const token of [...tokens, stablecoin]) {
    const ledger = await ledgerOf(stack, world, token);
    const { head, indexed } = ledger;
    for (let period = 0; period <= periods; period++) {
      const from = period === 0 ? null : random.between(indexed.firstBlock, head);
      const to = from === null ? head : random.between(from, head);
      seen.push(...(await compareStatements(ledger, from, to)), ...(await compareChanges(ledger, from, to)));
    }
    // A token can be indexed from before its deployment, when it has no supply to ask for.
    if (!(await chain.client.getCode({ address: token.address, blockNumber: BigInt(indexed.firstBlock) })))
      continue;
    for (const block of [head, random.between(indexed.firstBlock, head)])
      seen.push(...(await compareSeries(ledger, times, block)));
  }
  return seen;
}
