import { sql } from "kysely";
import type { Hex } from "viem";
import { bytes } from "../../../core/database/index.ts";
import type { View } from "../../../graph-node/index.ts";

export interface Module {
  address: Hex;
  name: string | null;
  /** Its setting is still the initial one, under which it refuses every recipient or every mint. */
  unset: boolean;
}

/** What the index holds of one token's suite. */
export interface Suite {
  token: Hex;
  is_security: boolean;
  /** A token without a proxy has no name until its `init` is called. */
  initialized: boolean;
  paused: boolean | null;
  registry: Hex | null;
  storage: Hex | null;
  topics_registry: Hex | null;
  issuers_registry: Hex | null;
  compliance: Hex | null;
  /** Null while the registry does not answer. */
  topics: string[] | null;
  covered_topics: string[];
  storage_bound: boolean;
  token_has_agent: boolean;
  registry_has_agent: boolean;
  modules: Module[];
  billboards: { address: Hex; paused: boolean }[];
  /** The suite's contracts that have no owner. */
  ownerless: Hex[];
  /** Those that are older than the index, which may have missed their agents. */
  older: Hex[];
}

export async function readSuite(view: View, address: Hex): Promise<Suite | null> {
  const parts = sql`(token.id, registry.id, registry.storage, registry.topics_registry, registry.issuers_registry, token.compliance)`;
  const { rows } = await sql<Suite>`
    select token.id as token, token.is_security, coalesce(token.name, '') <> '' as initialized, token.paused,
      token.identity_registry as registry, registry.storage, registry.topics_registry, registry.issuers_registry,
      token.compliance,
      (select topics from topics_registry as known where known.id = registry.topics_registry and readable) as topics,
      array(select unnest(topics) from trusted_issuer as trusted
        where trusted.registry = registry.issuers_registry) as covered_topics,
      exists (select from agent where contract = registry.storage and account = registry.id) as storage_bound,
      exists (select from agent where contract = token.id) as token_has_agent,
      -- A factory makes each token an agent of its registry, for recoveries. That lets nobody register an investor.
      exists (select from agent where contract = registry.id and not exists (
        select from token as served where served.id = agent.account)) as registry_has_agent,
      (select coalesce(json_agg(json_build_object('address', '0x' || encode(module, 'hex'), 'name', m.name,
          'unset', coalesce(supply_limit = 0 or max_balance = 0
            or (m.name = 'CountryAllowModule' and cardinality(allowed_countries) = 0), false)) order by module), '[]')
        from compliance_module as m where m.compliance = token.compliance and bound) as modules,
      (select coalesce(json_agg(json_build_object('address', '0x' || encode(b.id, 'hex'), 'paused', b.paused)
          order by b.paused, b.id), '[]') from billboard as b where b.token = token.id) as billboards,
      array(select c.id from contract as c where c.id in ${parts} and c.owner is null) as ownerless,
      array(select c.id from contract as c where c.id in ${parts} and not c.history_complete) as older
    from token left join identity_registry as registry on registry.id = token.identity_registry
    where token.id = ${bytes(address)}`.execute(view.db);
  return rows[0] ?? null;
}
