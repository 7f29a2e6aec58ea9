// An export lists every attempt, and a log of webhooks every event. One result of each person is imported.
import { columnFor, type Field } from "../files/fields.ts";
import type { ReadOptions } from "../files/source.ts";
import { kycLimits } from "../write/input.ts";
import { isSameName } from "../write/names.ts";
import { supersedes } from "./result.ts";
import type { VendorRow } from "./rows.ts";

interface Person {
  row: number;
  result: NonNullable<VendorRow["result"]>;
  name: string | undefined;
  /** Those of the approvals, and those of the other results. */
  wallets: [approved: string, others: string];
  /** Its rows are not one person's, so all go on to the import, which reports the conflict. */
  contested: boolean;
}

/** More than any investor's wallets come to. */
const maxWalletText = 64 * kycLimits.wallets;

function cellOf({ layout, cells }: VendorRow, field: Field): string | undefined {
  return cells[columnFor(layout, field)?.index ?? -1] || undefined;
}

function keyOf(row: VendorRow): string | undefined {
  // A status that is not known stays in the file's way, but a sandbox's must not replace a real result.
  if (!row.result || (row.problem && row.result.verdict)) return undefined;
  const id = cellOf(row, "externalId");
  return id ? `id ${id}` : cellOf(row, "wallet")?.toLowerCase();
}

function withWallet(row: VendorRow, text: string): VendorRow {
  const { layout, cells } = row;
  const column = columnFor(layout, "wallet");
  if (column) return { ...row, cells: cells.with(column.index, text) };
  const added = { field: "wallet", index: cells.length, header: "wallet", basis: "mapped" } as const;
  const headers = [...layout.headers, "wallet"];
  return {
    ...row,
    cells: [...cells, text],
    layout: { ...layout, headers, columns: [...layout.columns, added] },
  };
}

/** @param read is called twice */
export async function* newestResults(
  read: () => AsyncIterable<VendorRow>,
  { onNotice }: ReadOptions,
): AsyncGenerator<VendorRow> {
  const people = new Map<string, Person>();
  for await (const row of read()) {
    const key = keyOf(row);
    if (!key || !row.result) continue;
    const [name, wallet = ""] = [cellOf(row, "name"), cellOf(row, "wallet")];
    const person = people.get(key) ?? {
      row: row.row,
      result: row.result,
      name,
      wallets: ["", ""],
      contested: false,
    };
    people.set(key, person);
    person.contested ||= Boolean(name && person.name && !isSameName(name, person.name));
    person.name ??= name;
    const kind = row.result.verdict === "APPROVED" ? 0 : 1;
    person.contested ||= person.wallets[kind].length > maxWalletText;
    if (!person.contested && !person.wallets[kind].includes(wallet)) person.wallets[kind] += ` ${wallet}`;
    if (supersedes(row.result, person.result)) Object.assign(person, { row: row.row, result: row.result });
  }

  let older = 0;
  for await (const row of read()) {
    const person = people.get(keyOf(row) ?? "");
    if (!person || person.contested) yield row;
    else if (person.row !== row.row) older += 1;
    else {
      // An approval does not extend to a wallet that only a failed or unfinished attempt named.
      const wallets = person.wallets
        .slice(0, row.result?.verdict === "APPROVED" ? 1 : 2)
        .join("")
        .trim();
      yield wallets ? withWallet(row, wallets) : row;
    }
  }
  if (older > 0)
    onNotice?.(`Not imported: ${older} of the results, since the same people have a newer decision.`);
}
