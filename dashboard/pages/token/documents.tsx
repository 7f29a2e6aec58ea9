import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { download, request } from "../../api/client.ts";
import { usePages } from "../../api/hooks.ts";
import { useSession } from "../../api/session.tsx";
import { formatCount } from "../../format/amounts.ts";
import { wordsOf } from "../../format/text.ts";
import { formatDate } from "../../format/time.ts";
import { DownloadUrlDocument, TokenDocumentsDocument } from "../../generated/operations.ts";
import { Panel } from "../../ui/layout.tsx";
import { Failure } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Hex, Untrusted } from "../../ui/values.tsx";

export function Documents({ token }: { token: string }): ReactNode {
  const { key } = useSession();
  const pages = usePages(TokenDocumentsDocument, { token }, (result) => result.token?.documents);
  const saving = useMutation({
    // A signed URL lasts 15 minutes and a tab can be open for days, so it is asked for at the click.
    async mutationFn({ id, fileName }: { id: string; fileName: string }): Promise<void> {
      const result = await request(key, DownloadUrlDocument, { token, fileName });
      const found = result.token?.documents.nodes.find((candidate) => candidate.id === id);
      if (!found) throw new Error("That document has been replaced or deleted. Reload the page.");
      const { pathname, search } = new URL(found.downloadUrl);
      await download(null, pathname + search, fileName);
    },
  });
  const note = key ? "Today's, as far as this key may see" : "The public ones. A key may show more";
  return (
    <Panel title="Documents" anchor="documents" note={note}>
      {saving.error && <Failure error={saving.error} />}
      <PagedTable
        pages={pages}
        rowKey={(paper) => paper.id}
        empty="There is no document to show."
        columns={[
          {
            header: "Document",
            cell: (paper) => (
              <button type="button" className="link" onClick={() => saving.mutate(paper)}>
                <Untrusted text={paper.title ?? paper.fileName} />
              </button>
            ),
          },
          {
            header: "Type",
            minor: true,
            cell: ({ type }) => wordsOf(type).replace(/\b(nav|kyc|aml)\b/i, (word) => word.toUpperCase()),
          },
          { header: "Visibility", cell: ({ visibility }) => wordsOf(visibility) },
          { header: "Version", numeric: true, minor: true, cell: ({ version }) => version },
          {
            header: "Size",
            numeric: true,
            minor: true,
            cell: ({ size }) => `${formatCount(Math.ceil(size / 1024))} KiB`,
          },
          { header: "Uploaded", minor: true, cell: ({ uploadedAt }) => formatDate(uploadedAt) },
          { header: "SHA-256", minor: true, cell: ({ sha256 }) => <Hex value={sha256} /> },
          {
            header: "On chain",
            cell: ({ anchored }) => (anchored ? <span className="tick">Anchored</span> : "Not anchored"),
          },
        ]}
      />
    </Panel>
  );
}
