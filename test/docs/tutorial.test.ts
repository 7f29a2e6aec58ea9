// Follows docs/tutorial.md. The shared demo stands for its first step, and any free port for 4100.
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { createPublicClient, erc20Abi, http } from "viem";
import { expect, onTestFinished, test } from "vitest";
import { demoStack, gatewayClient, scratchDir, startUp } from "../support/index.ts";
import { codeBlocks, runShell } from "./manual.ts";

const blocks = codeBlocks(readFileSync("docs/tutorial.md", "utf8"));

/** In the output that the tutorial shows, `...` stands for any text. */
function asPattern(shown) {
  const parts = shown.trim().split("...");
  return new RegExp(parts.map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")).join(".*"), "s");
}

test("the tutorial's commands print what it shows, and end in the token's true cap table", async () => {
  const demo = await demoStack();
  const cwd = scratchDir();
  symlinkSync(demo.dataDir, join(cwd, ".cadastre"));
  let origin = "";

  async function follow(block) {
    const script = block.source
      .replaceAll("npm run cadastre --", "cadastre")
      .replaceAll("http://127.0.0.1:4100", origin);
    const output = await runShell(script, { cwd });
    const next = blocks[blocks.indexOf(block) + 1];
    if (next?.info === "text") expect(output).toMatch(asPattern(next.source));
  }

  const [start, init, up, health, kyc, download, cleanUp, ...others] = blocks.filter(
    ({ info }) => info === "sh",
  );
  expect(start.source).toBe("npm start\n");
  expect(others).toEqual([]);

  await follow(init);

  const flags = up.source.replace("npm start -- ", "").replace("$RPC", demo.rpcUrl).replace("4100", "0");
  const mine = await startUp(join(cwd, ".cadastre-mine"), flags.trim().split(" "), { cwd });
  onTestFinished(async () => void (await mine.stop()));
  origin = new URL(mine.ready.graphql).origin;
  const gateway = gatewayClient(origin, mine.ready.adminKey);
  await expect.poll(async () => (await gateway.query("{ status { healthy } }")).status.healthy).toBe(true);

  await follow(health);
  await follow(kyc);
  await follow(download);

  const rows = parse<Record<string, string>>(readFileSync(join(cwd, "cap-table.csv")), {
    bom: true,
    columns: true,
  });
  const chain = createPublicClient({ transport: http(demo.rpcUrl) });
  const token = { address: demo.demo.markets[0].token, abi: erc20Abi };
  expect(rows.reduce((sum, row) => sum + BigInt(row.balance), 0n)).toBe(
    await chain.readContract({ ...token, functionName: "totalSupply" }),
  );
  expect(rows.flatMap((row) => row.name || []).sort()).toEqual(["Ada Madeup", "Ada Madeup", "Ben Madeup"]);

  const { discrepancies } = await gateway.query(blocks.find(({ info }) => info === "graphql").source);
  expect(new Set(discrepancies.nodes.map(({ account }) => account.kyc.name))).toEqual(
    new Set(["Ben Madeup"]),
  );

  await mine.stop();
  await follow(cleanUp);
  expect(readdirSync(cwd)).toEqual([".cadastre"]);
}, 360_000);
