import { CommandError } from "../errors.ts";
import type { Reporter } from "../reporter.ts";
import type { Findings } from "./examine.ts";
import { estimate, textsOf } from "./report.ts";

/** Enough to meet the limit of a free plan. */
export const burstRequests = 60;

/** For the start of `up` and `deploy`: stops where a sync cannot be right, and warns where it will be slow. */
export async function checkProvider(examined: Promise<Findings>, reporter: Reporter): Promise<Findings> {
  const findings = await reporter.step("Check the RPC provider", async () => {
    const problems = textsOf(await examined, "problem");
    if (problems.length > 0) throw new CommandError("usage", problems.join("\n"));
    return examined;
  });
  for (const text of textsOf(findings, "warning")) reporter.warn(text);
  reporter.line(`  ${estimate(findings)}`);
  return findings;
}
