import { type Address, encodeAbiParameters, type Hex, keccak256, stringToHex } from "viem";
import { type PrivateKeyAccount, privateKeyToAccount } from "viem/accounts";

const addresses = new Map<string, Address>();
const signers = new Map<Address, PrivateKeyAccount>();

/** The same address for a label on every run. Its key is the label's hash, so it must never hold value. */
export function wallet(label: string): Address {
  let address = addresses.get(label);
  if (address === undefined) {
    const signer = privateKeyToAccount(keccak256(stringToHex(`cadastre:${label}`)));
    address = lowerCase(signer.address);
    addresses.set(label, address);
    signers.set(address, signer);
  }
  return address;
}

export function signerOf(address: Address): PrivateKeyAccount {
  const signer = signers.get(address);
  if (signer === undefined) throw new Error(`No key for ${address}: it did not come from wallet()`);
  return signer;
}

/** How ERC-734 names an address. */
export function keyOf(address: Address): Hex {
  return keccak256(encodeAbiParameters([{ type: "address" }], [address]));
}

export function lowerCase(address: Address): Address {
  return address.toLowerCase() as Address;
}
