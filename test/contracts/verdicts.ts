import { expect, it } from "vitest";
import { anonymousCaller } from "../../gateway/auth/index.ts";
import { verifyToken } from "../../gateway/features/platform/comparison/index.ts";
import { ECDSA, KeyPurpose, keyOf } from "../../stack/chain/index.ts";
import { old } from "./generations.ts";
import { standards } from "./other-standards.ts";
import { misread, rebasing } from "./quiet-tokens.ts";
import { ben, holders, owner, token, world } from "./world.ts";

const verify = (address) =>
  verifyToken(
    { services: world.stack.gateway.services, caller: anonymousCaller(""), requestId: "test" },
    address,
  );

// Last, because a stored difference changes other answers.
it("every token matches its contracts, but for those that the logs leave wrong", async () => {
  const all = async (fields) =>
    (await world.stack.query(`{ tokens(first: 100) { nodes { address ${fields} } } }`)).tokens.nodes;
  for (const { address } of await all("")) await verify(address);

  const found = await all("verification { status differences { nodes { field } } }");
  const others = found
    .filter(({ verification }) => verification.status !== "MATCHES")
    .map(({ address, verification }) => [
      address,
      [verification.status, ...new Set(verification.differences.nodes.map(({ field }) => field).sort())].join(
        " ",
      ),
    ]);
  const silentlyRevoked = old["3.5.2 with ONCHAINID 1.4.0"].bond;
  expect(Object.fromEntries(others)).toEqual({
    [silentlyRevoked.address]: "DIFFERS VERIFIED",
    [rebasing.silent.address]: "DIFFERS BALANCE BALANCE_SUM TOTAL_SUPPLY",
    [misread.address]: "DIFFERS BALANCE BALANCE_SUM TOTAL_SUPPLY",
    [standards.ats.address]: "DIFFERS BALANCE_SUM",
    [standards.atsAsErc20.address]: "DIFFERS BALANCE_SUM",
  });
  expect(found.length).toBeGreaterThan(35);
  expect(await token(rebasing.silent, "capTable { complete }")).toEqual({ capTable: { complete: false } });
  expect((await holders(silentlyRevoked, "eligibility { certain }"))[ben]).toEqual({
    eligibility: { certain: false },
  });
});

it("a change of the issuer's keys repairs the index after a revocation without a log", async () => {
  const { bond, issuer } = old["3.5.2 with ONCHAINID 1.4.0"];
  const unverifiedHolders = async () =>
    Object.keys(await holders(bond, "balance", undefined, "verified: false"));
  expect(await unverifiedHolders()).not.toContain(ben);
  await issuer.as(owner).addKey(keyOf(ben), KeyPurpose.action, ECDSA);
  await world.stack.synced();
  expect(await unverifiedHolders()).toContain(ben);
  expect(await verify(bond.address)).toMatchObject({ status: "MATCHES" });
});
