import http from "node:http";
import https from "node:https";
import { AddressRefused, guardedLookup, namesPrivateHost, type Resolve, resolveInDns } from "./guard.ts";
import { webhookLimits } from "./limits.ts";
import type { AttemptRow, Outcome } from "./rows.ts";

export interface Attempt extends AttemptRow {
  /** What the endpoint asked for with `Retry-After`, or 0. */
  retryAfterSeconds: number;
}

export interface PosterOptions {
  allowPrivate: boolean;
  resolve?: Resolve;
  timeoutMs?: number;
}

/** An answer is read only to keep its connection, and nothing of it is stored. */
const maxAnswerBytes = 64 * 1024;

function outcomeOfStatus(status: number): Outcome {
  if (status >= 200 && status < 300) return "DELIVERED";
  return status >= 300 && status < 400 ? "REDIRECTED" : "REJECTED";
}

function outcomeOfError(error: NodeJS.ErrnoException): Outcome {
  if (error instanceof AddressRefused) return "ADDRESS_REFUSED";
  if (/^(ENOTFOUND|EAI_AGAIN)$/.test(error.code ?? "")) return "NAME_NOT_FOUND";
  return /CERT|TLS|SSL|EPROTO|^UNABLE_TO/.test(error.code ?? "") ? "TLS_FAILED" : "CONNECTION_FAILED";
}

function secondsOf(retryAfter = ""): number {
  const seconds = /^\d+$/.test(retryAfter)
    ? Number(retryAfter)
    : (Date.parse(retryAfter) - Date.now()) / 1000;
  return Math.max(seconds || 0, 0);
}

/** Makes one gateway's requests to endpoints. Node's own client follows no redirect. */
export class Poster {
  readonly #allowPrivate: boolean;
  readonly #timeoutMs: number;
  readonly #agents: { http: http.Agent; https: https.Agent };

  constructor({ allowPrivate, resolve = resolveInDns, timeoutMs }: PosterOptions) {
    this.#allowPrivate = allowPrivate;
    this.#timeoutMs = timeoutMs ?? webhookLimits.timeoutSeconds * 1000;
    // Idle connections are let go before the five seconds after which many servers drop them.
    const options = {
      keepAlive: true,
      timeout: 4000,
      lookup: allowPrivate ? undefined : guardedLookup(resolve),
    };
    this.#agents = { http: new http.Agent(options), https: new https.Agent(options) };
  }

  /** Never rejects: whatever goes wrong is the attempt's outcome. */
  post(url: URL, headers: Record<string, string>, body: string): Promise<Attempt> {
    const at = new Date();
    const started = performance.now();
    const attempt = (outcome: Outcome, answer?: http.IncomingMessage): Attempt => ({
      at,
      outcome,
      status_code: answer?.statusCode ?? null,
      milliseconds: Math.round(performance.now() - started),
      retryAfterSeconds: secondsOf(answer?.headers["retry-after"]),
    });
    const secure = url.protocol === "https:";
    // The setting may have changed since the endpoint was accepted.
    if (!this.#allowPrivate && (!secure || namesPrivateHost(url)))
      return Promise.resolve(attempt("ADDRESS_REFUSED"));

    return new Promise((resolve) => {
      let result: Attempt | undefined;
      const agent = secure ? this.#agents.https : this.#agents.http;
      const request = (secure ? https : http).request(url, { method: "POST", headers, agent });
      const finish = (): void => {
        clearTimeout(deadline);
        resolve(result ?? attempt("CONNECTION_FAILED"));
      };
      const deadline = setTimeout(() => {
        result ??= attempt("TIMED_OUT");
        request.destroy();
        finish();
      }, this.#timeoutMs);
      request.on("response", (answer) => {
        result = attempt(outcomeOfStatus(answer.statusCode ?? 0), answer);
        let length = 0;
        answer.on("data", (piece: Buffer) => {
          length += piece.length;
          if (length > maxAnswerBytes) request.destroy();
        });
      });
      request.on("error", (error) => {
        result ??= attempt(outcomeOfError(error));
      });
      request.on("close", finish).end(body);
    });
  }

  /** Cuts every connection, in use or not. */
  close(): void {
    for (const agent of Object.values(this.#agents)) agent.destroy();
  }
}
