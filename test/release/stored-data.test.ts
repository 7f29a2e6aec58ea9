import { copyFileSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startReceiver, verify } from "../../gateway/features/live/webhooks/test-support/receiver.ts";
import { DataDir } from "../../stack/data-dir/index.ts";
import { withClient } from "../../stack/services/index.ts";
import { gatewayCaughtUp, gatewayClient, runCadastre, scratchDir, startUp } from "../support/index.ts";
import { answerOf } from "./made-up-data.ts";
import { type FixtureChain, readReleases, startFixtureChain } from "./releases.ts";
import { routeOffers } from "./routes.ts";

let chain: FixtureChain;
beforeAll(async () => {
  chain = await startFixtureChain(scratchDir());
});
afterAll(() => chain?.anvil.stop());

describe.each(readReleases())("release $version", ({ path, text, promised, stored }) => {
  /** As the manual says: a new folder, the old secrets, and no --replace. */
  async function restoreBackup(folder: DataDir) {
    const restore = () => runCadastre(["restore", path("off-chain.backup"), "--data-dir", folder.path]);
    const rows = Object.values(stored.rowCounts).reduce((sum, count) => sum + count);
    expect(await restore()).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(`Restored ${rows} rows`),
    });
    expect(await restore()).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(
        "investors, KYC history, API keys, organizations, documents, webhooks, an audit log",
      ),
    });
  }

  /** A cluster is too large to commit. So a new one, which must be where and what the release's was, gets its dump. */
  async function rebuildDataFolder(folder: DataDir) {
    copyFileSync(path("state.json"), folder.file("state.json"));
    const { url, stop } = await folder.borrowDatabase();
    await withClient(url, (client) => client.query(text("off-chain.sql"))).finally(stop);
    expect({
      version: readFileSync(folder.file("postgres/data/PG_VERSION"), "utf8").trim(),
      user: new URL(url).username,
      database: new URL(url).pathname.slice(1),
    }).toEqual(stored.cluster);
  }

  describe.each([
    ["its backup", restoreBackup],
    ["its data folder", rebuildDataFolder],
  ])("%s", (_, open) => {
    let up: Awaited<ReturnType<typeof startUp>>;
    let gateway: ReturnType<typeof gatewayClient>;

    beforeAll(async () => {
      expect(chain.market.token.address, "the chain that the fixtures are about").toBe(stored.token);
      const folder = new DataDir(scratchDir());
      copyFileSync(path("secrets.json"), folder.file("secrets.json"));
      await open(folder);
      up = await startUp(folder.path, ["--rpc", chain.anvil.url, "--config", path("cadastre.yaml")], {
        env: { CADASTRE_WEBHOOK_ALLOW_PRIVATE: "true" },
      });
      gateway = gatewayClient(new URL(up.ready.graphql).origin, stored.keys.admin);
      await gatewayCaughtUp(gateway, chain.anvil.url);
    });
    afterAll(() => up?.stop());

    test("gives each key the answers that the release gave it", async () => {
      expect(up.ready.adminKey).toBe(stored.keys.admin);
      expect(JSON.stringify(stored.reads)).toContain("Bob Example");
      for (const { key, query, data, errors } of stored.reads) {
        expect(await answerOf(gateway, query, stored.keys[key]), `${key}: ${query}`).toEqual({
          data,
          errors,
        });
      }
    });

    test("finds its names, and not one that was erased", async () => {
      const { zoe, erased } =
        await gateway.query(`{ zoe: investors(where: { search: "ZOE" }) { nodes { email } }
        erased: investors(where: { search: "Erased Example" }) { nodes { email } } }`);
      expect([zoe.nodes, erased.nodes]).toEqual([[{ email: "alice@example.com" }], []]);
    });

    test("serves each document's bytes", async () => {
      for (const [id, bytes] of Object.entries(stored.files)) {
        const { document } = await gateway.query(`{ document(id: "${id}") { downloadUrl } }`);
        expect(Buffer.from(await (await fetch(document.downloadUrl)).arrayBuffer()).toString("base64")).toBe(
          bytes,
        );
      }
    });

    test("sends the waiting webhook messages, signed with the old secret", async () => {
      const { key, secret, waiting } = stored.webhook;
      const receiver = await startReceiver();
      await gateway.query(
        `mutation { createOfferWebhook(token: "${stored.token}", url: "${receiver.url}") { webhook { id } } }`,
        {},
        { key: stored.keys[key] },
      );
      await receiver.messages(waiting.length);
      const received = receiver.requests.slice(0, waiting.length);
      expect(received.map((request) => verify(secret, request))).toEqual(
        waiting.map((body) => JSON.parse(body)),
      );
    });

    test("takes new writes after the old ones", async () => {
      const { saved } = await gateway.query(
        'mutation { saved: upsertInvestor(input: { externalId: "MADE-UP-1", tier: 3 }) { investor { version history { totalCount } } } }',
      );
      expect(saved.investor).toEqual({ version: 4, history: { totalCount: 4 } });
    });

    test("answers on every released route, and writes ready.json", async () => {
      const { requests, offers } = promised.routes;
      const missing = async (asked: string[]) => {
        const today = await routeOffers(gateway.url, stored.keys.admin, asked);
        return offers.filter((offer) => !today.includes(offer));
      };
      expect(await missing(requests)).toEqual([]);
      expect(Object.keys(up.ready)).toEqual(expect.arrayContaining(promised.ready));
      // A route that was gone would answer like this, as no released one did.
      const [gone] = await routeOffers(gateway.url, stored.keys.admin, ["GET /exports/gone.csv"]);
      expect(gone).toContain("answers 404");
      expect(offers.filter((offer) => offer.includes("answers 404"))).toEqual([]);
    });
  });
});
