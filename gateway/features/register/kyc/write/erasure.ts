import type { Reader } from "../../../../auth/index.ts";
import type { Database } from "../../../../core/database/index.ts";
import type { InvestorState } from "./draft.ts";

type Eraser = (db: Database, reader: Reader, investor: InvestorState) => Promise<void>;

const erasers: Eraser[] = [];

/** Lets a feature erase what it keeps of an investor, in the erasure's own transaction. Call it on import. */
export function onErasure(eraser: Eraser): void {
  erasers.push(eraser);
}

export const eraseElsewhere: Eraser = async (db, reader, investor) => {
  for (const eraser of erasers) await eraser(db, reader, investor);
};
