import { join } from "node:path";
import { sql } from "kysely";
import { expect, onTestFinished, test } from "vitest";
import { checkEncryptionKeys, keysInUse } from "../../gateway/core/encryption/index.ts";
import { keptDeliveries } from "../../gateway/features/register/intake/applicants.ts";
import { enqueue, feature, listWebhooks, writerOf } from "../../gateway/features/register/intake/index.ts";
import { acceptedSecrets } from "../../gateway/features/register/intake/webhooks.ts";
import { randomWallet } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import {
  closeServices,
  createServices,
  operatorOf,
  readSettings,
  saveInvestors,
} from "../../gateway/index.ts";
import { backUp, restore } from "../../stack/backup/index.ts";
import { freshDatabase, newEncryptionKey, runCadastre, scratchDir, waitFor } from "../support/index.ts";

function connect(url, keys) {
  const env = {
    CADASTRE_DATABASE_URL: url,
    CADASTRE_RPC_URL: "http://127.0.0.1:0",
    CADASTRE_ENCRYPTION_KEYS: keys,
    CADASTRE_PUBLIC_URL: "https://register.example/",
  };
  const services = createServices(readSettings(env));
  onTestFinished(() => closeServices(services));
  return { services, kyc: (args, input?) => runCadastre(["kyc", ...args], { env, input }) };
}

test("a webhook that a command made, its links and its waiting results outlive a new key and a restore", async () => {
  const [url, oldKey, newKey] = [await freshDatabase(), newEncryptionKey("old"), newEncryptionKey("new")];
  const first = connect(url, oldKey);
  const flags = ["--secret-file", "-", "--flow", "full-kyc", "--valid-days", "365", "--json"];
  const made = JSON.parse(
    (await first.kyc(["webhooks", "add", "sumsub", ...flags], "first secret\n")).stdout,
  );
  expect(made.url).toBe(`https://register.example/kyc/webhooks/${made.id}`);
  await first.kyc(["webhooks", "rotate", made.id, "--secret-file", "-"], "second secret");

  const operator = await operatorOf(first.services);
  const { organizationId } = operator.caller;
  await saveInvestors(operator, [{ externalId: "C-1", wallets: [randomWallet()], status: "PENDING" }]);
  const common = { webhookId: made.id, vendor: "SUMSUB", word: "", wallets: [], at: Date.now() + 1000 };
  const queue = (result) =>
    enqueue(first.services, organizationId, { ...common, ...result }, { requestId: "r", address: "" });
  await queue({ verdict: "APPROVED", applicantId: "a1", reference: "C-1" });
  await queue({ verdict: "APPROVED", applicantId: "a2", name: "Eve Specimen" });
  await writerOf(first.services).flush(organizationId);
  // Only the link that the first result left says whom this one is about.
  await queue({ verdict: "REJECTED", applicantId: "a1", at: common.at + 1 });

  expect((await connect(url, `${newKey},${oldKey}`).kyc(["rotate"])).code).toBe(0);
  const [file, restored] = [join(scratchDir(), "intake.backup"), await freshDatabase()];
  await backUp(url, file);
  await restore(restored, file);
  const { services, kyc } = connect(restored, newKey);
  await checkEncryptionKeys(services);
  expect(await keysInUse(services)).toEqual(["new"]);

  const rows = async (text) => (await sql.raw(text).execute(services.db)).rows;
  const stop = await feature.start(services);
  await waitFor(
    "the waiting result",
    async () => (await rows("select from kyc.investor where status = 'REJECTED'")).length,
  ).finally(stop);
  const kept = await rows("select id, sealed from cadastre.kyc_applicant");
  expect(kept.map((row) => keptDeliveries.open(services, row).name)).toEqual(["Eve Specimen"]);
  const [webhook] = await listWebhooks(await operatorOf(services));
  expect(acceptedSecrets(services, webhook)).toEqual(["second secret", "first secret"]);

  expect(JSON.parse((await kyc(["webhooks", "list", "--json"])).stdout)).toEqual([
    { ...made, hasSecret: true, flows: ["full-kyc"], validDays: 365, lastDeliveryAt: null },
  ]);
  await kyc(["webhooks", "remove", made.id]);
  expect(await listWebhooks(await operatorOf(services))).toEqual([]);
  expect((await kyc(["webhooks", "add", "onfido"])).stderr).toContain('"environments" to ["live"]');
});
