import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import countries from "i18n-iso-countries";
import iconv from "iconv-lite";
import { getAddress } from "viem";
import { describe, expect, it } from "vitest";
import { CodedError } from "../../../../core/errors.ts";
import { kycStatuses } from "../rows.ts";
import { ods, xlsx } from "../test-support/files.ts";
import { read } from "../test-support/read.ts";
import { ImportError, type ReadOptions } from "./source.ts";

const seed = 3643;
const wallet = "0x5aaeb6053f3e94c9b9a09f33669435e7ef1beaed";
const other = "0xfb6916095ca1df60bb79ce92ce3ea74c37c5d359";

const investor = fc.record({
  wallet: fc.stringMatching(/^[1-9a-f][0-9a-f]{39}$/).map((digits) => `0x${digits}` as const),
  status: fc.constantFrom(...kycStatuses),
  country: fc.constantFrom(...Object.keys(countries.getAlpha2Codes())),
  tier: fc.nat(9),
  accredited: fc.boolean(),
  expiresAt: fc.integer({ min: 11_000, max: 40_000 }).map((days) => new Date(days * 86_400_000)),
  name: fc
    .array(fc.constantFrom("Zoë", "Šimon", "O’Neil", '"Bob"', "Smith,", "a;b", "<&>", "|", "Ñu"), {
      minLength: 1,
      maxLength: 4,
    })
    .map((words) => words.join(" ")),
});

const dayFirst = (date: Date) => date.toISOString().slice(0, 10).split("-").reverse().join(".");
const style = fc.record({
  header: fc.constantFrom(
    ["wallet", "status", "country", "tier", "accredited", "expiresAt", "name"],
    [
      "Wallet Address",
      "KYC Status",
      "Country of Residence",
      "KYC Level",
      "Accredited?",
      "Expiry Date (UTC)",
      "Full Name",
    ],
    [
      "ETH_ADDRESS",
      "VERIFICATION_STATUS",
      "COUNTRY_CODE",
      "TIER",
      "IS_ACCREDITED",
      "VALID_UNTIL",
      "LEGAL_NAME",
    ],
  ),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6], { minLength: 7 }),
  address: fc.constantFrom<(text: `0x${string}`) => string>(String, getAddress, (text) => text.toUpperCase()),
  country: fc.constantFrom<(code: string) => string | undefined>(
    String,
    countries.alpha2ToAlpha3,
    countries.alpha2ToNumeric,
  ),
  flag: fc.constantFrom<(string | boolean)[]>(["no", "Yes"], ["FALSE", "TRUE"], ["0", "1"]),
  date: fc.constantFrom<(date: Date) => string | number>(
    (date) => date.toISOString(),
    (date) => date.toUTCString(),
    (date) => date.toLocaleDateString("en-US", { dateStyle: "long", timeZone: "UTC" }),
    (date) => date.getTime() / 86_400_000 + 25_569,
    dayFirst,
  ),
  padding: fc.constantFrom("", " ", "\u00a0"),
  title: fc.constantFrom<string[][]>([], [['KYC export; "final", v2'], []]),
  blankRows: fc.boolean(),
  format: fc.constantFrom(",", ";", "\t", "json", "wrapped", "jsonl", "xlsx", "ods"),
  encoding: fc.constantFrom(
    ["utf-8", false],
    ["utf-8", true],
    ["utf-16le", true],
    ["utf-16be", true],
    ["windows-1252", false],
  ),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
});

describe("any way of saving a file", () => {
  it("reads as the clean records", async () => {
    const property = fc.asyncProperty(
      fc.array(investor, { minLength: 1, maxLength: 5 }),
      style,
      async (people, as) => {
        const arrange = <Cell>(cells: Cell[]) => as.order.map((index) => cells[index]);
        const header = arrange(as.header);
        const rows = people.map((one) =>
          arrange([
            as.address(one.wallet),
            one.status.toLowerCase(),
            as.country(one.country) ?? "",
            one.tier,
            as.flag[Number(one.accredited)],
            as.date(one.expiresAt),
            one.name,
          ]).map((cell) => (typeof cell === "string" ? as.padding + cell + as.padding : cell)),
        );
        const table = [
          ...as.title,
          header,
          ...rows.flatMap((row) => (as.blankRows ? [row, ["", ""]] : [row])),
        ];
        const records = rows.map((row) =>
          Object.fromEntries(row.map((cell, index) => [header[index], cell])),
        );
        const text =
          {
            json: JSON.stringify(records, null, 2),
            wrapped: JSON.stringify({ page: { size: 5 }, errors: [{ code: 1 }], data: records }),
            jsonl: records.map((record) => JSON.stringify(record)).join(as.lineEnd),
          }[as.format] ?? stringify(table, { delimiter: as.format, record_delimiter: as.lineEnd });
        const [encoding, addBOM] = as.encoding;
        const file = { xlsx, ods }[as.format]?.({ KYC: table }) ?? iconv.encode(text, encoding, { addBOM });
        expect(await read(file)).toEqual(
          people.map(({ wallet, ...rest }) => ({ ...rest, wallets: [wallet] })),
        );
      },
    );
    await fc.assert(property, { seed, numRuns: 120 });
  });

  it("is read or refused with a message, whatever bytes are damaged", async () => {
    const record = { wallet, status: "approved", expires: "2030-01-02", name: "Zoë" };
    const table = [Object.keys(record), Object.values(record)];
    const samples = [
      Buffer.from(stringify(table, { quoted: true })),
      Buffer.from(JSON.stringify([record])),
      xlsx({ table }),
    ];
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(fc.constantFrom(...samples), edits, async (sample, changes) => {
      const bytes = Buffer.from(sample);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      const failure = await read(bytes).then(
        () => undefined,
        (error) => error,
      );
      if (!(failure instanceof ImportError || failure instanceof CodedError)) expect(failure).toBeUndefined();
    });
    await fc.assert(property, { seed, numRuns: 120 });
  });
});

describe("cells", () => {
  const readCell = async (header: string, cell: string, options?: ReadOptions) =>
    (
      await read(
        stringify([
          ["wallet", "status", header],
          [wallet, "verified", cell],
        ]),
        options,
      )
    )[0];

  it("knows each country by its English names, or says that the name is shared", async () => {
    const names = Object.entries(countries.getNames("en", { select: "all" })).flatMap(([code, all]) =>
      all.map((name) => [code, name]),
    );
    const sure = [
      ...names.filter(([, name]) => name !== "Congo"),
      ["GB", "the UK"],
      ["NA", "NA"],
      ["AT", "40"],
      ["CI", "Cote d’Ivoire"],
    ];
    const inputs = await read(
      stringify([["wallet", "status", "country"], ...sure.map(([, name]) => [wallet, "pending", name])]),
    );
    expect(inputs.map((input) => input.country)).toEqual(sure.map(([code]) => code));
    await expect(readCell("country", "Congo")).rejects.toThrow(/More than one country/);
  });

  it("never guesses at 03/04/2026", async () => {
    await expect(readCell("expiry", "03/04/2026")).rejects.toThrow(/ambiguous.*--date-order/);
    expect((await readCell("expiry", "03/04/2026", { dateOrder: "dmy" })).expiresAt).toEqual(
      new Date("2026-04-03"),
    );
    expect((await readCell("expiry", "03/04/2026", { dateOrder: "mdy" })).expiresAt).toEqual(
      new Date("2026-03-04"),
    );
    await expect(readCell("expiry", "31/04/2026", { dateOrder: "mdy" })).rejects.toThrow(/no such day/);
  });

  it("does not take NULL for an id that many share", async () => {
    expect((await readCell("Customer ID", "NULL")).externalId).toBeUndefined();
  });
});

describe("layouts", () => {
  it("prefers the specific header, joins name parts, and says what it leaves out", async () => {
    const notices: string[] = [];
    const text = `Address,Status,"Wallet\nAddress",KYC Status,First Name,Surname\n1 High St,active,"${wallet}\n${other}",on hold,Ada,King`;
    const inputs = await read(text, {
      statuses: { "On Hold": "PENDING" },
      onNotice: (notice) => notices.push(notice),
    });
    expect(inputs).toEqual([{ wallets: [wallet, other], status: "PENDING", name: "Ada King" }]);
    expect(notices).toEqual([expect.stringContaining('"Address", "Status"')]);
  });

  it("follows an explicit mapping", async () => {
    const columns = { Adresse: "wallet", Prüfung: "status", Name: null } as const;
    expect(await read(`Adresse;Prüfung;Name\n${wallet};passed;x`, { columns })).toEqual([
      { wallets: [wallet], status: "APPROVED" },
    ]);
    await expect(read(`wallet,status\n${wallet},passed`, { columns })).rejects.toThrow(
      /"Adresse".*no such column/,
    );
  });

  it("reads nested JSON, and every list of a wrapper", async () => {
    const record = (address: string) => ({
      wallets: [{ address, chain: 1 }],
      kyc: { status: "APPROVED", tier: 2 },
    });
    const expected = [wallet, other].map((address) => ({ wallets: [address], status: "APPROVED", tier: 2 }));
    expect(await read(JSON.stringify({ old: [record(wallet)], new: [record(other)] }))).toEqual(expected);
    expect(await read(JSON.stringify(record(wallet), null, 2))).toEqual([expected[0]]);
  });

  it("reads a workbook's rich text, formula results and 1904 dates, from the sheet that has the table", async () => {
    const name = {
      type: "inlineStr",
      xml: "<is><r><t>山</t></r><r><t>田</t></r><rPh><t>ヤマダ</t></rPh></is>",
    };
    const status = { type: "str", xml: "<f>A9</f><v>approved</v></c><c r='Z2'>" };
    const table = [
      ["wallet", "status", "name", "expiry", "accredited"],
      [wallet, status, name, 44_623, true],
    ];
    const expected = [
      {
        wallets: [wallet],
        status: "APPROVED",
        name: "山田",
        expiresAt: new Date("2026-03-04"),
        accredited: true,
      },
    ];
    expect(await read(xlsx({ Notes: [["Read me"]], KYC: table }, { date1904: true }))).toEqual(expected);
    const twice = xlsx({ A: table, B: table }, { date1904: true });
    await expect(read(twice)).rejects.toThrow(/--sheet/);
    expect(await read(twice, { sheet: "B" })).toEqual(expected);
  });

  it("reads another code page only when told", async () => {
    const file = iconv.encode(`wallet,status,name\n${wallet},pending,Иван Петров`, "windows-1251");
    await expect(read(file)).rejects.toThrow(/Line 2 is not UTF-8/);
    expect((await read(file, { encoding: "windows-1251" }))[0].name).toBe("Иван Петров");
  });

  const head = "wallet,status,name\n";
  const huge = "Secret".repeat(250_000);
  it.each<[string, string | Buffer, RegExp]>([
    ["an address in exponent form", `${head}5.17E+47,pending,Secret`, /turned this address into a number/],
    [
      "a numeric address cell",
      xlsx({
        A: [
          ["wallet", "status"],
          [5.17e47, "pending"],
        ],
      }),
      /into a number/,
    ],
    ["a wrong checksum", `${head}${wallet.replace("aaeb", "AAeb")},pending,Secret`, /checksum/],
    [
      "a rounded id",
      `[{"wallet":"${wallet}","status":"pending","id":12345678901234567890}]`,
      /rounded this id/,
    ],
    ["an unquoted comma", `${head}${wallet},pending,Secret, Ann`, /more cells/],
    ["a file cut short", `${head}${wallet},pending`, /fewer cells/],
    [
      "quotes that swallow a row",
      `${head}${wallet},pending,"Secret\n${other},pending,Bob"`,
      /joins this row/,
    ],
    ["a quote that never closes", `${head}${wallet},pending,"Secret`, /^Row 2: A quotation mark/],
    ["two columns for one field", `wallet,status,email,e-mail\n${wallet},pending,,`, /both mean email/],
    ["no header", `${wallet},pending,Secret`, /No header/],
    ["JSON cut short", `[{"wallet":"${wallet}","status":"pending"},{"name":"Secret`, /broken after record 1/],
    ["JSON behind a comment", '// Secret\n[{"wallet":1}]', /JSON is broken/],
    [
      "an uncalculated formula",
      xlsx({
        A: [
          ["wallet", "status", "name"],
          [wallet, "pending", { type: "n", xml: "<f>A1</f>" }],
        ],
      }),
      /spreadsheet's error/,
    ],
    ["an overlong row", `${head}${wallet},pending,${huge}`, /^Row 2: The row is longer/],
    ["an overlong record", `[{"name":"${huge}"}]`, /^Row 1: The record is longer/],
    ["an overlong cell", xlsx({ A: [[huge]] }), /too large/],
    ["an xls workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), /old xls/],
    ["an empty file", " \n", /empty/],
  ])("refuses %s, and quotes nothing of it", async (_, content, message) => {
    const failure = await read(content).catch((error) => error);
    expect(failure.message).toMatch(message);
    expect(failure.message).not.toContain("Secret");
  });
});
