import { plainText } from "../write/names.ts";

const english = "january february march april may june july august september october november december".split(
  " ",
);
const locales = "de de-AT fr es it pt nl sv da nb fi pl cs hr ro hu tr ru uk el id".split(" ");

/** Null for a name that is different months in two languages, as "listopad" is. */
let foreign: Map<string, number | null> | undefined;

function foreignNames(): Map<string, number | null> {
  const names = new Map<string, number | null>();
  const styles = (["long", "short"] as const).flatMap((month) => [
    { month },
    { month, day: "numeric" as const },
  ]);
  for (const locale of locales) {
    for (const style of styles) {
      const format = new Intl.DateTimeFormat(locale, { ...style, timeZone: "UTC" });
      for (let month = 1; month <= 12; month++) {
        const part = format.formatToParts(Date.UTC(2001, month - 1, 15)).find(({ type }) => type === "month");
        const name = plainText(part?.value ?? "").replace(/\.$/, "");
        names.set(name, names.has(name) && names.get(name) !== month ? null : month);
      }
    }
  }
  return names;
}

/** From 1, for a name in lower case. */
export function monthOf(name: string): number | undefined {
  const index = english.findIndex((month) => month.startsWith(name));
  if (index >= 0) return index + 1;
  foreign ??= foreignNames();
  return foreign.get(plainText(name)) ?? undefined;
}
