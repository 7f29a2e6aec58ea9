import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { packageRoot } from "../../stack/package-root.ts";
import { gatewayClient, runCadastre, scratchDir, startUp } from "../support/index.ts";

const project = scratchDir();
const installed = join(project, "node_modules/cadastre");
const manifest = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8"));
const options = {
  cwd: project,
  program: [process.execPath, join(installed, manifest.bin.cadastre)],
  env: { HOME: join(project, "home"), TMPDIR: join(project, "tmp") },
};

/** Does not follow links, which lead into the checkout. */
function listFiles(dir: string): string[] {
  return readdirSync(dir, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? listFiles(join(dir, entry.name)) : [join(dir, entry.name)],
  );
}

// An install without the registry: the real tarball, beside links to the declared dependencies alone.
beforeAll(() => {
  for (const dir of [installed, ...Object.values(options.env)]) mkdirSync(dir, { recursive: true });
  execFileSync("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", project], {
    cwd: packageRoot,
  });
  execFileSync("tar", [
    "-xzf",
    join(project, `cadastre-${manifest.version}.tgz`),
    "-C",
    installed,
    "--strip-components=1",
  ]);
  for (const name of Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies })) {
    const [target, link] = [join(packageRoot, "node_modules", name), join(project, "node_modules", name)];
    mkdirSync(dirname(link), { recursive: true });
    if (existsSync(target)) symlinkSync(target, link);
  }
});

test("the tarball has no tests, and an install from git builds the same files", () => {
  expect(
    listFiles(installed).filter((path) => /\.test\.|test-support/.test(path.slice(installed.length))),
  ).toEqual([]);
  expect(manifest.scripts.prepare).toBe(manifest.scripts.build);
});

test("--help lists the commands and the exit codes, and a wrong call exits with 2", async () => {
  const help = await runCadastre(["--help"], options);
  expect(help.code).toBe(0);
  const commands = help.stdout.match(/(?<=^ {2})[a-z]+(?= )/gm) ?? [];
  expect(commands).toEqual(
    expect.arrayContaining(["up", "deploy", "serve", "kyc", "keys", "backup", "restore"]),
  );
  expect(help.stdout).toContain("Exit codes:");

  expect(await runCadastre(["up", "--port", "http"], options)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--port"),
  });
});

test("up runs the main job and serves the dashboard, writing only to its data folder", async () => {
  const before = listFiles(project);
  const dataDir = join(project, ".cadastre");
  const up = await startUp(dataDir, ["--no-traffic"], options);
  onTestFinished(async () => void (await up.stop()));

  const gateway = gatewayClient(new URL(up.ready.graphql).origin, up.ready.adminKey);
  const { tokens, offers } = await gateway.query(`{
    tokens(first: 1, where: { isSecurity: true }) { nodes { holders(where: { kyc: { status: [APPROVED] } }) { totalCount } } }
    offers { totalCount }
  }`);
  expect(tokens.nodes[0].holders.totalCount).toBeGreaterThan(0);
  expect(offers.totalCount).toBeGreaterThan(0);
  const page = await (await fetch(gateway.url, { headers: { accept: "text/html" } })).text();
  const script = /<script[^>]* src="([^"]+)"/.exec(page)?.[1] ?? expect.fail(page);
  expect((await fetch(new URL(script, gateway.url))).headers.get("content-type")).toContain("javascript");

  expect(await up.stop()).toMatchObject({ code: 0, stderr: "" });
  expect(listFiles(project).filter((path) => !path.startsWith(dataDir))).toEqual(before);
});
