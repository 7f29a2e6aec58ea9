mapping: subgraph/suite.ts
companions:
  AgentLogs:
    abi: AgentRole
    events: [AgentAdded, AgentRemoved]
