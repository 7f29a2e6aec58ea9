import { createHash } from "node:crypto";
import type { ChainReader } from "../chain-reader.ts";
import {
  deploymentBlock,
  earliestLinking,
  firstDeployed,
  LinkedContracts,
  linkedAtDeployment,
  mapInParallel,
  ownStartBlock,
  roleOfKind,
} from "../discovery/index.ts";
import { CommandError } from "../errors.ts";
import { firstBlockOf, type Source, type WrittenSource } from "./config.ts";

/** What was found out about one chain. It stands in for the chain, so it must be dropped when that is another. */
export type Remembered = Record<string, number | boolean>;

/** The search for later links only warns, so it may not hold up a start for long. */
const maxLogQueries = 25;

async function recall(remembered: Remembered, key: string, find: () => Promise<number>): Promise<number> {
  const known = remembered[key];
  const block = typeof known === "number" ? known : await find();
  remembered[key] = block;
  return block;
}

interface Found extends Source {
  deployedAt: number;
}

/** The deployment of the oldest contract that the sources led to when they were deployed, or else `latest`. */
async function firstLinkedBlock(chain: ChainReader, sources: Found[], latest: number): Promise<number> {
  const linked = await mapInParallel(sources, async ({ kind, address, deployedAt }) => {
    const role = roleOfKind[kind];
    return role ? linkedAtDeployment(chain, { role, address }, deployedAt) : [];
  });
  return (await firstDeployed(chain, [...new Set(linked.flat())], latest - 1))?.block ?? latest;
}

/** The same for all that they have led to since, as `cadastre init` finds it. */
async function laterLinkedBlock(
  chain: ChainReader,
  sources: Found[],
  latest: number,
  head: number,
): Promise<number> {
  const linked = new LinkedContracts(chain, head, maxLogQueries);
  for (const { kind, address, deployedAt } of sources) {
    const role = roleOfKind[kind];
    if (role) linked.add(role, address, deployedAt);
  }
  await linked.follow();
  return (await linked.oldestBefore(latest))?.block ?? latest;
}

/**
 * Gives a start block to each source that has none. It enters the deployment's hash, so it follows from the blocks
 * up to the sources' deployments alone. An older contract that they turned to afterwards draws a warning instead.
 */
export async function findOmittedBlocks(
  chain: ChainReader,
  written: WrittenSource[],
  head: number,
  warn: (text: string) => void,
  remembered: Remembered,
): Promise<Source[]> {
  const found: Found[] = [];
  const dated = await mapInParallel(written, async ({ kind, address, startBlock }): Promise<Source> => {
    if (startBlock !== undefined) return { kind, address, startBlock };
    // An omitted block used to mean 0. A data folder from then loses no history, and needs no archive to open.
    if (remembered[`fromDeployment:${address}@0`]) return { kind, address, startBlock: 0 };
    const deployedAt = await recall(remembered, `deployedAt:${address}`, () =>
      deploymentBlock(chain, address, head),
    );
    const own = await recall(remembered, `startBlock:${kind}:${address}`, () =>
      ownStartBlock(chain, { kind, address }, deployedAt),
    );
    const source = { kind, address, startBlock: own, fromDeployment: true };
    found.push({ ...source, deployedAt });
    return source;
  });

  const earliest = earliestLinking(found);
  if (!earliest) return dated;
  const names = found.flatMap(({ kind, address }) => (roleOfKind[kind] ? kind + address : [])).sort();
  const key = createHash("sha256").update(names.join()).digest("hex");
  const startBlock = await recall(remembered, `firstLinked:${key}`, () =>
    firstLinkedBlock(chain, found, earliest.startBlock),
  );
  const { kind, address } = earliest;
  const sources = dated.map((source) =>
    source.kind === kind && source.address === address ? { ...source, startBlock } : source,
  );

  const first = firstBlockOf(sources);
  if (first === 0) return sources;
  try {
    const oldest = await recall(remembered, `laterLinked:${key}`, () =>
      laterLinkedBlock(chain, found, startBlock, head),
    );
    if (oldest < first) {
      warn(
        `Indexing starts at block ${first}, but these sources have come to use an identity, an issuer or a registry from block ${oldest}. ` +
          `Its earlier keys, claim history and agents will be missing. To have them, give ${kind} ${address} startBlock: ${oldest}`,
      );
    }
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    warn(`Could not check for identities from before block ${first}. ${error.message}`);
  }
  return sources;
}
