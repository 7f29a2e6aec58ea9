// Clients that keep working through the faults, and remember what they were told.
import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "../../stack/demo/random.ts";
import { gatewayClient, type Json } from "../support/index.ts";
import { stateOf, stateQuery, traders } from "./exchange.ts";
import type { World } from "./world.ts";

/** Null when the gateway is away or says to retry. Any other error is a fault. */
async function attempt(
  world: World,
  random: Random,
  faults: string[],
  ...request: [string, object, object?]
) {
  const result = await gatewayClient(random.pick(world.origins), world.key)
    .rawQuery(...request)
    .catch(() => null);
  const unexpected = result?.errors?.find(
    ({ extensions }) => !extensions.retryable || extensions.code === "INTERNAL_SERVER_ERROR",
  );
  if (unexpected) faults.push(JSON.stringify(unexpected));
  return result?.errors ? null : result;
}

function inBackground(step: () => Promise<unknown>, pauseMs: number): () => Promise<void> {
  let running = true;
  const done = (async () => {
    for (; running; await sleep(pauseMs)) await step();
  })();
  return () => {
    running = false;
    return done;
  };
}

/** Reads the whole state again and again, and keeps each answer with the block that it names. */
export function startReader(world: World, random: Random, variables: object, faults: string[]) {
  const answers: { hash: string; state: Json }[] = [];
  const stop = inBackground(async () => {
    const result = await attempt(world, random, faults, stateQuery, variables);
    if (result) answers.push({ hash: result.extensions.block.hash, state: stateOf(result.data) });
  }, 150);
  return { answers, stop };
}

/** Edits KYC one write at a time, repeating each under its idempotency key until it is acknowledged. */
export function startKycWriter(world: World, random: Random, faults: string[]) {
  const acknowledged: { wallet: string; version: number; status: string; verifiedAt: string }[] = [];
  // Apart from the choice of gateway, since the seed does not decide how often a write is repeated.
  const inputs = new Random(`${random.next()}`);
  const nextInput = () => ({
    wallets: [inputs.pick(traders)],
    status: inputs.pick(["APPROVED", "APPROVED", "REJECTED", "PENDING"]),
    // Makes every write a change, and tells them apart.
    verifiedAt: new Date(Date.UTC(2020, 0, 1, 0, acknowledged.length)).toISOString(),
  });
  let unanswered: ReturnType<typeof nextInput> | undefined;

  async function write(): Promise<void> {
    unanswered ??= nextInput();
    const { wallets, status, verifiedAt } = unanswered;
    const document = "mutation ($input: InvestorInput!) { upsertInvestor(input: $input) { version } }";
    const headers = { "idempotency-key": `write-${acknowledged.length}` };
    const result = await attempt(world, random, faults, document, { input: unanswered }, { headers });
    if (!result) return;
    acknowledged.push({
      wallet: wallets[0],
      version: result.data.upsertInvestor.version,
      status,
      verifiedAt,
    });
    unanswered = undefined;
  }

  const stop = inBackground(write, 400);
  return {
    acknowledged,
    stop,
    /** Once stopped, and with the services up: the last write may have happened without an answer. */
    settle: async () => {
      if (unanswered) await write();
      return unanswered === undefined;
    },
  };
}
