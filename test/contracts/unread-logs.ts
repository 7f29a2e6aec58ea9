import { toEventSelector, zeroAddress, zeroHash } from "viem";
import { describe, expect, it } from "vitest";
import { deploySuite, wallet } from "../../stack/chain/index.ts";
import { emit } from "../families/world.ts";
import { ann, ben, head, index, owner, scenario, world } from "./world.ts";

describe("a log with a known topic and other indexed parameters", () => {
  const s = scenario(async (chain) => {
    const { platform, issuer } = world.market;
    const suite = await deploySuite(platform, { name: "Odd Logs", symbol: "ODD", issuer, claimTopics: [] });
    index("token", suite.token);
    const emitters = await chain.block(async () => {
      const emitter = () => chain.deploy("LogEmitter", owner);
      const emitters = {
        billboard: index("billboard", await emitter()),
        furnace: index("furnace", await emitter()),
        roles: index("access-control", await emitter()),
        kitties: index("erc721", await emitter()),
        identity: await emitter(),
        stranger: await emitter(),
      };
      await suite.registry.as(suite.agent).registerIdentity(ann, emitters.identity.address, 276);
      return emitters;
    });
    const { billboard, furnace, roles, kitties, identity, stranger } = emitters;
    await chain.block(async () => {
      for (const id of [1n, 2n])
        await emit(
          billboard,
          "OfferPartiallyFilled(uint256 indexed, uint256, uint256, address indexed)",
          id,
          1n,
          1n,
          ann,
        );
      await emit(furnace, "Disenchanted(address indexed, uint256, uint256)", ann, 1n, 1n);
      await emit(roles, "RoleGranted(bytes32 indexed, address indexed, address)", zeroHash, ann, ben);
      await emit(kitties, "Transfer(address, address, uint256)", zeroAddress, ben, 7n);
      for (const each of [identity, stranger]) await emit(each, "ClaimRevoked(bytes)", "0x01");
    });
    return { ...emitters, token: suite.token, block: await head() };
  });

  it("is listed, whatever its family, unless it is a stranger's", async () => {
    const { unreadLogs } = await world.stack.query(
      "{ unreadLogs { contract topic indexedParameters count firstBlock } }",
    );
    const group = ({ address }, event, indexedParameters, count = 1) => ({
      contract: address,
      topic: toEventSelector(event),
      indexedParameters,
      count,
      firstBlock: s.block,
    });
    const found = unreadLogs.filter(({ firstBlock }) => firstBlock === s.block);
    expect(new Set(found)).toEqual(
      new Set([
        group(s.billboard, "OfferPartiallyFilled(uint256,uint256,uint256,address)", 2, 2),
        group(s.furnace, "Disenchanted(address,uint256,uint256)", 1),
        group(s.roles, "RoleGranted(bytes32,address,address)", 2),
        group(s.identity, "ClaimRevoked(bytes)", 0),
      ]),
    );
    // The one other is a Transfer whose direction was not known: no published contract has any.
    expect(unreadLogs).toHaveLength(found.length + 1);
  });

  it("makes the status unhealthy, though not stale, and shows in the metrics", async () => {
    const { status } = await world.stack.query("{ status { healthy stale problems } }");
    expect(status).toMatchObject({
      healthy: false,
      stale: false,
      problems: expect.arrayContaining(["UNREAD_LOGS"]),
    });
    const headers = { authorization: `Bearer ${world.stack.adminKey}` };
    const metrics = await (await fetch(new URL("/metrics", world.stack.gateway.url), { headers })).text();
    expect(metrics).toContain('cadastre_status_problem{problem="UNREAD_LOGS"} 1');
  });

  it("is read where none or all of its parameters are indexed", async () => {
    const { collection } = await world.stack.query(
      `{ collection(address: "${s.kitties.address}") { tokens { nodes { tokenId owner { address } } } } }`,
    );
    expect(collection.tokens.nodes).toEqual([{ tokenId: "7", owner: { address: ben } }]);
  });

  it("puts in doubt the eligibility that rests on its contract, and no other", async () => {
    const certain = async (address) =>
      (
        await world.stack.query(
          `{ account(address: "${address}") { eligibility(token: "${s.token.address}") { certain } } }`,
        )
      ).account.eligibility.certain;
    expect([await certain(ann), await certain(wallet("unregistered"))]).toEqual([false, true]);
  });
});
