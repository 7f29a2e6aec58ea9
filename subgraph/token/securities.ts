import { Bytes, dataSource, ethereum } from "@graphprotocol/graph-ts";
import { Contract, PauseEvent, Recovery, Token } from "../../generated/schema";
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
import { follow, handleOwnershipTransferred, isDeployment, isStated } from "../shared/contracts";
import { addressOrNull, isZero, logId } from "../shared/ids";
import { locate } from "../shared/logs";
import { explainRecovery } from "../statements/reasons";
import { rereadHolding } from "./holdings";
import { followBalances, loadToken, readMetadata, readOpeningSupply, readPartitioned } from "./tokens";

/** A token starts paused and does not log it. */
function readPaused(token: Token): void {
  const paused = view(token.id).try_paused();
  if (!paused.reverted) token.paused = paused.value;
}

function useOnchainId(token: Token, identity: Bytes | null, block: ethereum.Block): void {
  token.onchainId = identity;
  if (identity !== null) useIdentity(identity, block);
}

function useRegistry(
  token: Token,
  registry: Bytes | null,
  justDeployed: boolean,
  block: ethereum.Block,
): void {
  token.identityRegistry = registry;
  token.save();
  if (registry === null) return;
  followIdentityRegistry(registry, justDeployed, block);
  lookUpHolders(token, block);
}

function useCompliance(token: Token, compliance: Bytes | null, block: ethereum.Block): void {
  token.compliance = compliance;
  token.save();
  if (compliance !== null) followCompliance(compliance, false, block);
}

/** Saves the token. */
function readSecurity(token: Token, justDeployed: boolean, block: ethereum.Block): void {
  useOnchainId(token, addressFrom(view(token.id).try_onchainID()), block);
  readPaused(token);
  useRegistry(token, addressFrom(view(token.id).try_identityRegistry()), justDeployed, block);
  useCompliance(token, addressFrom(view(token.id).try_compliance()), block);
}

/** Follows a security and all that it points to, at whatever point in its life. */
export function followSecurity(address: Bytes, justDeployed: boolean, block: ethereum.Block): void {
  const token = followBalances(address, justDeployed, block);
  if (token.isSecurity) return;

  const contract = follow("SecurityTemplate", address, block);
  token.isSecurity = true;
  token.historyComplete = justDeployed || contract.historyComplete;
  token.owner = contract.owner;
  readSecurity(token, justDeployed, block);

  // There are holdings already only if it began as an `erc20` source, which knows nothing of freezes.
  const holdings = token.holdings.load();
  for (let i = 0; i < holdings.length; i++) rereadHolding(address, holdings[i].account, block);
}

/** The token's deployment is among the indexed blocks. What it was deployed with may still be unaccounted for. */
function markDeployment(token: Token): void {
  token.historyComplete = token.totalSupply !== null && token.openingSupply.isZero();
}

/** A source that starts before its token exists is started again at the deployment, which may log nothing. */
function readDeployed(address: Bytes, block: ethereum.Block): void {
  const token = followBalances(address, false, block);
  readMetadata(token);
  readPartitioned(token);
  readOpeningSupply(token, block);
  if (token.isSecurity) readSecurity(token, false, block);
  else token.save();
}

// The root manifest's prototypes have the zero address.
export function startToken(block: ethereum.Block): void {
  const address = dataSource.address();
  if (isZero(address)) return;
  followSecurity(address, false, block);
  if (isStated("atDeployment")) readDeployed(address, block);

  // A token without an owner, such as CMTAT, has no log that tells of its deployment.
  const contract = Contract.load(address) as Contract;
  if (contract.historyComplete || contract.owner !== null || !isStated("fromDeployment")) return;
  contract.historyComplete = true;
  contract.save();
  const token = loadToken(address);
  markDeployment(token);
  token.save();
}

export function startErc20(block: ethereum.Block): void {
  const address = dataSource.address();
  if (isStated("atDeployment")) readDeployed(address, block);
  else if (!isZero(address)) followBalances(address, false, block);
}

export function handleTokenOwnershipTransferred(event: OwnershipTransferred): void {
  handleOwnershipTransferred(event);
  const token = loadToken(event.address);
  token.owner = addressOrNull(event.params.newOwner);
  if (isDeployment(event)) {
    // A token that was followed before this block has not been asked yet.
    if (token.firstBlock < event.block.number.toI32()) readOpeningSupply(token, event.block);
    markDeployment(token);
  }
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
  useRegistry(loadToken(event.address), addressOrNull(event.params.registry), false, event.block);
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
