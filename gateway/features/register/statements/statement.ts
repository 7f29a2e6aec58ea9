import { type Hex, zeroAddress } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import type { View } from "../../../graph-node/index.ts";
import { Account } from "../accounts/index.ts";
import { Investor, walletsOfInvestor } from "../kyc/index.ts";
import { Token, type TokenNode, tokens } from "../tokens/index.ts";
import { balancesAt } from "./balances.ts";
import { differsIn } from "./differences.ts";
import { lines, linesOfSubject } from "./lines.ts";
import { type Subject, type Totals, totalsOf } from "./movements.ts";
import {
  type Bounds,
  blockIn,
  boundsOf,
  type PeriodArguments,
  periodOf,
  precedesIndex,
  statementArgs,
} from "./period.ts";

const gapDescriptions = {
  INDEXED_LATE: "The period begins before the token's indexed history, so its earlier lines are missing.",
  BALANCE_UNKNOWN:
    "The opening or the closing balance is unknown, as for a wallet that has not moved since a token was indexed late.",
  UNEXPLAINED_CHANGE: "The balance changed without a transfer, and was read again from the contract.",
  DIFFERS:
    "The token's `verification` is DIFFERS at an end of the period, so a line or a balance may be wrong.",
};

export type Gap = keyof typeof gapDescriptions;

/** Nothing is read until it is asked for. */
export class Statement {
  readonly view: View;
  readonly token: TokenNode;
  readonly subject: Subject;

  constructor(token: TokenNode, wallets: Hex[], bounds: Bounds) {
    this.view = token.view;
    this.token = token;
    // The zero address is the other side of mints and burns, and holds nothing.
    const holders = wallets.filter((wallet) => wallet !== zeroAddress);
    this.subject = { token: token.id, wallets: holders, ...periodOf(this.view, token, bounds) };
  }

  async balance(end: "opening" | "closing"): Promise<bigint | null> {
    const { token, wallets, [end]: block } = this.subject;
    return (await balancesAt(this.view, token, wallets, [block])).get(block) ?? null;
  }

  totals(): Promise<Totals> {
    return totalsOf(this.view, this.subject);
  }

  async unexplainedChange(): Promise<bigint | null> {
    const [opening, closing, { received, sent }] = await Promise.all([
      this.balance("opening"),
      this.balance("closing"),
      this.totals(),
    ]);
    return opening === null || closing === null ? null : closing - opening - received + sent;
  }

  async gaps(): Promise<Gap[]> {
    const [unexplained, late, differs] = await Promise.all([
      this.unexplainedChange(),
      precedesIndex(this.token, this.subject.opening),
      differsIn(this.token, this.subject),
    ]);
    const found: Record<Gap, boolean> = {
      INDEXED_LATE: late,
      BALANCE_UNKNOWN: unexplained === null,
      UNEXPLAINED_CHANGE: unexplained !== null && unexplained !== 0n,
      DIFFERS: differs,
    };
    return (Object.keys(found) as Gap[]).filter((gap) => found[gap]);
  }
}

export function describeGaps(gaps: Gap[]): string {
  return gaps.map((gap) => gapDescriptions[gap]).join(" ");
}

const StatementGap = describedEnum(
  "StatementGap",
  "Why a statement's lines may not lead from its opening to its closing balance.",
  gapDescriptions,
);

const StatementType = builder.objectRef<Statement>("Statement").implement({
  description: "What a wallet, or an investor's wallets together, held and moved of one token in a period.",
  fields: (t) => {
    const amount = (description: string, resolve: (statement: Statement) => Promise<bigint | null>) =>
      t.field({ type: "BigInt", nullable: true, description, resolve });
    const total = (side: "received" | "sent", description: string) =>
      t.field({
        type: "BigInt",
        description,
        resolve: async (statement) => (await statement.totals())[side],
      });
    return {
      token: t.expose("token", { type: Token, description: "The token." }),
      wallets: t.field({
        type: ["Address"],
        description: "The wallets that it covers.",
        resolve: ({ subject }) => subject.wallets,
      }),
      fromBlock: t.int({
        description: "The period's first block.",
        resolve: ({ subject }) => subject.opening + 1,
      }),
      toBlock: t.int({
        description: "The period's last block. One less than `fromBlock` if no block lies between two times.",
        resolve: ({ subject }) => subject.closing,
      }),
      openingBalance: amount("The balance before `fromBlock`. Null if the index cannot tell.", (statement) =>
        statement.balance("opening"),
      ),
      closingBalance: amount("The balance after `toBlock`. Null if the index cannot tell.", (statement) =>
        statement.balance("closing"),
      ),
      received: total("received", "The sum of the lines that raise the balance."),
      sent: total("sent", "The sum of the lines that lower the balance, as a positive amount."),
      unexplainedChange: amount(
        "The closing balance, less the opening balance and every line's change. Null if either balance is unknown.",
        (statement) => statement.unexplainedChange(),
      ),
      complete: t.boolean({
        description:
          "Whether the lines lead from the opening to the closing balance, and no check has contradicted the index. If not, `gaps` says why.",
        resolve: async (statement) => (await statement.gaps()).length === 0,
      }),
      gaps: t.field({
        type: [StatementGap],
        description: "What the lines cannot explain. Empty when it is complete.",
        resolve: (statement) => statement.gaps(),
      }),
    };
  },
});

lines.addTo(StatementType, "lines", {
  description: "Each movement in the period, oldest first, with the balance after it.",
  ...linesOfSubject,
});

async function statementOf(
  view: View,
  wallets: Hex[],
  args: PeriodArguments & { token: Hex },
): Promise<Statement | null> {
  const [token, bounds] = await Promise.all([
    tokens.load(view, args.token),
    boundsOf(args, "included", blockIn(view)),
  ]);
  return token?.balances_indexed ? new Statement(token, wallets, bounds) : null;
}

const unlessIndexed = "Null unless the token's balances are indexed.";

builder.objectField(Account, "statement", (t) =>
  t.field({
    type: StatementType,
    nullable: true,
    description: `This wallet's balances and movements in one token. ${unlessIndexed}`,
    args: statementArgs,
    resolve: ({ view, address }, args) => statementOf(view, [address], args),
  }),
);

builder.objectField(Investor, "statement", (t) =>
  t.field({
    type: StatementType,
    nullable: true,
    description: `One statement for all of \`wallets\`, whenever they were linked. ${unlessIndexed}`,
    args: statementArgs,
    resolve: async (investor, args, context) =>
      statementOf(investor.view, await walletsOfInvestor(investor, args, context), args),
  }),
);
