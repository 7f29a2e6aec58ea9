import type { ObjectRef } from "@pothos/core";
import type { Hex } from "viem";
import { builder, type SchemaTypes } from "../../../api/graphql/index.ts";
import { addressIn, bytesIn, type Columns, type Criterion, flag, List } from "../../../api/lists/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import type { ContractRoleRow, Seen } from "../../../graph-node/index.ts";
import { addHistoryField } from "../../register/coverage/index.ts";
import { roleHash, roleName } from "./names.ts";

export const RoleId = builder.objectRef<Hex>("RoleId").implement({
  description: "What identifies a role within its contract.",
  fields: (t) => ({
    hash: t.field({
      type: "Bytes",
      description: "The 32 bytes that the contract uses.",
      resolve: (hash) => hash,
    }),
    name: t.string({ nullable: true, description: "Null unless it is a common one.", resolve: roleName }),
  }),
});

const ContractRole = builder.objectRef<Seen<ContractRoleRow>>("ContractRole").implement({
  description: "A role on one contract. It has nothing to do with the roles of API keys.",
  fields: (t) => ({
    contract: t.expose("contract", { type: "Address", description: "The contract." }),
    hash: t.expose("hash", { type: "Bytes", description: "The 32 bytes that the contract uses." }),
    name: t.string({
      nullable: true,
      description: "The name behind the hash, such as MINTER_ROLE. Null unless it is a common one.",
      resolve: (role) => roleName(role.hash),
    }),
    admin: t.expose("admin_hash", {
      type: RoleId,
      nullable: true,
      description: "The role whose holders grant and revoke this one. Null if it is not known.",
    }),
    paused: t.exposeBoolean("paused", { description: "Whether it is suspended for all its holders." }),
  }),
});
addHistoryField(ContractRole, "ROLES", (role) => role.contract, "older grants are missing");

/** For any row that has a role's contract and hash. */
export const roleCriteria: Record<string, Criterion<Columns<{ contract: Hex; hash: Hex }>>> = {
  contract: addressIn((row) => row.contract, "On any of these contracts."),
  roleHash: bytesIn((row) => row.hash, "Of any of these roles."),
  roleName: {
    type: ["String"],
    description: "Of any of these roles, by name. Any name works, common or not: it is hashed.",
    where: (row, names: string[]) => anyBytes(row.hash, names.map(roleHash)),
  },
};

export const roles = new List<ContractRoleRow>({
  node: ContractRole,
  select: (view) => view.db.selectFrom("contract_role").selectAll(),
  orders: { HASH: { by: "contract, then hash", value: (row) => row.id } },
  isNode: true,
  defaultOrder: "HASH_ASC",
  filters: { ...roleCriteria, paused: flag((row) => row.paused, "Is, or is not, paused.") },
});

roles.addToQuery("contractRoles", { description: "Every role that an indexed contract has logged." });

/** Adds `role` to a type whose rows belong to one, and the type's list to ContractRole. */
export function belongToRole<Row extends { role: Hex }>(
  node: ObjectRef<SchemaTypes, Seen<Row>>,
  list: List<Row>,
  name: string,
  description: string,
): void {
  builder.objectField(node as unknown as ObjectRef<SchemaTypes, Seen<{ role: Hex }>>, "role", (t) =>
    t.field({
      type: ContractRole,
      description: "The role, with its contract.",
      resolve: (row) => roles.require(row.view, row.role),
    }),
  );
  list.addTo(ContractRole, name, { description, parentKey: (role) => role.id, link: "role" });
}
