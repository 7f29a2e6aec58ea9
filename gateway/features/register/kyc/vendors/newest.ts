// An export lists every attempt, and a log of webhooks every event. One result of each person is imported.
import { columnFor, type Field } from "../files/fields.ts";
import type { ReadOptions } from "../files/source.ts";
import { RowParser } from "../files/values.ts";
import { type InvestorInput, kycLimits } from "../write/input.ts";
import { canBeSamePerson } from "./names.ts";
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
  /** The wallets and other marks of its rows, in groups that share none. A second group may be a second person. */
  groups: Set<string>[];
}

/** More than any investor's wallets come to. */
const maxWalletText = 64 * kycLimits.wallets;

function cellOf({ layout, cells }: VendorRow, field: Field): string | undefined {
  return cells[columnFor(layout, field)?.index ?? -1] || undefined;
}

function keyOf(row: VendorRow, { externalId, wallets }: InvestorInput): string | undefined {
  // A status that is not known stays in the file's way, but a sandbox's must not replace a real result.
  if (!row.result || (row.problem && row.result.verdict)) return undefined;
  return externalId ? `id ${externalId}` : wallets?.join() || undefined;
}

/** Any name is one mark, since two that differ are a conflict already. */
function addMarks(person: Person, row: VendorRow, { wallets }: InvestorInput): void {
  const isConfirmed = columnFor(row.layout, "externalId")?.basis === "mapped";
  if (isConfirmed || person.contested || !wallets?.length) return;
  const others = [
    row.result?.applicantId,
    cellOf(row, "email")?.toLowerCase(),
    cellOf(row, "name") && "name",
  ];
  const marks = [...wallets, ...others.flatMap((mark) => mark ?? [])];
  const [group = new Set<string>(), ...joined] = person.groups.filter((one) =>
    marks.some((mark) => one.has(mark)),
  );
  for (const mark of [...marks, ...joined.flatMap((one) => [...one])]) group.add(mark);
  person.groups = [group, ...person.groups.filter((one) => one !== group && !joined.includes(one))];
}

function withSharedId(row: VendorRow): VendorRow {
  const header = columnFor(row.layout, "externalId")?.header;
  const problem = `Other records have the same "${header}" and another wallet, and no name, email or applicant shows them to be one person's. Pass --map "${header}=ignore", or --map "${header}=externalId" if they are.`;
  return { ...row, problem: row.problem ?? problem };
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
  options: ReadOptions,
): AsyncGenerator<VendorRow> {
  const people = new Map<string, Person>();
  // Ids and wallets are compared as the import will read them: "TBD" is no id, and a prefix makes no other wallet.
  const parser = new RowParser(options);
  for await (const row of read()) {
    const input = parser.salvage(row);
    const key = keyOf(row, input);
    if (!key || !row.result) continue;
    const [name, wallet = ""] = [cellOf(row, "name"), cellOf(row, "wallet")];
    const person = people.get(key) ?? {
      row: row.row,
      result: row.result,
      name,
      wallets: ["", ""],
      contested: false,
      groups: [],
    };
    people.set(key, person);
    person.contested ||= Boolean(name && person.name && !canBeSamePerson(name, person.name));
    if (name && name.length > (person.name?.length ?? 0)) person.name = name;
    addMarks(person, row, input);
    const kind = row.result.verdict === "APPROVED" ? 0 : 1;
    person.contested ||= person.wallets[kind].length > maxWalletText;
    if (!person.contested && !person.wallets[kind].includes(wallet)) person.wallets[kind] += ` ${wallet}`;
    if (supersedes(row.result, person.result)) Object.assign(person, { row: row.row, result: row.result });
  }

  let older = 0;
  for await (const row of read()) {
    const person = people.get(keyOf(row, parser.salvage(row)) ?? "");
    if (person && person.groups.length > 1) yield withSharedId(row);
    else if (!person || person.contested) yield row;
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
    options.onNotice?.(`Not imported: ${older} of the results, since the same people have a newer decision.`);
}
