import { JSONParser, TokenType } from "@streamparser/json";
import { fileLimits } from "../source.ts";
import type { OpenText } from "../text.ts";

/** A value that may be a record: one at the file's top level, or an item of a list. */
export interface Item {
  value: unknown;
  /** The keys that lead to its list, without indexes. Empty at the top level, and in a list that is the whole file. */
  path: string[];
  /** It stands in a list. */
  listed: boolean;
  /** It is longer than a record may be, and `value` has lost its contents. */
  oversize: boolean;
}

export type JsonFault = "syntax" | "nesting" | "length";

/** No export wraps its records more deeply. */
const maxWrapping = 12;

interface Container {
  start: number;
  /** Known once the parser has put something in it. */
  value?: object;
}

function empty(container: object): void {
  if (Array.isArray(container)) container.length = 0;
  else for (const key of Object.keys(container)) Reflect.deleteProperty(container, key);
}

/**
 * Yields the items of each piece of the file, innermost first, and last of all a fault if there is one.
 * Whatever has grown longer than a record may be is emptied, so memory does not grow with the file.
 */
export async function* itemsOf(open: OpenText): AsyncGenerator<Item[] | JsonFault> {
  const parser = new JSONParser({ separator: "" });
  const containers: Container[] = [];
  let items: Item[] = [];
  let fault: JsonFault | undefined;
  let [position, closedLength, sinceToken] = [0, 0, 0];
  parser.onToken = ({ token, offset }) => {
    [position, closedLength, sinceToken] = [offset, 0, 0];
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET)
      containers.push({ start: offset });
    if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET)
      closedLength = offset - (containers.pop()?.start ?? offset);
    if (containers.length <= fileLimits.nesting) return;
    fault = "nesting";
    // Stops the parser, through `onError`.
    throw new RangeError("Nested too deeply");
  };
  parser.onValue = ({ value, parent, stack }) => {
    const container = containers.at(-1);
    if (container) container.value = parent;
    const listed = Array.isArray(parent);
    if (stack.length === 0 ? Array.isArray(value) : !listed || stack.length > maxWrapping) return;
    const path = stack.flatMap(({ key }) => (typeof key === "string" ? key : []));
    // In a list of lists, the inner list is the item.
    if (stack.length > 1 && typeof stack.at(-1)?.key === "number") return;
    items.push({ value, path, listed, oversize: closedLength > fileLimits.rowBytes });
  };
  // The parser's own message quotes the text.
  parser.onError = () => {
    fault ??= "syntax";
  };

  for await (const chunk of open()) {
    sinceToken += chunk.length;
    parser.write(chunk);
    yield items;
    items = [];
    if (sinceToken > fileLimits.rowBytes) fault ??= "length";
    if (fault) break;
    for (const { start, value } of containers)
      if (value && position - start > fileLimits.rowBytes) empty(value);
  }
  if (!fault && !parser.isEnded) parser.end();
  yield items;
  if (fault) yield fault;
}
