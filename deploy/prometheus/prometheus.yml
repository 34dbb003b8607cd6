global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  # The alerts look for this job's name. List a standby too.
  - job_name: posetfleet
    static_configs:
      - targets: ["posetfleet:8000"]
