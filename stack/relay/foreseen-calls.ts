// The calls that the mappings make for each token and investor. graph-node makes them one after another, so the
// relay is told of them ahead. test/relay/up-limits.test.ts holds them to the mappings.
import {
  decodeEventLog,
  encodeFunctionData,
  parseAbi,
  toEventSelector,
  toFunctionSelector,
} from "viem/utils";
import type { Call, Foresee } from "../../relay/index.ts";

const events = parseAbi([
  "event TREXSuiteDeployed(address indexed token, address registry, address storage_, address issuers, address topics, address compliance, string indexed salt)",
  "event ClaimAdded(bytes32 indexed id, uint256 indexed topic, uint256 scheme, address indexed issuer, bytes signature, bytes data, string uri)",
  "event ClaimChanged(bytes32 indexed id, uint256 indexed topic, uint256 scheme, address indexed issuer, bytes signature, bytes data, string uri)",
  "event IdentityStored(address indexed wallet, address indexed identity)",
  "event ClaimTopicAdded(uint256 indexed topic)",
]);
const abi = parseAbi([
  "function isClaimValid(address, uint256, bytes, bytes)",
  "function storedInvestorCountry(address)",
  "function getClaimIdsByTopic(uint256)",
]);
const selectors = new Set<string | undefined>(events.map((event) => toEventSelector(event)));

/** What is read from each contract of a new suite, besides its owner. */
const suiteViews = [
  ["token", ["name", "symbol", "decimals", "onchainID", "paused", "identityRegistry", "compliance"]],
  ["registry", ["identityStorage", "topicsRegistry", "issuersRegistry"]],
  ["storage_", []],
  ["issuers", ["getTrustedIssuers"]],
  ["topics", ["getClaimTopics"]],
  ["compliance", []],
] as const;

/** What graph-node sends with every call. */
const gas = "0x2faf080";
/** T-REX's cap for one token. */
const maxTopics = 15;

const call = (to: Call["to"], data: Call["data"]): Call => ({ to, gas, data, input: data });

export function foreseenCalls(): Foresee {
  const topics = new Set<bigint>();

  const foresee: Foresee = (log) => {
    const { eventName, args } = decodeEventLog({ abi: events, data: log.data, topics: log.topics as [] });
    if (eventName === "TREXSuiteDeployed") {
      const certain = suiteViews.flatMap(([contract, views]) =>
        ["owner", ...views].map((name) => call(args[contract], toFunctionSelector(`${name}()`))),
      );
      return { certain };
    }
    if (eventName === "ClaimTopicAdded") {
      if (topics.size < maxTopics) topics.add(args.topic);
      return {};
    }
    if (eventName === "IdentityStored") {
      const country = encodeFunctionData({ abi, functionName: "storedInvestorCountry", args: [args.wallet] });
      // Asked only of an identity that no configured factory made.
      const claimIds = [...topics].map((topic) =>
        encodeFunctionData({ abi, functionName: "getClaimIdsByTopic", args: [topic] }),
      );
      return { likely: [call(log.address, country), ...claimIds.map((data) => call(args.identity, data))] };
    }
    const claim = [log.address, args.topic, args.signature, args.data] as const;
    return {
      likely: [call(args.issuer, encodeFunctionData({ abi, functionName: "isClaimValid", args: claim }))],
    };
  };
  return (log) => {
    try {
      return selectors.has(log.topics[0]) ? foresee(log) : {};
    } catch {
      // Any contract can emit a log with these topics and other contents.
      return {};
    }
  };
}
