import { type DocumentNode, GraphQLError, type GraphQLSchema, parse, validate, visit } from "graphql";
import { LRUCache } from "lru-cache";
import { exceeded, limits } from "./limits.ts";

function parseWithinLimits(text: string): DocumentNode {
  if (text.length > limits.documentCharacters) {
    throw exceeded(
      `A document may have at most ${limits.documentCharacters} characters. Pass data as variables.`,
    );
  }
  let document: DocumentNode;
  try {
    document = parse(text, { maxTokens: limits.tokens });
  } catch (error) {
    if (error instanceof RangeError) throw exceeded("The document is nested too deeply.");
    if (error instanceof GraphQLError && error.message.includes("Parsing aborted")) {
      throw exceeded(`A document may have at most ${limits.tokens} tokens. Pass data as variables.`);
    }
    throw error;
  }
  let selections = 0;
  visit(document, {
    SelectionSet(set) {
      selections += set.selections.length;
    },
  });
  if (selections > limits.fields) throw exceeded(`A document may select at most ${limits.fields} fields.`);
  return document;
}

/** Roughly the bytes that a document keeps alive: its tree, and an object for each token and comment. */
export function documentBytes({ loc, tokenCount = 0 }: DocumentNode): number {
  return 1 + 50 * (loc?.source.body.length ?? 0) + 200 * tokenCount;
}

/**
 * Parses and validates for every transport, and remembers the valid documents. Yoga's own caches count documents
 * and not bytes, and would let a client fill gigabytes.
 */
export class Documents {
  readonly schema: GraphQLSchema;
  readonly #valid = new LRUCache<string, DocumentNode>({
    max: 1000,
    maxSize: 32 * 2 ** 20,
    sizeCalculation: documentBytes,
  });

  constructor(schema: GraphQLSchema) {
    this.schema = schema;
  }

  /** The document, if it is known to be valid. */
  known(text: string): DocumentNode | undefined {
    return this.#valid.get(text);
  }

  parse(text: string): DocumentNode {
    return this.known(text) ?? parseWithinLimits(text);
  }

  validate(document: DocumentNode): readonly GraphQLError[] {
    const text = document.loc?.source.body ?? "";
    if (this.#valid.peek(text) === document) return [];
    const errors = validate(this.schema, document);
    if (errors.length === 0) this.#valid.set(text, document);
    return errors;
  }
}
