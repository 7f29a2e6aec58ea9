// What agents do to a token besides moving it: freezes, pauses and recoveries.

import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { addLogFields, List, logFilters, logOrders, oneOf } from "../../../api/lists/index.ts";
import type { FreezeEventRow, PauseEventRow, RecoveryRow, Seen } from "../../../graph-node/index.ts";
import { accountFilter, accountIn, optionalAccountIn } from "../accounts/index.ts";
import { addTokenField, Token } from "./token.ts";

const FreezeKind = describedEnum("FreezeKind", "What an agent froze or released.", {
  ADDRESS_FROZEN: "The whole wallet was frozen.",
  ADDRESS_UNFROZEN: "The whole wallet was released.",
  TOKENS_FROZEN: "Part of the balance was frozen.",
  TOKENS_UNFROZEN: "Part of the balance was released, by an agent or to cover a forced transfer or a burn.",
});

const FreezeEvent = builder.objectRef<Seen<FreezeEventRow>>("FreezeEvent").implement({
  description: "A wallet, or part of its balance, was frozen or released.",
  fields: (t) => ({
    kind: t.expose("kind", { type: FreezeKind, description: "What happened." }),
    account: t.field(accountIn("account", "The wallet.")),
    amount: t.expose("amount", {
      type: "BigInt",
      nullable: true,
      description: "The change in the frozen amount. Null when the whole wallet is concerned.",
    }),
    agent: t.field(
      optionalAccountIn("agent", "Who did it. The token logs this only when the whole wallet is concerned."),
    ),
  }),
});

export const freezeEvents = new List<FreezeEventRow>({
  node: FreezeEvent,
  select: (view) => view.db.selectFrom("freeze_event").selectAll(),
  orders: logOrders,
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: {
    kind: oneOf(FreezeKind, (row) => row.kind, "Of any of these kinds."),
    account: accountFilter.on((row) => row.account, "The wallet matches."),
    ...logFilters,
  },
});

const PauseEvent = builder.objectRef<Seen<PauseEventRow>>("PauseEvent").implement({
  description: "A token was paused or resumed. The pause that a T-REX token starts in is not logged.",
  fields: (t) => ({
    paused: t.exposeBoolean("paused", { description: "True for a pause, false for its end." }),
    agent: t.field(accountIn("agent", "Who did it.")),
  }),
});

export const pauseEvents = new List<PauseEventRow>({
  node: PauseEvent,
  select: (view) => view.db.selectFrom("pause_event").selectAll(),
  orders: logOrders,
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: logFilters,
});

const Recovery = builder.objectRef<Seen<RecoveryRow>>("Recovery").implement({
  description: "An agent moved a lost wallet's position to a new wallet.",
  fields: (t) => ({
    lostWallet: t.field(accountIn("lost_wallet", "The wallet that was lost.")),
    newWallet: t.field(accountIn("new_wallet", "The wallet that took its place.")),
    identity: t.expose("identity", { type: "Address", description: "The identity contract of both." }),
  }),
});

export const recoveries = new List<RecoveryRow>({
  node: Recovery,
  select: (view) => view.db.selectFrom("recovery").selectAll(),
  orders: logOrders,
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: {
    lostWallet: accountFilter.on((row) => row.lost_wallet, "The lost wallet matches."),
    newWallet: accountFilter.on((row) => row.new_wallet, "The new wallet matches."),
    ...logFilters,
  },
});

addLogFields(FreezeEvent);
addLogFields(PauseEvent);
addLogFields(Recovery);
addTokenField(FreezeEvent);
addTokenField(PauseEvent);
addTokenField(Recovery);

const ofToken = { parentKey: (token: { id: string }): string => token.id, link: "token" } as const;
freezeEvents.addTo(Token, "freezeEvents", { ...ofToken, description: "Freezes and releases, newest first." });
pauseEvents.addTo(Token, "pauseEvents", { ...ofToken, description: "Pauses and their ends, newest first." });
recoveries.addTo(Token, "recoveries", {
  ...ofToken,
  description: "Recoveries of lost wallets, newest first.",
});
