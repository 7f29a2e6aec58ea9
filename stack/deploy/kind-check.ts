import type { ChainReader } from "../chain-reader.ts";
import { isKind, kindsOf, kindTests, limitsOf, partOf } from "../init/kinds.ts";
import type { WrittenSource } from "./config.ts";

export interface KindVerdict {
  refusal?: string;
  warning?: string;
}

/** Any contract can have these besides what it is, so they tell nothing against another kind. */
const addOns = ["access-control", "diamond"];
const fungible = ["erc20", "token"];

/** Refuses a contract only if it lacks its kind's views and has another's. Without either it may still log the right events. */
export async function checkKind(
  chain: ChainReader,
  { kind, address }: WrittenSource,
  head: number,
): Promise<KindVerdict> {
  if (!kindTests[kind]) return {};
  if (await isKind(chain, address, kind, head)) {
    return { warning: fungible.includes(kind) ? await limitsOf(chain, address, head) : undefined };
  }

  const [kinds, part] = await Promise.all([kindsOf(chain, address, head), partOf(chain, address, head)]);
  const subject = `${kind} ${address} does not answer the views of its kind`;
  const others = kinds.filter((other) => !addOns.includes(other));
  if (kind === "token" && others.includes("erc20")) {
    return {
      warning: `${subject}: it seems a plain ERC-20, with no registry and no freezes. Use kind: erc20.`,
    };
  }
  // A diamond can gain any facet, and need not list them.
  const mayBe = [kind, ...kinds].includes("diamond") || (kind === "erc20" && others.includes("token"));
  if (!mayBe && others.length > 0) {
    return { refusal: `${subject}, but those of ${others.join(" and ")}. Change its kind, or its address.` };
  }
  if (!mayBe && part) {
    return { refusal: `${subject}: it is ${part}. Give the address of its token, which leads to it.` };
  }
  return {
    warning: `${subject}. If it does not log that kind's events either, nothing of it will be indexed.`,
  };
}
