# A start for your own Prometheus, on the machine that runs docker-compose.yml.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - rules.yaml

scrape_configs:
  - job_name: retention
    # The collector labels each series with the service and process that it came from.
    honor_labels: true
    static_configs:
      - targets: ["127.0.0.1:8889"]
