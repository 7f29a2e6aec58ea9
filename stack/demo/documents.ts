import { addDocument } from "../../gateway/features/platform/documents/index.ts";
import { operatorOf, type Services } from "../../gateway/index.ts";
import { documentTexts, render } from "./document-texts.ts";
import type { Demo } from "./types.ts";

/** Files the demo's documents with the default organization. One that has had any keeps what it has. */
export async function addDemoDocuments(gateway: Services, demo: Demo): Promise<void> {
  const operator = await operatorOf(gateway);
  const earlier = gateway.db.selectFrom("cadastre.document").select("id").limit(1);
  if (await earlier.where("organization_id", "=", operator.caller.organizationId).executeTakeFirst()) return;
  for (const { symbol, token } of demo.markets) {
    for (const document of documentTexts.filter((candidate) => candidate.symbol === symbol)) {
      const fileName = `${symbol} ${document.title}.pdf`.toLowerCase().replaceAll(" ", "-");
      let replaceGroupId: string | undefined;
      for (const text of document.versions) {
        const file = render(document, text);
        const input = { ...document, token, fileName, size: file.length, replaceGroupId };
        replaceGroupId = (await addDocument(operator, input, [file])).group_id;
      }
    }
  }
}
