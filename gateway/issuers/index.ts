export { ClaimTopic } from "./topics.ts";
export { trustedIssuers } from "./trusted-issuer.ts";
