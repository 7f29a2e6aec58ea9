import { expect } from "vitest";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import type { Json, TestGateway } from "../support/index.ts";

export const mutations = {
  acknowledge: `mutation ($rows: [DiscrepancyInput!]!, $note: String! = "Checked") {
    done: acknowledgeDiscrepancies(discrepancies: $rows, note: $note) { state } }`,
  snooze: `mutation ($rows: [DiscrepancyInput!]!, $until: DateTime!) {
    done: snoozeDiscrepancies(discrepancies: $rows, until: $until) { state } }`,
  reopen:
    "mutation ($rows: [DiscrepancyInput!]!) { done: reopenDiscrepancies(discrepancies: $rows) { state } }",
};

export const asSeen = (...rows: Json[]) => rows.map(({ id, version }) => ({ id, version }));

/** An organization without investors, and its view of one token's discrepancies. */
export async function newReviewer(gateway: TestGateway, token: string) {
  const organization = await newOrganization(gateway);
  const list = async (where: object, fields = ""): Promise<Json[]> =>
    (
      await organization.query(
        `query ($where: DiscrepancyFilter) { discrepancies(where: $where) {
          nodes { id kind version state returnedBecause ${fields} } } }`,
        { where: { token, ...where } },
      )
    ).discrepancies.nodes;
  const find = async (address: string, kind: string, fields = "", where = {}): Promise<Json | undefined> =>
    (await list({ account: { address }, kind, ...where }, fields))[0];
  const act = async (name: keyof typeof mutations, rows: Json[], more = {}) =>
    (await organization.query(mutations[name], { rows: asSeen(...rows), ...more })).done;
  return {
    ...organization,
    list,
    find,
    act,
    /** The state and the reasons for it. The filter, which has SQL of its own, must agree. */
    async stateOf(address: string, kind: string) {
      const row = await find(address, kind);
      if (row) expect(await find(address, kind, "", { state: row.state })).toEqual(row);
      return row ? [row.state, ...row.returnedBecause].join(" ") : "gone";
    },
    acknowledge: async (address: string, kind: string, more = {}) =>
      act("acknowledge", [await find(address, kind)], more),
  };
}

export const relink = (reviewer, name: string, investorId: string, wallet: string) =>
  reviewer.query(`mutation { ${name}(investorId: "${investorId}", wallet: "${wallet}") { id } }`);
export const erase = (reviewer, id: string, history = false) =>
  reviewer.query(`mutation { eraseInvestor(investorId: "${id}", history: ${history}) }`);
