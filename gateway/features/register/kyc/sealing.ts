import { sql } from "kysely";
import { declareSealed, type Keyring, keyringOf } from "../../../core/encryption/index.ts";
import type { Services } from "../../../core/services.ts";
import { lockRegister } from "./write/lock.ts";

export interface Personal {
  name: string | null;
  email: string | null;
}

interface SealedColumns {
  sealed_personal: string | null;
  /** In PostgreSQL's notation for bytea. */
  email_digest: string | null;
}

function placeOf(organizationId: string, investorId: string): string {
  return `kyc.investor ${organizationId} ${investorId}`;
}

/** Includes the organization, so that a dump does not show whom two of them share. */
export function emailText(organizationId: string, email: string): string {
  return `email ${organizationId} ${email.trim().normalize("NFC").toLowerCase()}`;
}

export function sealPersonal(
  keyring: Keyring,
  organizationId: string,
  investorId: string,
  { name, email }: Personal,
): SealedColumns {
  if (name === null && email === null) return { sealed_personal: null, email_digest: null };
  return {
    sealed_personal: keyring.seal(JSON.stringify([name, email]), placeOf(organizationId, investorId)),
    email_digest: email && `\\x${keyring.digest(emailText(organizationId, email)).toString("hex")}`,
  };
}

export function openPersonal(
  keyring: Keyring,
  organizationId: string,
  investorId: string,
  sealed: string | null,
): Personal {
  if (sealed === null) return { name: null, email: null };
  const [name, email] = JSON.parse(keyring.open(sealed, placeOf(organizationId, investorId)));
  return { name, email };
}

const resealBatch = 1000;

async function resealOrganization(services: Services, organizationId: string): Promise<number> {
  const keyring = keyringOf(services);
  let count = 0;
  for (let after: string | undefined; ; ) {
    const batch = await services.db.transaction().execute(async (db) => {
      await lockRegister(db, organizationId);
      const { rows } = await sql<{ id: string; sealed_personal: string }>`
        select id, sealed_personal from kyc.investor
        where organization_id = ${organizationId} ${after ? sql`and id > ${after}` : sql``}
          and split_part(sealed_personal, ':', 1) <> ${keyring.currentId}
        order by id limit ${resealBatch}`.execute(db);
      const resealed = rows.map(({ id, sealed_personal }) => {
        const personal = openPersonal(keyring, organizationId, id, sealed_personal);
        return { id, ...sealPersonal(keyring, organizationId, id, personal) };
      });
      await sql`update kyc.investor as i set sealed_personal = given.sealed_personal, email_digest = given.email_digest
        from json_to_recordset(${JSON.stringify(resealed)}) as given (id uuid, sealed_personal text, email_digest bytea)
        where i.organization_id = ${organizationId} and i.id = given.id`.execute(db);
      return rows;
    });
    count += batch.length;
    if (batch.length < resealBatch) return count;
    after = batch.at(-1)?.id;
  }
}

declareSealed({
  table: "kyc.investor",
  column: "sealed_personal",
  async reseal(services) {
    let count = 0;
    for (const { id } of await services.db.selectFrom("cadastre.organization").select("id").execute()) {
      count += await resealOrganization(services, id);
    }
    return count;
  },
});
