import { request as httpRequest } from "node:http";
import { describe, expect, test } from "vitest";
import { limits } from "../../gateway/api/graphql/limits.ts";
import { refuseIfTooLong } from "../../gateway/api/graphql/response-size.ts";
import { capped, expectBound, refusalOf, times } from "./capped.ts";

const nested = (depth) =>
  `{ items(first: 1) { nodes { ${"parent { ".repeat(depth - 3)} id ${"}".repeat(depth)}`;
const addresses = (count) => times(count, (index) => `0x${index.toString(16).padStart(40, "0")}`);
const ofToken = (field) => `{ token(address: "${capped.token}") { ${field} } }`;

/** Spreads count as selections too, so nineteen of a fragment of 99 fields make 1,900. */
const expanded = (count) =>
  `{ ${"...F ".repeat(19)} ${"__typename ".repeat(count - 1900)} } fragment F on Query { ${"__typename ".repeat(99)} }`;

describe("a document is admitted at each bound and refused one past it", () => {
  const cases = {
    depth: [20, nested, /nest at most/],
    aliases: [30, (n) => `{ ${times(n, (i) => `a${i}: __typename`).join(" ")} }`, /aliases/],
    selections: [500, (n) => `{ ${"__typename ".repeat(n)} }`, /fields/],
    "expanded selections": [2000, expanded, /expanded/],
    characters: [100_000, (n) => "{ __typename }".padEnd(n), /characters/],
    tokens: [10_000, tokensIn, /tokens/],
    "page size": [1000, (n) => `{ tokens(first: ${n}) { nodes { address } } }`, /`first`/],
    cost: [
      249,
      (n) => `{ tokens(first: 1000) { nodes { holders(first: ${n}) { nodes { balance } } } } }`,
      /cost/,
    ],
    "page size from the end": [1000, (n) => `{ tokens(last: ${n}) { nodes { address } } }`, /`last`/],
    "cost from the end": [
      249,
      (n) => `{ tokens(first: null, last: 1000) { nodes { holders(last: ${n}) { nodes { balance } } } } }`,
      /cost/,
    ],
    "filter values": [
      1000,
      (n) => `{ tokens(where: { address: ${JSON.stringify(addresses(n))} }) { totalCount } }`,
      /values/,
    ],
    "search length": [
      200,
      (n) => `{ tokens(where: { search: "${"x".repeat(n)}" }) { totalCount } }`,
      /search/,
    ],
    "price levels": [1000, (n) => ofToken(`orderBook(levels: ${n}) { bids { price } }`), /`levels`/],
    candles: [1000, (n) => ofToken(`candles(last: ${n}) { open }`), /`last`/],
  };

  test.each(Object.entries(cases))("%s", async (_, [bound, make, words]) => {
    await expectBound(
      bound,
      (size) => capped.rawQuery(make(size)),
      new RegExp(`^LIMIT_EXCEEDED.*${words.source}`),
    );
  });
});

/** A valid document of so many tokens, in ten filters, none of which passes its own limit. */
function tokensIn(count) {
  const values = count - 2 - 10 * 16;
  const fields = times(10, (i) => {
    const list = '"a" '.repeat(Math.floor((values + i) / 10));
    return `a${i}: tokens(where: { symbol: [${list}] }) { totalCount }`;
  });
  return `{ ${fields.join(" ")} }`;
}

test("the horizon of discrepancies", () =>
  expectBound(
    3660,
    (days) => capped.rawQuery(`{ discrepancies(where: { expiringWithinDays: ${days} }) { totalCount } }`),
    /^BAD_USER_INPUT.*3660/,
  ));

test("a body, whether or not its size is declared", async () => {
  const post = (size, headers) =>
    new Promise((resolve, reject) => {
      const body = JSON.stringify({ query: "{ __typename }" }).padEnd(size);
      const options = {
        method: "POST",
        agent: false,
        headers: { "content-type": "application/json", ...headers },
      };
      httpRequest(capped.graphqlUrl, options, async (response) => {
        const { errors } = JSON.parse(Buffer.concat(await response.toArray()).toString());
        resolve([response.statusCode, errors?.[0].extensions.code]);
      })
        .on("error", reject)
        .end(body);
    });
  for (const headers of [{}, { "transfer-encoding": "chunked" }]) {
    expect(await post(2 ** 20, headers)).toEqual([200, undefined]);
    expect(await post(2 ** 20 + 1, headers)).toEqual([413, "PAYLOAD_TOO_LARGE"]);
  }
});

test("a client that is still writing its body reads why it was refused", async () => {
  const body = Buffer.alloc(16 * limits.bodyBytes);
  for (let attempt = 0; attempt < 10; attempt++) {
    const response = await fetch(capped.graphqlUrl, { method: "POST", body });
    expect(await response.text()).toContain("PAYLOAD_TOO_LARGE");
  }
});

test("cost counts sizes that come from variables and their defaults", async () => {
  const query =
    "query ($n: Int = 1000) { tokens(first: $n) { nodes { holders(first: $n) { nodes { balance } } } } }";
  expect(refusalOf(await capped.rawQuery(query))).toContain("cost");
  expect(refusalOf(await capped.rawQuery(query, { n: 100 }))).toBeUndefined();
});

test("fragments that double each other are refused without being expanded", async () => {
  const fragments = times(60, (i) => `fragment F${i} on Query { ...F${i + 1} ...F${i + 1} }`);
  const query = `{ ...F0 } ${fragments.join(" ")} fragment F60 on Query { __typename }`;
  expect(refusalOf(await capped.rawQuery(query))).toContain("expanded");
});

test("brackets nested past the parser's reach are refused", async () => {
  expect(refusalOf(await capped.rawQuery(`{ tokens(first: ${"[".repeat(9000)}) }`))).toMatch(
    /^(LIMIT_EXCEEDED|GRAPHQL_PARSE_FAILED)/,
  );
});

describe("a response", () => {
  /** Asks for exactly so many rows: three lists deep, 50 + 50 × 27 + 50 × 27 × 36 make 50,000. */
  function rows(count, fields) {
    const list = (first, inner) => `transfers(first: ${first}) { nodes { ${inner} } }`;
    const deep = list(50, `token { ${list(27, `token { ${list(36, fields)} }`)} }`);
    return capped.rawQuery(ofToken(`${deep} more: ${list(count - 50_000, "id")}`));
  }

  test("holds 50,000 rows, and past them is an error, never a cut list", async () => {
    const fields =
      "id kind amount blockNumber logIndex timestamp transactionHash from { address } to { address }";
    const { data, errors } = await rows(50_000, fields);
    expect(errors).toBeUndefined();
    expect(JSON.stringify(data).split("transactionHash").length - 1).toBe(50 * 27 * 36);
    const refused = await rows(50_001, "id");
    expect([refused.data, refusalOf(refused)]).toEqual([
      null,
      expect.stringMatching(/^LIMIT_EXCEEDED.*50000 rows/),
    ]);
  });

  test("holds fewer rows if each has many fields", async () => {
    expect(refusalOf(await rows(50_000, "id ".repeat(29)))).toMatch(/^LIMIT_EXCEEDED.*48780 rows/);
  });

  test("holds 100,000,000 characters, however few rows repeat them", async () => {
    const data = (length) => ({
      rows: times(1000, () => ({ text: "x".repeat(99_992) })),
      last: "x".repeat(length),
    });
    expect([3992, 3993].map((length) => refuseIfTooLong(data(length))?.code)).toEqual([
      undefined,
      "LIMIT_EXCEEDED",
    ]);
    // 48,600 rows of 2,058 characters are just too many.
    for (const length of [2058, 90_000]) {
      const refused = await rows(50_000, `${"x".repeat(length)}: logIndex`);
      expect(refusalOf(refused)).toMatch(/^LIMIT_EXCEEDED.*characters/);
    }
  });
});

describe("what the gateway remembers of documents stays within its memory", () => {
  test("for large ones, valid or not", async () => {
    for (let number = 0; number < 100; number++) {
      const comments = `# ${number}\n${"#\n".repeat(49_000)}`;
      expect(refusalOf(await capped.rawQuery(`${comments}{ __typename }`))).toBeUndefined();
      expect(refusalOf(await capped.rawQuery(`${comments}{ nothing }`))).toMatch(
        /^GRAPHQL_VALIDATION_FAILED/,
      );
    }
  });

  test("for one with a long alias above many fields", async () => {
    const owners = times(29, (index) => `a${index}: owner { ...A }`).join(" ");
    const query = `{ ${"x".repeat(90_000)}: tokens(first: 1) { nodes { ${owners} } } }
      fragment A on Account { address kyc { status country tier accredited verifiedAt expiresAt investorId } }`;
    for (let run = 0; run < 4; run++) expect(refusalOf(await capped.rawQuery(query))).toBeUndefined();
  });

  test("for compiled ones", async () => {
    const page = `transfers(first: 1) { nodes { from { ...A } to { ...A } } }`;
    const fragments = `fragment T on Query { ${page} } fragment A on Account { address
      kyc { status country tier accredited verifiedAt expiresAt investorId }
      holdings(first: 0) { totalCount nodes { balance frozen frozenAmount share verified country token { name symbol } } } }`;
    for (let number = 0; number < 150; number++) {
      const query = `query Q${number} { ... @skip(if: false) { ...T } } ${fragments}`;
      for (let run = 0; run < 3; run++) expect(refusalOf(await capped.rawQuery(query))).toBeUndefined();
    }
  });
});
