import { type Address, maxUint256, parseEther, parseUnits } from "viem";
import { addFormula, enchant, type FormulaOptions } from "../../chain/index.ts";
import type { Step } from "../types.ts";

const Class = { solar: 1n, wind: 2n, pair: 10n, basket: 20n, portfolio: 30n, retired: 40n, pilot: 50n };

/** Energy certificates and carbon credits, bundled into items that nest three deep. */
export const furnace: Step = {
  async seed({ chain, timeline, demo, platform: { owner }, stablecoin, holder, addSource }) {
    const forge = await chain.deploy("Furnace", owner, "Green Bundles (demo)", "BUNDLE");
    const certificates = await chain.deploy("GradedCollection", owner, "Energy Certificates (demo)", "CERT");
    const carbon = await chain.deploy("Stablecoin", owner, "Carbon Credit (demo)", "dCO2", 18);
    await addSource("furnace", forge.address);
    Object.assign(demo.contracts, {
      furnace: forge.address,
      certificates: certificates.address,
      carbonCredit: carbon.address,
    });

    const define = async (formula: FormulaOptions): Promise<bigint> =>
      (await addFormula(forge, owner, formula)).index;
    const solar = { address: certificates.address, itemClass: Class.solar };
    const credits = { address: carbon.address, min: parseEther("10"), max: parseEther("100") };
    const nestedPair = { address: forge.address, itemClass: Class.pair };
    const formulas = {
      pair: await define({ name: "Solar Pair", itemClass: Class.pair, nfts: [solar, solar], fts: [credits] }),
      basket: await define({
        name: "Green Basket",
        itemClass: Class.basket,
        itemGrade: 2n,
        nfts: [nestedPair, nestedPair],
        fts: [
          credits,
          { address: stablecoin.address, min: parseUnits("500", 6), max: parseUnits("5000", 6) },
        ],
      }),
      portfolio: await define({
        name: "Flagship Portfolio",
        itemClass: Class.portfolio,
        itemGrade: 3n,
        nfts: [
          { address: forge.address, itemClass: Class.basket },
          { address: certificates.address, itemClass: Class.wind, itemGrade: 2n },
        ],
      }),
      retired: await define({
        name: "Retired Credits",
        itemClass: Class.retired,
        fts: [credits],
        canDisenchant: false,
      }),
      pilot: await define({ name: "Pilot Bundle", itemClass: Class.pilot, nfts: [solar] }),
    };

    const ada = holder("severalWallets").wallet;
    const bruno = holder("twoWallets").wallet;
    const elif = holder("rejected").wallet;
    for (const user of [ada, bruno, elif]) {
      await carbon.as(owner).mint(user, parseEther("1000"));
      await certificates.as(user).setApprovalForAll(forge.address, true);
      for (const token of [carbon, stablecoin]) await token.as(user).approve(forge.address, maxUint256);
    }

    let serial = 0n;
    async function certificate(user: Address, itemClass: bigint): Promise<bigint> {
      await certificates.as(owner).mint(user, ++serial, itemClass, 2n);
      return serial;
    }
    async function make(user: Address, index: bigint, ids: bigint[], amounts?: bigint[]): Promise<bigint> {
      return (await enchant(forge, user, index, ids, amounts)).id;
    }
    async function pair(user: Address, tonnes: string): Promise<bigint> {
      const ids = [await certificate(user, Class.solar), await certificate(user, Class.solar)];
      return make(user, formulas.pair, ids, [parseEther(tonnes)]);
    }
    async function basket(user: Address): Promise<bigint> {
      const ids = [await pair(user, "25"), await pair(user, "40")];
      return make(user, formulas.basket, ids, [parseEther("60"), parseUnits("1500", 6)]);
    }

    const made = { adasBasket: 0n, brunosBasket: 0n, elifsPair: 0n };
    timeline.at(27, async () => make(elif, formulas.pilot, [await certificate(elif, Class.solar)]));
    timeline.at(25, () => forge.as(owner).removeFormula(formulas.pilot));
    timeline.at(23, async () => Object.assign(made, { adasBasket: await basket(ada) }));
    timeline.at(17, async () => Object.assign(made, { brunosBasket: await basket(bruno) }));
    timeline.at(14, async () =>
      make(ada, formulas.portfolio, [made.adasBasket, await certificate(ada, Class.wind)]),
    );
    timeline.at(12, async () => Object.assign(made, { elifsPair: await pair(elif, "12.5") }));
    timeline.at(10, () => forge.as(bruno).disenchant(made.brunosBasket, 1n));
    timeline.at(6, () => make(bruno, formulas.retired, [], [parseEther("100")]));
    timeline.at(2, () => forge.as(elif).transferFrom(elif, ada, made.elifsPair));
  },
};
