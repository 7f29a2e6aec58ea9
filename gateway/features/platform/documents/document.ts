import { sql } from "kysely";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import {
  addressIn,
  bytesIn,
  type Columns,
  type Condition,
  containsText,
  type FilterValue,
  flag,
  inRange,
  List,
  oneOf,
} from "../../../api/lists/index.ts";
import { parseId } from "../../../auth/index.ts";
import type { Seen } from "../../../graph-node/index.ts";
import { Claim } from "../../register/identities/index.ts";
import { addTokenField, Token } from "../../register/tokens/index.ts";
import { anchorOf } from "./anchors.ts";
import { documentLimits } from "./limits.ts";
import { type DocumentRow, documentTypes, visibilities } from "./rows.ts";
import { signUrl } from "./signed-urls.ts";
import { visibleDocuments } from "./visible.ts";

export type DocumentNode = Seen<DocumentRow>;

export const TypeEnum = describedEnum("DocumentType", "What a document is.", documentTypes);
export const VisibilityEnum = describedEnum("DocumentVisibility", "Who may see a document.", visibilities);

export const Document = builder.objectRef<DocumentNode>("Document").implement({
  description: "One version of a file that an organization keeps for a token.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Names this version." }),
    groupId: t.exposeID("group_id", { description: "Shared by all the versions of one document." }),
    version: t.exposeInt("version", { description: "Counts from 1 within the group, and is never reused." }),
    isLatest: t.exposeBoolean("is_latest", { description: "Whether it is the group's newest version." }),
    type: t.expose("type", { type: TypeEnum, description: "What it is." }),
    visibility: t.expose("visibility", { type: VisibilityEnum, description: "Who may see it." }),
    title: t.exposeString("title", { nullable: true, description: "The uploader's text, if any." }),
    description: t.exposeString("description", {
      nullable: true,
      description: "The uploader's text, if any.",
    }),
    fileName: t.exposeString("file_name", { description: "The name under which it is downloaded." }),
    mediaType: t.exposeString("media_type", { description: "Its media type, checked against its bytes." }),
    size: t.exposeInt("size", { description: "In bytes." }),
    sha256: t.expose("sha256", {
      type: "Bytes",
      description: "The hash that the gateway took of its bytes.",
    }),
    uploadedAt: t.expose("uploaded_at", { type: "DateTime", description: "When its upload was confirmed." }),
    uploadedBy: t.string({
      nullable: true,
      description: "The key, or the command's user, that confirmed it. Null without ADMIN.",
      resolve: (row) => (row.view.caller.roles.has("ADMIN") ? row.uploaded_by : null),
    }),
    anchored: t.boolean({
      description: "Whether a claim on the token's identity holds `sha256`.",
      resolve: async (row) => (await anchorOf(row)) !== null,
    }),
    anchor: t.field({
      type: Claim,
      nullable: true,
      description: "That claim, or the oldest of several. One that was removed or revoked does not count.",
      resolve: anchorOf,
    }),
    downloadUrl: t.string({
      description: `A signed URL that needs no key. It lasts ${documentLimits.urlMinutes} minutes, and only while you may see the document.`,
      // It stands in for the key, so a subscription's payload that holds one goes to no other key.
      extensions: { perKey: true, secret: true },
      resolve: (row, _, context) => signUrl(context, "download", row.id).url,
    }),
  }),
});
addTokenField(Document);

export const documents = new List<DocumentRow>({
  node: Document,
  select: visibleDocuments,
  key: { column: "id", type: "uuid" },
  orders: {
    UPLOADED_AT: { by: "the time of upload", value: (row) => row.uploaded_at },
    FILE_NAME: { by: "file name", value: (row) => sql`lower(${row.file_name})` },
    TYPE: { by: "the name of the type", value: (row) => row.type },
    VISIBILITY: { by: "the name of the visibility", value: (row) => row.visibility },
    SIZE: { by: "size", value: (row) => row.size },
  },
  isNode: true,
  defaultOrder: "UPLOADED_AT_DESC",
  filters: {
    token: addressIn((row) => row.token, "Of any of these tokens."),
    type: oneOf(TypeEnum, (row) => row.type, "Of any of these types."),
    visibility: oneOf(VisibilityEnum, (row) => row.visibility, "With any of these visibilities."),
    fileName: oneOf("String", (row) => row.file_name, "Any of these file names, exactly."),
    search: containsText(
      (row) => sql`concat_ws(' ', ${row.file_name}, ${row.title}, ${row.description})`,
      "The file name, the title or the description contains this, in any letter case.",
    ),
    mediaType: oneOf("String", (row) => row.media_type, "Of any of these media types."),
    sha256: bytesIn((row) => row.sha256, "With any of these hashes."),
    size: inRange("Int", (row) => row.size, "The size in bytes is within these bounds."),
    uploadedAt: inRange("DateTime", (row) => row.uploaded_at, "Uploaded within these times."),
    isLatest: flag((row) => row.is_latest, "False for the versions that were replaced."),
  },
});

function latestByDefault(row: Columns<DocumentRow>, _: unknown, where: FilterValue): Condition | undefined {
  return where.isLatest == null ? row.is_latest : undefined;
}

documents.addToQuery("documents", {
  description:
    "The documents that you may see, of all tokens: the latest versions, unless `isLatest` is false.",
  only: latestByDefault,
});

documents.addTo(Token, "documents", {
  description:
    "The token's documents that you may see: the latest versions, unless `isLatest` is false. They are today's at any block.",
  parentKey: (token) => token.id,
  link: "token",
  only: latestByDefault,
});

documents.addTo(Document, "versions", {
  description: "The versions in its group that you may see, itself included.",
  parentKey: (document) => document.group_id,
  link: "group_id",
  keyType: "uuid",
});

builder.queryField("document", (t) =>
  t.field({
    type: Document,
    nullable: true,
    description: "One version of a document. Null if there is none that you may see.",
    args: { id: t.arg.id({ required: true, description: "The version's id." }) },
    resolve: async (_, { id }, context) => documents.load(await context.view(), parseId(id)),
  }),
);
