// Whether a column that is not read may say that an approved investor is not approved. A header says which way its
// cells point: "yes" is bad under "Sanctioned" and good under "Cleared", and "negative" is good only of a screening.
import { aboutBar, aboutDocument } from "./meanings.ts";
import { crosses, type StatusReader, ticks } from "./statuses.ts";
import { datePatterns } from "./unread-expiry.ts";
import { readFlag } from "./values.ts";
import { anyOf, wordOf } from "./words.ts";

const ofStatus = anyOf`
  status \bstate\b.*(kyc|review) (kyc|review).*\bstate\b result decision outcome verdict answer \baml\b screening
  statut estado stato\b ergebnis entscheid wynik статус 状态 ステータス 結果 结果`;
/** Lists on which an investor must not be found. */
const ofWatchlist = anyOf`san[ck]tion sancion sanzion \bofac\b \bsdn\b watch.?list embargo adverse.media`;
const ofScreening = anyOf`\baml\b screening`;
const ofKyc = anyOf`\bky[cb]\b \b[ce]dd\b diligence complian identity verification approval review \bcheck`;
const ofApproval = anyOf`
  \b(approved|passed|clear|cleared|(white|allow)listed|eligible|compliant|authori[sz]ed|active|enabled)$
  freigabe freigegeben genehmig zugelassen \baktiv$ \bactif$ approuv aprobad aprovad approvat goedgekeurd 承認`;
/** Said of anything that can be checked, such as a phone, so it counts only of the investor or the KYC. */
const ofSoundness = anyOf`\b(verified|valid|ok|gultig|verifiziert|gepruft|verifiee?|valide|verifica[dt][oa])$`;
const ofWhole =
  /^((is|investor|customer|client|user|account|wallets?|id|current|final|overall|internal|manual) )*\S+$/;
const ofPast = anyOf`previous prior\b \bold\b former histor transaction \bevents?\b \blogs?\b http`;
const ofOtherMatter = anyOf`
  marital civil employ \btax\b residen e.?mail phone \bsms\b \b(2|m|two.)fa newsletter marketing notification payment
  funding order subscription accredit \bpep\b`;
const ofRemark = anyOf`date time \b(at|on|by|id|ref|reference|reason|comment|note|risk|score|rating|level|provider|vendor|source|url|link|type|frequency)s?$`;

const reassuring = anyOf`
  ^(active|aktiv|actif|activo|enabled|open|ok|200|good|green|low|lowrisk|compliant)$
  ^(clear|clean|pass|completed?|done|checked|screened|success|successful|onboarded|funded)$
  ^(retail|professional|institutional|qualified|accredited|individual|corporate)$`;
const nothingFound = anyOf`
  ^(no|0|zero|kein|aucun|sin)\p{L}*(match|hit|result|alert|record|finding|issue|sanction|treffer|correspond|coincid)
  ^(not|none|nothing)(found|listed|sanctioned|flagged|matched)$ ^negati(ve?|f|vo)$ ^falsepositive$`;
const adverse = anyOf`
  ^(blocked|suspended|revoked|frozen|banned|blacklisted|sanctioned|offboarded|terminated|onhold|fail)$
  ^(do)?no[tn](approved?|cleared|passed|eligible|compliant)$
  ^(abgelehnt|gesperrt|abgelaufen|refusee?|rejetee?|bloquee?|afgewezen|(rechazad|rejeitad|bloquead|rifiutat)[oa])$
  ^[❌⛔🚫🛑]`;
const troubled = anyOf`^(not|non|nicht|un|in(valid|elig)) reject refus fail hold closed restrict flag fraud \P{ASCII}`;

function flagOf(cell: string, word: string): boolean | undefined {
  return readFlag(cell) ?? (ticks.includes(word) ? true : crosses.includes(word) ? false : undefined);
}

/**
 * Tells the cells that do not agree with an approval. Undefined if none under this header can.
 *
 * @param words the header, as `spaced` gives it
 */
export function statusTest(words: string, readStatus: StatusReader): ((cell: string) => boolean) | undefined {
  const isWatchlist = ofWatchlist.test(words);
  const isScreening = isWatchlist || ofScreening.test(words);
  const isKyc = isScreening || ofKyc.test(words);
  if (ofPast.test(words) || (ofOtherMatter.test(words) && !isScreening && !/kyc/.test(words)))
    return undefined;
  const isStatus = ofStatus.test(words);
  const isWhole = isKyc || ofWhole.test(words);
  const isApproval = ofApproval.test(words) || (isWhole && ofSoundness.test(words));
  // "Sanctions checked: yes" is no bar.
  const isBar =
    !isApproval &&
    ((isScreening && /\b(hit|match|alert|flag)/.test(words)) ||
      ((isWatchlist || aboutBar.test(words)) &&
        !/check|screen(ed|ing)$/.test(words) &&
        !aboutDocument.test(words)));
  const isNegated = /\b(not?|non|nicht)\b/.test(words);
  const isRemark = ofRemark.test(words);
  // "Wallet Status" has words of its own, which need not be known. Those of "AML Status" must be.
  const isOwnStatus = !isKyc && /(?<!current|final|overall|internal|manual) status$/.test(words);
  const mustReassure = !isRemark && (isWatchlist || (isStatus && !isOwnStatus));

  return (cell) => {
    // A firm's own "1" or "Y" for a status means something else in other columns.
    const second = (isStatus && !isBar) || /\D{4}|\P{ASCII}/u.test(cell) ? readStatus(cell) : undefined;
    if (second) return second !== "APPROVED";
    const word = wordOf(cell);
    const flag = isBar || isApproval || isStatus || isWatchlist ? flagOf(cell, word) : undefined;
    if (flag !== undefined && (isBar || isApproval)) return flag === (isBar !== isNegated);
    if (adverse.test(word) || (isBar && /^(hit|match)/.test(word))) return true;
    if (!mustReassure)
      return (
        isStatus && !isRemark && (flag === undefined ? aboutBar.test(word) || troubled.test(word) : !flag)
      );
    return !(
      flag ||
      reassuring.test(word) ||
      (isScreening && nothingFound.test(word)) ||
      datePatterns.test(cell)
    );
  };
}
