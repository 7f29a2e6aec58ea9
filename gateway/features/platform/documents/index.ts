import type { Feature } from "../../../api/feature.ts";
import "./mutations.ts";
import { routes } from "./routes.ts";
import { removeLapsedUploads } from "./store.ts";

export { readFile as readDocument } from "./chunks.ts";
export { addDocument, listDocuments, removeDocument } from "./direct.ts";
export type { DocumentInput } from "./input.ts";
export { extensionList } from "./media-types.ts";
export { openDocument } from "./routes.ts";
export { type DocumentRow, type DocumentType, documentTypes, type Visibility, visibilities } from "./rows.ts";

const sweepMs = 60_000;

export const feature: Feature = {
  routes,
  start({ db, log }) {
    const sweep = (): Promise<void> =>
      removeLapsedUploads(db).catch((error: unknown) =>
        log.warn({ error }, "Unconfirmed uploads could not be removed"),
      );
    let sweeping = sweep();
    const timer = setInterval(() => {
      sweeping = sweeping.then(sweep);
    }, sweepMs).unref();
    return () => {
      clearInterval(timer);
      return sweeping;
    };
  },
};
