import { type Command, InvalidArgumentError } from "commander";
import { parseDateTime } from "../../gateway/api/graphql/index.ts";
import { type ApiKeyRow, listKeys, type Role, revokeKey, roles } from "../../gateway/auth/index.ts";
import { createKey, roleDescriptions } from "../../gateway/features/platform/keys/index.ts";
import { asOperator, type OperatorOptions, operatorCommand, printTable } from "./kyc-operator.ts";

interface CreateOptions extends OperatorOptions {
  roles: Role[];
  investor?: string;
  networks?: string[];
  expires?: Date;
  rateLimit?: number;
  json?: boolean;
}

function appendList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())];
}

function parseRoles(text: string, earlier?: Role[]): Role[] {
  return appendList(text.toUpperCase().replaceAll("-", "_"), earlier).map((name) => {
    const role = roles.find((known) => known === name);
    if (!role) throw new InvalidArgumentError(`The roles are ${roles.join(", ")}.`);
    return role;
  });
}

function parseExpiry(text: string): Date {
  const days = /^(\d{1,5})d$/.exec(text)?.[1];
  try {
    return days ? new Date(Date.now() + Number(days) * 86_400_000) : parseDateTime(text);
  } catch {
    throw new InvalidArgumentError(
      "Give days, as in 90d, or a time, as in 2027-03-31 or 2027-03-31T17:00:00Z.",
    );
  }
}

function parseRateLimit(text: string): number {
  if (/^[1-9]\d{0,7}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number from 1 to 99999999.");
}

function describe(key: ApiKeyRow): Record<string, unknown> {
  const expired = key.expires_at !== null && key.expires_at <= new Date();
  return {
    id: key.id,
    name: key.name,
    state: key.revoked_at ? "revoked" : expired ? "expired" : "active",
    roles: key.roles,
    expiresAt: key.expires_at?.toISOString() ?? null,
    networks: key.networks,
    investorId: key.investor_id,
    rateLimit: key.rate_limit,
  };
}

export function register(program: Command): void {
  const keys = program.command("keys").description("create, list and revoke API keys");
  const roleHelp = roles.map((role) => `  ${role.padEnd(15)}${roleDescriptions[role]}`).join("\n");

  operatorCommand(keys, "create", "make a key and print its secret, which is shown this once")
    .argument("[name]", "lower-case letters, digits and hyphens (default: made up)")
    .requiredOption("--roles <roles>", "what it may do, separated by commas", parseRoles)
    .option("--investor <id>", "bind it to one investor, whose KYC is then all that it sees")
    .option(
      "--networks <cidrs>",
      "the addresses or CIDR blocks that may use it, separated by commas",
      appendList,
    )
    .option("--expires <when>", "a time, or days from now, as in 90d (default: never)", parseExpiry)
    .option(
      "--rate-limit <requests>",
      "requests in 30 seconds (default: the gateway's limit)",
      parseRateLimit,
    )
    .option("--json", "print { id, name, secret }")
    .addHelpText("after", `\nRoles:\n${roleHelp}`)
    .action((name: string | undefined, options: CreateOptions) =>
      asOperator(options, async (operator) => {
        const key = await createKey(operator, {
          ...options,
          name,
          investorId: options.investor,
          expiresAt: options.expires,
        });
        if (!options.json)
          console.error(`Made the key ${key.name} (${key.id}). Its secret is not shown again:`);
        console.log(options.json ? JSON.stringify(key) : key.secret);
      }),
    );

  operatorCommand(keys, "list", "list the keys, without their secrets")
    .option("--json", "print a JSON array")
    .action((options: OperatorOptions & { json?: boolean }) =>
      asOperator(options, async (operator) => {
        const found = (await listKeys(operator)).map(describe);
        if (options.json) console.log(JSON.stringify(found));
        else if (found.length > 0) printTable(found);
        else console.log("There are no keys.");
      }),
    );

  operatorCommand(keys, "revoke", "revoke a key; once this returns, every gateway refuses it")
    .argument("<key>", "its id or name")
    .action((key: string, options: OperatorOptions) =>
      asOperator(options, async (operator) => {
        await revokeKey(operator, key);
        console.log(`Revoked ${key}`);
      }),
    );
}
