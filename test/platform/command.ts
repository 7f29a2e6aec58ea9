import { Command } from "commander";
import { vi } from "vitest";
import type { Env } from "../../stack/gateway-env.ts";

/** Runs a subcommand in this process, which spares the seconds of loading one, and returns what it printed. */
export async function runCommand(register: (program: Command) => void, args: string[], env: Env) {
  const program = new Command().exitOverride();
  register(program);
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const [out, notes] = [vi.spyOn(console, "log"), vi.spyOn(console, "error")];
  for (const spy of [out, notes]) spy.mockImplementation(() => {});
  try {
    await program.parseAsync(args, { from: "user" });
    return out.mock.calls.join("\n");
  } finally {
    for (const spy of [out, notes]) spy.mockRestore();
    vi.unstubAllEnvs();
  }
}
