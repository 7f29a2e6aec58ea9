import SchemaBuilder from "@pothos/core";
import type { Hex } from "viem";
import type { Context } from "./context.ts";

export interface Types {
  Context: Context;
  DefaultFieldNullability: false;
  Scalars: {
    ID: { Input: string; Output: string };
    /** graph-node's 64-bit columns arrive as text. */
    Int: { Input: number; Output: number | string };
    Address: { Input: Hex; Output: Hex };
    Bytes: { Input: Hex; Output: Hex };
    BigInt: { Input: string; Output: string | bigint };
    Decimal: { Input: string; Output: string };
    /** A number, or its digits, is a chain time in seconds. */
    DateTime: { Input: Date; Output: Date | number | string };
  };
}

export type SchemaTypes = PothosSchemaTypes.ExtendDefaultTypes<Types>;

export const builder = new SchemaBuilder<Types>({ defaultFieldNullability: false });

builder.queryType({
  description: "Reads. All the fields of one request see the same block and the same KYC rows.",
});
