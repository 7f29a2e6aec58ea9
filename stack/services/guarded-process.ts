import { randomUUID } from "node:crypto";
import { closeSync, mkdirSync, openSync, rmSync, writeFileSync } from "node:fs";
import { connect, type NetConnectOpts } from "node:net";
import { dirname, join } from "node:path";
import { type GuardOptions, startGuard } from "./guard.ts";
import { claimPort, type PortClaim, retryLostPort } from "./ports.ts";
import { type Redirect, socketPathLength, unixSocketLibrary } from "./preload/unix-sockets.ts";
import { type Child, type ProcessOptions, type Service, startProcess } from "./process.ts";
import { Supervisor } from "./supervisor.ts";

export interface GuardedOptions<Name extends string>
  extends Omit<ProcessOptions, "args" | "ports" | "descriptor"> {
  /** The ports that clients use. */
  guards: Record<Name, Omit<GuardOptions, "target">>;
  /** The address that the program binds if left to itself. */
  host: string;
  /** Takes the ports that the program is to ask for. */
  args(ports: Record<Name, number>): string[];
  /** Guarded services that it is to reach directly. */
  connects?: Redirect[];
  /** Whether it answers on the guarded ports. */
  answers(ports: Record<Name, number>): Promise<unknown>;
  signal?: AbortSignal;
}

export interface Guarded<Name extends string> extends Service {
  ports: Record<Name, number>;
  /** The program's own TCP ports, which no guard covers. Empty wherever the preload library loads. */
  exposedPorts: number[];
}

const canPreload = process.platform === "linux" && process.arch === "x64";

function startPreloaded(options: ProcessOptions, redirects: Redirect[]): Child {
  if (!canPreload) return startProcess(options);
  // Beside the log, since /tmp is often mounted noexec.
  const file = join(dirname(options.logFile), `${randomUUID()}.so`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, unixSocketLibrary(redirects), { mode: 0o600 });
  // Named by descriptor, so that no file is left and a space or a colon in the path does no harm.
  const descriptor = openSync(file, "r");
  rmSync(file);
  try {
    return startProcess({ ...options, env: { ...options.env, LD_PRELOAD: "/proc/self/fd/3" }, descriptor });
  } finally {
    closeSync(descriptor);
  }
}

function accepts(target: NetConnectOpts): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(target, () => resolve(Boolean(socket.destroy())));
    socket.on("error", () => resolve(false));
  });
}

/** Looks where the program really listens, since a library that cannot be loaded is passed over. */
async function findListener({ port, path }: Redirect): Promise<NetConnectOpts | undefined> {
  const tcp = { host: "127.0.0.1", port };
  if (canPreload && (await accepts({ path }))) return { path };
  return (await accepts(tcp)) ? tcp : undefined;
}

/** Runs a server that would answer anyone, so that it can be reached only through guards on loopback. */
export function startGuarded<Name extends string>(options: GuardedOptions<Name>): Promise<Guarded<Name>> {
  const names = Object.keys(options.guards) as Name[];
  const byName = (ports: { port: number }[]): Record<Name, number> =>
    Object.fromEntries(ports.map(({ port }, index) => [names[index], port])) as Record<Name, number>;

  return retryLostPort(async () => {
    const claims: PortClaim[] = [];
    for (const _ of names) claims.push(await claimPort(undefined, options.host));
    const listeners = claims.map(({ port }) => ({
      host: options.host,
      port,
      path: `\0cadastre-${randomUUID()}`.padEnd(socketPathLength, "-"),
    }));
    const parts = new Supervisor();
    const child = parts.add(
      startPreloaded({ ...options, args: options.args(byName(claims)), ports: claims }, [
        ...listeners,
        ...(options.connects ?? []),
      ]),
    );
    try {
      let targets: NetConnectOpts[] = [];
      await child.ready(async () => {
        const found = await Promise.all(listeners.map(findListener));
        targets = found.filter((target) => target !== undefined);
        return targets.length === names.length;
      }, options.signal);
      const guards = [];
      for (const [index, target] of targets.entries())
        guards.push(parts.add(await startGuard({ ...options.guards[names[index] as Name], target })));
      const ports = byName(guards);
      await child.ready(() => options.answers(ports), options.signal);
      return {
        ports,
        exposedPorts: targets.flatMap((target) => ("port" in target ? [target.port] : [])),
        pid: child.pid,
        // Its ports are freed first, for a successor to take.
        died: child.died.then((error) => parts.stop().then(() => error)),
        stop: () => parts.stop(),
      };
    } catch (error) {
      await parts.stop();
      throw error;
    }
  });
}
