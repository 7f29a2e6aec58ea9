import { execFile } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type AbiEvent, type AbiFunction, type Address, zeroHash } from "viem";
import { stringify } from "yaml";
import { buildDir, instantiate, readBuiltManifest } from "../../../stack/deploy/manifest.ts";
import { graphNodeBinary } from "../../../stack/services/index.ts";
import { freshDatabase, scratchDir } from "../../../test/support/shared.ts";

/**
 * A test for `gnd test`, with the sources of its manifest. A call that is not mocked fails it.
 * Unlike a real chain, the runner gives a new data source no logs of the block that made it.
 */
export interface Fixture {
  name: string;
  sources: { kind: string; address: Address }[];
  blocks: { events?: object[]; ethCalls?: object[]; hasCodeCalls?: object[] }[];
  /** The runner compares lists in any order. */
  assertions: { query: string; expected: object }[];
}

/** A made-up address that is easy to tell from others. */
export const address = (byte: string) => `0x${byte.repeat(20)}` as Address;

const json = (value: unknown): unknown =>
  Array.isArray(value) ? value.map(json) : typeof value === "boolean" ? value : String(value);

/** Builds logs and call mocks of a contract from one of the subgraph's ABIs, such as `token/Erc20`. */
export function mockContract(at: Address, abiName: string) {
  const load = (name: string): (AbiEvent | AbiFunction)[] =>
    JSON.parse(readFileSync(`subgraph/${name.replace("/", "/abis/")}.json`, "utf8"));
  const items = [...load(abiName), ...load("shared/Views")];
  const functions = items.filter((item) => item.type === "function");

  function mock({ name, inputs, outputs }: AbiFunction, params: unknown[], answer: unknown) {
    const types = (list: AbiFunction["inputs"]) => list.map(({ type }) => type).join(",");
    const returns = answer === undefined ? [] : outputs.length > 1 ? json(answer) : [json(answer)];
    const signature = `${name}(${types(inputs)})(${types(outputs)})`;
    return { address: at, function: signature, params: json(params), returns, reverts: answer === undefined };
  }

  function find<Item extends { name: string }>(list: Item[], name: string): Item {
    const item = list.find((candidate) => candidate.name === name);
    if (!item) throw new Error(`${abiName} has no ${name}`);
    return item;
  }

  return {
    address: at,
    exists: (hasCode: boolean) => ({ address: at, hasCode }),
    log(name: string, ...values: unknown[]) {
      const { inputs } = find(
        items.filter((item) => item.type === "event"),
        name,
      );
      const declared = inputs.map((input) => `${input.type}${input.indexed ? " indexed" : ""} ${input.name}`);
      const params = Object.fromEntries(inputs.map((input, index) => [input.name, json(values[index])]));
      return { address: at, event: `${name}(${declared.join(", ")})`, params };
    },
    call: (name: string, params: unknown[], answer: unknown) => mock(find(functions, name), params, answer),
    /** Mocks every view without arguments, and the question that each token is asked. Those not given revert. */
    views(answers: Record<string, unknown> = {}) {
      const names = new Set(functions.filter(({ inputs }) => inputs.length === 0).map(({ name }) => name));
      const partitions = mock(find(functions, "totalSupplyByPartition"), [zeroHash], undefined);
      return [...[...names].map((name) => mock(find(functions, name), [], answers[name])), partitions];
    },
  };
}

/** Puts logs in one transaction. By default each has its own. */
export function transaction(byte: string, ...logs: object[]): object[] {
  return logs.map((log) => ({ ...log, txHash: `0x${byte.repeat(32)}` }));
}

/** A token is asked for its decimals whenever it is named, so that answer holds for the later blocks too. */
function withLastingDecimals(blocks: Fixture["blocks"]): Fixture["blocks"] {
  const answers = new Map<string, object>();
  return blocks.map((block) => {
    const calls = (block.ethCalls ?? []) as { address: string; function: string }[];
    const isDecimals = (call: (typeof calls)[number]): boolean => call.function.startsWith("decimals(");
    for (const call of calls.filter(isDecimals)) answers.set(call.address, call);
    return { ...block, ethCalls: [...calls.filter((call) => !isDecimals(call)), ...answers.values()] };
  });
}

/** Runs a fixture through graph-node's own runtime and store, on the built mappings. */
export async function runFixture({
  sources,
  ...fixture
}: Fixture): Promise<{ passed: boolean; output: string }> {
  const dir = scratchDir();
  cpSync(buildDir, join(dir, "build"), { recursive: true });
  const config = { network: "test", sources: sources.map((source) => ({ ...source, startBlock: 0 })) };
  const manifest = stringify(instantiate(readBuiltManifest(), config), {
    aliasDuplicateObjects: false,
    defaultStringType: "QUOTE_DOUBLE",
  });
  for (const path of ["subgraph.yaml", "build/subgraph.yaml"]) writeFileSync(join(dir, path), manifest);
  writeFileSync(
    join(dir, "fixture.json"),
    JSON.stringify({ ...fixture, blocks: withLastingDecimals(fixture.blocks) }),
  );

  const args = ["test", "fixture.json", "--skip-build", "--postgres-url", await freshDatabase()];
  const env = { ...process.env, RUST_BACKTRACE: "0", NO_COLOR: "1" };
  return new Promise((resolve) => {
    execFile(graphNodeBinary(), args, { cwd: dir, env }, (error, stdout, stderr) =>
      resolve({ passed: error === null, output: stdout + stderr }),
    );
  });
}
