import { type Address, encodeAbiParameters, encodeEventTopics, type Hex, parseAbi } from "viem";
import { Chain, type Contract, deployMarket, type Market, wallet } from "../../stack/chain/index.ts";
import { type Json, startTestStack, type TestStack } from "../support/index.ts";

export const DAY = 86_400;

export const owner = wallet("families owner");
/** Alice and Bob have valid KYC. Carol's has lapsed, Dave was rejected, and Erin has no record. */
export const [alice, bob, carol, dave, erin] = ["alice", "bob", "carol", "dave", "erin"].map(wallet);

export const world = {} as { stack: TestStack; chain: Chain; market: Market };

const sources: { kind: string; address: Address; startBlock: number }[] = [];
const scenarios: (() => Promise<unknown>)[] = [];

/** Plans some history. The returned object has its results once the world has started. */
export function scenario<Result extends object>(play: (chain: Chain) => Promise<Result>): Result {
  const result = {} as Result;
  scenarios.push(async () => Object.assign(result, await play(world.chain)));
  return result;
}

/** Indexes a contract from the head block, which should be the one that deployed it. */
export async function index<Deployed extends { address: Address }>(kind: string, deployed: Deployed) {
  sources.push({ kind, address: deployed.address, startBlock: await head() });
  return deployed;
}

/** Indexes a contract from the next block, so that all it has done so far is unseen. */
export async function indexLate(kind: string, { address }: { address: Address }) {
  sources.push({ kind, address, startBlock: (await head()) + 1 });
}

/** Indexes a contract from before it existed. */
export function indexEarly(kind: string, { address }: { address: Address }) {
  sources.push({ kind, address, startBlock: 0 });
}

export async function startWorld() {
  // The chain stays days behind the wall clock, which is then "now" at the head.
  world.stack = await startTestStack({ anvil: { genesisTime: Math.floor(Date.now() / 1000) - 30 * DAY } });
  world.chain = await Chain.connect(world.stack.rpcUrl);
  world.market = await deployMarket(world.chain, { decimals: 2 });
  indexEarly("trex-factory", world.market.platform.factory);
  indexEarly("identity-factory", world.market.platform.identityFactory);
  for (const play of scenarios) await play();
  await world.stack.index(sources);

  const records = [
    { wallets: [alice], status: "APPROVED" },
    { wallets: [bob], status: "APPROVED" },
    { wallets: [carol], status: "APPROVED", verifiedAt: "2020-01-01", expiresAt: "2021-01-01" },
    { wallets: [dave], status: "REJECTED" },
  ];
  for (const input of records) {
    await query("mutation ($input: InvestorInput!) { upsertInvestor(input: $input) { id } }", { input });
  }
}

export const query = (document: string, variables?: object) => world.stack.query(document, variables);

/** The value of a query's one root field. */
export async function ask(field: string): Promise<Json> {
  return Object.values(await query(`{ ${field} }`))[0];
}

export async function errorOf(field: string, key?: null) {
  const { errors } = await world.stack.rawQuery(`{ ${field} }`, {}, { key });
  return errors?.[0].extensions.code;
}

export const head = async () => (await world.chain.head()).number;
export const iso = (seconds: number | bigint) => new Date(Number(seconds) * 1000).toISOString();
export const withoutValidKyc = "{ kycNot: { status: APPROVED } }";

/** The addresses in a connection's `account`, or another such field, sorted. */
export function addresses(connection: Json, field = "account"): Address[] {
  return connection.nodes.map((node: Json) => node[field]?.address).sort();
}

export const succeeds = (call: Promise<unknown>) =>
  call.then(
    () => true,
    () => false,
  );

/** Has a contract that answers no view log an event, given as Solidity and arguments in order. */
export function emit(emitter: Contract<"LogEmitter">, signature: string, ...args: unknown[]) {
  const abi: Json = parseAbi([`event ${signature}`]);
  const inputs = abi[0].inputs.map((input: Json, place: number) => ({ ...input, value: args[place] }));
  const values = (list: Json[]) => list.map((input) => input.value);
  const [indexed, plain] = [true, false].map((flag) =>
    inputs.filter((input: Json) => !!input.indexed === flag),
  );
  const topics = encodeEventTopics({ abi, args: values(indexed) }) as Hex[];
  return emitter.as(owner).log(topics, encodeAbiParameters(plain, values(plain)));
}
