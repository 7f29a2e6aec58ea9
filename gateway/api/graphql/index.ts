import "./scalars.ts";

export { answerOperation, indexMoved } from "./answer.ts";
export { builder, type SchemaTypes } from "./builder.ts";
export type { Context, RequestInfo } from "./context.ts";
export { Documents } from "./documents.ts";
export { describedEnum } from "./enums.ts";
export { limits } from "./limits.ts";
export { selectsMarked } from "./marks.ts";
export { guardMutations } from "./mutations.ts";
export { addNode, nodeKeys, superseded } from "./node.ts";
export { prepareOperation, type Refusal } from "./operation.ts";
export type { Operation } from "./plans.ts";
export { explain, presentError, presentRequestError } from "./present-error.ts";
export { AsOf, recordDateArgs } from "./record-date.ts";
export { formatDateTime, parseAddress, parseDateTime } from "./scalars.ts";
export { fromSelected, type Selected, together } from "./selected.ts";
export { inTurn, rightsOf, type StreamRoot, throughOutages } from "./streams.ts";
export { type Sink, shuttingDown, subscribeOperation } from "./subscribe.ts";
