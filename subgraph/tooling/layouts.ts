// A log's first topic does not say which of its parameters are indexed. graph-node tries each handler of that topic,
// skips the log without a word if none can decode it, and fails if two can. Decoding needs the exact number of
// topics, so one handler for each number takes every log once.
import { type AbiEvent, type Hex, toEventSelector } from "viem";

export interface Handled {
  event: AbiEvent;
  handler: string;
  receipt?: true;
}

const indexedCounts = [0, 1, 2, 3];
const countIndexed = ({ inputs }: AbiEvent): number => inputs.filter(({ indexed }) => indexed).length;

/** As a manifest spells it. */
export function signatureOf({ name, inputs }: AbiEvent): string {
  const typeOf = (input: AbiEvent["inputs"][number]): string =>
    "components" in input ? input.type.replace("tuple", `(${input.components.map(typeOf)})`) : input.type;
  return `${name}(${inputs.map((input) => (input.indexed ? "indexed " : "") + typeOf(input))})`;
}

/** Decodes any log that has this many topics after its first, and gives the handler the topics alone. */
function topicsOnly(indexed: number): AbiEvent {
  const inputs = Array.from({ length: indexed + 1 }, (_, place) => ({
    name: `topic${place}`,
    type: "bytes32",
    indexed: true,
  }));
  return { type: "event", name: `Log${indexed + 1}`, anonymous: true, inputs };
}

/** With none or all of them indexed, the parameters are in their places. A topic holds only the hash of a long one. */
function sameParameters(event: AbiEvent, count: number): AbiEvent | undefined {
  const indexed = count > 0;
  if (indexed && count !== event.inputs.length) return undefined;
  const moved = event.inputs.filter((input) => (input.indexed ?? false) !== indexed);
  if (moved.some(({ type }) => /^(string|bytes|tuple)$|\[/.test(type))) return undefined;
  return { ...event, inputs: event.inputs.map((input) => ({ ...input, indexed })) };
}

/**
 * The declared handlers, and one for each other number of topics: the event's own where its parameters are
 * certain, and otherwise `handleUnreadLog`.
 *
 * @param anyLayout the handlers read no parameter, so they take every log of their topics
 */
export function withOtherLayouts(declared: Handled[], anyLayout: boolean): (Handled & { topic0: Hex })[] {
  const topics = new Set(declared.map(({ event }) => toEventSelector(event)));
  return [...topics].flatMap((topic0) => {
    const known = declared.filter(({ event }) => toEventSelector(event) === topic0);
    const usual = known[0] as Handled;
    const counts = known.map(({ event }) => countIndexed(event));
    if (new Set(counts).size < counts.length) {
      throw new Error(`Two layouts of ${usual.event.name} have the same number of indexed parameters`);
    }
    if (anyLayout) return indexedCounts.map((count) => ({ ...usual, event: topicsOnly(count), topic0 }));
    const others = indexedCounts
      .filter((count) => !counts.includes(count))
      .map((count): Handled => {
        const event = sameParameters(usual.event, count);
        return event ? { ...usual, event } : { event: topicsOnly(count), handler: "handleUnreadLog" };
      });
    return [...known, ...others].map((handled) => ({ ...handled, topic0 }));
  });
}
