import type { Hex } from "viem";
import { parseAddress } from "../../../../api/graphql/index.ts";
import { refuse } from "../write/input.ts";

/** How a spreadsheet shows a number that it has rounded. */
export const exponent = /^\d([.,]\d+)?e\+\d+$/i;

/** Short names (EIP-3770) and names of chains. Any word would also let through "revoked:0x…". */
const chains = `eth ethereum evm erc20 mainnet sep sepolia gor goerli holesky hoodi matic pol polygon amoy polygonamoy
  zkevm arb arb1 arb-nova arbitrum oeth op optimism base basesep gno gnosis xdai bnb bsc avax avalanche celo ftm
  sonic linea scr scroll zksync blast mantle mnt aurora xlayer unichain ink wc berachain plume ronin`;

const prefix = new RegExp(
  `(?<![^\\s,;|"'=[])(?:(?:did:pkh:)?eip155:\\d+|did:ethr(?::\\w+)?|${chains.split(/\s+/).join("|")}): ?(?=(?:0x)?[\\da-f]{40})`,
  "gi",
);

function parseWallet(text: string): Hex {
  // EIP-681 puts the chain behind the address.
  const digits = /^(?:0x|xdc)?([\da-f]{40})(?:@\d+)?$/i.exec(text)?.[1];
  if (digits) return parseAddress(`0x${digits}`);
  if (/^[^:@/]+\.\p{L}{2,}$/u.test(text))
    refuse("This is a name, such as an ENS name, whose address can change. Give the address itself.");
  if (/^[^:]+:.*0x[\da-f]{40}/i.test(text))
    refuse("What stands with this address is not a known chain's prefix. Give the address alone.");
  if (/^0x[\da-f]{64}$/i.test(text) || /^(?!0x)(?=.*[g-z])[\w:.-]{25,}$/i.test(text))
    refuse("This is not an EVM address. It may be one of another kind of chain.");
  return parseAddress(text);
}

export function parseWallets(text: string): Hex[] {
  if (exponent.test(text) || /^\d+([.,]\d+)?$/.test(text)) {
    refuse(
      "A spreadsheet has turned this address into a number. Export it again with the column formatted as text.",
    );
  }
  const parts = (text.includes(":") ? text.replace(prefix, "") : text)
    .split(/[\s,;|"'=[\]]+/)
    .filter(Boolean);
  // No address of any chain is this long, and the patterns above need not be run over a megabyte.
  return (parts.length > 0 ? parts : [text]).map((part) => parseWallet(part.slice(0, 300)));
}
