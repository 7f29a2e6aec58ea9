import type { ObjectRef } from "@pothos/core";
import { type SqlBool, sql } from "kysely";
import { builder, type SchemaTypes } from "../../../api/graphql/index.ts";
import type { Columns, Criterion, FilterValue } from "../../../api/lists/index.ts";
import { audit, organizationFor, requireRole } from "../../../auth/index.ts";
import { keyringOf } from "../../../core/encryption/index.ts";
import { batched, type View } from "../../../graph-node/index.ts";
import type { InvestorRow } from "./rows.ts";
import { emailText, openPersonal, type Personal } from "./sealing.ts";
import { requireWholeRegister, visibleSealed } from "./tables/visibility.ts";

/** An investor's name and email, by id. Batched, and audited before it answers. Null if there is neither. */
export const personalOf = batched<string, Personal>(async (view, ids) => {
  const { caller, services } = view;
  const organizationId = organizationFor(caller, "PERSONAL_DATA");
  const { rows } = await sql<{ id: string; sealed_personal: string }>`
    select id, sealed_personal from ${visibleSealed(caller)} as s
    where id = any(${ids}::uuid[]) and sealed_personal is not null`.execute(view.db);
  if (rows.length === 0) return new Map();
  await audit(services.db, view.reader, { action: "PERSONAL_DATA_READ", subjects: rows.map(({ id }) => id) });
  const keyring = keyringOf(services);
  return new Map(
    rows.map((row) => [row.id, openPersonal(keyring, organizationId, row.id, row.sealed_personal)]),
  );
});

export function addPersonalFields<Row extends { view: View }>(
  node: ObjectRef<SchemaTypes, Row>,
  investorId: (row: Row) => string,
): void {
  for (const field of ["name", "email"] as const) {
    builder.objectField(node as unknown as ObjectRef<SchemaTypes, { view: View }>, field, (t) =>
      t.string({
        nullable: true,
        description: `The investor's ${field} today, whatever the record date. Needs PERSONAL_DATA, and is audited.`,
        extensions: { personal: true },
        resolve: async (row) => (await personalOf(row.view, investorId(row as Row)))?.[field],
      }),
    );
  }
}

function auditedLookups(view: View): Map<string, string[]> {
  return view.memo(auditedLookups, () => new Map());
}

/** Finds and audits the matches of a filter's `email`. Even a count of them is personal data. */
export async function lookUpEmail(view: View, { email }: FilterValue): Promise<void> {
  if (typeof email !== "string") return;
  requireRole(view.caller, "PERSONAL_DATA");
  const digests = keyringOf(view.services).digests(emailText(requireWholeRegister(view.caller), email));
  const { rows } = await sql<{ id: string }>`select id from ${visibleSealed(view.caller)} as s
    where email_digest = any(${digests}::bytea[])`.execute(view.db);
  const subjects = rows.map(({ id }) => id);
  await audit(view.services.db, view.reader, { action: "EMAIL_LOOKED_UP", subjects });
  auditedLookups(view).set(email, subjects);
}

export const emailCriterion: Criterion<Columns<InvestorRow>> = {
  type: "String",
  description: "Exactly this email, in any letter case. Needs PERSONAL_DATA, and is audited.",
  where(row, email: string, view) {
    requireRole(view.caller, "PERSONAL_DATA");
    const ids = auditedLookups(view).get(email);
    if (!ids) throw new Error("A list filters by email without calling lookUpEmail first");
    return sql<SqlBool>`${row.id} = any(${ids}::uuid[])`;
  },
};
