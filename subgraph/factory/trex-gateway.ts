import { Address, BigInt, ByteArray, Bytes, crypto, dataSource, ethereum } from "@graphprotocol/graph-ts";
import { GatewayDeployer, GatewayDeployment, TrexGateway } from "../../generated/schema";
import {
  DeployerAdded,
  DeployerRemoved,
  DeploymentFeeEnabled,
  DeploymentFeeSet,
  FactorySet,
  FeeDiscountApplied,
  GatewaySuiteDeploymentProcessed,
  PublicDeploymentStatusSet,
} from "../../generated/templates/TrexGatewayTemplate/TrexGateway";
import { addressFrom, isTrue, view } from "../shared/calls";
import { follow, hasCompleteHistory } from "../shared/contracts";
import { addressOrNull, isZero, logId } from "../shared/ids";
import { locate } from "../shared/logs";
import { uint16Param } from "../shared/numbers";
import { ensureToken } from "../token/tokens";
import { followTrexFactory } from "./trex-factory";

const SUITE_DEPLOYED = "TREXSuiteDeployed(address,address,address,address,address,address,string)";

function setFactory(gateway: TrexGateway, factory: Bytes | null, block: ethereum.Block): void {
  gateway.factory = factory;
  gateway.save();
  if (factory !== null) followTrexFactory(factory, block);
}

function setFee(
  gateway: TrexGateway,
  fee: BigInt,
  token: Address,
  collector: Address,
  block: ethereum.Block,
): void {
  gateway.fee = fee;
  gateway.feeToken = isZero(token) ? null : ensureToken(token, block).id;
  gateway.feeCollector = addressOrNull(collector);
}

export function startTrexGateway(block: ethereum.Block): void {
  const address = dataSource.address();
  if (isZero(address) || TrexGateway.load(address) != null) return;
  follow("TrexGatewayTemplate", address, block);

  const gateway = new TrexGateway(address);
  gateway.publicDeployment = isTrue(view(address).try_getPublicDeploymentStatus());
  gateway.feeEnabled = isTrue(view(address).try_isDeploymentFeeEnabled());
  gateway.fee = BigInt.zero();
  const fee = view(address).try_getDeploymentFee();
  if (!fee.reverted)
    setFee(gateway, fee.value.getFee(), fee.value.getToken(), fee.value.getCollector(), block);
  setFactory(gateway, addressFrom(view(address).try_getFactory()), block);
}

/** The row is made together with the data source. */
function loadGateway(event: ethereum.Event): TrexGateway {
  return TrexGateway.load(event.address) as TrexGateway;
}

export function handleFactorySet(event: FactorySet): void {
  setFactory(loadGateway(event), addressOrNull(event.params.factory), event.block);
}

export function handlePublicDeploymentStatusSet(event: PublicDeploymentStatusSet): void {
  const gateway = loadGateway(event);
  gateway.publicDeployment = event.params.enabled;
  gateway.save();
}

export function handleDeploymentFeeEnabled(event: DeploymentFeeEnabled): void {
  const gateway = loadGateway(event);
  gateway.feeEnabled = event.params.enabled;
  gateway.save();
}

export function handleDeploymentFeeSet(event: DeploymentFeeSet): void {
  const gateway = loadGateway(event);
  setFee(gateway, event.params.fee, event.params.token, event.params.collector, event.block);
  gateway.save();
}

function loadDeployer(gateway: Bytes, account: Address): GatewayDeployer {
  let deployer = GatewayDeployer.load(gateway.concat(account));
  if (deployer != null) return deployer;

  deployer = new GatewayDeployer(gateway.concat(account));
  deployer.gateway = gateway;
  deployer.account = account;
  const historyComplete = hasCompleteHistory(gateway);
  deployer.approved = !historyComplete && isTrue(view(gateway).try_isDeployer(account));
  if (historyComplete) deployer.discount = 0;
  return deployer;
}

export function handleDeployerAdded(event: DeployerAdded): void {
  const deployer = loadDeployer(event.address, event.params.deployer);
  deployer.approved = true;
  deployer.save();
}

export function handleDeployerRemoved(event: DeployerRemoved): void {
  const deployer = loadDeployer(event.address, event.params.deployer);
  deployer.approved = false;
  deployer.save();
}

export function handleFeeDiscountApplied(event: FeeDiscountApplied): void {
  const discount = uint16Param(event, 1);
  if (discount < 0) return;
  const deployer = loadDeployer(event.address, event.params.deployer);
  deployer.discount = discount;
  deployer.save();
}

/** The token named by the factory's log just before this one. */
function deployedToken(event: ethereum.Event): Bytes | null {
  const receipt = event.receipt;
  if (receipt == null) return null;
  const topic = crypto.keccak256(ByteArray.fromUTF8(SUITE_DEPLOYED));
  for (let i = 0; i < receipt.logs.length; i++) {
    const log = receipt.logs[i];
    if (log.logIndex.toI32() != event.logIndex.toI32() - 1 || log.topics.length != 3) continue;
    if (topic.equals(log.topics[0])) return Bytes.fromUint8Array(log.topics[1].slice(12));
  }
  return null;
}

export function handleGatewaySuiteDeploymentProcessed(event: GatewaySuiteDeploymentProcessed): void {
  const deployment = new GatewayDeployment(logId(event));
  deployment.gateway = event.address;
  deployment.requester = event.params.requester;
  deployment.intendedOwner = event.params.intendedOwner;
  deployment.fee = event.params.fee;
  if (!event.params.fee.isZero()) deployment.feeToken = loadGateway(event).feeToken;
  deployment.token = deployedToken(event);
  locate(deployment, event);
  deployment.save();
}
