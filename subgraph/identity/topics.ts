import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { TopicsRegistry } from "../../generated/schema";
import {
  ClaimTopicAdded,
  ClaimTopicRemoved,
} from "../../generated/templates/TopicsRegistryTemplate/TopicsRegistry";
import { listFrom, view } from "../shared/calls";
import { follow } from "../shared/contracts";
import { toggled } from "../shared/lists";
import { watchTopics } from "./registrations";

/** For a contract with these logs, given the topics that it has now, or null if it does not say. */
export function followTopics(address: Bytes, topics: BigInt[] | null, block: ethereum.Block): TopicsRegistry {
  follow("TopicsRegistryTemplate", address, block);
  const registry = new TopicsRegistry(address);
  registry.topics = topics === null ? ([] as BigInt[]) : topics;
  registry.readable = topics !== null;
  registry.save();
  return registry;
}

export function followTopicsRegistry(address: Bytes, block: ethereum.Block): TopicsRegistry {
  const registry = TopicsRegistry.load(address);
  if (registry != null) return registry;
  const topics = view(address).try_getClaimTopics();
  return followTopics(address, topics.reverted ? null : listFrom<BigInt>(topics), block);
}

function setRequired(event: ethereum.Event, topic: BigInt, required: boolean): TopicsRegistry {
  const registry = followTopicsRegistry(event.address, event.block);
  registry.topics = toggled<BigInt>(registry.topics, topic, required);
  registry.readable = true;
  registry.save();
  return registry;
}

export function handleClaimTopicAdded(event: ClaimTopicAdded): void {
  const users = setRequired(event, event.params.topic, true).identityRegistries.load();
  for (let i = 0; i < users.length; i++) watchTopics(users[i].storage, [event.params.topic], event.block);
}

export function handleClaimTopicRemoved(event: ClaimTopicRemoved): void {
  setRequired(event, event.params.topic, false);
}
