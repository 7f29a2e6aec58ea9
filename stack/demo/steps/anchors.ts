import { sha256 } from "viem";
import { addClaim } from "../../chain/index.ts";
import { documentTexts, render } from "../document-texts.ts";
import type { Step } from "../types.ts";

/** Like every topic number, the demo's own choice. */
const DOCUMENT_TOPIC = 100n;

/** Puts the hashes of some documents on their tokens' identities. */
export const anchors: Step = {
  async seed({ chain, securities, issuer }) {
    // A read of the open block would replay it.
    const { number: lastMined } = await chain.head();
    for (const { symbol, token, owner } of Object.values(securities)) {
      const document = documentTexts.find((candidate) => candidate.symbol === symbol && candidate.anchored);
      if (!document) continue;
      const identity = { ...chain.at("Identity", await token.readAt(lastMined).onchainID()), manager: owner };
      await addClaim(identity, issuer, DOCUMENT_TOPIC, sha256(render(document, document.versions.at(-1))));
    }
  },
};
