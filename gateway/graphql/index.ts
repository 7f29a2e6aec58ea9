import "./scalars.ts";

export { builder, type SchemaTypes } from "./builder.ts";
export type { Context, RequestInfo } from "./context.ts";
export { describedEnum } from "./enums.ts";
export { limits } from "./limits.ts";
export { AsOf, recordDateArgs } from "./record-date.ts";
export { formatDateTime, parseAddress, parseDateTime } from "./scalars.ts";
export { fromSelected, type Selected, together } from "./selected.ts";
