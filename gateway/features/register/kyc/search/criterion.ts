import { type SqlBool, sql } from "kysely";
import type { Hex } from "viem";
import {
  type Columns,
  type Criterion,
  checkSearchLength,
  type FilterValue,
  type Span,
} from "../../../../api/lists/index.ts";
import { audit, isUuid, requireRole } from "../../../../auth/index.ts";
import { bytes } from "../../../../core/database/index.ts";
import type { View } from "../../../../graph-node/index.ts";
import type { InvestorRow } from "../rows.ts";
import { kycInvestors, kycWallets } from "../tables/visibility.ts";
import { fold } from "./fold.ts";
import { nameIndexOf } from "./indexes.ts";
import type { Stretch } from "./name-index.ts";

/** Takes the place of a search's text in a filter. */
interface Matches {
  ids: string[];
  /** Whether names matched too many for the audit entry to list. */
  unlisted: boolean;
}

/** A full page, and the row that tells whether another follows. */
const maxAuditedIds = 1001;

const isWallet = (text: string): text is Hex => /^0x[\da-f]{40}$/i.test(text);

async function findByIdentifier(view: View, text: string): Promise<string[]> {
  const selects = [sql`select id from ${kycInvestors(view)} as s where external_id = ${text}`];
  if (isUuid(text)) selects.push(sql`select ${text}::uuid`);
  if (isWallet(text)) {
    selects.push(
      sql`select investor_id from ${kycWallets(view)} as s where wallet = ${bytes(text.toLowerCase() as Hex)}`,
    );
  }
  const { rows } = await sql<{ id: string }>`${sql.join(selects, sql` union `)}`.execute(view.db);
  return rows.map(({ id }) => id);
}

async function findByName(view: View, text: string, stretch: Stretch | undefined): Promise<string[]> {
  requireRole(view.caller, "PERSONAL_DATA");
  const ids = (await nameIndexOf(view)).find(text, stretch);
  // Never the text, which is a part of someone's name.
  await audit(view.services.db, view.reader, {
    action: "NAMES_SEARCHED",
    ...(ids.length > maxAuditedIds
      ? { details: { found: ids.length, wholeRegister: true } }
      : { subjects: ids, details: { found: ids.length } }),
  });
  return ids;
}

/** A page in the order of ids needs only its own matches, unless another condition may rule some of them out. */
function stretchOf({ search: _, ...others }: FilterValue, span: Span | undefined): Stretch | undefined {
  if (span?.order !== "CREATED" || Object.values(others).some((value) => value != null)) return undefined;
  return { descending: span.descending, from: span.from?.key, limit: span.size + 1 };
}

/** Finds and audits the matches of a filter's `search`, and returns the filter with them in its place. */
export async function resolveSearch(
  view: View,
  where: FilterValue,
  span: Span | undefined,
): Promise<FilterValue> {
  if (typeof where.search !== "string") return where;
  checkSearchLength(where.search);
  const text = where.search.trim();
  if (fold(text) === "") return { ...where, search: null };
  const identified = await findByIdentifier(view, text);
  // Without the role, anything but an identifier is refused: an empty list would say that nobody has that name.
  const isIdentifier =
    isUuid(text) || isWallet(text) || (identified.length > 0 && !view.caller.roles.has("PERSONAL_DATA"));
  const named = isIdentifier ? [] : await findByName(view, text, stretchOf(where, span));
  const matches: Matches = { ids: [...identified, ...named], unlisted: named.length > maxAuditedIds };
  return { ...where, search: matches };
}

/** Names those whom a page returns, if the search's own entry could not. */
export async function auditSearchPage(view: View, where: FilterValue, rows: InvestorRow[]): Promise<void> {
  if (!(where.search as Matches | null | undefined)?.unlisted || rows.length === 0) return;
  await audit(view.services.db, view.reader, {
    action: "NAMES_SEARCHED",
    subjects: rows.map(({ id }) => id),
    details: { returned: rows.length },
  });
}

export const searchCriterion: Criterion<Columns<InvestorRow>> = {
  type: "String",
  description:
    "A part of the name or of the email, whatever the case or accents, which needs PERSONAL_DATA and is audited. Or a whole id, external id or wallet.",
  where(row, matches: Matches | string) {
    if (typeof matches === "string")
      throw new Error("A list filters by search without calling resolveSearch first");
    return sql<SqlBool>`${row.id} = any(${matches.ids}::uuid[])`;
  },
};
