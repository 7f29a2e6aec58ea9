// What a firm has added to a vendor's record is read as in any file, and checked against what the vendor says.
import { LRUCache } from "lru-cache";
import type { Headers } from "../files/columns.ts";
import type { Column, Layout } from "../files/fields.ts";
import type { Entry } from "../files/json/record.ts";
import { fileLimits, ImportError } from "../files/source.ts";
import { printable, spaced } from "../files/words.ts";
import { plainKey } from "./json-value.ts";
import type { VendorRecord } from "./result.ts";

/** A custom field about the KYC record. Any other expiry among a vendor's fields is a document's or a link's. */
const ofKycTerm = /kyc.*(expir|valid|until|due)|next.?review|review.?due|\bre.?(kyc|verif)/;
const ofKycStatus = /kyc.?(status|state|result)( value)?$/;

export interface SortedEntries {
  /** The firm's own, and those that `--map` names. */
  own: Entry[];
  /** Of `own`. */
  layout: Layout;
  /** Not read, but asked about if they look as if they matter. */
  doubtful: Entry[];
  vendors: Entry[];
}

export class OwnKeys {
  readonly #headers: Headers;
  readonly #layouts = new LRUCache<string, Layout>({
    maxSize: fileLimits.rowBytes,
    sizeCalculation: (_, shape) => shape.length,
  });

  constructor(headers: Headers) {
    this.#headers = headers;
  }

  sort(entries: Entry[], { keys, doubtfulKeys }: VendorRecord): SortedEntries {
    const [own, doubtful, vendors]: [Entry[], Entry[], Entry[]] = [[], [], []];
    for (const entry of entries) {
      const [path, text] = entry;
      const key = plainKey(path.split(".", 1)[0] ?? "");
      const isDoubtful = doubtfulKeys?.has(key);
      if (this.#headers.isMapped(path) || !(isDoubtful || keys.has(key))) own.push(entry);
      else if (isDoubtful || (/kyc/i.test(path) && ofKycStatus.test(spaced(path)))) doubtful.push(entry);
      else (/^\d/.test(text) && ofKycTerm.test(spaced(path)) ? doubtful : vendors).push(entry);
    }
    const names = own.map(([path]) => path);
    const shape = JSON.stringify(names);
    const layout = this.#layouts.get(shape) ?? this.#headers.layoutOf(names);
    this.#layouts.set(shape, layout);
    return { own, layout, doubtful, vendors };
  }
}

export function disagreement(row: number, { header, field }: Column, vendorPath: string): ImportError {
  return new ImportError(
    `In row ${row}, "${header}" and the vendor's "${printable(vendorPath)}" both mean ${field}, and do not agree. If yours decides, pass --map "${header}=${field}". If not, pass --map "${header}=ignore".`,
  );
}
