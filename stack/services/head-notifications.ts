import pg from "pg";

const channel = "chain_head_updates";
const batchSize = 128;
const reconnectMs = 5000;

/**
 * graph-node announces each new block to itself through PostgreSQL, and acts on it after 500 ms of silence or at
 * the 128th announcement. So each is repeated to make up that number. Should graph-node change its channel,
 * nothing is sent; should it drop the wait, the copies say what it knows already.
 */
export function repeatHeadNotifications(databaseUrl: string): { stop(): Promise<void> } {
  let client: pg.Client;
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;

  function connect(): void {
    const own = new pg.Client({
      connectionString: databaseUrl,
      connectionTimeoutMillis: 10_000,
      keepAlive: true,
    });
    client = own;
    // Without this module a block only arrives later, so no failure is worth reporting.
    const ignore = (): void => {};
    own.on("error", ignore).once("end", () => {
      if (!isStopped) timer = setTimeout(connect, reconnectMs);
    });
    own.on("notification", ({ payload = " " }) => {
      // The copies are padded, since PostgreSQL folds equal ones into one. That also tells them from the original.
      if (payload.endsWith(" ")) return;
      const copies = "select pg_notify($1, $2 || repeat(' ', n)) from generate_series(1, $3::int) n";
      own.query(copies, [channel, payload, batchSize - 1]).catch(ignore);
    });
    own
      .connect()
      .then(() => own.query(`listen ${channel}`))
      .catch(() => own.end().catch(ignore));
  }

  connect();
  return {
    async stop() {
      isStopped = true;
      clearTimeout(timer);
      await client.end().catch(() => {});
    },
  };
}
