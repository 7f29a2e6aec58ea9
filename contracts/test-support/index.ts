import type { Sent } from "../../stack/chain/index.ts";

interface Emitter {
  events(sent: Sent): { eventName: string; args: unknown }[];
}

/** A contract's logs in one transaction, in order, as `{ EventName: arguments }`. */
export function logged(contract: Emitter, sent: Sent) {
  return contract.events(sent).map(({ eventName, args }) => ({ [eventName]: args }));
}

interface Token {
  read: { balanceOf(holder: `0x${string}`): Promise<bigint> };
}

/** Notes the holders' balances, and returns a function that says how each has changed since. */
export async function watchBalances(token: Token, holders: `0x${string}`[]) {
  const read = () => Promise.all(holders.map((holder) => token.read.balanceOf(holder)));
  const before = await read();
  return async () => (await read()).map((balance, index) => balance - before[index]);
}
