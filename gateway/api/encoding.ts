import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";

/** The content coding that the client likes best, and of equals the first. Undefined if it takes none of them. */
export function acceptedEncoding<Name extends string>(
  { headers }: IncomingMessage,
  offered: readonly Name[],
): Name | undefined {
  const weights = new Map<string, number>();
  for (const entry of (headers["accept-encoding"] ?? "").toLowerCase().split(",")) {
    const [name = "", weight = "q=1"] = entry.split(";").map((part) => part.trim());
    weights.set(name, Number(weight.slice(2)) || 0);
  }
  const weightOf = (name: string): number => weights.get(name) ?? weights.get("*") ?? 0;
  return offered.filter((name) => weightOf(name) > 0).sort((a, b) => weightOf(b) - weightOf(a))[0];
}

/** With its quotes. */
export function entityTagOf(body: string | Buffer): string {
  return `"${createHash("sha256").update(body).digest("base64url").slice(0, 22)}"`;
}

/** Whether `If-None-Match` says that the client has this body, under a weak tag or a strong one. */
export function clientHas({ headers }: IncomingMessage, tag: string): boolean {
  const known = headers["if-none-match"] ?? "";
  return known === "*" || known.includes(tag);
}
