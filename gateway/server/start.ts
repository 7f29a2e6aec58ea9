import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Stop } from "../api/feature.ts";
import { Documents } from "../api/graphql/index.ts";
import { migrate } from "../core/database/index.ts";
import type { Logger } from "../core/log.ts";
import { closeServices, createServices, type Services } from "../core/services.ts";
import type { Settings } from "../core/settings.ts";
import { checkLayout } from "../graph-node/index.ts";
import { features, schema } from "./features.ts";
import type { HostRule } from "./foreign-requests.ts";
import { graphiqlRoute } from "./graphiql.ts";
import { createRouter } from "./router.ts";
import { serveWebSockets } from "./websocket.ts";
import { graphqlRoutes } from "./yoga.ts";

export interface Gateway {
  /** The origin. GraphQL is at /graphql. */
  url: string;
  services: Services;
  /** Stops accepting work, ends the streams, and waits up to `drainSeconds` for requests under way. */
  close(): Promise<void>;
}

export interface GatewayOptions {
  log?: Logger;
  /** For a gateway with no proxy before it: refuses any other Host, and any Origin that is not listed or its own. */
  answersTo?: HostRule;
}

async function drain(server: Server, { events, settings }: Services): Promise<void> {
  const closed = new Promise((resolve) => server.close(resolve));
  events.emit("draining");
  // A keep-alive connection falls idle only once its request is answered.
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), settings.drainSeconds * 1000);
  await closed;
  clearInterval(sweep);
  clearTimeout(deadline);
}

/** Migrates, checks the database, starts each feature and listens. */
export async function startGateway(settings: Settings, options: GatewayOptions = {}): Promise<Gateway> {
  const services = createServices(settings, options.log);
  const stops: Stop[] = [() => closeServices(services)];
  const stopAll = async (): Promise<void> => {
    for (const stop of stops.splice(0).reverse()) await stop();
  };
  try {
    await checkLayout(services);
    await migrate(settings.databaseUrl);
    for (const feature of features) {
      const stop = await feature.start?.(services);
      if (stop) stops.push(stop);
    }
    const documents = new Documents(schema);
    const routes = [
      graphiqlRoute,
      ...graphqlRoutes(documents),
      ...features.flatMap((feature) => feature.routes ?? []),
    ];
    // Longer than the minute after which load balancers reuse or drop an idle connection.
    const server = createServer(
      { keepAliveTimeout: 65_000 },
      createRouter(services, routes, options.answersTo),
    );
    serveWebSockets(server, services, documents, options.answersTo);
    await once(server.listen(settings.port, settings.host), "listening");
    stops.push(() => drain(server, services));

    const { address, family, port } = server.address() as AddressInfo;
    let closing: Promise<void> | undefined;
    return {
      url: `http://${family === "IPv6" ? `[${address}]` : address}:${port}`,
      services,
      close: () => {
        closing ??= stopAll();
        return closing;
      },
    };
  } catch (error) {
    await stopAll();
    throw error;
  }
}
