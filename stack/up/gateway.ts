import {
  createLogger,
  ensureKey,
  type Gateway,
  operatorOf,
  roles,
  type Services,
  type Settings,
  startGateway,
} from "../../gateway/index.ts";
import type { DataDir } from "../data-dir/index.ts";
import { claimPort, gatewayNames, openLogStream, retryLostPort, type Supervisor } from "../services/index.ts";

export async function serveGateway(
  settings: Settings,
  port: number | undefined,
  dataDir: DataDir,
  services: Supervisor,
): Promise<Gateway> {
  const logStream = openLogStream(dataDir.file("logs/gateway.log"));
  services.add({ stop: () => new Promise((resolve) => logStream.end(resolve)) });
  const log = createLogger(settings.logLevel, logStream);
  const answersTo = gatewayNames(settings);
  const gateway = await retryLostPort(async () => {
    const claim =
      port === undefined ? await claimPort(settings.port, settings.host) : { port, release: () => {} };
    return startGateway({ ...settings, port: claim.port }, { log, answersTo }).finally(claim.release);
  });
  services.add({ stop: gateway.close });
  return gateway;
}

/** The folder's own key. One that was revoked or has expired is replaced, so that ready.json always works. */
export async function ensureAdminKey(gateway: Services, dataDir: DataDir): Promise<string> {
  const { secrets } = dataDir;
  const { secret } = await ensureKey(
    await operatorOf(gateway),
    { name: "local-admin", roles },
    secrets.adminKey,
  );
  if (secret !== secrets.adminKey) dataDir.write("secrets.json", { ...secrets, adminKey: secret });
  return secret;
}
