import { expect, test } from "vitest";
import { withClient } from "../../../stack/services/index.ts";
import { freshDatabase } from "../../../test/support/index.ts";
import { migrate } from "./migrate.ts";

// graph-node drops a schema at each of its starts, and another whenever it retires a deployment.
test("migrations run once, while other schemas of the database come and go", async () => {
  const url = await freshDatabase();
  const columns = Array.from({ length: 1000 }, (_, index) => `c${index} int`);
  await withClient(url, async (other) => {
    await other.query(`create schema passing; create table passing.wide (${columns})`);
    let migrating = true;
    const renames = (async () => {
      while (migrating) {
        await other.query("alter schema passing rename to gone");
        await other.query("alter schema gone rename to passing");
      }
    })();
    try {
      expect(await migrate(url)).toContain("003-kyc");
      for (let start = 0; start < 5; start++) expect(await migrate(url)).toEqual([]);
    } finally {
      migrating = false;
      await renames;
    }
  });
});
