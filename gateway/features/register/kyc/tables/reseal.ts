import { sql } from "kysely";
import { declareSealed, keyringOf } from "../../../../core/encryption/index.ts";
import type { Services } from "../../../../core/services.ts";
import { openPersonal, sealPersonal } from "../sealing.ts";
import { lockRegister } from "../write/lock.ts";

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
