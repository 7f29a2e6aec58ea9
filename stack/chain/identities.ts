import {
  type Address,
  encodeAbiParameters,
  encodeDeployData,
  getCreate2Address,
  type Hex,
  keccak256,
  parseAbiParameters,
  stringToHex,
} from "viem";
import { artifact } from "./artifacts.ts";
import type { Chain } from "./chain.ts";
import type { Contract } from "./contract.ts";
import type { Platform } from "./platform.ts";
import { keyOf, signerOf, wallet } from "./wallets.ts";

export const KeyPurpose = { management: 1n, action: 2n, claim: 3n } as const;
/** Topic numbers are each platform's own choice. These are the demo's. */
export const Topic = { kyc: 1n, aml: 2n, accredited: 3n } as const;
/** As a key type and as a claim scheme. */
export const ECDSA = 1n;

/** An ONCHAINID, with the wallet that holds its management key. */
export interface Identity extends Contract<"Identity"> {
  manager: Address;
}

export interface ClaimIssuer extends Contract<"ClaimIssuer"> {
  manager: Address;
  /** Holds a claim key and no other, so removing that key voids what it signed. */
  signer: Address;
}

export interface Claim {
  id: Hex;
  topic: bigint;
  issuer: Address;
  signature: Hex;
  data: Hex;
}

/** Where `createIdentity` puts it. Reading that inside an open block would replay the block for every investor. */
export function identityAddress({ identityFactory, identityAuthority }: Platform, manager: Address): Address {
  return getCreate2Address({
    from: identityFactory.address,
    salt: keccak256(stringToHex(`OID${manager}`)),
    bytecode: encodeDeployData({ ...artifact("IdentityProxy"), args: [identityAuthority.address, manager] }),
  });
}

/** Through the IdFactory, which links the wallet. */
export async function createIdentity(platform: Platform, manager: Address): Promise<Identity> {
  await platform.identityFactory.as(platform.owner).createIdentity(manager, manager);
  return { ...platform.chain.at("Identity", identityAddress(platform, manager)), manager };
}

/** Without a factory, so nothing announces it. */
export async function deployIdentity(chain: Chain, manager: Address): Promise<Identity> {
  return { ...(await chain.deploy("Identity", manager, manager, false)), manager };
}

export function deployClaimIssuer(chain: Chain, label = "issuer"): Promise<ClaimIssuer> {
  const manager = wallet(`${label} manager`);
  const signer = wallet(`${label} signer`);
  return chain.block(async () => {
    const issuer = await chain.deploy("ClaimIssuer", manager, manager);
    await issuer.as(manager).addKey(keyOf(signer), KeyPurpose.claim, ECDSA);
    return { ...issuer, manager, signer };
  });
}

/** Signatures are deterministic: to issue a claim again after a revocation, give it other `data`. */
export async function signClaim(
  identity: Address,
  issuer: Pick<ClaimIssuer, "address" | "signer">,
  topic: bigint,
  data: Hex = "0x01",
): Promise<Claim> {
  const raw = keccak256(
    encodeAbiParameters(parseAbiParameters("address, uint256, bytes"), [identity, topic, data]),
  );
  return {
    id: keccak256(encodeAbiParameters(parseAbiParameters("address, uint256"), [issuer.address, topic])),
    topic,
    issuer: issuer.address,
    signature: await signerOf(issuer.signer).signMessage({ message: { raw } }),
    data,
  };
}

/** Signs a claim and has the identity's manager add it. */
export async function addClaim(
  identity: Identity,
  issuer: Pick<ClaimIssuer, "address" | "signer">,
  topic: bigint,
  data?: Hex,
): Promise<Claim> {
  const claim = await signClaim(identity.address, issuer, topic, data);
  await identity.as(identity.manager).addClaim(topic, ECDSA, claim.issuer, claim.signature, claim.data, "");
  return claim;
}
