import { CodedError } from "../../core/errors.ts";
import { limits } from "../graphql/index.ts";
import { decodeCursor, type SortKey } from "./cursor.ts";

export interface PageArguments {
  first?: number | null;
  after?: string | null;
  last?: number | null;
  before?: string | null;
  orderBy?: string | null;
}

/** The part of a list that a page covers, in the direction in which it is read. */
export interface Span {
  /** Without its `_ASC` or `_DESC`. */
  order: string;
  /** Names the list and the order in its cursors. */
  tag: string;
  size: number;
  /** Such a page is read in the opposite order, and then turned round. */
  backwards: boolean;
  descending: boolean;
  from: SortKey | undefined;
  until: SortKey | undefined;
}

export function checkPageSize({ first, last }: PageArguments): void {
  if (first != null && last != null)
    throw new CodedError("BAD_USER_INPUT", "Give `first` or `last`, not both.");
  const size = first ?? last;
  if (size == null || (size >= 0 && size <= limits.pageSize)) return;
  throw new CodedError(
    size < 0 ? "BAD_USER_INPUT" : "LIMIT_EXCEEDED",
    `\`${first == null ? "last" : "first"}\` must be between 0 and ${limits.pageSize}.`,
  );
}

export function spanOf(list: { node: { name: string }; defaultOrder: string }, args: PageArguments): Span {
  checkPageSize(args);
  const { first, after, last, before } = args;
  const orderBy = args.orderBy ?? list.defaultOrder;
  const tag = `${list.node.name}/${orderBy}`;
  const backwards = last != null || (before != null && first == null && after == null);
  const [from, until] = (backwards ? [before, after] : [after, before]).map((cursor) =>
    cursor == null ? undefined : decodeCursor(tag, cursor),
  );
  return {
    order: orderBy.replace(/_(ASC|DESC)$/, ""),
    tag,
    size: first ?? last ?? limits.defaultPageSize,
    backwards,
    descending: orderBy.endsWith("_DESC") !== backwards,
    from,
    until,
  };
}
