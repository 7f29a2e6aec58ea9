import { randomUUID } from "node:crypto";
import { userInfo } from "node:os";
import type { Database } from "../core/database/index.ts";
import { CodedError } from "../core/errors.ts";
import type { Services } from "../core/services.ts";
import type { Reader } from "./caller.ts";
import { roles } from "./caller.ts";
import { isUuid } from "./ids.ts";

export async function ensureDefaultOrganization(db: Database): Promise<string> {
  await db
    .insertInto("cadastre.organization")
    .values({ name: "Default", is_default: true })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  const organizations = db.selectFrom("cadastre.organization").select("id");
  return (await organizations.where("is_default", "=", true).executeTakeFirstOrThrow()).id;
}

async function findOrganization(db: Database, idOrName: string): Promise<string> {
  const [found, another] = await db
    .selectFrom("cadastre.organization")
    .select("id")
    .where(isUuid(idOrName) ? "id" : "name", "=", idOrName)
    .execute();
  if (!found) throw new CodedError("NOT_FOUND", "There is no organization with that id or name.");
  if (another) throw new CodedError("CONFLICT", "Several organizations have that name. Give an id.");
  return found.id;
}

function systemUser(): string {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return `uid ${process.getuid?.()}`;
  }
}

/** Whoever runs a command holds the database's password, and so has every role. They are audited all the same. */
export async function operatorOf(services: Services, organization?: string): Promise<Reader> {
  const { db } = services;
  const organizationId = await (organization
    ? findOrganization(db, organization)
    : ensureDefaultOrganization(db));
  const name = `command (${systemUser()})`;
  const caller = { keyId: null, name, organizationId, investorId: null, roles: new Set(roles), address: "" };
  return { services, caller, requestId: randomUUID() };
}
