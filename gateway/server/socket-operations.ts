import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { type DocumentNode, GraphQLError } from "graphql";
import type { SubscribePayload } from "graphql-ws";
import type { Documents, RequestInfo } from "../api/graphql/index.ts";
import {
  type Operation,
  prepareOperation,
  presentError,
  presentRequestError,
  type Refusal,
} from "../api/graphql/index.ts";
import { baseUrlOf } from "../api/request-info.ts";
import { admit, type Caller } from "../auth/index.ts";
import type { Services } from "../core/services.ts";

/** How a WebSocket was opened. */
export interface Handshake {
  services: Services;
  request: IncomingMessage;
  params: Readonly<Record<string, unknown>> | undefined;
}

/** A browser cannot set an upgrade's headers, so the key may be among the parameters, or under `headers` there. */
export function admitSocket({ services, request, params = {} }: Handshake): Promise<Caller> {
  const nested = typeof params.headers === "object" ? params.headers : null;
  const given = Object.entries({ ...params, ...nested })
    .map(([name, value]) => [name.toLowerCase(), value])
    .filter(
      ([name, value]) => (name === "authorization" || name === "x-api-key") && typeof value === "string",
    );
  const headers = { ...request.headers, ...Object.fromEntries(given) };
  return admit(services, { headers, remoteAddress: request.socket.remoteAddress ?? "" }, () => {});
}

function readDocument(
  documents: Documents,
  text: string,
  { requestId }: RequestInfo,
): DocumentNode | Refusal {
  let document: DocumentNode;
  try {
    document = documents.parse(text);
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    return { errors: [presentRequestError(error, "GRAPHQL_PARSE_FAILED", requestId)] };
  }
  const errors = documents
    .validate(document)
    .map((error) => presentRequestError(error, "GRAPHQL_VALIDATION_FAILED", requestId));
  return errors.length > 0 ? { errors } : document;
}

/** Takes one operation from a WebSocket through the checks that an HTTP request passes. */
export async function acceptOperation(
  documents: Documents,
  handshake: Handshake,
  { query, operationName, variables, extensions }: SubscribePayload,
): Promise<{ operation: Operation; request: RequestInfo } | Refusal> {
  const { services } = handshake;
  const requestId = randomUUID();
  try {
    const caller = await admitSocket(handshake);
    services.log.info({ requestId, route: "websocket", keyId: caller.keyId ?? undefined }, "Accepted");
    const idempotencyKey = extensions?.idempotencyKey == null ? undefined : String(extensions.idempotencyKey);
    const request = {
      services,
      caller,
      requestId,
      idempotencyKey,
      baseUrl: baseUrlOf(services.settings, handshake.request),
    };
    const document = readDocument(documents, query, request);
    if ("errors" in document) return document;
    const operation = prepareOperation(
      { schema: documents.schema, document, operationName, variableValues: variables },
      request,
    );
    return "errors" in operation ? operation : { operation, request };
  } catch (error) {
    return { errors: [presentError(error, { services, requestId })] };
  }
}
