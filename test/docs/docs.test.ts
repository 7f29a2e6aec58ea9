// Runs every GraphQL example of the README, the manual and GraphiQL against the demo, and follows every link.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Kind, parse, print, validate } from "graphql";
import { afterAll, beforeAll, expect, test } from "vitest";
import { errorCodes } from "../../gateway/core/errors.ts";
import { settingVariables } from "../../gateway/index.ts";
import { examples } from "../../gateway/server/examples.ts";
import { schema } from "../../gateway/server/features.ts";
import { type DemoStack, demoStack } from "../support/index.ts";

const pages = [
  "README.md",
  ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
].map((path) => ({ path, text: readFileSync(path, "utf8") }));

const documents = [
  ...examples.map((source) => ({ path: "GraphiQL", source })),
  ...pages.flatMap(({ path, text }) =>
    [...text.matchAll(/^```graphql\n(.*?)^```/gms)].map(([, source]) => ({ path, source })),
  ),
].map((example) => ({
  ...example,
  opening: example.source
    .replace(/^#.*\n/gm, "")
    .replace(/\s+/g, " ")
    .slice(0, 50),
}));

let demo: DemoStack;
let values: Record<string, unknown>;
beforeAll(async () => {
  demo = await demoStack();
  const token = demo.demo.markets[0].token;
  const { transfers } = await demo.query(
    "query ($token: [Address!]) { transfers(first: 1, where: { token: $token, kind: TRANSFER }) { nodes { transactionHash timestamp from { address } to { address } } } }",
    { token },
  );
  const [{ transactionHash: hash, timestamp: time, from, to }] = transfers.nodes;
  values = { token, hash, time, from: from.address, to: to.address, wallet: to.address, amount: "1" };
});
afterAll(() => demo?.stop());

test.each(documents)("$path: $opening", async ({ path, source }) => {
  const document = parse(source);
  if (path === "docs/subgraph.md") return expect(await demo.subgraphQuery(source, values)).toBeTruthy();
  expect(validate(schema, document).map(String)).toEqual([]);

  // Writes would change the shared demo and streams would wait on its still chain. Their own tests run them.
  const queries = document.definitions.filter(
    (node) => node.kind === Kind.OPERATION_DEFINITION && node.operation === "query",
  );
  for (const query of queries) {
    const definitions = [
      query,
      ...document.definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION),
    ];
    await demo.query(print({ ...document, definitions }), values);
  }
});

test("every link in the manual leads to a file and a heading", () => {
  const anchorsOf = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = pages.flatMap(({ path, text }) =>
    [...text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({
      from: path,
      file: file ? join(dirname(path), file) : path,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(20);
  const leadsNowhere = ({ file, anchor }) =>
    !existsSync(file) || (anchor !== "" && !anchorsOf(readFileSync(file, "utf8")).includes(anchor));
  expect(links.filter(leadsNowhere)).toEqual([]);
});

test("the manual names every error code and every setting", () => {
  const manual = pages.map((page) => page.text).join("\n");
  expect(
    [...Object.keys(errorCodes), ...settingVariables].filter((name) => !manual.includes(`\`${name}\``)),
  ).toEqual([]);
});
