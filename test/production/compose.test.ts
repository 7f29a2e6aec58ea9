import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { settingVariables } from "../../gateway/index.ts";
import { deployVariables } from "../../stack/deploy/index.ts";
import { packageRoot } from "../../stack/package-root.ts";
import { relayVariables } from "../../stack/relay/settings.ts";
import { graphNodeSettings, settingsBehindRelay } from "../../stack/services/index.ts";
import { compose, composeService, composeText } from "../support/compose.ts";

const read = (path: string) => readFileSync(join(packageRoot, path), "utf8");
const services = Object.values(compose.services);
const variables = [
  ...settingVariables,
  ...deployVariables.map(({ name }) => name),
  ...Object.keys(relayVariables),
];

test("graph-node has the version and the settings of the embedded one", () => {
  const version = JSON.parse(read("package.json")).optionalDependencies["@graphprotocol/gnd-linux-x64"];
  expect(compose.services["graph-node"]?.image).toBe(`graphprotocol/graph-node:v${version}`);
  const { env } = composeService("graph-node", { NETWORK: "private", POSTGRES_PASSWORD: "secret" }, {});
  expect(env).toMatchObject({ ...graphNodeSettings, ...settingsBehindRelay() });
});

test("images are pinned, ports are on loopback, and the admin port is not published", () => {
  for (const image of services.flatMap((service) => service.image ?? []))
    expect(image).toMatch(/:v?\d+\.\d+/);
  const ports = services.flatMap((service) => service.ports ?? []);
  expect(ports.filter((port) => !port.startsWith("127.0.0.1:") || port.endsWith(":8020"))).toEqual([]);
});

test("the relay alone has the providers' URLs", () => {
  const holders = Object.entries(compose.services).filter(([, service]) =>
    JSON.stringify(service).includes("{RPC_URL"),
  );
  expect(holders.map(([name]) => name)).toEqual(["relay"]);
});

test(".env.example lists exactly what the file reads", () => {
  const used = new Set(composeText.match(/(?<=\$\{)\w+/g));
  expect(new Set(read(".env.example").match(/^\w+(?==)/gm))).toEqual(used);
});

test("every variable that the file sets is one that the command reads, and each of those is in the manual", () => {
  expect(variables).toEqual(expect.arrayContaining(composeText.match(/CADASTRE_\w+/g) ?? ["none"]));
  expect(variables.filter((name) => !read("docs/cli.md").includes(`\`${name}\``))).toEqual([]);
});
