import type { EnumRef } from "@pothos/core";
import { builder, type SchemaTypes } from "./builder.ts";

/** An enum from its values and their descriptions. Each value stands for its own name. */
export function describedEnum<const Value extends string>(
  name: string,
  description: string,
  values: Record<Value, string>,
): EnumRef<SchemaTypes, Value, Value> {
  const entries = Object.entries<string>(values).map(([value, text]) => [
    value,
    { value, description: text },
  ]);
  return builder.enumType(name, { description, values: Object.fromEntries(entries) }) as EnumRef<
    SchemaTypes,
    Value,
    Value
  >;
}
