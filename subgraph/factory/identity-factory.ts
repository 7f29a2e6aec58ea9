import { dataSource, ethereum, store } from "@graphprotocol/graph-ts";
import { LinkedWallet } from "../../generated/schema";
import {
  Deployed,
  TokenLinked,
  WalletLinked,
  WalletUnlinked,
} from "../../generated/templates/IdentityFactoryTemplate/IdentityFactory";
import { ensureIdentity } from "../identity/identities";
import { useIdentity } from "../identity/verdicts";
import { follow } from "../shared/contracts";
import { isZero } from "../shared/ids";

export function startIdentityFactory(block: ethereum.Block): void {
  if (!isZero(dataSource.address())) follow("IdentityFactoryTemplate", dataSource.address(), block);
}

export function handleIdentityDeployed(event: Deployed): void {
  const identity = ensureIdentity(event.params.identity, event.block);
  identity.factory = event.address;
  identity.save();
  useIdentity(identity.id, event.block);
}

export function handleTokenLinked(event: TokenLinked): void {
  const identity = ensureIdentity(event.params.identity, event.block);
  identity.token = event.params.token;
  identity.save();
}

export function handleWalletLinked(event: WalletLinked): void {
  const link = new LinkedWallet(event.address.concat(event.params.wallet));
  link.factory = event.address;
  link.wallet = event.params.wallet;
  link.identity = ensureIdentity(event.params.identity, event.block).id;
  link.save();
}

export function handleWalletUnlinked(event: WalletUnlinked): void {
  store.remove("LinkedWallet", event.address.concat(event.params.wallet).toHexString());
}
