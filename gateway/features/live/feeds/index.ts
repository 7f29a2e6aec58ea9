import type { Feature } from "../../../api/feature.ts";
import { loadCursors } from "./cursor.ts";
import { followerOf } from "./journal/follower.ts";
import "./feed-cursor.ts";
import "./kyc-feed.ts";
import "./offer-feed.ts";
import "./price-feed.ts";
import "./transfer-feed.ts";

export { cursorsOf } from "./cursor.ts";
export type { Journal, StoredEntry, Topic } from "./journal/entry.ts";
export { type Batch, readBatch, type Scope } from "./journal/read.ts";
export {
  endOf,
  formatPosition,
  type JournalPosition,
  maxConfirmations,
  parsePosition,
  withConfirmations,
} from "./journal-position.ts";
export { transition } from "./offer-selection.ts";
export { followerOf };

export const feature: Feature = {
  async start(services) {
    await loadCursors(services);
    const follower = followerOf(services);
    follower.start();
    return () => follower.stop();
  },
};
