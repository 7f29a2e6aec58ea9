// The two formats of batch-reader.yul. A standard multicall spends 160 bytes on each answer, and a node allows
// 24 KiB of them: 30 holders to a request. Nor can it tell a call that ran out of gas from one that was refused.
import { concat, type Hex, hexToBytes, numberToHex, size, toHex } from "viem";

/** batch-reader.yul, compiled. batch.test.ts holds the two together. */
export const readerCode: Hex =
  "0x61011580380380916000396108008101906001825361080181019060005b818110610030575b5090036107ff190190f35b916004828203019060c8820291616000620927c084015a1091111761010e5783519084620186a061ffff8460501c1694600080876201869f19845a030197601687019060601c89fa159460011c01015a106100fe575b506108003d118215166100f5575b3d821502806000863e600092601f82116100d4575b91838281600495601698979560081b9060181b171760e01b83520380928483013e010193010161001d565b855160209450805b6100e657506100a9565b93600019019360081c806100dc565b60039150610094565b90915061010e5760029084610086565b925061002556";

export interface Call {
  to: Hex;
  data: Hex;
}

const failures = ["reverted", "ran out of gas", "gave too long an answer"] as const;

/** What a call returned, or why it did not. */
export type Answer = Hex | (typeof failures)[number];

/** EIP-3860 allows creation code of 49,152 bytes. */
export const maxBatchBytes = 49_152 - size(readerCode);

export function sizeOfCall({ data }: Call): number {
  return 22 + size(data);
}

export function encodeBatch(calls: Call[]): Hex {
  return concat([
    readerCode,
    ...calls.flatMap(({ to, data }) => [to, numberToHex(size(data), { size: 2 }), data]),
  ]);
}

/** The answers to a batch's first calls. Empty if the result is not the reader's. */
export function decodeBatch(result: unknown): Answer[] {
  if (typeof result !== "string" || !/^0x01([\da-f]{2})*$/i.test(result)) return [];
  const bytes = Buffer.from(hexToBytes(result as Hex));
  const answers: Answer[] = [];
  for (let at = 1; at < bytes.length; ) {
    if (at + 4 > bytes.length) return [];
    const [outcome, length, zeros] = [
      bytes.readUInt8(at),
      bytes.readUInt16BE(at + 1),
      bytes.readUInt8(at + 3),
    ];
    const end = at + 4 + length - zeros;
    if (outcome > failures.length || zeros > length || end > bytes.length) return [];
    answers.push(
      failures[outcome - 1] ?? toHex(Buffer.concat([Buffer.alloc(zeros), bytes.subarray(at + 4, end)])),
    );
    at = end;
  }
  return answers;
}
