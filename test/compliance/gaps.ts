// Where movements cannot explain a balance, the answer says so.
import { type Address, encodeAbiParameters, keccak256, parseAbiParameters, toHex } from "viem";
import { expect } from "vitest";
import { wallet } from "../../stack/chain/index.ts";
import type { TestStack } from "../support/index.ts";
import { owner, type World } from "./world.ts";

const fields =
  "fromBlock openingBalance closingBalance unexplainedChange complete gaps lines { nodes { change balance } }";

export async function checkGaps(
  stack: TestStack,
  { chain, stablecoin, wallets }: World,
  late: Address,
  start: number,
) {
  const statement = (address: Address, token: Address, bounds = "") =>
    stack.rawQuery(
      `{ account(address: "${address}") { statement(token: "${token}" ${bounds}) { ${fields} } } }`,
    );
  const read = async (...args: Parameters<typeof statement>) =>
    (await statement(...args)).data.account.statement;
  const ofLate = (selection: string) => stack.rawQuery(`{ token(address: "${late}") { ${selection} } }`);
  const download = (path: string) => fetch(`${stack.gateway.url}/exports/${path}`);

  expect(await read(wallets[0], late, `fromBlock: ${start - 1}`)).toMatchObject({
    openingBalance: null,
    complete: false,
    gaps: ["INDEXED_LATE", "BALANCE_UNKNOWN"],
  });
  expect(
    (await ofLate(`changes(fromBlock: ${start - 2}) { totalCount }`)).errors[0].extensions,
  ).toMatchObject({
    code: "HISTORY_INCOMPLETE",
    firstBlock: start,
  });
  for (const path of ["transfers.csv?", `statement.csv?wallet=${wallets[0]}&fromBlock=0&`]) {
    expect((await download(`${path}token=${late}`)).status, path).toBe(409);
    expect(await (await download(`${path}token=${late}&partial=true`)).text(), path).toContain(late);
  }

  // 100 become 1,000 with no log, which the index learns when 300 leave.
  const holder = wallet("silently enriched");
  const from = (await chain.head()).number + 1;
  await stablecoin.as(owner).mint(holder, 100n);
  await stack.synced();
  const slot = keccak256(encodeAbiParameters(parseAbiParameters("address, uint256"), [holder, 0n]));
  await chain.rpc("anvil_setStorageAt", stablecoin.address, slot, toHex(1000n, { size: 32 }));
  await stablecoin.as(holder).transfer(owner, 300n);
  await stablecoin.as(holder).transfer(owner, 50n);
  const head = await stack.synced();
  expect(await read(holder, stablecoin.address, `fromBlock: ${from}`)).toEqual({
    fromBlock: from,
    openingBalance: "0",
    closingBalance: String(await stablecoin.read.balanceOf(holder)),
    unexplainedChange: "900",
    complete: false,
    gaps: ["UNEXPLAINED_CHANGE"],
    lines: {
      nodes: [
        { change: "100", balance: "100" },
        { change: "-300", balance: null },
        { change: "-50", balance: "650" },
      ],
    },
  });
  const file = await download(`statement.csv?token=${stablecoin.address}&wallet=${holder}&partial=true`);
  expect(await file.text()).toMatch(/\nUNEXPLAINED,.*,0\.0009,,900,,/);

  // What the mappings record when a rebase finds too many holders.
  const [{ name }] = await stack.sql(
    "select name from deployment_schemas where name in (select table_schema from information_schema.tables where table_name = 'token_day')",
  );
  const rebased = (value: boolean) =>
    stack.sql(`update ${name}.token set too_many_holders = $1 where upper_inf(block_range)`, [value]);
  await rebased(true);
  expect(await read(holder, stablecoin.address, `fromBlock: ${from}`)).toMatchObject({
    openingBalance: "0",
    closingBalance: null,
    gaps: ["BALANCE_UNKNOWN"],
  });
  const atHead = `{ token(address: "${stablecoin.address}", block: ${head}) { changes { totalCount } } }`;
  await expect(stack.query(atHead)).rejects.toThrow("has rebased");
  await rebased(false);

  // What graph-node records when it prunes.
  await stack.sql("update subgraphs.deployment set earliest_block_number = $1", [head - 1]);
  expect(await read(holder, stablecoin.address)).toMatchObject({
    fromBlock: head,
    openingBalance: "700",
    gaps: [],
  });
  for (const { errors } of [
    await statement(holder, stablecoin.address, `fromBlock: ${head - 1}`),
    await ofLate(`changes(fromBlock: ${head - 2}) { totalCount }`),
  ])
    expect(errors[0].extensions).toMatchObject({ code: "BLOCK_PRUNED", earliestBlock: head - 1 });
}
