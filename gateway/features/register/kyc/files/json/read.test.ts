import { describe, expect, it } from "vitest";
import { other, read, wallet } from "../../test-support/read.ts";

const investor = { wallet, name: "Ada", status: "rejected" };
const signer = { wallet: other, name: "Desk", status: "valid" };
const expected = [{ wallets: [wallet], name: "Ada", status: "REJECTED" }];
const readJson = (value: unknown, options = {}) => read(JSON.stringify(value), options);

describe("the list of investors", () => {
  it.each([
    ["signers above it", { export: { signedBy: [signer] }, investors: [investor] }, "investors"],
    ["a list of the same shape", { prüfer: [signer], anleger: [investor] }, "anleger"],
    [
      "a list far behind it",
      { data: [investor], notes: Array(20_000).fill("note"), deleted: [signer] },
      "data",
    ],
    ["a wrapper that is like a record", { ...signer, anleger: [investor] }, "anleger"],
    ["funds that hold it", [{ ...signer, investors: [investor] }], "investors"],
  ])("must be named when there are %s", async (_, file, list) => {
    await expect(readJson(file)).rejects.toThrow(new RegExp(`which list .*"${list}".*--list`));
    expect(await readJson(file, { lists: [list] })).toEqual(expected);
  });

  it.each(["unterzeichner", "validators", "data"])(
    "is not %s while another list holds addresses",
    async (list) => {
      for (const anleger of [[{ adresse: wallet, kycErgebnis: "rejected" }], [wallet]])
        await expect(readJson({ [list]: [signer], anleger })).rejects.toThrow(`"${list}", "anleger"`);
    },
  );

  it("is not another list, only because its own keys are unknown", async () => {
    const file = { desk: [signer], investors: [{ konto: wallet, stand: "rejected" }] };
    await expect(readJson(file)).rejects.toThrow(/"desk", "investors"/);
    await expect(readJson({ signers: [signer], investors: [] })).rejects.toThrow(/"signers"/);
    await expect(readJson(file, { lists: ["investor"] })).rejects.toThrow(/no records there/);
  });

  it.each([
    ["in a wrapper with a status and an address", { address: other, status: "valid", data: [investor] }],
    [
      "beside a list of contracts",
      { tokens: [{ address: other }], result: { page: { anleger: [investor] } } },
    ],
    ["in an array of pages", [{ data: [] }, { id: "page-2", status: "ok", data: [investor] }]],
    ["above each investor's payments", [{ ...investor, payments: [signer] }]],
    ["behind two megabytes of something else", { log: Array(2100).fill("x".repeat(1000)), data: [investor] }],
  ])("is found %s", async (_, file) => expect(await readJson(file)).toEqual(expected));

  it("is the lines of JSON Lines, whatever lists they hold", async () => {
    const line = JSON.stringify({ ...investor, payments: [signer] });
    expect(await read(`${line}\n${line}\n`)).toEqual([...expected, ...expected]);
  });
});

describe("--map", () => {
  const metadata = [
    { key: "desk", value: "Zurich" },
    { key: "wallet", value: wallet },
  ];

  it.each(["metadata.1.value", "metadata[1].value", "$.metadata[1].value", "metadata.wallet"])(
    "reaches into a list by %s",
    async (path) => {
      const file = { data: [{ name: "Ada", status: "rejected", metadata }] };
      expect(await readJson(file, { columns: { [path]: "wallet" } })).toEqual(expected);
    },
  );

  it("reaches every item, and an item of a list of texts", async () => {
    const file = [
      { status: "valid", places: ["FR", "DE"], keys: [{ evm: { at: wallet } }, { evm: { at: other } }] },
    ];
    expect(await readJson(file, { columns: { "keys.*.evm.at": "wallet", "places.1": "country" } })).toEqual([
      { wallets: [wallet, other], status: "APPROVED", country: "DE" },
    ]);
  });

  it("reaches any depth", async () => {
    const keys = Array.from({ length: 40 }, (_, level) => `k${level}`);
    const deep = keys.reduceRight<unknown>((inner, key) => ({ [key]: inner }), "NL") as object;
    const [input] = await readJson([{ ...investor, ...deep }], { columns: { [keys.join(".")]: "country" } });
    expect(input.country).toBe("NL");
  });

  it("ignores all beneath a key", async () => {
    const file = [{ ...signer, checks: [{ result: "failed" }], review: { next: "2025-06-30" } }];
    await expect(readJson(file)).rejects.toThrow(/"checks.\*.result".*\n.*"review.next"/);
    expect(await readJson(file, { columns: { checks: null, review: null } })).toHaveLength(1);
  });
});

it.each([
  ["status", "revoked"],
  ["revoked", true],
  ["active", false],
])("asks about a wallet whose %s is %s", (key, value) =>
  expect(readJson([{ status: "approved", wallets: [{ address: wallet, [key]: value }] }])).rejects.toThrow(
    `"wallets.*.${key}"`,
  ),
);

describe("a key that may be a person's", () => {
  it.each([
    [{ "Ada Lovelace": signer }],
    [{ "Ada Lovelace": wallet }],
    [{ lovelace: signer, sample: investor }],
    [{ "ada.lovelace@example.com": signer }],
    [{ "Ada Lovelace": [signer], "Bob Sample": [investor] }],
    [[{ ...signer, owners: { Lovelace: { share: 50 }, "lovelace@example.com": "rejected" } }]],
    [[{ ...signer, signers: [{ label: "Ada Lovelace", value: "2025-06-30" }] }]],
  ])("is in no message about %j", async (file) => {
    const said: string[] = [];
    await readJson(file, { onNotice: (notice) => said.push(notice) }).catch(({ message }) =>
      said.push(message),
    );
    expect(said.join()).toMatch(/"[\w.]*\*/);
    expect(said.join()).not.toMatch(/ada|lovelace|sample/i);
  });

  it("is still judged, and is mapped as it is written or as it is shown", async () => {
    const file = [{ ...signer, custom: { "Listed by OFAC": "yes", "Next Review": "2030-01-01" } }];
    await expect(readJson(file)).rejects.toThrow(/"custom.\*" .* second status.*\n.*"custom.Next Review"/);
    for (const path of ["custom.*", "custom.Listed by OFAC"]) {
      const columns = { [path]: null, "custom.Next Review": "expiresAt" };
      expect(await readJson(file, { columns })).toMatchObject([{ expiresAt: new Date("2030-01-01") }]);
    }
  });
});

it("refuses a record whose paths are many times its size", () =>
  expect(readJson([{ ...investor, ["k".repeat(100_000)]: Array(1000).fill({ a: 1 }) }])).rejects.toThrow(
    /beneath long keys/,
  ));
