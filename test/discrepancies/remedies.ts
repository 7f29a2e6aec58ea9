import { parse } from "csv-parse/sync";
import { describe, expect, it, onTestFinished } from "vitest";
import { safeChecksum } from "../../gateway/features/register/remedies/files.ts";
import { old } from "../contracts/generations.ts";
import { cat, owner, world } from "../contracts/world.ts";
import { httpUpstream, RpcError, startProvider } from "../provider/index.ts";
import { inDays, type Json } from "../support/index.ts";
import { agent, expiring, lapsed, moved, registrar, s, unknown } from "./fund.ts";
import { newReviewer } from "./reviewer.ts";

const document = `query ($ids: [ID!]!, $unapproved: RemedyMeasure, $from: Address, $senders: [RemedySender!]) {
  remedies(discrepancies: $ids, unapproved: $unapproved, from: $from, senders: $senders) {
    rows { effect obstacle calls { action } }
    calls { action wallet to from agents simulation reason tokens { symbol } }
    batches { from safeFile calldataFile } } }`;

const remedies = async (reviewer, rows: Json[], more = {}) =>
  (await reviewer.query(document, { ids: rows.map(({ id }) => id), ...more })).remedies;

/** Sends what the files say, last call first, since their order must not matter. */
async function send({ batches }: Json) {
  await world.chain.block(async () => {
    for (const { from, safeFile, calldataFile } of batches.toReversed()) {
      const {
        meta: { checksum, ...meta },
        ...file
      } = JSON.parse(safeFile);
      expect(safeChecksum({ ...file, meta })).toBe(checksum);
      expect(file.chainId).toBe(String(await world.chain.client.getChainId()));
      expect(safeFile + calldataFile).not.toMatch(/Madeup|REJECTED|EXPIRED|KYC|MISMATCH/i);
      const calls = file.transactions.map(({ to, data }) => ({
        to: to.toLowerCase(),
        data,
        value: "0",
        from,
      }));
      expect(parse(calldataFile, { columns: true })).toMatchObject(calls);
      for (const call of calls.toReversed()) await world.chain.send(from, { ...call, label: "remedy" });
    }
  });
  await world.stack.synced();
}

describe("remedies", () => {
  it("are simulated from their sender, and one that fails or cannot be tried is in no file", async () => {
    const reviewer = await newReviewer(world.stack.gateway, s.fund.token.address);
    await reviewer.upsert({ wallets: [moved], status: "APPROVED", country: "FR" });
    const rows = [await reviewer.find(unknown, "NO_KYC"), await reviewer.find(moved, "COUNTRY_MISMATCH")];
    const asAgent = await remedies(reviewer, rows, { from: agent });
    expect(asAgent.calls).toMatchObject([
      { simulation: "SUCCEEDS", agents: [agent] },
      { simulation: "FAILS", agents: [registrar], reason: "AgentRole: caller does not have the Agent role" },
    ]);
    expect(asAgent.rows.map(({ effect }) => effect)).toEqual(["CONTAINS", null]);
    expect(asAgent.batches.map(({ safeFile }) => JSON.parse(safeFile).transactions.length)).toEqual([1]);
    const senders = [{ contract: s.fund.registry.address, from: registrar }];
    expect(
      (await remedies(reviewer, rows, { from: agent, senders })).batches.map(({ from }) => from),
    ).toEqual([agent, registrar]);

    const node = httpUpstream(world.stack.rpcUrl);
    let answers: Record<string, string> = {};
    const provider = await startProvider({
      upstream: async (method, params) => answers[method] ?? node(method, params),
    });
    onTestFinished(() => provider.stop());
    const gateway = await world.stack.startGateway({ CADASTRE_RPC_URL: provider.url });
    onTestFinished(() => gateway.close());
    const through = {
      query: (text, variables) => gateway.query(text, variables, { key: reviewer.key.secret }),
    };
    async function expectAll(simulation: string, reason: RegExp) {
      const { calls, batches } = await remedies(through, rows);
      expect(calls).toMatchObject(rows.map(() => ({ simulation, reason: expect.stringMatching(reason) })));
      expect(batches).toEqual([]);
    }
    answers = { eth_call: "0x" };
    await expectAll("FAILS", /from anyone/);
    answers = { eth_call: "0x", eth_getCode: "0x" };
    await expectAll("FAILS", /no contract/);

    answers = {};
    let refusals = 4;
    provider.set({
      onCall(method) {
        if (method === "eth_call" && refusals-- > 0) throw new RpcError(-32005, "Too many requests", 429);
      },
    });
    expect((await remedies(through, rows)).batches).toHaveLength(2);
    refusals = Number.POSITIVE_INFINITY;
    await expectAll("NOT_SIMULATED", /did not answer/);
  });

  it("resolve or contain their discrepancies when sent, with one call for a storage that two tokens share", async () => {
    const reviewer = await newReviewer(world.stack.gateway, s.fund.token.address);
    await reviewer.upsert({
      wallets: [lapsed],
      status: "APPROVED",
      expiresAt: inDays(-1),
      country: "FR",
      name: "Madeup Person",
    });
    await reviewer.upsert({ wallets: [moved], status: "APPROVED", country: "FR" });
    await reviewer.upsert({ wallets: [expiring], status: "APPROVED", expiresAt: inDays(20) });
    const token = [s.fund.token.address, s.bond.token.address];
    const list = () => reviewer.list({ token, account: { address: [lapsed, moved, unknown, expiring] } });
    const rows = await list();
    const plan = await remedies(reviewer, rows, { unapproved: "REMOVE" });

    const outcomes = plan.rows.map(
      ({ effect, obstacle }, place) => `${rows[place].kind} ${effect ?? obstacle}`,
    );
    expect(outcomes.toSorted()).toEqual(
      [
        "COUNTRY_MISMATCH RESOLVES",
        "COUNTRY_MISMATCH RESOLVES",
        "EXPIRED_BUT_VERIFIED RESOLVES",
        "KYC_EXPIRING RENEW_THE_KYC",
        "NO_KYC CONTAINS",
      ].flatMap((outcome) => [outcome, outcome]),
    );
    const calls = plan.calls.map(
      ({ action, wallet, tokens }) => `${action} ${wallet} ${tokens.map(({ symbol }) => symbol).sort()}`,
    );
    expect(calls.toSorted()).toEqual([
      `FREEZE_WALLET ${unknown} QB`,
      `FREEZE_WALLET ${unknown} QF`,
      `REMOVE_REGISTRATION ${lapsed} QB,QF`,
      `UPDATE_COUNTRY ${moved} QB,QF`,
    ]);

    await send(plan);
    expect(await s.bond.registry.read.investorCountry(moved)).toBe(250);
    const states = new Map((await list()).map(({ id, state }) => [id, state]));
    expect(rows.map(({ id }) => states.get(id))).toEqual(
      plan.rows.map(({ effect }) =>
        effect ? { RESOLVES: undefined, CONTAINS: "CONTAINED" }[effect] : "OPEN",
      ),
    );
    const again = await remedies(reviewer, rows);
    expect(new Set(again.rows.map(({ obstacle }) => obstacle))).toEqual(
      new Set(["GONE", "ALREADY_FROZEN", "RENEW_THE_KYC"]),
    );
  });

  it("work on T-REX 3.5 and 4.0", async () => {
    const suites = Object.values(old);
    const reviewer = await newReviewer(world.stack.gateway, suites[0].bond.address);
    const { id } = await reviewer.upsert({ wallets: [cat], status: "APPROVED", country: "FR" });
    const list = (kind) =>
      reviewer.list({ token: suites.map(({ bond }) => bond.address), account: { address: cat }, kind });
    await send(await remedies(reviewer, await list("COUNTRY_MISMATCH")));
    expect(await list("COUNTRY_MISMATCH")).toEqual([]);
    await reviewer.upsert({ id, status: "REJECTED" });
    const plan = await remedies(reviewer, await list("REJECTED_BUT_VERIFIED"), {
      unapproved: "FREEZE_AND_REMOVE",
    });
    expect(plan.batches.map(({ from }) => from)).toEqual([owner]);
    await send(plan);
    expect(await list("REJECTED_BUT_VERIFIED")).toEqual([]);
    for (const { bond, registry } of suites) {
      expect([
        await bond.read.isFrozen(cat),
        await registry.read.contains(cat),
        await registry.read.investorCountry(cat),
      ]).toEqual([true, false, 0]);
    }
  });
});

it("a registration with the country 0 is a mismatch in the queue and in a transfer's warnings", async () => {
  const token = s.fund.token.address;
  const reviewer = await newReviewer(world.stack.gateway, token);
  await reviewer.upsert({ wallets: [expiring, owner], status: "APPROVED", country: "DE" });
  await world.chain.block(() => s.fund.registry.as(registrar).updateCountry(expiring, 0));
  await world.stack.synced();
  expect(await reviewer.stateOf(expiring, "COUNTRY_MISMATCH")).toBe("OPEN");
  // The registry answers 0 for a wallet that it lacks too, and that is no mismatch.
  const { canTransfer } = await reviewer.query(`{
    canTransfer(token: "${token}", from: "${owner}", to: "${expiring}", amount: "1") { kycWarnings { party code } } }`);
  expect(canTransfer.kycWarnings).toEqual([{ party: "RECIPIENT", code: "COUNTRY_MISMATCH" }]);
});
