import codes from "i18n-iso-countries/codes.json";

const names = new Intl.DisplayNames("en", { type: "region" });
const alpha2 = new Map(codes.map(([code, , numeric]) => [Number(numeric), code]));

/** KYC records give an ISO 3166 alpha-2 code. A registry gives a number, which may be no country's. */
export function countryName(country: string | number): string {
  const code = typeof country === "number" ? alpha2.get(country) : country;
  return (code && names.of(code)) || `Code ${country}`;
}
