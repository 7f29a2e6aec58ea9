import { BigInt, dataSource, ethereum } from "@graphprotocol/graph-ts";
import { Verifier } from "../../generated/schema";
import { Verifier as VerifierContract } from "../../generated/VerifierSource/Verifier";
import { followIssuersRegistry } from "../identity/issuers";
import { followTopicsRegistry } from "../identity/topics";
import { isZero } from "../shared/ids";

/** The contract's own limit is 15. */
const MAX_TOPICS = 100;

/** It has no view for the whole list, only for each place in it, which reverts past the end. */
function readTopics(contract: VerifierContract): BigInt[] {
  const topics: BigInt[] = [];
  while (topics.length < MAX_TOPICS) {
    const topic = contract.try_requiredClaimTopics(BigInt.fromI32(topics.length));
    if (topic.reverted) break;
    topics.push(topic.value);
  }
  return topics;
}

/** Its logs are those of T-REX's two registries, so their mappings do the rest. */
export function startVerifier(block: ethereum.Block): void {
  const address = dataSource.address();
  if (isZero(address) || Verifier.load(address) != null) return;
  const verifier = new Verifier(address);
  verifier.topicsRegistry = address;
  verifier.issuersRegistry = address;
  verifier.save();

  const registry = followTopicsRegistry(address, block);
  registry.topics = readTopics(VerifierContract.bind(address));
  registry.save();
  followIssuersRegistry(address, block);
}
