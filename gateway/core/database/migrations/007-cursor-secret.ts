import { randomBytes } from "node:crypto";
import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  // Not sealed: it hides places in the journal, which whoever reads this table can read too.
  await sql`
    create table feed.cursor_secret (
      only_row boolean primary key default true check (only_row),
      secret text not null
    )`.execute(db);
  await sql`insert into feed.cursor_secret (secret) values (${randomBytes(32).toString("base64")})`.execute(
    db,
  );
}
