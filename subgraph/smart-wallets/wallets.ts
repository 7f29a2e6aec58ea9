import { Address, BigInt, Bytes, crypto, dataSource, ethereum, store } from "@graphprotocol/graph-ts";
import { SmartWallet, WalletSigner } from "../../generated/schema";
import {
  ERC7913SignerAdded,
  ERC7913SignerRemoved,
  ERC7913SignerWeightChanged,
  ERC7913ThresholdSet,
  MultiSigner,
} from "../../generated/templates/SmartWalletTemplate/MultiSigner";
import { cover, isComplete } from "../coverage/coverage";

const FAMILY = "SMART_WALLET";
/** At a call for each weight, this stays within a handler's gas. */
const MAX_SIGNERS = 1000;

function hashOf(signer: Bytes): Bytes {
  return Bytes.fromByteArray(crypto.keccak256(signer));
}

function listSigners(wallet: Address): Bytes[] {
  const signers = MultiSigner.bind(wallet).try_getSigners(BigInt.zero(), BigInt.fromI32(MAX_SIGNERS));
  return signers.reverted ? [] : signers.value.slice(0, MAX_SIGNERS);
}

function saveSigner(wallet: Bytes, hash: Bytes, signer: Bytes | null, weight: BigInt): void {
  const row = new WalletSigner(wallet.concat(hash));
  row.wallet = wallet;
  row.hash = hash;
  row.signer = signer;
  row.weight = weight;
  row.save();
}

/** False unless that was all of them. */
function readSigners(wallet: Address): boolean {
  const signers = listSigners(wallet);
  for (let i = 0; i < signers.length; i++) {
    // The unweighted multi-signer has no such view, and counts each signer once.
    const weight = MultiSigner.bind(wallet).try_signerWeight(signers[i]);
    saveSigner(wallet, hashOf(signers[i]), signers[i], weight.reverted ? BigInt.fromI32(1) : weight.value);
  }
  return signers.length > 0 && signers.length < MAX_SIGNERS;
}

export function startSmartWallet(block: ethereum.Block): void {
  if (!cover(FAMILY, "SmartWalletTemplate", block)) return;
  const address = dataSource.address();
  const wallet = new SmartWallet(address);
  const threshold = MultiSigner.bind(address).try_threshold();
  wallet.threshold = threshold.reverted ? null : threshold.value;
  wallet.signersComplete = isComplete(FAMILY, address) || readSigners(address);
  wallet.save();
}

/** The log holds only the signer's hash, so the wallet's list is searched for it. */
function saveLoggedSigner(wallet: Address, hash: Bytes, weight: BigInt): void {
  const signers = listSigners(wallet);
  let found: Bytes | null = null;
  for (let i = signers.length - 1; i >= 0 && found === null; i--) {
    if (hashOf(signers[i]) == hash) found = signers[i];
  }
  saveSigner(wallet, hash, found, weight);
}

/** A weight of one is never logged. */
export function handleSignerAdded(event: ERC7913SignerAdded): void {
  saveLoggedSigner(event.address, event.params.signer, BigInt.fromI32(1));
}

export function handleSignerWeightChanged(event: ERC7913SignerWeightChanged): void {
  saveLoggedSigner(event.address, event.params.signer, event.params.weight);
}

export function handleSignerRemoved(event: ERC7913SignerRemoved): void {
  store.remove("WalletSigner", event.address.concat(event.params.signer).toHexString());
}

export function handleThresholdSet(event: ERC7913ThresholdSet): void {
  const wallet = SmartWallet.load(event.address);
  if (wallet == null) return;
  wallet.threshold = event.params.threshold;
  wallet.save();
}
