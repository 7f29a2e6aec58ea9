// Earlier releases of T-REX and ONCHAINID, from their own packages. The functions that the tests call have kept their
// signatures, so the contracts are driven through today's ABIs.
import { createRequire } from "node:module";
import { type Address, encodeDeployData, zeroAddress } from "viem";
import { addClaim, type Chain, ECDSA, KeyPurpose, keyOf, Topic, wallet } from "../../stack/chain/index.ts";
import { owner } from "./world.ts";

const require = createRequire(import.meta.url);

const paths = {
  "t-rex-3.5": (name) => `build/contracts/${name}.json`,
  "t-rex-4.0": (name) => {
    const folder =
      { Token: "token", ModularCompliance: "compliance/modular" }[name] ?? "registry/implementation";
    return `artifacts/contracts/${folder}/${name}.sol/${name}.json`;
  },
  "onchain-id-1.4": (name) => `build/contracts/${name}.json`,
  "onchain-id-2.0": (name) => `artifacts/contracts/${name}.sol/${name}.json`,
};

const deployer =
  (chain: Chain, release: keyof typeof paths) =>
  async (name: string, ...args: unknown[]) => {
    const { abi, bytecode } = require(`${release}/${paths[release](name)}`);
    const { receipt } = await chain.send(owner, {
      data: encodeDeployData({ abi, bytecode, args }),
      label: name,
    });
    return receipt.contractAddress;
  };

async function deployTrex3(chain: Chain) {
  const deploy = deployer(chain, "t-rex-3.5");
  const topics = await deploy("ClaimTopicsRegistry");
  const issuers = await deploy("TrustedIssuersRegistry");
  const storage = await deploy("IdentityRegistryStorage");
  const registry = await deploy("IdentityRegistry", issuers, topics, storage);
  const authority = await deploy("ImplementationAuthority", await deploy("Token"));
  const compliance = await deploy("DefaultCompliance");
  const token = await deploy(
    "TokenProxy",
    authority,
    registry,
    compliance,
    "Made-up Bond",
    "BOND",
    0,
    zeroAddress,
  );
  return { topics, issuers, storage, registry, token };
}

async function deployTrex4(chain: Chain) {
  const deploy = async (name, ...args) => {
    const address = await deployer(chain, "t-rex-4.0")(name);
    await chain
      .at(name, address)
      .as(owner)
      .init(...args);
    return address;
  };
  const topics = await deploy("ClaimTopicsRegistry");
  const issuers = await deploy("TrustedIssuersRegistry");
  const storage = await deploy("IdentityRegistryStorage");
  const registry = await deploy("IdentityRegistry", issuers, topics, storage);
  const compliance = await deploy("ModularCompliance");
  const token = await deploy("Token", registry, compliance, "Made-up Bond", "BOND", 0, zeroAddress);
  return { topics, issuers, storage, registry, token };
}

/** A token that requires a KYC claim from one issuer, with `owner` as its agent. */
export async function deployOldSuite(chain: Chain, trex: "3.5" | "4.0", onchainId: "1.4" | "2.0") {
  const deployId = deployer(chain, `onchain-id-${onchainId}`);
  const parts = await (trex === "3.5" ? deployTrex3 : deployTrex4)(chain);
  const token = chain.at("Token", parts.token);
  const registry = chain.at("IdentityRegistry", parts.registry);
  const issuer = {
    ...chain.at("ClaimIssuer", await deployId("ClaimIssuer", owner)),
    signer: wallet("old signer"),
  };
  await chain.block(async () => {
    await issuer.as(owner).addKey(keyOf(issuer.signer), KeyPurpose.claim, ECDSA);
    await chain.at("IdentityRegistryStorage", parts.storage).as(owner).bindIdentityRegistry(registry.address);
    await chain.at("ClaimTopicsRegistry", parts.topics).as(owner).addClaimTopic(Topic.kyc);
    await chain
      .at("TrustedIssuersRegistry", parts.issuers)
      .as(owner)
      .addTrustedIssuer(issuer.address, [Topic.kyc]);
    for (const agent of [owner, token.address]) await registry.as(owner).addAgent(agent);
    await token.as(owner).addAgent(owner);
    if (trex === "4.0") await token.as(owner).unpause();
  });

  async function admit(manager: Address, balance: bigint) {
    const identity = { ...chain.at("Identity", await deployId("Identity", manager, false)), manager };
    return chain.block(async () => {
      const claim = await addClaim(identity, issuer, Topic.kyc);
      await registry.as(owner).registerIdentity(manager, identity.address, 276);
      await token.as(owner).mint(manager, balance);
      return { identity, claim };
    });
  }
  return { token, registry, issuer, admit };
}
