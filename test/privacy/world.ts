import { sql } from "kysely";
import type { Hex } from "viem";
import { roles } from "../../gateway/auth/index.ts";
import { keyringOf } from "../../gateway/core/encryption/index.ts";
import { keep, keptDeliveries } from "../../gateway/features/register/intake/applicants.ts";
import { Digests } from "../../gateway/features/register/intake/digests.ts";
import { createWebhook } from "../../gateway/features/register/intake/index.ts";
import { saveInvestors } from "../../gateway/features/register/kyc/index.ts";
import { sealPersonal } from "../../gateway/features/register/kyc/sealing.ts";
import { loadedIndexes } from "../../gateway/features/register/kyc/search/indexes.ts";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { erase } from "../../gateway/features/register/kyc/write/operations.ts";
import { type DemoStack, inDays, type Json, type TestGateway } from "../support/index.ts";
import type { Samples } from "./arguments.ts";

/** Something that must stay hidden, which can be put in either of two states. */
export interface Secret {
  set(state: 0 | 1): Promise<void>;
  /** Callers from whom it is hidden, by name. Null is a caller without a key. */
  observers: Record<string, string | null>;
  /** Text that only someone who knows it could send. */
  canary: RegExp;
}

export type World = Awaited<ReturnType<typeof createWorld>>;

const personOf = (index: number, state: number) => {
  const word = `canaryperson${state ? 9 - index : index}`;
  return { name: word, email: `${word}@example.com` };
};

/** An organization that knows every wallet of the demo, and callers who may not see all that it knows. */
export async function createWorld(demo: DemoStack, gateway: TestGateway) {
  const [org, rival] = [await newOrganization(gateway), await newOrganization(gateway)];
  const { db } = gateway.services;
  const { token, paymentToken } = demo.demo.markets[0];
  const chain = await gateway.query(`{
    status { indexedBlock }
    transfers(first: 1000) { nodes { transactionHash to { address } } }
    agents { nodes { account { address } } }
    token(address: "${token}") { owner { address } holders(first: 3) { nodes { account { address } } } } }`);
  const [foreign, , own] = chain.token.holders.nodes.map((node: Json) => node.account.address) as Hex[];
  const mentioned = JSON.stringify([chain, demo.demo]).match(/0x(?!0{40})[0-9a-f]{40}\b/g) as Hex[];
  const wallets = [...new Set([foreign, ...mentioned])].filter((wallet) => wallet !== own);
  const shareOf = (index: number) => wallets.filter((_, place) => place % 5 === index);

  const [bound] = await saveInvestors(org.operator, [
    { wallets: [own, ...shareOf(4)], status: "APPROVED", name: "Own" },
  ]);
  await saveInvestors(rival.operator, [{ wallets: shareOf(0), status: "PENDING", name: "Rival" }]);

  const [early, late] = [inDays(10), inDays(400)];
  const administrator = (await org.client(["CHAIN_READ", "KYC_WRITE", "ADMIN"])).key.secret;
  const ids: string[] = [];

  const request = { vendor: "PERSONA", secret: "canaryperson secret" } as const;
  const webhookId = await db.transaction().execute((tx) => createWebhook(tx, org.operator, request));
  const digests = await Digests.require(db, gateway.services, org.id);
  const applicantOf = (state: number, person = state) => ({
    ...personOf(5, person),
    reference: `canarypersonid${person}`,
    webhookId,
    vendor: request.vendor,
    verdict: state ? ("REJECTED" as const) : ("APPROVED" as const),
    word: `canaryword${state}`,
    applicantId: `canaryapplicant${state}`,
    wallets: state ? [] : [foreign],
    country: state ? "TV" : "DE",
    at: (state ? late : early).getTime(),
  });

  const profile: Secret = {
    // Every value differs between the states, and in the second, two of the investors have no record at all.
    async set(state) {
      const inputs = (state ? [0, 1] : [0, 1, 2, 3]).map((index) => ({
        ...personOf(index, state),
        externalId: `canaryrecord${index}`,
        wallets: shareOf(index),
        status: (["APPROVED", "PENDING", "EXPIRED", "REJECTED"] as const)[
          state ? 3 - index : index % 2 ? index : 0
        ],
        country: state ? "TV" : "DE",
        tier: state ? 1 : 2,
        accredited: !state,
        verifiedAt: state ? late : early,
        expiresAt: state ? late : early,
      }));
      for (const investorId of ids.splice(2)) {
        await db.transaction().execute((tx) => erase(tx, org.operator, { investorId }, true));
      }
      ids.splice(0, 2, ...(await saveInvestors(org.operator, inputs)).map(({ id }) => id));
      await sql`delete from cadastre.kyc_applicant where organization_id = ${org.id}`.execute(db);
      await keep(db, org.operator, digests, applicantOf(state), state ? "NO_RECORD" : "NAME_DIFFERS", ids[0]);
    },
    observers: {
      "no key": null,
      "every role but KYC_READ": administrator,
      "another organization": rival.key.secret,
      "another investor": (
        await org.client(["CHAIN_READ", "KYC_READ", "PERSONAL_DATA"], { investorId: bound.id })
      ).key.secret,
    },
    canary: /canary/i,
  };
  await profile.set(0);

  const personal: Secret = {
    // Written past the API, so that versions and times, which these observers may see, stay the same.
    async set(state) {
      for (const [index, id] of ids.entries()) {
        const sealed = sealPersonal(keyringOf(gateway.services), org.id, id, personOf(index, state));
        await sql`update kyc.investor set sealed_personal = ${sealed.sealed_personal}, email_digest = ${sealed.email_digest}
          where organization_id = ${org.id} and id = ${id}`.execute(db);
      }
      // No change was logged, so the gateway would go on searching the old names.
      loadedIndexes(gateway.services).clear();
      const ours = sql`organization_id = ${org.id}`;
      const [{ id }] = (await sql<Json>`select id from cadastre.kyc_applicant where ${ours}`.execute(db))
        .rows;
      const sealed = keptDeliveries.seal(gateway.services, id, applicantOf(0, state));
      await sql`update cadastre.kyc_applicant set sealed = ${sealed} where ${ours}`.execute(db);
    },
    observers: {
      "every role but PERSONAL_DATA": (await org.client(roles.filter((role) => role !== "PERSONAL_DATA"))).key
        .secret,
    },
    canary: /canaryperson/i,
  };

  // Each sample matches in the first state and not in the second.
  const samples: Samples = (scalar, place, isList) => {
    const { name, email } = personOf(0, 0);
    const values: Record<string, unknown[]> = {
      Address: [
        /payment/i.test(place)
          ? paymentToken
          : /token/i.test(place)
            ? token
            : isList
              ? wallets.slice(0, 20)
              : foreign,
      ],
      Boolean: [true],
      Bytes: [chain.transfers.nodes[0].transactionHash],
      DateTime: [place === "time" ? inDays(-1) : inDays(100)],
      ID: [ids[0]],
      Int: [place === "block" ? chain.status.indexedBlock : place === "confirmations" ? 0 : 2],
      String: /country/i.test(place) ? ["DE"] : isList ? [[name, email, "canaryrecord2"]] : [email, name],
    };
    return (values[scalar] ?? ["1"]).map((value) => JSON.stringify(value));
  };

  return { org, token, foreign, administrator, profile, personal, samples };
}
