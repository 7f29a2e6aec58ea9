import { refuse } from "../write/input.ts";
import type { DateOrder } from "./fields.ts";
import { monthOf } from "./months.ts";

export interface DateStyle {
  order?: DateOrder;
  date1904?: boolean;
  /** A day with no time of day means its end. */
  wholeDay?: boolean;
}

const dayMs = 86_400_000;
/** 9999-12-31, which stands for "never". */
export const lastSerial = 2_958_465;

const timePart =
  /(?:t|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)? ?(?:z|utc|gmt|(?:utc|gmt)?([+-])(\d\d)(?::?([0-5]\d))?)?$/;

function unreadable(): never {
  refuse("This is not a date. Write it as 2026-03-31 or 2026-03-31T17:00:00Z.");
}

function ambiguous(text: string): never {
  refuse(`${text} is ambiguous. Pass --date-order dmy or --date-order mdy, or ymd if the year comes first.`);
}

/** Spreadsheets count days, to the second. */
export function serialAsText(serial: number, date1904 = false): string {
  const epoch = date1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const time = Math.min(epoch + Math.round(serial * 86_400) * 1000, Date.UTC(9999, 11, 31, 23, 59, 59));
  return new Date(time).toISOString().replace(/(T00:00:00)?\.000Z$/, "");
}

/** Whether five digits would be a day in this order, with a zero before them. */
function mayLackZero(value: number, order: DateOrder): boolean {
  if (!Number.isInteger(value) || value >= 100_000) return false;
  const [middle, last] = [Math.floor(value / 100) % 100, value % 100];
  return (
    middle >= 1 && middle <= (order === "mdy" ? 31 : 12) && (order !== "ymd" || (last >= 1 && last <= 31))
  );
}

/** Spells out a number that is a day without separators, or a serial from 1968 to 2118. */
function numberAsText(value: number, { order, date1904 }: DateStyle): string {
  if ((value >= 25_000 && value < 80_000) || Math.floor(value) === lastSerial) {
    if (order && mayLackZero(value, order))
      refuse(
        `${value} may be a spreadsheet's serial, or 0${value} without its zero. Write it as 2026-03-31.`,
      );
    return serialAsText(value, date1904);
  }
  if (value >= 1e9 && value < 1e10) return new Date(Math.round(value * 1000)).toISOString();
  if (value >= 1e12 && value < 1e13) return new Date(value).toISOString();
  if (!Number.isInteger(value) || value < 10_000 || value >= 1e8) unreadable();
  const text = String(value);
  // A day that ends in its year has 19 or 20 where this has the month.
  if (/^\d{4}(0\d|1[0-2])\d\d$/.test(text)) return text.replace(/(....)(..)/, "$1-$2-");
  return order ? separated(text.padStart(value < 1e6 ? 6 : 8, "0")) : ambiguous(text);
}

function separated(digits: string): string {
  return digits.replace(/(..)(..)/, "$1/$2/");
}

function fullYear(text: string): number {
  return text.length === 4 ? Number(text) : Number(text) + (Number(text) < 70 ? 2000 : 1900);
}

function dayParts(text: string, { order }: DateStyle): [year: number, month: number, day: number] {
  const iso = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (iso) return [Number(iso[1]), Number(iso[2]), Number(iso[3])];

  const named = (
    /^(?<day>\d\d?)(?:st|nd|rd|th|er|\.)?(?: de |[ /-])?(?<month>\p{L}{3,12})[.,]?(?: de |[ /-])?(?<year>\d{4}|\d\d)$/u.exec(
      text,
    ) ??
    /^(?<month>\p{L}{3,12})\.?[ /-](?<day>\d\d?)(?:st|nd|rd|th)?,?[ /-](?<year>\d{4})$/u.exec(text) ??
    /^(?<year>\d{4})[ /-](?<month>\p{L}{3,12})[ /-](?<day>\d\d?)$/u.exec(text)
  )?.groups;
  if (named) {
    const month =
      monthOf(named.month ?? "") ?? refuse("The month's name is not known. Write the date as 2026-03-31.");
    return [fullYear(named.year ?? ""), month, Number(named.day)];
  }

  const [, left, separator, right, year = ""] =
    /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text) ?? unreadable();
  const [a, b] = [Number(left), Number(right)];
  // Dotted dates are written day first. With a short year, even the year's place is in doubt.
  const evident =
    year.length < 4 ? undefined : a > 12 || a === b || separator === "." ? "dmy" : b > 12 ? "mdy" : undefined;
  if (order === "ymd" && year.length < 4) return [fullYear(left ?? ""), b, Number(year)];
  const chosen = (order === "ymd" ? undefined : order) ?? evident ?? ambiguous(text);
  return chosen === "dmy" ? [fullYear(year), b, a] : [fullYear(year), a, b];
}

function spelledOut(text: string, style: DateStyle): string {
  // A serial has no leading zero, though the rest of 040325 would pass for one.
  if (/^0\d{5}$/.test(text)) return style.order ? separated(text) : ambiguous(text);
  return /^\d+([.,]\d+)?(e\+?\d+)?$/i.test(text) ? numberAsText(Number(text.replace(",", ".")), style) : text;
}

/** Reads the usual spellings of a date. One without a zone is in UTC, wherever the command runs. */
export function parseDate(given: string, style: DateStyle = {}): Date {
  if (given.length > 64) unreadable();
  const text = spelledOut(given, style)
    .toLowerCase()
    .replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /, "");

  const time = timePart.exec(text);
  const [year, month, day] = dayParts(text.slice(0, time?.index), style);
  const midnight = new Date(Date.UTC(year, month - 1, day));
  if (midnight.getUTCFullYear() !== year || midnight.getUTCMonth() !== month - 1) {
    refuse(`There is no such day${style.order ? ` under --date-order ${style.order}` : ""}.`);
  }
  // Many programs write a day as its midnight. With a zone, it is meant as an instant.
  if (!time || /^\D+(00?:00(:00(\.0+)?)?|12:00(:00)? ?am)$/.test(time[0])) {
    const end = new Date(midnight.getTime() + dayMs);
    return style.wholeDay && end.getUTCFullYear() <= 9999 ? end : midnight;
  }

  const [, hours, minutes, seconds = 0, fraction = "", half, sign, zoneHours = 0, zoneMinutes = 0] = time;
  if (
    Number(hours) > (half ? 12 : 23) ||
    Number(minutes) > 59 ||
    Number(seconds) > 59 ||
    Number(zoneHours) > 23
  )
    unreadable();
  const hour = half ? (Number(hours) % 12) + (half === "pm" ? 12 : 0) : Number(hours);
  const offset = (sign === "-" ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  const ms = Number(fraction.padEnd(3, "0").slice(0, 3));
  return new Date(
    midnight.getTime() + ((hour * 60 + Number(minutes) - offset) * 60 + Number(seconds)) * 1000 + ms,
  );
}
