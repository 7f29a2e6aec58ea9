import {
  type Abi,
  type AbiFunction,
  type Address,
  type ContractFunctionArgs,
  type ContractFunctionName,
  type ContractFunctionReturnType,
  decodeFunctionResult,
  encodeFunctionData,
  type Hex,
  isAddress,
  type Log,
  type ParseEventLogsReturnType,
  parseEventLogs,
  type TransactionReceipt,
} from "viem";
import { type AbiOf, artifact, type ContractName } from "./artifacts.ts";

export interface Call {
  to: Address;
  data: Hex;
  /** Names the call in an error. */
  label: string;
}

export interface Sent {
  hash: Hex;
  /** Inside `chain.block`, only once that has returned. */
  readonly receipt: TransactionReceipt;
}

/** What a contract needs of the chain that it is on. */
interface Connection {
  call(call: Call, block?: bigint | number): Promise<Hex>;
  send(sender: Address, call: Call): Promise<Sent>;
}

type View = "view" | "pure";
type Write = "nonpayable" | "payable";
type Spread<Args> = Args extends readonly unknown[] ? Args : never;

type Reads<A extends Abi> = {
  [Name in ContractFunctionName<A, View>]: (
    ...args: Spread<ContractFunctionArgs<A, View, Name>>
  ) => Promise<ContractFunctionReturnType<A, View, Name>>;
};

type Writes<A extends Abi, Result> = {
  [Name in ContractFunctionName<A, Write>]: (...args: Spread<ContractFunctionArgs<A, Write, Name>>) => Result;
};

/** A deployed contract. Addresses in its answers are lower case, as the gateway's are. */
export interface Contract<Name extends ContractName> {
  address: Address;
  abi: AbiOf<Name>;
  /** Views at the head; inside `chain.block`, after the transactions sent so far. */
  read: Reads<AbiOf<Name>>;
  readAt(block: bigint | number): Reads<AbiOf<Name>>;
  /** Transactions from `sender`. They throw a RevertError. */
  as(sender: Address): Writes<AbiOf<Name>, Promise<Sent>>;
  /** Call data, for a call that another contract makes. */
  encode: Writes<AbiOf<Name>, Call>;
  /** What this contract logged in a mined transaction. */
  events(sent: Sent): ParseEventLogsReturnType<AbiOf<Name>, undefined, true>;
}

export function bindContract<Name extends ContractName>(
  chain: Connection,
  name: Name,
  address: Address,
): Contract<Name> {
  const { abi } = artifact(name);
  const functions = abi.filter((item): item is AbiFunction => item.type === "function");

  function methods(run: (call: Call, decode: (data: Hex) => unknown) => unknown): unknown {
    const entries = functions.map(({ name: functionName }) => [
      functionName,
      (...args: unknown[]) =>
        run(
          {
            to: address,
            data: encodeFunctionData({ abi, functionName, args }),
            label: `${name}.${functionName}`,
          },
          (data) => lowerAddresses(decodeFunctionResult({ abi, functionName, args, data })),
        ),
    ]);
    return Object.fromEntries(entries);
  }

  function reads(block?: bigint | number): unknown {
    return methods(async (call, decode) => decode(await chain.call(call, block)));
  }

  function events({ receipt }: Sent): unknown {
    const logs: Log[] = receipt.logs.filter((log) => log.address === address);
    return lowerAddresses(parseEventLogs({ abi, logs }));
  }

  return {
    address,
    abi,
    read: reads(),
    readAt: reads,
    as: (sender: Address) => methods((call) => chain.send(sender, call)),
    encode: methods((call) => call),
    events,
  } as unknown as Contract<Name>;
}

function lowerAddresses(value: unknown): unknown {
  if (typeof value === "string") return isAddress(value, { strict: false }) ? value.toLowerCase() : value;
  if (Array.isArray(value)) return value.map(lowerAddresses);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, lowerAddresses(field)]));
}
