import {
  type Address,
  encodeAbiParameters,
  type Hex,
  keccak256,
  parseAbiParameters,
  stringToHex,
} from "viem";
import type { Contract } from "./contract.ts";

export const Support = { against: 0, for: 1, abstain: 2 } as const;

export interface Proposal {
  id: bigint;
  /** What `queue`, `execute` and `cancel` take. */
  operation: [targets: Address[], values: bigint[], calldatas: Hex[], descriptionHash: Hex];
}

/** Proposes a resolution whose only effect is an empty call to its proposer. */
export async function propose(
  governor: Contract<"HolderGovernor">,
  proposer: Address,
  description: string,
): Promise<Proposal> {
  const operation: Proposal["operation"] = [[proposer], [0n], ["0x"], keccak256(stringToHex(description))];
  await governor.as(proposer).propose(operation[0], operation[1], operation[2], description);
  const encoded = encodeAbiParameters(
    parseAbiParameters("address[], uint256[], bytes[], bytes32"),
    operation,
  );
  return { id: BigInt(keccak256(encoded)), operation };
}

/** Splits an amount by largest remainder, the lower address first among equals, as an issuer would off chain. */
export function shareOut(amount: bigint, balances: Map<Address, bigint>): Map<Address, bigint> {
  const total = [...balances.values()].reduce((sum, balance) => sum + balance, 0n);
  const shares = [...balances]
    .filter(([, balance]) => balance > 0n)
    .map(([holder, balance]) => ({
      holder,
      whole: (amount * balance) / total,
      rest: (amount * balance) % total,
    }))
    .sort((a, b) => Number(b.rest - a.rest) || (a.holder < b.holder ? -1 : 1));
  const left = shares.reduce((rest, share) => rest - share.whole, amount);
  return new Map(shares.map(({ holder, whole }, rank) => [holder, rank < left ? whole + 1n : whole]));
}
