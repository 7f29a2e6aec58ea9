import { afterAll } from "vitest";
import { scratchDir } from "../../../test/support/index.ts";
import { startAnvil } from "../../services/index.ts";
import { Chain } from "../index.ts";

/** An anvil of its own for one test file. Call it at the top level. */
export async function startTestChain(genesisTime?: number) {
  const anvil = await startAnvil({ dir: await scratchDir(), genesisTime });
  afterAll(() => anvil.stop());
  return Chain.connect(anvil.url);
}
