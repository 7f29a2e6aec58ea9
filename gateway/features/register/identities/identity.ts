import { sql } from "kysely";
import { builder, recordDateArgs } from "../../../api/graphql/index.ts";
import { addressIn, bytesIn, flag, List } from "../../../api/lists/index.ts";
import {
  type IdentityKeyRow,
  type IdentityRow,
  type LinkedWalletRow,
  type Seen,
  viewAt,
} from "../../../graph-node/index.ts";
import { Account, accountFilter, accountIn } from "../accounts/index.ts";

export const Identity = builder.objectRef<Seen<IdentityRow>>("Identity").implement({
  description:
    "An ONCHAINID: a contract that holds keys and claims. Any contract that logs them is listed, so being one vouches for nothing.",
  fields: (t) => ({
    address: t.expose("id", { type: "Address", description: "The identity's contract." }),
    factory: t.expose("factory", {
      type: "Address",
      nullable: true,
      description:
        "The configured factory that deployed it. Without one, keys and claims older than the index may be missing, but never a claim that decides `verified`.",
    }),
    tokenAddress: t.expose("token", {
      type: "Address",
      nullable: true,
      description: "The token that it stands for, if a factory made it for one.",
    }),
    isIssuer: t.exposeBoolean("is_issuer", {
      description: "Whether an indexed registry trusts it as an issuer, or ever did.",
    }),
    customValidity: t.exposeBoolean("custom_validity", {
      description:
        "Whether, as an issuer, it has given a verdict that its keys and revocations do not explain. Such an issuer can change its mind without a log, which the index cannot see.",
    }),
    firstBlock: t.exposeInt("first_block", { description: "The block in which the index first met it." }),
  }),
});

export const identities = new List<IdentityRow>({
  node: Identity,
  select: (view) => view.db.selectFrom("identity").selectAll(),
  orders: {
    FIRST_BLOCK: { by: "the block in which the index first met it", value: (row) => row.first_block },
    ADDRESS: { by: "address", value: (row) => row.id },
  },
  isNode: true,
  defaultOrder: "FIRST_BLOCK_ASC",
  filters: {
    address: addressIn((row) => row.id, "Any of these identities."),
    factory: addressIn((row) => row.factory, "Deployed by any of these factories."),
    isIssuer: flag((row) => row.is_issuer, "Is, or is not, an issuer that a registry has trusted."),
    registered: flag(
      (row) => sql`exists (select from registration entry where entry.identity = ${row.id})`,
      "Is, or is not, registered for some wallet.",
    ),
    wallet: {
      type: accountFilter.input,
      description: "Is registered for, or linked to, a wallet that matches.",
      where: (row, value: Record<string, unknown>, view) => sql<boolean>`${row.id} in (
        select tie.identity from ${ties} where ${accountFilter.where(sql`tie.wallet`, value, view) ?? sql`true`})`,
    },
  },
});

/** A key is no tie: anyone can give any wallet a key on an identity of their own. */
const ties = sql`(select wallet, identity from registration union all select wallet, identity from linked_wallet) tie`;

identities.addToQuery("identities", { description: "Identities of investors, issuers and tokens." });

identities.addTo(Account, "identities", {
  description: "The identities that this wallet is registered with, or that a factory links it to.",
  parentKey: (account) => account.address,
  link: (row, address) =>
    sql<boolean>`${row.id} in (select tie.identity from ${ties} where tie.wallet = ${address})`,
});

builder.queryField("identity", (t) =>
  t.field({
    type: Identity,
    nullable: true,
    description: "An identity, now or at a record date. Null if the index had not met it by then.",
    args: {
      address: t.arg({ type: "Address", required: true, description: "The identity's contract." }),
      ...recordDateArgs,
    },
    resolve: async (_, { address, ...recordDate }, context) =>
      identities.load(await viewAt(await context.view(), recordDate), address),
  }),
);

const IdentityKey = builder.objectRef<Seen<IdentityKeyRow>>("IdentityKey").implement({
  description: "An ERC-734 key on an identity.",
  fields: (t) => ({
    key: t.expose("key", { type: "Bytes", description: "For a wallet, keccak256(abi.encode(address))." }),
    keyType: t.expose("key_type", { type: "BigInt", description: "1 for ECDSA, 2 for RSA." }),
    purposes: t.expose("purposes", {
      type: ["BigInt"],
      description: "1 management, 2 action, 3 claim signer, 4 encryption.",
    }),
    signsClaims: t.exposeBoolean("signs_claims", {
      description: "Whether it has purpose 3, or purpose 1, which stands in for every other.",
    }),
  }),
});

new List<IdentityKeyRow>({
  node: IdentityKey,
  select: (view) => view.db.selectFrom("identity_key").selectAll(),
  orders: { KEY: { by: "key", value: (row) => row.key } },
  isNode: true,
  defaultOrder: "KEY_ASC",
  filters: {
    key: bytesIn((row) => row.key, "Any of these keys."),
    signsClaims: flag((row) => row.signs_claims, "May, or may not, sign claims."),
  },
}).addTo(Identity, "keys", {
  description: "The identity's current keys.",
  parentKey: (identity) => identity.id,
  link: "identity",
});

const LinkedWallet = builder.objectRef<Seen<LinkedWalletRow>>("LinkedWallet").implement({
  description:
    "A wallet that an identity factory links to an identity. It implies no key and no registration.",
  fields: (t) => ({
    account: t.field(accountIn("wallet", "The wallet.")),
    factory: t.expose("factory", { type: "Address", description: "The factory that keeps the link." }),
  }),
});

new List<LinkedWalletRow>({
  node: LinkedWallet,
  select: (view) => view.db.selectFrom("linked_wallet").selectAll(),
  orders: { ADDRESS: { by: "the wallet's address", value: (row) => row.wallet } },
  isNode: true,
  defaultOrder: "ADDRESS_ASC",
  filters: { account: accountFilter.on((row) => row.wallet, "The wallet matches.") },
}).addTo(Identity, "linkedWallets", {
  description: "The wallets that a configured factory links to this identity.",
  parentKey: (identity) => identity.id,
  link: "identity",
});
