import { Address, BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { ContractRole, RoleEvent, RoleGrant } from "../../generated/schema";
import {
  AccessControl,
  RoleAdminChanged,
  RoleGranted,
  RoleGrantedWithExpiry,
  RolePaused,
  RoleRevoked,
  RoleUnpaused,
} from "../../generated/templates/AccessControlTemplate/AccessControl";
import { cover, isComplete } from "../coverage/coverage";
import { amountFrom, isTrue } from "../shared/calls";
import { logId } from "../shared/ids";
import { locate } from "../shared/logs";

const FAMILY = "ROLES";

export function startAccessControl(block: ethereum.Block): void {
  cover(FAMILY, "AccessControlTemplate", block);
}

function ensureRole(address: Address, hash: Bytes): ContractRole {
  let role = ContractRole.load(address.concat(hash));
  if (role != null) return role;

  role = new ContractRole(address.concat(hash));
  role.contract = address;
  role.hash = hash;
  if (isComplete(FAMILY, address)) {
    role.adminHash = new Bytes(32);
    role.paused = false;
  } else {
    const admin = AccessControl.bind(address).try_getRoleAdmin(hash);
    role.adminHash = admin.reverted ? null : admin.value;
    role.paused = isTrue(AccessControl.bind(address).try_isRolePaused(hash));
  }
  role.save();
  return role;
}

function loadGrant(role: ContractRole, account: Bytes): RoleGrant {
  let grant = RoleGrant.load(role.id.concat(account));
  if (grant == null) {
    grant = new RoleGrant(role.id.concat(account));
    grant.role = role.id;
    grant.account = account;
  }
  return grant;
}

function newEvent(event: ethereum.Event, role: ContractRole, kind: string, sender: Bytes | null): RoleEvent {
  const entry = new RoleEvent(logId(event));
  entry.role = role.id;
  entry.kind = kind;
  entry.sender = sender;
  locate(entry, event);
  return entry;
}

function grantRole(event: ethereum.Event, hash: Bytes, account: Bytes, sender: Bytes, expiry: BigInt): void {
  const role = ensureRole(event.address, hash);
  const grant = loadGrant(role, account);
  grant.held = true;
  grant.expiresAt = expiry.isZero() ? null : expiry;
  grant.grantedBy = sender;
  grant.grantedAt = event.block.timestamp.toI64();
  grant.revokedBy = null;
  grant.unset("revokedAt");
  grant.save();

  const entry = newEvent(event, role, "GRANTED", sender);
  entry.account = account;
  entry.expiresAt = grant.expiresAt;
  entry.save();
}

export function handleRoleGranted(event: RoleGranted): void {
  const log = event.params;
  // Some versions keep an expiry through a revocation and some clear it, with the same logs.
  const earlier = RoleGrant.load(event.address.concat(log.role).concat(log.account));
  const mayHaveExpiry = earlier != null || !isComplete(FAMILY, event.address);
  const expiry = mayHaveExpiry
    ? amountFrom(AccessControl.bind(event.address).try_getRoleExpiry(log.role, log.account))
    : BigInt.zero();
  grantRole(event, log.role, log.account, log.sender, expiry);
}

export function handleRoleGrantedWithExpiry(event: RoleGrantedWithExpiry): void {
  const log = event.params;
  grantRole(event, log.role, log.account, log.sender, log.expiresAt);
}

/** Handles TemporalRoleRevoked too, whose parameters are the same. */
export function handleRoleRevoked(event: RoleRevoked): void {
  const role = ensureRole(event.address, event.params.role);
  const grant = loadGrant(role, event.params.account);
  grant.held = false;
  grant.expiresAt = null;
  grant.revokedBy = event.params.sender;
  grant.revokedAt = event.block.timestamp.toI64();
  grant.save();

  const entry = newEvent(event, role, "REVOKED", event.params.sender);
  entry.account = event.params.account;
  entry.save();
}

export function handleRoleAdminChanged(event: RoleAdminChanged): void {
  const role = ensureRole(event.address, event.params.role);
  role.adminHash = event.params.newAdminRole;
  role.save();

  const entry = newEvent(event, role, "ADMIN_CHANGED", null);
  entry.adminHash = event.params.newAdminRole;
  entry.save();
}

function setPaused(event: ethereum.Event, hash: Bytes, sender: Bytes, paused: boolean): void {
  const role = ensureRole(event.address, hash);
  role.paused = paused;
  role.save();
  newEvent(event, role, paused ? "PAUSED" : "UNPAUSED", sender).save();
}

export function handleRolePaused(event: RolePaused): void {
  setPaused(event, event.params.role, event.params.sender, true);
}

export function handleRoleUnpaused(event: RoleUnpaused): void {
  setPaused(event, event.params.role, event.params.sender, false);
}
