# ./make-env && docker compose up --detach --build
name: posetfleet

x-confined: &confined
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: {driver: local}  # it rotates

services:
  posetfleet:
    <<: *confined
    build: {context: .., dockerfile: deploy/Dockerfile}
    init: true
    stop_grace_period: 30s
    environment:
      POSETFLEET_DB: postgresql://posetfleet@postgres/posetfleet
      PGPASSWORD: ${POSTGRES_PASSWORD:?run ./make-env}
      POSETFLEET_TOKEN: ${POSETFLEET_TOKEN:?run ./make-env}
      POSETFLEET_READ_TOKEN: ${POSETFLEET_READ_TOKEN:?run ./make-env}
      POSETFLEET_MQTT_PASSWORD: ${MQTT_DAEMON_PASSWORD:?run ./make-env}
    volumes:
      - type: bind
        source: ${SCENARIO:-../orchestrator/scenario/hospital.yaml}
        target: /etc/posetfleet/scenario.yaml
        read_only: true
    ports: ["${API_ADDRESS:-127.0.0.1}:8000:8000"]
    networks: [database, robots, monitoring]
    depends_on:
      postgres: {condition: service_healthy}
      mosquitto: {condition: service_started}

  postgres:
    <<: *confined
    image: postgres:17-bookworm
    user: postgres
    tmpfs: [/tmp, "/var/run/postgresql:mode=1777"]
    environment:
      POSTGRES_USER: posetfleet
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run ./make-env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    networks: [database]
    healthcheck:
      # Over TCP, because the server that first sets the database up listens only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, posetfleet]
      interval: 5s
      start_period: 60s

  mosquitto:
    <<: *confined
    image: eclipse-mosquitto:2.0.22
    user: mosquitto
    entrypoint: [/bin/sh, /mosquitto/config/start]
    environment:
      MQTT_DAEMON_PASSWORD: ${MQTT_DAEMON_PASSWORD:?run ./make-env}
      MQTT_ROBOT_PASSWORD: ${MQTT_ROBOT_PASSWORD:?run ./make-env}
    volumes: ["./mosquitto:/mosquitto/config:ro"]
    ports: ["${MQTT_ADDRESS:-127.0.0.1}:1883:1883"]
    networks: [robots]

  prometheus:
    <<: *confined
    image: prom/prometheus:v3.5.0
    volumes: ["./prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    ports: ["127.0.0.1:9090:9090"]  # it has no password
    networks: [monitoring]

  grafana:
    <<: *confined
    image: grafana/grafana:12.3.1
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?run ./make-env}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/posetfleet.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    volumes:
      - ./grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    ports: ["${GRAFANA_ADDRESS:-127.0.0.1}:3000:3000"]
    networks: [monitoring]

networks:
  database: {internal: true}
  robots: {}
  monitoring: {}

volumes:
  postgres: {}
  prometheus: {}
  grafana: {}
