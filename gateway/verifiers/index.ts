import "./verifier.ts";
