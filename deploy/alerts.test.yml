# promtool test rules deploy/alerts.test.yml
rule_files: [alerts.yml]
tests:
  - name: many blocks of lag are fine, until the gateway judges them to be too many seconds
    interval: 1m
    input_series:
      - { series: cadastre_index_lag_blocks, values: "40x11" }
      - { series: 'cadastre_status_problem{problem="BEHIND"}', values: "0x5 1x5" }
    alert_rule_test:
      - { alertname: CadastreIndexBehind, eval_time: 7m, exp_alerts: [] }
      - alertname: CadastreIndexBehind
        eval_time: 9m
        exp_alerts:
          - exp_labels: { severity: critical, problem: BEHIND }
            exp_annotations: { summary: The index trails the chain by more than CADASTRE_MAX_LAG_SECONDS }
  - name: a head that stops is an alert on a busy chain, and not on one that mines on demand
    interval: 15s
    input_series:
      - { series: 'cadastre_chain_head_block{instance="busy"}', values: "0+1x1200 1200x40" }
      - { series: 'cadastre_chain_head_block{instance="on-demand"}', values: "0+1x20 20x1220" }
    alert_rule_test:
      - { alertname: CadastreChainHeadStalled, eval_time: 302m, exp_alerts: [] }
      - alertname: CadastreChainHeadStalled
        eval_time: 307m
        exp_alerts:
          - exp_labels: { severity: critical, instance: busy }
            exp_annotations: { summary: The RPC has reported no new block for five minutes }
  - name: a spent quota is urgent, a rate limit is not
    interval: 1m
    input_series:
      - { series: 'cadastre_relay_holdup{code="QUOTA"}', values: "1x20" }
      - { series: 'cadastre_relay_holdup{code="RATE_LIMITED"}', values: "1x20" }
      - { series: 'cadastre_relay_holdup{code="NO_ARCHIVE"}', values: "0x20" }
    alert_rule_test:
      - { alertname: CadastreSyncHeldUp, eval_time: 5m, exp_alerts: [] }
      - alertname: CadastreSyncBlocked
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: critical, code: QUOTA }
            exp_annotations: { summary: "An RPC provider needs attention: QUOTA" }
      - alertname: CadastreSyncHeldUp
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: warning, code: RATE_LIMITED }
            exp_annotations: { summary: "An RPC provider is slowing the sync: RATE_LIMITED" }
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
  - name: a difference is urgent at once, and a token that stays unchecked is a warning
    interval: 1m
    input_series:
      - { series: 'cadastre_verification_tokens{status="MATCHES"}', values: "3x70" }
      - { series: 'cadastre_verification_tokens{status="DIFFERS"}', values: "0x4 1x65" }
      - { series: 'cadastre_verification_tokens{status="UNCHECKED"}', values: "1x70" }
    alert_rule_test:
      - { alertname: CadastreRegisterDiffers, eval_time: 4m, exp_alerts: [] }
      - alertname: CadastreRegisterDiffers
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: critical, status: DIFFERS }
            exp_annotations: { summary: "A token's contracts contradict the index: run cadastre verify" }
      - { alertname: CadastreRegisterUnchecked, eval_time: 30m, exp_alerts: [] }
      - alertname: CadastreRegisterUnchecked
        eval_time: 61m
        exp_alerts:
          - exp_labels: { severity: warning, status: UNCHECKED }
            exp_annotations: { summary: For an hour a token could not be compared with its contracts }
