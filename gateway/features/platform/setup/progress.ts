import type { Hex } from "viem";
import { inTurn, throughOutages } from "../../../api/graphql/index.ts";
import { type Reader, requireRole } from "../../../auth/index.ts";
import { type View, withView } from "../../../graph-node/index.ts";
import { followerOf } from "../../live/feeds/index.ts";
import { readSuite } from "./facts.ts";
import { flatten, overall, type Stage, type Status, type Step, setupTree } from "./tree.ts";

export interface SetupArguments {
  address: Hex;
  skip?: Stage[] | null;
}

export interface TokenStep extends Step {
  token: Hex;
  children: TokenStep[];
}

export interface Setup {
  address: Hex;
  status: Status;
  steps: TokenStep[];
  changed: TokenStep[];
  block: number | null;
}

/** The journal stands still during a first sync and after a failure, so its silence is not waited out. */
const patienceMs = 3000;

export async function readSetup(view: View, { address, skip }: SetupArguments): Promise<Setup> {
  requireRole(view.caller, "CHAIN_READ");
  const { head } = view.snapshot;
  const ofToken = (step: Step): TokenStep => ({
    ...step,
    token: address,
    children: step.children.map(ofToken),
  });
  const suite = head && (await readSuite(view, address));
  const steps = setupTree(suite, skip ?? [], head?.failed ?? false).map(ofToken);
  return { address, status: overall(steps), steps, changed: flatten(steps), block: head?.number ?? null };
}

const fingerprint = ({ id, status, message, address }: Step): string => [id, status, message, address].join();

/** The tree now and after each change, until it is completed or has failed. */
export async function* followSetup(
  reader: Reader,
  args: SetupArguments,
  signal: AbortSignal,
): AsyncGenerator<Setup> {
  const { services } = reader;
  const follower = followerOf(services);
  const read = (): Promise<Setup> =>
    inTurn(services, () => withView(reader, (view) => readSetup(view, args)));
  let known = new Set<string>();
  while (!signal.aborted) {
    const { version } = follower;
    const setup = await throughOutages(read, signal);
    const steps = flatten(setup.steps);
    const changed = steps.filter((step) => !known.has(fingerprint(step)));
    if (changed.length > 0 || steps.length !== known.size) yield { ...setup, changed };
    if (setup.status === "COMPLETED" || setup.status === "FAILED") return;
    known = new Set(steps.map(fingerprint));
    await follower.until((journal) => journal.version > version, AbortSignal.timeout(patienceMs));
  }
}
