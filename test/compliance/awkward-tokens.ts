import { type Hex, stringToHex } from "viem";
import { type Chain, wallet } from "../../stack/chain/index.ts";

/** Code that fails every call in a way other than a revert: an invalid opcode, an endless loop, a read out of bounds. */
const brokenCode: Hex[] = ["0xfe", "0x5b5f56", "0x60205f5f3e"];

/** Tokens that are deployed, minted and moved in the very block from which they are indexed. */
export async function deployAwkwardTokens(chain: Chain) {
  const broken = brokenCode.map((code) => wallet(code));
  for (const [index, address] of broken.entries())
    await chain.rpc("anvil_setCode", address, brokenCode[index]);
  const [ann, ben] = [wallet("ann"), wallet("ben")];
  const word = (text: string) => stringToHex(text, { size: 32 });
  const tokens = await chain.block(async () => {
    const deployed = {
      bare: await chain.deploy("BareToken", ann),
      bytes32: await chain.deploy("Bytes32Token", ann, word("Maker"), word("MKR")),
      noDecimals: await chain.deploy("RevertingDecimalsToken", ann),
      hostile: await chain.deploy("HostileToken", ann, "0x610062ff", stringToHex("x".repeat(10_000)), 256n),
    };
    for (const token of Object.values(deployed)) {
      await token.as(ann).mint(ann, 1000n);
      await token.as(ann).transfer(ben, 300n);
    }
    return deployed;
  });
  const startBlock = (await chain.head()).number;
  const sources = [
    ...Object.values(tokens).map(({ address }) => ({ kind: "erc20", address, startBlock })),
    ...broken.map((address) => ({ kind: "token", address, startBlock })),
  ];
  return { tokens, broken, sources };
}
