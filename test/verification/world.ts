import { encodeAbiParameters, keccak256, numberToHex } from "viem";
import { anonymousCaller } from "../../gateway/auth/index.ts";
import { verifyToken } from "../../gateway/features/platform/comparison/index.ts";
import {
  closeServices,
  createLogger,
  createServices,
  readHead,
  readSettings,
  type Services,
} from "../../gateway/index.ts";
import { Chain, deployMarket, type Market, postOffer, wallet } from "../../stack/chain/index.ts";
import { withClient } from "../../stack/services/index.ts";
import { type Provider, startProvider } from "../provider/index.ts";
import { startTestStack, type TestStack } from "../support/index.ts";

export const [alice, bob, carol] = ["alice", "bob", "carol"].map(wallet);

export let stack: TestStack;
export let chain: Chain;
export let market: Market;
/** A payment token that only an offer names, and a token whose first holder is older than the index. */
export let [named, older] = [];
export let sources = [];
export let schema: string;
/** Between the checks and the chain. */
export let provider: Provider;
let services: Services;

export async function startWorld() {
  stack = await startTestStack({ anvil: { genesisTime: Math.floor(Date.now() / 1000) - 86_400 } });
  chain = await Chain.connect(stack.rpcUrl);
  older = await chain.deploy("Stablecoin", alice, "Older", "OLD", 6);
  await older.as(alice).mint(carol, 1000n);
  await chain.mine(2);
  const startBlock = (await chain.head()).number;
  market = await deployMarket(chain);
  for (const name of ["alice", "bob", "carol"]) await market.addTrader(name);
  await older.as(alice).mint(bob, 5n);
  await market.token.as(market.agent).freezePartialTokens(bob, 7n);
  await market.token.as(market.agent).setAddressFrozen(carol, true);
  named = await chain.deploy("Stablecoin", alice, "Named", "NMD", 6);
  await postOffer(market.billboard, alice, market.ask(10n, 50n));
  await postOffer(market.billboard, bob, { ...market.ask(3n, 9n), tokenIn: named.address });
  sources = [
    { kind: "trex-factory", address: market.platform.factory.address, startBlock },
    { kind: "billboard", address: market.billboard.address, startBlock },
    { kind: "erc20", address: market.stablecoin.address, startBlock },
    { kind: "erc20", address: older.address, startBlock },
  ];
  await stack.index(sources);
  schema = (await withClient(stack.databaseUrl, (client) => readHead(client, "cadastre"))).deployment.schema;
  provider = await startProvider({ upstream: stack.rpcUrl });
  services = createServices(
    readSettings({ ...stack.env, CADASTRE_RPC_URL: provider.url }),
    createLogger("error"),
  );
}

export async function stopWorld() {
  await (services && closeServices(services));
  await provider?.stop();
  await stack?.stop();
}

export async function reset() {
  provider.set({ onCall: undefined, lose: undefined, lag: undefined, archive: undefined });
  provider.resetCounts();
  await stack.sql("truncate cadastre.verification, cadastre.verification_budget cascade");
}

export const check = (token = market.token, options = {}) =>
  verifyToken({ services, caller: anonymousCaller(""), requestId: "test" }, token.address, options);

export const checkPast = (block, token = market.token) => check(token, { block, historical: true });

export async function stored(token = market.token, block = null) {
  const found = await stack.query(
    `query ($address: Address!, $block: Int) { token(address: $address, block: $block) { verification {
      status block checkedAt notes differenceCount
      differences { nodes { field account { address } offer indexed onChain } } } } }`,
    { address: token.address, block },
  );
  return found.token.verification;
}

export const hex = (address) => `'\\x${address.slice(2)}'`;
export const holdingOf = (account, token = market.token) =>
  `token = ${hex(token.address)} and account = ${hex(account)}`;

/** Changes a column of the index's present rows while `use` runs. */
export async function damaged(table, where, column, value, use) {
  const rows = `${schema}.${table}`;
  const [row, ...more] = await stack.sql(
    `select vid, ${column}::text as value from ${rows} where ${where} and upper_inf(block_range)`,
  );
  if (!row || more.length > 0) throw new Error(`Not one row of ${table} has ${where}`);
  await stack.sql(`update ${rows} set ${column} = ${value} where vid = ${row.vid}`);
  try {
    return await use();
  } finally {
    await stack.sql(`update ${rows} set ${column} = $1 where vid = ${row.vid}`, [row.value]);
  }
}

export const withWrongBalance = (use) => damaged("holding", holdingOf(alice), "balance", "balance + 1", use);

export async function mined(blocks = 1) {
  await chain.mine(blocks);
  return stack.synced();
}

/** Gives a contract other code, and with it no log, while `use` runs. */
export async function withCode({ address }, code, use) {
  const original = await chain.rpc("eth_getCode", address, "latest");
  await chain.rpc("anvil_setCode", address, code);
  try {
    await mined();
    return await use();
  } finally {
    await chain.rpc("anvil_setCode", address, original);
    await mined();
  }
}

/** Sets a stablecoin balance without a log, as a rebase does. */
export function rebase(account, balance) {
  const slot = keccak256(encodeAbiParameters([{ type: "address" }, { type: "uint256" }], [account, 0n]));
  return chain.rpc("anvil_setStorageAt", market.stablecoin.address, slot, numberToHex(balance, { size: 32 }));
}
