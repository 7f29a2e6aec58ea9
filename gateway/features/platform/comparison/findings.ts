import { isHex } from "viem";
import { type Difference, maxDifferences, type Verification } from "../../register/verification/index.ts";
import type { Answer } from "./batch.ts";
import type { Expectation } from "./expectation.ts";

type Outcome = Pick<Verification, "status" | "differences" | "difference_count" | "notes" | "interrupted">;

/** Adds up what one token's comparison finds. */
export class Findings {
  readonly #differences: Difference[] = [];
  readonly #notes = new Map<string, number>();
  #differenceCount = 0;
  #unanswered = false;
  #interrupted = false;

  /** Something that the result does not cover. One that recurs is counted. */
  note(text: string): void {
    this.#notes.set(text, (this.#notes.get(text) ?? 0) + 1);
  }

  judge({ field, account, offer, decode, indexed, optional }: Expectation, answer: Answer): void {
    const onChain = isHex(answer) ? decode(answer) : undefined;
    const failure = isHex(answer) ? "gave no valid answer" : answer;
    if (indexed === undefined) {
      if (onChain !== undefined) this.note(`${field} was not compared: the index does not know it`);
    } else if (onChain === undefined) {
      this.note(`${field} was not compared: the contract ${failure}`);
      this.#unanswered ||= !optional || !(isHex(answer) || answer === "reverted");
    } else if (onChain !== indexed && ++this.#differenceCount <= maxDifferences) {
      this.#differences.push({
        field,
        account: account ?? null,
        offer: offer ?? null,
        indexed,
        on_chain: onChain,
      });
    }
  }

  interrupt(why: string): void {
    this.#interrupted = true;
    this.note(why);
  }

  get outcome(): Outcome {
    const whole = this.#unanswered || this.#interrupted ? "UNCHECKED" : "MATCHES";
    return {
      status: this.#differenceCount > 0 ? "DIFFERS" : whole,
      differences: this.#differences,
      difference_count: this.#differenceCount,
      notes: [...this.#notes].map(([text, count]) => `${text}${count > 1 ? ` (${count} times)` : ""}.`),
      interrupted: this.#interrupted,
    };
  }
}
