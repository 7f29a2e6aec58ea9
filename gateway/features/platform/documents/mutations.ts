import { addNode, builder } from "../../../api/graphql/index.ts";
import { writeOnce } from "../../../api/idempotency.ts";
import { requireRole } from "../../../auth/index.ts";
import { Document, documents, TypeEnum, VisibilityEnum } from "./document.ts";
import { documentLimits as limits } from "./limits.ts";
import { extensionList } from "./media-types.ts";
import { type SignedUrl, signUrl } from "./signed-urls.ts";
import { confirmUpload, deleteDocument, insertUpload, noSuchDocument, requireIndexed } from "./store.ts";

const UploadInput = builder.inputType("DocumentUploadInput", {
  description: "A file that is about to be uploaded.",
  fields: (t) => ({
    token: t.field({ type: "Address", required: true, description: "An indexed token." }),
    type: t.field({ type: TypeEnum, required: true, description: "What it is." }),
    visibility: t.field({ type: VisibilityEnum, required: true, description: "Who may see it." }),
    fileName: t.string({
      required: true,
      description: `At most ${limits.fileName} characters, without a folder, ending in one of: ${extensionList}.`,
    }),
    size: t.int({ required: true, description: `The exact number of bytes, ${limits.bytes} at most.` }),
    mediaType: t.string({ description: "Must be that of the file name's extension, which is the default." }),
    title: t.string({ description: `At most ${limits.title} characters.` }),
    description: t.string({ description: `At most ${limits.description} characters.` }),
    replaceGroupId: t.id({
      description: "Makes it the next version of this group, which is the same token's.",
    }),
  }),
});

const DocumentUpload = builder.objectRef<SignedUrl & { id: string }>("DocumentUpload").implement({
  description: "Where to send a file.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "For `confirmDocumentUpload`. It becomes the document's id." }),
    url: t.exposeString("url", {
      description: "Takes the bytes as a request's body, with no key or header.",
    }),
    method: t.string({ description: "The HTTP method to use: PUT.", resolve: () => "PUT" }),
    expiresAt: t.expose("expiresAt", { type: "DateTime", description: "The upload must begin before this." }),
  }),
});
addNode(DocumentUpload, { keyOf: (upload) => upload.id });

builder.mutationFields((t) => ({
  requestDocumentUpload: t.field({
    type: DocumentUpload,
    description: `Gives a signed URL for one file, to be confirmed within ${limits.confirmMinutes} minutes. Needs ADMIN and CHAIN_READ.`,
    args: { input: t.arg({ type: UploadInput, required: true, description: "The file." }) },
    async resolve(_, { input }, context) {
      requireRole(context.caller, "ADMIN");
      await requireIndexed(context, input.token);
      const id = await writeOnce(context, ["requestDocumentUpload", input], (db) =>
        insertUpload(db, context, input),
      );
      return { id, ...signUrl(context, "upload", id) };
    },
  }),
  confirmDocumentUpload: t.field({
    type: Document,
    description: "Publishes an uploaded file as the latest version of its group. Needs ADMIN.",
    args: {
      id: t.arg.id({ required: true, description: "The upload's id." }),
      sha256: t.arg({ type: "Bytes", description: "Refuse unless the file that arrived has this hash." }),
    },
    async resolve(_, args, context) {
      requireRole(context.caller, "ADMIN");
      const id = await writeOnce(context, ["confirmDocumentUpload", args], (db) =>
        confirmUpload(db, context, args.id, args.sha256),
      );
      const document = await documents.load(await context.viewAfterWrite(), id);
      if (!document) throw noSuchDocument();
      return document;
    },
  }),
  deleteDocument: t.idList({
    description:
      "Deletes a version with its bytes, or abandons an upload, and returns the ids deleted. The newest version left becomes the latest. Needs ADMIN.",
    args: {
      id: t.arg.id({ required: true, description: "The id of a version or of an upload." }),
      allVersions: t.arg.boolean({ defaultValue: false, description: "Delete its whole group." }),
    },
    resolve(_, args, context) {
      requireRole(context.caller, "ADMIN");
      return writeOnce(context, ["deleteDocument", args], (db) =>
        deleteDocument(db, context, args.id, args.allVersions ?? false),
      );
    },
  }),
}));
