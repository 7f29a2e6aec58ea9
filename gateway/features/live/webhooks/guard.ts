// Keeps deliveries away from the gateway's own network.
import { Resolver } from "node:dns/promises";
import { isIP, type LookupFunction } from "node:net";
import ipaddr from "ipaddr.js";
import { CodedError } from "../../../core/errors.ts";
import { webhookLimits } from "./limits.ts";

/** Gives every address of a name. */
export type Resolve = (hostname: string) => Promise<string[]>;

export class AddressRefused extends Error {
  override readonly name = "AddressRefused";
}

const globalUnicast = ipaddr.IPv6.parseCIDR("2000::/3");

/** Allows ordinary unicast alone, so that the forms that wrap an IPv4 address, such as NAT64, need no rule. */
export function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text)) return false;
  const address = ipaddr.parse(text);
  return address.range() === "unicast" && (address.kind() === "ipv4" || address.match(globalUnicast));
}

/** Node connects to an address in a URL without a look-up. URL has already read forms such as 0x7f.1. */
export function namesPrivateHost({ hostname }: URL): boolean {
  const host = hostname.replace(/^\[|\]$/g, "");
  return isIP(host) ? !isPublicAddress(host) : /(^|\.)localhost\.?$/.test(host);
}

/** Asks DNS itself: the system's resolver shares four threads, which a few dead name servers would hold. */
export async function resolveInDns(hostname: string): Promise<string[]> {
  const resolver = new Resolver({ timeout: 2000, tries: 2 });
  const answers = await Promise.allSettled([resolver.resolve4(hostname), resolver.resolve6(hostname)]);
  return answers.flatMap((answer) => (answer.status === "fulfilled" ? answer.value : []));
}

/**
 * The look-up of a connection. The socket gets the very addresses that were checked, so a name that changes its
 * answer gains nothing.
 */
export function guardedLookup(resolve: Resolve): LookupFunction {
  return (hostname, options, callback) => {
    resolve(hostname).then(
      (addresses) => {
        const found = addresses.map((address) => ({ address, family: isIP(address) }));
        const [first] = found;
        if (!first) callback(Object.assign(new Error("The name has no address"), { code: "ENOTFOUND" }), "");
        else if (!addresses.every(isPublicAddress)) callback(new AddressRefused(), "");
        else if (options.all) callback(null, found);
        else callback(null, first.address, first.family);
      },
      (error: Error) => callback(error, ""),
    );
  };
}

/** Refuses at once what could never be delivered to. Names are checked at each connection. */
export function parseEndpoint(text: string, allowPrivate: boolean): URL {
  const refuse = (message: string): CodedError => new CodedError("BAD_USER_INPUT", message);
  const url = text.length <= webhookLimits.urlLength && URL.canParse(text) ? new URL(text) : null;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw refuse(`An endpoint is an https URL of at most ${webhookLimits.urlLength} characters.`);
  }
  if (url.username || url.password || url.hash) {
    throw refuse(
      "An endpoint's URL has no user, password or fragment. Check each message's signature instead.",
    );
  }
  if (allowPrivate) return url;
  const setting = "unless the gateway runs with CADASTRE_WEBHOOK_ALLOW_PRIVATE=true";
  if (namesPrivateHost(url)) throw refuse(`An endpoint must have a public address, ${setting}.`);
  if (url.protocol !== "https:") throw refuse(`An endpoint must use https, ${setting}.`);
  return url;
}
