import { type Address, zeroAddress } from "viem";
import type { Chain } from "./chain.ts";
import type { Contract } from "./contract.ts";
import { wallet } from "./wallets.ts";

/** What every token of a T-REX deployment shares. */
export interface Platform {
  chain: Chain;
  owner: Address;
  identityFactory: Contract<"IdFactory">;
  identityAuthority: Contract<"ImplementationAuthority">;
  /** The first argument of each T-REX proxy, should a test deploy one by itself. */
  authority: Contract<"TREXImplementationAuthority">;
  factory: Contract<"TREXFactory">;
  gateway: Contract<"TREXGateway">;
}

/** Deploys Tokeny's published implementations, authorities and factories, in one block. */
export function deployPlatform(chain: Chain, owner: Address = wallet("operator")): Promise<Platform> {
  return chain.block(async () => {
    const identity = await chain.deploy("Identity", owner, owner, true);
    const identityAuthority = await chain.deploy("ImplementationAuthority", owner, identity.address);
    const identityFactory = await chain.deploy("IdFactory", owner, identityAuthority.address);

    const authority = await chain.deploy(
      "TREXImplementationAuthority",
      owner,
      true,
      zeroAddress,
      zeroAddress,
    );
    await authority.as(owner).addAndUseTREXVersion(
      { major: 4, minor: 1, patch: 6 },
      {
        tokenImplementation: (await chain.deploy("Token", owner)).address,
        ctrImplementation: (await chain.deploy("ClaimTopicsRegistry", owner)).address,
        irImplementation: (await chain.deploy("IdentityRegistry", owner)).address,
        irsImplementation: (await chain.deploy("IdentityRegistryStorage", owner)).address,
        tirImplementation: (await chain.deploy("TrustedIssuersRegistry", owner)).address,
        mcImplementation: (await chain.deploy("ModularCompliance", owner)).address,
      },
    );

    const factory = await chain.deploy("TREXFactory", owner, authority.address, identityFactory.address);
    await identityFactory.as(owner).addTokenFactory(factory.address);
    const gateway = await chain.deploy("TREXGateway", owner, factory.address, false);
    await gateway.as(owner).addDeployer(owner);
    return { chain, owner, identityFactory, identityAuthority, authority, factory, gateway };
  });
}
