import type { Address } from "viem";
import { onTestFinished } from "vitest";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import {
  Chain,
  deployMarket,
  deploySuite,
  type Market,
  postOffer,
  signerOf,
} from "../../stack/chain/index.ts";
import { type Json, startTestStack, type TestStack } from "../support/index.ts";

export interface World {
  stack: TestStack;
  chain: Chain;
  market: Market;
  alice: Address;
  bob: Address;
  /** Where `deployBareSuite` will put its token. */
  futureToken: Address;
}

export type Client = Awaited<ReturnType<Awaited<ReturnType<typeof newOrganization>>["client"]>>;

export function deployBareSuite({ platform, issuer }: Market, name = "Bare") {
  return deploySuite(platform, { name, symbol: "BARE", issuer, claimTopics: [], paused: true });
}

export async function createWorld(world: World): Promise<void> {
  const stack = await startTestStack({ env: { CADASTRE_WEBHOOK_ALLOW_PRIVATE: "true" } });
  world.stack = stack;
  const chain = await Chain.connect(stack.rpcUrl);
  const market = await deployMarket(chain);
  const [alice, bob] = [(await market.addTrader("alice")).wallet, (await market.addTrader("bob")).wallet];
  const undo = await chain.snapshot();
  const futureToken = (await deployBareSuite(market)).token.address;
  await undo();
  await stack.index([
    { kind: "trex-factory", address: market.platform.factory.address },
    { kind: "identity-factory", address: market.platform.identityFactory.address },
    { kind: "billboard-factory", address: market.billboardFactory.address },
    { kind: "erc20", address: market.stablecoin.address },
  ]);
  Object.assign(world, { chain, market, alice, bob, futureToken });
}

/** An organization for one test, whose webhooks end with it. */
export async function tenant({ stack }: World) {
  // A new webhook begins at the indexed head, which must be past what earlier tests did.
  await stack.synced();
  const org = await newOrganization(stack.gateway);
  onTestFinished(
    async () => void (await stack.sql("delete from cadastre.webhook where organization_id = $1", [org.id])),
  );
  return org;
}

/** Posts asks of these quantities in one block, and returns their ids. */
export function postAsks({ chain, market, alice }: World, ...quantities: bigint[]): Promise<bigint[]> {
  return chain.block(async () => {
    const ids = [];
    for (const quantity of quantities) {
      ids.push((await postOffer(market.billboard, alice, market.ask(quantity, quantity * 2_500_000n))).id);
    }
    return ids;
  });
}

const saved = "secret webhook { id url status confirmations }";

export const createOfferWebhook = `mutation ($token: Address!, $url: String!, $confirmations: Int, $after: String) {
  saved: createOfferWebhook(token: $token, url: $url, confirmations: $confirmations, after: $after) { ${saved} } }`;

export const createWalletWebhook = `mutation ($wallet: Address!, $url: String!, $signature: Bytes!) {
  saved: createWalletWebhook(wallet: $wallet, url: $url, signature: $signature) { ${saved} } }`;

export async function followOffers(
  { market }: World,
  client: Client,
  url: string,
  options = {},
): Promise<Json> {
  const { saved } = await client.query(createOfferWebhook, { token: market.token.address, url, ...options });
  return { ...saved.webhook, secret: saved.secret };
}

/** Has `signer` sign a new challenge, and returns the variables of `createWalletWebhook`. */
export async function prove(client: Client, wallet: Address, url: string, signer = wallet) {
  const { challenge } = await client.query(
    "mutation ($wallet: Address!, $url: String!) { challenge: requestWebhookChallenge(wallet: $wallet, url: $url) { message } }",
    { wallet, url },
  );
  return { wallet, url, signature: await signerOf(signer).signMessage(challenge) };
}

export async function stateOf(client: Client, id: string): Promise<Json> {
  const { webhook } = await client.query(
    `query ($id: ID!) { webhook(id: $id) { status failures nextAttemptAt deliveries(orderBy: SEQUENCE_ASC) {
      nodes { id body deliveredAt attempts { nodes { outcome statusCode } } } } } }`,
    { id },
  );
  return webhook && { ...webhook, deliveries: webhook.deliveries.nodes };
}

/** A mutation that takes a webhook's id. */
export const byId = (name: string, selection = "") =>
  `mutation ($id: ID!) { result: ${name}(id: $id) ${selection} }`;
