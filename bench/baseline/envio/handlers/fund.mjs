// Transfers, keys, claims with two contract calls each, and registrations with one.
import { createEffect, indexer, S } from "envio";
import {
  createPublicClient,
  encodeAbiParameters,
  hashMessage,
  http,
  keccak256,
  parseAbi,
  parseAbiParameters,
  zeroAddress,
} from "viem";

const client = createPublicClient({ transport: http(process.env.ENVIO_FUND_RPC_URL) });
const abi = parseAbi([
  "function isClaimValid(address identity, uint256 topic, bytes signature, bytes data) view returns (bool)",
  "function getRecoveredAddress(bytes signature, bytes32 digest) view returns (address)",
  "function storedInvestorCountry(address wallet) view returns (uint16)",
]);
const read = (address, block, functionName, ...args) =>
  client.readContract({ address, abi, functionName, args, blockNumber: BigInt(block) });

// As effects, the calls of a whole batch of events run at once.
const checkClaim = createEffect(
  {
    name: "checkClaim",
    input: {
      block: S.number,
      issuer: S.string,
      identity: S.string,
      topic: S.bigint,
      signature: S.string,
      data: S.string,
    },
    output: { valid: S.boolean, signer: S.string },
    rateLimit: false,
  },
  async ({ input: { block, issuer, identity, topic, signature, data } }) => {
    const signed = encodeAbiParameters(parseAbiParameters("address, uint256, bytes"), [
      identity,
      topic,
      data,
    ]);
    const [valid, signer] = await Promise.all([
      read(issuer, block, "isClaimValid", identity, topic, signature, data),
      read(issuer, block, "getRecoveredAddress", signature, hashMessage({ raw: keccak256(signed) })),
    ]);
    return { valid, signer };
  },
);

const countryOf = createEffect(
  {
    name: "countryOf",
    input: { block: S.number, storage: S.string, wallet: S.string },
    output: S.number,
    rateLimit: false,
  },
  ({ input: { block, storage, wallet } }) => read(storage, block, "storedInvestorCountry", wallet),
);

indexer.onEvent({ contract: "Token", event: "Transfer" }, async ({ event, context }) => {
  const { from, to, value } = event.params;
  for (const [id, change] of [
    [from, -value],
    [to, value],
  ]) {
    if (id === zeroAddress) continue;
    const holding = await context.Holding.get(id);
    context.Holding.set({ id, balance: (holding?.balance ?? 0n) + change });
  }
  context.Transfer.set({
    id: `${event.block.number}-${event.logIndex}`,
    from,
    to,
    amount: value,
    timestamp: event.block.timestamp,
    transaction: event.transaction.hash,
  });
});

indexer.onEvent({ contract: "Identity", event: "KeyAdded", wildcard: true }, async ({ event, context }) => {
  const { key, purpose } = event.params;
  context.Key.set({ id: `${event.srcAddress}-${key}-${purpose}`, identity: event.srcAddress, key, purpose });
});

indexer.onEvent({ contract: "Identity", event: "ClaimAdded", wildcard: true }, async ({ event, context }) => {
  const { claimId, issuer, topic, signature, data } = event.params;
  const identity = event.srcAddress;
  const block = event.block.number;
  const verdict = await context.effect(checkClaim, { block, issuer, identity, topic, signature, data });
  context.Claim.set({ id: `${identity}-${claimId}`, identity, issuer, topic, ...verdict });
});

indexer.onEvent({ contract: "IdentityStorage", event: "IdentityStored" }, async ({ event, context }) => {
  const { investorAddress: wallet, identity } = event.params;
  const input = { block: event.block.number, storage: event.srcAddress, wallet };
  context.Registration.set({ id: wallet, identity, country: await context.effect(countryOf, input) });
});
