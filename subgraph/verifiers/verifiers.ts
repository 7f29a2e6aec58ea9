import { Address, BigInt, dataSource, ethereum } from "@graphprotocol/graph-ts";
import { Verifier } from "../../generated/schema";
import { OwnershipTransferred } from "../../generated/templates/VerifierTemplate/TopicsRegistry";
import { Verifier as VerifierContract } from "../../generated/VerifierSource/Verifier";
import { followIssuersRegistry } from "../identity/issuers";
import { followTopics } from "../identity/topics";
import { view } from "../shared/calls";
import { follow } from "../shared/contracts";
import { isZero } from "../shared/ids";

/** The contract's own limit is 15. */
const MAX_TOPICS = 100;

/** It has no view for the whole list, only for each place in it, which reverts past the end. */
function readTopics(address: Address): BigInt[] | null {
  // Otherwise an address that is no verifier would seem to require nothing, and pass everyone.
  if (view(address).try_getTrustedIssuers().reverted) return null;
  const contract = VerifierContract.bind(address);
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

  followTopics(address, readTopics(address), block);
  followIssuersRegistry(address, block);
  follow("VerifierTemplate", address, block);
}

/** Where indexing starts before the deployment, its first owner is the only sign of a verifier without topics. */
export function handleVerifierOwner(event: OwnershipTransferred): void {
  followTopics(event.address, readTopics(event.address), event.block);
}
