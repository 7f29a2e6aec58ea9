# For a Prometheus on the machine that runs docker-compose.yml.
global:
  scrape_interval: 15s
rule_files: [alerts.yml]
scrape_configs:
  - job_name: cadastre
    # A key with the KYC_READ role adds the wallet match rate of its organization.
    # authorization: { credentials_file: /etc/prometheus/cadastre.key }
    static_configs: [{ targets: ["127.0.0.1:4000"] }]
  - job_name: graph-node
    static_configs: [{ targets: ["127.0.0.1:8040"] }]
  - job_name: relay
    static_configs: [{ targets: ["127.0.0.1:8041"] }]
