import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { Chain, deployMarket } from "../../stack/chain/index.ts";
import type { gatewayClient } from "./clients.ts";

type Client = Pick<ReturnType<typeof gatewayClient>, "query">;

/** A security with two holders, and a way to write a cadastre.yaml for it into `dir`. */
export async function deploySmallMarket(rpcUrl: string, dir: string) {
  const chain = await Chain.connect(rpcUrl);
  const market = await deployMarket(chain);
  const [alice, bob] = [await market.addTrader("alice"), await market.addTrader("bob")];
  const configPath = join(dir, "cadastre.yaml");

  function writeConfig(...more: { kind: string; address: string }[]): void {
    const sources = [{ kind: "trex-factory", address: market.platform.factory.address }, ...more];
    writeFileSync(configPath, stringify({ network: "private", sources }));
  }

  /** What a gateway says of Alice: her balance from the index, her name from the KYC records. */
  async function readAlice(gateway: Client): Promise<{ balance?: string; name?: string }> {
    const { account } = await gateway.query(
      `query ($wallet: Address!) {
        account(address: $wallet) { kyc { name } holdings { nodes { balance token { address } } } }
      }`,
      { wallet: alice.wallet },
    );
    const holdings: { balance: string; token: { address: string } }[] = account.holdings.nodes;
    const holding = holdings.find(({ token }) => token.address === market.token.address);
    return { balance: holding?.balance, name: account.kyc?.name };
  }

  writeConfig();
  return {
    chain,
    market,
    configPath,
    writeConfig,
    readAlice,
    alice: alice.wallet,
    aliceBalance: async () => String(await market.token.read.balanceOf(alice.wallet)),
    payBob: (amount: bigint) => market.token.as(alice.wallet).transfer(bob.wallet, amount),
  };
}

export async function upsertInvestor(gateway: Client, input: object): Promise<string> {
  const mutation = "mutation ($input: InvestorInput!) { upsertInvestor(input: $input) { id } }";
  return (await gateway.query(mutation, { input })).upsertInvestor.id;
}
