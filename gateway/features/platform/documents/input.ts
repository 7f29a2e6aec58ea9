import type { Hex } from "viem";
import { parseId } from "../../../auth/index.ts";
import { CodedError } from "../../../core/errors.ts";
import { documentLimits as limits } from "./limits.ts";
import { mediaTypeOf } from "./media-types.ts";
import type { DocumentType, UploadRow, Visibility } from "./rows.ts";

export interface DocumentInput {
  token: Hex;
  type: DocumentType;
  visibility: Visibility;
  fileName: string;
  size: number;
  mediaType?: string | null;
  title?: string | null;
  description?: string | null;
  replaceGroupId?: string | null;
}

type Described = Pick<
  UploadRow,
  "type" | "visibility" | "file_name" | "size" | "media_type" | "title" | "description"
>;

/** Controls, halves of surrogate pairs, and the marks that make "fdp.exe" read as "exe.pdf". */
const unprintable = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/u;

function checkText(field: "fileName" | "title" | "description", text: string): string {
  if (text.length > limits[field]) {
    throw new CodedError("LIMIT_EXCEEDED", `\`${field}\` may have at most ${limits[field]} characters.`);
  }
  if (unprintable.test(field === "description" ? text.replace(/[\t\r\n]/g, "") : text)) {
    throw new CodedError("BAD_USER_INPUT", `\`${field}\` may not contain control characters.`);
  }
  return text.trim().normalize("NFC");
}

export function tooLarge(): CodedError {
  return new CodedError("PAYLOAD_TOO_LARGE", `A document may have at most 50 MiB (${limits.bytes} bytes).`);
}

export function checkInput(input: DocumentInput): { row: Described; replaces: string | null } {
  const fileName = checkText("fileName", input.fileName);
  if (/[/\\]/.test(fileName)) throw new CodedError("BAD_USER_INPUT", "`fileName` may not contain a folder.");
  if (input.size > limits.bytes) throw tooLarge();
  if (input.size < 1) throw new CodedError("BAD_USER_INPUT", "A document has at least one byte.");
  return {
    row: {
      type: input.type,
      visibility: input.visibility,
      file_name: fileName,
      size: input.size,
      media_type: mediaTypeOf(fileName, input.mediaType),
      title: checkText("title", input.title ?? "") || null,
      description: checkText("description", input.description ?? "") || null,
    },
    replaces: input.replaceGroupId == null ? null : parseId(input.replaceGroupId),
  };
}
