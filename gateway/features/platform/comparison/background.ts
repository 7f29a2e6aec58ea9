import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import { LRUCache } from "lru-cache";
import type pg from "pg";
import type { Hex } from "viem";
import type { Stop } from "../../../api/feature.ts";
import { anonymousCaller, type Reader } from "../../../auth/index.ts";
import { createPool, explainDatabaseFailure } from "../../../core/database/index.ts";
import { perGateway, type Services } from "../../../core/services.ts";
import { isInFirstSync, withView } from "../../../graph-node/index.ts";
import { forgetOutdated, resultsAt } from "../../register/verification/index.ts";
import { verifyToken } from "./compare.ts";

const tickMs = 3000;
/** A check that the RPC cut short is due again this soon. */
const retrySeconds = 60;
/** Anyone can have thousands of tokens named by offers. So few at a time do not hold up those whose balances are indexed. */
const namedPerTurn = 10;

/** The tokens whose check has lately ended in an error, and so in no result. */
const failed = perGateway(() => new LRUCache<Hex, true>({ max: 10_000, ttl: retrySeconds * 1000 }));

const takeTurn = "select pg_try_advisory_lock(hashtextextended('verification turn', 0)) as taken";

const hourIsOver = "budget.hour <= now() - interval '1 hour'";

/** In the database, so that neither more gateways nor a restart add to the budget. An hour begins with its first request. */
const spendOne = `insert into cadastre.verification_budget as budget (hour, spent) values (now(), 1)
  on conflict (single) do update
    set hour = case when ${hourIsOver} then now() else budget.hour end,
      spent = case when ${hourIsOver} then 1 else budget.spent + 1 end
    where ${hourIsOver} or budget.spent < $1`;

/** The tokens that are due: first those with no result, then whichever has waited longest. */
function dueTokens(reader: Reader): Promise<Hex[]> {
  const interval = reader.services.settings.verifyIntervalSeconds;
  return withView(reader, async ({ db, snapshot: { head } }) => {
    if (!head || isInFirstSync(head)) return [];
    const { rows } = await sql<{ id: Hex; followed: boolean }>`
      select token.id, token.balances_indexed as followed from token left join ${resultsAt(head)} as result on result.token = token.id
      where result.id is null or result.attempted_at <= now() - interval '1 second'
        * case when result.interrupted then ${Math.min(retrySeconds, interval)}::int else ${interval}::int end
      order by token.balances_indexed desc, result.attempted_at nulls first, token.is_security desc, token.id`.execute(
      db,
    );
    const due = rows.filter(({ id }) => !failed(reader.services).has(id));
    return due.slice(0, due.filter(({ followed }) => followed).length + namedPerTurn).map(({ id }) => id);
  });
}

/** The lock lasts as long as `turn`, the connection. Spending through it stops a gateway that has lost the lock. */
async function checkInTurn(reader: Reader, turn: pg.ClientBase, signal: AbortSignal): Promise<void> {
  const { settings, log } = reader.services;
  async function beforeRequest(): Promise<void> {
    while ((await turn.query(spendOne, [settings.verifyRequestsPerHour])).rowCount === 0)
      await sleep(tickMs, undefined, { signal });
  }
  // Read again: another gateway may have checked them since.
  for (const token of await dueTokens(reader)) {
    try {
      const { status, block, difference_count } = await verifyToken(reader, token, { beforeRequest, signal });
      if (status === "DIFFERS")
        log.warn(
          { token, block, differences: difference_count },
          "The index differs from a token's contracts",
        );
    } catch (error) {
      signal.throwIfAborted();
      // It stays first in line, and must neither hold up the others nor use up the budget.
      failed(reader.services).set(token, true);
      log.warn({ error, token }, "A token could not be compared with its contracts");
    }
  }
}

async function tick(reader: Reader, signal: AbortSignal): Promise<void> {
  const { settings, log } = reader.services;
  await forgetOutdated(reader);
  if (settings.verifyRequestsPerHour === 0 || (await dueTokens(reader)).length === 0) return;
  const pool = createPool(settings.databaseUrl, {
    max: 1,
    statementTimeoutMs: settings.statementTimeoutMs,
    log,
  });
  let turn: pg.PoolClient | undefined;
  try {
    turn = await pool.connect();
    if ((await turn.query<{ taken: boolean }>(takeTurn)).rows[0]?.taken)
      await checkInTurn(reader, turn, signal);
  } finally {
    turn?.release(true);
    await pool.end();
  }
}

/** Compares the tokens with their contracts by turns, within the budget. Every gateway runs it, and one works. */
export function verifyInBackground(services: Services): Stop {
  const reader = { services, caller: anonymousCaller(""), requestId: "verification" };
  const stopping = new AbortController();
  const { signal } = stopping;
  async function run(): Promise<void> {
    while (await sleep(tickMs, true, { signal }).catch(() => false)) {
      await tick(reader, signal).catch((error: unknown) => {
        // `status` and the feeds' journal report a database that is away.
        if (!signal.aborted && !explainDatabaseFailure(error))
          services.log.warn({ error }, "The background verification failed");
      });
    }
  }
  const running = run();
  return () => {
    stopping.abort();
    return running;
  };
}
