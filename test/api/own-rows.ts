import { onTestFinished } from "vitest";
import { startReceiver } from "../../gateway/features/live/webhooks/test-support/receiver.ts";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import type { DemoStack, TestGateway } from "../support/index.ts";

/** For the gateway that `withOwnRows` is given. */
export const loopbackWebhooks = { CADASTRE_WEBHOOK_ALLOW_PRIVATE: "true" };

/** The lists that the demo's organization lacks rows of, or to which other files add while one is paged. */
export const listsOfOwnRows = ["apiKeys", "auditLog", "webhooks"];

/** An organization with keys, an audit log, and webhooks that end with the test. */
export async function withOwnRows(demo: DemoStack, gateway: TestGateway) {
  const organization = await newOrganization(gateway);
  onTestFinished(async () => {
    await demo.sql("delete from cadastre.webhook where organization_id = $1", [organization.id]);
  });
  for (let keys = 0; keys < 3; keys++) await organization.client(["CHAIN_READ"]);
  const { url } = await startReceiver();
  for (const { token } of demo.demo.markets) {
    await organization.query(
      "mutation ($token: Address!, $url: String!) { createOfferWebhook(token: $token, url: $url) { webhook { id } } }",
      { token, url },
    );
  }
  return organization;
}
