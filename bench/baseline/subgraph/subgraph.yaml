specVersion: 1.2.0
schema:
  file: schema.graphql
indexerHints:
  prune: never
dataSources:
  - kind: ethereum
    name: Erc20Source
    network: bench
    source:
      abi: Erc20
      address: "0x0000000000000000000000000000000000000000"
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: mapping.ts
      entities: [Holding, Transfer]
      abis:
        - name: Erc20
          file: ../../../subgraph/token/abis/Erc20.json
      eventHandlers:
        - event: Transfer(indexed address,indexed address,uint256)
          handler: handleTransfer
