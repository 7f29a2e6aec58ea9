import { sql } from "kysely";
import type { Hex } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import { addressIn, List } from "../../../api/lists/index.ts";
import { bytes } from "../../../core/database/index.ts";
import type { Seen } from "../../../graph-node/index.ts";
import { optionalAccountIn } from "../accounts/index.ts";
import {
  Eligibility,
  type EligibilityNode,
  eligibilityOf,
  identities,
  meetsRequirements,
} from "../identities/index.ts";
import { ClaimTopic, trustedIssuers } from "../issuers/index.ts";
import { readContract } from "../tokens/index.ts";

interface Row {
  id: Hex;
  owner: Hex | null;
  topics: string[];
  readable: boolean;
}

async function verify({ view, id, readable }: Seen<Row>, address: Hex): Promise<EligibilityNode> {
  const [result, identity] = await Promise.all([
    eligibilityOf(view, { identity: address, topicsRegistry: id, issuersRegistry: id }),
    identities.load(view, address),
  ]);
  if (result.topics.some(({ status }) => status === "UNCHECKED")) {
    return { ...result, verified: (await readContract(view, id, "verify", address)) ?? false, certain: true };
  }
  // No registry names a verifier's identities, so nothing makes the index read their older claims.
  const allClaimsKnown = (topic: string): boolean =>
    identity !== null && (identity.factory !== null || identity.topics_read.includes(topic));
  const settled = result.topics.every(({ topic, status }) => status === "VALID" || allClaimsKnown(topic));
  return { ...result, certain: result.certain && readable && settled };
}

const Verifier = builder.objectRef<Seen<Row>>("Verifier").implement({
  description: "An ONCHAINID verifier: a contract that admits identities by lists of its own, with no token.",
  fields: (t) => ({
    address: t.expose("id", { type: "Address", description: "The verifier's contract." }),
    owner: t.field(optionalAccountIn("owner", "Who may change its lists.")),
    requiredTopics: t.field({
      type: [ClaimTopic],
      nullable: true,
      description:
        "What an identity needs claims on. With none, any address passes. Null if it does not answer as a verifier.",
      resolve: (row) => (row.readable ? row.topics : null),
    }),
    verify: t.field({
      type: Eligibility,
      description:
        "Whether an identity passes, and why, by the same rules as for tokens. A refusal is not `certain` if the identity may have claims older than the index. Where a topic is UNCHECKED, the verifier itself is asked.",
      args: {
        identity: t.arg({
          type: "Address",
          required: true,
          description: "An identity's contract, not a wallet.",
        }),
      },
      resolve: (row, { identity }) => verify(row, identity),
    }),
  }),
});

const verifiers = new List<Row>({
  node: Verifier,
  select: () => sql<Row>`(
    select v.id, c.owner, r.topics, r.readable
    from verifier v join topics_registry r on r.id = v.id join contract c on c.id = v.id)`,
  orders: { ADDRESS: { by: "address", value: (row) => row.id } },
  isNode: true,
  defaultOrder: "ADDRESS_ASC",
  filters: {
    address: addressIn((row) => row.id, "Any of these verifiers."),
    passes: {
      type: "Address",
      description: "This identity passes it. An UNCHECKED claim does not count here.",
      where: (row, identity: Hex) => meetsRequirements(bytes(identity), row.id, row.id),
    },
  },
});

verifiers.addToQuery("verifiers", { description: "Every indexed verifier." });
verifiers.addLookup("verifier", "A verifier, now or at a record date. Null if it was not indexed by then.");

trustedIssuers.addTo(Verifier, "trustedIssuers", {
  description: "The issuers whose claims count for it.",
  parentKey: (verifier) => verifier.id,
  link: "registry",
});

identities.addTo(Verifier, "passingIdentities", {
  description: "The indexed identities that pass it. An UNCHECKED claim does not count here.",
  parentKey: (verifier) => verifier.id,
  link: (row, verifier) => meetsRequirements(row.id, verifier, verifier),
});
