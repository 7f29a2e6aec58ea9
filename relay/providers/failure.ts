import { RpcError } from "../rpc.ts";

export type FailureKind =
  /** No answer, or one that is not JSON-RPC. */
  | "outage"
  | "timeout"
  | "rate"
  | "quota"
  | "unauthorized"
  | "reverted"
  | "no-state"
  | "unknown-block"
  | "unsupported"
  /** Any other error. For a log query, most likely a limit in words that we do not know. */
  | "refused";

export class Failure extends RpcError {
  readonly kind: FailureKind;
  retryAfterMs: number | undefined;

  constructor(kind: FailureKind, message: string, code = -32000, data?: unknown) {
    super(code, message, data);
    this.kind = kind;
  }

  /** Whether the fault lies with the provider as a whole, and not with what was asked. */
  get isOutage(): boolean {
    return ["outage", "timeout", "quota", "unauthorized"].includes(this.kind);
  }
}

export interface Reply {
  /** 200 over WebSocket. */
  status: number;
  retryAfter?: string;
  /** Undefined if it is not JSON. */
  body: unknown;
}

const reverted =
  /revert|invalid (jump|opcode|fe)|bad (jump|instruction)|out of ?gas|stack (limit|underflow|overflow)|e?vm (execution )?error|out of bounds|gas uint64|call depth|write protection/;
const quota = /(month|dai)ly\b.*\b(limit|capacity|count|quota)|out of credits|quota (is )?(exceeded|reached)/;
const rate = /rate.?limit|too many requests|request (rate|limit)|(per|\/) ?second|throttl|slow down/;
/** QuickNode's two, Base's, Ankr's and Hedera's. For logs, -32005 is left to its words: it also means "too large". */
const rateCodes = [429, -32007, -32009, -32016, -32090, -32605];
const noState =
  /missing trie|historical state|prun|archive|world state|no state|state\b.*\b(not |un)available|old data/;
const unknownBlock =
  /(header|block|resource)\b.*\bnot found|unknown block|beyond current head|after last accepted|unfinalized|blockoutofrange|not currently canonical/;
const unauthorized =
  /unauthori[sz]ed|(invalid|missing|unknown) (api.?key|project|token)|must be authenticated/;
const unsupported = /method\b.*\b(not (found|supported|available|allowed)|does not exist)|unsupported method/;

const logRange = /\d ?blocks?\b|block.?range/;
const size = /range|too (many|large|big|wide)|exceed|limit/;
/** A provider that turns these down serves nothing. */
const basicMethods = ["eth_blockNumber", "eth_chainId"];

function kindOf(method: string, status: number, code: number | undefined, words: string): FailureKind {
  // First, since a contract can revert with any words.
  if (/^eth_(call|estimateGas)$/.test(method) && status !== 429 && reverted.test(words)) return "reverted";
  const isLogs = method === "eth_getLogs";
  // A plan's limit on the range may come with words about plans, archives or requests.
  if (isLogs && status !== 429 && logRange.test(words) && !unknownBlock.test(words)) return "refused";
  if (status === 402 || quota.test(words)) return "quota";
  if (status === 429 || rateCodes.includes(code ?? 0) || rate.test(words)) return "rate";
  if (code === -32005 && !isLogs) return "rate";
  if (basicMethods.includes(method))
    return status === 401 || status === 403 || unauthorized.test(words) ? "unauthorized" : "outage";
  if (noState.test(words)) return "no-state";
  if (unknownBlock.test(words)) return "unknown-block";
  if (code === -32601 || unsupported.test(words)) return "unsupported";
  if (status === 401 || unauthorized.test(words)) return "unauthorized";
  if (status >= 502 && status <= 504 && !size.test(words)) return "outage";
  // A proxy in front of the node turns down a large query with a bare status.
  if (code !== undefined || status === 400 || status === 413 || (isLogs && status >= 403 && status < 500))
    return "refused";
  return status === 403 ? "unauthorized" : "outage";
}

/** A provider that asks for a longer pause is tried again after this long. */
const maxPauseMs = 600_000;

function pauseOf(header: string | undefined, words: string): number | undefined {
  const [, minutes, seconds] = /retry in (?:(\d+)m)?(\d+)s/.exec(words) ?? [];
  const inWords = (Number(minutes ?? 0) * 60 + Number(seconds)) * 1000;
  const ms = header ? Number(header) * 1000 || Date.parse(header) - Date.now() : inWords;
  return ms > 0 ? Math.min(ms, maxPauseMs) : undefined;
}

/** The result of a reply, or else its Failure. The body counts at any status, and `redact` cleans its words. */
export function readReply(method: string, reply: Reply, redact: (text: string) => string): unknown {
  const { status, body } = reply;
  const { result, error } = (body ?? {}) as { result?: unknown; error?: unknown };
  if (result !== undefined && !error && status < 300) return result;

  const details: { code?: unknown; message?: unknown; data?: unknown } =
    typeof error === "object" && error ? error : { message: error };
  const code = error ? (typeof details.code === "number" ? details.code : -32000) : undefined;
  const silence = status < 300 ? "the answer is not JSON-RPC" : `HTTP status ${status}`;
  const message = redact(typeof details.message === "string" ? details.message : silence).slice(0, 1000);
  const data = details.data === undefined ? undefined : redact(JSON.stringify(details.data));
  const words = `${message} ${data?.slice(0, 300) ?? ""}`.toLowerCase();
  const kind = kindOf(method, status, code, words);
  // Only a revert's data is of use to the caller, and it is the contract's, so it holds no key.
  const failure = new Failure(kind, message, code, kind === "reverted" ? details.data : undefined);
  failure.retryAfterMs = pauseOf(reply.retryAfter, words);
  throw failure;
}

/** Some providers quote the URL, or the key in it, in their errors. */
export function redactor(url: URL): (text: string) => string {
  const query = [...url.searchParams].flat();
  const parts = [url.password, url.username, ...url.pathname.split("/"), ...query, url.host, url.hostname];
  const decoded = parts.flatMap((part) => [part, new URLSearchParams(`v=${part}`).get("v") ?? part]);
  const secrets = decoded.filter((part) => part.length >= 6).sort((a, b) => b.length - a.length);
  return (text) =>
    secrets
      .reduce((cleaned, secret) => cleaned.replaceAll(secret, "..."), text)
      .replace(/\b(https?|wss?):\/\/[^\s"]+/gi, "<url>")
      .replace(/\p{Cc}/gu, " ");
}
