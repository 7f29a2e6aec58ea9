import { ethereum } from "@graphprotocol/graph-ts";
import {
  AddedRestrictedCountry,
  CountryAllowed,
  CountryUnallowed,
  MaxBalanceSet,
  RemovedRestrictedCountry,
  SupplyLimitSet,
} from "../../generated/ModuleLogs/Modules";
import { toggled } from "../shared/lists";
import { uint16Param } from "../shared/numbers";
import { loadModule } from "./modules";

// These handlers get their logs from every contract on the chain, since a compliance is often set up before a
// token turns to it. A forged log fills a row for the forger as a module, which no compliance has bound.

/** The four country logs all have the compliance first and the country second. */
function setCountry(event: ethereum.Event, list: string, listed: boolean): void {
  const country = uint16Param(event, 1);
  if (country < 0) return;
  const row = loadModule(event.parameters[0].value.toAddress(), event.address);
  if (list == "allowed") row.allowedCountries = toggled<i32>(row.allowedCountries, country, listed);
  else row.restrictedCountries = toggled<i32>(row.restrictedCountries, country, listed);
  row.save();
}

export function handleCountryAllowed(event: CountryAllowed): void {
  setCountry(event, "allowed", true);
}

export function handleCountryUnallowed(event: CountryUnallowed): void {
  setCountry(event, "allowed", false);
}

export function handleAddedRestrictedCountry(event: AddedRestrictedCountry): void {
  setCountry(event, "restricted", true);
}

export function handleRemovedRestrictedCountry(event: RemovedRestrictedCountry): void {
  setCountry(event, "restricted", false);
}

export function handleMaxBalanceSet(event: MaxBalanceSet): void {
  const row = loadModule(event.params.compliance, event.address);
  row.maxBalance = event.params.limit;
  row.save();
}

export function handleSupplyLimitSet(event: SupplyLimitSet): void {
  const row = loadModule(event.params.compliance, event.address);
  row.supplyLimit = event.params.limit;
  row.save();
}
