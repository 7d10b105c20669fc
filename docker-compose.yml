# A fleet on one host: each service in a container of its own. docs/operator/fleet.md says how to start it.
# DATABASE_PASSWORD and BROKER_PASSWORD come from a file .env, and have no default. Use letters and digits: both go into addresses.
# Only the Gateway and the metrics are published, both on loopback. The other ports must stay inside the containers' network.

x-environment: &environment
  RETENTION_DATABASE: "Host=postgres;Database=retention;Username=retention;Password=${DATABASE_PASSWORD:?set it in .env};Maximum Pool Size=32"
  RETENTION_BROKER: "amqp://retention:${BROKER_PASSWORD:?set it in .env}@rabbitmq:5672"
  RETENTION_CLUSTER_CERTIFICATE: "${CLUSTER_CERTIFICATE:+/run/secrets/cluster}"
  RETENTION_S3_URL: "${S3_URL:-}"
  RETENTION_S3_REGION: "${S3_REGION:-}"
  RETENTION_S3_ACCESS_KEY: "${S3_ACCESS_KEY:-}"
  RETENTION_S3_SECRET_KEY: "${S3_SECRET_KEY:-}"
  OTEL_SERVICE_NAME: "${OTEL_SERVICE_NAME:-}"
  OTEL_RESOURCE_ATTRIBUTES: "${OTEL_RESOURCE_ATTRIBUTES:-}"
  OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
  OTEL_METRIC_EXPORT_INTERVAL: "15000"

x-service: &service
  build:
    context: .
    dockerfile: infra/Dockerfile
  environment: *environment
  secrets: [cluster]
  depends_on:
    postgres: {condition: service_healthy}
    rabbitmq: {condition: service_healthy}
  init: true
  restart: unless-stopped
  # Long enough to finish the work in hand.
  stop_grace_period: 45s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  gateway:
    <<: *service
    command: [--role, gateway]
    environment:
      <<: *environment
      RETENTION_PROXIES: "${PROXIES:-}"
      RETENTION_OIDC_AUTHORITY: "${OIDC_AUTHORITY:-}"
      RETENTION_OIDC_CLIENT_ID: "${OIDC_CLIENT_ID:-}"
      RETENTION_OIDC_CLIENT_SECRET: "${OIDC_CLIENT_SECRET:-}"
      RETENTION_OIDC_CLIENT_AUTH: "${OIDC_CLIENT_AUTH:-}"
    # Plain HTTP, so on loopback only: put a proxy with TLS before it.
    ports: ["127.0.0.1:5080:8080"]
    volumes: ["gateway:/data"]

  acquisition:
    <<: *service
    command: [--role, acquisition]

  peak-processing:
    <<: *service
    command: [--role, peak-processing]

  index-calculation:
    <<: *service
    command: [--role, index-calculation]

  thermodynamics:
    <<: *service
    command: [--role, thermodynamics]

  reprocessing:
    <<: *service
    command: [--role, reprocessing]
    env_file: infra/reprocessing.env

  instruments:
    <<: *service
    command: [--role, instruments]
    environment:
      <<: *environment
      RETENTION_SMTP_HOST: "${SMTP_HOST:-}"
      RETENTION_SMTP_PORT: "${SMTP_PORT:-}"
      RETENTION_SMTP_SECURITY: "${SMTP_SECURITY:-}"
      RETENTION_SMTP_FROM: "${SMTP_FROM:-}"
      RETENTION_SMTP_USER: "${SMTP_USER:-}"
      RETENTION_SMTP_PASSWORD: "${SMTP_PASSWORD:-}"
      RETENTION_SILO_HOST: auto
      RETENTION_SILO_PORT: "11111"
      RETENTION_SILO_CLIENT_PORT: "30000"
    deploy: {replicas: 2}

  # Exactly one: its volume holds the signing key and the checkpoints.
  audit:
    <<: *service
    command: [--role, audit]
    volumes: ["audit:/data"]

  postgres:
    image: postgres:16
    command: [postgres, -c, max_connections=400, -c, shared_buffers=1GB, -c, max_wal_size=4GB, -c, jit=off,
      -c, tcp_keepalives_idle=20, -c, tcp_keepalives_interval=5]
    environment:
      # See infra/database.sh.
      GLIBC_TUNABLES: glibc.malloc.mmap_threshold=4194304:glibc.malloc.trim_threshold=8388608
      POSTGRES_USER: retention
      POSTGRES_PASSWORD: "${DATABASE_PASSWORD:?set it in .env}"
      POSTGRES_INITDB_ARGS: --locale=C --encoding=UTF8 --data-checksums
    volumes: ["postgres:/var/lib/postgresql/data"]
    shm_size: 256m
    restart: unless-stopped
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, retention]
      interval: 5s
      retries: 30

  rabbitmq:
    image: rabbitmq:3.13
    # Its data is kept under this name.
    hostname: rabbitmq
    user: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: retention
      RABBITMQ_DEFAULT_PASS: "${BROKER_PASSWORD:?set it in .env}"
    volumes: ["rabbitmq:/var/lib/rabbitmq"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, rabbitmq-diagnostics, -q, check_port_connectivity]
      interval: 15s
      timeout: 15s
      retries: 10

  # An S3 store for raw files, at http://seaweedfs:8333. docs/operator/content.md says how to turn it on.
  seaweedfs:
    profiles: [s3]
    image: chrislusf/seaweedfs:4.18
    # With no keys it would admit anyone. Its other parts ask for none, and so listen on its own loopback.
    entrypoint: [sh, -c]
    command:
      - >-
        : "$${AWS_ACCESS_KEY_ID:?set S3_ACCESS_KEY in .env}" "$${AWS_SECRET_ACCESS_KEY:?set S3_SECRET_KEY in .env}";
        exec weed -logtostderr server -dir /data -ip 127.0.0.1 -ip.bind 127.0.0.1 -master.telemetry=false
        -s3 -s3.ip.bind 0.0.0.0 -s3.port 8333 -s3.port.iceberg 0 -volume.max 0 -master.volumeSizeLimitMB 1024
    environment:
      AWS_ACCESS_KEY_ID: "${S3_ACCESS_KEY:-}"
      AWS_SECRET_ACCESS_KEY: "${S3_SECRET_KEY:-}"
    volumes: ["seaweedfs:/data"]
    restart: unless-stopped
    stop_grace_period: 45s

  collector:
    image: otel/opentelemetry-collector-contrib:0.111.0
    ports: ["127.0.0.1:8889:8889"]
    volumes: ["./infra/monitoring/collector.yaml:/etc/otelcol-contrib/config.yaml:ro"]
    restart: unless-stopped

secrets:
  # One PEM file with the cluster's certificate and its key. Without it, the silos use no TLS and warn.
  cluster: {file: "${CLUSTER_CERTIFICATE:-/dev/null}"}

volumes:
  gateway: {}
  audit: {}
  postgres: {}
  rabbitmq: {}
  seaweedfs: {}
