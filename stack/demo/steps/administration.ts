import {
  type Address,
  concat,
  type Hex,
  keccak256,
  stringToHex,
  toFunctionSelector,
  zeroAddress,
} from "viem";
import { DAY } from "../timeline.ts";
import type { DemoContext, Step } from "../types.ts";

async function seedDiamond({
  chain,
  timeline,
  demo,
  platform: { owner },
  addSource,
}: DemoContext): Promise<void> {
  const settings = {
    owner,
    factory: zeroAddress,
    svgManager: zeroAddress,
    symbol: "REG",
    name: "Registrar (demo)",
  };
  const diamond = await chain.deploy("CutDiamond", owner, settings);
  await addSource("diamond", diamond.address);
  demo.contracts.diamond = diamond.address;

  const selectors: Hex[] = ["record(address)", "lookUp(address)"].map((signature) =>
    toFunctionSelector(signature),
  );
  async function install(action: number, version: string): Promise<void> {
    const facet = await chain.deploy("ExportingFacet", owner, concat(selectors));
    const cut = { facetAddress: facet.address, action, functionSelectors: selectors };
    await diamond.as(owner).diamondCut([cut], zeroAddress, "0x");
    await diamond.as(owner).setMetadata("version", version);
  }
  const [add, replace] = [0, 1];
  await install(add, "1.0");
  timeline.at(9, () => install(replace, "1.1"));
}

async function seedRoles({ chain, timeline, demo, platform, holder, addSource }: DemoContext): Promise<void> {
  const roles = await chain.deploy("TemporalRoles", platform.owner, false);
  await addSource("access-control", roles.address);
  demo.contracts.roles = roles.address;

  const admin = roles.as(platform.owner);
  const role = (name: string): Hex => keccak256(stringToHex(`${name}_ROLE`));
  const inDays = (days: number): bigint => BigInt(timeline.now + days * DAY);
  await admin.grantRole(role("MINTER"), holder("severalWallets").wallet);
  await admin.grantRoleWithExpiry(role("MINTER"), holder("lapsed").wallet, inDays(90));
  await admin.grantRoleWithExpiry(role("AUDITOR"), holder("twoWallets").wallet, inDays(-5));
  await admin.grantRole(role("OPERATOR"), holder("rejected").wallet);
  await admin.grantRole(role("PAUSER"), holder("moved").wallet);
  timeline.at(11, () => admin.revokeRoleBatch(role("OPERATOR"), [holder("rejected").wallet]));
  timeline.at(3, () => admin.pauseRole(role("PAUSER")));
}

/** Once its threshold is raised, the treasury cannot act without a signer whose KYC has lapsed. */
async function seedTreasury({
  chain,
  timeline,
  demo,
  platform,
  holder,
  addSource,
}: DemoContext): Promise<void> {
  const stories = ["lapsed", "severalWallets", "twoWallets"] as const;
  const signers: Address[] = stories.map((story) => holder(story).wallet);
  const treasury = await chain.deploy("WeightedWallet", platform.owner, signers, [3n, 2n, 1n], 3n);
  await addSource("smart-wallet", treasury.address);
  demo.contracts.treasury = treasury.address;
  timeline.at(7, () => treasury.as(platform.owner).setThreshold(4n));
}

/** Who may do what: a diamond that is upgraded, roles in every state, and a weighted multisig. */
export const administration: Step = {
  async seed(context) {
    await seedDiamond(context);
    await seedRoles(context);
    await seedTreasury(context);
  },
};
