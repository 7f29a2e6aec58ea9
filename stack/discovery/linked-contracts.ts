import { type Address, type Hex, numberToHex, type RpcLog, slice, toEventSelector, zeroAddress } from "viem";
import { type ChainReader, type LogFilter, RpcRefusal } from "../chain-reader.ts";
import { findChanges } from "./changes.ts";
import { type Deployed, firstDeployed } from "./deployment-block.ts";
import { type Link, linksIn, linksOf, type Role, topicsOf } from "./links.ts";
import { inChunks, mapInParallel } from "./parallel.ts";
import { lowerCase, readView } from "./views.ts";

/** For one pass over the blocks: ten seconds at 25 requests a second. */
const defaultMaxLogQueries = 250;

/** Well under geth's 1,000. */
const addressesPerFilter = 500;

/** Each change costs a search about twenty requests. */
const changesPerSearch = 8;
const mintsPerToken = 3;
const holdersPerToken = 10;

interface Contract extends Link {
  /** Whether its links at the head are yet to be asked for. */
  unasked: boolean;
  /** Whether its past links are yet to be read. */
  unread: boolean;
  /** Whether `add` named it, as opposed to a link. */
  named: boolean;
}

const transferTopic = toEventSelector("Transfer(address,address,uint256)");

/**
 * The contracts that some sources lead to, or ever have, and the oldest of them. Only logs list them all. Where
 * the RPC would need too many queries for these, searches over past state find what they can.
 */
export class LinkedContracts {
  /** The width of log query that the RPC refused. If it is set, contracts may be missing. */
  refusedWidth?: number;
  /** Tokens that a factory's log has announced. */
  readonly announced = new Set<Address>();

  readonly #chain: ChainReader;
  readonly #head: number;
  readonly #maxLogQueries: number;
  readonly #contracts = new Map<string, Contract>();

  constructor(chain: ChainReader, head: number, maxLogQueries = defaultMaxLogQueries) {
    this.#chain = chain;
    this.#head = head;
    this.#maxLogQueries = maxLogQueries;
  }

  add(role: Role, address: Address, deployedAt: number): void {
    this.#link({ role, address, since: deployedAt }, { named: true });
  }

  withRole(role: Role): Address[] {
    return this.#where((contract) => contract.role === role).map(({ address }) => address);
  }

  /** Follows links until there is no new one. */
  async follow(): Promise<void> {
    for (;;) {
      const unasked = this.#where((contract) => contract.unasked);
      const unread = this.#where((contract) => contract.unread);
      // Views come first, so that one pass over the logs serves as many contracts as it can.
      if (unasked.length > 0) await mapInParallel(unasked, (contract) => this.#ask(contract));
      else if (unread.length > 0) await this.#readHistory(unread);
      else return;
    }
  }

  /** The oldest contract, if that was deployed before `block`. */
  async oldestBefore(block: number): Promise<(Deployed & { role: Role }) | undefined> {
    const all = [...this.#contracts.values()];
    const addresses = new Set(all.map(({ address }) => address));
    const oldest = await firstDeployed(this.#chain, [...addresses], block - 1);
    const role = all.find(({ address }) => address === oldest?.address)?.role;
    return oldest && role && { ...oldest, role };
  }

  #where(test: (contract: Contract) => boolean): Contract[] {
    return [...this.#contracts.values()].filter(test);
  }

  #link(link: Link, state: Partial<Contract> = {}): void {
    const key = link.role + link.address;
    if (link.address === zeroAddress || this.#contracts.has(key)) return;
    const { views, events } = linksOf[link.role];
    const unasked = Object.keys(views).length > 0;
    this.#contracts.set(key, { ...link, unasked, unread: events.length > 0, named: false, ...state });
  }

  #linkAll(role: Role, answer: Address | Address[] | undefined, since: number): void {
    for (const address of [answer ?? []].flat()) this.#link({ role, address: lowerCase(address), since });
  }

  #linkLogged({ role }: Contract, logs: RpcLog[]): void {
    for (const link of linksIn(role, logs)) {
      if (role === "trexFactory" && link.role === "token") this.announced.add(link.address);
      // Its own logs are about to tell all that its views would.
      const logsSuffice = this.refusedWidth === undefined && linksOf[link.role].events.length > 0;
      this.#link(link, logsSuffice ? { unasked: false } : {});
    }
  }

  async #ask(contract: Contract): Promise<void> {
    contract.unasked = false;
    await mapInParallel(Object.entries(linksOf[contract.role].views), async ([view, role]) =>
      this.#linkAll(role, await readView(this.#chain, contract.address, [view], this.#head), contract.since),
    );
  }

  async #readHistory(contracts: Contract[]): Promise<void> {
    for (const contract of contracts) contract.unread = false;
    if (this.refusedWidth === undefined) await this.#readLogs(contracts);
    if (this.refusedWidth !== undefined) await mapInParallel(contracts, (one) => this.#searchState(one));
  }

  async #readLogs(contracts: Contract[]): Promise<void> {
    const addresses = [...new Set(contracts.map(({ address }) => address))];
    // Not from when they were linked: a token can turn to a storage that is already full.
    const from = (await firstDeployed(this.#chain, addresses, this.#head))?.block;
    if (from === undefined) return;
    const topics = [topicsOf(contracts.map(({ role }) => role))];
    const filters = inChunks(addresses, addressesPerFilter).map((address) => ({ address, topics }));

    const span = this.#head - from + 1;
    const width = Math.min(span, Math.ceil((span * filters.length) / this.#maxLogQueries));
    if (width > 1 && (await this.#refuses({ ...filters[0] }, from, width))) {
      this.refusedWidth = width;
      return;
    }
    const byEmitter = new Map(addresses.map((address): [Address, RpcLog[]] => [address, []]));
    for (const filter of filters) {
      const logs = await this.#chain.logs(filter, from, this.#head);
      for (const log of logs) byEmitter.get(lowerCase(log.address))?.push(log);
    }
    for (const contract of contracts) this.#linkLogged(contract, byEmitter.get(contract.address) ?? []);
  }

  async #refuses(filter: LogFilter, from: number, width: number): Promise<boolean> {
    const range = { fromBlock: numberToHex(from), toBlock: numberToHex(from + width - 1) };
    try {
      await this.#chain.request("eth_getLogs", [{ ...filter, ...range }]);
      return false;
    } catch (error) {
      if (error instanceof RpcRefusal) return true;
      throw error;
    }
  }

  async #searchState(contract: Contract): Promise<void> {
    const { address, role, since, named } = contract;
    await mapInParallel(Object.entries(linksOf[role].views), async ([view, linked]) => {
      const valueAt = (block: number) => readView<Address | Address[]>(this.#chain, address, [view], block);
      this.#linkAll(linked, await valueAt(since), since);
      for (const { block, value } of await findChanges(valueAt, since, this.#head, changesPerSearch)) {
        this.#linkAll(linked, value, block);
      }
    });
    if (role === "trexFactory" || role === "billboardFactory") await this.#searchCreations(contract);
    if (role === "token" && named) await this.#searchFirstHolders(contract);
  }

  /** A contract's nonce counts the contracts that it has created. */
  async #searchCreations(factory: Contract): Promise<void> {
    const { address, role, since } = factory;
    const nonceAt = (block: number) =>
      this.#chain.request<Hex>("eth_getTransactionCount", [address, numberToHex(block)]);
    const changes = await findChanges(nonceAt, since, this.#head, changesPerSearch);
    const filter = { address: [address], topics: [topicsOf([role])] };
    for (const block of [since, ...changes.map((change) => change.block)]) {
      this.#linkLogged(factory, await this.#chain.logs(filter, block, block));
    }
  }

  /** No view lists a token's investors, but its supply tells in which blocks to look for some. */
  async #searchFirstHolders({ address, since }: Contract): Promise<void> {
    const chain = this.#chain;
    const supplyAt = (block: number) => readView(chain, address, ["totalSupply() returns (uint256)"], block);
    const changes = await findChanges(supplyAt, since, this.#head, mintsPerToken);
    await mapInParallel([since, ...changes.map((change) => change.block)], async (block) => {
      const [logs, registry] = await Promise.all([
        chain.logs({ address: [address], topics: [[transferTopic]] }, block, block),
        readView<Address>(chain, address, ["identityRegistry() returns (address)"], block),
      ]);
      for (const [, , recipient] of logs.slice(0, holdersPerToken).map(({ topics }) => topics)) {
        if (!registry || !recipient) continue;
        const view = "identity(address) returns (address)";
        this.#linkAll(
          "identity",
          await readView(chain, registry, [view, slice(recipient, 12)], block),
          block,
        );
      }
    });
  }
}
