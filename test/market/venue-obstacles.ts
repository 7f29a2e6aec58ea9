import { type Address, type Hex, maxUint256 } from "viem";
import { type Call, wallet } from "../../stack/chain/index.ts";
import type { Json } from "../support/index.ts";
import { erc20, type Order, OrderType } from "./seaport.ts";
import type { Venues } from "./venues.ts";

export interface Situation {
  name: string;
  block: number;
  hash: Hex;
  taker: Address;
  amount?: bigint;
  /** Whether the contract lets the take through. */
  takes: boolean;
  codes: string[];
}

type Change = (on: boolean) => Promise<unknown>;
type Take = Pick<Situation, "hash" | "taker" | "amount"> & { call: Call };

/** Puts each obstacle in the way for one block, and notes what the contract then does. */
export async function obstructVenues(venues: Venues, maker: Address, taker: Address): Promise<Situation[]> {
  const { chain, market, dvd, seaport, initiate } = venues;
  const { token, stablecoin, agent } = market;
  const [security, cash, stranger] = [token.address, stablecoin.address, wallet("stranger")];
  const situations: Situation[] = [];
  let undo: (() => Promise<unknown>) | undefined;

  async function note(name: string, { call, ...take }: Take, codes: string[], change?: Change) {
    await chain.block(async () => {
      await undo?.();
      await change?.(true);
    });
    undo = change && (() => change(false));
    const takes = await chain
      .rpc("eth_call", { from: take.taker, to: call.to, data: call.data }, "latest")
      .then(
        () => true,
        (error) => (/revert/i.test(error.details) ? false : Promise.reject(error)),
      );
    situations.push({ name, block: (await chain.head()).number, ...take, takes, codes });
  }
  const allow = (contract: Json, spender: Address, amount: bigint) => (on: boolean) =>
    contract.approve(spender, on ? amount : maxUint256);
  const freeze = (wallet: Address) => (on: boolean) => token.as(agent).setAddressFrozen(wallet, on);
  const pause = (on: boolean) => token.as(agent)[on ? "pause" : "unpause"]();

  const id = await initiate(maker, taker, market.ask(100n, 1000n));
  const execute = (by = taker): Take => ({ hash: id, taker: by, call: dvd.encode.takeDVDTransfer(id) });
  const fee = (percent: bigint, collector: Address) => (on: boolean) =>
    dvd.as(wallet("operator")).modifyFee(security, cash, on ? percent : 0n, 0n, 3n, collector, collector);
  await note("DVD: nothing", execute(), []);
  await note("DVD: another taker", execute(stranger), ["WRONG_TAKER"]);
  await note("DVD: the token's agent", execute(agent), []);
  await note("DVD: a pause", execute(), ["TOKEN_PAUSED"], pause);
  await note("DVD: a frozen taker", execute(), ["TAKER_FROZEN"], freeze(taker));
  await note(
    "DVD: the maker's allowance",
    execute(),
    ["MAKER_ALLOWANCE"],
    allow(token.as(maker), dvd.address, 99n),
  );
  await note(
    "DVD: the taker's allowance",
    execute(),
    ["TAKER_ALLOWANCE"],
    allow(stablecoin.as(taker), dvd.address, 999n),
  );
  await note("DVD: a fee to a holder", execute(), [], fee(1n, maker));
  await note("DVD: a fee to a stranger", execute(), ["PAYEE_UNVERIFIED"], fee(1n, stranger));
  await note("DVD: a fee of the whole leg", execute(), ["FEE_TOO_HIGH"], fee(100n, maker));
  await note("DVD: a fee of more", execute(), ["FEE_TOO_HIGH"], fee(101n, maker));

  const fill = (order: Order, amount?: bigint, by = taker): Take => ({
    hash: order.hash,
    taker: by,
    amount,
    call: amount
      ? seaport.encodeFill(order, amount, order.parameters.offer[0].startAmount)
      : seaport.encodeFill(order),
  });
  const list = (options?: Json) =>
    seaport.list(maker, [erc20(security, 100n)], [erc20(cash, 975n), erc20(cash, 25n, stranger)], options);
  const conduit = await seaport.createConduit(maker);
  const [ask, whole, piped] = [
    await list(),
    await list({ orderType: OrderType.full }),
    await list({ conduitKey: conduit.key }),
  ];
  const later = await list({ startTime: 2n ** 40n });
  const bid = await seaport.list(
    maker,
    [erc20(cash, 1000n)],
    [erc20(security, 100n), erc20(cash, 25n, stranger)],
  );
  const gift = await seaport.list(maker, [erc20(cash, 1000n)], [erc20(security, 100n, stranger)]);
  const cashAllowance = (amount: bigint) => allow(stablecoin.as(taker), seaport.address, amount);
  const takersCash = await stablecoin.read.balanceOf(taker);

  await note("Seaport: nothing", fill(ask), []);
  await note("Seaport: one's own order", fill(ask, undefined, maker), []);
  await note("Seaport: an exact part", fill(ask, 4n), []);
  await note("Seaport: a part that splits the fee", fill(ask, 2n), ["INVALID_AMOUNT"]);
  await note("Seaport: a part of a full order", fill(whole, 4n), ["INVALID_AMOUNT"]);
  await note("Seaport: before the start", fill(later), ["NOT_STARTED"]);
  await note("Seaport: a stranger", fill(ask, undefined, stranger), [
    "TAKER_UNVERIFIED",
    "TAKER_BALANCE",
    "TAKER_ALLOWANCE",
  ]);
  await note("Seaport: a frozen maker", fill(ask), ["MAKER_FROZEN"], freeze(maker));
  await note("Seaport: an allowance short of the fee", fill(ask), ["TAKER_ALLOWANCE"], cashAllowance(999n));
  await note("Seaport: an allowance that covers it", fill(ask), [], cashAllowance(1000n));
  await note("Seaport: a bid's fee without an allowance", fill(bid), ["TAKER_ALLOWANCE"], cashAllowance(24n));
  await note("Seaport: a bid's fee out of its proceeds", fill(bid), [], (on) =>
    stablecoin.as(on ? taker : maker).transfer(on ? maker : taker, takersCash),
  );
  await note("Seaport: a bid for an unverified wallet", fill(gift), ["PAYEE_UNVERIFIED"]);
  await note("Seaport: a conduit that is not approved", fill(piped), ["MAKER_ALLOWANCE"]);
  await token.as(maker).approve(conduit.address, maxUint256);
  await note(
    "Seaport: only the conduit approved",
    fill(piped),
    [],
    allow(token.as(maker), seaport.address, 0n),
  );
  await note("Seaport: a closed conduit", fill(piped), ["CONDUIT_CLOSED"], (on) => conduit.open(!on));
  await note(
    "Seaport: a new counter",
    fill(ask),
    ["CLOSED"],
    async (on) => on && seaport.send(maker, "incrementCounter"),
  );
  await dvd.as(maker).cancelDVDTransfer(id);
  return situations;
}
