import { Address, Bytes, DataSourceTemplate, dataSource, ethereum, store } from "@graphprotocol/graph-ts";
import { AgentAdded, AgentRemoved } from "../../generated/AgentLogs/AgentRole";
import { Agent, Contract } from "../../generated/schema";
import { OwnershipTransferred } from "../../generated/templates/SecurityTemplate/Security";
import { addressFrom, view } from "./calls";
import { addressOrNull, isZero } from "./ids";

/**
 * Sends the contract's logs to a template, from the first log of this block on, and reads its owner.
 * graph-node ignores a second data source for the same template and address.
 */
export function follow(template: string, address: Bytes, block: ethereum.Block): Contract {
  DataSourceTemplate.create(template, [address.toHexString()]);
  let contract = Contract.load(address);
  if (contract != null) return contract;

  contract = new Contract(address);
  contract.owner = addressFrom(view(address).try_owner());
  contract.firstBlock = block.number.toI32();
  contract.historyComplete = !ethereum.hasCode(Address.fromBytes(address)).inner;
  contract.save();
  return contract;
}

/** What the manifest says of a source, having asked the chain. */
export function isStated(fact: string): boolean {
  const stated = dataSource.context().get(fact);
  return stated !== null && stated.toBoolean();
}

export function hasCompleteHistory(address: Bytes): boolean {
  const contract = Contract.load(address);
  return contract != null && contract.historyComplete;
}

/** Ownership passes from nobody only in a constructor or an initializer. */
export function isDeployment(event: OwnershipTransferred): boolean {
  return isZero(event.params.previousOwner);
}

export function handleOwnershipTransferred(event: OwnershipTransferred): void {
  const contract = Contract.load(event.address);
  if (contract == null) return;
  contract.owner = addressOrNull(event.params.newOwner);
  if (isDeployment(event)) contract.historyComplete = true;
  contract.save();
}

// No call lists agents, so they are taken from every contract, in case one is followed later.
export function handleAgentAdded(event: AgentAdded): void {
  const agent = new Agent(event.address.concat(event.params.agent));
  agent.contract = event.address;
  agent.account = event.params.agent;
  agent.addedAt = event.block.timestamp.toI64();
  agent.save();
}

export function handleAgentRemoved(event: AgentRemoved): void {
  store.remove("Agent", event.address.concat(event.params.agent).toHexString());
}
