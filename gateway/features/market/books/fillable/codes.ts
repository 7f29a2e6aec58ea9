/** In the order in which they are reported. */
export const messages = {
  CLOSED: "The offer is filled, cancelled or pruned.",
  EXPIRED: "The offer has expired.",
  NOT_STARTED: "The offer cannot be taken before its start.",
  INVALID_AMOUNT: "The amount is more than remains, or is a part that the venue would not fill.",
  WRONG_TAKER: "The offer names another taker.",
  FEE_TOO_HIGH: "The venue's fee leaves nothing of a leg to transfer.",
  CONDUIT_CLOSED: "The order's conduit does not exist, or is closed to Seaport.",
  BILLBOARD_PAUSED: "The billboard is paused.",
  TOKEN_PAUSED: "The security is paused.",
  MAKER_FROZEN: "The maker's wallet is frozen.",
  MAKER_UNVERIFIED: "The maker would receive the security, and is not verified.",
  MAKER_BALANCE: "The maker's unfrozen balance is too low.",
  MAKER_ALLOWANCE: "The maker's allowance to the venue, or to the order's conduit, is too low.",
  OWN_OFFER: "The taker is the maker.",
  TAKER_FROZEN: "The taker's wallet is frozen.",
  TAKER_UNVERIFIED: "The taker would receive the security, and is not verified.",
  TAKER_BALANCE: "The taker's unfrozen balance does not cover the cost and the fees.",
  TAKER_ALLOWANCE: "The taker's allowance to the venue does not cover the cost and the fees.",
  PAYEE_FROZEN: "A third wallet, such as a fee's collector, would receive the security, and is frozen.",
  PAYEE_UNVERIFIED:
    "A third wallet, such as a fee's collector, would receive the security, and is not verified.",
  COMPLIANCE: "The security's compliance contract refuses the transfer.",
  CONTRACT_REVERTS: "A token, registry, compliance or venue contract reverts when asked.",
} as const;

export type Code = keyof typeof messages;
