import { GraphQLError } from "graphql";
import { explainDatabaseFailure } from "../../core/database/index.ts";
import { CodedError, type ErrorCode, errorCodes } from "../../core/errors.ts";
import type { Logger } from "../../core/log.ts";
import { SnapshotClosed } from "../../graph-node/index.ts";

export interface ErrorAudience {
  requestId: string;
  services: { log: Logger };
}

/** graphql-jit's errors have the shape of a GraphQLError without its class. */
type Located = Pick<GraphQLError, "message" | "locations" | "path" | "originalError">;

function rootCause(error: unknown): unknown {
  const inner = (error as Partial<Located> | null)?.originalError;
  return inner && !(error instanceof CodedError) ? rootCause(inner) : error;
}

/** What a caller may be told of any failure. One that we did not foresee is logged, and masked. */
export function explain(error: unknown, { requestId, services }: ErrorAudience): CodedError {
  const cause = rootCause(error);
  if (cause instanceof CodedError) return cause;
  const explained = explainDatabaseFailure(cause);
  if (!(cause instanceof SnapshotClosed)) {
    services.log[explained ? "warn" : "error"]({ error: cause, requestId }, "A request failed");
  }
  return explained ?? new CodedError("INTERNAL_SERVER_ERROR", "Something went wrong on our side.");
}

function located(source: unknown, message: string, extensions: Record<string, unknown>): GraphQLError {
  const { path, locations } = (source ?? {}) as Partial<Located>;
  // Only line and column are kept, so that no cause or stack can travel with the error.
  const error = new GraphQLError(message, { path, extensions });
  const json = { message, locations, path, extensions };
  return Object.assign(error, { toJSON: () => json });
}

/**
 * An error raised during execution, as the caller sees it.
 *
 * @param saved the request's mutations that took effect. An error can wipe their results from the response.
 */
export function presentError(error: unknown, audience: ErrorAudience, saved: string[] = []): GraphQLError {
  const { message, extensions } = explain(error, audience);
  const details = { ...extensions, requestId: audience.requestId };
  if (saved.length === 0) return located(error, message, details);
  const warning = extensions.retryable ? " The mutations named in `saved` took effect all the same." : "";
  return located(error, message + warning, { ...details, saved });
}

/**
 * graphql-js quotes the value that it refuses, which for a KYC mutation is someone's name and email.
 * The place and the rule are enough.
 */
function withoutValues({ message, originalError }: GraphQLError): string {
  const variable = /^(Variable "\$\w+") got invalid value /.exec(message)?.[1];
  if (!variable) return withoutLiterals(message);
  const rule = originalError?.message ?? "";
  const place = / at "[\w.[\]]+"(?=; $)/.exec(message.slice(0, -rule.length).slice(-500))?.[0] ?? "";
  return `${variable} is invalid${place}. ${withoutLiterals(rule)}`;
}

function withoutLiterals(message: string): string {
  return message
    .replace(/^(.*? cannot represent [^:]*): .*/s, "$1.")
    .replace(/^(Expected value of type "[^"]*"), found (?!null\.).*/s, "$1.")
    .replace(/^Value ".*" does not exist in/s, "The value does not exist in")
    .replace(/^(Syntax Error: .*?String) ".*"/s, "$1");
}

/** An error in the request itself (syntax, validation, variables), whose message is meant for the caller. */
export function presentRequestError(
  error: GraphQLError,
  fallback: ErrorCode,
  requestId: string,
): GraphQLError {
  const { code: given, http } = error.extensions ?? {};
  const code = typeof given === "string" && given in errorCodes ? (given as ErrorCode) : fallback;
  // Older clients get a 200 for a document that does not parse or validate, but never for a malformed request.
  const status = code === "BAD_REQUEST" ? { ...(http as object), spec: false } : http;
  const extensions = {
    code,
    retryable: errorCodes[code].retryable,
    requestId,
    ...(http ? { http: status } : {}),
  };
  return located(error, withoutValues(error), extensions);
}
