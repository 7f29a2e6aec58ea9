import { type Address, type Hex, maxUint256, parseAbi } from "viem";
import { type Chain, type Market, wallet } from "../../stack/chain/index.ts";
import type { Json } from "../support/index.ts";
import { deploySeaport } from "./seaport.ts";

export type Venues = Awaited<ReturnType<typeof deployVenues>>;

/** A DVD manager and a Seaport, both approved by the traders for the market's two tokens. */
export async function deployVenues(chain: Chain, market: Market, traders: Address[]) {
  const dvd = await chain.deploy("DVDTransferManager", wallet("operator"));
  const seaport = await deploySeaport(chain);
  await chain.block(async () => {
    for (const trader of traders)
      for (const { address } of [dvd, seaport])
        for (const token of [market.token, market.stablecoin])
          await token.as(trader).approve(address, maxUint256);
  });

  async function initiate(maker: Address, taker: Address, terms: ReturnType<Market["ask"]>): Promise<Hex> {
    const { tokenOut, amountOut, tokenIn, amountIn } = terms;
    const sent = await dvd.as(maker).initiateDVDTransfer(tokenOut, amountOut, taker, tokenIn, amountIn);
    return (dvd.events(sent)[0] as Json).args.transferID;
  }
  const sources = [
    { kind: "dvd-manager", address: dvd.address },
    { kind: "seaport", address: seaport.address },
  ];
  return { chain, market, dvd, seaport, initiate, sources };
}

const events = (chain: Chain, { address, abi }: Json, eventName: string): Promise<Json[]> =>
  chain.client.getContractEvents({ address, abi, eventName, fromBlock: 0n });

/** What the two contracts would still fill, by hash: each open order's remaining `amountOut`, whatever the time. */
export async function openOnChain({ chain, dvd, seaport }: Venues): Promise<Record<Hex, string>> {
  const open: Record<Hex, string> = {};
  for (const { args } of await events(chain, dvd, "DVDTransferInitiated")) {
    const [, , amount] = await dvd.read.token1ToDeliver(args.transferID);
    if (amount > 0n) open[args.transferID] = String(amount);
  }
  for (const { args } of await events(chain, seaport, "OrderValidated")) {
    const { orderHash, orderParameters: order } = args;
    const [, isCancelled, filled, size] = await seaport.read("getOrderStatus", orderHash);
    const counter = await seaport.read("getCounter", order.offerer);
    const isCurrent = orderHash === (await seaport.read("getOrderHash", { ...order, counter }));
    const whole = order.offer[0].startAmount;
    const left = size === 0n ? whole : whole - (whole * filled) / size;
    if (isCurrent && !isCancelled && left > 0n) open[orderHash] = String(left);
  }
  return open;
}

/** How much of the security moved in each transaction in which one of the two settled anything. */
export async function settledOnChain({ chain, market, dvd, seaport }: Venues): Promise<Record<Hex, bigint>> {
  const settlements = [
    ...(await events(chain, dvd, "DVDTransferExecuted")),
    ...(await events(chain, seaport, "OrderFulfilled")),
  ];
  const moved = Object.fromEntries(settlements.map(({ transactionHash }) => [transactionHash, 0n]));
  const abi = parseAbi(["event Transfer(address indexed from, address indexed to, uint256 value)"]);
  for (const { transactionHash, args } of await events(
    chain,
    { address: market.token.address, abi },
    "Transfer",
  )) {
    if (transactionHash in moved) moved[transactionHash] += args.value;
  }
  return moved;
}
