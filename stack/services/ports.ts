import { randomInt } from "node:crypto";
import { once } from "node:events";
import { createServer, type ListenOptions, type Server } from "node:net";
import { CommandError } from "../errors.ts";

export interface PortClaim {
  port: number;
  release(): Promise<void>;
}

/** Below the kernel's ephemeral range, so that no outgoing connection takes the port in the meantime. */
const fallbackRange = [20_000, 32_000] as const;

function listen(options: ListenOptions): Promise<Server | null> {
  return new Promise((resolve) => {
    const server = createServer((socket) => socket.destroy()).unref();
    server.once("error", () => resolve(null));
    server.listen(options, () => resolve(server));
  });
}

async function close(server: Server | null): Promise<void> {
  if (server) await new Promise((resolve) => server.close(resolve));
}

/**
 * A service binds its port seconds after it was found free. On Linux an abstract socket named after the
 * port keeps other stacks off it until then, and vanishes with this process.
 */
async function tryClaim(port: number, host: string): Promise<PortClaim | null> {
  const linux = process.platform === "linux";
  const marker = linux ? await listen({ path: `\0cadastre-port-${port}` }) : null;
  if (linux && !marker) return null;
  const probe = await listen({ port, host });
  await close(probe ?? marker);
  return probe && { port, release: () => close(marker) };
}

/** Claims `preferred` where it is free, else any free port. */
export async function claimPort(preferred?: number, host = "127.0.0.1"): Promise<PortClaim> {
  for (let attempt = 0; attempt < 200; attempt++) {
    const claim = await tryClaim(attempt === 0 && preferred ? preferred : randomInt(...fallbackRange), host);
    if (claim) return claim;
  }
  throw new CommandError("unavailable", `Found no free port on ${host}`);
}

/** An address that the user chose is never swapped for another, so find out early whether it can be had. */
export async function requireAddress(host: string, port = 0): Promise<void> {
  const server = createServer();
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "EADDRINUSE") throw new CommandError("usage", `Cannot listen on ${host}:${port} (${code})`);
    throw new CommandError("unavailable", `Port ${port} on ${host} is in use. Free it, or choose another.`);
  }
  await close(server);
}

/** Runs `start` again when another program took a port between the claim and the bind. */
export async function retryLostPort<T>(start: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await start();
    } catch (error) {
      if (attempt === 4 || !/address already in use|AddrInUse/i.test(String(error))) throw error;
    }
  }
}
