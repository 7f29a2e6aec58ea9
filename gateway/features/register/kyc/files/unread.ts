// A column that is not read can make an approval wrong: it may hold the expiry, or a later refusal.
// Cells are judged as well as headers, since a header may be in any language.
import type { InvestorInput } from "../write/input.ts";
import { askAbout } from "./columns.ts";
import { columnFor, type Layout, type UnreadColumn } from "./fields.ts";
import { aboutDocument } from "./meanings.ts";
import { ImportError, type SourceRow } from "./source.ts";
import { crosses, type StatusReader, ticks } from "./statuses.ts";
import { nothing, readFlag } from "./values.ts";
import { anyOf, spaced, wordOf } from "./words.ts";

const ofReview = anyOf`\bnext\b \bdue\b renew refresh recert reverif \bre.(kyc|verif) deadline nachste prochain proxim`;
const ofExpiry = anyOf`
  expir \bexp\b until through \bvalid(?!at) \bends?\b ablauf gultig \bbis\b echeance venc scaden caduc verval geldig`;
const ofPastEvent = anyOf`
  creat updat modif chang submit regist onboard sign join added login \blast\b since issu incorporat export
  generat timestamp appli start open complet reviewed checked screened verified approved decid decision
  invest(ed|ment) subscri purchas histor transaction \bevents?\b erstellt geandert angelegt`;
const ofAnyDate = anyOf`date datum fecha \bdata\b review prufung wiedervorlage revis`;

const ofStatus = anyOf`
  status \bstate\b.*(kyc|review) (kyc|review).*\bstate\b result decision outcome verdict answer \baml\b screening
  statut estado stato\b ergebnis entscheid статус 状态 ステータス`;
const ofBar = anyOf`sanction block frozen freez suspend revoked reject banned blacklist denylist offboard gesperrt`;
const ofApproval = anyOf`^(is.)?(kyc.)?(approved|verified|passed|active|whitelisted|eligible)$`;
const ofOtherStatus = anyOf`
  marital civil employ \btax\b residen e.?mail phone newsletter marketing payment funding order subscription
  accredit previous prior\b \bold\b former histor transaction \bevents?\b \blogs?\b http`;

const reassuring = new RegExp(
  `^(active|aktiv|actif|activo|enabled|open|ok|good|green|low|lowrisk|clear|clean|pass|complete|completed|done|success|nomatch|nohits?|[${ticks}])$`,
  "u",
);
const adverse = new RegExp(
  `^(blocked|suspended|revoked|frozen|banned|blacklisted|sanctioned|offboarded|terminated|notapproved|onhold|fail|abgelehnt|gesperrt|abgelaufen|refusee?|rejetee?|bloquee?|rechazad[oa]|rejeitad[oa]|bloquead[oa]|rifiutat[oa]|afgewezen)$|^[${crosses}]`,
  "u",
);

const datePatterns = anyOf`
  ^(19|20|21|99)\d\d[-/.年년]\s?\d\d?([-/.月월]|$)
  ^\d\d?[-/.]\s?\d\d?[-/.]\s?(\d{4}|\d\d)(\s|,|T|\.?$)
  ^\d\d?[-/.]20\d\d$
  ^(\p{L}+,?\s)?\d\d?(\.|\p{L}{2})?[-/\s]?(de\s)?\p{L}{3,10}[.,]?[-/\s]?(de\s)?(20\d\d|\d\d)(\s|,|$)
  ^(\p{L}+,?\s)?\p{L}{3,10}\.?[-/\s]\d\d?(\p{L}{2})?,?[-/\s]20\d\d
  ^([Jj]an|[Ff]eb|[Mm]ar|[Aa]pr|[Mm]ay|[Jj]u[nl]|[Aa]ug|[Ss]ep|[Oo]ct|[Nn]ov|[Dd]ec|Q[1-4])[a-z]{0,6}[-\s]20\d\d$
  ^20\d\d(0[1-9]|1[0-2])[0-3]\d$`;

/** Why a row's cell needs an answer, if it does. */
type Check = (cell: string, input: InvestorInput, source: SourceRow) => string | undefined;

function expiryCheck({ header }: UnreadColumn): Check | undefined {
  const words = spaced(header);
  const promising = ofReview.test(words) || (ofExpiry.test(words) && !aboutDocument.test(words));
  if (!promising && (aboutDocument.test(words) || ofPastEvent.test(words))) return undefined;
  // A bare number is more often an amount than a serial or a Unix time.
  const numbersCount = promising || ofAnyDate.test(words);
  return (cell, { status, expiresAt }) =>
    status === "APPROVED" &&
    !expiresAt &&
    (datePatterns.test(cell) || (numbersCount && /^\d{4,13}([.,]\d+)?$/.test(cell)))
      ? `holds a date beside an approval that has no expiry, and so would never lapse. ${askAbout(header, "expiresAt")}`
      : undefined;
}

function statusCheck({ header }: UnreadColumn, readStatus: StatusReader): Check | undefined {
  const words = spaced(header);
  if (ofOtherStatus.test(words)) return undefined;
  const [isStatus, isBar, isApproval] = [ofStatus.test(words), ofBar.test(words), ofApproval.test(words)];
  const isRemark = /date|time|\b(at|on|by|id|reason|comment|note)s?$/.test(words);
  function disagrees(cell: string, { status }: InvestorInput): boolean {
    // A firm's own "1" or "Y" for a status means something else in other columns.
    const second = isStatus || /\D{4}|\P{ASCII}/u.test(cell) ? readStatus(cell) : undefined;
    if (second) return second !== status;
    if (status !== "APPROVED") return false;
    const word = wordOf(cell);
    if (isBar && (readFlag(cell) === false || crosses.includes(word))) return false;
    if (isBar && (readFlag(cell) || ticks.includes(word) || /^(hit|match)/.test(word))) return true;
    if (adverse.test(word) || (isApproval && readFlag(cell) === false)) return true;
    return isStatus && !isRemark && !reassuring.test(word) && !readFlag(cell) && !datePatterns.test(cell);
  }
  return (cell, input) =>
    disagrees(cell, input)
      ? `looks like a second status, and does not agree with the first. If it decides, pass --map "${header}=status". If not, pass --map "${header}=ignore".`
      : undefined;
}

function checksOf(column: UnreadColumn, layout: Layout, readStatus: StatusReader): Check[] {
  const { header, continues } = column;
  const rest: Check | undefined =
    continues &&
    ((cell, _, { cells }) => {
      if (cell === cells[continues.index]?.trim()) return undefined;
      const remedy =
        continues.field === "name"
          ? `Pass --map "${continues.header}=firstName" --map "${header}=lastName"`
          : "Give it one";
      return `has no header of its own, and may be the rest of "${continues.header}". ${remedy}, or pass --map "${header}=ignore".`;
    });
  const wallet: Check | undefined = columnFor(layout, "wallet")
    ? undefined
    : (cell) =>
        /0x[\da-f]{40}$/i.test(cell)
          ? `holds addresses, and no column is read as the wallet. ${askAbout(header, "wallet")}`
          : undefined;
  return [rest, wallet, expiryCheck(column), statusCheck(column, readStatus)].filter((check) => !!check);
}

const maxQuestions = 20;
/** Longer text is a remark, and neither a date nor a status. */
const maxCellLength = 64;

/** Gathers the unread columns that the user must map or ignore before anything is stored. */
export class UnreadColumns {
  readonly #readStatus: StatusReader;
  readonly #checks = new WeakMap<Layout, [UnreadColumn, Check[]][]>();
  readonly #questions = new Map<string, string>();

  constructor(readStatus: StatusReader) {
    this.#readStatus = readStatus;
  }

  check(source: SourceRow, input: InvestorInput): void {
    const { layout, cells, row } = source;
    const all =
      this.#checks.get(layout) ??
      layout.unread.map((column): [UnreadColumn, Check[]] => [
        column,
        checksOf(column, layout, this.#readStatus),
      ]);
    this.#checks.set(layout, all);
    for (const [{ index, header, continues }, checks] of all) {
      const cell = cells[index]?.trim();
      if (!cell || (cell.length > maxCellLength && !continues) || nothing.test(cell)) continue;
      if (this.#questions.has(header) || this.#questions.size === maxQuestions) continue;
      let cause: string | undefined;
      for (const check of checks) cause ??= check(cell, input, source);
      if (cause)
        this.#questions.set(header, `The column "${header}" is not read, and in row ${row} ${cause}`);
    }
  }

  requireAnswers(): void {
    if (this.#questions.size > 0) throw new ImportError([...this.#questions.values()].join("\n"));
  }
}
