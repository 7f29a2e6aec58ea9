import currencyCodes from "currency-codes";
import { CodedError } from "../../../core/errors.ts";

export interface Currencies {
  baseCurrency: string;
  targetCurrencies: readonly string[];
}

export const maxNameLength = 32;

// The library's list is of June 2024, before the Caribbean guilder. XTS and XXX stand for no currency.
const currencies = new Set(
  [...currencyCodes.codes(), "XCG"].filter((code) => code !== "XTS" && code !== "XXX"),
);

function refuse(message: string): never {
  throw new CodedError("BAD_USER_INPUT", message);
}

export function checkName(given: string): string {
  const name = given.trim().normalize("NFC");
  if (name === "" || [...name].length > maxNameLength) {
    refuse(`An organization's name has 1 to ${maxNameLength} characters.`);
  }
  if (/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/u.test(name)) {
    refuse("An organization's name may not contain control characters.");
  }
  return name;
}

function checkCode(code: string, place: string): void {
  if (currencies.has(code)) return;
  const hint = currencies.has(code.toUpperCase()) ? ` Write ${code.toUpperCase()}.` : "";
  refuse(`${place} is not an ISO 4217 currency code, such as EUR.${hint}`);
}

export function checkCurrencies({ baseCurrency, targetCurrencies }: Currencies): void {
  checkCode(baseCurrency, "The base currency");
  for (const [index, code] of targetCurrencies.entries()) {
    checkCode(code, `Target currency ${index + 1}`);
    if (targetCurrencies.indexOf(code) < index) refuse(`The target currencies list ${code} twice.`);
  }
  if (!targetCurrencies.includes(baseCurrency)) {
    refuse(`The target currencies must include the base currency, ${baseCurrency}.`);
  }
  if (targetCurrencies.length < 2) refuse(`The target currencies must include one besides ${baseCurrency}.`);
}
