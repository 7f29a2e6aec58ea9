// Nearly all of Seaport's logs are about NFTs, and graph-node asks for the block of each log that it is given.
// What is left out here must be what subgraph/seaport/ ignores: test/market/venues.test.ts holds the two together.
import type { Hex } from "viem";
import { toEventSelector } from "viem/utils";
import type { Log, Sieve } from "../../relay/index.ts";

const item = "uint8,address,uint256,uint256";
const [validated, fulfilled, matched, cancelled, incremented] = [
  `OrderValidated(bytes32,(address,address,(${item},uint256)[],(${item},uint256,address)[],uint8,uint256,uint256,bytes32,uint256,bytes32,uint256))`,
  `OrderFulfilled(bytes32,address,address,address,(${item})[],(${item},address)[])`,
  "OrdersMatched(bytes32[])",
  "OrderCancelled(bytes32,address,address)",
  "CounterIncremented(uint256,address)",
].map((signature) => toEventSelector(signature)) as [Hex, Hex, Hex, Hex, Hex];

const erc20 = 1;
const wordBytes = 32;

/** Reads a few words in place: decoding each log whole would take longer than all else that the relay does with it. */
function startsWithErc20s({ topics: [event], data }: Log): boolean {
  const wordAt = (offset: number): number => Number.parseInt(data.slice(2 + 2 * offset, 66 + 2 * offset), 16);
  // In the order's tuple as in the fill's data, the offer and the consideration are the third and fourth fields.
  const base = event === validated ? wordAt(wordBytes) : 0;
  const [offer, consideration] = [2, 3].map((field) => base + wordAt(base + field * wordBytes)) as [
    number,
    number,
  ];
  // Only the first item counts, since a taker can add tips of any type.
  const isErc20 = (list: number): boolean => wordAt(list) > 0 && wordAt(list + wordBytes) === erc20;
  return wordAt(offer) === 1 && isErc20(offer) && isErc20(consideration);
}

/** A cancellation and a counter increment name no token, so they all pass. */
export const seaportSieve: Sieve = {
  events: [validated, fulfilled, matched, cancelled, incremented],
  keep(logs) {
    const kept = logs.filter(
      (log) => (log.topics[0] !== validated && log.topics[0] !== fulfilled) || startsWithErc20s(log),
    );
    const fills = new Set(kept.flatMap((log) => (log.topics[0] === fulfilled ? log.transactionHash : [])));
    return kept.filter((log) => log.topics[0] !== matched || fills.has(log.transactionHash));
  },
};
