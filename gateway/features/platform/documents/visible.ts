// Every read of a document on a caller's behalf starts here, downloads included.
import { type Expression, type RawBuilder, type SqlBool, sql } from "kysely";
import { requireRole } from "../../../auth/index.ts";
import { currentRows, qualifiedTable, type View } from "../../../graph-node/index.ts";
import { ownWallets } from "../../register/kyc/index.ts";
import type { DocumentRow } from "./rows.ts";

/** By today's holdings, whatever the view's block: a past record date must not reopen what a sale closed. */
function holdsNow(view: View, token: Expression<unknown>): RawBuilder<SqlBool> {
  if (view.caller.investorId === null) return sql`false`;
  return sql`exists (
    select from ${sql.raw(qualifiedTable(view.head.deployment, "holding"))} as held
    where ${sql.raw(currentRows("holding") ?? "true")} and held.token = ${token} and held.balance > 0
      and held.account in ${ownWallets(view.caller)})`;
}

/** An older version is shown only to those who may see the latest too, so that replacing one can narrow it. */
function mayRead(view: View): RawBuilder<SqlBool> {
  if (view.caller.roles.has("ADMIN")) return sql`true`;
  requireRole(view.caller, "CHAIN_READ");
  return sql`(select case
      when 'RESTRICTED' in (doc.visibility, latest.visibility) then false
      when 'HOLDERS' in (doc.visibility, latest.visibility) then ${holdsNow(view, sql`doc.token`)}
      else true end
    from cadastre.document as latest where latest.group_id = doc.group_id and latest.is_latest)`;
}

/**
 * Any organization can file a document under any token, so none is shown another's. Callers without a key
 * are the audience of whoever runs the gateway.
 */
export function visibleDocuments(view: View): RawBuilder<DocumentRow> {
  const owner = view.caller.organizationId ?? sql`(select id from cadastre.organization where is_default)`;
  return sql`(select doc.* from cadastre.document as doc
    where doc.organization_id = ${owner} and doc.version is not null and doc.deleted_at is null
      and ${mayRead(view)})`;
}
