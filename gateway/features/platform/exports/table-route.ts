import type { Hex } from "viem";
import { type Cell, sendCsv } from "../../../api/csv/index.ts";
import { parseAddress, parseDateTime } from "../../../api/graphql/index.ts";
import type { Route } from "../../../api/route.ts";
import { audit, requireRole } from "../../../auth/index.ts";
import { CodedError } from "../../../core/errors.ts";
import { type RecordDate, type View, withViewAt } from "../../../graph-node/index.ts";
import {
  kycNow,
  kycOf,
  personalOf,
  requireWholeRegister,
  seesWholeRegister,
} from "../../register/kyc/index.ts";
import { type TokenNode, tokens } from "../../register/tokens/index.ts";
import { setVerificationHeaders } from "../../register/verification/index.ts";

export interface ExportRequest {
  view: View;
  token: TokenNode | undefined;
  /** Whether the caller accepts a list that lacks holders whom the index has not met. */
  partial: boolean;
}

/** A table with one wallet on each line. Its KYC columns follow the given ones, for callers who may read them. */
export interface WalletTable<Row extends { view: View; account: Hex }> {
  name: string;
  columns: string[];
  pages(request: ExportRequest): AsyncIterable<Row[]>;
  cells(row: Row): Promise<Cell[]>;
}

const parameters = ["token", "block", "time", "kycAsOf", "personal", "partial"];
const kycColumns = ["investor_id", "kyc_status", "kyc_country", "tier", "accredited", "kyc_expires_at"];

function choice<Value extends string>(
  query: URLSearchParams,
  name: string,
  values: Value[],
): Value | undefined {
  const value = query.get(name) ?? undefined;
  if (value === undefined || values.includes(value as Value)) return value as Value | undefined;
  throw new CodedError("BAD_USER_INPUT", `\`${name}\` must be ${values.join(" or ")}.`);
}

function recordDateOf(query: URLSearchParams): RecordDate {
  const [block, time] = [query.get("block"), query.get("time")];
  if (block !== null && !/^\d{1,9}$/.test(block))
    throw new CodedError("BAD_USER_INPUT", "`block` must be a block number.");
  return {
    block: block === null ? null : Number(block),
    time: time === null ? null : parseDateTime(time),
    kycAsOf: choice(query, "kycAsOf", ["CURRENT", "RECORD_DATE"]),
  };
}

async function tokenAsked(view: View, address: string | null): Promise<TokenNode | undefined> {
  if (address === null) return undefined;
  const token = await tokens.load(view, parseAddress(address));
  if (token?.balances_indexed) return token;
  throw new CodedError("NOT_FOUND", `The balances of that token are not indexed at block ${view.block}.`);
}

async function kycCells({ view, account }: { view: View; account: Hex }, personal: boolean): Promise<Cell[]> {
  const kyc = await kycOf(view, account);
  const cells = [kyc?.investor_id, kyc?.status, kyc?.country, kyc?.tier, kyc?.accredited, kyc?.expires_at];
  if (!personal) return cells;
  const person = kyc && (await personalOf(view, kyc.investor_id));
  return [...cells, person?.name, person?.email];
}

/** Serves a table at /exports/NAME.csv, from one snapshot, and audits it before the first line leaves. */
export function tableRoute<Row extends { view: View; account: Hex }>(table: WalletTable<Row>): Route {
  return {
    method: "GET",
    path: `/exports/${table.name}.csv`,
    async handle(exchange) {
      const { caller, services, url } = exchange;
      const query = url.searchParams;
      // A misspelt record date must not quietly give today's table.
      if ([...query.keys()].some((name) => !parameters.includes(name))) {
        throw new CodedError(
          "BAD_USER_INPUT",
          `An export takes only these parameters: ${parameters.join(", ")}.`,
        );
      }
      const flag = (name: string): boolean => choice(query, name, ["true", "false"]) === "true";
      const [personal, partial] = [flag("personal"), flag("partial")];
      const withKyc = personal || seesWholeRegister(caller);
      if (personal) {
        requireRole(caller, "PERSONAL_DATA");
        requireWholeRegister(caller);
      }

      await withViewAt(exchange, recordDateOf(query), async (view) => {
        const token = await tokenAsked(view, query.get("token"));
        const rows = table.pages({ view, token, partial });
        const asOf = [view.block, ...(withKyc ? [view.moment.kycTime ?? kycNow(view)] : [])];

        async function* pages(): AsyncGenerator<Cell[][]> {
          if (caller.organizationId !== null) {
            const details = { table: table.name, token: token?.id, block: view.block, personal };
            await audit(services.db, exchange, { action: "TABLE_EXPORTED", details });
          }
          for await (const page of rows) {
            yield Promise.all(
              page.map(async (row) => {
                const [own, kyc] = await Promise.all([
                  table.cells(row),
                  withKyc ? kycCells(row, personal) : [],
                ]);
                return [...own, ...kyc, ...asOf];
              }),
            );
          }
        }

        const columns = [
          ...table.columns,
          ...(withKyc ? kycColumns : []),
          ...(personal ? ["name", "email"] : []),
          "block",
          ...(withKyc ? ["kyc_as_of"] : []),
        ];
        const fileName = [table.name, token?.symbol?.slice(0, 20), `block-${view.block}.csv`]
          .filter(Boolean)
          .join("-");
        await setVerificationHeaders(exchange.response, view, token?.id);
        await sendCsv(exchange, fileName, { columns, pages: pages() });
      });
    },
  };
}
