import type { IncomingMessage } from "node:http";
import { CodedError } from "../../../core/errors.ts";
import { perGateway, type Services } from "../../../core/services.ts";
import { intakeLimits as limits } from "./limits.ts";

/** By webhook, so that a flood at one leaves the others alone. */
const bytesHeld = perGateway(() => new Map<string, number>());

const tooLarge = (): CodedError =>
  new CodedError("PAYLOAD_TOO_LARGE", `A body may have at most ${limits.bodyBytes} bytes.`);

/** The bytes as they were sent, since those are what is signed. Anyone may be sending them. */
export function readBody(services: Services, webhookId: string, request: IncomingMessage): Promise<Buffer> {
  if (Number(request.headers["content-length"]) > limits.bodyBytes) return Promise.reject(tooLarge());
  const held = bytesHeld(services);
  // One buffer that doubles: a list of one-byte chunks would weigh far more than its bytes.
  let buffer = Buffer.alloc(0);
  let length = 0;

  function hold(bytes: number): number {
    const total = (held.get(webhookId) ?? 0) + bytes;
    if (total > 0) held.set(webhookId, total);
    else held.delete(webhookId);
    return total;
  }

  return new Promise((resolve, reject) => {
    const cutShort = (): void => finish(new CodedError("BAD_REQUEST", "The body was cut short."));
    const slow = (): void =>
      finish(new CodedError("BAD_REQUEST", `The body did not arrive in ${limits.bodySeconds} seconds.`));
    const timer = setTimeout(slow, limits.bodySeconds * 1000);

    function finish(error?: CodedError): void {
      clearTimeout(timer);
      request.off("data", add).off("end", finish).off("close", cutShort).pause();
      hold(-length);
      if (error) reject(error);
      else resolve(buffer.subarray(0, length));
    }

    function add(chunk: Buffer): void {
      const start = length;
      length += chunk.length;
      const crowded = hold(chunk.length) > limits.unverifiedBytes;
      if (length > limits.bodyBytes) finish(tooLarge());
      else if (crowded)
        finish(new CodedError("RATE_LIMITED", "Too many bodies are arriving. Try again shortly."));
      else {
        if (length > buffer.length) buffer = Buffer.concat([buffer], Math.min(2 * length, limits.bodyBytes));
        chunk.copy(buffer, start);
      }
    }

    if (request.destroyed) cutShort();
    else request.on("data", add).on("end", finish).on("close", cutShort);
  });
}
