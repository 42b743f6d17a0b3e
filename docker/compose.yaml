# Kafka, the service, Prometheus and Grafana on one machine, on loopback only:
#   docker compose -f docker/compose.yaml --profile mock up --build
# Without the mock profile, nothing is sent until you write to 127.0.0.1:9092.
name: beams-stream

x-beams: &beams
  build:
    context: ..
    dockerfile: docker/Dockerfile
  read_only: true
  # Native libraries are unpacked here.
  tmpfs: ["/tmp:exec,mode=1777"]
  cap_drop: [ALL]
  environment:
    BEAMS_BOOTSTRAP_SERVERS: kafka:19092
    BEAMS_COMPARE_SAMPLES: "true"
  depends_on:
    kafka:
      condition: service_healthy

services:
  kafka:
    image: apache/kafka:4.1.2
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://:19093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:19093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 15s
      start_period: 30s
    restart: unless-stopped

  beams:
    <<: *beams
    ports: ["127.0.0.1:8080:8080"]
    mem_limit: 2g
    restart: unless-stopped

  mock:
    <<: *beams
    profiles: [mock]
    entrypoint: [sh, -c, "beams simulate --count 10000 | beams replay - --rate 50"]

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ../helm/beams-stream/files/alerts.yaml:/etc/prometheus/alerts.yaml:ro
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.0
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/beams-dashboards/beams.json
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/beams.yaml:ro
      - ./grafana/dashboards.yaml:/etc/grafana/provisioning/dashboards/beams.yaml:ro
      - ../helm/beams-stream/files/grafana.json:/etc/beams-dashboards/beams.json:ro
    restart: unless-stopped

volumes:
  kafka:
