import { Topic, wallet } from "../../chain/index.ts";
import type { Step } from "../types.ts";

/** The demo's KYC provider in both of Gemforce's registries, and a verifier that admits accredited investors. */
export const issuers: Step = {
  async seed({ chain, timeline, demo, platform: { owner }, issuer, addSource }) {
    const byTopic = await chain.deploy("TopicIssuerRegistry", owner);
    const byName = await chain.deploy("NamedIssuerRegistry", owner);
    const verifier = await chain.deploy("Verifier", owner);
    await addSource("issuer-registry", byTopic.address);
    await addSource("issuer-registry", byName.address);
    await addSource("verifier", verifier.address);
    Object.assign(demo.contracts, {
      topicIssuerRegistry: byTopic.address,
      namedIssuerRegistry: byName.address,
      verifier: verifier.address,
    });

    const former = wallet("former KYC provider");
    await byTopic.as(owner).addTrustedIssuer(issuer.address, [Topic.kyc, Topic.aml]);
    await byName.as(owner).registerIssuer(issuer.address, "KYC Provider (demo)", "https://example.com/kyc");
    await byName.as(owner).registerIssuer(former, "Former KYC Provider (demo)", "https://example.com/former");
    timeline.at(16, () => byName.as(owner).updateIssuerStatus(former, false));

    await verifier.as(owner).addTrustedIssuer(issuer.address, [Topic.kyc, Topic.accredited]);
    for (const topic of [Topic.kyc, Topic.accredited]) await verifier.as(owner).addClaimTopic(topic);
  },
};
