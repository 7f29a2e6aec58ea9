import { createPublicClient, custom, RpcRequestError, zeroAddress } from "viem";
import { expect, test } from "vitest";
import { ContractReader } from "./contract-reader.ts";

const url = "https://rpc.invalid/secret-key";

async function readPaused(error: { code: number; message: string }) {
  async function request({ method }: { method: string }) {
    if (method === "eth_blockNumber") return "0x1";
    throw new RpcRequestError({ body: {}, error, url });
  }
  const reader = await ContractReader.atHead(
    createPublicClient({ transport: custom({ request }, { retryCount: 0 }) }),
  );
  return reader.read(zeroAddress, "paused", []);
}

test.for([
  { code: 3, message: "execution reverted: Pausable: paused" },
  { code: -32000, message: "execution reverted" },
  { code: -32000, message: "out of gas" },
  { code: -32015, message: "VM execution error." },
])("$message is the contract's refusal", async (error) => {
  expect(await readPaused(error)).toBeNull();
});

test.for([
  { code: -32005, message: "rate limit exceeded" },
  { code: -32000, message: "header not found" },
])("$message is no verdict, and the error keeps the URL to itself", async (error) => {
  const failure = await readPaused(error).catch((caught) => caught);
  expect(failure.code).toBe("RPC_UNAVAILABLE");
  expect(JSON.stringify(failure)).not.toContain("secret-key");
});
