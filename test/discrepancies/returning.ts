import { describe, expect, it } from "vitest";
import { keysInUse, newEncryptionKey } from "../../gateway/core/encryption/index.ts";
import { addClaim, Topic } from "../../stack/chain/index.ts";
import { world } from "../contracts/world.ts";
import { runCadastre } from "../support/index.ts";
import { agent, claimant, registrar, s, trader, traveller } from "./fund.ts";
import { newReviewer } from "./reviewer.ts";

describe("a reviewed discrepancy", () => {
  it("comes back when the chain's facts change and change back, and not for a trade or a partial freeze", async () => {
    const { token, registry, issuersRegistry, topicsRegistry, owner } = s.fund;
    const reviewer = await newReviewer(world.stack.gateway, token.address);
    const holders = [trader, traveller, claimant];
    await reviewer.upsert({ wallets: holders, status: "PENDING", country: "FR" });
    /** Each step is a block. Returns the rows that are no longer acknowledged. */
    async function after(...steps: (() => Promise<unknown>)[]) {
      const list = () => reviewer.list({ account: { address: holders } }, "account { address }");
      await reviewer.act("acknowledge", await list());
      for (const step of steps) await world.chain.block(step);
      await world.stack.synced();
      const rows = await list();
      expect(rows).toHaveLength(6);
      const back = rows.filter(({ state }) => state !== "ACKNOWLEDGED");
      expect(
        await reviewer.list({ account: { address: holders }, state: ["OPEN", "CONTAINED"] }),
      ).toHaveLength(back.length);
      const names = { [trader]: "trader", [traveller]: "traveller", [claimant]: "claimant" };
      return back
        .map(
          ({ account, kind, state, returnedBecause }) =>
            `${names[account.address]} ${kind.split("_")[0]} ${state} ${returnedBecause}`,
        )
        .sort();
    }
    const { identity, claims } = s.investors[claimant];
    const all =
      (...calls: (() => Promise<unknown>)[]) =>
      async () => {
        for (const call of calls) await call();
      };

    const harmless = all(
      () => token.as(trader).transfer(traveller, 40n),
      () => token.as(agent).freezePartialTokens(claimant, 100n),
      () => addClaim(identity, s.issuer, Topic.aml),
    );
    expect(await after(harmless)).toEqual([]);

    const away = all(
      () => token.as(trader).transfer(traveller, 60n),
      () => registry.as(registrar).updateCountry(traveller, 250),
      () => s.issuer.as(s.issuer.manager).revokeClaimBySignature(claims[0].signature),
    );
    const back = all(
      () => token.as(traveller).transfer(trader, 60n),
      () => registry.as(registrar).updateCountry(traveller, 276),
      () => addClaim(identity, s.issuer, Topic.kyc, "0x02"),
    );
    expect(await after(away, back)).toEqual([
      "claimant PENDING OPEN VERIFICATION",
      "trader COUNTRY OPEN HOLDING",
      "trader PENDING OPEN HOLDING",
      "traveller COUNTRY OPEN REGISTRY_COUNTRY",
    ]);

    const freeze = (holder, frozen) => () => token.as(agent).setAddressFrozen(holder, frozen);
    const register = () =>
      registry.as(registrar).registerIdentity(traveller, s.investors[traveller].identity.address, 276);
    expect(
      await after(
        all(freeze(trader, true), () => registry.as(registrar).deleteIdentity(traveller)),
        all(freeze(trader, false), freeze(claimant, true), register),
      ),
    ).toEqual([
      "claimant COUNTRY CONTAINED FREEZE",
      "claimant PENDING CONTAINED FREEZE",
      "trader COUNTRY OPEN FREEZE",
      "trader PENDING OPEN FREEZE",
      "traveller COUNTRY OPEN REGISTRY_COUNTRY",
      "traveller PENDING OPEN VERIFICATION",
    ]);

    const everyVerdict = [
      "claimant PENDING CONTAINED VERIFICATION",
      "trader PENDING OPEN VERIFICATION",
      "traveller PENDING OPEN VERIFICATION",
    ];
    const [issuers, topics] = [issuersRegistry.as(owner), topicsRegistry.as(owner)];
    expect(
      await after(
        () => issuers.removeTrustedIssuer(s.issuer.address),
        () => issuers.addTrustedIssuer(s.issuer.address, [Topic.kyc]),
      ),
    ).toEqual(everyVerdict);
    expect(
      await after(
        () => topics.addClaimTopic(Topic.accredited),
        () => topics.removeClaimTopic(Topic.accredited),
      ),
    ).toEqual(everyVerdict);
  });

  // Last, since the stack's gateway lacks the new key.
  it("keeps its note through a rotation of the encryption keys", async () => {
    const { stack } = world;
    const reviewer = await newReviewer(stack.gateway, s.bond.token.address);
    await reviewer.acknowledge(trader, "NO_KYC", { note: "Madeup Person is on the way" });
    const next = newEncryptionKey("next");
    await runCadastre(["kyc", "rotate"], {
      env: { ...stack.env, CADASTRE_ENCRYPTION_KEYS: `${next},${stack.env.CADASTRE_ENCRYPTION_KEYS}` },
    });
    expect(await keysInUse(stack.gateway.services)).toEqual(["next"]);
    const gateway = await stack.startGateway({ CADASTRE_ENCRYPTION_KEYS: next });
    const read = "{ discrepancies(where: { state: ACKNOWLEDGED }) { nodes { review { note } } } }";
    expect((await gateway.query(read, {}, { key: reviewer.key.secret })).discrepancies.nodes).toEqual([
      { review: { note: "Madeup Person is on the way" } },
    ]);
  });
});
