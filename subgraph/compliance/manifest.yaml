mapping: subgraph/suite.ts
companions:
  ModuleLogs:
    abi: Modules
    events:
      - CountryAllowed
      - CountryUnallowed
      - AddedRestrictedCountry
      - RemovedRestrictedCountry
      - MaxBalanceSet
      - SupplyLimitSet
templates:
  ComplianceTemplate:
    abi: Compliance
    events: [OwnershipTransferred, ModuleAdded, ModuleRemoved]
