import { describe, expect, it } from "vitest";
import { ods, xlsx, zip } from "../../test-support/files.ts";
import { other, read, wallet } from "../../test-support/read.ts";

const approved = { wallets: [wallet], status: "APPROVED" };
const styled = (serial: number, style: number) => ({ type: "n", xml: `<v>${serial}</v>`, style });

describe("xlsx", () => {
  const sheet = (header: string, cell, options?) =>
    xlsx(
      {
        KYC: [
          ["Wallet", "Status", header],
          [wallet, "Approved", cell],
        ],
      },
      options,
    );

  it.each([46_111, styled(46_111, 1), styled(46_111, 2)])("counts %j from 1904", async (cell) =>
    expect(await read(sheet("Expiry", cell, { date1904: true }))).toEqual([
      { ...approved, expiresAt: new Date("2030-03-31") },
    ]),
  );

  it("knows a date by its style, in any column", async () => {
    await expect(read(sheet("Frist", styled(45_838, 2)))).rejects.toThrow(/"Frist" .* holds a date/);
    expect(await read(sheet("Frist", styled(45_838, 3)))).toEqual([approved]);
    expect((await read(sheet("Expiry", styled(401_768, 1))))[0].expiresAt).toEqual(new Date("2999-12-31"));
    await expect(read(sheet("Expiry", 310_325))).rejects.toThrow(/ambiguous/);
  });

  it.each(["", "book/"])("finds a workbook in the folder '%s'", async (folder) =>
    expect(await read(sheet("Name", "Ada", { folder }))).toEqual([{ ...approved, name: "Ada" }]),
  );

  it.each(["<v>0</v><is><t>Ada</t></is>", "<is><t>Ada</t></is><v>0</v>", "<f>A1</f><is><t>Ada</t></is>"])(
    "keeps an inline string in its cell: %s",
    async (xml) => {
      const last = { type: "inlineStr", xml: "<is><t>King</t></is>" };
      const rows = [
        ["Wallet", "Status", "First Name", "Last Name"],
        [wallet, "Approved", { type: "inlineStr", xml }, last],
      ];
      expect(await read(xlsx({ rows }))).toEqual([{ ...approved, name: "Ada King" }]);
    },
  );

  it("gives a merged cell to each of its rows, whatever the covered cells hold", async () => {
    const rows = [
      ["Wallet", "Status", "Expiry"],
      [wallet, "Rejected", 45_838],
      [other, "Approved"],
      [wallet, "Approved"],
    ];
    const inputs = await read(xlsx({ rows }, { merged: ["C2:C3", "B2:B3"] }));
    expect(inputs.map(({ status, expiresAt }) => [status, expiresAt])).toEqual([
      ["REJECTED", new Date("2025-06-30")],
      ["REJECTED", new Date("2025-06-30")],
      ["APPROVED", null],
    ]);
  });

  it("asks about a second column under a merged header, unless it is merged too", async () => {
    const rows = [
      ["Wallet", "Status", "Name"],
      [wallet, "Approved", "Ada", "King"],
    ];
    const file = xlsx({ rows }, { merged: ["C1:D1"] });
    await expect(read(file)).rejects.toThrow('--map "Name=firstName" --map "Name (column D)=lastName"');
    const columns = { Name: "firstName", "Name (column D)": "lastName" } as const;
    expect(await read(file, { columns })).toEqual([{ ...approved, name: "Ada King" }]);
    expect(await read(xlsx({ rows }, { merged: ["C1:D1", "C2:D2"] }))).toEqual([
      { ...approved, name: "Ada" },
    ]);
  });

  it("prefers a sheet of wallets to one of ids, and reads that one alone", async () => {
    const Tickets = [
      ["ID", "Status"],
      ["T-1", "Pending"],
    ];
    expect(
      await read(
        xlsx({
          Tickets,
          KYC: [
            ["Wallet", "Status"],
            [wallet, "Approved"],
          ],
        }),
      ),
    ).toEqual([approved]);
    expect(await read(xlsx({ Tickets }))).toEqual([{ externalId: "T-1", status: "PENDING" }]);
  });
});

describe("OpenDocument", () => {
  const header = ["Wallet", "Status", "Name", "Notes", "More", "Expiry", "Accredited"];

  it("reads values and not what is shown, through repeats, merges and comments", async () => {
    const name = {
      attributes: 'office:value-type="string"',
      xml: "<office:annotation><text:p>Call her</text:p></office:annotation><text:p>Ada<text:s/><text:span>K</text:span>ing</text:p><text:p>Jr</text:p>",
    };
    const expiry = {
      attributes: 'office:value-type="date" office:date-value="2030-04-03" table:number-rows-spanned="2"',
      xml: "<text:p>03/04/30</text:p>",
    };
    const gap = { attributes: 'table:number-columns-repeated="2"' };
    const KYC = [["Title"], header, [wallet, "Approved", name, gap, expiry, true], [other, "Approved"]];
    const expiresAt = new Date("2030-04-03");
    expect(await read(ods({ Hidden: KYC, Notes: [["Read me"]], KYC }))).toEqual([
      { ...approved, name: "Ada King Jr", expiresAt, accredited: true },
      { ...approved, wallets: [other], name: null, expiresAt, accredited: null },
    ]);
  });

  it("needs --sheet for two tables", async () => {
    const file = ods({ A: [header, [other, "Pending"]], B: [header, [wallet, "Approved"]] });
    await expect(read(file)).rejects.toThrow(/"A" and "B"/);
    expect(await read(file, { sheet: "B" })).toMatchObject([approved]);
    await expect(read(file, { sheet: "C" })).rejects.toThrow(/sheets: "A", "B"/);
  });

  it.each([
    ['table:formula="of:=A1"', /spreadsheet's error/],
    ['office:value-type="string" calcext:value-type="error"', /spreadsheet's error/],
    ['office:value-type="float" office:value="1" table:number-columns-repeated="999999999"', /too large/],
    ['table:number-columns-spanned="999999999"', /damaged/],
    ['table:number-columns-repeated="-1"', /damaged/],
  ])("refuses a cell with %s", (attributes, message) =>
    expect(read(ods({ KYC: [header, [wallet, "Approved", { attributes }]] }))).rejects.toThrow(message),
  );
});

it.each([
  ["xlsb", zip({ "xl/workbook.bin": "" }), /xlsb workbook. Save it as xlsx or CSV/],
  ["xls", Buffer.from("d0cf11e0a1b11ae1", "hex"), /xls workbook.* Save it as xlsx or CSV/],
  ["a web page named .xls", "<html><table><tr><td>Wallet", /HTML or XML.* save it as xlsx or CSV/],
  ["a zipped CSV", zip({ "investors.csv": "" }), /Unpack it/],
])("says what to do with %s", (_, file, message) => expect(read(file)).rejects.toThrow(message));
