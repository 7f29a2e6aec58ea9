import { createReadStream } from "node:fs";
import { open, rm, stat } from "node:fs/promises";
import { basename } from "node:path";
import { pipeline } from "node:stream/promises";
import { type Command, InvalidArgumentError } from "commander";
import type { Hex } from "viem";
import { parseAddress } from "../../gateway/api/graphql/index.ts";
import { parseId } from "../../gateway/auth/index.ts";
import {
  addDocument,
  type DocumentRow,
  type DocumentType,
  documentTypes,
  extensionList,
  listDocuments,
  openDocument,
  readDocument,
  removeDocument,
  type Visibility,
  visibilities,
} from "../../gateway/features/platform/documents/index.ts";
import { CommandError, rootCause } from "../errors.ts";
import { asOperator, type OperatorOptions, operatorCommand, printTable } from "./kyc-operator.ts";

interface AddOptions extends OperatorOptions {
  type: DocumentType;
  visibility: Visibility;
  title?: string;
  description?: string;
  name?: string;
  replace?: string;
  json?: boolean;
}

type VersionOptions = OperatorOptions & { allVersions?: boolean; json?: boolean };

function parseToken(text: string): Hex {
  try {
    return parseAddress(text);
  } catch (error) {
    throw new InvalidArgumentError(rootCause(error));
  }
}

const spelled = (values: object): string => Object.keys(values).join(", ").toLowerCase();

function choiceOf(values: object): (text: string) => string {
  return (text) => {
    const value = text.toUpperCase().replaceAll("-", "_");
    if (Object.hasOwn(values, value)) return value;
    throw new InvalidArgumentError(`Give one of: ${spelled(values)}.`);
  };
}

function summarize(row: DocumentRow): Record<string, unknown> {
  const { id, group_id: groupId, version, type, visibility, size, file_name: fileName } = row;
  return { id, groupId, version, type, visibility, size, fileName };
}

function describe(row: DocumentRow): Record<string, unknown> {
  const { token, is_latest: isLatest, title, description, media_type: mediaType, sha256 } = row;
  return {
    ...summarize(row),
    token,
    isLatest,
    title,
    description,
    mediaType,
    sha256,
    uploadedAt: row.uploaded_at,
  };
}

async function sizeOf(file: string): Promise<number> {
  try {
    await (await open(file)).close();
    const found = await stat(file);
    if (found.isFile()) return found.size;
    throw new Error("it is not a regular file");
  } catch (error) {
    throw new CommandError("usage", `Cannot read ${file}: ${rootCause(error)}`);
  }
}

async function add(token: Hex, file: string, options: AddOptions): Promise<void> {
  const fileName = options.name ?? basename(file);
  const input = { ...options, token, fileName, size: await sizeOf(file), replaceGroupId: options.replace };
  const bytes = { [Symbol.asyncIterator]: (): AsyncIterator<Buffer> => createReadStream(file).iterator() };
  const row = await asOperator(options, (operator) => addDocument(operator, input, bytes));
  const line = `Added ${row.id}: version ${row.version} of group ${row.group_id}, SHA-256 ${row.sha256}`;
  console.log(options.json ? JSON.stringify(describe(row)) : line);
}

function download(id: string, file: string | undefined, options: OperatorOptions): Promise<void> {
  return asOperator(options, async (operator) => {
    const document = await openDocument(operator, parseId(id));
    const path = file ?? document.file_name;
    const target = await open(path, "wx", 0o600).catch((error: unknown) => {
      throw new CommandError("usage", `Cannot write ${path}: ${rootCause(error)}`);
    });
    try {
      await pipeline(readDocument(operator.services.db, document), target.createWriteStream());
    } catch (error) {
      await rm(path, { force: true });
      throw error;
    }
    console.log(`Wrote ${document.size} bytes to ${path}`);
  });
}

export function register(program: Command): void {
  const documents = program
    .command("documents")
    .description("add, list, download and delete tokens' documents");

  operatorCommand(documents, "add", "store a file as a token's document")
    .argument("<token>", "the address of an indexed token", parseToken)
    .argument("<file>", `at most 50 MiB: ${extensionList}`)
    .requiredOption("--type <type>", spelled(documentTypes), choiceOf(documentTypes))
    .requiredOption("--visibility <who>", spelled(visibilities), choiceOf(visibilities))
    .option("--title <text>", "a title")
    .option("--description <text>", "a description")
    .option("--name <file-name>", "the name under which it is downloaded (default: the file's)")
    .option("--replace <group-id>", "make it the next version of this group")
    .option("--json", "print the document as JSON")
    .action(add);

  operatorCommand(documents, "list", "list documents, newest first")
    .argument("[token]", "only this token's", parseToken)
    .option("--all-versions", "include the versions that were replaced")
    .option("--json", "print a JSON array, with every field")
    .action((token: Hex | undefined, options: VersionOptions) =>
      asOperator(options, async (operator) => {
        const rows = await listDocuments(operator, token, options.allVersions);
        if (options.json) console.log(JSON.stringify(rows.map(describe)));
        else if (rows.length > 0) printTable(rows.map(summarize));
        else console.log("There are no documents.");
      }),
    );

  operatorCommand(documents, "download", "write a document to a new file")
    .argument("<id>", "a version's id")
    .argument("[file]", "never overwritten (default: the document's own name)")
    .action(download);

  operatorCommand(documents, "delete", "delete a version and its bytes")
    .argument("<id>", "a version's id")
    .option("--all-versions", "delete its whole group")
    .action((id: string, options: VersionOptions) =>
      asOperator(options, async (operator) => {
        for (const gone of await removeDocument(operator, id, options.allVersions))
          console.log(`Deleted ${gone}`);
      }),
    );
}
