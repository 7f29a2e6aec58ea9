import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { packageRoot } from "../../stack/package-root.ts";

interface ComposeService {
  image?: string;
  command?: string[];
  environment?: Record<string, string>;
  ports?: string[];
}

export const composeText = readFileSync(join(packageRoot, "docker-compose.yml"), "utf8");
export const compose: { services: Record<string, ComposeService> } = parse(composeText, { merge: true });

/**
 * A service's command and variables as compose would pass them, given the contents of .env. `places`
 * swaps the addresses and paths of the containers for those of this machine.
 */
export function composeService(name: string, dotEnv: Record<string, string>, places: Record<string, string>) {
  function resolve(template: string): string {
    let text = template.replace(/\$\{(\w+):([?-])([^}]*)\}/g, (_, variable, operator, fallback) => {
      if (operator === "?" && !dotEnv[variable]) throw new Error(`${variable} is required`);
      return dotEnv[variable] || fallback;
    });
    for (const [place, local] of Object.entries(places)) text = text.replace(place, local);
    return text;
  }
  const { command = [], environment = {} } = compose.services[name] ?? {};
  return {
    args: command.map(resolve),
    env: Object.fromEntries(
      Object.entries(environment).map(([variable, value]) => [variable, resolve(value)]),
    ),
  };
}
