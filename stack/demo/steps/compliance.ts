import { addClaim, recoverWallet, signClaim, Topic } from "../../chain/index.ts";
import { COUNTRIES } from "../people.ts";
import type { Step } from "../types.ts";

/** What agents and the claim issuer do over the weeks, some of which the KYC rows have not caught up with. */
export const compliance: Step = {
  async seed({ timeline, demo, securities, issuer, holder }) {
    const { fund, bond, shares } = securities;
    const fundAgent = fund.token.as(fund.agent);
    const bondAgent = bond.token.as(bond.agent);

    const { wallet: main, wallets } = holder("severalWallets");
    for (const [index, other] of wallets.slice(1).entries()) {
      timeline.at(26 - 9 * index, () => fund.token.as(main).transfer(other, fund.units(125.5)));
    }

    timeline.at(24, () => fundAgent.freezePartialTokens(holder("partlyFrozen").wallet, fund.units(1000)));
    timeline.at(11, () => fundAgent.unfreezePartialTokens(holder("partlyFrozen").wallet, fund.units(250)));
    timeline.at(5, () => fundAgent.setAddressFrozen(holder("frozen").wallet, true));

    // A halt that is over within the block, since the day's trading shares it.
    timeline.at(22, async () => {
      await shares.token.as(shares.agent).pause();
      await shares.token.as(shares.agent).unpause();
    });

    timeline.at(20, () => addClaim(holder("twoWallets").identity, issuer, Topic.kyc, "0x02"));
    timeline.at(19, () => fund.registry.as(fund.agent).updateCountry(holder("moved").wallet, COUNTRIES.ES));
    timeline.at(18, () => bondAgent.mint(holder("twoWallets").wallet, bond.units(2500)));
    timeline.at(16, () => fundAgent.forcedTransfer(holder("forcedOut").wallet, main, fund.units(600)));
    timeline.at(13, () => fundAgent.burn(holder("redeemed").wallet, fund.units(900)));

    timeline.at(9, async () => {
      const { signature } = await signClaim(holder("revoked").identity.address, issuer, Topic.kyc);
      await issuer.as(issuer.manager).revokeClaimBySignature(signature);
    });
    timeline.at(7, async () => {
      const { identity, wallet } = holder("claimRemoved");
      await identity.as(wallet).removeClaim((await signClaim(identity.address, issuer, Topic.aml)).id);
    });
    timeline.at(3, () => {
      const { identity, wallet } = holder("recovered");
      return recoverWallet(fund, identity, wallet, demo.stories.recoveredTo);
    });
  },
};
