/** By chain id, as graph-node's users know them. */
const names: Record<number, string> = {
  1: "mainnet",
  10: "optimism",
  56: "bsc",
  100: "gnosis",
  137: "matic",
  295: "hedera",
  296: "hedera-testnet",
  8453: "base",
  31337: "anvil",
  42161: "arbitrum-one",
  42220: "celo",
  43113: "fuji",
  43114: "avalanche",
  59144: "linea",
  80002: "polygon-amoy",
  84532: "base-sepolia",
  421614: "arbitrum-sepolia",
  11155111: "sepolia",
  11155420: "optimism-sepolia",
};

export const networkName = (chainId: number): string => names[chainId] ?? `chain-${chainId}`;
