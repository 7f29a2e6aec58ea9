import { CodedError } from "../core/errors.ts";
import type { RpcTurn } from "../core/rpc-turn.ts";
import type { Services } from "../core/services.ts";

export const roles = ["CHAIN_READ", "KYC_READ", "PERSONAL_DATA", "KYC_WRITE", "ADMIN"] as const;
export type Role = (typeof roles)[number];

/** Whom a request speaks for. */
export interface Caller {
  /** Null for an anonymous caller, and for a command. */
  keyId: string | null;
  /** What the audit log calls the caller: a key's name, or a command's user. */
  name?: string;
  organizationId: string | null;
  /** Set when the key is bound to one investor, and sees no other's KYC. */
  investorId: string | null;
  roles: ReadonlySet<Role>;
  /** The client's IP address, as far as trusted proxies vouch for it. */
  address: string;
}

/** Who is reading, on behalf of which request. */
export interface Reader {
  services: Services;
  caller: Caller;
  requestId: string;
  /** Without one, each snapshot takes its own. */
  rpcTurn?: RpcTurn;
}

export function anonymousCaller(address: string): Caller {
  return { keyId: null, organizationId: null, investorId: null, roles: new Set(["CHAIN_READ"]), address };
}

export function requireRole(caller: Caller, role: Role): void {
  if (caller.roles.has(role)) return;
  throw new CodedError("FORBIDDEN", `This needs an API key with the ${role} role.`, { requiredRole: role });
}

/** Checks the role, and returns the organization whose rows the caller may touch with it. */
export function organizationFor(caller: Caller, role: Role): string {
  requireRole(caller, role);
  if (caller.organizationId === null) throw new CodedError("FORBIDDEN", "This needs an API key.");
  return caller.organizationId;
}
