import { graphqlClient } from "../client.ts";
import { type QuestionName, questions } from "../questions.ts";
import { factor, largerCopy } from "../register/multiply.ts";
import { type Figure, say } from "../report.ts";
import { timeInTurns } from "../sample.ts";
import { startBuiltGateway } from "../servers.ts";
import type { Session } from "../session.ts";

const pages: QuestionName[] = [
  "holdersPage",
  "holdersDeepPage",
  "filteredPage",
  "transfersPage",
  "transfersDeepPage",
  "offersPage",
  "searchPage",
  "searchOne",
  "walletPage",
  "discrepanciesPage",
  "recordDatePage",
  "statementPage",
  "changesPage",
];
const totals: QuestionName[] = [
  "filteredCount",
  "searchCount",
  "orderBook",
  "discrepancies",
  "discrepanciesFirst",
  "recordDateCapTable",
  "changesCount",
  "dailySeries",
];

/** Two new gateways, on the usual register and on its larger copy, are asked the same questions in turns. */
export async function scale(session: Session): Promise<Figure[]> {
  const { engine, facts, gatewayEnv } = await session.register();
  // PostgreSQL copies a database only while nobody uses it.
  await session.stopServers();
  await engine.graphNode.stop();
  say(`Multiplying the rows by ${factor}`);
  const largerUrl = await largerCopy(engine, facts.encryptionKeys);
  const usual = await startBuiltGateway(engine, gatewayEnv);
  const larger = await startBuiltGateway(engine, { ...gatewayEnv, CADASTRE_DATABASE_URL: largerUrl });
  const headers = await session.headers();

  const figures: Figure[] = [];
  for (const name of [...pages, ...totals]) {
    const isPage = pages.includes(name);
    const ms = await timeInTurns(
      {
        usual: questions[name](graphqlClient(usual.graphqlUrl, headers), facts),
        larger: questions[name](graphqlClient(larger.graphqlUrl, headers), facts),
      },
      Math.ceil(session.plan.samples / (isPage ? 2 : 8)),
    );
    const value = ms.larger.median / ms.usual.median;
    const target = { atMost: isPage ? 1.5 : factor };
    figures.push({ name: `scale.${name}`, value, unit: "times as long", target, details: ms });
  }
  const value = larger.peakMegabytes();
  if (value !== null) {
    const details = { usual: usual.peakMegabytes() };
    figures.push({
      name: "scale.memory",
      value,
      unit: "MB resident at most",
      target: { atMost: 300 },
      details,
    });
  }
  return figures;
}
