import type { Server } from "node:http";
import type { GraphQLSchema } from "graphql";
import type { Services } from "../services.ts";

export function serveWebSockets(_server: Server, _services: Services, _schema: GraphQLSchema): void {}
