// Apollo Client and urql, set up by the manual's own lines, against a real gateway.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import * as apollo from "@apollo/client";
import { PersistedQueryLink } from "@apollo/client/link/persisted-queries";
import * as urql from "@urql/core";
import * as graphcache from "@urql/exchange-graphcache";
import { parse, print } from "graphql";
import { createClient } from "graphql-sse";
import { Observable } from "rxjs";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { followerOf } from "../../gateway/features/live/feeds/index.ts";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { type DemoStack, demoStack, type TestGateway } from "../support/index.ts";

let demo: DemoStack;
let gateway: TestGateway;
let token: string;
beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway();
  token = demo.demo.markets[0].token;
});
afterAll(() => demo?.stop());

/** Runs the example beneath a heading of the manual, and returns its client. */
function fromManual(heading, libraries, key) {
  const [, code] = new RegExp(`### ${heading}\\n+\`\`\`js\\n(.*?)\`\`\``, "s").exec(
    readFileSync("docs/clients.md", "utf8"),
  );
  const body = code
    .replace(/import (\{.*\}) from (".*");/g, "const $1 = libraries[$2];")
    .replace("export ", "");
  return new Function("libraries", "url", "key", `${body}; return client;`)(
    libraries,
    gateway.graphqlUrl,
    key,
  );
}

const apolloOf = (key) => fromManual("Apollo Client", { "@apollo/client": apollo }, key);

const clients = {
  "Apollo Client"(key) {
    const client = apolloOf(key);
    const sse = createClient({ url: gateway.graphqlUrl, headers: { authorization: `Bearer ${key}` } });
    const stream = new apollo.ApolloLink(
      ({ query }) => new Observable((sink) => sse.subscribe({ query: print(query) }, sink)),
    );
    client.setLink(
      apollo.ApolloLink.split(({ operationType }) => operationType === "subscription", stream, client.link),
    );
    return {
      fetch: async (text) => (await client.query({ query: parse(text), fetchPolicy: "network-only" })).data,
      cached: (text) => client.readQuery({ query: parse(text) }),
      follow: (text) => client.subscribe({ query: parse(text) }).subscribe(() => {}),
    };
  },
  urql(key) {
    const client = fromManual("urql", { "@urql/core": urql, "@urql/exchange-graphcache": graphcache }, key);
    return {
      fetch: async (text) => (await client.query(text, {}, { requestPolicy: "network-only" })).data,
      cached: (text) => client.readQuery(text, {}, { requestPolicy: "cache-only" })?.data,
      follow: (text) => client.subscription(text, {}).subscribe(() => {}),
    };
  },
};

describe.each(Object.entries(clients))("%s", (_, connect) => {
  test("a record date leaves today's values in the cache", async () => {
    const client = connect(demo.adminKey);
    const { offers } = await gateway.query(`{ offers(first: 1, where: { token: "${token}", status: FILLED }) {
      nodes { id history(first: 1, orderBy: TIME_ASC) { nodes { blockNumber } } } } }`);
    const [{ id, history }] = offers.nodes;
    const at = (date) => `{ token(address: "${token}" ${date}) { nodeId
      offers(where: { id: "${id}" }) { nodes { nodeId id status } } holders { nodes { nodeId balance } } } }`;
    const [today, past] = [at(""), at(`block: ${history.nodes[0].blockNumber}`)];
    const answers = [await client.fetch(today), await client.fetch(past)];
    expect(answers.map((answer) => answer.token.offers.nodes[0].status)).toEqual(["FILLED", "OPEN"]);
    expect([client.cached(today), client.cached(past)]).toEqual(answers);
  });

  test("two tokens keep their own set-up steps, and a list keeps its rows when its total is read", async () => {
    const client = connect(demo.adminKey);
    const queries = [
      ...demo.demo.markets.map(
        (market) => `{ tokenSetup(address: "${market.token}") { steps { nodeId id address } } }`,
      ),
      "{ tokens { nodes { nodeId symbol } } }",
      "{ tokens { totalCount } }",
    ];
    const answers = [];
    for (const query of queries) answers.push(await client.fetch(query));
    expect(queries.map(client.cached)).toEqual(answers);
  });

  test("a feed updates what a query cached", async () => {
    const org = await newOrganization(gateway);
    const client = connect(org.key.secret);
    const page = `{ token(address: "${token}") { nodeId holders(first: 1) { nodes { nodeId
      account { nodeId address kyc { nodeId status } } } } } }`;
    const accountIn = (answer) => answer.token.holders.nodes[0].account;
    const wallets = [accountIn(await client.fetch(page)).address];
    await followerOf(gateway.services).catchUp(true);
    const { feedCursor } = await org.query("{ feedCursor }");
    const feed = client.follow(`subscription { kycChange(after: "${feedCursor}") {
      investor { nodeId accounts { nodeId kyc { nodeId status } } } } }`);
    onTestFinished(() => feed.unsubscribe());
    for (const status of ["APPROVED", "REJECTED"]) {
      await org.upsert({ wallets, status });
      await expect.poll(() => accountIn(client.cached(page)).kyc?.status).toBe(status);
    }
  });
});

test("Apollo's persisted queries end as GETs of a hash", async () => {
  const client = apolloOf(demo.adminKey);
  const sent = [];
  const recording = new apollo.HttpLink({
    uri: gateway.graphqlUrl,
    fetch(url, init) {
      sent.push(`${init.method} ${`${url}${init.body}`.includes("totalCount") ? "text" : "hash"}`);
      return fetch(url, init);
    },
  });
  const sha256 = (text) => createHash("sha256").update(text).digest("hex");
  client.setLink(new PersistedQueryLink({ sha256, useGETForHashedQueries: true }).concat(recording));
  for (let run = 0; run < 2; run++) {
    const { data } = await client.query({
      query: parse("{ tokens { totalCount } }"),
      fetchPolicy: "network-only",
    });
    expect(data.tokens.totalCount).toBeGreaterThan(1);
  }
  expect(sent).toEqual(["GET hash", "POST text", "GET hash"]);
});
