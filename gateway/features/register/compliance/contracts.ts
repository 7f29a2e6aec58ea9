import { sql } from "kysely";
import type { Hex } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { addressIn, List } from "../../../api/lists/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import { type AgentRow, batched, type ContractRow, type Seen, seen } from "../../../graph-node/index.ts";
import { accountFilter, accountIn, optionalAccountIn } from "../accounts/index.ts";
import { registryAt } from "../identities/index.ts";
import { Token, type TokenNode } from "../tokens/index.ts";

const roles = {
  TOKEN: "The token itself. Its agents mint, burn, freeze, pause and force transfers.",
  IDENTITY_REGISTRY: "Its agents register wallets.",
  IDENTITY_STORAGE: "Its agents, normally the registries that use it, write its entries.",
  TOPICS_REGISTRY: "Its owner sets the required topics.",
  ISSUERS_REGISTRY: "Its owner sets the trusted issuers.",
  COMPLIANCE: "Its owner binds and configures modules.",
};
type Role = keyof typeof roles;
type SuiteContractNode = Seen<ContractRow & { role: Role }>;

export const contractAt = batched<Hex, ContractRow>(async (view, ids) => {
  const rows = await view.db.selectFrom("contract").selectAll().where(anyBytes("id", ids)).execute();
  return new Map(rows.map((row) => [row.id, row]));
});

const SuiteContractRole = describedEnum("SuiteContractRole", "A contract's part in a token's suite.", roles);

const SuiteContract = builder.objectRef<SuiteContractNode>("SuiteContract").implement({
  description: "One of the contracts that make up a security, with who controls it.",
  fields: (t) => ({
    role: t.expose("role", { type: SuiteContractRole, description: "Its part in the suite." }),
    address: t.expose("id", { type: "Address", description: "The contract." }),
    owner: t.field(
      optionalAccountIn("owner", "Null when ownership was renounced, or the contract does not say."),
    ),
    historyComplete: t.exposeBoolean("history_complete", {
      description:
        "Whether its deployment was indexed. If not, an agent appointed before the index begins is not listed: no call returns them.",
    }),
  }),
});

async function suiteOf(token: TokenNode): Promise<SuiteContractNode[]> {
  const { view } = token;
  const registry = token.identity_registry && (await registryAt(view, token.identity_registry));
  const addresses: Record<Role, Hex | null | undefined> = {
    TOKEN: token.id,
    IDENTITY_REGISTRY: registry?.id,
    IDENTITY_STORAGE: registry?.storage,
    TOPICS_REGISTRY: registry?.topics_registry,
    ISSUERS_REGISTRY: registry?.issuers_registry,
    COMPLIANCE: token.compliance,
  };
  const contracts = Object.entries(addresses).map(async ([role, address]) => {
    const row = address && (await contractAt(view, address));
    return row ? [seen(view, { ...row, role: role as Role })] : [];
  });
  return (await Promise.all(contracts)).flat();
}

builder.objectField(Token, "contracts", (t) =>
  t.field({
    type: [SuiteContract],
    description:
      "The token and the contracts that it uses, with their owners and agents. Empty unless it is a security.",
    resolve: suiteOf,
  }),
);

const Agent = builder.objectRef<Seen<AgentRow>>("Agent").implement({
  description: "An account that holds the agent role on a contract.",
  fields: (t) => ({
    account: t.field(accountIn("account", "The agent.")),
    contract: t.field({
      type: "Address",
      description: "The contract.",
      resolve: (row) => row.contract as Hex,
    }),
    addedAt: t.expose("added_at", { type: "DateTime", description: "When the role was given." }),
  }),
});

export const agents = new List<AgentRow>({
  node: Agent,
  // The table has the agents of every contract on the chain that logs one.
  select: (view) =>
    view.db.selectFrom("agent").selectAll().where(sql<boolean>`agent.contract in (select id from contract)`),
  orders: { ADDED_AT: { by: "the time of appointment", value: (row) => row.added_at } },
  isNode: true,
  defaultOrder: "ADDED_AT_ASC",
  filters: {
    contract: addressIn((row) => row.contract, "On any of these contracts."),
    account: accountFilter.on((row) => row.account, "The agent matches."),
  },
});

agents.addToQuery("agents", {
  description: "The agents of all indexed tokens, registries, storages and gateways.",
});

agents.addTo(Token, "agents", {
  description: "The accounts that may mint, burn, freeze, pause and force transfers of this token.",
  parentKey: (token) => token.id,
  link: "contract",
});

agents.addTo(SuiteContract, "agents", {
  description: "The contract's agents.",
  parentKey: (contract) => contract.id,
  link: "contract",
});
