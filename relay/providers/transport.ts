import type { Reply } from "./failure.ts";

export interface SendOptions {
  signal: AbortSignal;
  /** How long the provider may stay silent. */
  timeoutMs: number;
  /** A larger answer is given up, as a refusal. */
  maxBytes: number;
}

/** Carries requests to one provider. It rejects with a Failure, or with the reason of the signal. */
export interface Transport {
  send(method: string, params: unknown[], options: SendOptions): Promise<Reply>;
  /** Where the provider can announce its blocks, has it do so from now on. */
  watchHeads?(listener: (number: number) => void): void;
  /** Whether such announcements are coming now. */
  readonly announcesHeads?: boolean;
  close(): void;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Node's messages name the host, and its codes do not. */
export function causeOf(error: Error): string {
  return (error as NodeJS.ErrnoException).code ?? "the connection failed";
}
