import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { keysInUse, newEncryptionKey, resealAll } from "../../gateway/core/encryption/index.ts";
import { formatPosition } from "../../gateway/features/live/feeds/index.ts";
import { openEndpoint } from "../../gateway/features/live/webhooks/endpoint.ts";
import { startReceiver, verify } from "../../gateway/features/live/webhooks/test-support/receiver.ts";
import { pdf, publish } from "../../gateway/features/platform/documents/test-support/index.ts";
import { closeServices, createServices, migrate, readSettings } from "../../gateway/index.ts";
import { backUp, restore } from "../../stack/backup/index.ts";
import { withClient } from "../../stack/services/index.ts";
import { freshDatabase, spawnCadastre } from "../support/index.ts";
import { byId, followOffers, postAsks, stateOf, tenant, type World } from "./world.ts";

const tables = ["organization", "document", "document_chunk", "webhook_delivery", "webhook_attempt"];
const digests = tables.map(
  (table) => `(select md5(string_agg(t::text, '' order by t::text)) from cadastre.${table} t)`,
);
const fingerprint = (url) =>
  withClient(url, async (client) => (await client.query(`select array[${digests}] as all`)).rows[0].all);

export function recoveryTests(world: World) {
  test("an endpoint is told when events are lost, and is sent what follows", async () => {
    const [org, receiver] = [await tenant(world), await startReceiver()];
    const { id } = await followOffers(world, org, receiver.url);
    const ofAnotherIndex = formatPosition({ epoch: "x".repeat(12), seq: 1, confirmations: 0, floor: 0 });
    await world.stack.sql("update cadastre.webhook set cursor = $2 where id = $1", [id, ofAnotherIndex]);
    await receiver.messages(1);
    await postAsks(world, 1n);
    expect(await receiver.messages(2)).toMatchObject([
      { sequence: 1, type: "feed.reset", data: { reason: "INDEX_REPLACED" } },
      { sequence: 2, type: "offer.created" },
    ]);
  });

  test("a full queue leaves events in the journal until there is room, and an old log is removed", async () => {
    const { stack } = world;
    const [org, receiver, witness] = [await tenant(world), await startReceiver(), await startReceiver()];
    const { id } = await followOffers(world, org, receiver.url);
    await followOffers(world, await org.client(["CHAIN_READ"]), witness.url);
    const stored = async () =>
      (await stack.sql("select from cadastre.webhook_delivery where webhook_id = $1", [id])).length;
    await stack.sql(
      `with stuck as (update cadastre.webhook set last_sequence = 1000, next_attempt_at = now() + interval '1 hour' where id = $1)
      insert into cadastre.webhook_delivery (webhook_id, sequence, type, data) select $1, generate_series(1, 1000), 'old', '{}'`,
      [id],
    );
    await postAsks(world, 9n);
    await witness.messages(1);
    expect(await stored()).toBe(1000);

    await stack.sql(
      "update cadastre.webhook_delivery set delivered_at = now() - interval '8 days' where webhook_id = $1",
      [id],
    );
    await org.query(byId("resumeWebhook", "{ id }"), { id });
    expect(await receiver.messages(1)).toMatchObject([
      { sequence: 1001, data: { offer: { amountOut: "9" } } },
    ]);
    const sweeper = await stack.startGateway();
    await expect.poll(stored).toBe(1);
    await sweeper.close();
  });

  test("a backup keeps documents and webhooks, and a new encryption key takes over their secrets", async () => {
    const { stack, market } = world;
    const [org, receiver] = [await tenant(world), await startReceiver()];
    await publish(org, market.token.address, pdf(700_000));
    const { id, secret } = await followOffers(world, org, receiver.url);
    await postAsks(world, 1n);
    await expect.poll(async () => (await stateOf(org, id)).deliveries[0]?.deliveredAt).toBeTruthy();

    const [copy, file] = [await freshDatabase(), join(stack.dir, "platform.backup")];
    await backUp(stack.databaseUrl, file);
    await migrate(copy);
    await restore(copy, file, {});
    expect(await fingerprint(copy)).toEqual(await fingerprint(stack.databaseUrl));
    expect(await fingerprint(copy)).not.toContain(null);
    // A journal without a source starts a new epoch, so no cursor from after the backup can resume in it.
    const sourceIn = (url) =>
      withClient(
        url,
        async (client) => (await client.query("select source from feed.journal")).rows[0].source,
      );
    expect([await sourceIn(stack.databaseUrl), await sourceIn(copy)]).toEqual([expect.any(String), null]);

    const keys = `${newEncryptionKey("next")},${stack.env.CADASTRE_ENCRYPTION_KEYS}`;
    const services = createServices(
      readSettings({ ...stack.env, CADASTRE_DATABASE_URL: copy, CADASTRE_ENCRYPTION_KEYS: keys }),
    );
    onTestFinished(() => closeServices(services));
    await resealAll(services);
    expect(await keysInUse(services)).toEqual(["next"]);
    const row = await services.db.selectFrom("cadastre.webhook").selectAll().executeTakeFirstOrThrow();
    expect(openEndpoint(services, row)).toEqual({ url: receiver.url, secret });
  });

  // Last, because it closes the stack's gateway.
  test("a message in flight survives a gateway that stops, and one that is killed", async () => {
    const { stack } = world;
    const [org, receiver] = [await tenant(world), await startReceiver(() => undefined)];
    const { id, secret } = await followOffers(world, org, receiver.url);
    const leased = async () =>
      (await stack.sql("select leased_until > now() as held from cadastre.webhook where id = $1", [id]))[0]
        .held;
    await postAsks(world, 1n, 2n);
    await receiver.messages(1);
    await stack.gateway.close();
    expect(await leased()).toBe(false);

    const before = receiver.requests.length;
    const doomed = spawnCadastre(["serve"], { env: { ...stack.env, CADASTRE_PORT: "0" } });
    onTestFinished(async () => void (await doomed.stop("SIGKILL")));
    await doomed.until("its attempt", () => receiver.requests.length > before);
    await doomed.stop("SIGKILL");
    expect(await leased()).toBe(true);

    receiver.answer = () => 200;
    await stack.startGateway();
    // Spares the rest of the lease's 30 seconds.
    await stack.sql("update cadastre.webhook set leased_until = least(leased_until, now()) where id = $1", [
      id,
    ]);
    await expect.poll(() => receiver.requests.at(-1).message.sequence).toBe(2);
    const repeats = receiver.requests.slice(0, -1);
    expect(repeats.length).toBeGreaterThanOrEqual(3);
    expect(new Set(repeats.map(({ headers, body }) => headers["webhook-id"] + body)).size).toBe(1);
    expect(verify(secret, repeats.at(-1))).toMatchObject({ sequence: 1 });
  });
}
