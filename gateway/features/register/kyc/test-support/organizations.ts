import { randomBytes } from "node:crypto";
import type { Hex } from "viem";
import type { Json, QueryOptions, TestGateway } from "../../../../../test/support/index.ts";
import { operatorOf, type Role, roles } from "../../../../auth/index.ts";
import type { Services } from "../../../../core/services.ts";
import { createKey, type KeyRequest } from "../../../platform/keys/index.ts";

export const randomWallet = (): Hex => `0x${randomBytes(20).toString("hex")}`;

/** The operator of a new, empty organization. */
export async function newOperator(services: Services) {
  const { id } = await services.db
    .insertInto("cadastre.organization")
    .values({ name: `Test ${randomBytes(4).toString("hex")}` })
    .returning("id")
    .executeTakeFirstOrThrow();
  return operatorOf(services, id);
}

/** An organization of a test's own, which no other test can see, with a client that has every role. */
export async function newOrganization(gateway: TestGateway) {
  const operator = await newOperator(gateway.services);

  async function client(granted: readonly Role[], request: Partial<KeyRequest> = {}) {
    const key = await createKey(operator, { roles: granted, ...request });
    const withKey = (options?: QueryOptions) => ({ key: key.secret, ...options });
    const raw = (document: string, variables?: object, options?: QueryOptions) =>
      gateway.rawQuery(document, variables, withKey(options));
    const query = (document: string, variables?: object, options?: QueryOptions) =>
      gateway.query(document, variables, withKey(options));
    return {
      key,
      raw,
      query,
      /** The code of the first error, if there is one. */
      code: async (...args: Parameters<typeof raw>) => (await raw(...args)).errors?.[0]?.extensions.code,
      upsert: async (input: object, options?: QueryOptions): Promise<Json> =>
        (await query(upsertInvestor, { input }, options)).upsertInvestor,
    };
  }

  return { id: operator.caller.organizationId as string, operator, client, ...(await client(roles)) };
}

export const upsertInvestor =
  "mutation ($input: InvestorInput!) { upsertInvestor(input: $input) { id version outcome } }";
