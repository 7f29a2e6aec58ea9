// What can be checked of the manual without a running stack.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isInputObjectType, isObjectType } from "graphql";
import { expect, test } from "vitest";
import { errorCodes } from "../../gateway/core/errors.ts";
import { settingVariables } from "../../gateway/index.ts";
import { schema } from "../../gateway/server/features.ts";
import { apiReference } from "../../scripts/api-reference.ts";
import { pages } from "./manual.ts";

const handWritten = pages.filter(({ path }) => path !== "docs/reference.md");
const textOf = (path) => pages.find((page) => page.path === path)?.text ?? "";
const prose = (text) => text.replace(/^```.*?^```/gms, "");

const sources = ["gateway", "relay", "stack", "bench"]
  .flatMap((top) => readdirSync(top, { recursive: true, encoding: "utf8" }).map((file) => join(top, file)))
  .filter((path) => /(?<!\.test)\.ts$/.test(path))
  .map((path) => ({ path, text: readFileSync(path, "utf8") }));

/** As GitHub makes them. */
const anchorsOf = (text) =>
  [...prose(text).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
const anchors = new Map(pages.map(({ path, text }) => [path, anchorsOf(text)]));
const leadsNowhere = ({ file, anchor }) =>
  !existsSync(file) || (anchor !== "" && !anchors.get(file)?.includes(anchor));

test("every link in the manual leads to a file and a heading", () => {
  const links = pages.flatMap(({ path, text }) =>
    [...prose(text).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({
      from: path,
      file: file ? join(dirname(path), file) : path,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(links.filter(leadsNowhere)).toEqual([]);
});

test("every page that the code points to exists", () => {
  const links = sources.flatMap(({ path, text }) =>
    [...text.matchAll(/\b(docs\/[\w-]+\.md)#?([\w-]*)/g)].map(([, file, anchor]) => ({
      from: path,
      file,
      anchor,
    })),
  );
  expect(links).not.toHaveLength(0);
  expect(links.filter(leadsNowhere)).toEqual([]);
});

test("every source path that the manual names exists", () => {
  const pattern = /`((?:gateway|stack|subgraph|test|contracts|scripts|deploy|bench|docs)\/[\w./-]*)`/g;
  const paths = handWritten.flatMap(({ text }) => [...text.matchAll(pattern)].map(([, path]) => path));
  expect(paths.length).toBeGreaterThan(20);
  expect(paths.filter((path) => !path.includes("VERSION") && !existsSync(path))).toEqual([]);
});

test("the index lists every page", () => {
  const names = pages.map(({ path }) => path.replace("docs/", "")).filter((name) => name !== "README.md");
  expect(names.filter((name) => !textOf("docs/README.md").includes(`](${name})`))).toEqual([]);
});

test("the manual names every error code and every setting", () => {
  const manual = handWritten.map((page) => page.text).join("\n");
  expect(
    [...Object.keys(errorCodes), ...settingVariables].filter((name) => !manual.includes(`\`${name}\``)),
  ).toEqual([]);
});

test("the messages that troubleshooting quotes for a failed start are the command's own", () => {
  const section = textOf("docs/troubleshooting.md").split(/^## /m)[1];
  const quoted = [...section.matchAll(/^\| (`+)(.+?)\1 \|/gm)].map(([, , message]) => message);
  const code = sources.map(({ text }) => text.replaceAll("\\`", "`")).join("\n");
  expect(quoted.length).toBeGreaterThan(5);
  expect(quoted.filter((message) => !code.includes(message))).toEqual([]);
});

test("the API reference has each field under its own type's heading", () => {
  const sections = new Map(
    apiReference(schema)
      .split(/^#+ /m)
      .map((section) => [section.slice(0, section.indexOf("\n")), section]),
  );
  const headings = { Query: "Queries", Mutation: "Mutations", Subscription: "Subscriptions" };
  const missing = Object.values(schema.getTypeMap())
    .filter((type) => isObjectType(type) || isInputObjectType(type))
    .filter(({ name }) => !/^__|(Connection|Edge)$/.test(name))
    .flatMap((type) =>
      Object.keys(type.getFields())
        .filter((field) => !sections.get(headings[type.name] ?? type.name)?.includes(`\n| \`${field}\` |`))
        .map((field) => `${type.name}.${field}`),
    );
  expect(missing).toEqual([]);
});
