import { getAddress } from "viem";
import type { Findings, FoundSource } from "./find-sources.ts";
import { networkName } from "./networks.ts";

/** Wraps at 100 characters. */
function comment(text: string, indent = ""): string[] {
  const lines = text.replace(/\s+/g, " ").match(/\S.{0,99}(?= |$)|\S+/g) ?? [];
  return lines.map((line) => `${indent}# ${line}`);
}

function notesOn({ deployedAt, startBlock, startsFor, tokens }: FoundSource): string[] {
  const notes = [`Deployed in block ${deployedAt}.`];
  if (startsFor) {
    const role = startsFor.role.replace(/[A-Z]/g, " $&").toLowerCase();
    notes.push(
      `It starts at the deployment of the ${role} ${getAddress(startsFor.address)}, the oldest contract that these sources lead to. Keys, claims, agents and module settings are indexed from the earliest startBlock of this file.`,
    );
  } else if (startBlock < deployedAt) {
    notes.push("It starts one block sooner, so that what happened in that block counts as history.");
  } else if (startBlock > deployedAt) {
    notes.push("It starts with the first of your securities, since nothing before then concerns them.");
  }
  if (tokens.length > 0) {
    const list = tokens.toSorted().map((token) => getAddress(token));
    notes.push(
      `It made ${list.join(", ")}, and brings every other token that it has made or will make. To do without those, list each of yours in its place, as kind: token, with the same startBlock.`,
    );
  }
  return notes;
}

/** The text of a cadastre.yaml. Nothing in it comes from a contract's own words, or from the RPC's URL. */
export function configText({ chainId, head, sources, warnings }: Findings): string {
  const lines = [
    ...comment(`Written by cadastre init at block ${head}. docs/config.md explains each key.`),
    ...warnings.flatMap((warning) => ["#", ...comment(warning)]),
    "",
    `# Chain id ${chainId}. The RPC's URL stays out of this file, since it may hold a key.`,
    `network: ${networkName(chainId)}`,
    "",
    "sources:",
    ...sources.flatMap((source, index) => [
      ...(index > 0 ? [""] : []),
      ...notesOn(source).flatMap((note) => comment(note, "  ")),
      `  - kind: ${source.kind}`,
      `    address: "${getAddress(source.address)}"`,
      `    startBlock: ${source.startBlock}`,
    ]),
  ];
  return `${lines.join("\n")}\n`;
}
