export const exitCodes = {
  /** A step failed, or a service died. */
  failed: 1,
  /** A flag, a variable or a file is wrong; trying again will not help. */
  usage: 2,
  /** Something that the command depends on does not answer or is taken; trying again may help. */
  unavailable: 3,
} as const;

/** A failure whose message is all that the user needs: it is printed without a stack trace. */
export class CommandError extends Error {
  readonly exitCode: number;

  constructor(kind: keyof typeof exitCodes, message: string) {
    super(message);
    this.name = "CommandError";
    this.exitCode = exitCodes[kind];
  }
}

/** The innermost message: Node's fetch hides "ECONNREFUSED" behind "fetch failed". */
export function rootCause(error: unknown): string {
  if (error instanceof AggregateError && error.errors.length > 0) return rootCause(error.errors[0]);
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Error ? rootCause(error.cause) : error.message;
}

/** Cuts every URL down to its origin: credentials, paths and queries are where providers put keys. */
export function redactUrls(text: string): string {
  return text.replace(
    /\b([a-z][a-z0-9+]{1,15}:\/\/)(?:[^\s/"']*@)?([^\s/?#"'),]*)([^\s"'),]*)/gi,
    (_url, scheme: string, host: string, rest: string) =>
      scheme === "file://" ? scheme + rest : `${scheme}${host}${rest.length > 1 ? "/..." : rest}`,
  );
}

/** Other clients wrap their socket errors, so a bare one is PostgreSQL's. Leaves the rest as they are. */
export function explainDatabaseFailure(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { code = "" } = error as NodeJS.ErrnoException;
  // A wrong role or password, an unknown database, a missing privilege.
  if (/^(28...|3D000|42501)$/.test(code))
    return new CommandError("usage", `PostgreSQL refused: ${error.message}`);
  const unreachable = /^(08...|57P0.|53300|ECONNRE.*|ETIMEDOUT|EHOSTUNREACH|ENOTFOUND|EAI_AGAIN)$/;
  if (unreachable.test(code) || /^(Connection terminated|timeout (expired|exceeded))/.test(error.message)) {
    return new CommandError("unavailable", `Cannot reach PostgreSQL: ${rootCause(error)}`);
  }
  return error;
}
