import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import type { StreamRoot } from "../../gateway/api/graphql/index.ts";
import { builder, Documents } from "../../gateway/api/graphql/index.ts";
import { flag, List } from "../../gateway/api/lists/index.ts";
import { type Route, sendJson } from "../../gateway/api/route.ts";
import { bytes } from "../../gateway/core/database/index.ts";
import { keyringOf } from "../../gateway/core/encryption/index.ts";
import { CodedError } from "../../gateway/core/errors.ts";
import type { Services } from "../../gateway/core/services.ts";
import { Account } from "../../gateway/features/register/accounts/index.ts";
import { requireWholeRegister } from "../../gateway/features/register/kyc/index.ts";
import { openPersonal } from "../../gateway/features/register/kyc/sealing.ts";
import type { Seen } from "../../gateway/graph-node/index.ts";
import { createRouter } from "../../gateway/server/router.ts";
import { graphqlRoutes } from "../../gateway/server/yoga.ts";

/** A gateway with new fields that go round the guard, each in its own way. Their names all begin with "leak". */
export async function startLeakyGateway(services: Services, organizationId: string) {
  const wallets = sql`(select * from kyc.wallet where organization_id = ${organizationId})`;
  const read = async (query: ReturnType<typeof sql>) =>
    Object.values((await query.execute(services.db)).rows[0] ?? {})[0];
  const approvals = async () =>
    Number(await read(sql`select count(*) from ${wallets} as w where status = 'APPROVED'`));

  builder.objectField(Account, "leakField", (t) =>
    t.boolean({
      resolve: async ({ address }) =>
        Boolean(await read(sql`select accredited from ${wallets} as w where address = ${bytes(address)}`)),
    }),
  );
  builder.queryFields((t) => ({
    leakAccount: t.field({
      type: Account,
      args: { address: t.arg({ type: "Address", required: true }) },
      resolve: async (_, { address }, context) => ({ address, view: await context.view() }),
    }),
    leakError: t.int({
      async resolve() {
        throw new CodedError("FORBIDDEN", `You may not see the ${await approvals()} approvals.`);
      },
    }),
    leakAcrossOrganizations: t.int({
      resolve: (_, __, { caller }) => (requireWholeRegister(caller) ? approvals() : 0),
    }),
    leakAcrossInvestors: t.int({
      resolve: (_, __, { caller }) =>
        caller.organizationId === organizationId && caller.roles.has("KYC_READ") ? approvals() : 0,
    }),
    leakPartOfName: t.int({
      async resolve(_, __, { caller }) {
        if (requireWholeRegister(caller) !== organizationId) return 0;
        const { rows } = await sql<{ id: string; sealed_personal: string }>`select * from kyc.investor
          where organization_id = ${organizationId} and external_id = 'canaryrecord0'`.execute(services.db);
        return Number(
          openPersonal(keyringOf(services), organizationId, rows[0].id, rows[0].sealed_personal).name?.at(-1),
        );
      },
    }),
  }));

  type Row = { id: string; accredited: boolean };
  const list = (name: string, parts: object) =>
    new List<Row>({
      node: builder
        .objectRef<Seen<Row>>(`L${name.slice(1)}`)
        .implement({ fields: (t) => ({ id: t.exposeID("id") }) }),
      select: () =>
        sql`(select id::text, accredited from kyc.investor where organization_id = ${organizationId} and external_id = 'canaryrecord0')`,
      key: { column: "id", type: "text" },
      orders: { ID: { by: "id", value: (row) => row.id } },
      defaultOrder: "ID_ASC",
      filters: { any: flag(() => sql`true`, "") },
      ...parts,
    }).addToQuery(name, { description: "" });
  list("leakFilter", { filters: { accredited: flag(() => sql`"row".accredited`, "") } });
  list("leakCursor", {
    orders: {
      ID: { by: "", value: () => sql`"row".id` },
      RANK: { by: "", value: () => sql`"row".accredited` },
    },
  });
  list("leakTotal", { select: () => sql`(select '' as id from ${wallets} as w)` });

  // A version only rises, so a change and its undoing between two looks are still seen.
  const version = () =>
    read(
      sql`select version from kyc.investor where organization_id = ${organizationId} and external_id = 'canaryrecord0'`,
    );
  async function* changesSince(start: unknown, { signal }: StreamRoot) {
    for (let last = start; !signal.aborted; await sleep(20)) {
      const current = await version();
      if (current !== last) yield 0;
      last = current;
    }
  }
  builder.subscriptionField("leakStream", (t) =>
    t.int({
      // Like a real feed, it knows where it starts before the subscriber hears that it is open.
      subscribe: async (root) => changesSince(await version(), root as StreamRoot),
      resolve: () => 0,
    }),
  );

  const route: Route = {
    method: "GET",
    path: "/leak",
    handle: async ({ response }) => sendJson(response, 200, { count: await approvals() }),
  };
  const schema = builder.toSchema();
  const server = createServer(
    { keepAliveTimeout: 65_000 },
    createRouter(services, [...graphqlRoutes(new Documents(schema)), route]),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, schema, routes: [route], close: () => server.close().closeAllConnections() };
}
