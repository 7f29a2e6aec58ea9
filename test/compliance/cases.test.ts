import type { Address } from "viem";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Chain, type Contract, keyOf, wallet } from "../../stack/chain/index.ts";
import { expectNestedOrder } from "../api/nested-order.ts";
import { type Json, startTestStack, type TestStack } from "../support/index.ts";
import { awkwardTokenTests } from "./awkward-token-tests.ts";
import { deployAwkwardTokens } from "./awkward-tokens.ts";
import { crowd, deployCases } from "./cases.ts";
import { strangerTests } from "./strangers.ts";

let stack: TestStack;
let cases: Awaited<ReturnType<typeof deployCases>>;
let awkward: Awaited<ReturnType<typeof deployAwkwardTokens>>;
let verifier: Contract<"Verifier">;

beforeAll(async () => {
  stack = await startTestStack();
  const chain = await Chain.connect(stack.rpcUrl);
  cases = await deployCases(chain);
  awkward = await deployAwkwardTokens(chain);
  verifier = await chain.deploy("Verifier", cases.platform.owner);
  await stack.index([
    { kind: "verifier", address: verifier.address },
    { kind: "trex-gateway", address: cases.platform.gateway.address },
    { kind: "identity-factory", address: cases.platform.identityFactory.address },
    ...awkward.sources,
  ]);
});
afterAll(() => stack?.stop());

describe("canTransfer", () => {
  const check = (
    fields: string,
  ) => `query ($token: Address!, $from: Address!, $to: Address!, $amount: BigInt!) {
    canTransfer(token: $token, from: $from, to: $to, amount: $amount) { ${fields} }
  }`;
  const transfer = (
    from: string,
    to: string,
    amount: number | bigint,
    token = cases.ruled.token.address,
  ) => ({
    token,
    from: wallet(from),
    to: wallet(to),
    amount: String(amount),
  });
  async function reasons(variables: object) {
    const { canTransfer } = await stack.query(check("allowed reasons { code moduleName }"), variables);
    expect(canTransfer.allowed).toBe(canTransfer.reasons.length === 0);
    return canTransfer.reasons.map(({ code, moduleName }: Json) => moduleName ?? code);
  }

  test.for([
    ["ann", "ben", 100, []],
    ["ben", "ann", 110, ["MaxBalanceModule"]],
    ["ann", "ben", 0, ["ZERO_AMOUNT"]],
    ["ann", "frozen", 260, ["RECIPIENT_FROZEN", "INSUFFICIENT_BALANCE"]],
    ["ann", "abroad", 15, ["CountryRestrictModule", "LotSizeModule"]],
    ["ann", "nobody", 10, ["RECIPIENT_UNVERIFIED", "MaxBalanceModule"]],
  ] as const)("from %s to %s of %d", async ([from, to, amount, expected]) => {
    expect(await reasons(transfer(from, to, amount))).toEqual(expected);
  });

  test("gives every reason, where the token stops at the first", async () => {
    expect(await reasons(transfer("frozen", "ann", 1, cases.halted.token.address))).toEqual([
      "PAUSED",
      "SENDER_FROZEN",
      "INSUFFICIENT_BALANCE",
      "RECIPIENT_UNVERIFIED",
      "MaxBalanceModule",
    ]);
  });

  test("a wallet's verdict has the same objections to it as a recipient", async () => {
    const { account } = await stack.query(`{ account(address: "${wallet("frozen")}") {
      verdict(token: "${cases.halted.token.address}") { status reasons { code } } } }`);
    const codes = ["TOKEN_PAUSED", "WALLET_FROZEN", "NOT_REGISTERED", "NO_KYC"];
    expect(account.verdict).toEqual({ status: "NOT_ELIGIBLE", reasons: codes.map((code) => ({ code })) });
  });

  test("works on a payment token", async () => {
    expect(await reasons(transfer("ann", "ben", 250, cases.cash.address))).toEqual([]);
    expect(await reasons(transfer("ann", "ben", 251, cases.cash.address))).toEqual(["INSUFFICIENT_BALANCE"]);
  });

  test("lists KYC warnings apart from the verdict, and only for a key that may read them", async () => {
    const document = check("allowed kycWarnings { party code }");
    await stack.query(
      `mutation { upsertInvestor(input: { wallets: ["${wallet("ben")}"], status: REJECTED, country: "FR" }) { id } }`,
    );
    expect((await stack.query(document, transfer("ann", "ben", 10))).canTransfer).toEqual({
      allowed: true,
      kycWarnings: [
        { party: "SENDER", code: "NO_KYC" },
        { party: "RECIPIENT", code: "KYC_REJECTED" },
        { party: "RECIPIENT", code: "COUNTRY_MISMATCH" },
      ],
    });

    const { data, errors } = await stack.rawQuery(document, transfer("ann", "ben", 10), { key: null });
    expect(data.canTransfer).toEqual({ allowed: true, kycWarnings: null });
    expect(errors?.map(({ extensions }) => extensions.code)).toEqual(["FORBIDDEN"]);
  });

  test("an unknown token or an impossible amount is an error, not a verdict", async () => {
    const codeOf = async (variables: object) =>
      (await stack.rawQuery(check("allowed"), variables)).errors?.[0]?.extensions.code;
    expect(await codeOf(transfer("ann", "ben", 1, wallet("ann")))).toBe("NOT_FOUND");
    expect(await codeOf(transfer("ann", "ben", 2n ** 256n))).toBe("BAD_USER_INPUT");
    expect(await codeOf(transfer("ann", "ben", -1))).toBe("BAD_USER_INPUT");
  });
});

describe("eligibility", () => {
  async function eligibility(address: Address, token = cases.judged.token.address, block?: number) {
    const { account } = await stack.query(
      `query ($address: Address!, $token: Address!, $block: Int) {
        account(address: $address, block: $block) {
          eligibility(token: $token) { verified certain topics { status claim { issuer customValidity } } }
        }
      }`,
      { address, token, block },
    );
    return account.eligibility;
  }

  test.for([
    ["nobody", "NO_CLAIM"],
    ["no claim", "NO_CLAIM"],
    ["untrusted", "ISSUER_NOT_TRUSTED"],
    ["revoked", "REVOKED"],
    ["key removed", "SIGNING_KEY_REMOVED"],
  ])("%s: %s", async ([name, status]) => {
    const { registry, token } = cases.judged;
    expect(await registry.readAt(cases.keyRemovedAt).isVerified(wallet(name))).toBe(false);
    expect(await eligibility(wallet(name), token.address, cases.keyRemovedAt)).toMatchObject({
      verified: false,
      certain: true,
      topics: [{ status }],
    });
  });

  test("a key that is added again restores its claims", async () => {
    expect(await eligibility(wallet("key removed"))).toMatchObject({
      verified: true,
      topics: [{ status: "VALID" }],
    });
  });

  test("an issuer with logic of its own gives an answer that is marked as uncertain", async () => {
    expect(await eligibility(wallet("custom"))).toEqual({
      verified: true,
      certain: false,
      topics: [{ status: "VALID", claim: { issuer: cases.custom.address, customValidity: true } }],
    });
  });

  test("a swap that needs more calls than one handler may make is whole within its block", async () => {
    const { token } = await stack.query(
      `query ($address: Address!, $block: Int) {
        token(address: $address, block: $block) { identityRegistry { registrations(where: { country: 250 }) { totalCount } } }
      }`,
      { address: cases.crowded.token.address, block: cases.swappedAt },
    );
    expect(token.identityRegistry.registrations.totalCount).toBe(crowd.length);
    expect(await stack.subgraphQuery("{ backlogs { size workers } backlogTasks { id } }")).toEqual({
      backlogs: [{ size: 0, workers: 2 }],
      backlogTasks: [],
    });
  });

  test("a topics registry that cannot be read verifies nobody, where an empty one verifies all", async () => {
    const token = cases.crowded.token.address;
    expect((await eligibility(crowd[0], token, cases.swappedAt)).verified).toBe(true);
    expect((await eligibility(crowd[0], token)).verified).toBe(false);
  });
});

test("an account leads to its identity, keys, claims and their history", async () => {
  const address = wallet("revoked");
  const { account, claims, identities } = await stack.query(`{
    account(address: "${address}") {
      identities { nodes {
        address factory keys { nodes { key purposes } } linkedWallets { nodes { account { address } } }
        registrations { nodes { storage country } }
        claims(where: { status: UNCHECKED }) { nodes { signer events { nodes { kind } } } }
      } }
    }
    claims(where: { status: REVOKED, topic: "1" }) { nodes { identity { address } signer revokedAt } }
    identities(where: { wallet: { address: "${address}" } }) { totalCount }
  }`);
  const identity = await cases.platform.identityFactory.read.getIdentity(address);
  expect(account.identities.nodes).toEqual([
    {
      address: identity,
      factory: cases.platform.identityFactory.address,
      keys: { nodes: [{ key: keyOf(address), purposes: ["1"] }] },
      linkedWallets: { nodes: [{ account: { address } }] },
      registrations: { nodes: [{ storage: cases.judged.storage.address, country: 276 }] },
      claims: { nodes: [{ signer: null, events: { nodes: [{ kind: "ADDED" }] } }] },
    },
  ]);
  expect(claims.nodes).toEqual([
    { identity: { address: identity }, signer: cases.judged.issuer.signer, revokedAt: expect.any(String) },
  ]);
  expect(identities.totalCount).toBe(1);
});

test("modules show their settings for each token, and an unknown one its address and name", async () => {
  async function modules(address: Address) {
    const { token } = await stack.query(`{
      token(address: "${address}") { complianceModules { nodes { address name restrictedCountries maxBalance } } }
    }`);
    return token.complianceModules.nodes.sort((a: Json, b: Json) => a.name.localeCompare(b.name));
  }
  expect(await modules(cases.ruled.token.address)).toEqual([
    {
      address: cases.restrict.address,
      name: "CountryRestrictModule",
      restrictedCountries: [364, 840],
      maxBalance: null,
    },
    { address: cases.lots.address, name: "LotSizeModule", restrictedCountries: null, maxBalance: null },
    {
      address: cases.maxBalance.address,
      name: "MaxBalanceModule",
      restrictedCountries: null,
      maxBalance: "500",
    },
  ]);
  expect(await modules(cases.halted.token.address)).toMatchObject([
    { address: cases.maxBalance.address, maxBalance: "0" },
  ]);
});

test("each contract of a suite shows its owner and agents", async () => {
  const { token, registry, owner, agent, platform } = cases.ruled;
  const answer = await stack.query(`{
    token(address: "${token.address}") { contracts { role historyComplete owner { address } agents { nodes { account { address } } } } }
  }`);
  const controls = answer.token.contracts.map((contract: Json) => [
    contract.role,
    contract.historyComplete && contract.owner.address,
    new Set(contract.agents.nodes.map(({ account }: Json) => account.address)),
  ]);
  expect(controls).toEqual([
    ["TOKEN", owner, new Set([agent, wallet("ann")])],
    ["IDENTITY_REGISTRY", owner, new Set([token.address, agent])],
    ["IDENTITY_STORAGE", platform.factory.address, new Set([registry.address])],
    ["TOPICS_REGISTRY", wallet("ben"), new Set()],
    ["ISSUERS_REGISTRY", owner, new Set()],
    ["COMPLIANCE", owner, new Set()],
  ]);
});

test("a T-REX Gateway shows its fee, deployers, discounts and deployments", async () => {
  const { trexGateways } = await stack.query(`{ trexGateways { nodes {
    factory owner { address } publicDeployment feeEnabled fee feeToken { symbol } feeCollector { address }
    agents { nodes { account { address } } }
    deployers(where: { approved: true }) { nodes { account { address } discount } }
    former: deployers(where: { approved: false }) { nodes { account { address } discount } }
    deployments { nodes { requester { address } fee feeToken { symbol } token { symbol } } }
  } } }`);
  const account = (name: string) => ({ address: wallet(name) });
  expect(trexGateways.nodes).toEqual([
    {
      factory: cases.platform.factory.address,
      owner: account("operator"),
      publicDeployment: false,
      feeEnabled: true,
      fee: "1000",
      feeToken: { symbol: "tEUR" },
      feeCollector: account("collector"),
      agents: { nodes: [{ account: account("ben") }] },
      deployers: { nodes: [{ account: account("ann"), discount: 2500 }] },
      former: { nodes: [{ account: account("operator"), discount: 0 }] },
      deployments: {
        nodes: ["CROWDED", "UNUSED"].map((symbol) => ({
          requester: account("ann"),
          fee: "750",
          feeToken: { symbol: "tEUR" },
          token: { symbol },
        })),
      },
    },
  ]);
  await expectNestedOrder(stack, "trexGateways.deployments");
});

awkwardTokenTests(() => ({ stack, awkward }));

// Last, because these mine blocks.
strangerTests(() => ({ stack, platform: cases.platform, verifier }));
