import { toHex, zeroAddress } from "viem";
import { expect, onTestFinished, test } from "vitest";
import { Chain } from "../../stack/chain/index.ts";
import { bob, emit, owner } from "../families/world.ts";
import { startTestStack } from "../support/index.ts";
import { slow, times } from "./capped.ts";

const batch =
  "TransferBatch(address indexed operator, address indexed from, address indexed to, uint256[] ids, uint256[] values)";
const cut = "DiamondCut((address, uint8, bytes4[])[], address, bytes)";

test.runIf(slow)(
  "a mapping that meets more than it can index goes on, and says what it lacks",
  { timeout: 900_000 },
  async () => {
    const stack = await startTestStack();
    onTestFinished(() => stack.stop());
    const chain = await Chain.connect(stack.rpcUrl);

    const [collection, diamond] = [
      await chain.deploy("LogEmitter", owner),
      await chain.deploy("LogEmitter", owner),
    ];
    const ids = times(10_001, (id) => BigInt(id + 1));
    await emit(collection, batch, owner, zeroAddress, bob, ids, ids);
    await emit(diamond, cut, [[bob, 0, ids.map((id) => toHex(id, { size: 4 }))]], zeroAddress, "0x");
    const signers = times(1001, (index) => toHex(index + 1, { size: 20 }));
    const wallet = await chain.deploy("WeightedWallet", owner, signers.slice(0, 1), [1n], 1n);
    for (let first = 1; first < signers.length; first += 200)
      await wallet.as(owner).addSigners(signers.slice(first, first + 200));
    await chain.mine(1);

    await stack.index([
      { kind: "erc1155", address: collection.address },
      { kind: "diamond", address: diamond.address },
      { kind: "smart-wallet", address: wallet.address, startBlock: (await chain.head()).number },
    ]);
    expect(
      await stack.query(`{
      collection(address: "${collection.address}") { historyComplete transfers { totalCount } }
      diamond(address: "${diamond.address}") { functionsComplete changes { totalCount } }
      smartWallet(address: "${wallet.address}") { signersComplete signers { totalCount } } }`),
    ).toEqual({
      collection: { historyComplete: false, transfers: { totalCount: 10_000 } },
      diamond: { functionsComplete: false, changes: { totalCount: 10_000 } },
      smartWallet: { signersComplete: false, signers: { totalCount: 1000 } },
    });
  },
);
