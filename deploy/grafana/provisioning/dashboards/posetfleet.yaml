apiVersion: 1
providers:
  - name: posetfleet
    type: file
    options: {path: /etc/grafana/dashboards}
