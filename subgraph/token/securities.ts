import { Bytes, dataSource, ethereum } from "@graphprotocol/graph-ts";
import { PauseEvent, Recovery, Token } from "../../generated/schema";
import {
  ComplianceAdded,
  IdentityRegistryAdded,
  OwnershipTransferred,
  Paused,
  RecoverySuccess,
  Unpaused,
  UpdatedTokenInformation,
} from "../../generated/templates/SecurityTemplate/Security";
import { followCompliance } from "../compliance/modules";
import { lookUpHolders } from "../identity/registrations";
import { followIdentityRegistry } from "../identity/registries";
import { useIdentity } from "../identity/verdicts";
import { addressFrom, view } from "../shared/calls";
import { follow, handleOwnershipTransferred, isDeployment } from "../shared/contracts";
import { addressOrNull, isZero, logId } from "../shared/ids";
import { locate } from "../shared/logs";
import { explainRecovery } from "../statements/reasons";
import { rereadHolding } from "./holdings";
import { followBalances, loadToken, readMetadata } from "./tokens";

/** A token starts paused and does not log it. */
function readPaused(token: Token): void {
  const paused = view(token.id).try_paused();
  if (!paused.reverted) token.paused = paused.value;
}

function useOnchainId(token: Token, identity: Bytes | null, block: ethereum.Block): void {
  token.onchainId = identity;
  if (identity !== null) useIdentity(identity, block);
}

function useRegistry(token: Token, registry: Bytes | null, block: ethereum.Block): void {
  token.identityRegistry = registry;
  token.save();
  if (registry === null) return;
  followIdentityRegistry(registry, block);
  lookUpHolders(token, block);
}

function useCompliance(token: Token, compliance: Bytes | null, block: ethereum.Block): void {
  token.compliance = compliance;
  token.save();
  if (compliance !== null) followCompliance(compliance, false, block);
}

/** Follows an ERC-3643 token and all that it points to, at whatever point in its life. */
export function followSecurity(address: Bytes, justDeployed: boolean, block: ethereum.Block): void {
  const token = followBalances(address, justDeployed, block);
  if (token.isSecurity) return;

  const contract = follow("SecurityTemplate", address, block);
  token.isSecurity = true;
  token.historyComplete = justDeployed || contract.historyComplete;
  token.owner = contract.owner;
  useOnchainId(token, addressFrom(view(address).try_onchainID()), block);
  readPaused(token);
  useRegistry(token, addressFrom(view(address).try_identityRegistry()), block);
  useCompliance(token, addressFrom(view(address).try_compliance()), block);

  // There are holdings already only if it began as an `erc20` source, which knows nothing of freezes.
  const holdings = token.holdings.load();
  for (let i = 0; i < holdings.length; i++) rereadHolding(address, holdings[i].account, block);
}

// The root manifest's prototypes have the zero address.
export function startToken(block: ethereum.Block): void {
  if (!isZero(dataSource.address())) followSecurity(dataSource.address(), false, block);
}

export function startErc20(block: ethereum.Block): void {
  if (!isZero(dataSource.address())) followBalances(dataSource.address(), false, block);
}

export function handleTokenOwnershipTransferred(event: OwnershipTransferred): void {
  handleOwnershipTransferred(event);
  const token = loadToken(event.address);
  token.owner = addressOrNull(event.params.newOwner);
  if (isDeployment(event)) token.historyComplete = true;
  token.save();
}

export function handleUpdatedTokenInformation(event: UpdatedTokenInformation): void {
  const token = loadToken(event.address);
  readMetadata(token);
  readPaused(token);
  useOnchainId(token, addressOrNull(event.params.onchainId), event.block);
  token.save();
}

export function handleIdentityRegistryAdded(event: IdentityRegistryAdded): void {
  useRegistry(loadToken(event.address), addressOrNull(event.params.registry), event.block);
}

export function handleComplianceAdded(event: ComplianceAdded): void {
  useCompliance(loadToken(event.address), addressOrNull(event.params.compliance), event.block);
}

function setPaused(event: ethereum.Event, paused: boolean, agent: Bytes): void {
  const token = loadToken(event.address);
  token.paused = paused;
  token.save();

  const change = new PauseEvent(logId(event));
  change.token = token.id;
  change.paused = paused;
  change.agent = agent;
  locate(change, event);
  change.save();
}

export function handlePaused(event: Paused): void {
  setPaused(event, true, event.params.agent);
}

export function handleUnpaused(event: Unpaused): void {
  setPaused(event, false, event.params.agent);
}

/** The transfer, the freezes and the registrations of a recovery each have their own log. */
export function handleRecoverySuccess(event: RecoverySuccess): void {
  const recovery = new Recovery(logId(event));
  recovery.token = event.address;
  recovery.lostWallet = event.params.lostWallet;
  recovery.newWallet = event.params.newWallet;
  recovery.identity = event.params.identity;
  locate(recovery, event);
  recovery.save();
  explainRecovery(recovery, event);
}
