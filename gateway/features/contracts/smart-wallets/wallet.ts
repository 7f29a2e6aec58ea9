import { sql } from "kysely";
import type { Hex } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import { addressIn, allOf, columnsOf, type FilterValue, flag, List } from "../../../api/lists/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import { batched, type Seen, type SmartWalletRow } from "../../../graph-node/index.ts";
import { accountFilter, accountIn, optionalAccountIn } from "../../register/accounts/index.ts";
import { approvedWeight, reachesThreshold, type SignerRow, signerRows } from "./signers.ts";

type Row = SmartWalletRow & { total_weight: string };

const kycProfile = batched<Hex, { weight: string; reaches: boolean | null }>(async (view, addresses) => {
  const wallet = columnsOf<SmartWalletRow>("w");
  const { rows } = await sql<{ id: Hex; weight: string; reaches: boolean | null }>`
    select w.id, ${approvedWeight(wallet.id, view)} as weight, ${reachesThreshold(wallet, view)} as reaches
    from smart_wallet w where ${anyBytes(wallet.id, addresses)}`.execute(view.db);
  return new Map(rows.map((row) => [row.id, row]));
});

const SmartWallet = builder.objectRef<Seen<Row>>("SmartWallet").implement({
  description: "An account that acts when signers of enough weight agree.",
  fields: (t) => ({
    address: t.expose("id", { type: "Address", description: "The wallet's contract." }),
    account: t.field(accountIn("id", "The wallet as a holder, with its own KYC record.")),
    threshold: t.expose("threshold", {
      type: "BigInt",
      nullable: true,
      description: "The weight that a signature needs, up to 2^64 - 1. Null when the contract does not say.",
    }),
    totalWeight: t.expose("total_weight", {
      type: "BigInt",
      description: "The weight of all listed signers.",
    }),
    signersComplete: t.exposeBoolean("signers_complete", {
      description:
        "Whether every signer is listed. False if it is older than the index and will not list them.",
    }),
    validKycWeight: t.field({
      type: "BigInt",
      nullable: true,
      description: "The weight of the signers whose KYC is APPROVED. Needs KYC_READ.",
      resolve: async (row) => (await kycProfile(row.view, row.id))?.weight,
    }),
    reachableWithValidKyc: t.boolean({
      nullable: true,
      description:
        "Whether those signers reach the threshold by themselves. Null if that depends on signers that the index cannot name. Needs KYC_READ.",
      resolve: async (row) => (await kycProfile(row.view, row.id))?.reaches,
    }),
  }),
});

const wallets = new List<Row>({
  node: SmartWallet,
  select: () => sql<Row>`(
    select w.*, (select coalesce(sum(s.weight), 0) from wallet_signer s where s.wallet = w.id) as total_weight
    from smart_wallet w)`,
  orders: { ADDRESS: { by: "address", value: (row) => row.id } },
  isNode: true,
  defaultOrder: "ADDRESS_ASC",
  filters: {
    address: addressIn((row) => row.id, "Any of these wallets."),
    signer: {
      type: accountFilter.input,
      description: "Has a signer that matches.",
      where: (row, value: FilterValue, view) => sql<boolean>`exists (
        select from ${signerRows} as member where member.wallet = ${row.id}
          and ${allOf([accountFilter.where(sql`member.account`, value, view)])})`,
    },
    reachableWithValidKyc: flag(
      (row, view) => sql`(${reachesThreshold(row, view)}) is true`,
      "Signers with valid KYC are, or are not, known to reach the threshold. Needs KYC_READ.",
    ),
  },
});

wallets.addToQuery("smartWallets", { description: "Every indexed multisig." });
wallets.addLookup("smartWallet", "A multisig, now or at a record date. Null if it was not indexed by then.");

const WalletSigner = builder.objectRef<Seen<SignerRow>>("WalletSigner").implement({
  description: "A signer of a smart wallet.",
  fields: (t) => ({
    account: t.field(
      optionalAccountIn(
        "account",
        "Null for a signer that is not an address, such as a passkey, or that is known only by its hash.",
      ),
    ),
    signer: t.expose("signer", {
      type: "Bytes",
      nullable: true,
      description:
        "An address, or a verifier's address and then a key. Null if the wallet does not list its signers.",
    }),
    hash: t.expose("hash", {
      type: "Bytes",
      description: "The hash of that, which is all that the logs hold.",
    }),
    weight: t.expose("weight", { type: "BigInt", description: "What its signature counts for." }),
  }),
});

new List<SignerRow>({
  node: WalletSigner,
  select: () => signerRows,
  orders: { WEIGHT: { by: "weight", value: (row) => row.weight } },
  isNode: true,
  defaultOrder: "WEIGHT_DESC",
  filters: {
    account: accountFilter.on(
      (row) => row.account,
      "The signer matches. One without an address counts as having no KYC record.",
    ),
  },
}).addTo(SmartWallet, "signers", {
  description: "Its signers, heaviest first.",
  parentKey: (wallet) => wallet.id,
  link: "wallet",
});
