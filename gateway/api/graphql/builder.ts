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

builder.mutationType({
  description: "Writes to off-chain records. Each is atomic and audited, and honours `Idempotency-Key`.",
});

builder.subscriptionType({
  description:
    "Feeds, over SSE or graphql-ws. Each payload is resolved in a snapshot of its own, with current KYC.",
});
