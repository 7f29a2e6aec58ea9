name: fund
handlers: handlers
address_format: lowercase
field_selection:
  transaction_fields: [hash]
chains:
  - id: 31337
    start_block: 0
    rpc:
      - url: ${ENVIO_FUND_RPC_URL}
        for: sync
    contracts:
      - name: Token
        address: ${ENVIO_FUND_TOKEN}
        events:
          - event: Transfer(address indexed from, address indexed to, uint256 value)
      - name: IdentityStorage
        address: ${ENVIO_FUND_STORAGE}
        events:
          - event: IdentityStored(address indexed investorAddress, address indexed identity)
      # No address: like our mappings, it takes these events from every contract.
      - name: Identity
        events:
          - event: KeyAdded(bytes32 indexed key, uint256 indexed purpose, uint256 indexed keyType)
          - event: ClaimAdded(bytes32 indexed claimId, uint256 indexed topic, uint256 scheme, address indexed issuer, bytes signature, bytes data, string uri)
