// Compiled for subgraph/tooling/signatures.test.ts.
export { recoverSigner } from "../signatures/recover";
