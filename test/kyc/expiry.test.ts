import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { importKyc } from "../../gateway/features/register/kyc/index.ts";
import { fileOf } from "../../gateway/features/register/kyc/test-support/files.ts";
import {
  newOrganization,
  randomWallet,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { type DemoStack, demoStack } from "../support/index.ts";

let demo: DemoStack;
let org: Awaited<ReturnType<typeof newOrganization>>;

beforeAll(async () => {
  demo = await demoStack();
  org = await newOrganization(await demo.startGateway());
});
afterAll(() => demo.stop());

const [past, future] = ["2020-01-01", "2999-01-01"];
const statusOf = async (wallet: string) =>
  (await org.query(`{ account(address: "${wallet}") { kyc { status } } }`)).account.kyc.status;

describe.each([
  ["an approval that has lapsed", past, async () => {}],
  [
    "a lapsed approval written back as EXPIRED",
    past,
    (wallet) => org.upsert({ wallets: [wallet], status: "EXPIRED" }),
  ],
  [
    "an approval that a mutation ended",
    future,
    (wallet) => org.upsert({ wallets: [wallet], status: "EXPIRED", expiresAt: past }),
  ],
  [
    "an approval that an import ended",
    future,
    (wallet) => importKyc(org.operator, fileOf(`wallet,status,expiry\n${wallet},expired,${past}`)),
  ],
])("%s", (_, expiresAt, end) => {
  it.each([{ expiresAt: future }, { expiresAt: null }, { tier: 2 }])(
    "stays EXPIRED after the update %o, until one states APPROVED",
    async (update) => {
      const wallets = [randomWallet()];
      await org.upsert({ wallets, status: "APPROVED", expiresAt });
      await end(wallets[0]);
      await org.upsert({ wallets, ...update });
      expect(await statusOf(wallets[0])).toBe("EXPIRED");
      await org.upsert({ wallets, status: "APPROVED", expiresAt: future });
      expect(await statusOf(wallets[0])).toBe("APPROVED");
    },
  );
});

it("an approval in force is extended without its status", async () => {
  const wallets = [randomWallet()];
  await org.upsert({ wallets, status: "APPROVED", expiresAt: "2998-01-01" });
  await org.upsert({ wallets, expiresAt: future });
  expect(await statusOf(wallets[0])).toBe("APPROVED");
});

it("writing back a lapsed approval as it was read changes nothing", async () => {
  const input = { wallets: [randomWallet()], expiresAt: past };
  await org.upsert({ ...input, status: "APPROVED" });
  expect((await org.upsert({ ...input, status: "EXPIRED" })).outcome).toBe("UNCHANGED");
});
