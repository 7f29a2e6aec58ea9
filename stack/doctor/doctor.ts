import { connect } from "../chain-reader.ts";
import { checkSources, readConfig, sourceKinds } from "../deploy/index.ts";
import { CommandError } from "../errors.ts";
import { Reporter } from "../reporter.ts";
import { burstRequests } from "./check.ts";
import { examine } from "./examine.ts";
import { needsOf } from "./needs.ts";
import { estimate, remarksOn, textsOf } from "./report.ts";

const marks = { fine: "✓", warning: "!", problem: "✗" };

/** Reports on each provider, and throws if a sync through them all could not be right. */
export async function doctor(rpcUrls: string[], configPath: string | undefined): Promise<void> {
  const reporter = new Reporter();
  const written = configPath === undefined ? undefined : readConfig(configPath, sourceKinds());
  const all = connect(rpcUrls);
  await all.checkProviders(reporter.warn);

  const failures: string[] = [];
  const config =
    written &&
    (await checkSources(all, written, reporter.warn).catch((error) => {
      if (!(error instanceof CommandError)) throw error;
      // The rest is still worth knowing.
      failures.push(error.message);
      return { ...written, sources: written.sources.map((source) => ({ startBlock: 0, ...source })) };
    }));
  const needs = needsOf(config);
  if (!config) reporter.line("Without --config, this is for a sync of the whole chain.");

  const urls = rpcUrls.filter((_, index) => all.pool.admitted.some((each) => each === all.pool.all[index]));
  const examined = await Promise.all(
    urls.map((url) => examine(rpcUrls.length > 1 ? connect([url]) : all, needs, burstRequests)),
  );
  let isAnyEnough = false;
  for (const [index, findings] of examined.entries()) {
    const remarks = remarksOn(findings);
    const isEnough = remarks.every(({ level }) => level !== "problem");
    isAnyEnough ||= isEnough;
    reporter.line(
      `\n${all.pool.admitted[index]?.name} serves chain ${Number(all.pool.chainId)}, at block ${findings.head}.`,
    );
    for (const { level, text } of remarks) reporter.line(`${marks[level]} ${text}`);
    if (isEnough) reporter.line(estimate(findings));
  }

  // Providers can make up for each other.
  const together = isAnyEnough ? undefined : urls.length > 1 ? await examine(all, needs) : examined[0];
  if (together) failures.push(...textsOf(together, "problem"));
  if (failures.length > 0) throw new CommandError("usage", `A sync cannot be right.\n${failures.join("\n")}`);
}
