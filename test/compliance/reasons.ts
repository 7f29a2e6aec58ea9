// Transfers whose reason the transaction's own call does not give, or would give wrongly.
import { expect } from "vitest";
import {
  type Call,
  configureModule,
  deployClaimIssuer,
  deployIdentity,
  deployModule,
  deploySuite,
  ECDSA,
  KeyPurpose,
  keyOf,
  onboard,
  wallet,
} from "../../stack/chain/index.ts";
import { RpcError, startProvider } from "../provider/index.ts";
import type { Json, TestStack } from "../support/index.ts";
import { agent, owner, type World } from "./world.ts";

async function playCalls({ chain, platform }: World) {
  const [ann, ben, collector, found, signer] = ["ann", "ben", "collector", "found", "signer"].map((name) =>
    wallet(`reasons ${name}`),
  );
  const fees = await deployModule(platform, "TransferFeesModule");
  const issuer = await deployClaimIssuer(chain, "reasons");
  const suite = await deploySuite(platform, { name: "Reasons", symbol: "WHY", issuer });
  // An identity makes calls for its keys, as a multisig does for its signers.
  const multisig = await deployIdentity(chain, signer);
  for (const address of [fees.address, multisig.address]) await suite.token.as(owner).addAgent(address);
  for (const holder of [ann, collector]) await onboard(suite, holder);
  const lost = await onboard(suite, ben);
  await suite.registry.as(agent).registerIdentity(multisig.address, lost.identity.address, 276);
  const { token } = suite;
  const viaMultisig = ({ to, data }: Call) => multisig.as(signer).execute(to, 0n, data);
  await chain.block(async () => {
    await token.as(agent).batchMint([ann, multisig.address], [5000n, 2n ** 255n]);
    await token.as(ann).batchTransfer([ben, collector], [128n, 2n]);
    await token.as(agent).batchForcedTransfer([ann, ben], [ben, ann], [3n, 4n]);
    await token.as(agent).batchBurn([ann], [5n]);
    await viaMultisig(token.encode.forcedTransfer(ann, ben, 6n));
    await viaMultisig(token.encode.transfer(ben, 7n));
    await viaMultisig(token.encode.mint(ben, 8n));
    await lost.identity.as(lost.identity.manager).addKey(keyOf(found), KeyPurpose.management, ECDSA);
    await viaMultisig(token.encode.recoveryAddress(ben, found, lost.identity.address));
    await suite.compliance.as(owner).addModule(fees.address);
    await configureModule(suite, fees.encode.setFee(100n, collector));
    // The module forces a fee of 1% from the recipient, within the sender's own call.
    await token.as(ann).transfer(found, 900n);
  });
  // The amount, what the index shows, and what a trace adds.
  const expected = [
    [5000n, ["MINT", agent]],
    [2n ** 255n, ["MINT", agent]],
    [128n, ["ORDINARY"]],
    [2n, ["ORDINARY"]],
    [3n, ["FORCED", agent]],
    [4n, ["FORCED", agent]],
    [5n, ["BURN", agent]],
    [6n, ["UNKNOWN"], ["FORCED", multisig.address]],
    [7n, ["UNKNOWN"], ["ORDINARY"]],
    [8n, ["MINT"], ["MINT", multisig.address]],
    [148n, ["RECOVERY"], ["RECOVERY", multisig.address]],
    [900n, ["ORDINARY"]],
    [9n, ["UNKNOWN"], ["FORCED", fees.address]],
  ] as const;
  return { token, expected };
}

export async function compareReasons(stack: TestStack, world: World) {
  const { token, expected } = await playCalls(world);
  await stack.synced();
  const query = `{ token(address: "${token.address}") {
    transfers(orderBy: TIME_ASC) { nodes { amount reason agent { address } } }
    filtered: transfers(orderBy: TIME_ASC, where: { indexedReason: [FORCED, UNKNOWN] }) { nodes { amount } } } }`;
  const row = (amount: bigint, [reason, address]: readonly string[]) => ({
    amount: String(amount),
    reason,
    agent: address ? { address } : null,
  });

  let tracing = false;
  const provider = await startProvider({
    upstream: stack.rpcUrl,
    onCall(method) {
      if (method.startsWith("debug_") && !tracing) throw new RpcError(-32601, "Method not found");
    },
  });
  try {
    const traces = () => provider.counts.byMethod.debug_traceTransaction;
    const untraced = await stack.startGateway({ CADASTRE_RPC_URL: provider.url });
    const { transfers, filtered } = (await untraced.query(query)).token;
    expect(transfers.nodes).toEqual(expected.map(([amount, indexed]) => row(amount, indexed)));
    expect(filtered.nodes.map(({ amount }: Json) => amount)).toEqual(["3", "4", "6", "7", "9"]);
    const refused = traces();
    await untraced.query(query);
    expect(traces(), "a provider that has no traces is not asked again").toBe(refused);

    tracing = true;
    provider.resetCounts();
    const traced = await stack.startGateway({ CADASTRE_RPC_URL: provider.url });
    for (const _ of ["asked", "remembered"]) {
      expect((await traced.query(query)).token.transfers.nodes).toEqual(
        expected.map(([amount, indexed, fromTrace]) => row(amount, fromTrace ?? indexed)),
      );
      expect(traces()).toBe(5);
    }
  } finally {
    await provider.stop();
  }
}
