import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { webhookLimits } from "./limits.ts";
import { Poster, type PosterOptions } from "./post.ts";
import { backoffSeconds } from "./queue.ts";
import { startReceiver } from "./test-support/receiver.ts";

function post(url: string, options: Partial<PosterOptions> = {}) {
  const poster = new Poster({ allowPrivate: true, ...options });
  onTestFinished(() => poster.close());
  return poster.post(new URL(url), {}, "{}");
}

test("without the setting, neither a name nor an address leads to loopback", async () => {
  const receiver = await startReceiver();
  const asked: string[] = [];
  const resolve = async (name: string) => (asked.push(name) ? ["127.0.0.1"] : []);
  for (const origin of ["https://hooks.example", "http://hooks.example", "https://127.0.0.1"]) {
    const attempt = await post(`${origin}:${receiver.port}`, { allowPrivate: false, resolve });
    expect(attempt.outcome, origin).toBe("ADDRESS_REFUSED");
  }
  expect([asked, receiver.connections]).toEqual([["hooks.example"], 0]);
  const unknown = { allowPrivate: false, resolve: async () => [] };
  expect((await post(`https://hooks.example:${receiver.port}`, unknown)).outcome).toBe("NAME_NOT_FOUND");
  expect((await post(receiver.url)).outcome).toBe("DELIVERED");
});

test("a redirect is not followed", async () => {
  const elsewhere = await startReceiver();
  const receiver = await startReceiver(
    (response) => void response.writeHead(307, { location: elsewhere.url }).end(),
  );
  expect(await post(receiver.url)).toMatchObject({ outcome: "REDIRECTED", status_code: 307 });
  expect(elsewhere.connections).toBe(0);
});

test("each way to fail has its outcome", async () => {
  const receiver = await startReceiver(
    (response) => void response.writeHead(429, { "retry-after": "7" }).end(),
  );
  expect(await post(receiver.url)).toMatchObject({
    outcome: "REJECTED",
    status_code: 429,
    retryAfterSeconds: 7,
  });
  expect((await post(receiver.url.replace("http", "https"))).outcome).toBe("TLS_FAILED");
  receiver.answer = (response) => void response.destroy();
  expect(await post(receiver.url)).toMatchObject({ outcome: "CONNECTION_FAILED", status_code: null });
  receiver.answer = () => undefined;
  expect((await post(receiver.url, { timeoutMs: 50 })).outcome).toBe("TIMED_OUT");
});

test("an endpoint has the 15 seconds that Standard Webhooks advises, and is given up within the lease", async () => {
  const receiver = await startReceiver();
  async function outcomeAfter(seconds: number) {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const attempt = post(receiver.url);
    vi.advanceTimersByTime(seconds * 1000);
    vi.useRealTimers();
    return (await attempt).outcome;
  }
  expect(await outcomeAfter(15)).toBe("DELIVERED");
  expect(await outcomeAfter(webhookLimits.leaseSeconds - 5)).toBe("TIMED_OUT");
});

test("an answer without end counts by its status, and is not read to the deadline", async () => {
  const receiver = await startReceiver((response) => void response.write(Buffer.alloc(100_000)));
  expect((await post(receiver.url, { timeoutMs: 3_600_000 })).outcome).toBe("DELIVERED");
});

test("backoff doubles up to an hour, is spread over its upper half, and honours Retry-After", () => {
  expect([1, 2, 3, 12, 13, 5000].map((failures) => backoffSeconds(failures, 0, 1))).toEqual([
    1, 2, 4, 2048, 3600, 3600,
  ]);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 2000 }), (failures) => {
      expect(backoffSeconds(failures, 0, 0)).toBe(backoffSeconds(failures, 0, 1) / 2);
    }),
    { seed: 14 },
  );
  expect(new Set([1, 2, 3].map(() => backoffSeconds(5))).size).toBe(3);
  expect([backoffSeconds(1, 90), backoffSeconds(1, 1e9)]).toEqual([90, 3600]);
});
