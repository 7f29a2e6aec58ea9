import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { newEncryptionKey } from "../../gateway/index.ts";
import { packageRoot } from "../../stack/package-root.ts";
import { Supervisor, startPostgres, startProcess, withClient } from "../../stack/services/index.ts";
import { waitFor } from "../../stack/wait.ts";
import { investorOf } from "../register/people.ts";
import type { Figure } from "../report.ts";
import { peakMegabytesOf } from "../servers.ts";
import type { Session } from "../session.ts";

const columns = ["externalId", "wallets", "status", "country", "tier", "expiresAt", "name", "email"] as const;

function writeCsv(path: string, rows: number): void {
  const lines = [columns.join().replace("wallets", "wallet")];
  for (let holder = 0; lines.length <= rows; holder++) {
    const investor = investorOf(holder);
    if (!investor) continue;
    const cells = columns.map((column) => investor[column]);
    lines.push(cells.map((cell) => (cell instanceof Date ? cell.toISOString() : cell)).join());
  }
  writeFileSync(path, `${lines.join("\n")}\n`);
}

/** The built `cadastre kyc import`, from its start to its end, into an empty register. */
export async function kycImport(session: Session): Promise<Figure[]> {
  const rows = session.plan.importRows;
  const dir = join(session.dir, "import");
  mkdirSync(dir, { recursive: true });
  const services = session.services.add(new Supervisor(session.services.signal));
  try {
    const databaseUrl = await services.add(await startPostgres({ dir })).createDatabase("cadastre");
    const file = join(dir, "investors.csv");
    writeCsv(file, rows);
    const started = performance.now();
    const command = startProcess({
      name: "cadastre kyc import",
      command: process.execPath,
      args: ["dist/stack/cli.js", "kyc", "import", file],
      logFile: join(dir, "logs/import.log"),
      cwd: packageRoot,
      env: {
        CADASTRE_DATABASE_URL: databaseUrl,
        CADASTRE_RPC_URL: "http://127.0.0.1",
        CADASTRE_ENCRYPTION_KEYS: newEncryptionKey(),
      },
    });
    services.add({ stop: command.stop });
    let ended = false;
    void command.died.then(() => {
      ended = true;
    });
    let megabytes: number | null = null;
    const hasEnded = (): boolean => {
      megabytes = peakMegabytesOf(command.pid) ?? megabytes;
      return ended;
    };
    await waitFor("the import", hasEnded, { timeoutMs: 3_600_000, signal: services.signal });
    await command.finished();
    const seconds = (performance.now() - started) / 1000;
    const stored = await withClient(databaseUrl, (client) =>
      client.query("select count(*)::int from kyc.wallet"),
    );
    if (stored.rows[0].count !== rows)
      throw new Error(`The import stored ${stored.rows[0].count} of ${rows} rows`);
    return [
      {
        name: "kycImport",
        value: rows / seconds,
        unit: "rows a second",
        details: { rows, seconds, megabytes },
      },
    ];
  } finally {
    await services.stop();
    rmSync(dir, { recursive: true, force: true });
  }
}
