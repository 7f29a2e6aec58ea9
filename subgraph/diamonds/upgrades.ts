import { Address, Bytes, DataSourceTemplate, dataSource, ethereum, store } from "@graphprotocol/graph-ts";
import { DiamondChange, DiamondFunction } from "../../generated/schema";
import {
  Diamond as DiamondContract,
  DiamondCut,
  DiamondDelegateCall,
  DiamondFunctionAdded,
  DiamondFunctionRemoved,
  DiamondFunctionReplaced,
  DiamondMetadata,
  FacetAdded,
  FacetRemoved,
  FacetReplaced,
} from "../../generated/templates/DiamondTemplate/Diamond";
import { cover, isComplete } from "../coverage/coverage";
import { startAccessControl } from "../roles/roles";
import { isZero, logId, uint32Bytes } from "../shared/ids";
import { locate } from "../shared/logs";
import { small, UINT8_MAX } from "../shared/numbers";
import { loadDiamond, readSettings } from "./diamonds";

const FAMILY = "DIAMOND";
const CUT_ACTIONS = ["FUNCTION_ADDED", "FUNCTION_REPLACED", "FUNCTION_REMOVED"];
/** More than a block's gas can install, and fewer than a handler may write. */
const MAX_SELECTORS = 10_000;

/** Numbers the changes of one log: each handler runs in a new instance of the module. */
let position = 0;

function newChange(event: ethereum.Event, kind: string): DiamondChange {
  if (position == 0) readSettings(loadDiamond(event.address));
  const change = new DiamondChange(logId(event).concat(uint32Bytes(position++)));
  change.diamond = event.address;
  change.kind = kind;
  locate(change, event);
  return change;
}

function facetOf(diamond: Bytes, selector: Bytes): Bytes | null {
  const routed = DiamondFunction.load(diamond.concat(selector));
  return routed == null ? null : routed.facet;
}

function route(diamond: Bytes, selector: Bytes, facet: Bytes): void {
  const routed = new DiamondFunction(diamond.concat(selector));
  routed.diamond = diamond;
  routed.selector = selector;
  routed.facet = facet;
  routed.save();
}

/** A null facet removes the function. */
function changeFunction(
  event: ethereum.Event,
  kind: string,
  selector: Bytes,
  previous: Bytes | null,
  facet: Bytes | null,
): void {
  if (position == MAX_SELECTORS) markFunctionsUnknown(event.address);
  if (position >= MAX_SELECTORS) {
    position++;
    return;
  }
  if (facet === null) store.remove("DiamondFunction", event.address.concat(selector).toHexString());
  else route(event.address, selector, facet);
  const change = newChange(event, kind);
  change.selector = selector;
  change.previousFacet = previous;
  change.facet = facet;
  change.save();
}

function recordDelegateCall(event: ethereum.Event, target: Address, data: Bytes): void {
  const change = newChange(event, "DELEGATE_CALL");
  change.facet = target;
  change.data = data;
  change.save();
}

function markFunctionsUnknown(address: Bytes): void {
  const diamond = loadDiamond(address);
  diamond.functionsComplete = false;
  diamond.save();
}

/** False if the diamond has no loupe. */
function readLoupe(address: Address): boolean {
  const facets = DiamondContract.bind(address).try_facets();
  if (facets.reverted) return false;
  let count = 0;
  for (let i = 0; i < facets.value.length; i++) {
    const selectors = facets.value[i].selectors;
    count += selectors.length;
    if (count > MAX_SELECTORS) return false;
    for (let j = 0; j < selectors.length; j++) route(address, selectors[j], facets.value[i].facet);
  }
  return true;
}

export function startDiamond(block: ethereum.Block): void {
  if (!cover(FAMILY, "DiamondTemplate", block)) return;
  const address = dataSource.address();
  DataSourceTemplate.create("DiamondSettingsTemplate", [address.toHexString()]);
  startAccessControl(block);
  const diamond = loadDiamond(address);
  diamond.functionsComplete = isComplete(FAMILY, address) || readLoupe(address);
  readSettings(diamond);
}

export function handleDiamondCut(event: DiamondCut): void {
  const cuts = event.params.cuts;
  for (let i = 0; i < cuts.length; i++) {
    const action = small(cuts[i][1].toBigInt(), UINT8_MAX);
    if (action < 0 || action >= CUT_ACTIONS.length) {
      markFunctionsUnknown(event.address);
      continue;
    }
    const kind = CUT_ACTIONS[action];
    const facet: Bytes | null = kind == "FUNCTION_REMOVED" ? null : (cuts[i].facet as Bytes);
    const selectors = cuts[i].selectors;
    for (let j = 0; j < selectors.length; j++) {
      const previous: Bytes | null = kind == "FUNCTION_ADDED" ? null : facetOf(event.address, selectors[j]);
      changeFunction(event, kind, selectors[j], previous, facet);
    }
  }
  if (!isZero(event.params.init)) recordDelegateCall(event, event.params.init, event.params.data);
}

export function handleDiamondFunctionAdded(event: DiamondFunctionAdded): void {
  changeFunction(event, "FUNCTION_ADDED", event.params.selector, null, event.params.facet);
}

export function handleDiamondFunctionReplaced(event: DiamondFunctionReplaced): void {
  const log = event.params;
  changeFunction(event, "FUNCTION_REPLACED", log.selector, log.oldFacet, log.newFacet);
}

export function handleDiamondFunctionRemoved(event: DiamondFunctionRemoved): void {
  changeFunction(event, "FUNCTION_REMOVED", event.params.selector, event.params.oldFacet, null);
}

/** A facet log lists no selectors, so the facet is asked for them, as the diamond asked it. */
function installFacet(event: ethereum.Event, facet: Address, replaced: Address): void {
  const exported = DiamondContract.bind(facet).try_exportSelectors();
  if (exported.reverted || exported.value.length % 4 != 0 || exported.value.length > 4 * MAX_SELECTORS) {
    markFunctionsUnknown(event.address);
    return;
  }
  for (let i = 0; i < exported.value.length; i += 4) {
    const selector = Bytes.fromUint8Array(exported.value.slice(i, i + 4));
    const previous = facetOf(event.address, selector);
    if (previous !== null && previous.equals(replaced)) {
      changeFunction(event, "FUNCTION_REPLACED", selector, previous, facet);
    } else {
      changeFunction(event, "FUNCTION_ADDED", selector, null, facet);
    }
  }
}

function uninstallFacet(event: ethereum.Event, facet: Address): void {
  const functions = loadDiamond(event.address).functions.load();
  for (let i = 0; i < functions.length; i++) {
    // Loaded again, so that what this block has changed counts whatever the list says.
    const current = facetOf(event.address, functions[i].selector);
    if (current !== null && current.equals(facet)) {
      changeFunction(event, "FUNCTION_REMOVED", functions[i].selector, facet, null);
    }
  }
}

export function handleFacetAdded(event: FacetAdded): void {
  installFacet(event, event.params.facet, Address.zero());
}

export function handleFacetReplaced(event: FacetReplaced): void {
  installFacet(event, event.params.newFacet, event.params.oldFacet);
  if (event.params.oldFacet != event.params.newFacet) uninstallFacet(event, event.params.oldFacet);
}

export function handleFacetRemoved(event: FacetRemoved): void {
  uninstallFacet(event, event.params.facet);
}

export function handleDiamondDelegateCall(event: DiamondDelegateCall): void {
  recordDelegateCall(event, event.params.delegate, event.params.data);
}

export function handleDiamondMetadata(event: DiamondMetadata): void {
  const change = newChange(event, "METADATA");
  change.tag = event.params.tag;
  change.data = event.params.data;
  change.save();
}
