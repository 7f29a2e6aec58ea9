// The calls that the mappings make for each investor. graph-node makes them one after another, so the relay is told
// of them ahead. They follow subgraph/identity/, and a test holds the two together.
import { decodeEventLog, encodeFunctionData, parseAbi, toEventSelector } from "viem/utils";
import type { Call, Foresee } from "../../relay/index.ts";

const events = parseAbi([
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

/** What graph-node sends with every call. */
const gas = "0x2faf080";
/** T-REX's cap for one token. */
const maxTopics = 15;

export function foreseenCalls(): Foresee {
  const topics = new Set<bigint>();
  const call = (to: Call["to"], data: Call["data"]): Call => ({ to, gas, data, input: data });

  const foresee: Foresee = (log) => {
    const { eventName, args } = decodeEventLog({ abi: events, data: log.data, topics: log.topics as [] });
    if (eventName === "ClaimTopicAdded") {
      if (topics.size < maxTopics) topics.add(args.topic);
      return [];
    }
    if (eventName === "IdentityStored") {
      return [
        call(
          log.address,
          encodeFunctionData({ abi, functionName: "storedInvestorCountry", args: [args.wallet] }),
        ),
        ...[...topics].map((topic) =>
          call(args.identity, encodeFunctionData({ abi, functionName: "getClaimIdsByTopic", args: [topic] })),
        ),
      ];
    }
    const claim = [log.address, args.topic, args.signature, args.data] as const;
    return [call(args.issuer, encodeFunctionData({ abi, functionName: "isClaimValid", args: claim }))];
  };
  return (log) => {
    try {
      return selectors.has(log.topics[0]) ? foresee(log) : [];
    } catch {
      // Any contract can emit a log with these topics and other contents.
      return [];
    }
  };
}
