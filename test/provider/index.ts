export { buildFund, type Fund, type FundSize } from "./fund.ts";
export type { Behaviour, Counts, Loss, ProviderOptions, Stretch, Wording } from "./options.ts";
export { PROVIDER_KEY, type Provider, startProvider } from "./provider.ts";
export { checkRegister, contractsRegister, gatewayRegister, type Register } from "./register.ts";
export { httpUpstream, RpcError, type Upstream } from "./rpc.ts";
