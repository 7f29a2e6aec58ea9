import { createRequire } from "node:module";
import type { Abi, Hex } from "viem";
import { compiled } from "./generated/compiled.ts";
import { type PublishedAbis, publishedPaths } from "./generated/published.ts";

type Abis = PublishedAbis & { [Name in keyof typeof compiled]: (typeof compiled)[Name]["abi"] };

/** Any deployable contract under contracts/, or of T-REX or ONCHAINID. */
export type ContractName = keyof Abis;
export type AbiOf<Name extends ContractName> = Abis[Name];

export interface Artifact {
  abi: Abi;
  bytecode: Hex;
}

const require = createRequire(import.meta.url);

/** Tokeny's bytecode is read from its own packages when it is first needed, and never copied. */
export function artifact(name: ContractName): Artifact {
  if (name in compiled) return compiled[name as keyof typeof compiled];
  return require(publishedPaths[name as keyof PublishedAbis]);
}

/** A revert can come from any contract that the called one reaches. */
export function knownErrors(): Abi {
  const names = [...Object.keys(compiled), ...Object.keys(publishedPaths)] as ContractName[];
  return names.flatMap((name) => artifact(name).abi.filter((item) => item.type === "error"));
}
