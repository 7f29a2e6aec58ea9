// Runs the examples of the README, the manual and GraphiQL against the demo. Those that write do so in an
// organization of their own, since other files read the demo at the same time.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { getOperationAST, parse } from "graphql";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { examples } from "../../gateway/server/examples.ts";
import { simplePdf } from "../../stack/demo/pdf.ts";
import { type DemoStack, demoStack, scratchDir, type TestGateway } from "../support/index.ts";
import { codeBlocks, pages, runShell } from "./manual.ts";

const blocks = [
  ...examples.map((source) => ({ path: "GraphiQL", info: "graphql", source })),
  ...pages
    .filter(({ path }) => path !== "docs/tutorial.md")
    .flatMap(({ path, text }) => codeBlocks(text).map((block) => ({ path, ...block }))),
].map((block) => ({
  ...block,
  opening: block.source
    .replace(/^#.*\n/gm, "")
    .replace(/\s+/g, " ")
    .slice(0, 50),
}));

const operations = (kind) =>
  blocks.filter(
    ({ info, source }) =>
      info === "graphql" && (getOperationAST(parse(source))?.operation ?? "query") === kind,
  );

const pdf = simplePdf("Prospectus", ["Made up for the manual's examples."]);
const walletOwner = privateKeyToAccount(generatePrivateKey());

let demo: DemoStack;
let gateway: TestGateway;
let organization: Awaited<ReturnType<typeof newOrganization>>;
let feedStart: string;
/** The value of each variable that an example declares. */
let values: Record<string, unknown>;

beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway({ CADASTRE_WEBHOOK_ALLOW_PRIVATE: "true" });
  organization = await newOrganization(gateway);

  const token = demo.demo.markets[0].token;
  const { transfers, feedCursor } = await demo.query(
    "query ($token: [Address!]) { feedCursor transfers(first: 1, where: { token: $token, kind: TRANSFER }) { nodes { transactionHash timestamp from { address } to { address } } } }",
    { token },
  );
  const [{ transactionHash: hash, timestamp: time, from, to }] = transfers.nodes;
  values = { token, hash, time, from: from.address, to: to.address, wallet: to.address, amount: "1" };
  feedStart = feedCursor;
});

afterAll(() => demo?.stop());

test.each(operations("query"))("$path: $opening", async ({ path, source }) => {
  const query = path === "docs/subgraph.md" ? demo.subgraphQuery : demo.query;
  expect(Object.values(await query(source, values))).not.toContain(null);
});

/** What mutations need besides `values`. Each runs in its page's order, and may leave a value for the next. */
const written: Record<string, unknown> = { wallet: walletOwner.address, size: pdf.length };

test.each(operations("mutation"))("$path: $opening", async ({ source }) => {
  // No example may reach beyond this machine, so webhooks point at this file's gateway and end with their test.
  onTestFinished(async () => {
    await demo.sql("delete from cadastre.webhook where organization_id = $1", [organization.id]);
  });
  const data = await gateway.query(
    source.replaceAll("https://hooks.example.com", gateway.url),
    { ...values, ...written },
    { key: source.includes("createOrganization") ? demo.adminKey : organization.key.secret },
  );
  expect(Object.values(data)).not.toContain(null);

  if (data.requestWebhookChallenge)
    written.signature = await walletOwner.signMessage(data.requestWebhookChallenge);
  if (data.requestDocumentUpload) {
    const { id, url } = data.requestDocumentUpload;
    expect((await fetch(url, { method: "PUT", body: new Uint8Array(pdf) })).ok).toBe(true);
    written.id = id;
  }
});

// The demo's chain is still, so a feed has nothing to send. It must stay open until its gateway stops.
test.each(operations("subscription"))("$path: $opening", async ({ source }) => {
  const { graphqlUrl, close } = await demo.startGateway();
  const response = await fetch(graphqlUrl, {
    method: "POST",
    headers: {
      accept: "text/event-stream",
      "content-type": "application/json",
      authorization: `Bearer ${demo.adminKey}`,
    },
    body: JSON.stringify({ query: source, variables: { ...values, after: feedStart } }),
  });
  const [stream] = await Promise.all([response.text(), close()]);
  const results = [...stream.matchAll(/^data: (\{.*)/gm)].map(([, json]) => JSON.parse(json));
  expect(results).not.toHaveLength(0);
  const errors = results.flatMap((result) => result.errors ?? []);
  expect(errors.filter((error) => error.extensions.code !== "SHUTTING_DOWN")).toEqual([]);
});

test.each(blocks.filter(({ info }) => info === "sh tested"))("$path: $opening", async ({ source }) => {
  const cwd = scratchDir();
  writeFileSync(join(cwd, "prospectus.pdf"), pdf);
  const script = source
    .replaceAll("http://127.0.0.1:4000", demo.url)
    .replace(/^cadastre (?:keys|kyc|documents) [\w-]+/gm, `$& --organization ${organization.id}`);
  const output = await runShell(script, {
    cwd,
    env: {
      ...demo.env,
      KEY: organization.key.secret,
      TOKEN: String(values.token),
      WALLET: String(values.wallet),
    },
  });
  expect(output).not.toContain('"errors"');
});
