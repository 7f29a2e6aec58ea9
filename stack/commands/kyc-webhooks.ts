import { createReadStream } from "node:fs";
import { Argument, type Command } from "commander";
import { outwaitLeases, type Reader } from "../../gateway/auth/index.ts";
import type { Database } from "../../gateway/core/database/index.ts";
import {
  createWebhook,
  deleteWebhook,
  intakeLimits,
  listWebhooks,
  rotateWebhookSecret,
  type WebhookRow,
  webhookPath,
} from "../../gateway/features/register/intake/index.ts";
import { type Vendor, vendorNames } from "../../gateway/features/register/kyc/index.ts";
import { CommandError } from "../errors.ts";
import { asOperator, type OperatorOptions, operatorCommand, printTable } from "./kyc-operator.ts";

interface AddFlags extends OperatorOptions {
  secretFile?: string;
  flow?: string[];
  validDays?: number;
  json?: boolean;
}

// Never an argument, which the shell's history and the list of processes would show.
const secretFlag = [
  "--secret-file <path>",
  "a file with the vendor's signing secret, or - for standard input",
] as const;

async function readSecret(path: string): Promise<string> {
  let text = "";
  try {
    for await (const chunk of (path === "-" ? process.stdin : createReadStream(path)).setEncoding("utf8")) {
      text += chunk;
      if (text.trim().length > intakeLimits.secretLength.max) break;
    }
  } catch (error) {
    // Not the path, which may be the secret, given here by mistake.
    throw new CommandError(
      "usage",
      `The secret's file cannot be read (${(error as NodeJS.ErrnoException).code}).`,
    );
  }
  return text;
}

async function change(operator: Reader, work: (db: Database) => Promise<string>): Promise<string> {
  const id = await operator.services.db.transaction().execute(work);
  await outwaitLeases();
  return id;
}

/** Only a path, unless CADASTRE_PUBLIC_URL is set. */
function urlOf({ services }: Reader, id: string): string {
  return (services.settings.publicUrl ?? "").replace(/\/+$/, "") + webhookPath(id);
}

function describe(operator: Reader, row: WebhookRow): Record<string, unknown> {
  return {
    id: row.id,
    vendor: row.vendor,
    url: urlOf(operator, row.id),
    hasSecret: row.sealed !== null,
    flows: row.flows,
    validDays: row.valid_days,
    lastDeliveryAt: row.last_delivery_at?.toISOString() ?? null,
  };
}

async function add(name: string, flags: AddFlags): Promise<void> {
  const vendor = name.toUpperCase() as Vendor;
  const secret = flags.secretFile === undefined ? undefined : await readSecret(flags.secretFile);
  const request = { vendor, secret, flows: flags.flow, validDays: flags.validDays };
  await asOperator(flags, async (operator) => {
    const id = await change(operator, (db) => createWebhook(db, operator, request));
    const url = urlOf(operator, id);
    if (vendor === "ONFIDO") {
      console.error(
        'At Onfido, set the webhook\'s "environments" to ["live"]. By default it sends sandbox results too, which may look like real approvals.',
      );
    }
    if (flags.json) return console.log(JSON.stringify({ id, vendor, url }));
    const what = url.startsWith("/") ? "your gateway's public https address, followed by" : "this address";
    console.error(`Made the webhook ${id}. Give ${vendorNames[vendor]} ${what}:`);
    console.log(url);
    if (secret === undefined) {
      console.error(
        `It refuses deliveries until you run: cadastre kyc webhooks rotate ${id} --secret-file FILE`,
      );
    }
  });
}

export function addWebhookCommands(kyc: Command): void {
  const webhooks = kyc
    .command("webhooks")
    .description("keep the records current from a KYC vendor's webhooks");
  const vendors = Object.keys(vendorNames).map((vendor) => vendor.toLowerCase());

  operatorCommand(webhooks, "add", "make an address for a vendor's results, and print it")
    .addArgument(new Argument("<vendor>", "whose results it takes").choices(vendors))
    .option(...secretFlag)
    .option(
      "--flow <name>",
      "count only this Sumsub level, Persona inquiry template id or Onfido workflow id; repeatable",
      (flow: string, earlier: string[] = []) => [...earlier, flow],
    )
    .option("--valid-days <days>", "let each approval expire after this many days", Number)
    .option("--json", "print { id, vendor, url }")
    .action(add);

  operatorCommand(webhooks, "list", "list the webhooks, without their secrets")
    .option("--json", "print a JSON array")
    .action((flags: OperatorOptions & { json?: boolean }) =>
      asOperator(flags, async (operator) => {
        const found = (await listWebhooks(operator)).map((row) => describe(operator, row));
        if (flags.json) console.log(JSON.stringify(found));
        else if (found.length > 0) printTable(found);
        else console.log("There are no KYC webhooks.");
      }),
    );

  operatorCommand(webhooks, "rotate", "set a webhook's secret")
    .argument("<id>", "the webhook")
    .requiredOption(...secretFlag)
    .option(
      "--revoke-previous",
      `refuse the last secret at once, not after ${intakeLimits.secretOverlapHours} hours`,
    )
    .action(async (id: string, flags: OperatorOptions & { secretFile: string; revokePrevious?: boolean }) => {
      const request = {
        id,
        secret: await readSecret(flags.secretFile),
        revokePrevious: flags.revokePrevious,
      };
      await asOperator(flags, (operator) =>
        change(operator, (db) => rotateWebhookSecret(db, operator, request)),
      );
      console.log(`Set the secret of ${id}`);
    });

  operatorCommand(webhooks, "remove", "remove a webhook; once this returns, every gateway refuses it")
    .argument("<id>", "the webhook")
    .action(async (id: string, flags: OperatorOptions) => {
      await asOperator(flags, (operator) => change(operator, (db) => deleteWebhook(db, operator, id)));
      console.log(`Removed ${id}`);
    });
}
