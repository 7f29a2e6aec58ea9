import { keccak256, maxUint256, stringToHex } from "viem";
import { describe, expect, it } from "vitest";
import type { Json } from "../support/index.ts";
import {
  addresses,
  alice,
  ask,
  bob,
  carol,
  DAY,
  dave,
  erin,
  errorOf,
  head,
  index,
  indexLate,
  iso,
  owner,
  scenario,
  succeeds,
  withoutValidKyc,
} from "./world.ts";

const [MINTER, PAUSER, RARE] = ["MINTER_ROLE", "PAUSER_ROLE", "RARE_ROLE"].map((name) =>
  keccak256(stringToHex(name)),
);

const s = scenario(async (chain) => {
  const roles = await index("access-control", await chain.deploy("TemporalRoles", owner, false));
  const legacy = await index("access-control", await chain.deploy("TemporalRoles", owner, true));
  const late = await chain.deploy("TemporalRoles", owner, true);
  const plain = await index("access-control", await chain.deploy("PlainRoles", owner));
  await chain.block(async () => {
    for (const account of [alice, bob]) await plain.as(owner).grantRole(MINTER, account);
    for (const account of [alice, bob]) await plain.as(account).renounceRole(MINTER, account);
    await plain.as(owner).grantRole(MINTER, alice);
  });
  const expiry = BigInt((await chain.head()).timestamp + 1000);
  // Ahead of the chain's last block, but behind the wall clock.
  const unlogged = expiry + BigInt(20 * DAY);
  const admin = roles.as(owner);
  await chain.block(async () => {
    for (const contract of [roles, legacy, late]) {
      await contract.as(owner).grantRoleWithExpiry(MINTER, bob, expiry);
      await contract.as(owner).revokeRoleBatch(MINTER, [bob]);
    }
    await late.as(owner).pauseRole(MINTER);
    await late.as(owner).setRoleAdmin(PAUSER, RARE);
    await late.as(owner).grantRole(RARE, owner);
  });
  await indexLate("access-control", late);
  await chain.block(async () => {
    for (const contract of [roles, legacy, late]) await contract.as(owner).grantRole(MINTER, bob);
    await late.as(owner).grantRole(PAUSER, bob);
    await legacy.as(owner).grantRoleWithExpiry(PAUSER, bob, expiry);
    await legacy.as(owner).revokeTemporalRole(PAUSER, bob);

    await admin.grantRole(MINTER, alice);
    await admin.grantRoleWithExpiry(MINTER, alice, expiry);
    await admin.grantRoleWithExpiry(MINTER, carol, maxUint256);
    await admin.grantRoleWithExpiry(RARE, dave, unlogged);
    for (const account of [dave, erin]) await admin.grantRole(MINTER, account);
    await admin.revokeRoleBatch(MINTER, [dave, dave, owner]);
    await admin.grantRole(PAUSER, dave);
    await admin.pauseRole(PAUSER);
    await admin.pauseRole(RARE);
    await admin.unpauseRole(RARE);
    await admin.setRoleAdmin(RARE, MINTER);
  });
  await chain.setNextTime(expiry - 1n);
  await chain.mine();
  await chain.setNextTime(expiry);
  // It does nothing, since Alice still has the role.
  await admin.grantRole(MINTER, alice);
  return { roles, legacy, late, plain, expiry, expiredAt: await head() };
});

async function grantsOf(account: string, contract: Json, block: number) {
  const { roleGrants } = await ask(`account(address: "${account}", block: ${block}) {
    roleGrants(where: { contract: "${contract.address}" }) { nodes { status live expiresAt role { name hash paused admin { hash } } } } }`);
  return roleGrants.nodes;
}

describe("roles", () => {
  it("agrees with hasRole, requireRole, the admin role and the pause on both sides of an expiry", async () => {
    let compared = 0;
    for (const contract of [s.roles, s.legacy, s.late]) {
      for (const block of [s.expiredAt - 1, s.expiredAt]) {
        const chain = contract.readAt(block);
        for (const account of [owner, alice, bob, carol, dave, erin]) {
          for (const { status, live, role } of await grantsOf(account, contract, block)) {
            expect([status !== "REVOKED", live, role.paused, role.admin.hash]).toEqual([
              await chain.hasRole(role.hash, account),
              await succeeds(chain.requireRole(role.hash, account)),
              await chain.isRolePaused(role.hash),
              await chain.getRoleAdmin(role.hash),
            ]);
            compared++;
          }
        }
      }
    }
    expect(compared).toBe(2 * (8 + 3 + 2));
  });

  it("expires a grant at the very second, and a plain grant does not revive it", async () => {
    const grant = { expiresAt: iso(s.expiry), role: { name: "MINTER_ROLE" } };
    expect(await grantsOf(alice, s.roles, s.expiredAt - 1)).toMatchObject([{ ...grant, status: "LIVE" }]);
    expect(await grantsOf(alice, s.roles, s.expiredAt)).toMatchObject([{ ...grant, status: "EXPIRED" }]);
  });

  it("expires a grant by the wall clock, with no block to say so", async () => {
    const rare = `roleGrants(where: { roleName: "RARE_ROLE" }) { nodes { status role { name admin { name } } } }`;
    const role = { name: null, admin: { name: "MINTER_ROLE" } };
    expect((await ask(rare)).nodes).toEqual([{ status: "EXPIRED", role }]);
    const atHead = await ask(`account(address: "${dave}", block: ${await head()}) { ${rare} }`);
    expect(atHead.roleGrants.nodes).toEqual([{ status: "LIVE", role }]);
  });

  it("carries an expiry through a revocation only where the contract does", async () => {
    const expiries = [];
    for (const contract of [s.roles, s.legacy, s.late]) {
      const grants = await grantsOf(bob, contract, s.expiredAt);
      expiries.push(grants.find((grant: Json) => grant.role.hash === MINTER).expiresAt);
    }
    expect(expiries).toEqual([null, iso(s.expiry), iso(s.expiry)]);
  });

  it("records a batch revocation once for each account that had the role", async () => {
    const events = await ask(
      `roleEvents(where: { contract: "${s.roles.address}", kind: REVOKED }) { nodes { account { address } } }`,
    );
    expect(addresses(events)).toEqual([bob, dave].sort());
  });

  it("follows OpenZeppelin's AccessControl, which has no expiry to ask for", async () => {
    for (const account of [alice, bob]) {
      const live = await s.plain.read.hasRole(MINTER, account);
      expect(live).toBe(account === alice);
      expect(await grantsOf(account, s.plain, s.expiredAt)).toMatchObject([{ live, expiresAt: null }]);
    }
  });

  it("says in one query who holds a live role without valid KYC, to a caller who may know", async () => {
    const field = `roleGrants(where: { contract: "${s.roles.address}", live: true, account: ${withoutValidKyc} }) { nodes { account { address } } }`;
    expect(addresses(await ask(field))).toEqual([owner, carol, erin].sort());
    expect(await errorOf(field, null)).toMatch(/UNAUTHORIZED|FORBIDDEN/);
  });

  it("says that a contract indexed late may have older grants", async () => {
    const { nodes } = await ask(
      "coverage(where: { family: ROLES, historyComplete: false }) { nodes { contract } }",
    );
    expect(nodes).toContainEqual({ contract: s.late.address });
    expect(nodes).not.toContainEqual({ contract: s.roles.address });
  });
});
