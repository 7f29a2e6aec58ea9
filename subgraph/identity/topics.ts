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

export function followTopicsRegistry(address: Bytes, block: ethereum.Block): TopicsRegistry {
  let registry = TopicsRegistry.load(address);
  if (registry != null) return registry;

  follow("TopicsRegistryTemplate", address, block);
  registry = new TopicsRegistry(address);
  registry.topics = listFrom<BigInt>(view(address).try_getClaimTopics());
  registry.save();
  return registry;
}

function setRequired(event: ethereum.Event, topic: BigInt, required: boolean): TopicsRegistry {
  const registry = followTopicsRegistry(event.address, event.block);
  registry.topics = toggled<BigInt>(registry.topics, topic, required);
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
