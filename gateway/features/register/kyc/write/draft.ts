import { v7 as timeOrderedId } from "uuid";
import type { Hex } from "viem";
import { CodedError } from "../../../../core/errors.ts";
import {
  fieldNames,
  type InvestorFields,
  type InvestorInput,
  kycLimits,
  refuse,
  tooManyWallets,
} from "./input.ts";

export interface InvestorState extends InvestorFields {
  id: string;
  version: number;
  wallets: Hex[];
}

/** One investor as stored, and as about to be. */
export interface Entry {
  before: InvestorState | null;
  after: InvestorState;
}

export type Outcome = "CREATED" | "UPDATED" | "UNCHANGED";

const blank = Object.fromEntries(fieldNames.map((name) => [name, null])) as unknown as InvestorFields;

export function differingFields(a: InvestorFields, b: InvestorFields): (keyof InvestorFields)[] {
  return fieldNames.filter((name) => a[name]?.valueOf() !== b[name]?.valueOf());
}

export function isChanged({ before, after }: Entry): boolean {
  return (
    !before || differingFields(before, after).length > 0 || String(before.wallets) !== String(after.wallets)
  );
}

/** The status as it reads, with expiry applied. */
export function statusAt({ status, expiresAt }: InvestorFields, time: Date): InvestorFields["status"] {
  return status === "APPROVED" && expiresAt !== null && expiresAt <= time ? "EXPIRED" : status;
}

export function checkVersion(entry: Entry | undefined, expected: number | null | undefined): void {
  const version = entry?.before?.version ?? 0;
  if (expected == null || expected === version) return;
  const message = `The investor is at version ${version}, not ${expected}. Read it again, then repeat the change.`;
  throw new CodedError("STALE_VERSION", message, { version });
}

export function noSuchInvestor(): CodedError {
  return new CodedError("NOT_FOUND", "There is no investor with that id.");
}

/** An investor with an input applied. */
export function merge(state: InvestorState | undefined, input: InvestorInput, now: Date): InvestorState {
  const next: InvestorState = state
    ? { ...state }
    : // Ids in the order of creation keep a large import's index writes together.
      { ...blank, id: input.id ?? timeOrderedId(), version: 0, wallets: [] };
  for (const name of fieldNames) {
    if (input[name] !== undefined) (next[name] as unknown) = input[name];
  }
  const lapsed = state?.status === "APPROVED" && statusAt(state, now) === "EXPIRED";
  if (lapsed && (input.status ?? "EXPIRED") === "EXPIRED") {
    // It reads as EXPIRED. Writing that back changes nothing, and a new expiry alone must not renew it.
    next.status = next.expiresAt?.getTime() === state.expiresAt?.getTime() ? "APPROVED" : "EXPIRED";
  }
  next.wallets = [...new Set([...next.wallets, ...(input.wallets ?? [])])];
  if (!next.status) refuse("A new investor needs a status.");
  if (next.wallets.length === 0) refuse("A new investor needs at least one wallet.");
  if (next.wallets.length > kycLimits.wallets) throw tooManyWallets();
  return next;
}

/** Pass only what the writer may read or has just sent: otherwise the refusal would confirm a guess. */
export function checkExternalId({ externalId, name, email }: InvestorInput): void {
  if (externalId && [name, email].some((text) => text?.toLowerCase() === externalId.toLowerCase())) {
    refuse("The external id is stored unencrypted, so it may not be the investor's name or email.");
  }
}

/** The investors that one batch of inputs touches, changed in memory before anything is written. */
export class Draft {
  readonly #byId = new Map<string, Entry>();
  readonly #byExternalId = new Map<string, Entry>();
  readonly #byWallet = new Map<Hex, Entry>();

  constructor(stored: InvestorState[]) {
    for (const state of stored) this.put({ before: state, after: state }, state);
  }

  get entries(): Entry[] {
    return [...this.#byId.values()];
  }

  get(id: string): Entry | undefined {
    return this.#byId.get(id);
  }

  ownerOf(wallet: Hex): Entry | undefined {
    return this.#byWallet.get(wallet);
  }

  /** Whom an input means: by id, else by external id, else by a wallet whose owner has no other external id. */
  find({ id, externalId, wallets }: InvestorInput): Entry | undefined {
    const named =
      (id ? this.#byId.get(id) : undefined) ?? (externalId ? this.#byExternalId.get(externalId) : undefined);
    if (named || id) return named;
    const owner = wallets?.map((wallet) => this.ownerOf(wallet)).find(Boolean);
    return externalId && owner?.after.externalId ? undefined : owner;
  }

  /** Refuses an input that would take an external id or a wallet from someone else. */
  checkClaims(entry: Entry | undefined, { externalId, wallets }: InvestorInput): void {
    if (externalId && (this.#byExternalId.get(externalId) ?? entry) !== entry) {
      throw new CodedError("CONFLICT", "The external id belongs to another investor.");
    }
    const taken = wallets?.find((wallet) => (this.ownerOf(wallet) ?? entry) !== entry);
    if (taken) {
      throw new CodedError(
        "CONFLICT",
        `The wallet ${taken} belongs to another investor. Unlink it there first.`,
      );
    }
  }

  /** An external id or a wallet that is given up stays taken for the rest of the batch. */
  put(known: Entry | undefined, state: InvestorState): Entry {
    const entry = known ?? { before: null, after: state };
    entry.after = state;
    this.#byId.set(state.id, entry);
    if (state.externalId) this.#byExternalId.set(state.externalId, entry);
    for (const wallet of state.wallets) this.#byWallet.set(wallet, entry);
    return entry;
  }
}
