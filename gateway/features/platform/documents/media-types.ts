import { CodedError } from "../../../core/errors.ts";

interface Format {
  label: string;
  extensions: string[];
  /** How a file begins, read as Latin-1. */
  begins(start: string): boolean;
  /** For an Office file, the type that its archive gives its main part. One with macros has another. */
  mainPart?: string;
}

const office = "application/vnd.openxmlformats-officedocument";
const isZip = (start: string): boolean => start.startsWith("PK\x03\x04");

const known = {
  "application/pdf": {
    label: "a PDF",
    extensions: ["pdf"],
    // Some generators let a byte-order mark or a blank line slip in first, and readers accept it.
    begins: (start) => /^(\xef\xbb\xbf)?\s*%PDF-\d/.test(start),
  },
  "image/jpeg": {
    label: "a JPEG image",
    extensions: ["jpg", "jpeg", "jfif"],
    begins: (start) => start.startsWith("\xff\xd8\xff"),
  },
  "image/png": {
    label: "a PNG image",
    extensions: ["png"],
    begins: (start) => start.startsWith("\x89PNG\r\n\x1a\n"),
  },
  "image/webp": {
    label: "a WebP image",
    extensions: ["webp"],
    begins: (start) => /^RIFF.{4}WEBPVP8/s.test(start),
  },
  [`${office}.wordprocessingml.document` as const]: {
    label: "a Word document without macros or a password",
    extensions: ["docx"],
    begins: isZip,
    mainPart: `${office}.wordprocessingml.document.main+xml`,
  },
  [`${office}.spreadsheetml.sheet` as const]: {
    label: "an Excel workbook without macros or a password",
    extensions: ["xlsx"],
    begins: isZip,
    mainPart: `${office}.spreadsheetml.sheet.main+xml`,
  },
} satisfies Record<string, Format>;

export type MediaType = keyof typeof known;
export const formats: Record<MediaType, Format> = known;
const mediaTypes = Object.keys(formats) as MediaType[];

export const extensionList = mediaTypes.flatMap((type) => formats[type].extensions).join(", ");

/** The extension has to agree, since it decides what opens the file once it is saved. */
export function mediaTypeOf(fileName: string, declared?: string | null): MediaType {
  const extension = /\.(\w+)$/.exec(fileName)?.[1]?.toLowerCase() ?? "";
  const type = mediaTypes.find((candidate) => formats[candidate].extensions.includes(extension));
  if (!type) throw new CodedError("BAD_USER_INPUT", `A file's name must end in one of: ${extensionList}.`);
  if (declared != null && declared.toLowerCase() !== type) {
    throw new CodedError("BAD_USER_INPUT", `The media type of a .${extension} file is ${type}.`);
  }
  return type;
}

export function notOfType(type: MediaType): CodedError {
  return new CodedError("BAD_USER_INPUT", `The file's content is not that of ${formats[type].label}.`);
}

export function checkSignature(type: MediaType, firstChunk: Buffer): void {
  if (!formats[type].begins(firstChunk.toString("latin1", 0, 1024))) throw notOfType(type);
}
