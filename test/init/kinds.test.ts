import { encodeFunctionData, parseAbi, toFunctionSelector } from "viem";
import { expect, test } from "vitest";
import { wallet } from "../../stack/chain/index.ts";
import { startTestChain } from "../../stack/chain/test-support/anvil.ts";
import { connect } from "../../stack/chain-reader.ts";
import { sourceKinds } from "../../stack/deploy/index.ts";
import { findSources } from "../../stack/init/find-sources.ts";
import { kindsOf, kindTests } from "../../stack/init/kinds.ts";
import { demoStack } from "../support/index.ts";

const chain = await startTestChain();
const owner = wallet("operator");

test("every kind of source can be told", () => {
  expect(Object.keys(kindTests).sort()).toEqual(sourceKinds());
});

test("finds the kind and the deployment block of each of the demo's sources", async () => {
  const { demo, ready } = await demoStack();
  const addresses = demo.sources.map(({ address }) => address);
  const { sources } = await findSources(connect([ready.rpc]), addresses);
  const lines = (list, block) => list.map((each) => `${each.kind} ${each.address} ${each[block]}`).sort();
  expect(lines(sources, "deployedAt")).toEqual(lines(demo.sources, "startBlock"));

  const { token, billboard } = demo.markets[0];
  const head = Number(await connect([ready.rpc]).request("eth_blockNumber"));
  expect(await kindsOf(connect([ready.rpc]), token, head)).toEqual(["token"]);
  expect(await kindsOf(connect([ready.rpc]), billboard, head)).toEqual(["billboard"]);
});

test("tells the kinds that the demo lacks, also behind a proxy", async () => {
  const aggregator = await chain.deploy("OpenAggregator", owner, 8, "No round yet");
  const bare = await chain.deploy("BareToken", owner);
  const anyView = encodeFunctionData({ abi: parseAbi(["function totalSupply()"]) });
  const cases = [
    [aggregator, ["price-feed"]],
    [await chain.deploy("PhasedProxy", owner, aggregator.address), ["price-feed"]],
    [await chain.deploy("FacetDiamond", owner, false), ["diamond"]],
    [await chain.deploy("PlainRoles", owner), ["access-control"]],
    [bare, ["erc20"]],
    // An ERC-1967 proxy.
    [await chain.deploy("ModuleProxy", owner, bare.address, anyView), ["erc20"]],
    [await chain.deploy("LogEmitter", owner), []],
  ];
  const { number } = await chain.head();
  for (const [{ address }, kinds] of cases) {
    expect(await kindsOf(connect([chain.url]), address, number)).toEqual(kinds);
  }
});

test("tells a collection that lacks ERC-165", async () => {
  const { demo, ready } = await demoStack();
  const reader = connect([ready.rpc]);
  const head = Number(await reader.request("eth_blockNumber"));
  const request = async (method, params) =>
    params[0].data.startsWith(toFunctionSelector("supportsInterface(bytes4)"))
      ? "0x"
      : reader.request(method, params);
  for (const kind of ["erc721", "erc1155"]) {
    const { address } = demo.sources.find((source) => source.kind === kind);
    expect(await kindsOf({ request }, address, head)).toEqual([kind]);
  }
});

test("a contract that answers every call is of no kind", async () => {
  const address = wallet("answers everything");
  // It returns 256 zero bytes.
  await chain.rpc("anvil_setCode", address, "0x6101006000f3");
  await chain.mine();
  expect(await kindsOf(connect([chain.url]), address, (await chain.head()).number)).toEqual([]);
});
