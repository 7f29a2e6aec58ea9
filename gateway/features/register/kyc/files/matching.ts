// Which investor a row is about. An import never turns one person into another unasked.
import { CodedError } from "../../../../core/errors.ts";
import type { FirstRow } from "../tables/staging.ts";
import { checkExternalId, type Draft, differingFields, type Entry, merge } from "../write/draft.ts";
import { fieldNames, type InvestorFields, type InvestorInput, refuse } from "../write/input.ts";
import { isSameName } from "../write/names.ts";
import { columnFor, type Layout } from "./fields.ts";
import { numbersRows } from "./id-column.ts";
import type { FileRecord } from "./records.ts";
import { ImportError } from "./source.ts";

/** Each is undefined where one side does not state it. */
function compare(known: InvestorFields, { name, email }: InvestorInput): { name?: boolean; email?: boolean } {
  return {
    name: name && known.name ? isSameName(name, known.name) : undefined,
    email: email && known.email ? email.toLowerCase() === known.email.toLowerCase() : undefined,
  };
}

function isNamedById({ after }: Entry, { id, externalId }: InvestorInput): boolean {
  return id === after.id || (Boolean(externalId) && externalId === after.externalId);
}

/** With no id to say otherwise, another name together with another email is another person. */
function isSomeoneElse(entry: Entry, input: InvestorInput): boolean {
  const same = compare(entry.after, input);
  return same.name === false && same.email === false && !isNamedById(entry, input);
}

function lacksOwnWallet({ after }: Entry, { wallets }: InvestorInput): boolean {
  return wallets?.every((wallet) => !after.wallets.includes(wallet)) ?? false;
}

/** Where there are no names to compare, another email is in doubt unless both the id and any wallet agree. */
function checkSamePerson(known: Entry, input: InvestorInput, layout: Layout): void {
  const same = compare(known.after, input);
  const byId = isNamedById(known, input);
  if (same.name ?? (same.email !== false || (byId && !lacksOwnWallet(known, input)))) return;
  const what = byId
    ? "id"
    : `wallet ${input.wallets?.find((wallet) => known.after.wallets.includes(wallet))}`;
  const field = same.name === false ? "name" : "email";
  const column = columnFor(layout, field) ?? columnFor(layout, "lastName") ?? columnFor(layout, "firstName");
  throw new CodedError(
    "CONFLICT",
    `The ${what} is in the register under another ${field}. If this is the same person, pass --allow-name-changes.`,
    { column: column?.header },
  );
}

/** A row's number is trusted as an id only if something else in the row is that investor's too. */
function checkRowNumber(known: Entry, input: InvestorInput, header: string): void {
  const same = compare(known.after, input);
  if (isNamedById(known, input) && lacksOwnWallet(known, input) && !same.name && !same.email)
    throw numbersRows(header);
}

/** Whether a name is the stored one decides how an import goes, so a caller who may not read it could test guesses. */
function refuseComparison(draft: Draft, { input, source }: FileRecord): void {
  if (input.name === undefined && input.email === undefined) return;
  const concerned = [draft.find(input), ...(input.wallets ?? []).map((wallet) => draft.ownerOf(wallet))];
  // One whom this file adds has version 0.
  if (!concerned.some((entry) => entry?.before?.version)) return;
  const flags = (["name", "firstName", "middleName", "lastName", "email"] as const)
    .flatMap((field) => columnFor(source.layout, field) ?? [])
    .map(({ header }) => `--map "${header}=ignore"`);
  throw new ImportError(
    `Row ${source.row} is about an investor on record, whose name and email only a caller with PERSONAL_DATA may import.` +
      (flags.length > 0 ? ` Pass ${flags.join(" ")} to import the rest.` : ""),
  );
}

export interface Permissions {
  seesRecords: boolean;
  seesNames: boolean;
  allowNameChanges: boolean;
}

/** The fields that a further row states, and that the first did not state alike. */
function differingFromFirst(stated: NonNullable<FirstRow["stated"]>, input: InvestorInput): string[] {
  return fieldNames.filter(
    (name) => input[name] != null && JSON.stringify(input[name]) !== JSON.stringify(stated[name]),
  );
}

/** Applies a row to the draft and notes it in `firstRows`, or throws and leaves both as they were. */
export function applyRow(
  draft: Draft,
  record: FileRecord,
  firstRows: Map<string, FirstRow>,
  { seesRecords, seesNames, allowNameChanges }: Permissions,
): void {
  const { source, input, numberedBy } = record;
  if (!seesNames) refuseComparison(draft, record);
  const known = draft.find(input);
  if (!known && !input.wallets) refuse("The wallet is missing, and no investor in the register has this id.");
  const firstRow = known && firstRows.get(known.after.id);
  if (known && numberedBy && firstRow === undefined) checkRowNumber(known, input, numberedBy);
  for (const wallet of input.wallets ?? []) {
    const owner = draft.ownerOf(wallet);
    if (!owner || (owner === known && !isSomeoneElse(owner, input))) continue;
    const other = firstRows.get(owner.after.id)?.row;
    refuse(
      `The wallet ${wallet} has two owners: this row's, and ${other ? `that of row ${other}` : "one in the register"}.`,
    );
  }
  draft.checkClaims(known, input);
  if (!known || firstRow === undefined) {
    if (known && !allowNameChanges) checkSamePerson(known, input, source.layout);
    const first = merge(known?.after, input, new Date());
    checkExternalId(seesNames ? first : input);
    draft.put(known, first);
    firstRows.set(first.id, { row: source.row, stated: known && !seesRecords ? input : null });
    return;
  }

  // A further row may add a wallet and leave the rest blank, but may not contradict the first.
  const stated = Object.fromEntries(Object.entries(input).filter(([, value]) => value !== null));
  const next = merge(known.after, stated, new Date());
  // `known` has the stored value of whatever the first row left out, so comparing with it could confirm a guess.
  const differing = firstRow.stated
    ? differingFromFirst(firstRow.stated, input)
    : differingFields(known.after, next);
  if (differing.length > 0) {
    const sameWallet = next.wallets.length === known.after.wallets.length && !input.id && !input.externalId;
    const what = sameWallet ? "The wallet has two owners or two records" : "The investor has two records";
    refuse(`${what}: this row and row ${firstRow.row} differ in ${differing.join(", ")}.`);
  }
  draft.put(known, next);
}
