import { describe, expect, it } from "vitest";
import { connect } from "../../stack/chain-reader.ts";
import { checkSources } from "../../stack/deploy/index.ts";
import { standards } from "./other-standards.ts";
import { head, owner, scenario, world } from "./world.ts";

describe("the check of a source's kind", () => {
  const s = scenario(async (chain) => {
    const { token, registry, stablecoin, billboard } = world.market;
    const unknown = await chain.deploy("LogEmitter", owner);
    const quiet = await chain.deploy("QuietToken", owner, 1000n);
    return { token, registry, stablecoin, billboard, unknown, quiet, quietBlock: await head() };
  });

  async function check(source, remembered = {}) {
    const warnings = [];
    const config = { network: "test", sources: [source] };
    const { sources } = await checkSources(
      connect([world.chain.url]),
      config,
      (text) => warnings.push(text),
      remembered,
    );
    return { source: sources[0], warnings };
  }
  const sourceOf = (kind, name) => ({ kind, address: (s[name] ?? standards[name]).address, startBlock: 0 });

  it.for([
    ["billboard", "token", /billboard 0x\w+ does not answer .* but those of token\. Change its kind/],
    ["trex-factory", "token", /those of token/],
    ["erc20", "billboard", /those of billboard/],
    ["erc721", "stablecoin", /those of erc20/],
    ["token", "registry", /it is an identity registry/],
  ])("refuses %s on a %s", async ([kind, name, message]) => {
    await expect(check(sourceOf(kind, name))).rejects.toThrow(message);
  });

  it.for([
    ["billboard", "unknown", /nothing of it will be indexed/],
    ["diamond", "stablecoin", /nothing of it will be indexed/],
    ["token", "stablecoin", /plain ERC-20/],
    ["erc20", "ats", /Hedera ATS/],
  ])("warns of %s on %s, at every start", async ([kind, name, message]) => {
    const remembered = {};
    for (const _ of [1, 2]) {
      expect((await check(sourceOf(kind, name), remembered)).warnings).toEqual([
        expect.stringMatching(message),
      ]);
    }
  });

  it.for([
    ["token", "token"],
    ["erc20", "token"],
    ["billboard", "billboard"],
    ["token", "cmtat2"],
  ])("has nothing to say of %s on %s", async ([kind, name]) => {
    expect((await check(sourceOf(kind, name))).warnings).toEqual([]);
  });

  it("has a token read at its deployment, whether its start block is earlier or omitted", async () => {
    for (const startBlock of [undefined, 0]) {
      const { source } = await check({ kind: "erc20", address: s.quiet.address, startBlock });
      expect(source.deployedAt).toBe(s.quietBlock);
    }
  });
});
