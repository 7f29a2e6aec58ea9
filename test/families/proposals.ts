import { describe, expect, it } from "vitest";
import { type Chain, propose, Support } from "../../stack/chain/index.ts";
import type { Json } from "../support/index.ts";
import {
  addresses,
  alice,
  ask,
  bob,
  carol,
  dave,
  emit,
  head,
  index,
  indexLate,
  iso,
  owner,
  scenario,
  withoutValidKyc,
} from "./world.ts";

const STATES = ["PENDING", "ACTIVE", "CANCELED", "DEFEATED", "SUCCEEDED", "QUEUED", "EXPIRED", "EXECUTED"];

/** Each block comes 100 seconds after the one before, so all clocks pass through the same boundaries. */
async function holdVotes(chain: Chain, clock: "blocks" | "time" | "parent", late = false) {
  const timed = clock === "time";
  const tick = timed ? 100n : 1n;
  const governor = await chain.block(async () => {
    const shares = await (clock === "parent"
      ? chain.deploy("RollupShares", owner)
      : chain.deploy("VotingShares", owner, timed));
    const holdings = [
      [alice, 40n],
      [bob, 40n],
      [carol, 10n],
      [dave, 10n],
    ] as const;
    for (const [holder, amount] of holdings) await shares.as(owner).mint(holder, amount);
    return chain.deploy("HolderGovernor", owner, "Holders", shares.address, tick, 2n * tick, Number(tick));
  });
  if (!late) await index("governor", governor);
  async function step<Result>(build: () => Promise<Result>) {
    await chain.setNextTime((await chain.head()).timestamp + 100);
    return chain.block(build);
  }
  const open = (text: string) => propose(governor, alice, text);
  const p = await step(async () => ({
    passed: await open("Pay a dividend"),
    tied: await open("Tied"),
    thin: await open("Short of quorum"),
    extended: await open("Quorum at the last moment"),
    ignored: await open("Ignored"),
    withdrawn: await open("Withdrawn"),
  }));
  const first = await head();
  await step(() => governor.as(alice).cancel(...p.withdrawn.operation));
  await step(async () => {
    await governor.as(alice).castVoteWithReason(p.passed.id, Support.for, "Overdue");
    await governor.as(carol).castVoteWithReasonAndParams(p.passed.id, Support.against, "", "0x01");
    await governor.as(alice).castVote(p.tied.id, Support.for);
    await governor.as(bob).castVote(p.tied.id, Support.against);
    for (const { id } of [p.thin, p.extended]) await governor.as(carol).castVote(id, Support.for);
  });
  if (late) await indexLate("governor", governor);
  await step(() => governor.as(bob).castVote(p.extended.id, Support.abstain));
  await step(() => governor.as(dave).castVote(p.extended.id, Support.for));
  await step(() => governor.as(bob).queue(...p.passed.operation));
  await step(() => governor.as(bob).execute(...p.passed.operation));
  return { governor, ...p, first, last: await head() };
}

const s = scenario(async (chain) => {
  const votes = {
    byBlock: await holdVotes(chain, "blocks"),
    byParentBlock: await holdVotes(chain, "parent"),
    byTime: await holdVotes(chain, "time"),
    late: await holdVotes(chain, "blocks", true),
  };
  const rogue = await index("governor", await chain.deploy("LogEmitter", owner));
  await chain.block(async () => {
    const created =
      "ProposalCreated(uint256, address, address[], uint256[], string[], bytes[], uint256, uint256, string)";
    await emit(rogue, created, 1n, alice, [], [], [], [], 1n, 2n, "Uncounted");
    for (const id of [1n, 2n])
      await emit(rogue, "VoteCast(address indexed, uint256, uint8, uint256, string)", bob, id, 255, 5n, "");
  });
  return { ...votes, rogue };
});

const proposal = (governor: Json, id: bigint, fields: string, block?: number) =>
  ask(
    `proposal(governor: "${governor.address}", proposalId: "${id}", block: ${block ?? null}) { ${fields} }`,
  );

async function expectAsOnChain({ governor }: typeof s.byBlock, id: bigint, block: number) {
  const chain = governor.readAt(block);
  const [against, inFavour, abstain] = (await chain.proposalVotes(id)).map(String);
  const found = await proposal(
    governor,
    id,
    "state voteStart voteEnd forVotes againstVotes abstainVotes proposer { address }",
    block,
  );
  expect(found).toEqual({
    state: STATES[await chain.state(id)],
    voteStart: String(await chain.proposalSnapshot(id)),
    voteEnd: String(await chain.proposalDeadline(id)),
    forVotes: inFavour,
    againstVotes: against,
    abstainVotes: abstain,
    proposer: { address: await chain.proposalProposer(id) },
  });
  return found.state;
}

describe("proposals", () => {
  it.each(["byBlock", "byParentBlock", "byTime"] as const)(
    "agrees with the governor at every block, %s",
    async (clock) => {
      const { passed, tied, thin, extended, ignored, withdrawn, first, last } = s[clock];
      const seen = new Set();
      for (let block = first; block <= last; block++) {
        const all = [passed, tied, thin, extended, ignored, withdrawn].map(({ id }) =>
          expectAsOnChain(s[clock], id, block),
        );
        for (const state of await Promise.all(all)) seen.add(state);
      }
      expect(seen).toEqual(new Set(STATES.filter((state) => state !== "EXPIRED")));
    },
  );

  it("has the text, the calls, the quorum and the votes, whose voters join to KYC", async () => {
    const { governor, passed } = s.byBlock;
    const found = await proposal(
      governor,
      passed.id,
      `description calls { target value data } quorum eta votes(orderBy: WEIGHT_DESC) { nodes { choice weight reason } }
       doubtful: votes(where: { voter: ${withoutValidKyc} }) { nodes { voter { address } } }`,
    );
    expect(found).toMatchObject({
      description: "Pay a dividend",
      calls: [{ target: alice, value: "0", data: "0x" }],
      quorum: String(await governor.read.quorum(await governor.read.proposalSnapshot(passed.id))),
      eta: iso(await governor.read.proposalEta(passed.id)),
      votes: {
        nodes: [
          { choice: "FOR", weight: "40", reason: "Overdue" },
          { choice: "AGAINST", weight: "10", reason: "" },
        ],
      },
    });
    expect(addresses(found.doubtful, "voter")).toEqual([carol]);
    const defeated = await ask(
      `proposals(where: { governor: "${governor.address}", state: DEFEATED }) { nodes { description } }`,
    );
    expect(defeated.nodes.map((node: Json) => node.description)).toEqual([
      "Ignored",
      "Short of quorum",
      "Tied",
    ]);
  });

  it("has right tallies and states for proposals older than the index", async () => {
    const { governor, passed, extended, last } = s.late;
    for (const { id } of [passed, extended]) await expectAsOnChain(s.late, id, last);
    expect(await proposal(governor, extended.id, "historyComplete description votes { totalCount }")).toEqual(
      {
        historyComplete: false,
        description: null,
        votes: { totalCount: 2 },
      },
    );
  });

  it("does not guess the outcome where the governor will not say how it counts", async () => {
    const { nodes } = await ask(
      `proposals(where: { governor: "${s.rogue.address}" }) { nodes { state forVotes votes { nodes { choice } } } }`,
    );
    expect(nodes).toEqual([{ state: "UNKNOWN", forVotes: null, votes: { nodes: [{ choice: "OTHER" }] } }]);
  });
});
