import { join } from "node:path";
import { afterEach, expect, onTestFinished } from "vitest";
import { peakMegabytesOf } from "../../bench/servers.ts";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { closeServices, createServices, readSettings } from "../../gateway/index.ts";
import type { Env } from "../../stack/gateway-env.ts";
import { packageRoot } from "../../stack/package-root.ts";
import { type DemoStack, demoStack, gatewayClient, type Json, spawnCadastre } from "../support/index.ts";

export const slow = Boolean(process.env.SLOW_LIMITS);

/** Past the first two the process dies. Buffers lie outside the heap, so the third is checked from outside. */
const caps = { heapMegabytes: 256, processorSeconds: slow ? 240 : 90, residentMegabytes: 512 };

export function spawnCapped(args: string[], env: Env) {
  const node = [process.execPath, `--max-old-space-size=${caps.heapMegabytes}`];
  const shell = ["sh", "-c", `ulimit -t ${caps.processorSeconds} && exec "$@"`, "sh"];
  return spawnCadastre(args, { env, program: [...shell, ...node, join(packageRoot, "dist/stack/cli.js")] });
}

/** Runs a command to its end within the caps. */
export async function runCapped(args: string[], env: Env) {
  const command = spawnCapped(args, env);
  let peak = 0;
  const watch = setInterval(() => {
    peak = peakMegabytesOf(command.pid) ?? peak;
  }, 20);
  const result = await command.exited.finally(() => clearInterval(watch));
  expect(peak, "megabytes resident").toBeLessThan(caps.residentMegabytes);
  return result;
}

export const capped = {} as ReturnType<typeof gatewayClient> & {
  demo: DemoStack;
  token: string;
  command: ReturnType<typeof spawnCapped>;
  /** In the test's process, to make organizations and keys with. */
  services: ReturnType<typeof createServices>;
};

export async function startCappedGateway() {
  const demo = await demoStack();
  const command = spawnCapped(["serve"], {
    ...demo.env,
    CADASTRE_PORT: "0",
    CADASTRE_RATE_LIMIT: "100000000",
    CADASTRE_TRUSTED_PROXIES: "127.0.0.1",
    CADASTRE_WEBHOOK_ALLOW_PRIVATE: "true",
  });
  const services = createServices(readSettings(demo.env));
  Object.assign(capped, { demo, command, services, token: demo.demo.markets[0].token });
  const url = await command.until("the gateway", () => /"url":"([^"]+)"/.exec(command.output.stdout)?.[1]);
  Object.assign(capped, gatewayClient(url, demo.adminKey));
}

export async function stopCappedGateway() {
  await capped.command?.stop();
  if (capped.services) await closeServices(capped.services);
}

afterEach(async () => {
  const { errors } = await capped.rawQuery("{ tokens { totalCount } }").catch(() => {
    throw new Error(`The gateway died:\n${capped.command.output.stderr.slice(0, 1000)}`);
  });
  expect(errors).toBeUndefined();
  expect(peakMegabytesOf(capped.command.pid) ?? 0, "megabytes resident").toBeLessThan(caps.residentMegabytes);
});

/** An organization for one test. Its webhooks and documents end with it. */
export async function tenant() {
  const org = await newOrganization(capped as Json);
  onTestFinished(async () => {
    for (const table of ["webhook", "document"])
      await capped.demo.sql(`delete from cadastre.${table} where organization_id = $1`, [org.id]);
  });
  return org;
}

export const times = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => make(index));

/** "CODE: message" of a response's first error. */
export const refusalOf = ({ errors }: Json) => errors && `${errors[0].extensions.code}: ${errors[0].message}`;

export async function expectBound(bound: number, attempt: (size: number) => Promise<Json>, refusal: RegExp) {
  expect(refusalOf(await attempt(bound))).toBeUndefined();
  expect(refusalOf(await attempt(bound + 1))).toMatch(refusal);
}
