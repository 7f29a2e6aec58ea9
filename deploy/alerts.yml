# Prometheus alert rules. deploy/prometheus.yml scrapes what they need.
groups:
  - name: cadastre
    rules:
      - alert: CadastreGatewayDown
        expr: up{job="cadastre"} == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "The gateway {{ $labels.instance }} does not answer"
      - alert: CadastreDatabaseDown
        expr: cadastre_dependency_up{dependency="postgres"} == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "The gateway cannot reach PostgreSQL"
      - alert: CadastreSubgraphFailed
        expr: cadastre_subgraph_failed == 1
        labels: { severity: critical }
        annotations:
          summary: "graph-node has stopped indexing after an error"
      - alert: CadastreRegisterDiffers
        expr: cadastre_verification_tokens{status="DIFFERS"} > 0
        labels: { severity: critical }
        annotations:
          summary: "A token's contracts contradict the index: run cadastre verify"
      - alert: CadastreUnreadLogs
        expr: cadastre_status_problem{problem="UNREAD_LOGS"} == 1
        labels: { severity: warning }
        annotations:
          summary: "A contract has logs that the index could not read: query unreadLogs"
      - alert: CadastreRegisterUnchecked
        expr: cadastre_verification_tokens{status="UNCHECKED"} > 0
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: "For an hour a token could not be compared with its contracts"
      - alert: CadastreIndexBehind
        expr: cadastre_status_problem{problem="BEHIND"} == 1
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "The index trails the chain by more than CADASTRE_MAX_LAG_SECONDS"
      - alert: CadastreForked
        expr: cadastre_status_problem{problem="FORKED"} == 1
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "The chain has another block in place of the indexed one"
      - alert: CadastreRpcBehind
        expr: cadastre_status_problem{problem="RPC_BEHIND"} == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "The RPC has not reached the indexed block"
      # An index that is level with a frozen RPC has no lag. A chain that mines on demand moves too seldom to match.
      - alert: CadastreChainHeadStalled
        expr: changes(cadastre_chain_head_block[5m]) == 0 and changes(cadastre_chain_head_block[1d]) > 1000
        labels: { severity: critical }
        annotations:
          summary: "The RPC has reported no new block for five minutes"
      - alert: CadastreSyncBlocked
        expr: cadastre_relay_holdup{code=~"QUOTA|UNAUTHORIZED|LOGS_REFUSED|REQUEST_REFUSED|NO_ARCHIVE|WRONG_CHAIN"} == 1
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "An RPC provider needs attention: {{ $labels.code }}"
      - alert: CadastreSyncHeldUp
        expr: cadastre_relay_holdup{code!~"QUOTA|UNAUTHORIZED|LOGS_REFUSED|REQUEST_REFUSED|NO_ARCHIVE|WRONG_CHAIN"} == 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "An RPC provider is slowing the sync: {{ $labels.code }}"
      - alert: CadastreNotIndexed
        expr: cadastre_subgraph_indexed == 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: "The subgraph is not deployed, or has no block yet"
      - alert: CadastreDependencyDown
        expr: cadastre_dependency_up{dependency!="postgres"} == 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.dependency }} does not answer, so answers are going stale"
      - alert: CadastreSlowQueries
        expr: >-
          histogram_quantile(0.95,
            sum by (le, field) (rate(cadastre_operation_duration_seconds_bucket{type="query"}[5m]))) > 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "One in twenty {{ $labels.field }} queries takes over a second"
      - alert: CadastrePoolExhausted
        expr: cadastre_pool_waiting_requests > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "Requests are waiting for a connection of the {{ $labels.pool }} pool"
      - alert: CadastreWalletMatchRateFell
        expr: cadastre_wallet_match_ratio < max_over_time(cadastre_wallet_match_ratio[1d]) - 0.1
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: "The share of holders with a KYC record fell by over ten points within a day"
