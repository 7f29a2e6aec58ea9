# promtool test rules deploy/alerts.test.yml
rule_files: [alerts.yml]
tests:
  - name: ten blocks behind is fine, eleven is not
    interval: 1m
    input_series:
      - { series: cadastre_index_lag_blocks, values: "10x5 11x5" }
    alert_rule_test:
      - { alertname: CadastreIndexBehind, eval_time: 5m, exp_alerts: [] }
      - alertname: CadastreIndexBehind
        eval_time: 9m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: The index is 11 blocks behind the chain }
  - name: a match rate that is low but steady is fine, a fall is not
    interval: 1m
    input_series:
      - { series: cadastre_wallet_match_ratio, values: "0.6x60 0.4x60" }
    alert_rule_test:
      - { alertname: CadastreWalletMatchRateFell, eval_time: 60m, exp_alerts: [] }
      - alertname: CadastreWalletMatchRateFell
        eval_time: 100m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: The share of holders with a KYC record fell by over ten points within a day
