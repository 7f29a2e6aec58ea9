import { afterEach, expect, test } from "vitest";
import { connect } from "../../stack/chain-reader.ts";
import { examine } from "../../stack/doctor/index.ts";
import { judgeIndex } from "../../stack/up/stale-index.ts";
import { RpcError } from "../provider/rpc.ts";
import { relayHarness } from "./harness.ts";
import { addresses, MadeUpChain } from "./made-up-chain.ts";

const harness = relayHarness();
afterEach(harness.stop);

const needs = (from: number) => ({ from, addresses: addresses.slice(0, 1), addressless: true, seaports: [] });

test("an index at the head needs no archive, even behind a balancer whose nodes lag", async () => {
  const chain = new MadeUpChain().grow(300);
  const { url, set } = await harness.provider(chain, { archive: false });
  set({
    onCall(method) {
      if (method === "eth_call") throw new RpcError(-32000, "header for hash not found");
    },
  });
  expect((await examine(connect([url]), needs(300))).calls).toBeUndefined();
  set({ onCall: undefined });
  expect((await examine(connect([url]), needs(10))).calls).toMatchObject({ lacks: "archive", block: 10 });
});

test("a lost request does not hide the provider that has the archive", async () => {
  const chain = new MadeUpChain().grow(300);
  let calls = 0;
  function onCall(method) {
    if (method === "eth_call" && calls++ === 0) throw new RpcError(-32000, "Bad gateway", { status: 502 });
  }
  const providers = [
    await harness.provider(chain, { archive: false }),
    await harness.provider(chain, { onCall }),
  ];
  const connection = connect(providers.map(({ url }) => url));
  await connection.checkProviders(expect.fail);
  expect((await examine(connection, needs(1))).calls).toBeUndefined();
});

test("an index is given up only on proof", async () => {
  const chain = new MadeUpChain().grow(400);
  const indexed = [...chain.blocks];
  const pointer = (number: number) => ({ number, hash: indexed[number].hash });
  const parentOf = async (hash) => indexed.find((block) => block.hash === hash)?.parentHash;
  const index = {
    network: "test",
    netVersion: "31337",
    genesis: indexed[0].hash,
    deployment: "Qm",
    head: pointer(400),
    parentOf,
  };
  async function verdict(behaviour = {}, changes = {}, served = chain) {
    const { url } = await harness.provider(served, behaviour);
    return judgeIndex(
      { ...index, ...changes },
      {
        chain: connect([url]),
        network: "test",
        anchor: pointer(5),
        reorgDepth: 256,
        parentOf: async () => undefined,
      },
    );
  }

  expect(await verdict()).toEqual({ kind: "continues" });
  expect(await verdict({}, { netVersion: "0x7a69" })).toEqual({ kind: "continues" });
  expect(await verdict({ chainId: 5 })).toMatchObject({ kind: "doubt" });
  expect(await verdict({ lag: { blocks: 3 } })).toEqual({ kind: "trailing", head: 397, isSameChain: true });
  expect(await verdict({ lag: { blocks: 300 } })).toEqual({ kind: "trailing", head: 100, isSameChain: true });
  expect(await verdict({ lag: { blocks: 398 } })).toEqual({ kind: "trailing", head: 2, isSameChain: false });
  for (const length of [50, 500]) {
    expect(await verdict({}, {}, new MadeUpChain("other").grow(length))).toMatchObject({
      kind: "other-chain",
    });
  }
  chain.reorg(30);
  expect(await verdict()).toEqual({ kind: "continues" });
  expect(await verdict({ lag: { blocks: 1 } })).toMatchObject({ kind: "doubt", mayPass: true });
  expect(await verdict({}, { parentOf: async () => undefined })).toMatchObject({
    kind: "doubt",
    mayPass: false,
  });
  chain.reorg(300);
  expect(await verdict()).toMatchObject({ kind: "doubt", mayPass: false });
});
