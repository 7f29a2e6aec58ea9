import type { Command } from "commander";
import { insertOrganization, maxNameLength } from "../../gateway/features/platform/organizations/index.ts";
import { dataDirOption } from "../gateway-env.ts";
import { asOperator, printTable } from "./kyc-operator.ts";

interface Options {
  dataDir?: string;
  json?: boolean;
}

interface CreateOptions extends Options {
  baseCurrency: string;
  targetCurrencies: string;
}

function create(name: string, options: CreateOptions): Promise<void> {
  const targetCurrencies = options.targetCurrencies.split(",").map((code) => code.trim());
  const input = { name, baseCurrency: options.baseCurrency, targetCurrencies };
  return asOperator(options, async (operator) => {
    const { db } = operator.services;
    const { id, key } = await db.transaction().execute((tx) => insertOrganization(tx, operator, input));
    if (!options.json) console.error(`Created ${id}. Its first key has every role, and is not shown again:`);
    console.log(options.json ? JSON.stringify({ id, secret: key.secret }) : key.secret);
  });
}

function list(options: Options): Promise<void> {
  return asOperator(options, async ({ services: { db } }) => {
    const rows = await db
      .selectFrom("cadastre.organization")
      .select(["id", "name", "is_default as isDefault"])
      .select(["base_currency as baseCurrency", "target_currencies as targetCurrencies"])
      .orderBy("created_at")
      .execute();
    if (options.json) console.log(JSON.stringify(rows));
    else printTable(rows);
  });
}

export function register(program: Command): void {
  const organizations = program.command("organizations").description("create and list organizations");

  organizations
    .command("create")
    .description("create an organization and print its first key")
    .argument("<name>", `1 to ${maxNameLength} characters`)
    .requiredOption("--base-currency <code>", "an ISO 4217 code, such as EUR")
    .requiredOption("--target-currencies <codes>", "the base and at least one other, separated by commas")
    .addOption(dataDirOption())
    .option("--json", "print { id, secret }")
    .action(create);

  organizations
    .command("list")
    .description("list every organization")
    .addOption(dataDirOption())
    .option("--json", "print a JSON array")
    .action(list);
}
