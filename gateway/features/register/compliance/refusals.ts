import { type Hex, zeroAddress } from "viem";
import type { ContractReader } from "./contract-reader.ts";
import { decodeRevert } from "./known-errors.ts";

export const refusalCodes = {
  PAUSED: "The token is paused.",
  SENDER_FROZEN: "The sender's wallet is frozen.",
  RECIPIENT_FROZEN: "The recipient's wallet is frozen.",
  INSUFFICIENT_BALANCE: "The amount is more than the sender's balance, less any frozen part.",
  RECIPIENT_UNVERIFIED: "The token's registry does not verify the recipient.",
  MODULE_REJECTED: "A compliance module refuses the transfer.",
  ZERO_AMOUNT: "A security refuses a transfer of nothing.",
  ZERO_ADDRESS: "The sender or the recipient is the zero address.",
  REVERTED: "The transfer fails for a reason that none of the standard checks shows.",
};

export interface Refusal {
  code: keyof typeof refusalCodes;
  message: string;
  module?: Hex;
  moduleName?: string | null;
}

export interface ProposedTransfer {
  token: Hex;
  from: Hex;
  to: Hex;
  amount: bigint;
}

/** The published compliance binds at most 25. */
const maxModules = 50;
/** Names and revert messages are a contract's own text. */
const maxText = 200;

function when(applies: boolean | null, code: Refusal["code"], message = refusalCodes[code]): Refusal[] {
  return applies ? [{ code, message }] : [];
}

/** CMTAT 2 has another name for it. */
async function isFrozen(reader: ContractReader, token: Hex, wallet: Hex): Promise<boolean | null> {
  return (await reader.read(token, "isFrozen", [wallet])) ?? reader.read(token, "frozen", [wallet]);
}

async function balanceRefusals(
  reader: ContractReader,
  { token, from, amount }: ProposedTransfer,
): Promise<Refusal[]> {
  const [balance, frozen] = await Promise.all([
    reader.read(token, "balanceOf", [from]),
    reader.read(token, "getFrozenTokens", [from]),
  ]);
  if (balance === null) return [];
  const held = frozen ? `${balance}, of which ${frozen} is frozen` : balance;
  return when(
    amount > balance - (frozen ?? 0n),
    "INSUFFICIENT_BALANCE",
    `The sender cannot spend ${amount}: it holds ${held}.`,
  );
}

async function registryRefusals(reader: ContractReader, { token, to }: ProposedTransfer): Promise<Refusal[]> {
  const registry = await reader.read(token, "identityRegistry", []);
  if (registry === null || registry === zeroAddress) return [];
  return when(!(await reader.read(registry, "isVerified", [to])), "RECIPIENT_UNVERIFIED");
}

async function complianceRefusals(reader: ContractReader, transfer: ProposedTransfer): Promise<Refusal[]> {
  const { token, from, to, amount } = transfer;
  const compliance = await reader.read(token, "compliance", []);
  if (compliance === null || compliance === zeroAddress) return [];
  const empty = when(amount === 0n, "ZERO_AMOUNT");
  if (await reader.read(compliance, "canTransfer", [from, to, amount])) return empty;

  const modules = ((await reader.read(compliance, "getModules", [])) ?? []).slice(0, maxModules);
  const verdicts = modules.map(async (address): Promise<Refusal[]> => {
    if (await reader.read(address, "moduleCheck", [from, to, amount, compliance])) return [];
    const module = address.toLowerCase() as Hex;
    const moduleName = (await reader.read(module, "name", []))?.slice(0, maxText) ?? null;
    const message = `${moduleName ?? "The module"} at ${module} refuses the transfer.`;
    return [{ code: "MODULE_REJECTED", message, module, moduleName }];
  });
  const refusals = (await Promise.all(verdicts)).flat();
  const unexplained = when(
    refusals.length === 0,
    "MODULE_REJECTED",
    "The compliance contract refuses the transfer.",
  );
  return [...refusals, ...unexplained, ...empty];
}

/**
 * Empty if the transfer goes through. The verdict is that of the transfer itself, simulated from the sender, so
 * it covers hooks and changed contracts too. The token stops at its first objection, so each is then asked apart.
 */
export async function findRefusals(reader: ContractReader, transfer: ProposedTransfer): Promise<Refusal[]> {
  const { token, from, to, amount } = transfer;
  const { reverted, data } = await reader.call(token, "transfer", [to, amount], from);
  // Some ERC-20 tokens return nothing, and some return false instead of reverting.
  if (!reverted && !/^0x0+$/.test(data)) return [];

  const checks = await Promise.all([
    reader.read(token, "paused", []).then((paused) => when(paused, "PAUSED")),
    isFrozen(reader, token, from).then((frozen) => when(frozen, "SENDER_FROZEN")),
    isFrozen(reader, token, to).then((frozen) => when(frozen, "RECIPIENT_FROZEN")),
    balanceRefusals(reader, transfer),
    registryRefusals(reader, transfer),
    complianceRefusals(reader, transfer),
    when(from === zeroAddress || to === zeroAddress, "ZERO_ADDRESS"),
  ]);
  const refusals = checks.flat();
  if (refusals.length > 0) return refusals;
  const reason = reverted ? decodeRevert(data)?.slice(0, maxText) : "the token returned false";
  return [
    { code: "REVERTED", message: `The transfer fails: ${reason ?? "the contract gave no known reason"}.` },
  ];
}
