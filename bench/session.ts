import { join } from "node:path";
import type { Supervisor } from "../stack/services/index.ts";
import { bearer } from "./client.ts";
import type { Plan } from "./plan.ts";
import { openRegister, type Register, registerName } from "./register/index.ts";
import { type Server, startBaseline, startBuiltGateway } from "./servers.ts";

export interface SessionOptions {
  plan: Plan;
  dir: string;
  services: Supervisor;
  figures: string[];
  /** Whether to install and run Envio. */
  peer: boolean;
}

/** What the figures of one run share. Each part starts when the first figure needs it. */
export class Session {
  readonly plan: Plan;
  readonly dir: string;
  readonly services: Supervisor;
  readonly peer: boolean;
  readonly #figures: string[];
  #register: Register | undefined;
  #servers: { gateway?: Server; baseline?: Server } = {};

  constructor({ plan, dir, services, figures, peer }: SessionOptions) {
    this.plan = plan;
    this.dir = dir;
    this.services = services;
    this.peer = peer;
    this.#figures = figures;
  }

  wants(figure: string): boolean {
    return this.#figures.includes(figure);
  }

  async register(): Promise<Register> {
    const size = this.plan.register;
    const needsChain = this.wants("onboarding") || this.wants("feed");
    this.#register ??= await openRegister(
      join(this.dir, registerName(size)),
      this.services,
      size,
      !needsChain,
    );
    return this.#register;
  }

  async live(): Promise<NonNullable<Register["live"]>> {
    const { live } = await this.register();
    if (!live) throw new Error("This figure needs the register's chain");
    return live;
  }

  async headers(): Promise<Record<string, string>> {
    return bearer(await this.#key());
  }

  async gateway(): Promise<Server> {
    const { engine, gatewayEnv } = await this.register();
    this.#servers.gateway ??= await startBuiltGateway(engine, gatewayEnv);
    return this.#servers.gateway;
  }

  async baseline(): Promise<Server> {
    this.#servers.baseline ??= await startBaseline((await this.register()).engine, await this.#key());
    return this.#servers.baseline;
  }

  async stopServers(): Promise<void> {
    for (const server of Object.values(this.#servers)) await server.stop();
    this.#servers = {};
  }

  async #key(): Promise<string> {
    return (await this.register()).facts.keys.at(-1) ?? "";
  }
}
