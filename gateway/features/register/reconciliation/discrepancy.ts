import { createHash } from "node:crypto";
import { type RawBuilder, sql } from "kysely";
import { type Hex, slice } from "viem";
import { addNode, builder, describedEnum } from "../../../api/graphql/index.ts";
import { addressIn, type FilterValue, type Join, List, oneOf } from "../../../api/lists/index.ts";
import { anyBytes, bytes } from "../../../core/database/index.ts";
import { keyringOf } from "../../../core/encryption/index.ts";
import { CodedError } from "../../../core/errors.ts";
import { type HoldingRow, type Seen, seen, type View } from "../../../graph-node/index.ts";
import { accountFilter, accountIn, optionalAccountIn } from "../accounts/index.ts";
import { kycBeside, kycNow } from "../kyc/index.ts";
import { addTokenField, Holding, Token } from "../tokens/index.ts";
import { discrepancyKinds, type FindingRow, findings } from "./findings.ts";
import { allFindings } from "./kept-findings.ts";
import type { Tokens } from "./touched-wallets.ts";

export type DiscrepancyNode = Seen<FindingRow>;

const DiscrepancyKind = describedEnum(
  "DiscrepancyKind",
  "How the chain and the KYC records disagree.",
  discrepancyKinds,
);

export const Discrepancy = builder.objectRef<DiscrepancyNode>("Discrepancy").implement({
  description:
    "One way in which a holder of a security and its KYC record disagree. A holder can have several.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "The same for as long as this holding has this discrepancy." }),
    kind: t.expose("kind", { type: DiscrepancyKind, description: "What is wrong." }),
    account: t.field(accountIn("account", "The wallet.")),
    holding: t.field({
      type: Holding,
      description: "Its position, with the registry's `verified` and `country`.",
      resolve: (row) => ({ ...(row as DiscrepancyNode & HoldingRow), id: row.holding }),
    }),
    lostWallet: t.field(
      optionalAccountIn(
        "lost_wallet",
        "The wallet that this one took over. Null unless RECOVERED_WALLET_NOT_LINKED.",
      ),
    ),
  }),
});
addTokenField(Discrepancy);

const horizonDays = { usual: 30, longest: 3660 };

function horizonOf(view: View, where: FilterValue): Date {
  const days = Number(where.expiringWithinDays ?? horizonDays.usual);
  if (days < 0 || days > horizonDays.longest) {
    throw new CodedError(
      "BAD_USER_INPUT",
      `\`expiringWithinDays\` must be between 0 and ${horizonDays.longest}.`,
    );
  }
  return new Date(kycNow(view).getTime() + days * 86_400_000);
}

/** `id` spells out a wallet and what is wrong with its KYC, so a `nodeId` holds only a salted hash of it. */
function saltOf(view: View): Buffer {
  return view.memo(saltOf, () => keyringOf(view.services).digest("Discrepancy.nodeId"));
}

addNode(Discrepancy, {
  keyOf({ view, token, id }) {
    const hash = createHash("sha256").update(saltOf(view)).update(id.slice(2), "hex");
    return `${token}/0x${hash.digest("hex").slice(0, 32)}`;
  },
  lookUp: {
    keys: /^0x[\da-f]{40}\/0x[\da-f]{32}$/,
    async load(view, key) {
      const [token, hash] = key.split("/") as [Hex, Hex];
      const matches = sql`found.token = ${bytes(token)}
        and substring(sha256(${saltOf(view)}::bytea || found.id) for 16) = ${bytes(hash)}`;
      return (await lookUp(view, matches, true))[0] ?? null;
    },
  },
});

async function lookUp(
  view: View,
  matches: RawBuilder<unknown>,
  allHolders: boolean,
): Promise<DiscrepancyNode[]> {
  const horizon = horizonOf(view, { expiringWithinDays: horizonDays.longest });
  const { rows } = await sql<FindingRow & HoldingRow>`
    select found.*, h.frozen_amount, h.frozen, h.seeded_at
    from ${findings(view, { horizon, allHolders })} as found join holding h on h.id = found.holding
    where ${matches}`.execute(view.db);
  return rows.map((row) => seen(view, row));
}

/** Those of the discrepancies that still exist, by id. */
export async function discrepanciesById(view: View, ids: string[]): Promise<Map<string, DiscrepancyNode>> {
  // An id is a token, a wallet and a kind.
  if (!ids.every((id) => /^0x([\da-f]{2}){41,80}$/.test(id))) {
    throw new CodedError("BAD_USER_INPUT", "That is not the `id` of a discrepancy.");
  }
  const wallets = (ids as Hex[]).map((id) => slice(id, 20, 40));
  const matches = sql`${anyBytes("found.account", wallets)} and ${anyBytes("found.id", ids as Hex[])}`;
  return new Map((await lookUp(view, matches, false)).map((row) => [row.id, row]));
}

/** Whether the filter names its wallets, so that even a total has few holders to judge. */
function namesWallets({ account }: FilterValue): boolean {
  return (account as FilterValue | null | undefined)?.address != null;
}

function selectFindings(view: View, where: FilterValue): RawBuilder<FindingRow> {
  return findings(view, { horizon: horizonOf(view, where), allHolders: false });
}

/** Each parent goes through all the rows of a kept pass, those of the other parents too. */
const maxParentsOfPass = 10;

/** For a statement that goes through every finding of the parent tokens, or of those that the filter allows. */
export async function selectAllFindings(
  view: View,
  where: FilterValue,
  parents: readonly string[] | null = null,
): Promise<RawBuilder<FindingRow>> {
  if (namesWallets(where)) return selectFindings(view, where);
  const horizon = horizonOf(view, where);
  if (parents && parents.length > maxParentsOfPass) return findings(view, { horizon, allHolders: true });
  return allFindings(view, (parents ?? where.token ?? null) as Tokens, horizon);
}

export const discrepancies = new List<FindingRow>({
  node: Discrepancy,
  select: (view, { where }) => selectFindings(view, where),
  selectWhole: selectAllFindings,
  onePass: true,
  orders: {
    BALANCE: { by: "the holder's balance", value: (row) => row.balance },
    KIND: { by: "kind", value: (row) => row.kind },
    ADDRESS: { by: "the wallet's address", value: (row) => row.account },
  },
  defaultOrder: "BALANCE_DESC",
  filters: {
    kind: oneOf(DiscrepancyKind, (row) => row.kind, "Of any of these kinds."),
    token: addressIn((row) => row.token, "In any of these tokens."),
    account: accountFilter.on((row) => row.account, "The wallet matches."),
    expiringWithinDays: {
      type: "Int",
      description: `How soon an approval must expire to be KYC_EXPIRING: ${horizonDays.usual} days by default.`,
      where: () => undefined,
    },
  },
});

discrepancies.lookAhead(kycBeside("account"));

const restOfHolding: Join<FindingRow> = {
  name: "holding",
  select(row, { moment }) {
    // Today's rows are indexed by account, and all versions by id.
    const today = sql`token = ${row.token} and account = ${row.account}`;
    const same = moment.block === null ? today : sql`id = ${row.holding}`;
    return sql`select frozen_amount, frozen, seeded_at from holding where ${same}`;
  },
};
discrepancies.lookAhead((node) => (node.has("holding") ? restOfHolding : undefined));

discrepancies.addToQuery("discrepancies", {
  description: "Where the holders of all securities and the KYC records disagree. Needs KYC_READ.",
});

discrepancies.addTo(Token, "discrepancies", {
  description: "Where this security's holders and the KYC records disagree. Needs KYC_READ.",
  parentKey: (token) => token.id,
  link: "token",
});

/** Every discrepancy of one security, or of all, a page at a time. */
export function scanDiscrepancies(view: View, token?: Hex): AsyncGenerator<DiscrepancyNode[]> {
  return discrepancies.scan(view, { where: { token: token && [token] } });
}
