import {
  type AbiEvent,
  type Address,
  type Hex,
  parseAbi,
  parseEventLogs,
  type RpcLog,
  toEventSelector,
} from "viem";
import { lowerCase } from "./views.ts";

/** What one contract is to another that points to it. */
export type Role =
  | "billboard"
  | "billboardFactory"
  | "compliance"
  | "identity"
  | "identityFactory"
  | "identityRegistry"
  | "identityStorage"
  | "issuer"
  | "issuersRegistry"
  | "token"
  | "trexFactory"
  | "trexGateway";

interface Links {
  /** Where it points at one block. */
  views: Record<string, Role>;
  /** Wherever it has pointed. A parameter that is named after a role is a link. */
  events: AbiEvent[];
}

const links = (views: Links["views"], ...events: string[]): Links => ({
  views,
  events: parseAbi(events.map((event) => `event ${event}`)) as AbiEvent[],
});

/**
 * The links that the mappings follow. Modules need none: their settings are logged for a compliance, and so are
 * never older than it.
 */
export const linksOf: Record<Role, Links> = {
  billboardFactory: links({}, "BillboardCreated(address indexed billboard, address indexed token)"),
  billboard: links({ "TREX() returns (address)": "token" }),
  trexGateway: links(
    { "getFactory() returns (address)": "trexFactory" },
    "FactorySet(address indexed trexFactory)",
  ),
  trexFactory: links(
    { "getIdFactory() returns (address)": "identityFactory" },
    "IdFactorySet(address identityFactory)",
    "TREXSuiteDeployed(address indexed token, address identityRegistry, address identityStorage, address issuersRegistry, address topics, address compliance, string indexed salt)",
  ),
  token: links(
    {
      "identityRegistry() returns (address)": "identityRegistry",
      "compliance() returns (address)": "compliance",
      "onchainID() returns (address)": "identity",
    },
    "IdentityRegistryAdded(address indexed identityRegistry)",
    "ComplianceAdded(address indexed compliance)",
    "UpdatedTokenInformation(string indexed name, string indexed symbol, uint8 decimals, string version, address indexed identity)",
    // T-REX 3.
    "UpdatedTokenInformation(string name, string symbol, uint8 decimals, string version, address identity)",
  ),
  identityRegistry: links(
    {
      "identityStorage() returns (address)": "identityStorage",
      "issuersRegistry() returns (address)": "issuersRegistry",
    },
    "IdentityStorageSet(address indexed identityStorage)",
    "TrustedIssuersRegistrySet(address indexed issuersRegistry)",
  ),
  identityStorage: links(
    {},
    "IdentityStored(address indexed wallet, address indexed identity)",
    "IdentityModified(address indexed previous, address indexed identity)",
  ),
  issuersRegistry: links(
    { "getTrustedIssuers() returns (address[])": "issuer" },
    "TrustedIssuerAdded(address indexed issuer, uint256[] topics)",
  ),
  compliance: links({}),
  identity: links({}),
  identityFactory: links({}),
  issuer: links({}),
};

/** The kinds of source that bring the address-less companions, whose logs can be older than the source. */
export const roleOfKind: Partial<Record<string, Role>> = {
  billboard: "billboard",
  "billboard-factory": "billboardFactory",
  "identity-factory": "identityFactory",
  token: "token",
  "trex-factory": "trexFactory",
  "trex-gateway": "trexGateway",
  verifier: "issuersRegistry",
};

export const topicsOf = (roles: Role[]): Hex[] => [
  ...new Set(
    [...new Set(roles)].flatMap((role) => linksOf[role].events.map((event) => toEventSelector(event))),
  ),
];

export interface Link {
  role: Role;
  address: Address;
  /** The first block at which it is known to be pointed to. */
  since: number;
}

/** The links in the logs of a contract that has this role. */
export function linksIn(role: Role, logs: RpcLog[]): Link[] {
  // One event at a time, since two can share a topic.
  const decoded = linksOf[role].events.flatMap((event) => parseEventLogs({ abi: [event], logs }));
  return decoded
    .toSorted((a, b) => Number(a.blockNumber) - Number(b.blockNumber))
    .flatMap(({ args, blockNumber }) =>
      Object.entries(args as Record<string, Address>)
        .filter(([name]) => name in linksOf)
        .map(([name, address]) => ({
          role: name as Role,
          address: lowerCase(address),
          since: Number(blockNumber),
        })),
    );
}
