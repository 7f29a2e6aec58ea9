import type { Feature } from "../feature.ts";
import { followerOf } from "./journal/follower.ts";
import "./feed-cursor.ts";
import "./kyc-feed.ts";
import "./offer-feed.ts";
import "./price-feed.ts";
import "./transfer-feed.ts";

export {
  decodeCursor,
  encodeCursor,
  endOf,
  maxConfirmations,
  type Position,
  withConfirmations,
} from "./cursor.ts";
export type { Journal, StoredEntry, Topic } from "./journal/entry.ts";
export { type Batch, readBatch, type Scope } from "./journal/read.ts";
export { transition } from "./offer-selection.ts";
export { followerOf };

export const feature: Feature = {
  start(services) {
    const follower = followerOf(services);
    follower.start();
    return () => follower.stop();
  },
};
