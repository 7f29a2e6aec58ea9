import { expect, test } from "vitest";
import { demoStack, runCadastre } from "../support/index.ts";

test("the demo checks itself, and the command agrees through the running stack", async () => {
  const demo = await demoStack();
  const statuses = async () =>
    (await demo.query("{ tokens { nodes { verification { status } } } }")).tokens.nodes.map(
      ({ verification }) => verification.status,
    );
  await expect.poll(async () => [...new Set(await statuses())]).toEqual(["MATCHES"]);

  const { code, stdout } = await runCadastre(["verify", "--json", "--data-dir", demo.dataDir]);
  const { status, tokens } = JSON.parse(stdout);
  expect([code, status, tokens.length]).toEqual([0, "MATCHES", (await statuses()).length]);
  expect(tokens.reduce((sum, token) => sum + token.holdersCompared, 0)).toBeGreaterThan(40);
  expect(tokens.reduce((sum, token) => sum + token.offersCompared, 0)).toBeGreaterThan(0);
});
