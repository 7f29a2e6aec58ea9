import type { ObjectRef } from "@pothos/core";
import type { Hex } from "viem";
import { builder, describedEnum, type SchemaTypes } from "../../../api/graphql/index.ts";
import { addressIn, flag, List, oneOf } from "../../../api/lists/index.ts";
import { type BillboardRow, type Seen, seen, type View } from "../../../graph-node/index.ts";
import { optionalAccountIn } from "../../register/accounts/index.ts";
import { Token, tokenOf } from "../../register/tokens/index.ts";

const VenueKind = describedEnum("VenueKind", "Which contract a venue is.", {
  BILLBOARD: "A billboard, which lists offers on one security.",
  DVD_MANAGER: "T-REX's DVDTransferManager, for any two tokens. Each offer names its taker.",
  SEAPORT: "Seaport. Its orders between a followed security and another ERC-20 are indexed.",
});

export const Billboard = builder.objectRef<Seen<BillboardRow>>("Billboard").implement({
  description:
    "A venue: a contract that settles offers from wallet to wallet. Only the kind BILLBOARD has one security, a pause and the fee settings here.",
  fields: (t) => {
    const token = (column: "token" | "fixed_fee_token" | "billboard_fee_token", description: string) =>
      t.field({
        type: Token,
        nullable: true,
        description,
        resolve: (row) => row[column] && tokenOf(row.view, row[column]),
      });
    return {
      address: t.expose("id", { type: "Address", description: "The contract." }),
      kind: t.expose("kind", { type: VenueKind, description: "Which contract it is." }),
      token: token(
        "token",
        "The security that it trades. Null until the contract has said which, and for a venue that trades any token.",
      ),
      factory: t.expose("factory", {
        type: "Address",
        nullable: true,
        description: "The factory that made it, if that is indexed.",
      }),
      paused: t.exposeBoolean("paused", { description: "Whether it refuses every change to its offers." }),
      historyComplete: t.exposeBoolean("history_complete", {
        description:
          "Whether it is indexed from its deployment. If not, an older offer is listed only once a log repeats its terms. Also false once Seaport has had an order beyond its maker's limit.",
      }),
      fixedFee: t.expose("fixed_fee", { type: "BigInt", description: "What a taker pays for each take." }),
      fixedFeeToken: token("fixed_fee_token", "The token of the fixed fee. Null if none is set."),
      fixedFeeRecipient: t.field(optionalAccountIn("fixed_fee_recipient", "Who receives the fixed fee.")),
      volumeFeeBps: t.exposeInt("volume_fee_bps", {
        description: "What a taker bears, in basis points of the payment.",
      }),
      volumeFeeRecipient: t.field(optionalAccountIn("volume_fee_recipient", "Who receives the volume fee.")),
      billboardFee: t.expose("billboard_fee", {
        type: "BigInt",
        description: "The protocol's charge for each creation, update, take, cancellation and pruning.",
      }),
      billboardFeeToken: token("billboard_fee_token", "The token of that charge. Null if there is none."),
    };
  },
});

export const billboards = new List<BillboardRow>({
  node: Billboard,
  select: (view) => view.db.selectFrom("billboard").selectAll(),
  orders: { FIRST_BLOCK: { by: "the block in which it was first indexed", value: (row) => row.first_block } },
  isNode: true,
  defaultOrder: "FIRST_BLOCK_ASC",
  filters: {
    address: addressIn((row) => row.id, "Any of these billboards."),
    token: addressIn((row) => row.token, "For any of these securities."),
    kind: oneOf(VenueKind, (row) => row.kind, "Of any of these kinds."),
    paused: flag((row) => row.paused, "Is, or is not, paused."),
  },
});

billboards.addToQuery("billboards", { description: "Every indexed venue, of any kind." });

billboards.addTo(Token, "billboards", {
  description: "The billboards of this security. A venue that trades any token is not among them.",
  parentKey: (token) => token.id,
  link: "token",
});

/** A feed's event may name a billboard that a reorg has since removed. Then only its address is known. */
export async function billboardOf(view: View, id: Hex): Promise<Seen<BillboardRow>> {
  return (
    (await billboards.load(view, id)) ??
    seen(view, {
      id,
      kind: "BILLBOARD",
      token: null,
      factory: null,
      history_complete: false,
      first_block: view.block,
      paused: false,
      fixed_fee: "0",
      fixed_fee_token: null,
      fixed_fee_recipient: null,
      volume_fee_bps: 0,
      volume_fee_recipient: null,
      billboard_fee: "0",
      billboard_fee_token: null,
    })
  );
}

type Listed = Seen<{ billboard: Hex }>;

export function addBillboardField<Row extends Listed>(node: ObjectRef<SchemaTypes, Row>): void {
  builder.objectField(node as unknown as ObjectRef<SchemaTypes, Listed>, "billboard", (t) =>
    t.field({
      type: Billboard,
      description: "The venue, of any kind.",
      resolve: (row) => billboardOf(row.view, row.billboard),
    }),
  );
}
