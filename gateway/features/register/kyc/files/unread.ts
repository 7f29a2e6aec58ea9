// A column that is not read can make an approval wrong: it may hold the expiry, or a later refusal.
// Cells are judged as well as headers, since a header may be in any language.
import { LRUCache } from "lru-cache";
import type { InvestorInput } from "../write/input.ts";
import { askAbout } from "./columns.ts";
import { columnFor, type UnreadColumn } from "./fields.ts";
import { aboutDocument } from "./meanings.ts";
import { ImportError, type SourceRow } from "./source.ts";
import { crosses, type StatusReader, ticks } from "./statuses.ts";
import { nothing, readFlag } from "./values.ts";
import { anyOf, spaced, wordOf } from "./words.ts";

const ofReview = anyOf`\bnext\b \bdue\b renew refresh recert reverif \bre.(kyc|verif) deadline nachste prochain proxim`;
const ofExpiry = anyOf`
  expir \bexp\b until through \bvalid(?!at) \bends?\b ablauf gultig \bbis\b echeance venc scaden caduc verval geldig
  laps \b(to|till|thru)$`;
const ofPastEvent = anyOf`
  creat updat modif chang submit regist onboard sign join added login \blast\b since issu incorporat export
  generat timestamp appli start open complet reviewed checked screened verified approved decid decision
  invest(ed|ment) subscri purchas histor transaction \bevents?\b erstellt geandert angelegt`;
const ofAnyDate = anyOf`date datum fecha \bdata\b review prufung wiedervorlage revis`;

const ofStatus = anyOf`
  status \bstate\b.*(kyc|review) (kyc|review).*\bstate\b result decision outcome verdict answer \baml\b screening
  statut estado stato\b ergebnis entscheid статус 状态 ステータス`;
const ofBar = anyOf`sanction block(ed|list) frozen freez suspend revoked rejected banned blacklist denylist offboard gesperrt`;
const ofApproval = anyOf`\b(approved|verified|passed|clear|cleared|whitelisted|eligible)$ ^(is.)?active$`;
const ofOtherStatus = anyOf`
  marital civil employ \btax\b residen e.?mail phone newsletter marketing payment funding order subscription
  accredit \bpep\b previous prior\b \bold\b former histor transaction \bevents?\b \blogs?\b http`;

const reassuring = anyOf`
  ^(active|aktiv|actif|activo|enabled|open|ok|200|good|green|low|lowrisk|nomatch(es)?|nohits?)$
  ^(clear|clean|pass|completed?|done|success|successful|onboarded|funded)$
  ^(retail|professional|institutional|qualified|accredited|individual|corporate)$`;
const adverse = anyOf`
  ^(blocked|suspended|revoked|frozen|banned|blacklisted|sanctioned|offboarded|terminated|notapproved|onhold|fail)$
  ^(abgelehnt|gesperrt|abgelaufen|refusee?|rejetee?|bloquee?|afgewezen|(rechazad|rejeitad|bloquead|rifiutat)[oa])$
  ^[❌⛔🚫🛑]`;

const datePatterns = anyOf`
  ^(19|20|21|99)\d\d[-/.年년]\s?\d\d?([-/.月월]|$)
  ^\d\d?[-/.]\s?\d\d?[-/.]\s?(\d{4}|\d\d)(\s|,|T|\.?$)
  ^\d\d?[-/.]20\d\d$
  ^(\p{L}+,?\s)?\d\d?(\.|\p{L}{2})?[-/\s]?(de\s)?\p{L}{3,10}[.,]?[-/\s]?(de\s)?(20\d\d|\d\d)(\s|,|$)
  ^(\p{L}+,?\s)?\p{L}{3,10}\.?[-/\s]\d\d?(\p{L}{2})?,?[-/\s]20\d\d
  ^([Jj]an|[Ff]eb|[Mm]ar|[Aa]pr|[Mm]ay|[Jj]u[nl]|[Aa]ug|[Ss]ep|[Oo]ct|[Nn]ov|[Dd]ec|Q[1-4])[a-z]{0,6}[-\s]20\d\d$
  ^20\d\d(0[1-9]|1[0-2])[0-3]\d$`;

/** Why a row's cell needs an answer, if it does. */
type Check = (cell: string, input: InvestorInput) => string | undefined;

function expiryCheck(header: string): Check | undefined {
  const words = spaced(header);
  const promising =
    ofReview.test(words) || (ofExpiry.test(words) && (/kyc/.test(words) || !aboutDocument.test(words)));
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

function statusCheck(header: string, readStatus: StatusReader): Check | undefined {
  const words = spaced(header);
  if (ofOtherStatus.test(words)) return undefined;
  const [isStatus, isApproval] = [ofStatus.test(words), ofApproval.test(words)];
  // "Sanctions checked: yes" is no bar.
  const isBar = ofBar.test(words) && !isApproval && !/check|screen(ed|ing)$/.test(words);
  const isRemark = /date|time|\b(at|on|by|id|reason|comment|note|risk|score|rating|level|provider)s?$/.test(
    words,
  );
  function disagrees(cell: string, { status }: InvestorInput): boolean {
    if (status !== "APPROVED" && !isStatus) return false;
    // A firm's own "1" or "Y" for a status means something else in other columns.
    const second = isStatus || /\D{4}|\P{ASCII}/u.test(cell) ? readStatus(cell) : undefined;
    if (second) return second !== status;
    if (status !== "APPROVED") return false;
    const word = wordOf(cell);
    if (isBar && (readFlag(cell) === false || crosses.includes(word))) return false;
    if (isBar && (readFlag(cell) || ticks.includes(word) || /^(hit|match)/.test(word))) return true;
    if (adverse.test(word) || (isApproval && readFlag(cell) === false)) return true;
    if (!isStatus || isRemark) return false;
    return !(reassuring.test(word) || ticks.includes(word) || readFlag(cell) || datePatterns.test(cell));
  }
  return (cell, input) =>
    disagrees(cell, input)
      ? `looks like a second status, and does not agree with the first. If it decides, pass --map "${header}=status". If not, pass --map "${header}=ignore".`
      : undefined;
}

/** What is in doubt because of the other columns. */
function doubtBeside(
  { header, continues }: UnreadColumn,
  cell: string,
  { cells, layout }: SourceRow,
): string | undefined {
  if (continues && cell !== cells[continues.index]?.trim()) {
    const remedy =
      continues.field === "name"
        ? `Pass --map "${continues.header}=firstName" --map "${header}=lastName"`
        : "Give it one";
    return `holds text. It has no header of its own, and may be the rest of "${continues.header}". ${remedy}, or pass --map "${header}=ignore".`;
  }
  return !columnFor(layout, "wallet") && /0x[\da-f]{40}$/i.test(cell)
    ? `holds an address, and no column is read as the wallet. ${askAbout(header, "wallet")}`
    : undefined;
}

const maxQuestions = 20;
/** Longer text is a remark, and neither a date nor a status. */
const maxCellLength = 64;

/** Gathers the unread columns that the user must map or ignore before anything is stored. */
export class UnreadColumns {
  readonly #readStatus: StatusReader;
  readonly #checks = new LRUCache<string, (Check | undefined)[]>({ max: 5000 });
  readonly #questions = new Map<string, string>();

  constructor(readStatus: StatusReader) {
    this.#readStatus = readStatus;
  }

  check(source: SourceRow, input: InvestorInput): void {
    for (const column of source.layout.unread) {
      const { header } = column;
      const cell = source.cells[column.index]?.trim();
      if (!cell || nothing.test(cell) || this.#questions.has(header) || this.#questions.size === maxQuestions)
        continue;
      let cause = doubtBeside(column, cell, source);
      for (const check of cell.length > maxCellLength ? [] : this.#checksOf(header))
        cause ??= check?.(cell, input);
      if (cause)
        this.#questions.set(header, `The column "${header}" is not read, and in row ${source.row} ${cause}`);
    }
  }

  #checksOf(header: string): (Check | undefined)[] {
    const checks = this.#checks.get(header) ?? [expiryCheck(header), statusCheck(header, this.#readStatus)];
    this.#checks.set(header, checks);
    return checks;
  }

  requireAnswers(): void {
    if (this.#questions.size > 0) throw new ImportError([...this.#questions.values()].join("\n"));
  }
}
