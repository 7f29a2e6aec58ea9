import countries from "i18n-iso-countries";
import { describe, expect, it } from "vitest";
import { other, read, readOne, wallet } from "../test-support/read.ts";
import { parseCountry } from "./countries.ts";

describe("a status", () => {
  const statusOf = async (cell: string, statuses = {}) =>
    (await readOne({ "KYC Status": cell }, { statuses })).status;

  it.each([
    ["✅", "❌"],
    ["✔️", "✖️"],
    ["+", "-"],
    ["1", "-1"],
    ["A+", "A-"],
    ["1.0", "10"],
    ["ok", "ok?"],
    ["はい", "ばい"],
    ["पास", "पीस"],
  ])("tells %s from %s", async (yes, no) => {
    const both = { [yes]: "APPROVED", [no]: "REJECTED" };
    expect([await statusOf(yes, both), await statusOf(no, both)]).toEqual(["APPROVED", "REJECTED"]);
    await expect(statusOf(no, { [yes]: "APPROVED" })).rejects.toMatchObject({
      extensions: { column: "KYC Status" },
    });
  });

  it.each([
    "Approved?",
    "¿Approved",
    "❌ Verified",
    "Verified ✗",
    "⏳ Approved",
    "✅❌ Approved",
    "!approved",
    "(Approved)",
    "Approved*",
    "~~Approved~~",
    "A̶p̶p̶r̶o̶v̶e̶d̶",
    "-approved",
    "≠ valid",
    "Approved...",
    "✅ Rejected",
    "未 Approved",
  ])("%s is refused", (cell) => expect(statusOf(cell)).rejects.toThrow(/This is not APPROVED/));

  it.each([
    ["✅ Approved", "APPROVED"],
    ["Verified ✔️", "APPROVED"],
    ["'approved'", "APPROVED"],
    ["Approved.", "APPROVED"],
    ["❌ Rejected", "REJECTED"],
    ["IN_REVIEW", "PENDING"],
    ["Pending - review", "PENDING"],
  ])("%s is %s", async (cell, status) => expect(await statusOf(cell)).toBe(status));

  it("may not be given two meanings", () =>
    expect(statusOf("ok", { ok: "APPROVED", OK: "PENDING" })).rejects.toThrow(/both APPROVED and PENDING/));
});

it.each([
  ["Accredited", "yes?"],
  ["Accredited", "❌ yes"],
  ["Accredited", "-1"],
  ["Tier", "basic?"],
  ["Tier", "-2"],
])("%s is not read from %s", (header, cell) =>
  expect(readOne({ [header]: cell })).rejects.toMatchObject({ extensions: { column: header } }),
);

describe("a country", () => {
  it.each([
    ["DE", "Deutschland|Allemagne|Германия|ドイツ|德国|🇩🇪 Germany|de|276"],
    ["AT", "Österreich|OSTERREICH|Oesterreich|Áo|040"],
    ["CH", "Suisse|Svizzera"],
    ["GB", "Royaume-Uni|Vereinigtes Königreich|U.K.|UK"],
    ["US", "U.S.A.|U.S.|États-Unis d'Amérique|États-Unis|Stati Uniti|美國"],
    ["NA", "NA"],
    ["NG", "NGA"],
    ["AO", "AO"],
  ])("%s is read from %s", (code, names) => {
    for (const name of names.split("|")) expect([name, parseCountry(name)]).toEqual([name, code]);
  });

  it.each([
    "+44",
    "0044",
    "-40",
    "(44)",
    "4.4",
    "n.d.",
    "N-A",
    "N A",
    "S.E.",
    "DE?",
    "D/E",
    "Germany?",
    "❌ France",
    "🇫🇷 Germany",
    "Kongo",
    "Nga",
  ])("is not read from %s", (cell) => expect(() => parseCountry(cell)).toThrow(/country/));

  it.each(["n.a.", "N/A", "S/O", "k.A.", "n.v.t."])("is none for %s", async (cell) =>
    expect((await readOne({ Country: cell })).country).toBeNull(),
  );

  it("is read rightly from its name in every language, or refused as ambiguous", () => {
    const wrong = [];
    let [all, shared] = [0, 0];
    for (const language of countries.getSupportedLanguages()) {
      for (const [code, names] of Object.entries(countries.getNames(language, { select: "all" }))) {
        for (const name of names) {
          all += 1;
          try {
            if (parseCountry(name) !== code) wrong.push([language, name, code, parseCountry(name)]);
          } catch (error) {
            if (/More than one/.test(error.message)) shared += 1;
            else wrong.push([language, name, code]);
          }
        }
      }
    }
    expect(wrong).toEqual([]);
    expect(shared / all).toBeLessThan(0.01);
  });
});

describe("a wallet", () => {
  it.each(["eth:", "ETH: ", "matic:", "arb1:", "eip155:1:", "did:pkh:eip155:137:", "did:ethr:", "ethereum:"])(
    "is read behind %s",
    async (prefix) =>
      expect((await readOne({ Wallet: `${prefix}${wallet}; ${prefix}${other}` })).wallets).toEqual([
        wallet,
        other,
      ]),
  );

  it.each([
    ["", /wallet is missing/],
    ["made-up.example.eth", /ENS name/],
    ["MadeUpSo1anaAddress1111111111111111111111111", /another kind of chain/],
    [`0x${"ab".repeat(32)}`, /another kind of chain/],
    [wallet.slice(0, -1), /40 hexadecimal digits/],
    [`revoked:${wallet}`, /not a known chain's prefix/],
    [`ethereum:${wallet}/transfer?address=${other}`, /40 hexadecimal digits/],
  ])("%s is refused with its own cause", (cell, cause) =>
    expect(readOne({ Wallet: cell })).rejects.toThrow(cause),
  );
});

describe("an expiry", () => {
  const expiryOf = async (header: string, cell: string, options = {}) =>
    (await readOne({ [header]: cell }, options)).expiresAt?.toISOString().slice(0, 16);

  it.each([
    ["310325", "dmy", "2025-03-31"],
    ["033125", "mdy", "2025-03-31"],
    ["250331", "ymd", "2025-03-31"],
    ["040325", "dmy", "2025-03-04"],
    ["10325", "dmy", "2025-03-01"],
    ["1032025", "dmy", "2025-03-01"],
    ["31032025", "dmy", "2025-03-31"],
  ])("%s needs --date-order %s", async (cell, dateOrder, day) => {
    await expect(expiryOf("Expiry", cell)).rejects.toThrow(/ambiguous/);
    expect(await expiryOf("Expiry", cell, { dateOrder })).toBe(`${day}T00:00`);
  });

  it.each([
    ["Expiry", "63025", "mdy"],
    ["Expiry", "40325", "dmy"],
    ["Expiry (MMDDYY)", "63025", undefined],
  ])("under %s, %s may have lost a zero", (header, cell, dateOrder) =>
    expect(expiryOf(header, cell, { dateOrder })).rejects.toThrow(`or 0${cell} without its zero`),
  );

  it("is a serial where it can be no day in the given order", async () =>
    expect(await expiryOf("Expiry", "45838", { dateOrder: "mdy" })).toBe("2025-06-30T00:00"));

  it("is not taken for a serial where its neighbours have six digits", () =>
    expect(
      read(`wallet,status,expiry\n${wallet},valid,45838\n${other},valid,310331`, { dateOrder: "dmy" }),
    ).rejects.toThrow(/"expiry" has dates of six digits and of five/));

  it.each([
    ["Valid Through", "2030-03-31", "2030-04-01T00:00"],
    ["valid_thru", "47573", "2030-04-01T00:00"],
    ["Valid until (inclusive)", "2030-03-31 00:00:00", "2030-04-01T00:00"],
    ["Valid Through", "2030-03-31T17:00:00Z", "2030-03-31T17:00"],
    ["Valid Through", "9999-12-31", "9999-12-31T00:00"],
    ["Valid Until", "2030-03-31", "2030-03-31T00:00"],
    ["Expiry (MM/DD/YYYY)", "03.04.2030", "2030-03-04T00:00"],
    ["Expiry", "2958465", "9999-12-31T00:00"],
  ])("under %s, %s is %s", async (header, cell, time) => expect(await expiryOf(header, cell)).toBe(time));

  it.each([
    ["Gültig bis einschließlich", "expiresAt"],
    ["Ende", "validThrough"],
  ])("is the day's end when %s is mapped to %s", async (header, field) =>
    expect(await expiryOf(header, "31.03.2030", { columns: { [header]: field } })).toBe("2030-04-01T00:00"),
  );
});
