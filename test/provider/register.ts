import { deepStrictEqual } from "node:assert";
import { type Address, parseAbiItem } from "viem";
import type { Suite } from "../../stack/chain/index.ts";

/** Sends a query to a gateway and returns its data, as `gatewayClient().query` does. */
export type Query = (document: string, variables?: object) => Promise<unknown>;

export interface Holder {
  balance: string;
  frozenAmount: string;
  frozen: boolean;
  verified: boolean;
  country: number | null;
}

export interface Register {
  totalSupply: string;
  /** Mints and burns included. */
  transfers: number;
  /** Every wallet with a balance. */
  holders: Record<Address, Holder>;
}

type Contracts = Pick<Suite, "platform" | "token" | "registry">;

/** What the contracts say at the chain's head. */
export async function contractsRegister({ platform, token, registry }: Contracts): Promise<Register> {
  const transfers = await platform.chain.client.getLogs({
    address: token.address,
    event: parseAbiItem("event Transfer(address indexed from, address indexed to, uint256 value)"),
    fromBlock: 0n,
    strict: true,
  });
  const holders: Register["holders"] = {};
  for (const address of new Set(transfers.map(({ args }) => args.to.toLowerCase() as Address))) {
    const [balance, frozenAmount, frozen, verified, registered, country] = await Promise.all([
      token.read.balanceOf(address),
      token.read.getFrozenTokens(address),
      token.read.isFrozen(address),
      registry.read.isVerified(address),
      registry.read.contains(address),
      registry.read.investorCountry(address),
    ]);
    if (balance === 0n) continue;
    const amounts = { balance: String(balance), frozenAmount: String(frozenAmount) };
    holders[address] = { ...amounts, frozen, verified, country: registered ? country : null };
  }
  return { totalSupply: String(await token.read.totalSupply()), transfers: transfers.length, holders };
}

interface Page {
  totalSupply: string;
  transfers: { totalCount: number };
  holders: {
    nodes: (Holder & { account: { address: Address } })[];
    pageInfo: { hasNextPage: boolean; endCursor: string };
  };
}

const pageQuery = `query ($token: Address!, $after: String) {
  token(address: $token) {
    totalSupply
    transfers { totalCount }
    holders(first: 100, after: $after) {
      nodes { account { address } balance frozenAmount frozen verified country }
      pageInfo { hasNextPage endCursor }
    }
  }
}`;

export async function gatewayRegister(query: Query, token: Address): Promise<Register> {
  const holders: Register["holders"] = {};
  for (let after: string | undefined; ; ) {
    const page = ((await query(pageQuery, { token, after })) as { token: Page | null }).token;
    if (!page) throw new Error(`The gateway does not know the token ${token}`);
    for (const { account, ...holder } of page.holders.nodes) holders[account.address] = holder;
    const { hasNextPage, endCursor } = page.holders.pageInfo;
    if (!hasNextPage) return { totalSupply: page.totalSupply, transfers: page.transfers.totalCount, holders };
    after = endCursor;
  }
}

/** Throws, with the differences, unless a gateway that has reached the head agrees with the contracts. */
export async function checkRegister(query: Query, contracts: Contracts): Promise<void> {
  deepStrictEqual(await gatewayRegister(query, contracts.token.address), await contractsRegister(contracts));
}
