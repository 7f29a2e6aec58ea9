import { type Hex, keccak256, stringToHex, zeroHash } from "viem";

/** By convention a role is the hash of its name, except for the default admin, which is zero. */
export function roleHash(name: string): Hex {
  return name === "DEFAULT_ADMIN_ROLE" ? zeroHash : keccak256(stringToHex(name));
}

const stems = `DEFAULT_ADMIN ADMIN AGENT AUDITOR BURNER CANCELLER CLAIM_ISSUER COMPLIANCE COMPLIANCE_MANAGER CUSTODIAN
  EMERGENCY EXECUTOR FREEZER GOVERNANCE GUARDIAN IDENTITY_MANAGER ISSUER MANAGER MINTER OPERATOR ORACLE OWNER PAUSER
  PROPOSER RECOVERY SNAPSHOT SUPPLY_MANAGEMENT TIMELOCK_ADMIN TOKEN_MANAGER TRANSFER TREASURER UPGRADER URI_SETTER`;

const names = new Map(stems.split(/\s+/).map((stem) => [roleHash(`${stem}_ROLE`), `${stem}_ROLE`]));

export function roleName(hash: Hex): string | null {
  return names.get(hash) ?? null;
}
