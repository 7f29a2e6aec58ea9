// Generated from schema.graphql by `npm run generate`.
import type { Hex } from "viem";

export type CollectionStandard = "ERC721" | "ERC1155";
export type GovernorClock = "BLOCK_NUMBER" | "TIMESTAMP";
export type CoverageFamily = "COLLECTION" | "DIAMOND" | "ROLES" | "ISSUERS" | "PRICE_DIRECTORY" | "SMART_WALLET" | "DISTRIBUTOR" | "GOVERNOR";
export type DiamondChangeKind = "FUNCTION_ADDED" | "FUNCTION_REPLACED" | "FUNCTION_REMOVED" | "DELEGATE_CALL" | "METADATA";
export type MaterialKind = "NFT" | "ERC20";
export type ItemStatus = "HELD" | "NESTED" | "DISENCHANTED";
export type ItemEventKind = "ENCHANTED" | "DISENCHANTED";
export type RegistrationEventKind = "REGISTERED" | "IDENTITY_CHANGED" | "COUNTRY_CHANGED" | "REMOVED";
export type ClaimEventKind = "ADDED" | "CHANGED" | "REMOVED";
export type IssuerRegistryForm = "TREX" | "GEMFORCE_LIBRARY" | "GEMFORCE_REGISTRY";
export type VenueKind = "BILLBOARD" | "DVD_MANAGER" | "SEAPORT";
export type OfferSide = "ASK" | "BID";
export type OfferStatus = "OPEN" | "FILLED" | "CANCELLED" | "PRUNED";
export type OfferEventKind = "CREATED" | "UPDATED" | "PARTIALLY_FILLED" | "FILLED" | "REPLACED" | "CANCELLED" | "PRUNED";
export type FeeKind = "FIXED" | "VOLUME" | "BILLBOARD" | "DEDUCTED";
export type RoleEventKind = "GRANTED" | "REVOKED" | "ADMIN_CHANGED" | "PAUSED" | "UNPAUSED";
export type TransferReason = "ORDINARY" | "FORCED" | "RECOVERY";
export type TransferKind = "MINT" | "BURN" | "TRANSFER";
export type FreezeKind = "ADDRESS_FROZEN" | "ADDRESS_UNFROZEN" | "TOKENS_FROZEN" | "TOKENS_UNFROZEN";

export type CollectionRow = { id: Hex; standard: CollectionStandard; name: string | null; symbol: string | null; described: boolean };
export type CollectibleRow = { id: Hex; collection: Hex; token_id: string; owner: Hex | null; approved: Hex | null; uri: string | null; uri_block: number | null };
export type CollectibleBalanceRow = { id: Hex; collection: Hex; collectible: Hex; account: Hex; balance: string };
export type CollectibleTransferRow = { id: Hex; collection: Hex; collectible: Hex; kind: TransferKind; operator: Hex | null; from: Hex; to: Hex; amount: string; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type OperatorApprovalRow = { id: Hex; collection: Hex; owner: Hex; operator: Hex };
export type ComplianceRow = { id: Hex };
export type ComplianceModuleRow = { id: Hex; compliance: Hex | null; module: Hex; name: string | null; bound: boolean; allowed_countries: number[]; restricted_countries: number[]; max_balance: string | null; supply_limit: string | null };
export type DistributionRow = { id: Hex; distributor: Hex; distribution_id: string; token: Hex; record_block: string; payment_token: Hex; amount: string; payable_at: string; announced_at: string; position: Hex };
export type DividendAllocationRow = { id: Hex; distribution: Hex; account: Hex; amount: string };
export type DividendClaimRow = { id: Hex; distribution: Hex; account: Hex; amount: string; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type ProposalRow = { id: Hex; governor: Hex; proposal_id: string; clock: GovernorClock | null; counting_mode: string | null; proposer: Hex | null; description: string | null; targets: Hex[] | null; values: string[] | null; calldatas: Hex[] | null; created_at: string | null; vote_start: string; vote_end: string; quorum: string | null; for_votes: string | null; against_votes: string | null; abstain_votes: string | null; eta: string | null; executed: boolean; canceled: boolean; position: Hex };
export type VoteRow = { id: Hex; proposal: Hex; voter: Hex; support: string; weight: string; reason: string; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type CoverageRow = { id: Hex; contract: Hex; family: CoverageFamily; first_block: number; history_complete: boolean };
export type DiamondRow = { id: Hex; functions_complete: boolean; owner: Hex | null; pending_owner: Hex | null; name: string | null; symbol: string | null; settings_owner: Hex | null; factory: Hex | null; svg_manager: Hex | null };
export type DiamondFunctionRow = { id: Hex; diamond: Hex; selector: Hex; facet: Hex };
export type DiamondMetadataEntryRow = { id: Hex; diamond: Hex; key: string; value: string; updated_at: string };
export type DiamondChangeRow = { id: Hex; diamond: Hex; kind: DiamondChangeKind; selector: Hex | null; facet: Hex | null; previous_facet: Hex | null; tag: Hex | null; data: Hex | null; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type SuiteDeploymentRow = { id: Hex; factory: Hex; token: Hex; identity_registry: Hex; storage: Hex; issuers_registry: Hex; topics_registry: Hex; compliance: Hex; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type TrexGatewayRow = { id: Hex; factory: Hex | null; public_deployment: boolean; fee_enabled: boolean; fee: string; fee_token: Hex | null; fee_collector: Hex | null };
export type GatewayDeployerRow = { id: Hex; gateway: Hex; account: Hex; approved: boolean; discount: number | null };
export type GatewayDeploymentRow = { id: Hex; gateway: Hex; requester: Hex; intended_owner: Hex; fee: string; fee_token: Hex | null; token: Hex | null; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type FurnaceRow = { id: Hex; name: string | null; symbol: string | null };
export type FormulaRow = { id: Hex; furnace: Hex; index: string; name: string; item_class: string; item_grade: string; can_disenchant: boolean; disabled: boolean; total: number; created_at: string; created_at_block: number };
export type FormulaMaterialRow = { id: Hex; formula: Hex; position: number; kind: MaterialKind; contract: Hex; item_class: string | null; item_grade: string | null; min_amount: string | null; max_amount: string | null };
export type ItemRow = { id: Hex; furnace: Hex; item_id: string; status: ItemStatus; owner: Hex | null; parent: Hex | null; formula: Hex | null; depth: number | null; creator: Hex | null; created_at: string | null };
export type ItemMaterialRow = { id: Hex; item: Hex; position: number; kind: MaterialKind; contract: Hex; token_id: string | null; amount: string | null; nested_item: Hex | null };
export type ItemEventRow = { id: Hex; item: Hex; kind: ItemEventKind; account: Hex; root: Hex | null; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type IdentityRegistryRow = { id: Hex; storage: Hex | null; topics_registry: Hex | null; issuers_registry: Hex | null; checks_disabled: boolean };
export type IdentityStorageRow = { id: Hex; watched_topics: string[] };
export type RegistrationRow = { id: Hex; storage: Hex; wallet: Hex; identity: Hex; country: number | null };
export type RegistrationEventRow = { id: Hex; storage: Hex; kind: RegistrationEventKind; wallet: Hex | null; identity: Hex | null; previous_identity: Hex | null; country: number | null; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type TopicsRegistryRow = { id: Hex; topics: string[]; readable: boolean };
export type IssuersRegistryRow = { id: Hex };
export type TrustedIssuerRow = { id: Hex; registry: Hex; issuer: Hex; topics: string[] };
export type IdentityRow = { id: Hex; factory: Hex | null; token: Hex | null; first_block: number; is_issuer: boolean; custom_validity: boolean; revokes_silently: boolean | null; topics_read: string[] };
export type IdentityKeyRow = { id: Hex; identity: Hex; key: Hex; key_type: string; purposes: string[]; signs_claims: boolean };
export type LinkedWalletRow = { id: Hex; factory: Hex; wallet: Hex; identity: Hex };
export type ClaimRow = { id: Hex; identity: Hex; claim_id: Hex; topic: string; scheme: string; issuer: Hex; issuer_identity: Hex | null; signature: Hex; data: Hex; uri: string; removed: boolean; signer: Hex | null; signing_key: Hex | null; revocation: Hex | null; revoked: boolean; issuer_verdict: boolean | null; updated_at: string };
export type ClaimEventRow = { id: Hex; claim: Hex; kind: ClaimEventKind; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type RevocationRow = { id: Hex; issuer: Hex; signature_hash: Hex; block_number: number | null; timestamp: string | null; transaction_hash: Hex | null };
export type IssuerListingRow = { id: Hex; registry: Hex; form: IssuerRegistryForm; issuer: Hex; active: boolean; topics: string[] | null; name: string | null; metadata_uri: string | null; registered_by: Hex | null; registered_at: string | null };
export type BillboardRow = { id: Hex; kind: VenueKind; token: Hex | null; factory: Hex | null; history_complete: boolean; first_block: number; paused: boolean; fixed_fee: string; fixed_fee_token: Hex | null; fixed_fee_recipient: Hex | null; volume_fee_bps: number; volume_fee_recipient: Hex | null; billboard_fee: string; billboard_fee_token: Hex | null };
export type OfferRow = { id: Hex; billboard: Hex; offer_id: string; maker: Hex; taker: Hex | null; listed: boolean; side: OfferSide; token: Hex; payment_token: Hex; status: OfferStatus; amount_out: string; amount_in: string; initial_amount_out: string; initial_amount_in: string; starts_at: string | null; expiry: string; replaces: Hex | null; replaced_by: Hex | null; position: Hex; created_at: string; created_at_block: number; updated_at: string };
export type OfferEventRow = { id: Hex; kind: OfferEventKind; offer: Hex; billboard: Hex; offer_id: string; maker: Hex; taker: Hex | null; listed: boolean; side: OfferSide; token: Hex; payment_token: Hex; status: OfferStatus; amount_out: string; amount_in: string; initial_amount_out: string; initial_amount_in: string; starts_at: string | null; expiry: string; replaces: Hex | null; replaced_by: Hex | null; position: Hex; created_at: string; created_at_block: number; status_before: OfferStatus | null; amount_out_before: string | null; amount_in_before: string | null; expiry_before: string | null; updated_at_before: string | null; fill: Hex | null; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type FillRow = { id: Hex; offer: Hex; billboard: Hex; token: Hex; payment_token: Hex; side: OfferSide; maker: Hex; taker: Hex | null; token_amount: string; payment_amount: string; token_decimals: number | null; payment_decimals: number | null; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type FeePaymentRow = { id: Hex; billboard: Hex; kind: FeeKind; payer: Hex; collector: Hex; token: Hex | null; amount: string; offer: Hex | null; fill: Hex | null; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type PriceFeedRow = { id: Hex; decimals: number | null; description: string | null; version: string | null; aggregator: Hex | null; phase: string; logs_answers: boolean; first_block: number; latest_round: Hex | null };
export type PriceRoundRow = { id: Hex; feed: Hex; round_id: string; answer: string; decimals: number | null; started_at: string | null; updated_at: string; answered_in_round: string | null; issuer: Hex | null; signer: Hex | null; observed_at: string | null; block_number: number; transaction_hash: Hex | null };
export type PriceListingRow = { id: Hex; directory: Hex; subject: Hex | null; topic_id: Hex; topic_name: string | null; feed: Hex; registered_at: string; removed_at: string | null };
export type ContractRoleRow = { id: Hex; contract: Hex; hash: Hex; admin_hash: Hex | null; paused: boolean };
export type RoleGrantRow = { id: Hex; role: Hex; account: Hex; held: boolean; expires_at: string | null; granted_by: Hex | null; granted_at: string | null; revoked_by: Hex | null; revoked_at: string | null };
export type RoleEventRow = { id: Hex; role: Hex; kind: RoleEventKind; account: Hex | null; sender: Hex | null; expires_at: string | null; admin_hash: Hex | null; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type SeaportOrderRow = { id: Hex; partial: boolean; conduit_key: Hex; tokens: Hex[]; amounts: string[]; recipients: Hex[]; zone: Hex; zone_hash: Hex; salt: string; start_time: string; counter: string };
export type ContractRow = { id: Hex; owner: Hex | null; first_block: number; history_complete: boolean };
export type AgentRow = { id: Hex; contract: Hex | null; account: Hex; added_at: string };
export type UnreadLogRow = { id: Hex; contract: Hex; followed: boolean; topic: Hex; indexed_parameters: number; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type SmartWalletRow = { id: Hex; threshold: string | null; signers_complete: boolean };
export type WalletSignerRow = { id: Hex; wallet: Hex; hash: Hex; signer: Hex | null; weight: string };
export type TokenDayRow = { id: Hex; token: Hex; day: number; last_block: number; holder_change: number };
export type TokenRow = { id: Hex; name: string | null; symbol: string | null; decimals: number | null; name_bytes: Hex | null; symbol_bytes: Hex | null; is_security: boolean; balances_indexed: boolean; total_supply: string | null; history_complete: boolean; unattributed_supply: string; opening_supply: string; first_block: number; seeded_at: number | null; paused: boolean | null; identity_registry: Hex | null; compliance: Hex | null; owner: Hex | null; onchain_id: Hex | null; too_many_holders: boolean | null };
export type HoldingRow = { id: Hex; token: Hex; account: Hex; balance: string; frozen_amount: string; frozen: boolean; seeded_at: number | null };
export type TransferRow = { id: Hex; token: Hex; kind: TransferKind; from: Hex; to: Hex; amount: string; reason: TransferReason | null; agent: Hex | null; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type FreezeEventRow = { id: Hex; token: Hex; kind: FreezeKind; account: Hex; amount: string | null; agent: Hex | null; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type PauseEventRow = { id: Hex; token: Hex; paused: boolean; agent: Hex; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type RecoveryRow = { id: Hex; token: Hex; lost_wallet: Hex; new_wallet: Hex; identity: Hex; block_number: number; log_index: number; timestamp: string; transaction_hash: Hex };
export type VerifierRow = { id: Hex; topics_registry: Hex; issuers_registry: Hex };

export interface ChainTables {
  collection: CollectionRow;
  collectible: CollectibleRow;
  collectible_balance: CollectibleBalanceRow;
  collectible_transfer: CollectibleTransferRow;
  operator_approval: OperatorApprovalRow;
  compliance: ComplianceRow;
  compliance_module: ComplianceModuleRow;
  distribution: DistributionRow;
  dividend_allocation: DividendAllocationRow;
  dividend_claim: DividendClaimRow;
  proposal: ProposalRow;
  vote: VoteRow;
  coverage: CoverageRow;
  diamond: DiamondRow;
  diamond_function: DiamondFunctionRow;
  diamond_metadata_entry: DiamondMetadataEntryRow;
  diamond_change: DiamondChangeRow;
  suite_deployment: SuiteDeploymentRow;
  trex_gateway: TrexGatewayRow;
  gateway_deployer: GatewayDeployerRow;
  gateway_deployment: GatewayDeploymentRow;
  furnace: FurnaceRow;
  formula: FormulaRow;
  formula_material: FormulaMaterialRow;
  item: ItemRow;
  item_material: ItemMaterialRow;
  item_event: ItemEventRow;
  identity_registry: IdentityRegistryRow;
  identity_storage: IdentityStorageRow;
  registration: RegistrationRow;
  registration_event: RegistrationEventRow;
  topics_registry: TopicsRegistryRow;
  issuers_registry: IssuersRegistryRow;
  trusted_issuer: TrustedIssuerRow;
  identity: IdentityRow;
  identity_key: IdentityKeyRow;
  linked_wallet: LinkedWalletRow;
  claim: ClaimRow;
  claim_event: ClaimEventRow;
  revocation: RevocationRow;
  issuer_listing: IssuerListingRow;
  billboard: BillboardRow;
  offer: OfferRow;
  offer_event: OfferEventRow;
  fill: FillRow;
  fee_payment: FeePaymentRow;
  price_feed: PriceFeedRow;
  price_round: PriceRoundRow;
  price_listing: PriceListingRow;
  contract_role: ContractRoleRow;
  role_grant: RoleGrantRow;
  role_event: RoleEventRow;
  seaport_order: SeaportOrderRow;
  contract: ContractRow;
  agent: AgentRow;
  unread_log: UnreadLogRow;
  smart_wallet: SmartWalletRow;
  wallet_signer: WalletSignerRow;
  token_day: TokenDayRow;
  token: TokenRow;
  holding: HoldingRow;
  transfer: TransferRow;
  freeze_event: FreezeEventRow;
  pause_event: PauseEventRow;
  recovery: RecoveryRow;
  verifier: VerifierRow;
}

export const chainTables: Record<keyof ChainTables, { immutable: boolean; columns: string[] }> = {
  collection: { immutable: false, columns: ["id", "standard", "name", "symbol", "described"] },
  collectible: { immutable: false, columns: ["id", "collection", "token_id", "owner", "approved", "uri", "uri_block"] },
  collectible_balance: { immutable: false, columns: ["id", "collection", "collectible", "account", "balance"] },
  collectible_transfer: { immutable: true, columns: ["id", "collection", "collectible", "kind", "operator", "from", "to", "amount", "block_number", "log_index", "timestamp", "transaction_hash"] },
  operator_approval: { immutable: false, columns: ["id", "collection", "owner", "operator"] },
  compliance: { immutable: false, columns: ["id"] },
  compliance_module: { immutable: false, columns: ["id", "compliance", "module", "name", "bound", "allowed_countries", "restricted_countries", "max_balance", "supply_limit"] },
  distribution: { immutable: true, columns: ["id", "distributor", "distribution_id", "token", "record_block", "payment_token", "amount", "payable_at", "announced_at", "position"] },
  dividend_allocation: { immutable: false, columns: ["id", "distribution", "account", "amount"] },
  dividend_claim: { immutable: true, columns: ["id", "distribution", "account", "amount", "block_number", "log_index", "timestamp", "transaction_hash"] },
  proposal: { immutable: false, columns: ["id", "governor", "proposal_id", "clock", "counting_mode", "proposer", "description", "targets", "values", "calldatas", "created_at", "vote_start", "vote_end", "quorum", "for_votes", "against_votes", "abstain_votes", "eta", "executed", "canceled", "position"] },
  vote: { immutable: true, columns: ["id", "proposal", "voter", "support", "weight", "reason", "block_number", "log_index", "timestamp", "transaction_hash"] },
  coverage: { immutable: false, columns: ["id", "contract", "family", "first_block", "history_complete"] },
  diamond: { immutable: false, columns: ["id", "functions_complete", "owner", "pending_owner", "name", "symbol", "settings_owner", "factory", "svg_manager"] },
  diamond_function: { immutable: false, columns: ["id", "diamond", "selector", "facet"] },
  diamond_metadata_entry: { immutable: false, columns: ["id", "diamond", "key", "value", "updated_at"] },
  diamond_change: { immutable: true, columns: ["id", "diamond", "kind", "selector", "facet", "previous_facet", "tag", "data", "block_number", "log_index", "timestamp", "transaction_hash"] },
  suite_deployment: { immutable: true, columns: ["id", "factory", "token", "identity_registry", "storage", "issuers_registry", "topics_registry", "compliance", "block_number", "log_index", "timestamp", "transaction_hash"] },
  trex_gateway: { immutable: false, columns: ["id", "factory", "public_deployment", "fee_enabled", "fee", "fee_token", "fee_collector"] },
  gateway_deployer: { immutable: false, columns: ["id", "gateway", "account", "approved", "discount"] },
  gateway_deployment: { immutable: true, columns: ["id", "gateway", "requester", "intended_owner", "fee", "fee_token", "token", "block_number", "log_index", "timestamp", "transaction_hash"] },
  furnace: { immutable: false, columns: ["id", "name", "symbol"] },
  formula: { immutable: false, columns: ["id", "furnace", "index", "name", "item_class", "item_grade", "can_disenchant", "disabled", "total", "created_at", "created_at_block"] },
  formula_material: { immutable: true, columns: ["id", "formula", "position", "kind", "contract", "item_class", "item_grade", "min_amount", "max_amount"] },
  item: { immutable: false, columns: ["id", "furnace", "item_id", "status", "owner", "parent", "formula", "depth", "creator", "created_at"] },
  item_material: { immutable: true, columns: ["id", "item", "position", "kind", "contract", "token_id", "amount", "nested_item"] },
  item_event: { immutable: true, columns: ["id", "item", "kind", "account", "root", "block_number", "log_index", "timestamp", "transaction_hash"] },
  identity_registry: { immutable: false, columns: ["id", "storage", "topics_registry", "issuers_registry", "checks_disabled"] },
  identity_storage: { immutable: false, columns: ["id", "watched_topics"] },
  registration: { immutable: false, columns: ["id", "storage", "wallet", "identity", "country"] },
  registration_event: { immutable: true, columns: ["id", "storage", "kind", "wallet", "identity", "previous_identity", "country", "block_number", "log_index", "timestamp", "transaction_hash"] },
  topics_registry: { immutable: false, columns: ["id", "topics", "readable"] },
  issuers_registry: { immutable: false, columns: ["id"] },
  trusted_issuer: { immutable: false, columns: ["id", "registry", "issuer", "topics"] },
  identity: { immutable: false, columns: ["id", "factory", "token", "first_block", "is_issuer", "custom_validity", "revokes_silently", "topics_read"] },
  identity_key: { immutable: false, columns: ["id", "identity", "key", "key_type", "purposes", "signs_claims"] },
  linked_wallet: { immutable: false, columns: ["id", "factory", "wallet", "identity"] },
  claim: { immutable: false, columns: ["id", "identity", "claim_id", "topic", "scheme", "issuer", "issuer_identity", "signature", "data", "uri", "removed", "signer", "signing_key", "revocation", "revoked", "issuer_verdict", "updated_at"] },
  claim_event: { immutable: true, columns: ["id", "claim", "kind", "block_number", "log_index", "timestamp", "transaction_hash"] },
  revocation: { immutable: false, columns: ["id", "issuer", "signature_hash", "block_number", "timestamp", "transaction_hash"] },
  issuer_listing: { immutable: false, columns: ["id", "registry", "form", "issuer", "active", "topics", "name", "metadata_uri", "registered_by", "registered_at"] },
  billboard: { immutable: false, columns: ["id", "kind", "token", "factory", "history_complete", "first_block", "paused", "fixed_fee", "fixed_fee_token", "fixed_fee_recipient", "volume_fee_bps", "volume_fee_recipient", "billboard_fee", "billboard_fee_token"] },
  offer: { immutable: false, columns: ["id", "billboard", "offer_id", "maker", "taker", "listed", "side", "token", "payment_token", "status", "amount_out", "amount_in", "initial_amount_out", "initial_amount_in", "starts_at", "expiry", "replaces", "replaced_by", "position", "created_at", "created_at_block", "updated_at"] },
  offer_event: { immutable: true, columns: ["id", "kind", "offer", "billboard", "offer_id", "maker", "taker", "listed", "side", "token", "payment_token", "status", "amount_out", "amount_in", "initial_amount_out", "initial_amount_in", "starts_at", "expiry", "replaces", "replaced_by", "position", "created_at", "created_at_block", "status_before", "amount_out_before", "amount_in_before", "expiry_before", "updated_at_before", "fill", "block_number", "log_index", "timestamp", "transaction_hash"] },
  fill: { immutable: true, columns: ["id", "offer", "billboard", "token", "payment_token", "side", "maker", "taker", "token_amount", "payment_amount", "token_decimals", "payment_decimals", "block_number", "log_index", "timestamp", "transaction_hash"] },
  fee_payment: { immutable: true, columns: ["id", "billboard", "kind", "payer", "collector", "token", "amount", "offer", "fill", "block_number", "log_index", "timestamp", "transaction_hash"] },
  price_feed: { immutable: false, columns: ["id", "decimals", "description", "version", "aggregator", "phase", "logs_answers", "first_block", "latest_round"] },
  price_round: { immutable: false, columns: ["id", "feed", "round_id", "answer", "decimals", "started_at", "updated_at", "answered_in_round", "issuer", "signer", "observed_at", "block_number", "transaction_hash"] },
  price_listing: { immutable: false, columns: ["id", "directory", "subject", "topic_id", "topic_name", "feed", "registered_at", "removed_at"] },
  contract_role: { immutable: false, columns: ["id", "contract", "hash", "admin_hash", "paused"] },
  role_grant: { immutable: false, columns: ["id", "role", "account", "held", "expires_at", "granted_by", "granted_at", "revoked_by", "revoked_at"] },
  role_event: { immutable: true, columns: ["id", "role", "kind", "account", "sender", "expires_at", "admin_hash", "block_number", "log_index", "timestamp", "transaction_hash"] },
  seaport_order: { immutable: false, columns: ["id", "partial", "conduit_key", "tokens", "amounts", "recipients", "zone", "zone_hash", "salt", "start_time", "counter"] },
  contract: { immutable: false, columns: ["id", "owner", "first_block", "history_complete"] },
  agent: { immutable: false, columns: ["id", "contract", "account", "added_at"] },
  unread_log: { immutable: true, columns: ["id", "contract", "followed", "topic", "indexed_parameters", "block_number", "log_index", "timestamp", "transaction_hash"] },
  smart_wallet: { immutable: false, columns: ["id", "threshold", "signers_complete"] },
  wallet_signer: { immutable: false, columns: ["id", "wallet", "hash", "signer", "weight"] },
  token_day: { immutable: false, columns: ["id", "token", "day", "last_block", "holder_change"] },
  token: { immutable: false, columns: ["id", "name", "symbol", "decimals", "name_bytes", "symbol_bytes", "is_security", "balances_indexed", "total_supply", "history_complete", "unattributed_supply", "opening_supply", "first_block", "seeded_at", "paused", "identity_registry", "compliance", "owner", "onchain_id", "too_many_holders"] },
  holding: { immutable: false, columns: ["id", "token", "account", "balance", "frozen_amount", "frozen", "seeded_at"] },
  transfer: { immutable: true, columns: ["id", "token", "kind", "from", "to", "amount", "reason", "agent", "block_number", "log_index", "timestamp", "transaction_hash"] },
  freeze_event: { immutable: true, columns: ["id", "token", "kind", "account", "amount", "agent", "block_number", "log_index", "timestamp", "transaction_hash"] },
  pause_event: { immutable: true, columns: ["id", "token", "paused", "agent", "block_number", "log_index", "timestamp", "transaction_hash"] },
  recovery: { immutable: true, columns: ["id", "token", "lost_wallet", "new_wallet", "identity", "block_number", "log_index", "timestamp", "transaction_hash"] },
  verifier: { immutable: true, columns: ["id", "topics_registry", "issuers_registry"] },
};
