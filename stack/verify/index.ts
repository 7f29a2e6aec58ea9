export { type VerifyOptions, verify } from "./verify.ts";
