// The register's chain, written through the published T-REX and ONCHAINID contracts.
import { type Address, maxUint256, parseUnits } from "viem";
import {
  type Call,
  type Chain,
  deployMarket,
  ECDSA,
  identityAddress,
  type Market,
  signClaim,
  Topic,
} from "../../stack/chain/index.ts";
import { Miner, type Transaction } from "../miner.ts";
import type { Size } from "../plan.ts";
import { chunks, range } from "../statistics.ts";
import { countryOf, draw, walletOf } from "./people.ts";

/** anvil hashes and copies its whole state for each block, so blocks are few and large. */
const perBlock = { registrations: 2500, transfers: 2500, offers: 1000 };
/** A mapping is handed the whole input of its log's transaction. */
const perCall = 50;
const makers = 250;
const daysInYear = 365;
/** One transfer in this many goes to the last holder, whose statement then fills its pages. */
const custodianShare = 50;

const sentBy = (from: Address, call: Call): Transaction => ({ ...call, from });
const units = (whole: number): bigint => parseUnits(String(whole), 18);

export class History {
  readonly market: Market;
  readonly #size: Size;
  readonly #miner: Miner;
  readonly #identities: Address[] = [];
  #offers = 0;

  private constructor(chain: Chain, market: Market, size: Size) {
    this.market = market;
    this.#size = size;
    this.#miner = new Miner(chain);
  }

  static async begin(chain: Chain, size: Size): Promise<History> {
    return new History(chain, await deployMarket(chain, { decimals: 18 }), size);
  }

  /** The holders that get an identity of their own, in tenths. */
  onboardingSteps(): number[][] {
    return chunks(range(this.#size.identities), this.#size.identities / 10);
  }

  /** Gives each holder an identity, a claim and a registration. Returns the last block. */
  async onboard(holders: number[]): Promise<number> {
    const { platform, issuer } = this.market;
    const { encode } = platform.chain.at("Identity", platform.owner);
    const created: Transaction[] = [];
    const claimed: Transaction[] = [];
    for (const wallet of holders.map(walletOf)) {
      const identity = identityAddress(platform, wallet);
      this.#identities.push(identity);
      created.push(sentBy(platform.owner, platform.identityFactory.encode.createIdentity(wallet, wallet)));
      const { signature, data } = await signClaim(identity, issuer, Topic.kyc);
      const call = encode.addClaim(Topic.kyc, ECDSA, issuer.address, signature, data, "");
      claimed.push(sentBy(wallet, { ...call, to: identity }));
    }
    await this.#miner.mine(created);
    return this.#miner.mine([...claimed, ...this.#registrations(holders)]);
  }

  /** Mints to the first holder once a day for a year. Yields each block. */
  async *accrue(): AsyncGenerator<number> {
    const { agent, token, platform } = this.market;
    for (const _ of range(daysInYear)) {
      await platform.chain.setNextTime((await platform.chain.head()).timestamp + 86_400);
      yield this.#miner.mine([sentBy(agent, token.encode.mint(walletOf(0), units(1)))]);
    }
  }

  /** Registers the remaining holders and mints to all. Yields each block. */
  async *issue(): AsyncGenerator<number> {
    const { agent, token } = this.market;
    const { holders, identities } = this.#size;
    for (const block of chunks(range(holders).slice(identities), perBlock.registrations)) {
      yield this.#miner.mine(this.#registrations(block));
    }
    // A few large holders and a long tail.
    const stake = (holder: number): bigint =>
      units(20_000 + Math.floor(1e8 / (1 + draw("stake", holder, 1e4))));
    for (const block of chunks(range(holders), perBlock.transfers)) {
      const calls = chunks(block, perCall).map((some) =>
        token.encode.batchMint(some.map(walletOf), some.map(stake)),
      );
      yield this.#miner.mine(calls.map((call) => sentBy(agent, call)));
    }
  }

  /** Moves tokens between random holders, as an agent, who can do so in batches. Yields each block. */
  async *transfer(): AsyncGenerator<number> {
    const { agent, token } = this.market;
    const { holders, transfers } = this.#size;
    for (const block of chunks(range(transfers - holders), perBlock.transfers)) {
      const calls = chunks(block, perCall).map((some) =>
        token.encode.batchForcedTransfer(
          some.map((number) => walletOf(draw("from", number, holders))),
          some.map((number) => walletOf(number % custodianShare ? draw("to", number, holders) : holders - 1)),
          some.map((number) => units(1 + draw("amount", number, 500)) + BigInt(number)),
        ),
      );
      yield this.#miner.mine(calls.map((call) => sentBy(agent, call)));
    }
  }

  /** Posts the offers, all of which stay open. Yields each block. */
  async *offer(): AsyncGenerator<number> {
    const { token, stablecoin, billboard } = this.market;
    yield this.#miner.mine(
      range(Math.min(makers, this.#size.holders))
        .map(walletOf)
        .flatMap((maker) => [
          sentBy(maker, stablecoin.encode.mint(maker, 10n ** 15n)),
          sentBy(maker, stablecoin.encode.approve(billboard.address, maxUint256)),
          sentBy(maker, token.encode.approve(billboard.address, maxUint256)),
        ]),
    );
    for (const block of chunks(range(this.#size.offers), perBlock.offers))
      yield this.postOffers(block.length);
  }

  /** One block of new offers, on 200 price levels a side. */
  postOffers(count: number): Promise<number> {
    const { billboard, ask, bid } = this.market;
    return this.#miner.mine(
      range(count).map(() => {
        const number = this.#offers++;
        const [quantity, ticks] = [1 + draw("quantity", number, 100), 1 + draw("price", number, 200)];
        const cents = number % 2 ? 10_000 + ticks : 10_000 - ticks;
        const terms = (number % 2 ? ask : bid)(units(quantity), BigInt(quantity * cents) * 10_000n);
        const { tokenOut, amountOut, tokenIn, amountIn } = terms;
        const maker = walletOf(draw("maker", number, Math.min(makers, this.#size.holders)));
        return sentBy(
          maker,
          billboard.encode.createOffer(tokenOut, amountOut, tokenIn, amountIn, maxUint256),
        );
      }),
    );
  }

  #registrations(holders: number[]): Transaction[] {
    const { agent, registry } = this.market;
    return chunks(holders, perCall).map((some) =>
      sentBy(
        agent,
        registry.encode.batchRegisterIdentity(
          some.map(walletOf),
          some.map((holder) => this.#identities[holder % this.#size.identities] as Address),
          some.map((holder) => countryOf(holder).number),
        ),
      ),
    );
  }
}
