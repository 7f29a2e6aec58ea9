// A web page can point its own name at this machine (DNS rebinding), so a service answers only to names that it knows.
import { isIP, isIPv4 } from "node:net";
import { hostname as machineName } from "node:os";

/** Takes a name as `URL` gives it: in lower case, and an IPv6 address in brackets. */
export function isLoopback(hostname: string): boolean {
  return (
    hostname === "localhost" || hostname === "[::1]" || (isIPv4(hostname) && hostname.startsWith("127."))
  );
}

/** Any port is accepted, since a tunnel may give the service another. */
export function isLoopbackHost(header: string): boolean {
  return isLoopback(header.toLowerCase().replace(/:\d*$/, ""));
}

/** The names of a gateway that listens on `host`. */
export function gatewayNames({
  host,
  publicUrl,
}: {
  host: string;
  publicUrl?: string;
}): (hostname: string) => boolean {
  const bound = isIP(host) === 6 ? new URL(`http://[${host.split("%")[0]}]`).hostname : host.toLowerCase();
  const open = !isLoopback(bound);
  const machine = machineName().toLowerCase();
  const names = new Set([
    ...(publicUrl ? [new URL(publicUrl).hostname] : []),
    ...(open ? [bound, machine, `${machine.split(".")[0]}.local`] : []),
  ]);
  // An address cannot be rebound, and behind NAT or in a container clients use one that is not this machine's.
  const isAddress = (hostname: string): boolean => isIP(hostname.replace(/^\[|\]$/g, "")) !== 0;
  return (hostname) => isLoopback(hostname) || names.has(hostname) || (open && isAddress(hostname));
}
