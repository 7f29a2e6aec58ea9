import "./schema.ts";

export { maxNameLength } from "./input.ts";
export { insertOrganization } from "./store.ts";
