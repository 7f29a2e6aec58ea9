import "./wallet.ts";
