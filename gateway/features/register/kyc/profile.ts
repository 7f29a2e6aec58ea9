import type { ObjectRef } from "@pothos/core";
import { type SqlBool, sql } from "kysely";
import { builder, describedEnum, type SchemaTypes } from "../../../api/graphql/index.ts";
import { allOf, type Columns, type Criterion, flag, inRange, oneOf } from "../../../api/lists/index.ts";
import type { KycStatus, ProfileRow } from "./rows.ts";
import { kycNow } from "./tables/visibility.ts";
import { parseCountry } from "./write/input.ts";

export const KycStatusType = describedEnum("KycStatus", "Where an investor's KYC stands.", {
  PENDING: "Not decided yet.",
  APPROVED: "Approved, and not past its expiry.",
  REJECTED: "Refused.",
  EXPIRED: "An approval past its expiry, or a record written as expired.",
});

export function addProfileFields<Row extends ProfileRow>(node: ObjectRef<SchemaTypes, Row>): void {
  const time = { type: "DateTime", nullable: true } as const;
  builder.objectFields(node as unknown as ObjectRef<SchemaTypes, ProfileRow>, (t) => ({
    status: t.expose("status", { type: KycStatusType, description: "The status, with expiry applied." }),
    country: t.exposeString("country", { nullable: true, description: "ISO 3166 alpha-2." }),
    tier: t.exposeInt("tier", { nullable: true, description: "The level of checks, on your own scale." }),
    accredited: t.exposeBoolean("accredited", { nullable: true, description: "Null when it is not known." }),
    verifiedAt: t.expose("verified_at", { ...time, description: "When the checks were passed." }),
    expiresAt: t.expose("expires_at", { ...time, description: "An approval is EXPIRED from this time on." }),
  }));
}

export const profileCriteria: Record<string, Criterion<Columns<ProfileRow>>> = {
  status: {
    type: [KycStatusType],
    description: "Any of these statuses. An approval past its expiry is EXPIRED, and not APPROVED.",
    // Worded on the stored columns, which have indexes and statistics.
    where(row, wanted: KycStatus[], view) {
      const [approved, expired] = [wanted.includes("APPROVED"), wanted.includes("EXPIRED")];
      const now = kycNow(view);
      const expiry = expired
        ? sql`${row.expires_at} <= ${now}`
        : sql`${row.expires_at} is null or ${row.expires_at} > ${now}`;
      return allOf([
        sql<SqlBool>`${row.recorded_status} = any(${expired ? [...wanted, "APPROVED"] : wanted})`,
        approved === expired ? undefined : sql<SqlBool>`${row.recorded_status} <> 'APPROVED' or ${expiry}`,
      ]);
    },
  },
  country: {
    type: ["String"],
    description: "Any of these countries, as ISO 3166 alpha-2.",
    where: (row, codes: string[]) => sql<SqlBool>`${row.country} = any(${codes.map(parseCountry)})`,
  },
  tier: oneOf("Int", (row) => sql`${row.tier}::int`, "Any of these tiers."),
  accredited: flag((row) => sql`${row.accredited} is true`, "Is, or is not, known to be accredited."),
  verifiedAt: inRange("DateTime", (row) => row.verified_at, "Verified within these times."),
  expiresAt: inRange("DateTime", (row) => row.expires_at, "Expires, or expired, within these times."),
};
