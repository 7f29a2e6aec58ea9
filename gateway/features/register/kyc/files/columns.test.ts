import { describe, expect, it } from "vitest";
import { other, read, readOne, wallet } from "../test-support/read.ts";

const approved = { wallets: [wallet], status: "APPROVED" };

describe("a column that may matter", () => {
  it.each([
    ["Next review", "2025-06-30"],
    ["Nächste Prüfung", "30. Juni 2025"],
    ["Échéance", "30/06/25"],
    ["次回", "2025年6月30日"],
    ["reviewDue", "1751241600"],
    ["Wiedervorlage", "45838"],
    ["Refresh", "Jun 2025"],
    ["KYC documents valid until", "June 30, 2025"],
    ["Expiry (Visum)", "2035-08-14"],
    ["Country (Firma)", "DE"],
    ["Status", "Suspended"],
    ["AML result", "Needs a second look"],
    ["Final decision", "Rejected"],
    ["Beschluss", "abgelehnt"],
    ["Ampel", "❌"],
    ["Sanctioned", "yes"],
    ["Sanctions cleared", "no"],
    ["PEP/Sanctions Status", "Rejected"],
    ["KYC Expired", "TRUE"],
    ["KYC Valid", "no"],
    ["Deactivated", "true"],
    ["Sanctions Check", "hit"],
    ["Sanctions Match", "Potential match"],
    ["OFAC", "Hit"],
    ["Watchlist Hit", "yes"],
    ["AML Hit", "yes"],
    ["Not sanctioned", "no"],
    ["Freigabe", "nein"],
    ["Final decision", "Negative"],
    ["Account Status", "Closed"],
    ["Revoked On", "2025-06-30"],
    ["Next Review", "2025 Jun 30"],
    ["Next Review", "Mon, 2025-06-30"],
    ["Next Review", "06/25"],
    ["Next Review", "２０２５/０６/３０"],
    ["Next Review", "overdue"],
    ["Review due", "yes"],
    ["有効期限", "45838"],
    ["만료일", "45838"],
    ["Agreed review date", "2025-06-30"],
    ["Frist", "20250630"],
    ["Re-onboarding date", "2025-06-30"],
    ["Scheduled screening", "2025-06-30"],
  ])("%s, holding %s, must be mapped or ignored", async (header, cell) => {
    await expect(readOne({ [header]: cell })).rejects.toThrow(`--map "${header}=ignore"`);
    expect(await readOne({ [header]: cell }, { columns: { [header]: null } })).toEqual(approved);
  });

  it.each([
    ["Expiry (Passport)", "2035-08-14"],
    ["Valid until (ID card)", "2035-08-14"],
    ["Passport expiry", "2035-08-14"],
    ["Country (of birth)", "DE"],
    ["Date of Birth", "1980-02-03"],
    ["Geburtsdatum", "03.02.1980"],
    ["created_at", "2025-02-03T10:00:00Z"],
    ["Amount", "45838"],
    ["Phone", "0171-234-5678"],
    ["Street", "12 Baker Street"],
    ["Status", "Active"],
    ["AML status", "Passed"],
    ["Marital status", "Single"],
    ["Sanctioned", "no"],
    ["Sanctions checked", "yes"],
    ["Amount Due", "25000"],
    ["金額", "50000"],
    ["Account Number", "20240115"],
    ["AML Status", "No Match Found"],
    ["Sanctions Screening", "Negative"],
    ["OFAC", "Clear"],
    ["Wallet Status", "Linked"],
    ["Portal Status", "Invited"],
    ["2FA Verified", "no"],
    ["Address Verified", "no"],
    ["Face Match", "yes"],
    ["KYC Expired", "FALSE"],
    ["KYC Valid", "yes"],
    ["Uploaded", "2025-01-05"],
    ["Received", "2025-01-05"],
    ["Funded On", "2025-01-05"],
    ["Next of kin", "Bob Sample"],
    ["Due Diligence", "Enhanced"],
    ["Assigned to", "Desk 4"],
  ])("%s, holding %s, is only listed", async (header, cell) => {
    const notices: string[] = [];
    expect(await readOne({ [header]: cell }, { onNotice: (notice) => notices.push(notice) })).toEqual(
      approved,
    );
    expect(notices).toEqual([expect.stringContaining(`Not imported: "${header}"`)]);
  });

  it.each([50, 51])("is one of %i, of which 50 are listed and the rest mentioned", async (count) => {
    const notices: string[] = [];
    const notes = Object.fromEntries(Array.from({ length: count }, (_, place) => [`Note ${place}`, "none"]));
    await readOne(notes, { onNotice: (notice) => notices.push(notice) });
    expect(notices[0]).toContain('"Note 49".');
    expect(notices.slice(1)).toEqual(
      count > 50 ? ["Not imported: more columns than the 50 that are listed."] : [],
    );
  });

  it("does not matter beside an expiry or a refusal, and does in the last row", async () => {
    const head = `wallet,status,expiry,Next review\n${wallet},approved,2030-01-01,2029-01-01\n`;
    expect(await read(`${head}${other},rejected,,2029-01-01`)).toHaveLength(2);
    await expect(read(`${head}${other},approved,,2029-01-01`)).rejects.toThrow(
      /"Next review" .* row 3 holds a date/,
    );
  });

  it.each([
    [
      "beside a passport's number",
      `wallet,status,Passport No,Expiry\n${wallet},approved,X1,2035-08-14`,
      "Expiry",
    ],
    [
      "under a passport's heading",
      `,,Passport,\nwallet,status,No,Expiry\n${wallet},approved,X1,2035-08-14`,
      "Expiry",
    ],
    ["with no header, after the name", `wallet,Name,,status\n${wallet},Ada,King,approved`, "column C"],
    ["under a repeated header", `wallet,status,status\n${wallet},approved,rejected`, "status (column C)"],
    ["of addresses, in an update by id", `Customer ID,Konto,status\nC-1,${wallet},approved`, "Konto"],
    ["that is another's status", `wallet,Status (Visa)\n${wallet},valid`, "Status (Visa)"],
  ])("is asked about %s", (_, text, header) => expect(read(text)).rejects.toThrow(`The column "${header}"`));
});

it.each([
  ["rejected", "AML Status", "passed"],
  ["pending", "Document Status", "verified"],
])("asks nothing of a %s row whose %s is %s", async (status, header, cell) =>
  expect((await readOne({ "KYC Status": status, [header]: cell })).status).toBe(status.toUpperCase()),
);

describe("an expiry after other columns", () => {
  const after = (headers: string) =>
    readOne({
      ...Object.fromEntries(headers.split(",").map((header) => [header, ""])),
      "Expiry Date": "2035-08-14",
    });

  it.each([
    "Passport",
    "Passport #",
    "ID Type,ID Number",
    "Passport No,Issuing Country",
    "Ausweisnummer,Date of Birth,Sex",
  ])("may be the document's after %s", (headers) =>
    expect(after(headers)).rejects.toThrow('"Expiry Date" may be the expiresAt of something other'),
  );

  it.each([
    "ID",
    "Date of Birth",
    "Document Status",
    "Passport No,Passport Expiry",
    "Passport No,Verified At",
  ])("is the record's after %s", async (headers) =>
    expect((await after(headers)).expiresAt).toEqual(new Date("2035-08-14")),
  );
});

it("heeds what a header's brackets say", async () => {
  expect((await readOne({ "Country (two-letter)": "DE" })).country).toBe("DE");
  expect(await read(`Wallet (Polygon),status\n${wallet},valid`)).toEqual([approved]);
  expect(await readOne({ "Wallet (Revoked)": other })).toEqual(approved);
  await expect(read(`Wallet (Revoked),status\n${wallet},valid`)).rejects.toThrow(
    '--map "Wallet (Revoked)=ignore"',
  );
});

it("maps only the header that is named, where two differ in signs alone", async () => {
  const columns = { "✓": "status", "#": null, "e-mail": null } as const;
  expect(
    await read(`#,wallet,✓,email,e-mail\n7,${wallet},valid,a@example.com,b@example.com`, { columns }),
  ).toEqual([{ ...approved, email: "a@example.com" }]);
});

it.each<[Record<string, string>]>([
  [{ Name: "Ada", Surname: "King" }],
  [{ "First Name": "Ada", Name: "King" }],
  [{ "Name (First)": "Ada", Nachname: "King" }],
  [{ "Name (Last)": "King", "Name (First)": "Ada" }],
  [{ Name: "Ada King", Surname: "KING" }],
  [{ "Full Name": "Ada King", "First Name": "Augusta" }],
])("reads the whole name from %j", async (columns) => expect((await readOne(columns)).name).toBe("Ada King"));

describe("an id column", () => {
  const table = (header: string, a: string, b: string) =>
    `${header},wallet,status\n${a},${wallet},valid\n${b},${other},valid`;
  const idsOf = async (text: string, options = {}) =>
    (await read(text, options)).map(({ externalId }) => externalId);

  it("is left out if it only numbers the rows", async () => {
    expect(await idsOf(table("ID", "1", "2"))).toEqual([undefined, undefined]);
    expect(await idsOf(table("Ref", "0", "1"))).toEqual([undefined, undefined]);
    expect(await idsOf(table("cadastre_problem,ID", ",1", ",2"))).toEqual(["1", "2"]);
    expect(await idsOf(table("ID", "1", "3"))).toEqual(["1", "3"]);
    expect(await idsOf(table("Customer ID", "1", "2"))).toEqual(["1", "2"]);
    expect(await idsOf(table("ID", "1", "2"), { columns: { ID: "externalId" } })).toEqual(["1", "2"]);
  });

  it("is refused if it has one value, unless the rows are shown to be one person's", async () => {
    await expect(read(table("Client ID", "fund", "fund"))).rejects.toThrow(/"Client ID" has one value/);
    await expect(read(table("Client ID,Name", "fund,Ada", "fund,Bob"))).rejects.toThrow(/has one value/);
    expect(await idsOf(table("Client ID,Name", "C-1,Ada", "C-1,Ada"))).toEqual(["C-1", "C-1"]);
    expect(
      await idsOf(table("Client ID", "C-1", "C-1"), { columns: { "Client ID": "externalId" } }),
    ).toHaveLength(2);
  });

  it.each([
    ["TBD", "?"],
    ["0", "000"],
    ["not assigned", "No ID yet"],
  ])("has no id in %s or %s", async (a, b) =>
    expect(await idsOf(table("Client ID", a, b))).toEqual([undefined, undefined]),
  );

  it.each(["ohne", "nicht vergeben", "99999"])("does not join rows by %s among numbered ids", async (id) => {
    const text = `${table("Client ID", id, id)}\nC-1,0x${"c3".repeat(20)},valid`;
    await expect(read(text)).rejects.toThrow(/"Client ID" .* placeholder in rows 2 and 3/);
    expect(await idsOf(text, { columns: { "Client ID": "externalId" } })).toEqual([id, id, "C-1"]);
  });

  it("joins rows by a word where all ids are words", async () =>
    expect(
      await idsOf(`${table("Client ID", "acme", "acme")}\nzeta,0x${"c3".repeat(20)},valid`),
    ).toHaveLength(3));
});
