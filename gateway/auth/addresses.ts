import { isIPv4 } from "node:net";
import ipaddr from "ipaddr.js";
import { CodedError } from "../core/errors.ts";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** Stands for a client whose address nobody vouches for. */
const unknownAddress = "0.0.0.0";
/** An IPv6 customer commonly has a whole /64, and could take a new address for every request. */
const customerPrefixParts = 4;

/** Reads IPv4 only in its usual form: the library would also take "10" or "0x7f.1" for an address. */
function parseAddress(text: string): Address | undefined {
  const bare = text.split("%")[0] ?? "";
  return ipaddr.IPv4.isValidFourPartDecimal(bare) || ipaddr.IPv6.isValid(bare)
    ? ipaddr.process(bare)
    : undefined;
}

function parseBlock(text: string): [Address, number] | undefined {
  const [, host = "", prefix] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text.trim()) ?? [];
  const address = parseAddress(host);
  if (!address) return undefined;
  const width = address.kind() === "ipv4" ? 32 : 128;
  const bits = Number(prefix ?? width);
  return bits <= width ? [address, bits] : undefined;
}

/** Whether an address, or a whole block, lies inside any of some blocks. */
export function isWithin(inner: string, blocks: readonly string[]): boolean {
  const [address, bits = 0] = parseBlock(inner) ?? [];
  return blocks.some((text) => {
    const outer = parseBlock(text);
    return outer && address?.kind() === outer[0].kind() && bits >= outer[1] && address.match(outer);
  });
}

/** A block as PostgreSQL's `cidr` takes it. A lone address is a block of one. */
export function normalizeNetwork(text: string): string {
  const block = parseBlock(text);
  if (!block) {
    throw new CodedError(
      "BAD_USER_INPUT",
      "A network is an IP address or a CIDR block, such as 192.0.2.0/24.",
    );
  }
  const cidr = `${block[0]}/${block[1]}`;
  const first = (block[0].kind() === "ipv4" ? ipaddr.IPv4 : ipaddr.IPv6).networkAddressFromCIDR(cidr);
  if (String(first) !== String(block[0])) {
    throw new CodedError("BAD_USER_INPUT", `${cidr} does not begin a block. Write ${first}/${block[1]}.`);
  }
  return cidr;
}

/** Walks X-Forwarded-For back from the peer, for as long as each hop is a trusted proxy. */
export function clientAddress(peer: string, forwardedFor: string | undefined, proxies: string[]): string {
  if (forwardedFor === undefined && isIPv4(peer)) return peer;
  const hops = forwardedFor?.split(",") ?? [];
  let client = parseAddress(peer)?.toString();
  while (client && hops.length > 0 && isWithin(client, proxies)) {
    const withoutPort = hops
      .pop()
      ?.trim()
      .replace(/^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2");
    client = parseAddress(withoutPort ?? "")?.toString();
  }
  return client ?? unknownAddress;
}

/** Whom a request without a valid key is counted against. */
export function customerOf(address: string): string {
  return address.includes(":")
    ? ipaddr.IPv6.parse(address).parts.slice(0, customerPrefixParts).join(":")
    : address;
}
