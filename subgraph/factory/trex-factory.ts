import { Bytes, dataSource, ethereum } from "@graphprotocol/graph-ts";
import { SuiteDeployment } from "../../generated/schema";
import { TREXSuiteDeployed } from "../../generated/templates/TrexFactoryTemplate/TrexFactory";
import { followCompliance } from "../compliance/modules";
import { follow } from "../shared/contracts";
import { isZero, logId } from "../shared/ids";
import { locate } from "../shared/logs";
import { followSecurity } from "../token/securities";

export function followTrexFactory(address: Bytes, block: ethereum.Block): void {
  if (!isZero(address)) follow("TrexFactoryTemplate", address, block);
}

export function startTrexFactory(block: ethereum.Block): void {
  followTrexFactory(dataSource.address(), block);
}

/** Every log of the suite's set-up precedes this one. The new data sources get them all the same. */
export function handleTREXSuiteDeployed(event: TREXSuiteDeployed): void {
  const params = event.params;
  followCompliance(params.compliance, true, event.block);
  followSecurity(params.token, true, event.block);

  const deployment = new SuiteDeployment(logId(event));
  deployment.factory = event.address;
  deployment.token = params.token;
  deployment.identityRegistry = params.identityRegistry;
  deployment.storage = params.identityStorage;
  deployment.issuersRegistry = params.issuersRegistry;
  deployment.topicsRegistry = params.topicsRegistry;
  deployment.compliance = params.compliance;
  locate(deployment, event);
  deployment.save();
}
