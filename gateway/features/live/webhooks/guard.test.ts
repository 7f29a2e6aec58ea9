// Nothing here connects: the guard is given made-up answers.
import fc from "fast-check";
import { expect, test } from "vitest";
import { AddressRefused, guardedLookup, isPublicAddress, parseEndpoint } from "./guard.ts";

const publicV4 = "93.184.216.34";
const publicV6 = "2606:2800:220:1::1";

function lookUp(lookup: ReturnType<typeof guardedLookup>, all = true) {
  return new Promise((resolve, reject) =>
    lookup("hooks.example", { all }, (error, found) => (error ? reject(error) : resolve(found))),
  );
}
const answering = (...addresses: string[]) => guardedLookup(async () => addresses);

test.each([
  ...["0.0.0.0", "127.0.0.1", "10.0.0.1", "172.31.255.255", "192.168.0.1", "169.254.0.1", "100.64.0.1"],
  ...["198.18.0.1", "224.0.0.1", "255.255.255.255", "::", "::1", "fe80::1%eth0", "fd00::1", "ff02::1"],
  ...["::ffff:10.0.0.1", "::10.0.0.1", "::a00:1", "64:ff9b::a00:1", "2002:a00:1::", "2001::1", "no address"],
])("a name is refused if any of its addresses is %s", async (address) => {
  await expect(lookUp(answering(publicV4, address))).rejects.toThrow(AddressRefused);
});

test("no address of a private block passes, bare or wrapped in IPv6", () => {
  const octet = fc.nat(255);
  const block = fc.oneof(
    fc.tuple(fc.constantFrom(0, 10, 127), octet),
    fc.tuple(fc.constant(172), fc.integer({ min: 16, max: 31 })),
    fc.constantFrom([192, 168], [169, 254]),
  );
  const wrapping = fc.constantFrom("", "::", "::ffff:", "64:ff9b::");
  fc.assert(
    fc.property(wrapping, block, octet, octet, (prefix, first, c, d) => {
      expect(isPublicAddress(prefix + [...first, c, d].join("."))).toBe(false);
    }),
    { seed: 14, numRuns: 500 },
  );
});

test("a connection gets the addresses that were checked, and each connection is checked", async () => {
  expect(await lookUp(answering(publicV4, publicV6))).toEqual([
    { address: publicV4, family: 4 },
    { address: publicV6, family: 6 },
  ]);
  await expect(lookUp(answering())).rejects.toMatchObject({ code: "ENOTFOUND" });
  const answers = [["172.32.0.1"], ["127.0.0.1"]];
  const changing = guardedLookup(async () => answers.shift());
  expect(await lookUp(changing, false)).toBe("172.32.0.1");
  await expect(lookUp(changing)).rejects.toThrow(AddressRefused);
});

test.each([
  ...["127.1", "0x7f.0.0.1", "2130706433", "[::1]", "[::ffff:7f00:1]", "LOCALHOST.", "app.localhost"].map(
    (host) => [`https://${host}/`, /public address/],
  ),
  ["http://hooks.example/", /must use https/],
])("%s is an endpoint only by the setting", (url, message) => {
  expect(() => parseEndpoint(url, false)).toThrow(message);
  expect(parseEndpoint(url, true)).toEqual(new URL(url));
});

test.each(["hooks.example", "ftp://hooks.example", "https://a:b@hooks.example", "https://hooks.example/#a"])(
  "%s never is",
  (url) => expect(() => parseEndpoint(url, true)).toThrow(/^An endpoint/),
);

test("a URL may have 2000 characters", () => {
  const url = "https://hooks.example/".padEnd(2000, "a");
  expect(parseEndpoint(url, false).href).toBe(url);
  expect(() => parseEndpoint(`${url}a`, false)).toThrow("at most 2000");
});
