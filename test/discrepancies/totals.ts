// A total comes from a kept pass and the wallets touched since. A plain page keeps nothing, so it is the oracle here.
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { Snapshot } from "../../gateway/graph-node/snapshot.ts";
import {
  addClaim,
  deployClaimIssuer,
  deploySuite,
  ECDSA,
  KeyPurpose,
  keyOf,
  onboard,
  recoverWallet,
  Topic,
  wallet,
} from "../../stack/chain/index.ts";
import { Random } from "../../stack/demo/random.ts";
import { ann, index, scenario, world } from "../contracts/world.ts";
import { inDays, type Json } from "../support/index.ts";
import { erase, relink } from "./reviewer.ts";

/** Made-up people. The last holds nothing at first. */
const people = Array.from({ length: 8 }, (_, place) => wallet(`totals ${place}`));
const [seller, mover, leaver, claimant, loser, renewer, erased, newcomer] = people;
const heir = wallet("totals heir");

const s = scenario(async (chain) => {
  const issuer = await deployClaimIssuer(chain, "totals issuer");
  const suite = await deploySuite(world.market.platform, { name: "Totals Fund", symbol: "TF", issuer });
  const investors = await chain.block(async () => {
    const onboarded = {};
    for (const person of people) onboarded[person] = await onboard(suite, person);
    for (const person of people.slice(0, -1)) await suite.token.as(suite.agent).mint(person, 100n);
    return onboarded;
  });
  const switched = await chain.deploy("SwitchedRegistryStandIn", suite.owner, suite.registry.address);
  index("token", suite.token);
  return { suite, issuer, investors, switched };
});

const document = `query ($where: DiscrepancyFilter) {
  plain: discrepancies(where: $where) { ...Rows }
  counted: discrepancies(where: $where) { totalCount ...Rows }
  total: discrepancies(where: $where) { totalCount }
  discrepancyCounts(where: $where) { open } }
fragment Rows on DiscrepancyConnection {
  edges { cursor node { id kind token { address } account { address } lostWallet { address } holding { balance } } } }`;

/** An organization whose every look at the total is held against the plain list. */
async function newWatcher() {
  const organization = await newOrganization(world.stack.gateway);
  const sent = vi.spyOn(Snapshot.prototype, "query");
  onTestFinished(() => sent.mockRestore());
  async function look(label: string, expiringWithinDays?: number) {
    await world.stack.synced();
    sent.mockClear();
    const where = { token: s.suite.token.address, expiringWithinDays };
    const { plain, ...totals } = await organization.query(document, { where });
    const totalCount = plain.edges.length;
    expect(totals, label).toEqual({
      counted: { ...plain, totalCount },
      total: { totalCount },
      discrepancyCounts: { open: totalCount },
    });
    const passes = sent.mock.calls.filter(
      ([text, values]) => text.includes('array_agg("kind")') && values?.includes(organization.id),
    );
    return { rows: plain.edges as Json[], passes: passes.length };
  }
  let before = (await look("at first")).rows;
  /** A change that alters the list, and whether every holder must be judged again for it. */
  async function after(label: string, judged: "touched" | "all", change: () => Promise<unknown>) {
    await change();
    const { rows, passes } = await look(label);
    expect(rows, `${label} changes nothing`).not.toEqual(before);
    expect(passes, label).toBe(judged === "all" ? 1 : 0);
    before = rows;
  }
  return { ...organization, look, after };
}

const approved = { status: "APPROVED", country: "DE" };

describe("a total of discrepancies", () => {
  it("follows each kind of change to the records, and the clock", async () => {
    const { after, look, upsert, query } = await newWatcher();
    const ids = {};
    await after("new records", "touched", async () => {
      for (const person of people) ids[person] = (await upsert({ wallets: [person], ...approved })).id;
    });
    await after("a rejection", "touched", () => upsert({ id: ids[seller], status: "REJECTED" }));
    await after("a country", "touched", () => upsert({ id: ids[mover], country: "FR" }));
    await upsert({ id: ids[leaver], wallets: [heir] });
    await after("a wallet unlinked", "touched", () => relink({ query }, "unlinkWallet", ids[leaver], leaver));
    await after("an expiry", "touched", () => upsert({ id: ids[renewer], expiresAt: inDays(0.25) }));
    await upsert({ id: ids[claimant], expiresAt: inDays(30.25) });
    await upsert({ id: ids[loser], expiresAt: inDays(100) });
    await after("an erasure with its history", "all", () => erase({ query }, ids[erased], true));

    const expiring = async (days: number) =>
      (await look(`${days} days`, days)).rows.filter(({ node }) => node.kind === "KYC_EXPIRING").length;
    const counts = [];
    for (const days of [0, 30, 31, 99, 101, 3660]) counts.push(await expiring(days));
    expect(counts).toEqual([0, 1, 2, 2, 3, 3]);

    onTestFinished(() => void vi.useRealTimers());
    const skip = (days: number) => async () =>
      void vi.useFakeTimers({ toFake: ["Date"], now: inDays(days), shouldAdvanceTime: true });
    await after("one approval lapses, and another comes within the horizon", "touched", skip(0.5));
    await after("the horizon passes the pass's own", "all", skip(75));
    await after("the clock is put back", "touched", async () => void vi.useRealTimers());
  });

  it("judges all again after more changes than it lists", async () => {
    const { after, query } = await newWatcher();
    const strangers = Array.from({ length: 510 }, (_, place) => `0x${String(place + 1).padStart(40, "0")}`);
    const inputs = [...strangers, seller].map((address) => ({ wallets: [address], ...approved }));
    await after("an import", "all", () =>
      query("mutation ($inputs: [InvestorInput!]!) { upsertInvestors(inputs: $inputs) { id } }", { inputs }),
    );
  });

  it("is kept apart for all tokens and for several parents, and from keys that may not read it", async () => {
    const { client, upsert, query } = await newWatcher();
    const rows = "nodes { id }";
    const lists = (selection: string) => `{ discrepancies(first: 1000) { ${selection} }
      tokens(where: { address: ["${s.suite.token.address}", "${world.market.token.address}"] }) { nodes { discrepancies(first: 1000) { ${selection} } } } }`;
    const read = async (selection: string) => {
      const { discrepancies, tokens } = await query(lists(selection));
      return [discrepancies, ...tokens.nodes.map((token) => token.discrepancies)];
    };
    const before = await read(`totalCount ${rows}`);
    const { id } = await upsert({ wallets: [seller, ann], ...approved });
    const after = await read(`totalCount ${rows}`);
    expect(after).toEqual((await read(rows)).map(({ nodes }) => ({ nodes, totalCount: nodes.length })));
    expect(
      after.filter((list, place) => list.totalCount !== before[place].totalCount).length,
    ).toBeGreaterThan(1);

    const refused = [
      await client(["CHAIN_READ"]),
      await client(["KYC_READ"]),
      await client(["CHAIN_READ", "KYC_READ"], { investorId: id }),
    ];
    for (const { code } of refused) {
      for (const field of ["discrepancies { totalCount }", "discrepancyCounts { open }"])
        expect(await code(`{ ${field} }`)).toBe("FORBIDDEN");
    }
  });

  it("follows a seeded run of changes on both sides", async () => {
    const { look, upsert } = await newWatcher();
    const random = new Random("totals");
    const { token, registry, agent } = s.suite;
    const start = (await world.chain.head()).number;
    const changes = [
      (person) => token.as(agent).mint(person, BigInt(random.between(1, 9))),
      async (person) => {
        await token.as(agent).mint(person, 1n);
        await token.as(agent).burn(person, await token.read.balanceOf(person));
      },
      (person) => registry.as(agent).updateCountry(person, random.pick([276, 250])),
      (person) =>
        upsert({
          wallets: [person],
          status: random.pick(["APPROVED", "APPROVED", "PENDING", "REJECTED"]),
          country: random.pick(["DE", "FR"]),
          expiresAt: inDays(random.pick([-1, 10, 40, 400])),
        }),
    ];
    for (let round = 0; round < 8; round++) {
      for (let count = 0; count < 3; count++) await random.pick(changes)(random.pick(people));
      expect((await look(`round ${round}`, random.between(0, 44))).passes).toBe(0);
    }
    await world.chain.reorg((await world.chain.head()).number - start);
    expect((await look("after a reorg of them all")).passes).toBe(1);
  });

  it("follows each kind of change on the chain", async () => {
    const { after, upsert, query } = await newWatcher();
    const { token, registry, topicsRegistry, issuersRegistry, agent, owner } = s.suite;
    const { issuer, investors, switched } = s;
    const identityOf = (person) => investors[person].identity;
    const ids = {};
    await after("new records", "touched", async () => {
      for (const person of people.filter((person) => person !== seller && person !== newcomer))
        ids[person] = (await upsert({ wallets: [person], ...approved })).id;
    });
    let soon = false;
    // Each step follows a fresh pass, so that no earlier one has touched its wallet already.
    async function step(label: string, judged: "touched" | "all", change: () => Promise<unknown>) {
      await after("a new pass", "all", async () => {
        const { id } = await upsert({ wallets: [wallet(label)], ...approved });
        await erase({ query }, id);
        await upsert({ id: ids[renewer], expiresAt: inDays(soon ? 400 : 10) });
        soon = !soon;
      });
      await after(label, judged, change);
    }

    await step("a new holder", "touched", () => token.as(seller).transfer(newcomer, 40n));
    await step("a holder leaves", "touched", () => token.as(seller).transfer(mover, 60n));
    await step("a country", "touched", () => registry.as(agent).updateCountry(mover, 250));
    await step("a reorg", "all", () => world.chain.reorg(1));
    await step("a registration deleted", "touched", () => registry.as(agent).deleteIdentity(leaver));
    await step("a registration added", "touched", () =>
      registry.as(agent).registerIdentity(leaver, identityOf(leaver).address, 276),
    );
    await step("a claim revoked", "touched", () =>
      issuer.as(issuer.manager).revokeClaimBySignature(investors[claimant].claims[0].signature),
    );
    await step("a claim replaced", "touched", () =>
      addClaim(identityOf(claimant), issuer, Topic.kyc, "0x02"),
    );
    await step("a recovery", "touched", () => recoverWallet(s.suite, identityOf(loser), loser, heir));
    await upsert({ wallets: [heir], ...approved });
    await upsert({ id: ids[loser], wallets: [wallet("spare")] });
    await step("the lost wallet unlinked", "touched", () =>
      relink({ query }, "unlinkWallet", ids[loser], loser),
    );

    const key = keyOf(issuer.signer);
    await step("a key removed", "all", () => issuer.as(issuer.manager).removeKey(key, KeyPurpose.claim));
    await after("a key added", "all", () => issuer.as(issuer.manager).addKey(key, KeyPurpose.claim, ECDSA));
    const trust = (topics) => () => issuersRegistry.as(owner).updateIssuerClaimTopics(issuer.address, topics);
    await after("trust withdrawn", "all", trust([Topic.aml]));
    await after("trust restored", "all", trust([Topic.kyc]));
    await after("a topic required", "all", () => topicsRegistry.as(owner).addClaimTopic(Topic.aml));
    await token.as(owner).setIdentityRegistry(switched.address);
    await after("checks off", "all", () => switched.as(owner).disableEligibilityChecks());
    await after("checks on", "all", () => switched.as(owner).enableEligibilityChecks());
  });
});
