import { expect, it } from "vitest";
import { clientAddress, customerOf, isWithin, normalizeNetwork } from "./addresses.ts";

const proxies = ["192.0.2.0/24", "2001:db8:1::1"];

it.each([
  ["198.51.100.7", "203.0.113.9", "198.51.100.7"],
  ["::ffff:198.51.100.7", undefined, "198.51.100.7"],
  ["192.0.2.1", undefined, "192.0.2.1"],
  ["192.0.2.1", "203.0.113.9", "203.0.113.9"],
  ["::ffff:192.0.2.1", "198.51.100.1, 203.0.113.9:5000, 192.0.2.2", "203.0.113.9"],
  ["2001:db8:1::1", "[2001:db8:2::5]:443", "2001:db8:2::5"],
  ["192.0.2.1", "203.0.113.9, unknown", "0.0.0.0"],
  ["", "203.0.113.9", "0.0.0.0"],
])("takes the peer %s forwarding %s for %s", (peer, forwarded, client) => {
  expect(clientAddress(peer, forwarded, proxies)).toBe(client);
});

it("counts a whole IPv6 /64 as one client", () => {
  expect(customerOf("2001:db8:0:1::1")).toBe(customerOf("2001:db8:0:1:ffff::2"));
  expect(customerOf("2001:db8:0:1::1")).not.toBe(customerOf("2001:db8:0:2::1"));
});

it("finds a block within another only if all of it is", () => {
  expect(["192.0.2.128/25", "192.0.2.0/23", "::/0"].map((block) => isWithin(block, proxies))).toEqual([
    true,
    false,
    false,
  ]);
});

it("refuses a network that is not plainly one", () => {
  expect(normalizeNetwork(" 192.0.2.7 ")).toBe("192.0.2.7/32");
  expect(() => normalizeNetwork("192.0.2.7/24")).toThrow("Write 192.0.2.0/24");
  for (const text of ["192", "192.0.2.0/33", "example.com", ""])
    expect(() => normalizeNetwork(text)).toThrow(/CIDR/);
});
