// Whether a column that is not read may hold the end of an approval.
import { aboutBar, aboutDocument } from "./meanings.ts";
import type { StatusReader } from "./statuses.ts";
import { readFlag } from "./values.ts";
import { anyOf } from "./words.ts";

const ofReview = anyOf`
  \bnext\b due\b renew refresh deadline schedul planned upcoming nachste prochain proxim wiedervorlage
  \bre\s \bre(kyc|cert|verif|onboard|screen|assess|valid|check|approv)`;
const ofExpiry = anyOf`
  expir \bexp\b until through \bvalid(?!at) \bends?\b ablauf gultig \bbis\b echeance venc scaden caduc verval geldig
  laps \b(to|till|thru)$ \blast.day wazn 期限 到期 有效期 срок`;
const ofPastEvent = anyOf`
  creat updat modif chang submi[st] regist onboard \bsign join login \blast\b since issu incorporat export upload
  generat timestamp appli start open complet decision receipt
  investment subscri purchas histor transaction \bevents?\b erstellt geandert angelegt`;
/** "Received" and "Funded on" have happened, whatever the verb. "Agreed review date" may not have. */
const pastTense = /^(?!.*\breview\b).*\b(\p{L}{2,}[^e\s]ed|sent|paid|seen)\b(?<!expected|required|needed)/u;
const ofAnyDate = anyOf`\bdates?\b datum fecha \bdata\b review prufung wiedervorlage revis дата`;
const ofKyc = anyOf`kyc \b[ce]dd\b \baml\b verif screening approval`;
const ofMoney = anyOf`amount balance payment invoice \bfees?\b \btotal\b price betrag montant importe`;
const ofNumber = anyOf`\b(number|no|nr|id|ref|reference|code|account|phone|iban|zip)$ nummer$ numero`;
const ofRemark = anyOf`\b(by|reviewer|owner|notes?|comments?|reason|type|level|status|result|id|url|link)$`;

export const datePatterns = anyOf`
  ^(\p{L}+\.?,?\s)?(19|20|21|99)\d\d[-/.年년]\s?\d\d?([-/.月월]|$)
  ^(\p{L}+\.?,?\s)?\d\d?[-/.]\s?\d\d?[-/.]\s?(\d{4}|\d\d)(\s|,|T|\.?$)
  ^\d\d?[-/.]20\d\d$
  ^20\d\d[-/\s]\p{L}{3,10}\.?[-/\s]\d\d?$
  ^[０-９]{1,4}[-/.－／．年][０-９]{1,2}[-/.－／．月]
  ^(\p{L}+,?\s)?\d\d?(\.|\p{L}{2})?[-/\s]?(de\s)?\p{L}{3,10}[.,]?[-/\s]?(de\s)?(20\d\d|\d\d)(\s|,|$)
  ^(\p{L}+,?\s)?\p{L}{3,10}\.?[-/\s]\d\d?(\p{L}{2})?,?[-/\s]20\d\d
  ^([Jj]an|[Ff]eb|[Mm]ar|[Aa]pr|[Mm]ay|[Jj]u[nl]|[Aa]ug|[Ss]ep|[Oo]ct|[Nn]ov|[Dd]ec|Q[1-4])[a-z]{0,6}[-\s]20\d\d$
  ^20\d\d(0[1-9]|1[0-2])[0-3]\d$`;

const anyNumber = /^\d{4,13}([.,]\d+)?$/;
/** A spreadsheet's serial from 2017 to 2050, and not as round as an amount is. */
const likelySerial = /^(4[3-9]|5[0-4])\d(?!00)\d\d$/;
const noTerm = /^(never|indefinite(ly)?|unlimited|permanent|no expiry|not (required|applicable|due))$/i;

/**
 * Tells the cells that need an answer. Undefined if none under this header does.
 *
 * @param header as `spaced` gives it
 */
export function expiryTest(
  header: string,
  readStatus: StatusReader,
): ((cell: string) => boolean) | undefined {
  const words = header.replace(/\bdue diligence\b/, "cdd");
  const [isKyc, isDate, isReview] = [ofKyc.test(words), ofAnyDate.test(words), ofReview.test(words)];
  if (ofMoney.test(words) && !isKyc) return undefined;
  const isDocument = aboutDocument.test(words);
  const promising = isReview || (ofExpiry.test(words) && (/kyc/.test(words) || !isDocument));
  if (!promising) {
    // The day of a revocation is past too, and it ends the approval.
    const isPast = (ofPastEvent.test(words) || pastTense.test(words)) && !aboutBar.test(words);
    if (isDocument || isPast || (ofNumber.test(words) && !isDate)) return undefined;
  }
  // "Next review" and "Valid until" are a term whatever they hold. "Next of kin" is none.
  const isBare = words.split(" ").every((word) => ofReview.test(word) || ofExpiry.test(word));
  if (promising && (isKyc || isDate || isBare) && !ofRemark.test(words) && words !== "to") {
    return (cell) => {
      const flag = readFlag(cell);
      return flag === undefined ? !noTerm.test(cell) && readStatus(cell) !== "APPROVED" : flag && isReview;
    };
  }
  // A bare number is more often an amount than a date, unless the header says otherwise or cannot be read at all.
  const number = promising || isDate ? anyNumber : /[a-z]/.test(words) ? undefined : likelySerial;
  return (cell) => datePatterns.test(cell) || (number?.test(cell) ?? false);
}
