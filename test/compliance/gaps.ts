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
  { chain, stablecoin, tokens, wallets }: World,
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

  await stack.query(
    `mutation { upsertInvestor(input: { wallets: ["${holder}"], status: APPROVED }) { id } }`,
  );
  const positions = async () =>
    (
      await stack.query(`{ account(address: "${holder}", block: ${head}, kycAsOf: CURRENT) {
        kyc { investor { portfolio { nodes { complete } } } } } }`)
    ).account.kyc.investor.portfolio.nodes;
  expect(await positions()).toEqual([{ complete: true }]);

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
  expect(await positions()).toEqual([{ complete: false }]);
  await rebased(false);

  // What they record when a rebase leaves some of the supply outside the wallets that they have met.
  const rebase = (token: Address) =>
    stack.sql(
      `with ended as (
        update ${name}.token set block_range = int4range(lower(block_range), $1::int)
        where id = decode($2, 'hex') and upper_inf(block_range) returning *)
      insert into ${name}.token select copy.* from ended, jsonb_populate_record(null::${name}.token,
        to_jsonb(ended) || jsonb_build_object('vid', -vid, 'block_range', int4range($1::int, null), 'seeded_at', $1::int,
          'history_complete', false, 'total_supply', total_supply + 5, 'unattributed_supply', unattributed_supply + 5)) copy`,
      [head, token.slice(2)],
    );
  const ofToken = async (token: Address, selection: string) =>
    (await stack.query(`{ token(address: "${token}", block: ${head}) { ${selection} } }`)).token;
  await rebase(late);
  await expect(ofToken(late, `changes(fromBlock: ${head - 1}) { totalCount }`)).rejects.toThrow(
    "has not met changed too",
  );
  expect(
    (await ofToken(late, `changes(toBlock: ${head - 1}) { totalCount }`)).changes.totalCount,
  ).toBeGreaterThan(0);
  expect((await ofToken(late, `changes(fromBlock: ${head}) { totalCount }`)).changes.totalCount).toBe(0);

  // What verification records when it finds a difference.
  const whole = tokens[1].address;
  const [lastPoint, changes] = [
    "supplyHistory(first: 1) { nodes { complete } }",
    "changes(fromBlock: 0) { totalCount }",
  ];
  const matching = await ofToken(whole, `historyComplete ${lastPoint} ${changes}`);
  expect(matching).toMatchObject({ historyComplete: true, supplyHistory: { nodes: [{ complete: true }] } });
  const { hash } = await chain.client.getBlock({ blockNumber: BigInt(head) });
  for (const token of [whole, stablecoin.address])
    await stack.sql(
      `insert into cadastre.verification
      select gen_random_uuid(), decode($1, 'hex'), name || '@' || extract(epoch from created_at), $2::int, decode($3, 'hex'),
        0, true, 'DIFFERS', 1, 0, 1, '{}', now(), now(), false from deployment_schemas where name = $4`,
      [token.slice(2), head, hash.slice(2), name],
    );
  expect(await read(wallets[0], whole)).toMatchObject({ complete: false, gaps: ["DIFFERS"] });
  expect(await positions()).toEqual([{ complete: false }]);
  expect((await ofToken(whole, lastPoint)).supplyHistory.nodes).toEqual([{ complete: false }]);
  await expect(ofToken(whole, changes)).rejects.toThrow("is DIFFERS");
  expect((await ofToken(whole, "changes(partial: true) { totalCount }")).changes).toEqual(matching.changes);
  for (const path of ["changes.csv?", `statement.csv?wallet=${wallets[0]}&`]) {
    expect((await download(`${path}token=${whole}`)).status, path).toBe(409);
    expect((await download(`${path}token=${whole}&partial=true`)).status, path).toBe(200);
  }
  await stack.sql("delete from cadastre.verification");

  // A token that is followed from its deployment still is after a rebase.
  await rebase(whole);
  expect(await ofToken(whole, `historyComplete ${changes}`)).toEqual({
    historyComplete: false,
    changes: matching.changes,
  });
  expect((await download(`transfers.csv?token=${whole}&block=${head}`)).status).toBe(200);
  for (const address of [wallets[0], wallet("stranger")])
    expect(await read(address, whole, `fromBlock: 0 toBlock: ${head - 1}`)).toMatchObject({
      openingBalance: "0",
      gaps: [],
    });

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
