import { Address, BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Compliance, ComplianceModule } from "../../generated/schema";
import { ModuleAdded, ModuleRemoved } from "../../generated/templates/ComplianceTemplate/Compliance";
import { postponed, Task } from "../backlog/tasks";
import { isTrue, listFrom, view } from "../shared/calls";
import { follow, hasCompleteHistory } from "../shared/contracts";
import { toggled } from "../shared/lists";
import { readName } from "../shared/texts";
import { countryCodes } from "./countries";

export function loadModule(compliance: Bytes, address: Bytes): ComplianceModule {
  const id = compliance.concat(address);
  let row = ComplianceModule.load(id);
  if (row == null) {
    row = new ComplianceModule(id);
    row.compliance = compliance;
    row.module = address;
    row.bound = false;
    row.allowedCountries = [];
    row.restrictedCountries = [];
  }
  return row;
}

export function readCountry(id: Bytes, country: i32): void {
  if (postponed(Task.Country, id, Bytes.fromI32(country))) return;
  const row = ComplianceModule.load(id);
  if (row == null) return;
  const compliance = Address.fromBytes(row.compliance as Bytes);
  if (row.name == "CountryAllowModule") {
    if (!isTrue(view(row.module).try_isCountryAllowed(compliance, country))) return;
    row.allowedCountries = toggled<i32>(row.allowedCountries, country, true);
  } else {
    if (!isTrue(view(row.module).try_isCountryRestricted(compliance, country))) return;
    row.restrictedCountries = toggled<i32>(row.restrictedCountries, country, true);
  }
  row.save();
}

/** Without the compliance's whole history, settings may be older than the index and have to be asked for. */
function bind(compliance: Bytes, address: Bytes, historyComplete: boolean): void {
  const row = loadModule(compliance, address);
  const firstTime = row.name === null;
  const name = readName(address);
  row.name = name;
  row.bound = true;
  if (name == "SupplyLimitModule") {
    const limit = view(address).try_getSupplyLimit(Address.fromBytes(compliance));
    if (!limit.reverted) row.supplyLimit = limit.value;
  }
  // A limit that was never set is zero, not unlimited.
  if (name == "MaxBalanceModule" && historyComplete && row.maxBalance === null)
    row.maxBalance = BigInt.zero();
  row.save();

  if (firstTime && !historyComplete && (name == "CountryAllowModule" || name == "CountryRestrictModule")) {
    const countries = countryCodes();
    for (let i = 0; i < countries.length; i++) readCountry(row.id, countries[i]);
  }
}

/** `justDeployed` saves reading modules whose logs are all about to be handled. */
export function followCompliance(address: Bytes, justDeployed: boolean, block: ethereum.Block): void {
  if (Compliance.load(address) != null) return;
  follow("ComplianceTemplate", address, block);
  new Compliance(address).save();
  if (justDeployed) return;

  const modules = listFrom<Address>(view(address).try_getModules());
  for (let i = 0; i < modules.length; i++) bind(address, modules[i], false);
}

export function handleModuleAdded(event: ModuleAdded): void {
  bind(event.address, event.params.module, hasCompleteHistory(event.address));
}

export function handleModuleRemoved(event: ModuleRemoved): void {
  const row = loadModule(event.address, event.params.module);
  row.bound = false;
  row.save();
}
