import { describe, expect, it } from "vitest";
import { admit, customerOf, outwaitLeases } from "../../gateway/auth/index.ts";
import {
  newOrganization,
  randomWallet,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import type { TestGateway } from "../support/index.ts";
import { closed, demo, gateway, someAddress, statusOn, useGateways, viewer } from "./gateways.ts";

useGateways();

/** Opens a window that no test outlasts. A new one in the middle of a test would admit more. */
async function openLongWindow(bucket: string) {
  await demo.sql(
    "insert into cadastre.rate_window (bucket, used, ends_at) values ($1, 0, now() + interval '1 hour')",
    [bucket],
  );
}

async function keyLimitedTo(rateLimit: number) {
  const { key } = await (await newOrganization(gateway)).client(["CHAIN_READ"], { rateLimit });
  await openLongWindow(key.id);
  return key;
}

describe("rate limits", () => {
  it("answer 429 past the limit, with the headers, whichever gateway is asked", async () => {
    const key = await keyLimitedTo(4);
    const replies = [];
    for (const on of [gateway, closed, gateway, closed, gateway, closed])
      replies.push(await on.rawQuery(viewer, {}, { key: key.secret }));
    const summary = replies.map(
      ({ status, headers }) =>
        `${status} ${headers.get("x-ratelimit-remaining")}/${headers.get("x-ratelimit-limit")}`,
    );
    expect(summary).toEqual(["200 3/4", "200 2/4", "200 1/4", "200 0/4", "429 0/4", "429 0/4"]);
    const { headers, errors } = replies[5];
    expect(errors?.[0].extensions).toMatchObject({ code: "RATE_LIMITED", retryable: true });
    expect(Number(headers.get("retry-after"))).toBeGreaterThan(0);
    expect(Number(headers.get("x-ratelimit-reset"))).toBeGreaterThan(Date.now() / 1000);

    await demo.sql("update cadastre.rate_window set ends_at = now() where bucket = $1", [key.id]);
    await expect.poll(() => statusOn(closed, key.secret)).toBe(200);
  });

  it("admit exactly the limit when two busy gateways claim ahead", async () => {
    const key = await keyLimitedTo(1000);
    const credentials = { headers: { "x-api-key": key.secret }, remoteAddress: "127.0.0.1" };
    let admitted = 0;
    const exhaust = async ({ services }: TestGateway) => {
      while (admitted < 2000) {
        await admit(services, credentials, () => {});
        admitted += 1;
      }
    };
    const clients = Array.from({ length: 8 }, () => [gateway, closed]).flat();
    const endings = await Promise.all(clients.map((on) => exhaust(on).catch((error) => error.code)));
    expect([admitted, ...new Set(endings)]).toEqual([1000, "RATE_LIMITED"]);
  });

  it("honour what a gateway claimed ahead, though others have used up the window since", async () => {
    const key = await keyLimitedTo(1000);
    const credentials = { headers: { "x-api-key": key.secret }, remoteAddress: "127.0.0.1" };
    const ask = () => admit(gateway.services, credentials, () => {});
    const window = (change: string) =>
      demo.sql(`update cadastre.rate_window set ${change} where bucket = $1 returning used::int`, [key.id]);
    await ask();
    let kept = 0;
    for (let admitted = 2; kept < 3; admitted++) {
      await ask();
      kept = (await window("used = used"))[0].used - admitted;
    }
    await window("used = 1050");
    await outwaitLeases();
    const outcomes = await Promise.allSettled(Array.from({ length: 20 }, ask));
    expect(outcomes.filter(({ status }) => status === "fulfilled")).toHaveLength(kept);
  });

  it("count failed authentications by address, and still admit a good key from there", async () => {
    const { key } = await newOrganization(gateway);
    const address = someAddress();
    await openLongWindow(`failed ${customerOf(address)}`);
    const headers = { "x-forwarded-for": address };
    const statuses = await Promise.all(
      Array.from({ length: 62 }, () => statusOn(closed, randomWallet(), headers)),
    );
    expect(statuses.sort()).toEqual([...Array(60).fill(401), 429, 429]);
    expect(await statusOn(closed, key.secret, headers)).toBe(200);
  });
});
