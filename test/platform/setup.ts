import { expect, test } from "vitest";
import { configureModule, deployBillboard, deployModule } from "../../stack/chain/index.ts";
import { subscribe } from "../feeds/subscribe.ts";
import { deployBareSuite, type World } from "./world.ts";

const selection = `tokenSetup(address: $token, skip: $skip) {
  status ready steps { id status } changedSteps { id status } failedSteps { id message } }`;
const variables = "($token: Address!, $skip: [SetupStepType!])";
const statuses = (steps) => Object.fromEntries(steps.map(({ id, status }) => [id, status]));

export function setupTests(world: World) {
  const query = async (token, skip = []) =>
    (await world.stack.query(`query ${variables} { ${selection} }`, { token, skip }, { key: null }))
      .tokenSetup;
  const follow = (token, transport?) =>
    subscribe(
      world.stack.gateway.graphqlUrl,
      `subscription ${variables} { ${selection} }`,
      { token },
      { transport },
    );

  test("a script can wait for a token from before it exists until it is ready", async () => {
    const { chain, market, futureToken } = world;
    const stream = follow(futureToken);
    const [first] = await stream.take();
    expect([first.status, new Set(Object.values(statuses(first.steps)))]).toEqual([
      "PENDING",
      new Set(["PENDING"]),
    ]);
    const changes = async (act) => {
      await chain.block(act);
      return statuses((await stream.take())[0].changedSteps);
    };

    const suite = await deployBareSuite(market);
    const { owner, agent, token, topicsRegistry, issuersRegistry, registry } = suite;
    expect(statuses((await stream.take())[0].steps)).toEqual({
      token: "COMPLETED",
      registries: "COMPLETED",
      topics: "PENDING",
      issuers: "PENDING",
      agents: "COMPLETED",
      "compliance-modules": "PENDING",
      billboard: "PENDING",
      unpaused: "PENDING",
    });
    const optional = ["TOPICS", "ISSUERS", "COMPLIANCE_MODULES", "BILLBOARD", "UNPAUSED"];
    expect((await query(futureToken, optional)).ready).toBe(true);

    const limit = await deployModule(market.platform, "SupplyLimitModule");
    const module = `compliance-modules/${limit.address}`;
    expect(
      await changes(async () => {
        for (const topic of [1n, 2n]) await topicsRegistry.as(owner).addClaimTopic(topic);
        await issuersRegistry.as(owner).addTrustedIssuer(market.issuer.address, [1n]);
        await suite.compliance.as(owner).addModule(limit.address);
        await registry.as(owner).removeAgent(agent);
      }),
    ).toEqual({
      topics: "COMPLETED",
      issuers: "IN_PROGRESS",
      "issuers/1": "COMPLETED",
      "issuers/2": "PENDING",
      agents: "IN_PROGRESS",
      "agents/registry": "PENDING",
      "compliance-modules": "IN_PROGRESS",
      [module]: "IN_PROGRESS",
    });

    await changes(async () => {
      await issuersRegistry.as(owner).updateIssuerClaimTopics(market.issuer.address, [1n, 2n]);
      await configureModule(suite, limit.encode.setSupplyLimit(1000n));
      await registry.as(owner).addAgent(agent);
      await deployBillboard(market.billboardFactory, token.address);
    });
    expect(stream.events.at(-1)).toMatchObject({ status: "IN_PROGRESS", ready: false });
    expect(await changes(() => token.as(agent).unpause())).toEqual({ unpaused: "COMPLETED" });
    await stream.ended;
    expect([stream.events.at(-1).ready, stream.errors]).toEqual([true, []]);
  });

  test("what can never be completed has failed, and ends the stream", async () => {
    const stream = follow(world.market.stablecoin.address, "ws");
    await stream.ended;
    expect(stream.events).toMatchObject([{ status: "FAILED", failedSteps: [{ id: "token" }] }]);

    const { token, topicsRegistry, owner } = await deployBareSuite(world.market, "Abandoned");
    await topicsRegistry.as(owner).renounceOwnership();
    await world.stack.synced();
    expect((await query(token.address)).failedSteps).toEqual([
      { id: "topics", message: expect.stringContaining("no owner") },
    ]);
  });
}
