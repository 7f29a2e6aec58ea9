import { readdirSync, readFileSync } from "node:fs";
import type { Env } from "../../stack/gateway-env.ts";
import { cadastreProgram, spawnCadastre } from "../support/command.ts";

export const pages = [
  "README.md",
  ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
].map((path) => ({ path, text: readFileSync(path, "utf8") }));

/** A page's fenced code, each block with the words that follow its opening fence. */
export function codeBlocks(text: string): { info: string; source: string }[] {
  return [...text.matchAll(/^```([^\n]+)\n(.*?)^```/gms)].map(([, info = "", source = ""]) => ({
    info,
    source,
  }));
}

/** Runs a shell example, in which `cadastre` is this checkout's command. Throws if any of its commands fails. */
export async function runShell(script: string, options: { cwd: string; env?: Env }): Promise<string> {
  const program = cadastreProgram().map((word) => `'${word}'`);
  const prelude = `cadastre() { ${program.join(" ")} "$@"; }`;
  const { code, stdout, stderr } = await spawnCadastre([`${prelude}\n${script}`], {
    ...options,
    program: ["bash", "-ec"],
  }).exited;
  if (code !== 0) throw new Error(`The example exited with ${code}:\n${script}\n${stdout}${stderr}`);
  return stdout;
}
