import { builder } from "../../../api/graphql/index.ts";
import { addLogFields, addressIn, flag, List, logFilters, logOrders } from "../../../api/lists/index.ts";
import type {
  GatewayDeployerRow,
  GatewayDeploymentRow,
  Seen,
  TrexGatewayRow,
} from "../../../graph-node/index.ts";
import { Account, accountFilter, accountIn, accountOf, optionalAccountIn } from "../accounts/index.ts";
import { Token, tokens } from "../tokens/index.ts";
import { agents, contractAt } from "./contracts.ts";

const TrexGateway = builder.objectRef<Seen<TrexGatewayRow>>("TrexGateway").implement({
  description:
    "A T-REX Gateway: the contract that decides who may deploy tokens through a factory, and at what fee.",
  fields: (t) => ({
    address: t.expose("id", { type: "Address", description: "The gateway's contract." }),
    factory: t.expose("factory", {
      type: "Address",
      nullable: true,
      description: "The factory that it uses.",
    }),
    owner: t.field({
      type: Account,
      nullable: true,
      description: "Null when ownership was renounced.",
      resolve: async (row) => accountOf(row.view, (await contractAt(row.view, row.id))?.owner ?? null),
    }),
    historyComplete: t.boolean({
      description:
        "Whether its deployment was indexed. If not, older deployers, agents and deployments are missing.",
      resolve: async (row) => (await contractAt(row.view, row.id))?.history_complete ?? false,
    }),
    publicDeployment: t.exposeBoolean("public_deployment", {
      description: "Whether anyone may deploy a token of their own.",
    }),
    feeEnabled: t.exposeBoolean("fee_enabled", { description: "Whether the fee is charged." }),
    fee: t.expose("fee", { type: "BigInt", description: "The fee for a deployment, before any discount." }),
    feeToken: t.field({
      type: Token,
      nullable: true,
      description: "The token that the fee is paid in.",
      resolve: (row) => row.fee_token && tokens.load(row.view, row.fee_token),
    }),
    feeCollector: t.field(optionalAccountIn("fee_collector", "Who receives the fee.")),
  }),
});

new List<TrexGatewayRow>({
  node: TrexGateway,
  select: (view) => view.db.selectFrom("trex_gateway").selectAll(),
  orders: { ADDRESS: { by: "address", value: (row) => row.id } },
  isNode: true,
  defaultOrder: "ADDRESS_ASC",
  filters: { address: addressIn((row) => row.id, "Any of these gateways.") },
}).addToQuery("trexGateways", { description: "The configured T-REX Gateways." });

agents.addTo(TrexGateway, "agents", {
  description: "The accounts that, besides the owner, manage deployers and discounts.",
  parentKey: (gateway) => gateway.id,
  link: "contract",
});

const GatewayDeployer = builder.objectRef<Seen<GatewayDeployerRow>>("GatewayDeployer").implement({
  description: "An account that a T-REX Gateway has approved, or given a discount.",
  fields: (t) => ({
    account: t.field(accountIn("account", "The account.")),
    approved: t.exposeBoolean("approved", {
      description: "Whether it may deploy for anyone, even when deployment is not public.",
    }),
    discount: t.exposeInt("discount", {
      nullable: true,
      description: "In basis points of the fee. Null if it may have been set before the index begins.",
    }),
  }),
});

new List<GatewayDeployerRow>({
  node: GatewayDeployer,
  select: (view) => view.db.selectFrom("gateway_deployer").selectAll(),
  orders: { ADDRESS: { by: "address", value: (row) => row.account } },
  isNode: true,
  defaultOrder: "ADDRESS_ASC",
  filters: {
    account: accountFilter.on((row) => row.account, "The account matches."),
    approved: flag((row) => row.approved, "Is, or is not, approved."),
  },
}).addTo(TrexGateway, "deployers", {
  description: "The accounts that it has ever approved or given a discount.",
  parentKey: (gateway) => gateway.id,
  link: "gateway",
});

const GatewayDeployment = builder.objectRef<Seen<GatewayDeploymentRow>>("GatewayDeployment").implement({
  description: "A token suite deployed through a T-REX Gateway.",
  fields: (t) => ({
    requester: t.field(accountIn("requester", "Who asked for it, and paid.")),
    intendedOwner: t.field(accountIn("intended_owner", "The suite's first owner.")),
    fee: t.expose("fee", { type: "BigInt", description: "What was paid, after the discount." }),
    feeToken: t.field({
      type: Token,
      nullable: true,
      description: "The token that it was paid in. Null when it was free.",
      resolve: (row) => row.fee_token && tokens.load(row.view, row.fee_token),
    }),
    token: t.field({
      type: Token,
      nullable: true,
      description: "The new token. Null if the factory logged none.",
      resolve: (row) => row.token && tokens.load(row.view, row.token),
    }),
  }),
});
addLogFields(GatewayDeployment);

new List<GatewayDeploymentRow>({
  node: GatewayDeployment,
  select: (view) => view.db.selectFrom("gateway_deployment").selectAll(),
  orders: logOrders,
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: { requester: accountFilter.on((row) => row.requester, "The requester matches."), ...logFilters },
}).addTo(TrexGateway, "deployments", {
  description: "The suites deployed through it, newest first.",
  parentKey: (gateway) => gateway.id,
  link: "gateway",
});
