import pg from "pg";
import { CodedError } from "../errors.ts";

export function sqlState(error: unknown): string | undefined {
  return error instanceof pg.DatabaseError ? error.code : undefined;
}

const lostConnection =
  /^(08...|57P0[123]|53300|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN)$/;
// pg reports these without a code.
const lostConnectionText =
  /^(Connection terminated|timeout exceeded when trying to connect|Client .* not queryable)/;

/** The failures of the database that a caller can act on. Anything else is a fault of ours. */
export function explainDatabaseFailure(error: unknown): CodedError | undefined {
  if (!(error instanceof Error)) return undefined;
  const code = "code" in error ? String(error.code) : "";
  if (code === "57014") {
    return new CodedError(
      "TIMEOUT",
      "A statement ran past its time limit. Narrow the filter or ask for less.",
    );
  }
  if (code === "22021" || code === "22P05") {
    return new CodedError("BAD_USER_INPUT", "Text may not contain the NUL character.");
  }
  if (lostConnection.test(code) || lostConnectionText.test(error.message)) {
    return new CodedError("DATABASE_UNAVAILABLE", "The database is not available. Try again shortly.");
  }
  return undefined;
}
