import type { Address } from "viem";
import { expect } from "vitest";
import { Chain, deployMarket, type Market, wallet } from "../../stack/chain/index.ts";
import { type Json, startTestStack, type TestStack } from "../support/index.ts";

/** Made-up people. */
export const [owner, ann, ben, cat, dan] = ["contracts owner", "ann", "ben", "cat", "dan"].map(wallet);

export const world = {} as { stack: TestStack; chain: Chain; market: Market };

const sources: { kind: string; address: Address; startBlock: number }[] = [];
const scenarios: (() => Promise<unknown>)[] = [];

/** Plans some history. The returned object has its results once the world has started. */
export function scenario<Result extends object>(play: (chain: Chain) => Promise<Result>): Result {
  const result = {} as Result;
  scenarios.push(async () => Object.assign(result, await play(world.chain)));
  return result;
}

/** By default from block 0, before the contract existed. */
export function index<Deployed extends { address: Address }>(
  kind: string,
  deployed: Deployed,
  startBlock = 0,
) {
  sources.push({ kind, address: deployed.address, startBlock });
  return deployed;
}

export async function startWorld() {
  world.stack = await startTestStack();
  world.chain = await Chain.connect(world.stack.rpcUrl);
  world.market = await deployMarket(world.chain);
  for (const play of scenarios) await play();
  await world.stack.index(sources);
}

export const head = async () => (await world.chain.head()).number;

export async function token(
  { address }: { address: Address },
  fields: string,
  block?: number,
): Promise<Json> {
  const document = `query ($address: Address!, $block: Int) { token(address: $address, block: $block) { ${fields} } }`;
  return (await world.stack.query(document, { address, block })).token;
}

/** Each holder's fields, by wallet. */
export async function holders(deployed: { address: Address }, fields: string, block?: number, where = "") {
  const list = `holders(where: { includeEmpty: true ${where} }) { nodes { account { address } ${fields} } }`;
  const { nodes } = (await token(deployed, list, block)).holders;
  return Object.fromEntries(nodes.map(({ account, ...rest }) => [account.address, rest]));
}

/** Holds the index to these amounts, and the amounts to the contract. */
export async function expectBalances(
  contract,
  supply: number,
  balances: Record<Address, number>,
  block?: number,
) {
  const read = block === undefined ? contract.read : contract.readAt(block);
  expect(await read.totalSupply()).toBe(BigInt(supply));
  for (const [account, balance] of Object.entries(balances)) {
    expect(await read.balanceOf(account)).toBe(BigInt(balance));
  }
  const sum = Object.values(balances).reduce((total, balance) => total + balance, 0);
  expect(await token(contract, "totalSupply capTable { complete }", block)).toEqual({
    totalSupply: String(supply),
    capTable: { complete: sum === supply },
  });
  expect(await holders(contract, "balance", block)).toEqual(
    Object.fromEntries(
      Object.entries(balances).map(([account, balance]) => [account, { balance: `${balance}` }]),
    ),
  );
}

/** Oldest first, as `KIND amount`. */
export async function transfersOf(deployed: { address: Address }): Promise<string[]> {
  const { transfers } = await token(deployed, "transfers(orderBy: TIME_ASC) { nodes { kind amount } }");
  return transfers.nodes.map(({ kind, amount }) => `${kind} ${amount}`);
}
