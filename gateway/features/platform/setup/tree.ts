import type { Hex } from "viem";
import type { Module, Suite } from "./facts.ts";

export type Status = "PENDING" | "IN_PROGRESS" | "COMPLETED" | "FAILED";

/** In the order in which a suite is set up. */
export const stages = {
  TOKEN: "The token is indexed as an ERC-3643 security.",
  REGISTRIES: "It has an identity registry, with a storage and the registries of topics and of issuers.",
  TOPICS: "At least one claim topic is required.",
  ISSUERS: "Each required topic has a trusted issuer.",
  AGENTS: "The token and its identity registry each have an agent.",
  COMPLIANCE_MODULES: "At least one module is bound, and none lacks its setting.",
  BILLBOARD: "A billboard for the token is indexed, and is not paused.",
  UNPAUSED: "The token is not paused.",
};
export type Stage = keyof typeof stages;

export interface Step {
  id: string;
  type: Stage;
  label: string;
  status: Status;
  /** What is missing or wrong. */
  message: string | null;
  address: Hex | null;
  children: Step[];
}

type Outcome = Pick<Step, "status" | "message"> & { address?: Hex | null; children?: Child[] };
type Child = Outcome & Pick<Step, "id" | "label">;

const done = (address: Hex | null = null): Outcome => ({ status: "COMPLETED", message: null, address });
const pending = (message: string, address: Hex | null = null): Outcome => ({
  status: "PENDING",
  message,
  address,
});
const failed = (message: string, address: Hex | null = null): Outcome => ({
  status: "FAILED",
  message,
  address,
});

export function overall(parts: readonly { status: Status }[]): Status {
  const all = (status: Status): boolean => parts.every((part) => part.status === status);
  if (parts.some((part) => part.status === "FAILED")) return "FAILED";
  return all("COMPLETED") ? "COMPLETED" : all("PENDING") ? "PENDING" : "IN_PROGRESS";
}

function group(children: Child[], address: Hex | null = null): Outcome {
  return { status: overall(children), message: null, address, children };
}

/** Something that only a contract's owner can supply, and so nobody once it has none. */
function awaitsOwner(suite: Suite, contract: Hex | null, lack: string): Outcome {
  return contract && suite.ownerless.includes(contract)
    ? failed(`${lack} The contract has no owner who could change that.`, contract)
    : pending(lack, contract);
}

function registries(suite: Suite): Outcome {
  const { registry, storage, topics_registry: topics, issuers_registry: issuers } = suite;
  if (!registry) return awaitsOwner(suite, suite.token, "The token names no identity registry.");
  const part = (address: Hex | null, name: string): Outcome =>
    address ? done(address) : awaitsOwner(suite, registry, `The identity registry names no ${name}.`);
  const unbound = storage && !suite.storage_bound && !suite.older.includes(storage);
  return group([
    { id: "identity", label: "Identity registry", ...done(registry) },
    {
      id: "storage",
      label: "Identity storage",
      ...(unbound
        ? awaitsOwner(suite, storage, "The storage has not bound the identity registry.")
        : part(storage, "storage")),
    },
    {
      id: "topics",
      label: "Claim topics registry",
      ...(topics && !suite.topics
        ? failed("The contract does not answer as a claim topics registry.", topics)
        : part(topics, "claim topics registry")),
    },
    { id: "issuers", label: "Trusted issuers registry", ...part(issuers, "trusted issuers registry") },
  ]);
}

function issuers(suite: Suite): Outcome {
  const { topics, issuers_registry: registry } = suite;
  if (!topics?.length) return pending("No claim topic is required yet.", registry);
  const children = topics.map((topic) => ({
    id: topic,
    label: `Issuer for topic ${topic}`,
    ...(suite.covered_topics.includes(topic)
      ? done(registry)
      : awaitsOwner(suite, registry, `No issuer is trusted for topic ${topic}.`)),
  }));
  return group(children, registry);
}

function agents(suite: Suite): Outcome {
  const agentOf = (contract: Hex | null, appointed: boolean): Outcome => {
    if (appointed) return done(contract);
    return contract && suite.older.includes(contract)
      ? pending(
          "No agent is known. The contract is older than the index, which misses earlier ones.",
          contract,
        )
      : awaitsOwner(suite, contract, "No agent is appointed.");
  };
  return group([
    { id: "token", label: "Token agent", ...agentOf(suite.token, suite.token_has_agent) },
    { id: "registry", label: "Registry agent", ...agentOf(suite.registry, suite.registry_has_agent) },
  ]);
}

function modules(suite: Suite): Outcome {
  const { compliance } = suite;
  if (!compliance) return awaitsOwner(suite, suite.token, "The token names no compliance contract.");
  if (suite.modules.length === 0) return awaitsOwner(suite, compliance, "No module is bound.");
  const judge = ({ address, unset }: Module): Outcome => {
    if (!unset) return done(address);
    const lack = awaitsOwner(
      suite,
      compliance,
      "The module is bound, but its setting lets nobody receive tokens.",
    );
    return { ...lack, status: lack.status === "FAILED" ? "FAILED" : "IN_PROGRESS", address };
  };
  const children = suite.modules.map((module) => ({
    id: module.address,
    label: module.name?.slice(0, 100) || "Unnamed module",
    ...judge(module),
  }));
  return group(children, compliance);
}

function billboard({ billboards: [best] }: Suite): Outcome {
  if (!best) return pending("No billboard for the token is indexed.");
  return best.paused
    ? { status: "IN_PROGRESS", message: "The billboard is paused.", address: best.address }
    : done(best.address);
}

function token(suite: Suite | null): Outcome {
  if (!suite) return pending("No indexed token has this address yet.");
  if (!suite.is_security) return failed("It is indexed as a plain ERC-20 token.", suite.token);
  return suite.initialized
    ? done(suite.token)
    : { status: "IN_PROGRESS", message: "The token has not been initialized.", address: suite.token };
}

const judges: Record<Stage, [label: string, judge: (suite: Suite) => Outcome]> = {
  TOKEN: ["Token", token],
  REGISTRIES: ["Registries", registries],
  TOPICS: [
    "Claim topics",
    (suite) =>
      suite.topics?.length
        ? done(suite.topics_registry)
        : awaitsOwner(suite, suite.topics_registry, "No claim topic is required."),
  ],
  ISSUERS: ["Trusted issuers", issuers],
  AGENTS: ["Agents", agents],
  COMPLIANCE_MODULES: ["Compliance modules", modules],
  BILLBOARD: ["Billboard", billboard],
  UNPAUSED: [
    "Unpaused",
    (suite) => (suite.paused === false ? done(suite.token) : pending("The token is paused.", suite.token)),
  ],
};

function toStep(type: Stage, { id, label, status, message, address = null, children = [] }: Child): Step {
  const steps = children.map((child) => toStep(type, { ...child, id: `${id}/${child.id}` }));
  return { id, type, label, status, message, address, children: steps };
}

/** A halted index will show no further step, so waiting for one would be for ever. */
function halt(step: Step): Step {
  if (step.status === "COMPLETED" || step.status === "FAILED") return step;
  const message = "The subgraph has failed, and indexes no further block.";
  return { ...step, status: "FAILED", message, children: step.children.map(halt) };
}

export function setupTree(suite: Suite | null, skip: readonly Stage[], indexFailed: boolean): Step[] {
  const first = token(suite);
  const wanted = (Object.keys(stages) as Stage[]).filter((type) => type === "TOKEN" || !skip.includes(type));
  const steps = wanted.map((type) => {
    const [label, judge] = judges[type];
    const later = suite && first.status === "COMPLETED" ? judge(suite) : pending("It waits for the token.");
    const id = type.toLowerCase().replace("_", "-");
    return toStep(type, { id, label, ...(type === "TOKEN" ? first : later) });
  });
  return indexFailed ? steps.map(halt) : steps;
}

export function flatten<Part extends { children: Part[] }>(steps: readonly Part[]): Part[] {
  return steps.flatMap((step) => [step, ...flatten(step.children)]);
}
