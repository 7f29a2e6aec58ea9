import { z } from "zod";

/**
 * A backup is gzipped JSON lines: a header, then for each table an entry and its rows, then an end mark.
 * A row is a string, in PostgreSQL's own text form, which every type survives exactly.
 */
export const headerSchema = z.object({
  format: z.literal("cadastre-backup/1"),
  version: z.string(),
  createdAt: z.string(),
  migrations: z.array(z.string()),
  sequences: z.array(z.object({ name: z.string(), value: z.string() })),
});

export const lineSchema = z.union([
  z.string(),
  z.object({ table: z.string(), columns: z.array(z.string()) }),
  z.object({ end: z.literal(true), rows: z.number() }),
]);

export type Header = z.infer<typeof headerSchema>;
export type Line = z.infer<typeof lineSchema>;

/** Makes the text form of a row the same on every server. */
export const textSettings =
  "set local datestyle = iso; set local intervalstyle = postgres; set local timezone = 'UTC'";

/** Rows may hold whole documents, so batches go by size. */
export const batchBytes = 8 * 2 ** 20;
