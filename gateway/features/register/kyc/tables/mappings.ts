import { sql } from "kysely";
import { audit, organizationFor, type Reader } from "../../../../auth/index.ts";
import { CodedError } from "../../../../core/errors.ts";
import type { Mapping } from "../files/source.ts";
import { refuse } from "../write/input.ts";

const lockSpace = 3650;
const limits = { mappings: 200, bytes: 64 * 1024 };

export function checkMappingName(name: string): void {
  if (!/^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._-]{0,63}$/u.test(name))
    refuse("A mapping's name is 1 to 64 letters, digits, spaces, dots, dashes and underscores.");
}

export async function listMappings({
  caller,
  services,
}: Reader): Promise<{ name: string; mapping: Mapping }[]> {
  const { rows } = await sql<{ name: string; mapping: Mapping }>`select name, mapping from kyc.import_mapping
    where organization_id = ${organizationFor(caller, "KYC_WRITE")} order by name`.execute(services.db);
  return rows;
}

export async function loadMapping(reader: Reader, name: string): Promise<Mapping> {
  checkMappingName(name);
  const saved = await listMappings(reader);
  const found = saved.find((one) => one.name === name);
  if (found) return found.mapping;
  const others = saved.length > 0 ? ` There are: ${saved.map((one) => one.name).join(", ")}.` : "";
  throw new CodedError("NOT_FOUND", `No mapping is saved as "${name}".${others}`);
}

/** Replaces any mapping of that name. */
export async function saveMapping(reader: Reader, name: string, mapping: Mapping): Promise<void> {
  checkMappingName(name);
  const text = JSON.stringify(mapping);
  const organizationId = organizationFor(reader.caller, "KYC_WRITE");
  await reader.services.db.transaction().execute(async (db) => {
    // So that saves at the same moment count each other.
    await sql`select pg_advisory_xact_lock(${lockSpace}, hashtext(${organizationId}))`.execute(db);
    const { rows: others } = await sql`select from kyc.import_mapping
      where organization_id = ${organizationId} and name <> ${name}`.execute(db);
    if (others.length >= limits.mappings || Buffer.byteLength(text) > limits.bytes) {
      const message = `An organization may save ${limits.mappings} mappings of ${limits.bytes} bytes each.`;
      throw new CodedError("LIMIT_EXCEEDED", message);
    }
    await sql`insert into kyc.import_mapping values (${organizationId}, ${name}, ${text})
      on conflict (organization_id, name) do update set mapping = excluded.mapping`.execute(db);
    await audit(db, reader, { action: "KYC_MAPPING_SAVED", details: { name } });
  });
}

export async function deleteMapping(reader: Reader, name: string): Promise<void> {
  await loadMapping(reader, name);
  await reader.services.db.transaction().execute(async (db) => {
    await sql`delete from kyc.import_mapping
      where organization_id = ${organizationFor(reader.caller, "KYC_WRITE")} and name = ${name}`.execute(db);
    await audit(db, reader, { action: "KYC_MAPPING_DELETED", details: { name } });
  });
}
