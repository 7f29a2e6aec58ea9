import { readFileSync, statSync } from "node:fs";
import iconv from "iconv-lite";
import { type Address, getAddress, isAddress, zeroAddress } from "viem";
import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument } from "yaml";
import { z } from "zod";
import { CommandError, rootCause } from "../errors.ts";

export interface Source {
  kind: string;
  address: Address;
  startBlock: number;
  /** Whether the contract is known not to be older than `startBlock`. Asked of the chain, not configured. */
  fromDeployment?: boolean;
  /** The later block in which a token is deployed, if it has to be read there. Likewise asked of the chain. */
  deployedAt?: number;
}

export interface Config {
  network: string;
  sources: Source[];
}

/** A source as cadastre.yaml has it. An omitted `startBlock` is found on the chain. */
export type WrittenSource = Pick<Source, "kind" | "address"> & { startBlock?: number };

export interface WrittenConfig {
  network: string;
  sources: WrittenSource[];
}

export const firstBlockOf = (sources: Source[]): number =>
  Math.min(...sources.map(({ startBlock }) => startBlock));

const maxBytes = 2 ** 20;
export const maxSources = 1000;
const maxProblems = 20;
/** graph-node stores block numbers as 32-bit integers. */
const maxBlock = 2 ** 31 - 1;

const quote = (value: unknown): string => JSON.stringify(value).slice(0, 60);

function expecting(what: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) => (input === undefined ? "is missing" : `must be ${what}, not ${quote(input)}`),
  };
}

function text(what: string, pattern: RegExp): z.ZodString {
  return z.string(expecting(what)).regex(pattern, { ...expecting(what), abort: true });
}

function hasValidChecksum(address: string): boolean {
  const digits = address.slice(2);
  return digits === digits.toUpperCase() || isAddress(address);
}

export const addressSchema = text("0x and 40 hexadecimal digits", /^0x[0-9a-fA-F]{40}$/)
  .refine(hasValidChecksum, "has a wrong checksum: look for a typo, or write it in lower case")
  .refine((address) => address !== zeroAddress, "is the zero address")
  .transform((address) => address.toLowerCase() as Address);

function configSchema(kinds: string[]): z.ZodType<WrittenConfig> {
  const source = z.strictObject(
    {
      kind: z.enum(kinds, expecting(`one of ${kinds.join(", ")}`)),
      address: addressSchema,
      startBlock: text("a block number", /^\d(_?\d)*$/)
        .transform((digits) => Number(digits.replaceAll("_", "")))
        .refine((block) => block <= maxBlock, `must be at most ${maxBlock}`)
        .optional(),
    },
    expecting("a mapping with kind, address and startBlock"),
  );
  const sources = z
    .array(source, expecting("a list"))
    .min(1, "must list at least one contract")
    .max(maxSources, `may list at most ${maxSources} contracts`)
    .superRefine((list, context) => {
      // A repeat is most likely a copied line whose address was never changed.
      const seen = new Set<string>();
      for (const [index, { kind, address }] of list.entries()) {
        if (seen.has(kind + address)) {
          context.addIssue({
            code: "custom",
            path: [index],
            message: `repeats ${kind} ${getAddress(address)}`,
          });
        }
        seen.add(kind + address);
      }
    });
  return z.strictObject(
    { network: text("a name of letters, digits, - and _", /^[A-Za-z][\w-]{0,49}$/), sources },
    expecting("a mapping with network and sources"),
  );
}

/** Where the value at `path` starts, or else the nearest thing around it. */
function offsetOf(document: Document, path: PropertyKey[]): number {
  const parent = document.getIn(path.slice(0, -1), true);
  const pair = isMap(parent) && parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1));
  const node = pair ? pair.key : document.getIn(path, true);
  if (isNode(node) && node.range) return node.range[0];
  return path.length > 0 ? offsetOf(document, path.slice(0, -1)) : 0;
}

/** Parses the text of a cadastre.yaml. The error lists every problem as `FILE:LINE: cause`. */
export function parseConfig(yaml: string, kinds: string[], file = "cadastre.yaml"): WrittenConfig {
  const lineCounter = new LineCounter();
  // Text copied from a web page or a chat brings other spaces and invisible marks. No valid value has either.
  const visible = yaml.replace(/\p{Zs}/gu, " ").replace(/\p{Cf}/gu, "");
  // The parser takes a lone carriage return for text, so a comment would run on over the lines after it.
  const plain = visible.replace(/\r\n?/g, "\n");
  // The failsafe schema reads every scalar as text, so an unquoted address never becomes a number.
  const document = parseDocument(plain, { schema: "failsafe", lineCounter, prettyErrors: false });

  function refuse(problems: [offset: number, message: string][]): never {
    const lines = problems
      .slice(0, maxProblems)
      .map(([offset, message]) => `${file}:${lineCounter.linePos(offset).line}: ${message}`);
    if (problems.length > maxProblems) lines.push(`and ${problems.length - maxProblems} more problems`);
    throw new CommandError("usage", lines.join("\n"));
  }

  const [syntaxError] = document.errors;
  if (syntaxError) refuse([[syntaxError.pos[0], `invalid YAML: ${syntaxError.message}`]]);
  let value: unknown;
  try {
    value = document.toJS({ maxAliasCount: maxSources });
    // An alias inside its own anchor makes a cycle, which this finds.
    JSON.stringify(value);
  } catch (error) {
    refuse([[0, `invalid YAML: ${rootCause(error).split("\n")[0]}`]]);
  }
  const result = configSchema(kinds).safeParse(value ?? {});
  if (result.success) return result.data;
  return refuse(
    result.error.issues.flatMap((issue): [number, string][] =>
      issue.code === "unrecognized_keys"
        ? issue.keys.map((key) => [offsetOf(document, [...issue.path, key]), `unknown key ${quote(key)}`])
        : [
            [
              offsetOf(document, issue.path),
              `${z.core.toDotPath(issue.path) || "the file"} ${issue.message}`,
            ],
          ],
    ),
  );
}

/** Windows PowerShell's `>` writes UTF-16. Without a byte-order mark, the zero half of the first character tells. */
function decode(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 2);
  if (/^(fffe|..00)$/.test(start)) return iconv.decode(bytes, "utf-16le");
  return iconv.decode(bytes, /^(feff|00..)$/.test(start) ? "utf-16be" : "utf-8");
}

export function readConfig(path: string, kinds: string[]): WrittenConfig {
  let yaml: string;
  try {
    if (statSync(path).size > maxBytes) throw new Error(`it is larger than ${maxBytes} bytes`);
    yaml = decode(readFileSync(path));
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === "ENOENT" ? "no such file" : rootCause(error);
    throw new CommandError("usage", `Cannot read the config ${path}: ${cause}`);
  }
  return parseConfig(yaml, kinds, path);
}
