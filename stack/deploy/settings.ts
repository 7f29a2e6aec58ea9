import { z } from "zod";
import { CommandError } from "../errors.ts";

const url = (protocol: RegExp, form: string): z.ZodType<string, string> =>
  z.string({ error: "is required" }).pipe(z.url({ protocol, error: `must be ${form} URL` }));
const httpUrl = url(/^https?$/, "an http(s)");
const postgresUrl = url(/^postgres(ql)?$/, "a postgres");

const schema = z.object({
  CADASTRE_GRAPH_ADMIN_URL: httpUrl.describe("graph-node's admin port, usually 8020"),
  CADASTRE_IPFS_URL: httpUrl.describe("the API of the IPFS node that graph-node reads, usually 5001"),
  CADASTRE_RPC_URL: httpUrl.describe("the chain, to check the config against"),
  CADASTRE_RELAY_URL: httpUrl.optional().describe("optional: the relay, to show what holds a sync up"),
  CADASTRE_ADMIN_DATABASE_URL: postgresUrl.describe(
    "graph-node's database as graph-node's role, for the indexes",
  ),
  CADASTRE_DATABASE_URL: postgresUrl
    .refine((text) => !URL.canParse(text) || new URL(text).username !== "", "must name a role")
    .optional()
    .describe("optional: the gateway's role, to create it and let it read the index"),
  CADASTRE_SUBGRAPH: z
    .string()
    .regex(/^\w[\w-]*(\/[\w-]+)*$/, "must be a subgraph name, such as cadastre")
    .default("cadastre")
    .describe("optional: the subgraph's name (default: cadastre)"),
});

export const deployVariables = Object.entries(schema.shape).map(([name, { description }]) => ({
  name,
  description,
}));

/** Reports every problem at once, by the variable's name and never its value. */
export function readDeploySettings(env: Record<string, string | undefined>): z.infer<typeof schema> {
  const result = schema.safeParse(
    Object.fromEntries(deployVariables.map(({ name }) => [name, env[name]?.trim() || undefined])),
  );
  if (result.success) return result.data;
  const problems = result.error.issues.map((issue) => `${String(issue.path[0])}: ${issue.message}`);
  throw new CommandError("usage", problems.join("\n"));
}
