// What scripts and deployments rely on, besides the schemas, as plain statements that two versions can be compared by.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import type { Json } from "../support/index.ts";

export interface Surface {
  /** What a user may rely on. A later version may add to these. */
  offers: string[];
  /** What a user must give, by command. A later version may only drop these. */
  demands: Record<string, string[]>;
}

/** Imports a module of the version in question, by its path without an extension. */
export type Load = (path: string) => Promise<Json>;

export function commandSurface(command: Command, path = command.name()): Surface {
  const offers = [path, ...command.aliases().map((alias) => `${path} is also called ${alias}`)];
  const demands: Surface["demands"] = { [path]: [] };
  function describe(
    name: string,
    input: { argChoices?: string[]; defaultValue?: unknown; variadic: boolean },
  ) {
    offers.push(name, ...(input.argChoices ?? []).map((choice) => `${name} accepts ${choice}`));
    if (input.variadic) offers.push(`${name} accepts several`);
    if (input.defaultValue !== undefined)
      offers.push(`${name} defaults to ${JSON.stringify(input.defaultValue)}`);
  }
  for (const [index, argument] of command.registeredArguments.entries()) {
    describe(`${path} argument ${index + 1}`, argument);
    if (argument.required) demands[path].push(`argument ${index + 1}`);
  }
  for (const option of command.options) {
    const value = option.required ? " VALUE" : option.optional ? " [VALUE]" : "";
    for (const flag of [option.long, option.short]) if (flag) describe(`${path} ${flag}${value}`, option);
    if (option.mandatory && option.defaultValue === undefined) demands[path].push(`${option.long}`);
  }
  for (const child of command.commands) {
    const below = commandSurface(child, `${path} ${child.name()}`);
    offers.push(...below.offers);
    Object.assign(demands, below.demands);
  }
  return { offers, demands };
}

const url = "https://example.com";
const database = "postgresql://user@example.com/cadastre";
/** Values of each kind of setting, with the ends of the released ranges. */
const samples = [
  url,
  database,
  "true",
  "*",
  "10.0.0.0/8",
  "warn",
  "0",
  "1",
  "500",
  "600",
  "8784",
  "65535",
  "600000",
];

type Read = (env: Record<string, string>) => Record<string, unknown>;

export function settingsSurface(command: string, variables: string[], read: Read): Surface {
  /** The variables that `read` names as wrong. */
  function refused(env: Record<string, string>): string[] {
    try {
      read(env);
      return [];
    } catch (error) {
      return (error as Error).message.match(/^CADASTRE_\w+/gm) ?? variables;
    }
  }
  const required = refused({});
  const accepted = (name: string) => samples.filter((value) => !refused({ [name]: value }).includes(name));
  const offers = variables.flatMap((name) => {
    const values = accepted(name);
    // A setting that takes any text has no range to narrow.
    const limited = values.length < samples.length ? values : [];
    return [name, ...limited.map((value) => `${name} accepts ${value}`)];
  });
  const defaults = read(Object.fromEntries(required.map((name) => [name, accepted(name)[0]])));
  for (const [key, value] of Object.entries(defaults)) {
    const name = variables.includes(key) ? key : `CADASTRE_${key.replace(/[A-Z]/g, "_$&").toUpperCase()}`;
    if (value !== undefined && !required.includes(name))
      offers.push(`${name} defaults to ${JSON.stringify(value)}`);
  }
  return {
    offers: offers.map((offer) => `${command}: ${offer}`),
    demands: { [`the environment of ${command}`]: required },
  };
}

export async function readSurface(root: string, load: Load): Promise<Surface> {
  const program = new Command("cadastre");
  for (const file of readdirSync(join(root, "stack/commands"))) {
    if (/^[a-z-]+\.ts$/.test(file)) (await load(`stack/commands/${file.slice(0, -3)}`)).register?.(program);
  }
  const { readSettings, settingVariables } = await load("gateway/core/settings");
  const { deployVariables, readDeploySettings } = await load("stack/deploy/settings");
  const parts = [
    commandSurface(program),
    settingsSurface("serve", settingVariables, readSettings),
    settingsSurface(
      "deploy",
      deployVariables.map(({ name }: Json) => name),
      readDeploySettings,
    ),
  ];
  const listed = (what: string, values: object) =>
    Object.entries(values).map(([name, value]) => `${what} ${name} is ${JSON.stringify(value)}`);
  const compose = readFileSync(join(root, "docker-compose.yml"), "utf8");
  const composeVariables = (pattern: RegExp) => [
    ...new Set([...compose.matchAll(pattern)].map(([, name]) => name)),
  ];
  return {
    offers: [
      ...parts.flatMap((part) => part.offers),
      ...(await load("stack/deploy/manifest")).sourceKinds().map((kind: string) => `source kind ${kind}`),
      ...listed("error code", (await load("gateway/core/errors")).errorCodes),
      ...listed("exit code", (await load("stack/errors")).exitCodes),
      ...composeVariables(/\$\{(\w+)/g).map((name) => `compose: ${name}`),
    ],
    demands: Object.assign(
      { compose: composeVariables(/\$\{(\w+):?\?/g) },
      ...parts.map((part) => part.demands),
    ),
  };
}

export function surfaceBreaks(released: Surface, today: Surface): string[] {
  return [
    ...released.offers.filter((offer) => !today.offers.includes(offer)).map((offer) => `No longer: ${offer}`),
    ...Object.entries(released.demands).flatMap(([owner, known]) =>
      (today.demands[owner] ?? [])
        .filter((name) => !known.includes(name))
        .map((name) => `${owner} now needs ${name}`),
    ),
  ];
}

/** The SHA-256 of each migration's source, in their order. */
export function migrationDigests(root: string): [file: string, digest: string][] {
  const folder = join(root, "gateway/core/database/migrations");
  return readdirSync(folder)
    .sort()
    .map((file) => [
      file,
      createHash("sha256")
        .update(readFileSync(join(folder, file)))
        .digest("hex"),
    ]);
}
