global:
  scrape_interval: 15s
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: beams
    metrics_path: /q/metrics
    static_configs:
      - targets: ["beams:8080"]
