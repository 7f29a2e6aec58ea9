import { afterAll, beforeAll } from "vitest";
import { randomWallet } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { type DemoStack, demoStack, type TestGateway } from "../support/index.ts";

export let demo: DemoStack;
export let gateway: TestGateway;
/** Sits behind a proxy on loopback, and serves nobody without a key. */
export let closed: TestGateway;

export function useGateways() {
  beforeAll(async () => {
    demo = await demoStack();
    gateway = await demo.startGateway();
    closed = await demo.startGateway({
      CADASTRE_TRUSTED_PROXIES: "127.0.0.1",
      CADASTRE_ANONYMOUS_READS: "false",
    });
  });
  afterAll(() => demo.stop());
}

export const viewer = "{ viewer { keyName roles } }";
/** A documentation address of this test's own, which only ever appears in a header. */
export const someAddress = () => `2001:db8:${randomWallet().slice(2, 6)}:${randomWallet().slice(2, 6)}::1`;
export const statusOn = async (on: TestGateway, key: string | null, headers = {}) =>
  (await on.rawQuery(viewer, {}, { key, headers })).status;
