import type { Address } from "viem";
import type { Chain } from "./chain.ts";
import type { Contract, Sent } from "./contract.ts";
import { signerOf } from "./wallets.ts";

/** Signs the feed's next round and relays it. `signer` needs a claim key on the feed's issuer. */
export async function submitAnswer(
  chain: Chain,
  feed: Contract<"IssuerFeed">,
  signer: Address,
  answer: bigint,
  observedAt: number,
): Promise<Sent> {
  const signature = await signerOf(signer).signTypedData({
    domain: {
      name: "IssuerFeed",
      version: "1",
      chainId: await chain.client.getChainId(),
      verifyingContract: feed.address,
    },
    types: {
      Answer: [
        { name: "roundId", type: "uint80" },
        { name: "answer", type: "int256" },
        { name: "observedAt", type: "uint256" },
      ],
    },
    primaryType: "Answer",
    message: { roundId: (await feed.read.latestRound()) + 1n, answer, observedAt: BigInt(observedAt) },
  });
  return feed.as(signer).submit(answer, BigInt(observedAt), signature);
}
