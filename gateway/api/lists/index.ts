export { allOf, type Columns, type Condition, columnsOf } from "./columns.ts";
export * from "./criteria.ts";
export type { Join, ListArguments, LookAhead, Order, Reading } from "./definition.ts";
export { type Criterion, Filter, type FilterValue } from "./filter.ts";
export { List } from "./list.ts";
export { addLogFields, type LogEntry, logFilters, logOrders } from "./log-entries.ts";
export type { Span } from "./span.ts";
