import { afterAll, beforeAll } from "vitest";
import { type DemoStack, demoStack, type TestGateway } from "../support/index.ts";

export let demo: DemoStack;
export let gateway: TestGateway;
export let token: string;
/** Verified holders whom the registry has in Germany. */
export let wallets: string[];

export function useDemo() {
  beforeAll(async () => {
    demo = await demoStack();
    gateway = await demo.startGateway();
    token = demo.demo.markets[0].token;
    const { holders } = (
      await demo.query(`{ token(address: "${token}") {
      holders(where: { verified: true, country: 276, frozen: false }) { nodes { account { address } } } } }`)
    ).token;
    const recovered = JSON.stringify(
      await demo.query("{ tokens { nodes { recoveries { nodes { newWallet { address } } } } } }"),
    );
    wallets = holders.nodes
      .map(({ account }) => account.address)
      .filter((wallet) => !recovered.includes(wallet));
  });
  afterAll(() => demo?.stop());
}
