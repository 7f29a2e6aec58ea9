import { refuse } from "../write/input.ts";

export interface DateStyle {
  order?: "dmy" | "mdy";
  date1904?: boolean;
}

const monthNames =
  "january february march april may june july august september october november december".split(" ");

const timePart =
  /(?:t|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)? ?(?:z|utc|gmt|(?:utc|gmt)?([+-])(\d\d)(?::?([0-5]\d))?)?$/;

function unreadable(): never {
  refuse("This is not a date. Write it as 2026-03-31 or 2026-03-31T17:00:00Z.");
}

function fromNumber(text: string, { date1904 }: DateStyle): Date {
  const value = Number(text.replace(",", "."));
  // Spreadsheets count days, to the second. Four digits are more likely a year.
  if (value >= 10_000 && value < 3_000_000) {
    return new Date(
      (date1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)) + Math.round(value * 86_400) * 1000,
    );
  }
  if (value >= 1e9 && value < 1e10) return new Date(Math.round(value * 1000));
  return value >= 1e12 && value < 1e13 ? new Date(value) : unreadable();
}

function fullYear(text: string): number {
  return text.length === 4 ? Number(text) : Number(text) + (Number(text) < 70 ? 2000 : 1900);
}

function monthOf(name: string): number {
  return monthNames.findIndex((month) => month.startsWith(name)) + 1;
}

function dayParts(text: string, { order }: DateStyle): [year: number, month: number, day: number] {
  const iso = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (iso) return [Number(iso[1]), Number(iso[2]), Number(iso[3])];

  const named = (
    /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ /-]?(?<month>[a-z]{3,9})[.,]?[ /-]?(?<year>\d{4}|\d\d)$/.exec(text) ??
    /^(?<month>[a-z]{3,9})\.?[ /-](?<day>\d\d?)(?:st|nd|rd|th)?,?[ /-](?<year>\d{4})$/.exec(text) ??
    /^(?<year>\d{4})[ /-](?<month>[a-z]{3,9})[ /-](?<day>\d\d?)$/.exec(text)
  )?.groups;
  if (named) return [fullYear(named.year ?? ""), monthOf(named.month ?? ""), Number(named.day)];

  const [, left, separator, right, year = ""] =
    /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text) ?? unreadable();
  const [a, b] = [Number(left), Number(right)];
  // Dotted dates are written day first. With a short year, even the year's place is in doubt.
  const evident =
    year.length < 4 ? undefined : a > 12 || a === b || separator === "." ? "dmy" : b > 12 ? "mdy" : undefined;
  const chosen = order ?? evident;
  if (!chosen) refuse(`${text} is ambiguous. Pass --date-order dmy or --date-order mdy.`);
  return chosen === "dmy" ? [fullYear(year), b, a] : [fullYear(year), a, b];
}

/** Reads the usual spellings of a date. One without a zone is in UTC, wherever the command runs. */
export function parseDate(given: string, style: DateStyle = {}): Date {
  if (given.length > 64) unreadable();
  const text = given.toLowerCase().replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /, "");
  if (/^\d+([.,]\d+)?(e\+?\d+)?$/.test(text) && !/^\d{8}$/.test(text)) return fromNumber(text, style);

  const time = timePart.exec(text);
  const [year, month, day] = dayParts(text.slice(0, time?.index), style);
  const midnight = new Date(Date.UTC(year, month - 1, day));
  if (midnight.getUTCFullYear() !== year || midnight.getUTCMonth() !== month - 1) {
    refuse(`There is no such day${style.order ? ` under --date-order ${style.order}` : ""}.`);
  }
  if (!time) return midnight;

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
