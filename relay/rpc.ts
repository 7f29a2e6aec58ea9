// The parts of Ethereum's JSON-RPC that the relay reads. Whatever else an answer holds is passed on untouched.

export type Hex = `0x${string}`;

export interface Log {
  address: Hex;
  topics: Hex[];
  data: Hex;
  blockNumber: Hex;
  blockHash: Hex;
  transactionHash: Hex;
  transactionIndex: Hex;
  logIndex: Hex;
  removed?: boolean;
}

export interface Block {
  number: Hex;
  hash: Hex;
  parentHash: Hex;
  timestamp: Hex;
  transactions: (Hex | { hash: Hex })[];
}

export interface Receipt {
  transactionHash: Hex;
  blockHash: Hex;
  blockNumber: Hex;
  logs: Log[];
}

/** Both bounds are included. */
export interface Range {
  from: number;
  to: number;
}

export const toHex = (number: number): Hex => `0x${number.toString(16)}`;

export const isHash = (value: unknown): value is Hex =>
  typeof value === "string" && /^0x[0-9a-f]{64}$/i.test(value);

/** A block number, as opposed to a tag or a hash. */
export const isQuantity = (value: unknown): value is Hex =>
  typeof value === "string" && /^0x[0-9a-f]{1,12}$/i.test(value);

export const transactionHashes = ({ transactions }: Block): Hex[] =>
  transactions.map((transaction) => (typeof transaction === "string" ? transaction : transaction.hash));

/** An error to answer a request with. graph-node takes a message for a revert by its words, so ours avoid them. */
export class RpcError extends Error {
  readonly code: number;
  readonly data: unknown;

  constructor(code: number, message: string, data?: unknown) {
    super(message);
    this.code = code;
    this.data = data;
  }
}

export const invalidParams = (message: string): RpcError => new RpcError(-32602, message);
